//! How source names become unique words of the text form, and back.
//!
//! A name that is not an identifier is quoted. A repeated or reserved name gets a suffix `.N`,
//! which is not part of it.

use std::fmt::Write;
use std::sync::Arc;

use hashbrown::HashMap;

/// Hands out the spellings of one namespace.
#[derive(Default)]
pub(super) struct Namespace<'a> {
    counts: HashMap<&'a str, u32>,
}

impl<'a> Namespace<'a> {
    pub(super) fn spell(&mut self, sigil: &str, name: &'a str, is_reserved: bool) -> String {
        let count = self.counts.entry(name).or_insert(is_reserved.into());
        let mut spelling = String::from(sigil);
        if is_identifier(name) {
            spelling.push_str(name);
        } else {
            spelling.push_str(&quote(name.as_bytes()));
        }
        if *count > 0 {
            spelling.push_str(&format!(".{count}"));
        }
        *count += 1;
        spelling
    }
}

fn is_identifier(name: &str) -> bool {
    name.bytes().next().is_some_and(|first| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// The number in a word such as `t12` or `s3`, which stands for something without a source name.
pub(super) fn anonymous_number(word: &str, prefix: char) -> Option<u32> {
    let digits = word.strip_prefix(prefix)?;
    let is_canonical = digits.len() < 10 && (digits == "0" || !digits.starts_with(['0', '+']));
    digits.parse().ok().filter(|_| is_canonical)
}

/// The source name behind a spelling, or `None` if it has a bad escape or is not UTF-8.
pub(super) fn source_name(spelling: &str) -> Option<Arc<str>> {
    let spelling = spelling.trim_start_matches(['@', '$']);
    match spelling.rfind('"') {
        Some(end) => String::from_utf8(unquote(&spelling[..=end])?).ok().map(Arc::from),
        None => spelling.split('.').next().map(Arc::from),
    }
}

/// Bytes in double quotes, with `\n`, and `\` and two hex digits for whatever is not plain ASCII.
pub(super) fn quote(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for &byte in bytes {
        match byte {
            b'\n' => text.push_str("\\n"),
            b' '..=b'~' if byte != b'"' && byte != b'\\' => text.push(byte.into()),
            _ => write!(text, "\\{byte:02x}").expect("a string accepts any text"),
        }
    }
    text + "\""
}

/// The inverse of [`quote`].
pub(super) fn unquote(text: &str) -> Option<Vec<u8>> {
    let mut rest = text.strip_prefix('"')?.strip_suffix('"')?.bytes();
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    let mut bytes = Vec::new();
    while let Some(byte) = rest.next() {
        bytes.push(match byte {
            b'\\' => match rest.next()? {
                b'n' => b'\n',
                high => digit(high)? << 4 | digit(rest.next()?)?,
            },
            _ => byte,
        });
    }
    Some(bytes)
}
