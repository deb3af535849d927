//! Reads the archives of `ar`, in the forms of GNU and of BSD, and thin ones.
//!
//! `ar` cannot index objects that it does not know, so any index is ignored.

const MAGIC: &[u8] = b"!<arch>\n";
/// A thin archive names its members, which stay files of their own.
const THIN_MAGIC: &[u8] = b"!<thin>\n";

const HEADER_SIZE: usize = 60;
const NAME_FIELD: std::ops::Range<usize> = 0..16;
const SIZE_FIELD: std::ops::Range<usize> = 48..58;
const HEADER_END: &[u8] = b"`\n";

pub(super) struct Member<'a> {
    pub name: String,
    /// `None` in a thin archive.
    pub contents: Option<&'a [u8]>,
}

pub(super) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) || bytes.starts_with(THIN_MAGIC)
}

/// The members in order, or `None` if the archive is damaged.
pub(super) fn members(archive: &[u8]) -> Option<Vec<Member<'_>>> {
    let is_thin = archive.starts_with(THIN_MAGIC);
    let (mut rest, mut long_names) = (archive.get(MAGIC.len()..)?, &[][..]);
    let mut members = Vec::new();
    while !rest.is_empty() {
        let (header, body) = rest.split_at_checked(HEADER_SIZE)?;
        let field = |range| str::from_utf8(&header[range]).ok().map(str::trim_end);
        let size: usize =
            field(SIZE_FIELD).filter(|_| header.ends_with(HEADER_END))?.parse().ok()?;
        let name = String::from_utf8_lossy(header[NAME_FIELD].trim_ascii_end());
        let is_table = matches!(&*name, "/" | "//" | "/SYM64/");
        let stored = if is_thin && !is_table { 0 } else { size };
        let mut contents = body.get(..stored)?;
        rest = body.get(stored.next_multiple_of(2)..).unwrap_or_default();

        let name = match &*name {
            "//" => {
                long_names = contents;
                continue;
            }
            _ if is_table => continue,
            _ if let Some(offset) = name.strip_prefix('/') => {
                // Where the name is short enough, a thin archive leaves its last `/` in the field.
                let offset: usize = offset.trim_end_matches([' ', '/']).parse().ok()?;
                long_names.get(offset..)?.split(|&byte| byte == b'\n').next()?
            }
            _ if let Some(length) = name.strip_prefix("#1/") => {
                contents.split_off(..length.parse().ok()?)?
            }
            _ => name.as_bytes(),
        };
        let name = String::from_utf8_lossy(name).trim_end_matches(['/', '\0']).into();
        members.push(Member { name, contents: (!is_thin).then_some(contents) });
    }
    Some(members)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn archive(members: &[(&str, &str)]) -> Vec<u8> {
        let member = |(name, contents): &(&str, &str)| {
            let padding = "\n".repeat(contents.len() % 2);
            format!("{name:48}{:<10}`\n{contents}{padding}", contents.len())
        };
        [MAGIC, members.iter().map(member).collect::<String>().as_bytes()].concat()
    }

    fn read(archive: &[u8]) -> Option<Vec<String>> {
        let show = |it: Member<'_>| format!("{}={}", it.name, it.contents.unwrap().escape_ascii());
        Some(members(archive)?.into_iter().map(show).collect())
    }

    #[test]
    fn long_names_are_read_in_both_forms() {
        let gnu = archive(&[("/", "index"), ("//", "x/\nlong.o/\n"), ("a.o/", "A"), ("/3", "BB")]);
        assert_eq!(read(&gnu).unwrap(), ["a.o=A", "long.o=BB"]);
        let bsd = archive(&[("#1/8", "long.o\0\0B"), ("a.o", "A")]);
        assert_eq!(read(&bsd).unwrap(), ["long.o=B", "a.o=A"]);
    }

    #[test]
    fn damage_is_noticed() {
        let whole = archive(&[("a.o/", "AAAA")]);
        assert!((MAGIC.len() + 1..whole.len()).all(|end| read(&whole[..end]).is_none()));
        assert!(read(&archive(&[("/9", "A")])).is_none());
        assert!(read(&archive(&[("#1/9", "A")])).is_none());
    }
}
