//! Cuts the parts that do not stay from a file's text, and touches nothing else.

use std::ops::Range;

use weir_passes::collections::Groups;

use super::keep::File;
use super::trivia::Trivia;
use crate::inspect::slice::parts::PartId;
use crate::source::Role;

/// Bytes to remove, and what takes their place.
struct Cut {
    bytes: Range<usize>,
    filler: &'static str,
}

pub(super) fn apply(text: &str, file: &File) -> String {
    let trivia = Trivia::of(text);
    let mut cuts = cuts(file);
    cuts.sort_by_key(|cut| (cut.bytes.start, cut.bytes.end));
    cuts.dedup_by(|next, cut| {
        let gap = text.get(cut.bytes.end..next.bytes.start).unwrap_or_default();
        let joins = cut.filler.is_empty() && next.filler.is_empty() && gap.trim().is_empty();
        if joins {
            cut.bytes.end = cut.bytes.end.max(next.bytes.end);
        }
        joins
    });
    // Where the program can see its line numbers, they must not change.
    let keeps_lines = text.contains("__LINE__");
    let (mut out, mut done) = (String::new(), 0);
    for Cut { bytes, filler } in cuts {
        let Range { start, end } =
            if filler.is_empty() { widen(text, bytes, &trivia) } else { bytes };
        let start = start.max(done);
        append(&mut out, &text[done..start]);
        append(&mut out, filler);
        done = end.max(start);
        let mut counted = start;
        let first = trivia.directives.partition_point(|directive| directive.start < start);
        let directives = trivia.directives[first..].iter().take_while(|it| it.start < done);
        // A header that is included within a part belongs to that part.
        for directive in directives.filter(|&it| !is_include(&text[it.clone()])) {
            if keeps_lines {
                out.extend(text[counted..directive.start].matches('\n'));
            } else if !out.is_empty() && !out.ends_with('\n') {
                out.push('\n');
            }
            counted = done.min(directive.end + 1);
            out += &text[directive.start..counted];
        }
        if keeps_lines {
            out.extend(text[counted..done].matches('\n'));
        } else if out.is_empty() || out.ends_with("\n\n") || out.ends_with("{\n") {
            done += usize::from(text[done..].starts_with('\n'));
        }
    }
    append(&mut out, &text[done..]);
    out
}

/// Keeps the words on the two sides of a cut apart.
fn append(out: &mut String, text: &str) {
    let is_letter = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$');
    if out.ends_with(is_letter) && text.starts_with(is_letter) {
        out.push(' ');
    }
    *out += text;
}

fn is_include(directive: &str) -> bool {
    let name = directive.trim_start_matches(['#', '%', ':', ' ', '\t']);
    name.starts_with("include") || name.starts_with("embed")
}

fn cuts(File { tree, stays, .. }: &File) -> Vec<Cut> {
    let pairs: Vec<_> = tree.parts.keys().filter_map(|it| Some((tree.parents[it]?, it))).collect();
    let children: Groups<PartId, PartId> = Groups::new(&pairs);
    let bytes =
        |part: PartId| tree.parts[part].bytes.start as usize..tree.parts[part].bytes.end as usize;
    let mut cuts = Vec::new();
    for siblings in tree.parts.keys().filter(|&part| stays[part]).map(|part| &children[part]) {
        let last_kept = siblings.iter().rposition(|&part| stays[part]);
        for (index, &part) in siblings.iter().enumerate() {
            let (own, later) = (bytes(part), &siblings[index + 1..]);
            let (bytes, filler) = match tree.parts[part].role {
                Role::Label if stays[part] && later.first().is_some_and(|&next| !stays[next]) => {
                    let next = later.iter().find(|&&next| stays[next]);
                    if next.is_some_and(|&next| tree.parts[next].role != Role::Declaration) {
                        continue;
                    }
                    (own.end..own.end, " ;")
                }
                _ if stays[part] => continue,
                Role::Required(filler) => (own, filler),
                Role::Member if Some(index) < last_kept => (own.start..bytes(later[0]).start, ""),
                Role::Member if index > 0 => (bytes(siblings[index - 1]).end..own.end, ""),
                _ => (own, ""),
            };
            cuts.push(Cut { bytes, filler });
        }
    }
    cuts
}

/// Adds the blanks beside a cut. If it has its lines to itself, they go, and so do their comments.
fn widen(text: &str, bytes: Range<usize>, trivia: &Trivia) -> Range<usize> {
    let blanks = [' ', '\t'];
    let back = |from: usize| text[..from].trim_end_matches(blanks).len();
    let forth = |from: usize| text.len() - text[from..].trim_start_matches(blanks).len();
    let starts_line = |at: usize| at == 0 || text[..at].ends_with('\n');
    let ends_line = |at: usize| at == text.len() || text[at..].starts_with('\n');
    let comments = &trivia.comments;

    let (mut start, mut end) = (back(bytes.start), forth(bytes.end));
    if !starts_line(start) {
        let follows_opener =
            text[..start].ends_with(['(', '{']) && text[bytes.end..].starts_with(' ');
        let is_spaced =
            end > bytes.end || ends_line(end) || text[end..].starts_with([';', ')', ',']);
        let start = if is_spaced && !follows_opener { start } else { bytes.start };
        return start..if follows_opener { end } else { bytes.end };
    }
    if let Ok(index) = comments.binary_search_by_key(&end, |comment| comment.start) {
        end = Some(forth(comments[index].end)).filter(|&it| ends_line(it)).unwrap_or(end);
    }
    if !ends_line(end) {
        return bytes.start..end;
    }
    while start > 0
        && let Ok(index) = comments.binary_search_by_key(&back(start - 1), |comment| comment.end)
        && starts_line(back(comments[index].start))
        && comments[index].start > 0
    {
        start = back(comments[index].start);
    }
    start..text.len().min(end + 1)
}
