//! From a file as people save it to clean text: UTF-8, with `\n` ending lines.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const CONTROL_Z: char = '\x1a';

/// How many characters are looked at to tell text from anything else.
const SAMPLE_LENGTH: usize = 1024;

/// What becomes of the bytes of a file that are not UTF-8.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum LooseBytes {
    /// They are characters of Windows-1252, which extends Latin-1.
    #[default]
    Windows1252,
    /// They are octal escapes of C, so that a string keeps the bytes that it has in the file.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Escaped,
}

/// The text of a file, unless it is not text.
pub(super) fn decode(bytes: Vec<u8>, loose: LooseBytes) -> Option<String> {
    let mut text = match Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes)) {
        _ if let Some(text) = utf32(&bytes) => text,
        Some((encoding, mark)) if encoding == UTF_16BE || encoding == UTF_16LE => {
            encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned()
        }
        Some((_, mark)) => mixed(&bytes[mark..], loose),
        None => String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes(), loose)),
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if let Some(kept) = text.trim_end_matches('\n').strip_suffix(CONTROL_Z) {
        text.truncate(kept.trim_end_matches(CONTROL_Z).len());
    }
    (!is_binary(&text)).then_some(text)
}

/// Text may hold a stray control character, but not one in every ten.
fn is_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE_LENGTH)];
    let controls = sample.iter().filter(|&&byte| byte < b'\t').count();
    controls > 2 && controls * 10 > sample.len()
}

/// The text, if it starts with a byte-order mark or ASCII in UTF-32.
fn utf32(bytes: &[u8]) -> Option<String> {
    let read = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..0x80, 0, 0, 0, ..] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..0x80, ..] => u32::from_be_bytes,
        _ => return None,
    };
    let characters = bytes.as_chunks().0.iter().map(|&unit| char::from_u32(read(unit)));
    characters.skip_while(|&c| c == Some('\u{feff}')).collect()
}

/// Source starts with ASCII, which in UTF-16 makes every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    match bytes {
        [1..0x80, 0, 1..0x80, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..0x80, 0, 1..0x80, ..] => Some((UTF_16BE, 0)),
        _ => None,
    }
}

/// Reads UTF-8 where it is valid.
fn mixed(bytes: &[u8], loose: LooseBytes) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        match loose {
            LooseBytes::Windows1252 => {
                text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
            }
            LooseBytes::Escaped => chunk.invalid().iter().for_each(|&it| escape(it, &mut text)),
        }
    }
    text
}

/// A backslash that was about to escape the byte serves for the digits.
fn escape(byte: u8, text: &mut String) {
    let backslashes = text.bytes().rev().take_while(|&it| it == b'\\').count();
    *text += &format!("{}{byte:o}", if backslashes % 2 == 0 { "\\" } else { "" });
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "// café\nint x;\n";

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16 =
            |to_bytes: fn(u16) -> [u8; 2]| CLEAN.encode_utf16().flat_map(to_bytes).collect();
        let [little, big]: [Vec<u8>; 2] = [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)];
        for saved in [
            [b"\xef\xbb\xbf", CLEAN.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            [b"\xfe\xff", &big[..]].concat(),
            little,
            big,
            b"// caf\xe9\r\nint x;\r\n\x1a".to_vec(),
            b"// caf\xc3\xa9\rint x;\r".to_vec(),
        ] {
            assert_eq!(decode(saved, LooseBytes::default()).as_deref(), Some(CLEAN));
        }
    }
}
