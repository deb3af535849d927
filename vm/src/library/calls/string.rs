//! `string.h` and `strings.h`.

use memchr::memmem;

use super::Table;
use crate::library::buffer::Buffer;
use crate::library::errno::Fallible;
use crate::library::function::functions;
use crate::library::host::{Host, Trapping};
use crate::library::text::ByteSet;
use crate::scalar::{Access, Intrinsic};

const UNLIMITED: u64 = u64::MAX;
/// The bytes that a search for a part, or from the end, takes at first and at most.
const FIRST_PIECE: u64 = 128;
const LARGEST_PIECE: u64 = 32 << 10;

pub(super) const FUNCTIONS: Table = functions! {
    memcpy | memmove(host, to: Write, from: Source, size: u64) -> Trapping<u64>
        { gives: Within, builtin: Some(Call(Intrinsic::CopyMemory)) } =
        host.copy(to, from, size).and(Ok(to));
    mempcpy(host, to: Write, from: Source, size: u64) -> Trapping<u64> { gives: Within } =
        host.copy(to, from, size);
    bcopy(host, from: Source, to: Write, size: u64) -> Trapping<()> =
        host.copy(to, from, size).map(drop);
    memccpy(host, to: Write, from: Source, last: i32, size: u64) -> Trapping<u64>
        { gives: Within } = copy_through(host, to, from, last as u8, size);
    memset(host, to: Write, byte: i32, size: u64) -> Trapping<u64>
        { gives: Within, builtin: Some(Call(Intrinsic::FillMemory)) } =
        host.memory.fill(to, byte as u8, size).and(Ok(to));
    bzero | explicit_bzero(host, to: Write, size: u64) -> Trapping<()> = host.memory.fill(to, 0, size);

    strlen(host, text: Read) -> Trapping<u64> = host.length(text);
    strnlen(host, text: Read, limit: u64) -> Trapping<u64> = length_within(host, text, limit);
    strcpy(host, to: Write, from: Read) -> Trapping<u64> { gives: Within } =
        copy_string(host, to, from).and(Ok(to));
    stpcpy(host, to: Write, from: Read) -> Trapping<u64> { gives: Within } =
        copy_string(host, to, from);
    strncpy(host, to: Write, from: Read, size: u64) -> Trapping<u64> { gives: Within } =
        copy_padded(host, to, from, size).and(Ok(to));
    stpncpy(host, to: Write, from: Read, size: u64) -> Trapping<u64> { gives: Within } =
        copy_padded(host, to, from, size);
    strlcpy | strxfrm(host, to: Write, from: Read, size: u64) -> Trapping<u64> =
        copy_fitting(host, to, from, size);
    strcat(host, to: Update, from: Read) -> Trapping<u64> { gives: Within } =
        append(host, to, from, UNLIMITED);
    strncat(host, to: Update, from: Read, limit: u64) -> Trapping<u64> { gives: Within } =
        append(host, to, from, limit);
    strlcat(host, to: Update, from: Read, size: u64) -> Trapping<u64> =
        append_fitting(host, to, from, size);
    strdup(host, text: Read) -> Fallible<u64> { gives: Block } = duplicate(host, text, UNLIMITED);
    strndup(host, text: Read, limit: u64) -> Fallible<u64> { gives: Block } =
        duplicate(host, text, limit);

    memcmp | bcmp(host, a: Read, b: Read, size: u64) -> Trapping<i32> =
        compare(host, a, b, size, Bytes);
    strcmp | strcoll(host, a: Read, b: Read) -> Trapping<i32> =
        compare(host, a, b, UNLIMITED, Text);
    strncmp(host, a: Read, b: Read, limit: u64) -> Trapping<i32> = compare(host, a, b, limit, Text);
    strcasecmp(host, a: Read, b: Read) -> Trapping<i32> = compare(host, a, b, UNLIMITED, Caseless);
    strncasecmp(host, a: Read, b: Read, limit: u64) -> Trapping<i32> =
        compare(host, a, b, limit, Caseless);

    memchr(host, bytes: Read, byte: i32, size: u64) -> Trapping<u64> { gives: Within } =
        find_byte(host, bytes, byte as u8, size);
    memrchr(host, bytes: Read, byte: i32, size: u64) -> Trapping<u64> { gives: Within } =
        find_last_byte(host, bytes, byte as u8, size);
    strchr | index(host, text: Read, byte: i32) -> Trapping<u64> { gives: Within } =
        find_byte_or_end(host, text, byte as u8)
            .map(|(at, found)| if found == byte as u8 { at } else { 0 });
    strchrnul(host, text: Read, byte: i32) -> Trapping<u64> { gives: Within } =
        Ok(find_byte_or_end(host, text, byte as u8)?.0);
    strrchr | rindex(host, text: Read, byte: i32) -> Trapping<u64> { gives: Within } =
        host.length(text).and_then(|length| find_last_byte(host, text, byte as u8, length + 1));
    strstr(host, text: Read, part: Read) -> Trapping<u64> { gives: Within } =
        find_string(host, text, part);
    strcasestr(host, text: Read, part: Read) -> Trapping<u64> { gives: Within } =
        find_caseless(host, text, part);
    memmem(host, bytes: Read, size: u64, part: Read, part_size: u64) -> Trapping<u64>
        { gives: Within } = find_bytes(host, bytes, size, part, part_size);
    strspn(host, text: Read, set: Read) -> Trapping<u64> =
        Ok(skip_members(host, text, set)?.0 - text);
    strcspn(host, text: Read, set: Read) -> Trapping<u64> =
        Ok(find_member(host, text, set)?.0 - text);
    strpbrk(host, text: Read, set: Read) -> Trapping<u64> { gives: Within } =
        find_member(host, text, set).map(|(at, found)| if found == 0 { 0 } else { at });

    strtok(host, text: Any, separators: Read) -> Trapping<u64>
        { gives: Anything, states: &[Library] } = strtok(host, text, separators);
    strtok_r(host, text: Any, separators: Read, rest: Any) -> Trapping<u64> { gives: Anything } =
        strtok_r(host, text, separators, rest);
    strsep(host, rest: Any, separators: Read) -> Trapping<u64> { gives: Anything } =
        strsep(host, rest, separators);
};

