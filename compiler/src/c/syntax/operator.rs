//! The operators, with their spelling, precedence and meaning, for C and for `#if` alike.

use std::fmt;

use weir_passes::ir::BinOp;

use super::token::TokenKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Plus,
    Minus,
    Complement,
    Not,
    Deref,
    AddressOf,
    PreIncrement,
    PreDecrement,
    PostIncrement,
    PostDecrement,
    Real,
    Imag,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    Mul,
    Div,
    Rem,
    Add,
    Sub,
    Shl,
    Shr,
    Lt,
    Gt,
    Le,
    Ge,
    Eq,
    Ne,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Or,
}

/// The operator that a token is before an operand.
pub(super) fn prefix(kind: TokenKind) -> Option<UnaryOp> {
    Some(match kind {
        TokenKind::Plus => UnaryOp::Plus,
        TokenKind::Minus => UnaryOp::Minus,
        TokenKind::Tilde => UnaryOp::Complement,
        TokenKind::Bang => UnaryOp::Not,
        TokenKind::Star => UnaryOp::Deref,
        TokenKind::Ampersand => UnaryOp::AddressOf,
        TokenKind::PlusPlus => UnaryOp::PreIncrement,
        TokenKind::MinusMinus => UnaryOp::PreDecrement,
        _ => return None,
    })
}

/// The operator that a token is between operands, and how tightly it binds, from 1.
pub(super) fn binary(kind: TokenKind) -> Option<(BinaryOp, u8)> {
    Some(match kind {
        TokenKind::BarBar => (BinaryOp::Or, 1),
        TokenKind::AndAnd => (BinaryOp::And, 2),
        TokenKind::Bar => (BinaryOp::BitOr, 3),
        TokenKind::Caret => (BinaryOp::BitXor, 4),
        TokenKind::Ampersand => (BinaryOp::BitAnd, 5),
        TokenKind::EqualEqual => (BinaryOp::Eq, 6),
        TokenKind::BangEqual => (BinaryOp::Ne, 6),
        TokenKind::Less => (BinaryOp::Lt, 7),
        TokenKind::Greater => (BinaryOp::Gt, 7),
        TokenKind::LessEqual => (BinaryOp::Le, 7),
        TokenKind::GreaterEqual => (BinaryOp::Ge, 7),
        TokenKind::ShiftLeft => (BinaryOp::Shl, 8),
        TokenKind::ShiftRight => (BinaryOp::Shr, 8),
        TokenKind::Plus => (BinaryOp::Add, 9),
        TokenKind::Minus => (BinaryOp::Sub, 9),
        TokenKind::Star => (BinaryOp::Mul, 10),
        TokenKind::Slash => (BinaryOp::Div, 10),
        TokenKind::Percent => (BinaryOp::Rem, 10),
        _ => return None,
    })
}

/// The operator of a compound assignment.
pub(super) fn compound(kind: TokenKind) -> Option<BinaryOp> {
    Some(match kind {
        TokenKind::StarEqual => BinaryOp::Mul,
        TokenKind::SlashEqual => BinaryOp::Div,
        TokenKind::PercentEqual => BinaryOp::Rem,
        TokenKind::PlusEqual => BinaryOp::Add,
        TokenKind::MinusEqual => BinaryOp::Sub,
        TokenKind::ShiftLeftEqual => BinaryOp::Shl,
        TokenKind::ShiftRightEqual => BinaryOp::Shr,
        TokenKind::AmpersandEqual => BinaryOp::BitAnd,
        TokenKind::CaretEqual => BinaryOp::BitXor,
        TokenKind::BarEqual => BinaryOp::BitOr,
        _ => return None,
    })
}

impl BinaryOp {
    /// The machine's operation for this operator. Floating-point operands count as signed.
    pub(crate) fn machine(self, is_signed: bool) -> BinOp {
        let (signed, unsigned) = match self {
            Self::Add => return BinOp::Add,
            Self::Sub => return BinOp::Sub,
            Self::Mul => return BinOp::Mul,
            Self::BitAnd | Self::And => return BinOp::And,
            Self::BitOr | Self::Or => return BinOp::Or,
            Self::BitXor => return BinOp::Xor,
            Self::Shl => return BinOp::Shl,
            Self::Eq => return BinOp::Eq,
            Self::Ne => return BinOp::Ne,
            Self::Div => (BinOp::Div, BinOp::DivU),
            Self::Rem => (BinOp::Rem, BinOp::RemU),
            Self::Shr => (BinOp::Shr, BinOp::ShrU),
            Self::Lt => (BinOp::Lt, BinOp::LtU),
            Self::Le => (BinOp::Le, BinOp::LeU),
            Self::Gt => (BinOp::Gt, BinOp::GtU),
            Self::Ge => (BinOp::Ge, BinOp::GeU),
        };
        if is_signed { signed } else { unsigned }
    }
}

impl fmt::Display for UnaryOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Complement => "~",
            Self::Not => "!",
            Self::Deref => "*",
            Self::AddressOf => "&",
            Self::PreIncrement | Self::PostIncrement => "++",
            Self::PreDecrement | Self::PostDecrement => "--",
            Self::Real => "__real__",
            Self::Imag => "__imag__",
        })
    }
}

impl fmt::Display for BinaryOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mul => "*",
            Self::Div => "/",
            Self::Rem => "%",
            Self::Add => "+",
            Self::Sub => "-",
            Self::Shl => "<<",
            Self::Shr => ">>",
            Self::Lt => "<",
            Self::Gt => ">",
            Self::Le => "<=",
            Self::Ge => ">=",
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::BitAnd => "&",
            Self::BitXor => "^",
            Self::BitOr => "|",
            Self::And => "&&",
            Self::Or => "||",
        })
    }
}
