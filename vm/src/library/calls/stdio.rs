//! The stream functions of `stdio.h`, other than the formatted ones.

use std::io::SeekFrom;

use super::Table;
use super::allocation::reallocate;
use super::filesystem::path;
use super::unistd::{CHANGE_COST, seek_target};
use crate::library::errno::{Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::host::{Host, Trapping};
use crate::library::io::{Buffering, Flags, STDIN, STDOUT};
use crate::scalar::Access;

const EOF: i32 = -1;

/// `memory_stream.c` defines some of these anew, and reaches the originals as `__weir_NAME`.
pub(super) const FUNCTIONS: Table = functions! {
    putchar | putchar_unlocked(host, byte: i32) -> Fallible<i32> { states: &[Output] } =
        put_byte(host, STDOUT, byte as u8);
    fputc | putc | fputc_unlocked | putc_unlocked | __weir_fputc(host, byte: i32, file: Sink)
        -> Fallible<i32> = put_byte(host, file, byte as u8);
    puts(host, text: Read) -> Fallible<i32> { states: &[Output] } = put_line(host, text);
    fputs | fputs_unlocked(host, text: Read, file: Sink) -> Fallible<i32> =
        put_string(host, file, text).and(Ok(1));
    fwrite | fwrite_unlocked | __weir_fwrite(host, from: Read, size: u64, count: u64, file: Sink)
        -> Fallible<u64> =
        write(host, file, from, size.saturating_mul(count))
            .and(Ok(if size == 0 { 0 } else { count }));

    getchar | getchar_unlocked(host) -> Fallible<i32> { states: &[Input] } = get_byte(host, STDIN);
    fgetc | getc | fgetc_unlocked | getc_unlocked(host, file: Stream) -> Fallible<i32> =
        get_byte(host, file);
    ungetc(host, byte: i32, file: Stream) -> Fallible<i32> = push_back(host, file, byte);
    fgets | fgets_unlocked(host, to: Write, size: i32, file: Stream) -> Fallible<u64>
        { gives: Within } = get_string(host, file, to, size);
    gets(host, to: Write) -> Fallible<u64> { gives: Within, states: &[Input] } =
        get_line_unbounded(host, to);
    getline(host, line: NewBlock, size: Update, file: Stream) -> Fallible<i64> =
        get_delimited(host, file, line, size, b'\n');
    getdelim(host, line: NewBlock, size: Update, last: i32, file: Stream) -> Fallible<i64> =
        get_delimited(host, file, line, size, last as u8);
    fread | fread_unlocked(host, to: Write, size: u64, count: u64, file: Stream) -> Trapping<u64>
        { errno: Sets } =
        Ok(read(host, file, to, size.saturating_mul(count), None)?.0 / size.max(1));

    fopen(host, name: Read, mode: Read) -> Fallible<u64>
        { gives: Handle(Files), states: &[Files] } = open(host, name, mode);
    freopen(host, name: Read, mode: Read, file: Stream) -> Fallible<u64>
        { gives: Handle(Files), states: &[Files], redirects: true } =
        reopen(host, file, name, mode);
    fdopen(host, descriptor: i32, mode: Read) -> Fallible<u64>
        { gives: Handle(Files), states: &[Files], redirects: true } =
        flags(host, mode).and_then(|flags| host.state.files.adopt(descriptor, flags));
    tmpfile(host) -> Fallible<u64> { gives: Handle(Files), states: &[Files] } =
        host.state.files.open_temporary();
    fclose | __weir_fclose(host, file: Stream) -> Status = host.state.files.close(file);
    fflush | __weir_fflush(host, file: Stream) -> Status =
        if file == 0 { host.state.files.flush_all() } else { flush(host, file) };
    setvbuf | __weir_setvbuf(host, file: Stream, _buffer: u64, mode: i32, _size: u64) -> Status =
        set_buffering(host, file, mode);
    setbuf(host, file: Stream, buffer: u64) -> Trapping<()> { errno: Sets } =
        set_buffering_quietly(host, file, if buffer == 0 { UNBUFFERED } else { FULLY_BUFFERED });
    setlinebuf(host, file: Stream) -> Trapping<()> { errno: Sets } =
        set_buffering_quietly(host, file, LINE_BUFFERED);
    flockfile | funlockfile(host, file: Stream) -> Trapping<()> =
        host.state.files.stream(file).map(drop);

    fileno | __weir_fileno(host, file: Stream) -> Trapping<i32> =
        Ok(host.state.files.stream(file)?.descriptor);
    feof(host, file: Stream) -> Trapping<i32> = Ok(host.state.files.stream(file)?.at_end.into());
    ferror(host, file: Stream) -> Trapping<i32> =
        Ok(host.state.files.stream(file)?.has_failed.into());
    __weir_set_error(host, file: Stream) -> Trapping<()> =
        host.state.files.stream(file).map(|stream| stream.has_failed = true);
    __weir_patch(host, file: Stream, from: Read, size: u64, offset: u64) -> Status =
        host.state.files.patch(file, host.memory.read(from, size)?, offset);
    clearerr(host, file: Stream) -> Trapping<()> = clear_indicators(host, file);

    fseek | fseeko | __weir_fseek(host, file: Stream, offset: i64, whence: i32) -> Status =
        seek(host, file, seek_target(offset, whence)?);
    ftell | ftello(host, file: Stream) -> Fallible<i64> = position(host, file);
    fgetpos(host, file: Stream, to: Write) -> Status =
        position(host, file).and_then(|position| Ok(host.write_words(to, &[position as u64])?));
    fsetpos(host, file: Stream, from: Read) -> Status =
        seek(host, file, SeekFrom::Start(host.memory.load(Access::I64, from)?));
    rewind(host, file: Stream) -> Trapping<()> { errno: Sets } = rewind(host, file);
};

#[inline(always)]
fn put_byte(host: &mut Host, file: u64, byte: u8) -> Fallible<i32> {
    host.state.files.write(file, &[byte])?;
    Ok(byte.into())
}

fn write(host: &mut Host, file: u64, from: u64, size: u64) -> Status {
    host.state.files.write(file, host.memory.read(from, size)?)
}

/// Gives the length of the text.
pub(super) fn put_string(host: &mut Host, file: u64, text: u64) -> Fallible<u64> {
    let text = host.memory.string_within(text, u64::MAX)?;
    host.state.files.write(file, text).and(Ok(text.len() as u64))
}

fn put_line(host: &mut Host, text: u64) -> Fallible<i32> {
    let length = put_string(host, STDOUT, text)?;
    put_byte(host, STDOUT, b'\n')?;
    Ok((length + 1).try_into().unwrap_or(i32::MAX))
}

#[inline(always)]
fn get_byte(host: &mut Host, file: u64) -> Fallible<i32> {
    Ok(host.state.files.next_byte(file, host.tab)?.map_or(EOF, i32::from))
}

fn push_back(host: &mut Host, file: u64, byte: i32) -> Fallible<i32> {
    let (stream, descriptors) = host.state.files.with_descriptors(file)?;
    if byte == EOF {
        return Ok(EOF);
    }
    stream.push_back(descriptors, byte as u8).and(Ok((byte as u8).into()))
}

/// Reads up to `limit` bytes, or through the byte `last`. Gives how many, and whether `last` came.
fn read(
    host: &mut Host,
    file: u64,
    to: u64,
    limit: u64,
    last: Option<u8>,
) -> Trapping<(u64, bool)> {
    let (mut count, mut is_complete) = (0, false);
    while count < limit && !is_complete {
        let step = host.state.files.filled(file, host.tab).and_then(|stream| {
            let unread = stream.unread();
            let wanted = &unread[..(limit - count).min(unread.len() as u64) as usize];
            let found = last.and_then(|last| memchr::memchr(last, wanted));
            let size = found.map_or(wanted.len(), |index| index + 1);
            host.memory.write(to + count, &wanted[..size])?;
            stream.consume(size, host.tab)?;
            is_complete = found.is_some();
            Ok(size as u64)
        });
        match host.recover(step)? {
            None | Some(0) => break,
            Some(size) => count += size,
        }
    }
    Ok((count, is_complete))
}

fn get_string(host: &mut Host, file: u64, to: u64, size: i32) -> Fallible<u64> {
    let Ok(limit) = u64::try_from(i64::from(size) - 1) else { return Ok(0) };
    let (length, _) = read(host, file, to, limit, Some(b'\n'))?;
    if length == 0 && limit > 0 {
        return Ok(0);
    }
    host.memory.store(Access::U8, to + length, 0)?;
    Ok(to)
}

fn get_line_unbounded(host: &mut Host, to: u64) -> Fallible<u64> {
    let (length, has_newline) = read(host, STDIN, to, u64::MAX, Some(b'\n'))?;
    if length == 0 {
        return Ok(0);
    }
    host.memory.store(Access::U8, to + length - u64::from(has_newline), 0)?;
    Ok(to)
}

/// Reads into the allocated block at `*line_at` of `*size_at` bytes, which grows as needed.
fn get_delimited(
    host: &mut Host,
    file: u64,
    line_at: u64,
    size_at: u64,
    last: u8,
) -> Fallible<i64> {
    const FIRST_SIZE: u64 = 120;
    if line_at == 0 || size_at == 0 {
        return Err(Errno::EINVAL.into());
    }
    let mut line = host.memory.load(Access::I64, line_at)?;
    let mut size = if line == 0 { 0 } else { host.memory.load(Access::I64, size_at)? };
    let mut length = 0;
    loop {
        if length + 1 >= size {
            size = FIRST_SIZE.max(2 * size);
            line = reallocate(host, line, size)?;
            host.write_words(line_at, &[line])?;
            host.write_words(size_at, &[size])?;
        }
        let (count, is_complete) = read(host, file, line + length, size - 1 - length, Some(last))?;
        length += count;
        if length == 0 {
            return Ok(EOF.into());
        }
        if is_complete || length + 1 < size {
            host.memory.store(Access::U8, line + length, 0)?;
            return Ok(length as i64);
        }
    }
}

fn flags(host: &mut Host, mode: u64) -> Fallible<Flags> {
    Ok(Flags::from_mode(host.string(mode)?)?)
}

fn open(host: &mut Host, name: u64, mode: u64) -> Fallible<u64> {
    let (path, flags) = (path(host, name)?, flags(host, mode)?);
    host.state.files.open(&path, flags)
}

fn reopen(host: &mut Host, file: u64, name: u64, mode: u64) -> Fallible<u64> {
    let (path, flags) = ((name != 0).then(|| path(host, name)).transpose()?, flags(host, mode)?);
    host.tab.charge_request(CHANGE_COST)?;
    host.state.files.reopen(file, path.as_deref(), flags)
}

fn flush(host: &mut Host, file: u64) -> Status {
    let (stream, descriptors) = host.state.files.with_descriptors(file)?;
    stream.flush(descriptors)
}

const FULLY_BUFFERED: i32 = 0;
const LINE_BUFFERED: i32 = 1;
const UNBUFFERED: i32 = 2;

fn set_buffering(host: &mut Host, file: u64, mode: i32) -> Status {
    host.state.files.stream(file)?.set_buffering(match mode {
        FULLY_BUFFERED => Buffering::Full,
        LINE_BUFFERED => Buffering::Line,
        UNBUFFERED => Buffering::None,
        _ => return Err(Errno::EINVAL.into()),
    });
    flush(host, file)
}

fn set_buffering_quietly(host: &mut Host, file: u64, mode: i32) -> Trapping<()> {
    let status = set_buffering(host, file, mode);
    host.recover(status).map(drop)
}

fn clear_indicators(host: &mut Host, file: u64) -> Trapping<()> {
    let stream = host.state.files.stream(file)?;
    (stream.at_end, stream.has_failed) = (false, false);
    Ok(())
}

fn seek(host: &mut Host, file: u64, target: SeekFrom) -> Status {
    let (stream, descriptors) = host.state.files.with_descriptors(file)?;
    stream.seek(descriptors, target)
}

fn position(host: &mut Host, file: u64) -> Fallible<i64> {
    let (stream, descriptors) = host.state.files.with_descriptors(file)?;
    stream.position(descriptors)
}

fn rewind(host: &mut Host, file: u64) -> Trapping<()> {
    let status = seek(host, file, SeekFrom::Start(0));
    host.recover(status)?;
    clear_indicators(host, file)
}
