//! Messages for characters that belong to no token.

use std::ops::Range;

use super::{Diagnostic, SourceFile};

/// The error of a parser outside this crate. If it stumbled on a pasted character, that is named.
pub(crate) fn parse_error(file: &SourceFile, bytes: Range<usize>, message: &str) -> Diagnostic {
    let is_stray = |c: &char| !c.is_ascii_graphic() && !c.is_ascii_whitespace();
    let first = file.text.get(bytes.clone()).and_then(|text| text.chars().next());
    let message = first.filter(is_stray).map_or_else(|| message.into(), describe_stray);
    Diagnostic::error(file.span(bytes), message)
}

/// Names the characters that word processors and web pages put in pasted code.
pub(crate) fn describe_stray(c: char) -> String {
    let code = format!("U+{:04X}", u32::from(c));
    match c {
        '“' | '”' | '„' => format!("stray curly quote `{c}` ({code}): write a straight `\"`"),
        '‘' | '’' | '‚' => format!("stray curly quote `{c}` ({code}): write a straight `'`"),
        '–' | '—' | '−' | '‐' | '‑' => format!("stray dash `{c}` ({code}): write `-`"),
        '\u{a0}' | '\u{202f}' => format!("stray no-break space ({code}): write a plain space"),
        '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => {
            format!("stray zero-width space ({code}): delete it")
        }
        _ if c.is_whitespace() => format!("stray space character ({code}): write a plain space"),
        _ if c.is_control() => format!("stray control character ({code})"),
        _ if c.is_ascii() => format!("stray `{c}`"),
        _ => format!("stray `{c}` ({code})"),
    }
}
