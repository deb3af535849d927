//! Messages for characters that belong to no token.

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
