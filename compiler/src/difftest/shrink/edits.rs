//! The ways to make a program smaller. Each proposes edits at one token, boldest first.

use super::tokens::{Dialect, Gap, Kind, Token, tokenize};
use super::tree::{Span, Tree};

/// Replacements of spans that ascend and do not overlap.
pub(super) struct Edit(Vec<(Span, Replacement)>);

#[derive(Clone)]
enum Replacement {
    Nothing,
    Tokens(Span),
    Text(&'static str),
}

pub(super) type Proposer = fn(&Tree<'_>, usize) -> Vec<Edit>;

/// Those that remove the most for each try come first.
pub(super) const PROPOSERS: &[Proposer] = &[
    promote_to_main,
    unwrap_statement,
    drop_parameter,
    simplify_operand,
    drop_elements,
    substitute,
    drop_qualifier,
];

const OPERATORS: &str = "+ - * / % & | ^ << >> < <= > >= == != && ||";

impl Edit {
    pub(super) fn delete(span: Span) -> Self {
        Self(vec![(span, Replacement::Nothing)])
    }

    /// Empties what lies between the braces of C functions. One that gave a value gives 0.
    pub(super) fn hollow(tree: &Tree<'_>, bodies: &[Span]) -> Self {
        let stub = |body: &Span| {
            let gives_value = |at| tree.text(at) == "return" && tree.text(at + 1) != ";";
            Replacement::Text(if body.clone().any(gives_value) { "return 0;" } else { "" })
        };
        Self(bodies.iter().map(|body| (body.clone(), stub(body))).collect())
    }

    fn keep(span: Span, kept: Span) -> Self {
        Self(vec![(span, Replacement::Tokens(kept))])
    }

    fn number(span: Span, text: &'static str) -> Self {
        Self(vec![(span, Replacement::Text(text))])
    }

    pub(super) fn apply<'a>(&self, tokens: &[Token<'a>]) -> Vec<Token<'a>> {
        let mut edited = tokens.to_vec();
        for (span, replacement) in self.0.iter().rev().filter(|(span, _)| !span.is_empty()) {
            let first_gone = tokens[span.start];
            let mut new = match *replacement {
                Replacement::Nothing => Vec::new(),
                Replacement::Tokens(ref kept) => tokens[kept.clone()].to_vec(),
                Replacement::Text(text) => tokenize(text, Dialect::C),
            };
            // What takes a token's place takes its gap, except that no statement loses its line.
            match (new.first_mut(), edited.get_mut(span.end)) {
                (Some(Token { gap: Gap::Line, .. }), _)
                    if first_gone.text == "{" && matches!(replacement, Replacement::Tokens(_)) => {}
                (
                    None,
                    Some(Token { gap: Gap::Line, .. } | Token { text: ")" | "]" | "," | ";", .. }),
                ) => {}
                (Some(heir), _) | (None, Some(heir)) => heir.gap = first_gone.gap,
                (None, None) => {}
            }
            edited.splice(span.clone(), new);
        }
        edited
    }
}

/// Makes another function `main`, and drops all that follows it.
fn promote_to_main(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    let may_be_main = tree.text(at) != "main" && matches!(tree.text(at + 2), ")" | "void");
    let Some(body) = tree.function_body(at).filter(|_| may_be_main) else {
        return Vec::new();
    };
    let head = tree.declaration_start(at)..at + 1;
    let renamed = (head, Replacement::Text("int main"));
    vec![Edit(vec![renamed, (body.end..tree.tokens.len(), Replacement::Nothing)])]
}

/// Puts a part of a branch, loop or block in the place of the whole, or drops a label.
fn unwrap_statement(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    let before = tree.text(at.wrapping_sub(1));
    let edit = match tree.text(at) {
        "if" | "for" | "while" | "switch" | "do" => {
            let whole = tree.statement_at(at);
            let parts = parts_of(tree, &whole).into_iter();
            return parts.map(|part| Edit::keep(whole.clone(), part)).collect();
        }
        "else" => Some(Edit::delete(tree.statement_at(at))),
        "case" | "default" => {
            tree.find(tree.statement_at(at), &[":"]).map(|colon| Edit::delete(at..colon + 1))
        }
        _ if tree.is_block(at) => {
            // Without its braces, a head would govern only the first of several statements.
            let may_go =
                |inside: &Span| before != ")" || tree.statements(inside.clone()).len() == 1;
            tree.inside(at).filter(may_go).map(|inside| Edit::keep(tree.node(at), inside))
        }
        _ => {
            let is_label = tree.text(at + 1) == ":" && matches!(before, ";" | "{" | "}");
            is_label.then(|| Edit::delete(at..at + 2))
        }
    };
    Vec::from_iter(edit)
}

/// The bodies of a compound statement, and what follows each of its heads, guards and cases.
fn parts_of(tree: &Tree<'_>, whole: &Span) -> Vec<Span> {
    let rest = tree.inside(whole.start).unwrap_or(whole.start + 1..whole.end);
    let blocks = tree.nodes(rest.clone()).filter(|node| tree.is_block(node.start));
    let mut parts: Vec<_> = blocks.filter_map(|block| tree.inside(block.start)).collect();
    let ends_head = |node: &Span| match (tree.dialect, tree.text(node.start)) {
        (Dialect::C, "(") => node.start == whole.start + 1,
        (Dialect::C, ":") => tree.text(whole.start) == "switch",
        (Dialect::Textbook, "then" | "do" | "->" | "→") | (_, "else") => true,
        _ => false,
    };
    let tails =
        |span: Span| tree.nodes(span.clone()).filter(ends_head).map(move |it| it.end..span.end);
    let cases = parts.first().cloned().filter(|_| tree.text(whole.start) == "switch");
    parts.extend(cases.into_iter().chain([rest]).flat_map(tails));
    parts
}

