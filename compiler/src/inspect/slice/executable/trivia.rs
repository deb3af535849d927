//! Finds the comments and the preprocessing directives of a file, which its outline passes over.

use std::ops::Range;

use crate::inspect::text::quoted_length;

#[derive(Default)]
pub(super) struct Trivia {
    /// Ascending, and outside any directive.
    pub comments: Vec<Range<usize>>,
    /// Ascending, without the ends of their lines.
    pub directives: Vec<Range<usize>>,
}

impl Trivia {
    pub(super) fn of(text: &str) -> Self {
        let (mut trivia, bytes) = (Self::default(), text.as_bytes());
        let (mut at, mut is_line_start, mut directive) = (0, true, None);
        while at < bytes.len() {
            let rest = &bytes[at..];
            let comment = comment_length(rest);
            let length = match rest {
                [b'\\', b'\n', ..] => 2,
                [b'\n', ..] => {
                    trivia.directives.extend(directive.take().map(|start| start..at));
                    is_line_start = true;
                    1
                }
                _ if comment > 0 => {
                    trivia.comments.extend(directive.is_none().then_some(at..at + comment));
                    comment
                }
                [b' ' | b'\t' | b'\x0b' | b'\x0c' | b'\r', ..] => 1,
                _ => {
                    if std::mem::take(&mut is_line_start)
                        && matches!(rest, [b'#', ..] | [b'%', b':', ..])
                    {
                        directive = Some(at);
                    }
                    if matches!(rest[0], b'"' | b'\'') { quoted_length(rest) } else { 1 }
                }
            };
            at += length;
        }
        trivia.directives.extend(directive.map(|start| start..bytes.len()));
        trivia
    }
}

fn comment_length(text: &[u8]) -> usize {
    let end = match text {
        [b'/', b'*', rest @ ..] => rest.windows(2).position(|it| it == b"*/").map(|it| it + 4),
        [b'/', b'/', ..] => {
            text.windows(2).position(|it| it[0] != b'\\' && it[1] == b'\n').map(|it| it + 1)
        }
        _ => Some(0),
    };
    end.unwrap_or(text.len())
}
