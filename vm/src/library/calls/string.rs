//! `string.h` and `strings.h`.
//!
//! A search looks ahead through [`Memory::peek`](crate::Memory::peek) and then accounts for the
//! bytes that C would have read, so that its cost does not depend on what follows the match.

use memchr::memmem;

use super::Table;
use crate::library::errno::Fallible;
use crate::library::function::functions;
use crate::library::host::{Host, Trapping};
use crate::library::text::{ByteSet, span};
use crate::scalar::Access;

const UNLIMITED: u64 = u64::MAX;

pub(super) const FUNCTIONS: Table = functions! {
    Any memcpy | memmove(host, to: u64, from: u64, size: u64) -> Trapping<u64> =
        host.copy(to, from, size).and(Ok(to));
    Any mempcpy(host, to: u64, from: u64, size: u64) -> Trapping<u64> = host.copy(to, from, size);
    Any bcopy(host, from: u64, to: u64, size: u64) -> Trapping<()> =
        host.copy(to, from, size).map(drop);
    Any memccpy(host, to: u64, from: u64, last: i32, size: u64) -> Trapping<u64> =
        copy_through(host, to, from, last as u8, size);
    Any memset(host, to: u64, byte: i32, size: u64) -> Trapping<u64> =
        host.fill(to, byte as u8, size).and(Ok(to));
    Any bzero | explicit_bzero(host, to: u64, size: u64) -> Trapping<()> = host.fill(to, 0, size);

    ReadsArguments strlen(host, text: u64) -> Trapping<u64> = host.length(text);
    ReadsArguments strnlen(host, text: u64, limit: u64) -> Trapping<u64> =
        length_within(host, text, limit);
    Any strcpy(host, to: u64, from: u64) -> Trapping<u64> = copy_string(host, to, from).and(Ok(to));
    Any stpcpy(host, to: u64, from: u64) -> Trapping<u64> = copy_string(host, to, from);
    Any strncpy(host, to: u64, from: u64, size: u64) -> Trapping<u64> =
        copy_padded(host, to, from, size).and(Ok(to));
    Any stpncpy(host, to: u64, from: u64, size: u64) -> Trapping<u64> =
        copy_padded(host, to, from, size);
    Any strlcpy | strxfrm(host, to: u64, from: u64, size: u64) -> Trapping<u64> =
        copy_fitting(host, to, from, size);
    Any strcat(host, to: u64, from: u64) -> Trapping<u64> = append(host, to, from, UNLIMITED);
    Any strncat(host, to: u64, from: u64, limit: u64) -> Trapping<u64> =
        append(host, to, from, limit);
    Any strlcat(host, to: u64, from: u64, size: u64) -> Trapping<u64> =
        append_fitting(host, to, from, size);
    Any strdup(host, text: u64) -> Fallible<u64> = duplicate(host, text, UNLIMITED);
    Any strndup(host, text: u64, limit: u64) -> Fallible<u64> = duplicate(host, text, limit);

    ReadsArguments memcmp | bcmp(host, a: u64, b: u64, size: u64) -> Trapping<i32> =
        compare(host, a, b, size, Bytes);
    ReadsArguments strcmp | strcoll(host, a: u64, b: u64) -> Trapping<i32> =
        compare(host, a, b, UNLIMITED, Text);
    ReadsArguments strncmp(host, a: u64, b: u64, limit: u64) -> Trapping<i32> =
        compare(host, a, b, limit, Text);
    ReadsArguments strcasecmp(host, a: u64, b: u64) -> Trapping<i32> =
        compare(host, a, b, UNLIMITED, Caseless);
    ReadsArguments strncasecmp(host, a: u64, b: u64, limit: u64) -> Trapping<i32> =
        compare(host, a, b, limit, Caseless);

    ReadsArguments memchr(host, bytes: u64, byte: i32, size: u64) -> Trapping<u64> =
        find_byte(host, bytes, byte as u8, size);
    ReadsArguments memrchr(host, bytes: u64, byte: i32, size: u64) -> Trapping<u64> =
        find_last_byte(host, bytes, byte as u8, size);
    ReadsArguments strchr | index(host, text: u64, byte: i32) -> Trapping<u64> =
        find_byte_or_end(host, text, byte as u8)
            .map(|(at, found)| if found == byte as u8 { at } else { 0 });
    ReadsArguments strchrnul(host, text: u64, byte: i32) -> Trapping<u64> =
        Ok(find_byte_or_end(host, text, byte as u8)?.0);
    ReadsArguments strrchr | rindex(host, text: u64, byte: i32) -> Trapping<u64> =
        host.length(text).and_then(|length| find_last_byte(host, text, byte as u8, length + 1));
    ReadsArguments strstr(host, text: u64, part: u64) -> Trapping<u64> =
        find_string(host, text, part, memmem::find);
    ReadsArguments strcasestr(host, text: u64, part: u64) -> Trapping<u64> =
        find_string(host, text, part, |text, part| {
            memmem::find(&text.to_ascii_lowercase(), &part.to_ascii_lowercase())
        });
    ReadsArguments memmem(host, bytes: u64, size: u64, part: u64, part_size: u64) -> Trapping<u64> =
        find_bytes(host, bytes, size, part, part_size);
    ReadsArguments strspn(host, text: u64, set: u64) -> Trapping<u64> =
        Ok(skip_members(host, text, set)?.0 - text);
    ReadsArguments strcspn(host, text: u64, set: u64) -> Trapping<u64> =
        Ok(find_member(host, text, set)?.0 - text);
    ReadsArguments strpbrk(host, text: u64, set: u64) -> Trapping<u64> =
        find_member(host, text, set).map(|(at, found)| if found == 0 { 0 } else { at });

    Any strtok(host, text: u64, separators: u64) -> Trapping<u64> = strtok(host, text, separators);
    Any strtok_r(host, text: u64, separators: u64, rest: u64) -> Trapping<u64> =
        strtok_r(host, text, separators, rest);
    Any strsep(host, rest: u64, separators: u64) -> Trapping<u64> = strsep(host, rest, separators);
};

