//! Cuts any text into tokens that remember their layout, and writes them back.

use std::path::Path;

use logos::Logos;

const MAX_INDENT: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    C,
    Textbook,
    /// Statements end with their lines.
    ThreeAddress,
}

impl Dialect {
    pub(super) fn of(path: &Path) -> Self {
        match path.extension() {
            _ if crate::driver::is_c(path) => Self::C,
            Some(extension) if extension.eq_ignore_ascii_case("tac") => Self::ThreeAddress,
            _ => Self::Textbook,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
pub(super) enum Kind {
    #[regex(r"[ \t\n\f\v]+|\\\n")]
    #[regex(r"//([^\n\\]|\\[^\n]|\\\n)*", allow_greedy = true)]
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Space,
    /// A whole line of the preprocessor's.
    #[regex(r"#([^\n\\]|\\[^\n]|\\\n)*", allow_greedy = true)]
    Directive,
    #[regex(r"[A-Za-z_$@][A-Za-z0-9_$]*")]
    Word,
    #[regex(r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-])*")]
    Number,
    #[regex(r#"(u8|[LuU])?"([^"\\\n]|\\[^\n]|\\\n)*""#)]
    #[regex(r"[LuU]?'([^'\\\n ]|\\[^\n])([^'\\\n ]|\\[^\n])?[0-9a-fA-F]*'|' '")]
    Quoted,
    #[regex(r"[-+*/%&|^<>=!:]=|<<=?|>>=?|\+\+|--|&&|\|\||->|\.\.\.|<>")]
    Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub gap: Gap,
}

impl Token<'_> {
    pub(super) fn may_be_in_type(&self) -> bool {
        self.kind == Kind::Word || self.text == "*"
    }

    fn is_wordy(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Number)
    }
}

/// What stands before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    Line,
}

/// Drops comments. What is not understood becomes a symbol, so no text is refused.
pub(super) fn tokenize(source: &str, dialect: Dialect) -> Vec<Token<'_>> {
    let (mut tokens, mut gap, mut rest) = (Vec::new(), Gap::Line, source);
    while let Some(first) = rest.chars().next() {
        let mut lexer = Kind::lexer(rest);
        let (kind, length) = match lexer.next() {
            _ if dialect == Dialect::Textbook && rest.starts_with("[]") => (Kind::Symbol, 2),
            Some(Ok(Kind::Word)) if dialect == Dialect::Textbook => {
                (Kind::Word, rest.len() - lexer.remainder().trim_start_matches('\'').len())
            }
            Some(Ok(kind)) => (kind, lexer.span().end),
            _ => (Kind::Symbol, first.len_utf8()),
        };
        let text;
        (text, rest) = rest.split_at(length);
        if kind == Kind::Space {
            gap = gap.max(if text.contains('\n') { Gap::Line } else { Gap::Space });
        } else {
            tokens.push(Token { kind, text, gap });
            gap = Gap::None;
        }
    }
    tokens
}

/// For each token that opens a bracket, the index of the one that closes it.
pub(super) fn closers(tokens: &[Token<'_>], dialect: Dialect) -> Vec<Option<usize>> {
    const BRACKETS: &[(&str, &str)] =
        &[("(", ")"), ("[", "]"), ("{", "}"), ("begin", "end"), ("if", "fi"), ("do", "od")];
    let brackets = if dialect == Dialect::Textbook { BRACKETS } else { &BRACKETS[..3] };
    let (mut closers, mut open) = (vec![None; tokens.len()], Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        if let Some(&(_, closer)) = brackets.iter().find(|pair| pair.0 == token.text) {
            open.push((index, closer));
        } else if token.text == "then" && open.last().is_some_and(|it| it.1 == "fi") {
            open.pop();
        } else if brackets.iter().any(|pair| pair.1 == token.text)
            && let Some(depth) = open.iter().rposition(|it| it.1 == token.text)
        {
            closers[open[depth].0] = Some(index);
            open.truncate(depth);
        }
    }
    closers
}

/// Keeps the tokens' lines, and indents them afresh.
pub(super) fn render(tokens: &[Token<'_>], dialect: Dialect) -> String {
    let (mut text, mut open) = (String::new(), Vec::new());
    let mut previous: Option<&Token<'_>> = None;
    for (index, (token, closer)) in tokens.iter().zip(closers(tokens, dialect)).enumerate() {
        open.pop_if(|closer| *closer == index);
        match previous {
            None => {}
            Some(_) if token.kind == Kind::Directive => text.push('\n'),
            Some(previous) if token.gap == Gap::Line || previous.kind == Kind::Directive => {
                let follows_head = matches!(previous.text, ")" | "else" | "then")
                    && dialect != Dialect::ThreeAddress
                    && !matches!(token.text, "{" | "}" | "fi" | "od" | "end" | "[]");
                text.push('\n');
                text += &"    ".repeat(open.len().min(MAX_INDENT) + usize::from(follows_head));
            }
            Some(previous)
                if token.gap == Gap::Space || (previous.is_wordy() && token.is_wordy()) =>
            {
                text.push(' ');
            }
            Some(_) => {}
        }
        text += token.text;
        open.extend(closer);
        previous = Some(token);
    }
    text + "\n"
}
