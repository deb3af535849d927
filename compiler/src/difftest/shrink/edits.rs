//! The ways to make a program smaller. Each proposes edits at one token, boldest first.

use super::tokens::{Dialect, Gap, Kind, Token};
use super::tree::{Span, Tree, is_keyword};

/// Replacements of spans that ascend and do not overlap.
pub(super) struct Edit(Vec<(Span, Replacement)>);

#[derive(Clone)]
enum Replacement {
    Nothing,
    Tokens(Span),
    Text(Kind, &'static str),
}

pub(super) type Proposer = fn(&Tree<'_>, usize) -> Vec<Edit>;

/// Those that remove the most for each try come first.
pub(super) const PROPOSERS: &[Proposer] =
    &[unwrap_statement, drop_parameter, simplify_operand, drop_elements, substitute, drop_word];

const OPERATORS: &str = "+ - * / % & | ^ << >> < <= > >= == != && || =";

impl Edit {
    pub(super) fn delete(span: Span) -> Self {
        Self(vec![(span, Replacement::Nothing)])
    }

    fn keep(span: Span, kept: Span) -> Self {
        Self(vec![(span, Replacement::Tokens(kept))])
    }

    fn number(span: Span, text: &'static str) -> Self {
        Self(vec![(span, Replacement::Text(Kind::Number, text))])
    }

    pub(super) fn apply<'a>(&self, tokens: &[Token<'a>]) -> Vec<Token<'a>> {
        let (mut edited, mut done) = (Vec::with_capacity(tokens.len()), 0);
        // The first token after an edit takes the place, and so the gap, of the first that went.
        let mut gaps = Vec::new();
        for (span, replacement) in &self.0 {
            edited.extend(&tokens[done..span.start]);
            done = span.end;
            let (place, gap) =
                (edited.len(), tokens.get(span.start).map_or(Gap::None, |it| it.gap));
            match replacement {
                Replacement::Nothing => {}
                Replacement::Tokens(kept) => edited.extend(&tokens[kept.clone()]),
                &Replacement::Text(kind, text) => edited.push(Token { kind, text, gap }),
            }
            gaps.push((place, gap, edited.len() > place));
        }
        edited.extend(&tokens[done..]);
        for (place, gap, is_replaced) in gaps {
            match edited.get_mut(place) {
                Some(Token { gap: Gap::Line, .. }) if !is_replaced => {}
                Some(Token { text: ")" | "]" | "," | ";", .. }) if !is_replaced => {}
                Some(token) => token.gap = gap,
                None => {}
            }
        }
        edited
    }
}

/// Puts a part of a branch, loop or block in the place of the whole, or drops a label.
fn unwrap_statement(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    let is_c = tree.dialect == Dialect::C;
    let before = tree.text(at.wrapping_sub(1));
    let rest =
        || tree.statements(at..enclosing_end(tree, at)).into_iter().next().unwrap_or(at..at + 1);
    match tree.text(at) {
        "if" | "for" | "while" | "switch" | "do" => {
            let whole = rest();
            let whole = if tree.inside(at).is_some() { tree.node(at) } else { whole };
            let nodes: Vec<_> = tree.nodes(at + 1..whole.end).collect();
            let blocks = nodes.iter().filter(|node| tree.is_block(node.start));
            let bodies = blocks.filter_map(|node| tree.inside(node.start));
            let mut edits: Vec<_> = bodies.map(|body| Edit::keep(whole.clone(), body)).collect();
            let ends_head = |node: &&Span| match tree.text(node.start) {
                "(" => is_c && node.start == at + 1,
                text => {
                    matches!(text, "then" | "do" | "else") || (!is_c && matches!(text, "->" | "→"))
                }
            };
            let end = if tree.inside(at).is_some() { whole.end - 1 } else { whole.end };
            let parts = nodes.iter().filter(ends_head).filter(|head| head.end <= end);
            edits.extend(parts.map(|head| Edit::keep(whole.clone(), head.end..end)));
            edits
        }
        "else" => vec![Edit::delete(rest())],
        "case" | "default" => {
            let colon = tree.nodes(rest()).find(|node| tree.text(node.start) == ":");
            colon.map(|colon| Edit::delete(at..colon.end)).into_iter().collect()
        }
        _ if tree.is_block(at) => {
            let inside = tree
                .inside(at)
                .filter(|it| !is_c || before != ")" || tree.statements(it.clone()).len() == 1);
            inside.map(|inside| Edit::keep(tree.node(at), inside)).into_iter().collect()
        }
        _ if tree.text(at + 1) == ":" && matches!(before, ";" | "{" | "}") => {
            vec![Edit::delete(at..at + 2)]
        }
        _ => Vec::new(),
    }
}