#[inline]
fn length_within(host: &mut Host, text: u64, limit: u64) -> Trapping<u64> {
    Ok(host.memory.string_within(text, limit)?.len() as u64)
}

fn copy_through(host: &mut Host, to: u64, from: u64, last: u8, size: u64) -> Trapping<u64> {
    match find_byte(host, from, last, size)? {
        0 => host.copy(to, from, size).and(Ok(0)),
        found => host.copy(to, from, found - from + 1),
    }
}

/// Gives the address of the new terminator.
pub(super) fn copy_string(host: &mut Host, to: u64, from: u64) -> Trapping<u64> {
    let length = host.length(from)?;
    Ok(host.copy(to, from, length + 1)? - 1)
}

/// Copies `length` bytes and adds a terminator.
fn copy_terminated(host: &mut Host, to: u64, from: u64, length: u64) -> Trapping<()> {
    let end = host.copy(to, from, length)?;
    host.memory.store(Access::U8, end, 0)
}

/// Gives the address of the padding.
fn copy_padded(host: &mut Host, to: u64, from: u64, size: u64) -> Trapping<u64> {
    let length = length_within(host, from, size)?;
    let end = host.copy(to, from, length)?;
    host.memory.fill(end, 0, size - length).and(Ok(end))
}

/// Copies what fits in `size` bytes with a terminator, and gives the whole length.
fn copy_fitting(host: &mut Host, to: u64, from: u64, size: u64) -> Trapping<u64> {
    let length = host.length(from)?;
    if size > 0 {
        copy_terminated(host, to, from, length.min(size - 1))?;
    }
    Ok(length)
}

fn append(host: &mut Host, to: u64, from: u64, limit: u64) -> Trapping<u64> {
    let (start, length) = (host.length(to)?, length_within(host, from, limit)?);
    copy_terminated(host, to + start, from, length).and(Ok(to))
}