#[inline]
fn length_within(host: &mut Host, text: u64, limit: u64) -> Trapping<u64> {
    Ok(host.string_within(text, limit)?.len() as u64)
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
    host.fill(end, 0, size - length).and(Ok(end))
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
    if limit == 0 {
        return Ok(0);
    }
    let (left, right) = (host.memory.peek(a)?, host.memory.peek(b)?);
    let fold = |byte: u8| if subject == Caseless { byte.to_ascii_lowercase() } else { byte };
    let available = left.len().min(right.len());
    let mut index =
        if subject == Caseless { 0 } else { skip_equal_words(left, right, limit, subject == Text) };
    let mut difference = 0;
    while (index as u64) < limit && index < available {
        let (x, y) = (fold(left[index]), fold(right[index]));
        if x != y || (x == 0 && subject != Bytes) {
            difference = i32::from(x) - i32::from(y);
            break;
        }
        index += 1;
    }
    let examined = limit.min(index as u64 + 1) as usize;
    host.examined(a, examined)?;
    host.examined(b, examined)?;
    Ok(difference)
}

/// How many bytes are surely equal and not terminators, going by words. It may pass `limit`.
#[inline(always)]
fn skip_equal_words(left: &[u8], right: &[u8], limit: u64, stops_at_nul: bool) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let mut count = 0;
    for (&x, &y) in left.as_chunks().0.iter().zip(right.as_chunks().0) {
        let (x, y) = (u64::from_le_bytes(x), u64::from_le_bytes(y));
        // The lowest bit that this sets lies in the first zero byte.
        let nuls = if stops_at_nul { x.wrapping_sub(ONES) & !x & (ONES << 7) } else { 0 };
        let equal = ((x ^ y) | nuls).trailing_zeros() as usize / 8;
        count += equal;
        if equal < 8 || count as u64 >= limit {
            break;
        }
    }
    count
}

fn find_byte(host: &mut Host, bytes: u64, byte: u8, size: u64) -> Trapping<u64> {
    if size == 0 {
        return Ok(0);
    }
    let rest = host.memory.peek(bytes)?;
    let found = memchr::memchr(byte, &rest[..size.min(rest.len() as u64) as usize]);
    host.examined(bytes, found.map_or(size as usize, |index| index + 1))?;
    Ok(address_of(bytes, found))
}

fn find_last_byte(host: &mut Host, bytes: u64, byte: u8, size: u64) -> Trapping<u64> {
    let found = memchr::memrchr(byte, host.memory.read(bytes, size)?);
    host.charge(size - found.unwrap_or(0) as u64)?;
    Ok(address_of(bytes, found))
}

fn find_bytes(host: &mut Host, bytes: u64, size: u64, part: u64, part_size: u64) -> Trapping<u64> {
    let found = memmem::find(host.memory.read(bytes, size)?, host.memory.read(part, part_size)?);
    host.charge(found.map_or(size, |index| index as u64) + part_size)?;
    Ok(address_of(bytes, found))
}

/// Searches ever longer prefixes, since measuring the text first would make a loop of searches
/// quadratic.
fn find_string(
    host: &mut Host,
    text: u64,
    part: u64,
    find: fn(&[u8], &[u8]) -> Option<usize>,
) -> Trapping<u64> {
    let part_length = host.length(part)?;
    let mut limit = 128 + part_length;
    loop {
        let length = length_within(host, text, limit)?;
        let found = find(host.memory.read(text, length)?, host.memory.read(part, part_length)?);
        if found.is_some() || length < limit {
            return Ok(address_of(text, found));
        }
        limit *= 4;
    }
}

fn address_of(start: u64, found: Option<usize>) -> u64 {
    found.map_or(0, |index| start + index as u64)
}

/// The address and value of the byte that `find` picks from all that follows `text`.
#[inline]
fn scan(host: &mut Host, text: u64, find: impl FnOnce(&[u8]) -> usize) -> Trapping<(u64, u8)> {
    let rest = host.memory.peek(text)?;
    let index = find(rest);
    let found = rest.get(index).copied().unwrap_or(0);
    host.examined(text, index + 1)?;
    Ok((text + index as u64, found))
}

fn find_byte_or_end(host: &mut Host, text: u64, byte: u8) -> Trapping<(u64, u8)> {
    scan(host, text, |rest| memchr::memchr2(byte, 0, rest).unwrap_or(rest.len()))
}

fn skip_members(host: &mut Host, text: u64, set: u64) -> Trapping<(u64, u8)> {
    let members = ByteSet::default().with(host.string(set)?.iter().copied());
    scan(host, text, |rest| span(rest, |byte| members.contains(byte)))
}

fn find_member(host: &mut Host, text: u64, set: u64) -> Trapping<(u64, u8)> {
    let stops = ByteSet::default().with(host.string(set)?.iter().copied()).with([0]);
    scan(host, text, |rest| span(rest, |byte| !stops.contains(byte)))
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