/// Where the innermost brackets around a token close.
fn enclosing_end(tree: &Tree<'_>, at: usize) -> usize {
    let mut around = (0..at).rev().filter_map(|start| tree.inside(start));
    around.find(|inside| inside.contains(&at)).map_or(tree.tokens.len(), |inside| inside.end)
}

/// Removes a parameter from a function's definition and from every call.
fn drop_parameter(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    let name = tree.text(at);
    let is_name = tree.tokens[at].kind == Kind::Word && !is_keyword(name);
    if !is_name || tree.text(at + 1) != "(" || tree.text(tree.node(at + 1).end) != "{" {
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
    let starts_expression =
        before.ends_with('=') || matches!(before, "(" | "[" | "return" | "write");
    let may_start =
        starts_expression || is_operator(before) || matches!(before, "," | "?" | ":" | "{" | ";");
    let Some(operand) = tree.operand(at).filter(|_| may_start) else { return Vec::new() };
    let mut edits = Vec::new();
    let (after, is_target) = (tree.text(operand.end), matches!(before, ";" | "{"));
    if is_operator(before) && (before != "=" || tree.dialect != Dialect::C) {
        edits.push(Edit::delete(at - 1..operand.end));
    }
    if is_operator(after) {
        edits.push(Edit::delete(at..operand.end + 1));
    }
    if after == "?" {
        let rest = operand.end + 1..enclosing_end(tree, at);
        let mut nodes = tree.nodes(rest.clone());
        if let Some(colon) = nodes.find(|node| tree.text(node.start) == ":") {
            let end = nodes
                .find(|node| matches!(tree.text(node.start), ";" | ","))
                .map_or(rest.end, |it| it.start);
            edits.extend(
                [rest.start..colon.start, colon.end..end].map(|arm| Edit::keep(at..end, arm)),
            );
        }
    }
    if !is_target && !matches!(tree.tokens[operand.clone()], [Token { text: "0" | "1", .. }]) {
        edits.extend(["0", "1"].map(|number| Edit::number(operand.clone(), number)));
    }
    if operand.len() > 1 && tree.tokens[at].kind == Kind::Symbol && tree.node(at) != operand {
        edits.push(Edit::delete(tree.node(at)));
    }
    for inside in tree
        .nodes(operand.clone())
        .filter(|it| !tree.is_cast(it.start))
        .filter_map(|it| tree.inside(it.start))
    {
        let parts = tree.elements(inside).into_iter().filter(|part| !part.is_empty());
        edits.extend(parts.map(|part| Edit::keep(operand.clone(), part)));
    }
    edits
}

/// Shortens a list of initializers, arguments or declarators.
fn drop_elements(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    if tree.text(at) != "," {
        return Vec::new();
    }
    let end = enclosing_end(tree, at);
    let end =
        tree.nodes(at..end).find(|node| tree.text(node.start) == ";").map_or(end, |it| it.start);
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
    let start = (0..at)
        .rev()
        .take_while(|&at| tree.tokens[at].kind == Kind::Word || tree.text(at) == "*")
        .last();
    let uses = (value.end..enclosing_end(tree, at)).filter(|&at| tree.text(at) == name);
    let declaration = (start.unwrap_or(at)..value.end + 1, Replacement::Nothing);
    let uses = uses.map(|at| (at..at + 1, Replacement::Tokens(value.clone())));
    vec![Edit([declaration].into_iter().chain(uses).collect())]
}

/// Drops a qualifier, or makes a type `int`.
fn drop_word(tree: &Tree<'_>, at: usize) -> Vec<Edit> {
    match tree.text(at) {
        "static" | "const" | "volatile" | "inline" | "register" | "signed" | "unsigned" => {
            vec![Edit::delete(at..at + 1)]
        }
        "long" | "short" | "char" => {
            vec![Edit(vec![(at..at + 1, Replacement::Text(Kind::Word, "int"))])]
        }
        _ => Vec::new(),
    }
}
