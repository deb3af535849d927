//! Tells apart the constructs that begin with the same word, by the tokens that follow it.

use crate::guarded::lexer::{Kind, Token};

/// The kind of the first token that cannot be part of a test at the start of `tokens`.
pub(super) fn after_test(tokens: &[Token<'_>]) -> Kind {
    use Kind::*;
    let mut rest = tokens;
    loop {
        let length = match kinds(rest) {
            [Caret, OpenBrace, Number, CloseBrace] => 4,
            [Name | Number | Index | True | False, ..]
            | [OpenParen | CloseParen | OpenBracket | CloseBracket, ..]
            | [Plus | Minus | Star | Slash | Percent | Caret, ..]
            | [Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual, ..]
            | [Not | And | Or | AndThen | OrElse, ..] => 1,
            [other, ..] => return other,
        };
        rest = &rest[length..];
    }
}

/// Whether a statement comes first, and not a test.
pub(super) fn is_statement(tokens: &[Token<'_>]) -> bool {
    use Kind::*;
    let rest = &tokens[count_leading(tokens, &[OpenParen, OpenBracket])..];
    match kinds(rest) {
        [Name, OpenBracket] => matches!(after_test(rest), Assign | Comma),
        [Name, next] => matches!(next, Assign | Comma),
        [first, _] => {
            matches!(first, Skip | Abort | Read | Write | If | While | For | Do | Begin | OpenBrace)
        }
    }
}

/// How many of the first tokens are of these kinds.
pub(super) fn count_leading(tokens: &[Token<'_>], wanted: &[Kind]) -> usize {
    tokens.iter().take_while(|token| wanted.contains(&token.kind)).count()
}

/// The kinds of the first tokens.
pub(super) fn kinds<const N: usize>(tokens: &[Token<'_>]) -> [Kind; N] {
    std::array::from_fn(|index| tokens.get(index).map_or(Kind::EndOfFile, |token| token.kind))
}