fn append_fitting(host: &mut Host, to: u64, from: u64, size: u64) -> Trapping<u64> {
    let start = length_within(host, to, size)?;
    Ok(start + copy_fitting(host, to + start, from, size - start)?)
}

pub(super) fn duplicate(host: &mut Host, text: u64, limit: u64) -> Fallible<u64> {
    let length = length_within(host, text, limit)?;
    let copy = host.allocate(length + 1)?;
    copy_terminated(host, copy, text, length)?;
    Ok(copy)
}

/// What a comparison compares.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Bytes,
    Text,
    Caseless,
}
use Subject::{Bytes, Caseless, Text};

/// Gives the difference of the first bytes that differ, as glibc does.
#[inline(always)]
fn compare(host: &mut Host, a: u64, b: u64, limit: u64, subject: Subject) -> Trapping<i32> {
    let fold = |byte: u8| if subject == Caseless { byte.to_ascii_lowercase() } else { byte };
    let found = host.memory.search(
        [a, b],
        limit,
        #[inline(always)]
        |[left, right]| {
            let start = if subject == Caseless {
                0
            } else {
                skip_equal_words(left, right, subject == Text)
            };
            (start..left.len()).find_map(|index| {
                let (x, y) = (fold(left[index]), fold(right[index]));
                (x != y || (x == 0 && subject != Bytes))
                    .then(|| (index, i32::from(x) - i32::from(y)))
            })
        },
    )?;
    Ok(found.map_or(0, |(_, difference)| difference))
}

/// How many bytes are surely equal and not terminators, going by words.
#[inline(always)]
fn skip_equal_words(left: &[u8], right: &[u8], stops_at_nul: bool) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let mut count = 0;
    for (&x, &y) in left.as_chunks().0.iter().zip(right.as_chunks().0) {
        let (x, y) = (u64::from_le_bytes(x), u64::from_le_bytes(y));
        // The lowest bit that this sets lies in the first zero byte.
        let nuls = if stops_at_nul { x.wrapping_sub(ONES) & !x & (ONES << 7) } else { 0 };
        let equal = ((x ^ y) | nuls).trailing_zeros() as usize / 8;
        count += equal;
        if equal < 8 {
            break;
        }
    }
    count
}

fn find_byte(host: &mut Host, bytes: u64, byte: u8, size: u64) -> Trapping<u64> {
    let found = host.memory.find(bytes, size, |window| memchr::memchr(byte, window))?;
    Ok(found.map_or(0, |(index, _)| bytes + index))
}

/// Goes backward in ever longer pieces, so that a loop of searches is not quadratic.
fn find_last_byte(host: &mut Host, bytes: u64, byte: u8, size: u64) -> Trapping<u64> {
    host.memory.require(bytes, size)?;
    let mut end = size;
    while end > 0 {
        let start = end.saturating_sub((size - end).clamp(FIRST_PIECE, LARGEST_PIECE));
        if let Some(index) = memchr::memrchr(byte, host.memory.read(bytes + start, end - start)?) {
            return Ok(bytes + start + index as u64);
        }
        end = start;
    }
    Ok(0)
}

fn find_bytes(host: &mut Host, bytes: u64, size: u64, part: u64, part_size: u64) -> Trapping<u64> {
    host.memory.require(bytes, size)?;
    let part = host.memory.read(part, part_size)?;
    find_in_pieces(bytes, part.len(), |start, limit| {
        let piece = host.memory.read(start, limit.min(bytes + size - start))?;
        Ok((piece.len(), memmem::find(piece, part)))
    })
}

fn find_string(host: &mut Host, text: u64, part: u64) -> Trapping<u64> {
    let part = host.string(part)?;
    find_in_pieces(text, part.len(), |start, limit| {
        let piece = host.memory.string_within(start, limit)?;
        Ok((piece.len(), memmem::find(piece, part)))
    })
}