/// Removes a parameter from a function's definition and from every call.
fn drop_parameter(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    let name = tree.text(at);
    if tree.function_body(at).is_none() || tree.text(at + 2) == "void" {
        return Vec::new();
    }
    let mentions =
        (0..tree.tokens.len()).filter(|&at| tree.text(at) == name && tree.text(at + 1) == "(");
    let lists: Vec<_> =
        mentions.filter_map(|at| Some(tree.elements(tree.inside(at + 1)?))).collect();
    let count = lists.iter().map(Vec::len).min().unwrap_or(0);
    let without = |index: usize| {
        let mut spans: Vec<_> =
            lists.iter().map(|list| with_comma(list, index..index + 1)).collect();
        spans.sort_by_key(|span| span.start);
        // A call within a removed argument goes with it.
        spans.dedup_by(|later, earlier| later.start < earlier.end);
        Edit(spans.into_iter().map(|span| (span, Replacement::Nothing)).collect())
    };
    (0..count).rev().map(without).collect()
}

/// Some neighbouring elements of a list, and the comma that must go with them.
fn with_comma(list: &[Span], chosen: Span) -> Span {
    match (chosen.start.checked_sub(1), list.get(chosen.end)) {
        (Some(before), _) => list[before].end..list[chosen.end - 1].end,
        (None, Some(after)) => list[0].start..after.start,
        (None, None) => list[0].start..list[chosen.end - 1].end,
    }
}

/// Replaces an expression by a constant or by a part of itself, or drops one side of an operator.
fn simplify_operand(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    let before = tree.text(at.wrapping_sub(1));
    let is_operator = |text| OPERATORS.split(' ').any(|operator| operator == text);
    let may_start = is_operator(before)
        || before.ends_with('=')
        || matches!(before, "(" | "[" | "{" | "," | "?" | ":" | ";" | "return" | "write");
    let Some(operand) = tree.operand(at).filter(|_| may_start) else { return Vec::new() };
    let mut edits = Vec::new();
    if is_operator(before) {
        edits.push(Edit::delete(at - 1..operand.end));
    }
    match tree.text(operand.end) {
        "?" => edits.extend(arms_of_choice(tree, &operand)),
        after if is_operator(after) => edits.push(Edit::delete(at..operand.end + 1)),
        after if after.ends_with('=') => return vec![Edit::delete(at..operand.end + 1)],
        _ => {}
    }
    edits.extend(["0", "1"].map(|number| Edit::number(operand.clone(), number)));
    if tree.tokens[at].kind == Kind::Symbol && tree.node(at) != operand {
        edits.push(Edit::delete(tree.node(at)));
    }
    let brackets = tree.nodes(operand.clone()).filter(|node| !tree.is_cast(node.start));
    let parts =
        brackets.filter_map(|node| tree.inside(node.start)).flat_map(|it| tree.elements(it));
    edits.extend(
        parts.filter(|part| !part.is_empty()).map(|part| Edit::keep(operand.clone(), part)),
    );
    edits
}

/// Keeps one arm of the `?:` that follows a condition.
fn arms_of_choice(tree: &Tree<'_>, condition: &Span) -> Vec<Edit> {
    let (first, limit) = (condition.end + 1, tree.enclosing_end(condition.start));
    let Some(colon) = tree.find(first..limit, &[":"]) else { return Vec::new() };
    let end = tree.find(colon..limit, &[";", ","]).unwrap_or(limit);
    [first..colon, colon + 1..end].map(|arm| Edit::keep(condition.start..end, arm)).into()
}

/// Shortens a list of initializers, arguments or declarators.
fn drop_elements(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    if tree.text(at) != "," {
        return Vec::new();
    }
    let limit = tree.enclosing_end(at);
    let end = tree.find(at..limit, &[";"]).unwrap_or(limit);
    let list = tree.elements(at..end);
    let counts =
        std::iter::successors(Some(list.len() - 1), |&count| (count > 1).then_some(count / 2));
    counts.map(|count| Edit::delete(at..list[count].end)).collect()
}

/// Puts the initial value of a variable in the place of its uses, so that its declaration can go.
fn substitute(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    let name = tree.text(at);
    let is_assigned = tree.tokens[at].kind == Kind::Word && matches!(tree.text(at + 1), "=" | ":=");
    let Some(value) = tree.operand(at + 2).filter(|it| is_assigned && tree.text(it.end) == ";")
    else {
        return Vec::new();
    };
    let uses = (value.end..tree.enclosing_end(at)).filter(|&at| tree.text(at) == name);
    let declaration = (tree.declaration_start(at)..value.end + 1, Replacement::Nothing);
    let uses = uses.map(|at| (at..at + 1, Replacement::Tokens(value.clone())));
    vec![Edit([declaration].into_iter().chain(uses).collect())]
}

/// Types stay as they are, since a changed one would no longer suit a format of `printf`.
fn drop_qualifier(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    let is_qualifier = matches!(tree.text(at), "static" | "volatile" | "inline" | "register");
    Vec::from_iter(is_qualifier.then(|| Edit::delete(at..at + 1)))
}
