//! Finds the members and elements that the text of a statement reads, such as `p->a.b` or `t[3]`.

use crate::inspect::text::quoted_length;

/// With one of these in it, a statement's text is no guide to its loads.
const MISLEADING: [&str; 9] =
    ["sizeof", "typeof", "__typeof__", "alignof", "_Alignof", "_Generic", "#", "//", "/*"];
/// The symbols of two characters that matter here.
const PAIRS: [&str; 6] = ["->", "==", ":=", "&&", "//", "/*"];

/// A read of a part of what some base names or points to.
pub(super) struct Mention {
    /// What follows the base, step by step: `->a`, `.b`, `[3]`. For `*base` there is no step.
    pub steps: Vec<String>,
    /// Whether the text goes on to use the value as a pointer.
    pub is_followed: bool,
}

/// A statement as tokens.
pub(super) struct Words<'t> {
    tokens: Vec<&'t str>,
    /// For each token, whether it is in the arguments of a macro, which may do anything with it.
    is_in_macro: Vec<bool>,
    assignment_sign: &'static str,
}

impl<'t> Words<'t> {
    /// `is_macro` tells a name before a parenthesis from that of a function.
    pub(super) fn of(
        text: &'t str,
        assignment_sign: &'static str,
        is_macro: impl Fn(&str) -> bool,
    ) -> Option<Self> {
        let tokens = tokens(text);
        if tokens.iter().any(|token| MISLEADING.contains(token)) {
            return None;
        }
        let (mut open, mut is_in_macro) = (Vec::new(), Vec::new());
        for (index, &token) in tokens.iter().enumerate() {
            let is_inside = open.last() == Some(&true);
            is_in_macro.push(is_inside);
            match (token, &tokens[..index]) {
                ("(", [.., "." | "->", _]) => open.push(is_inside),
                ("(", [.., name]) => open.push(is_inside || is_operand(name) && is_macro(name)),
                ("(", _) => open.push(false),
                (")", _) => _ = open.pop(),
                _ => {}
            }
        }
        Some(Self { tokens, is_in_macro, assignment_sign })
    }

    /// The reads through a base, from left to right, unless a macro is given that base.
    pub(super) fn mentions(&self, base: &str) -> Option<Vec<Mention>> {
        let (base, mut found) = (tokens(base), Vec::new());
        for start in (0..self.tokens.len()).filter(|&it| self.tokens[it..].starts_with(&base)) {
            if self.is_in_macro[start] {
                return None;
            }
            found.extend(self.mention(&self.tokens[..start], &self.tokens[start + base.len()..]));
        }
        Some(found)
    }

    fn mention(&self, before: &[&str], rest: &[&str]) -> Option<Mention> {
        let (steps, after) = path(rest);
        let (is_starred, next) = (before.ends_with(&["*"]), after.first().copied());
        let is_followed = matches!(next, Some("->" | "[")) || is_starred && !steps.is_empty();
        let is_target = next == Some(self.assignment_sign);
        let is_read = match before {
            [.., "." | "->"] => false,
            _ if steps.is_empty() => is_starred && !is_followed && !is_target,
            _ => is_followed || !is_target && !takes_address(before),
        };
        is_read.then_some(Mention { steps, is_followed })
    }
}

/// The steps with constant offsets at the start of some tokens, and the tokens after them.
fn path<'a, 't>(mut tokens: &'a [&'t str]) -> (Vec<String>, &'a [&'t str]) {
    let mut steps = Vec::new();
    loop {
        let length = match tokens {
            ["->", _, ..] if steps.is_empty() => 2,
            [".", _, ..] => 2,
            ["[", index, "]", ..] if index.starts_with(|c: char| c.is_ascii_digit()) => 3,
            _ => return (steps, tokens),
        };
        steps.push(tokens[..length].concat());
        tokens = &tokens[length..];
    }
}

/// Whether some tokens end in a unary `&`.
fn takes_address(tokens: &[&str]) -> bool {
    match tokens {
        [.., "*", ")", "&"] | ["&"] => true,
        [.., last, "&"] => !is_operand(last) && !matches!(*last, ")" | "]"),
        _ => false,
    }
}

/// Whether a token is a name or a number.
fn is_operand(token: &str) -> bool {
    token.starts_with(is_word) && token != "return"
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$')
}

fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' | '\'' => quoted_length(rest.as_bytes()),
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            _ if PAIRS.iter().any(|pair| rest.starts_with(pair)) => 2,
            _ => first.len_utf8(),
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}