fn find_caseless(host: &mut Host, text: u64, part: u64) -> Trapping<u64> {
    let lowered = |start, limit| -> Trapping<Buffer> {
        let mut copy = host.buffer();
        copy.add(host.memory.string_within(start, limit)?)?;
        copy.make_ascii_lowercase();
        Ok(copy)
    };
    let part = lowered(part, UNLIMITED)?;
    find_in_pieces(text, part.len(), |start, limit| {
        let piece = lowered(start, limit)?;
        Ok((piece.len(), memmem::find(&piece, &part)))
    })
}

/// Searches ever longer pieces, which overlap by the length of the part that is sought. Measuring
/// the text first would make a loop of searches quadratic.
///
/// `search` takes the start of a piece and its greatest length. It gives its length and the match.
fn find_in_pieces(
    mut start: u64,
    overlap: usize,
    search: impl Fn(u64, u64) -> Trapping<(usize, Option<usize>)>,
) -> Trapping<u64> {
    let (overlap, mut step) = (overlap as u64, FIRST_PIECE);
    loop {
        match search(start, step + overlap)? {
            (_, Some(index)) => return Ok(start + index as u64),
            (length, None) if (length as u64) < step + overlap => return Ok(0),
            _ => (start, step) = (start + step, (4 * step).min(LARGEST_PIECE).max(overlap)),
        }
    }
}

/// The address and value of the first byte from `text` on that `find` picks.
#[inline]
fn scan(host: &mut Host, text: u64, find: impl Fn(&[u8]) -> Option<usize>) -> Trapping<(u64, u8)> {
    let found = host.memory.find(text, UNLIMITED, find)?;
    let (index, byte) = found.expect("a search that has no limit traps at the end of memory");
    Ok((text + index, byte))
}

fn find_byte_or_end(host: &mut Host, text: u64, byte: u8) -> Trapping<(u64, u8)> {
    scan(host, text, |window| memchr::memchr2(byte, 0, window))
}

fn skip_members(host: &mut Host, text: u64, set: u64) -> Trapping<(u64, u8)> {
    let members = ByteSet::default().with(host.string(set)?.iter().copied());
    scan(host, text, |window| window.iter().position(|&byte| !members.contains(byte)))
}

fn find_member(host: &mut Host, text: u64, set: u64) -> Trapping<(u64, u8)> {
    let stops = ByteSet::default().with(host.string(set)?.iter().copied()).with([0]);
    scan(host, text, |window| window.iter().position(|&byte| stops.contains(byte)))
}

/// Ends a field at its separator. Gives where the text goes on, and whether there was a separator.
fn end_field(host: &mut Host, field: u64, separators: u64) -> Trapping<(u64, bool)> {
    match find_member(host, field, separators)? {
        (end, 0) => Ok((end, false)),
        (end, _) => host.memory.store(Access::U8, end, 0).and(Ok((end + 1, true))),
    }
}

/// Gives the next token or null, and where the text goes on.
fn next_token(host: &mut Host, text: u64, separators: u64) -> Trapping<(u64, u64)> {
    match skip_members(host, text, separators)? {
        (end, 0) => Ok((0, end)),
        (token, _) => Ok((token, end_field(host, token, separators)?.0)),
    }
}

fn strtok(host: &mut Host, text: u64, separators: u64) -> Trapping<u64> {
    let text = if text == 0 { host.state.next_token } else { text };
    let (token, rest) = next_token(host, text, separators)?;
    host.state.next_token = rest;
    Ok(token)
}

fn strtok_r(host: &mut Host, text: u64, separators: u64, saved: u64) -> Trapping<u64> {
    let text = if text == 0 { host.memory.load(Access::I64, saved)? } else { text };
    let (token, rest) = next_token(host, text, separators)?;
    host.memory.store(Access::I64, saved, rest).and(Ok(token))
}

fn strsep(host: &mut Host, saved: u64, separators: u64) -> Trapping<u64> {
    let field = host.memory.load(Access::I64, saved)?;
    if field != 0 {
        let (rest, goes_on) = end_field(host, field, separators)?;
        host.memory.store(Access::I64, saved, if goes_on { rest } else { 0 })?;
    }
    Ok(field)
}
