//! What programs in the While and guarded-command language call.
//!
//! A program names its variables in a string such as `A[] i n`. Their values are in a table with
//! one cell for each: a number's holds it, and an array's holds the address of its length, which
//! its elements follow.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::Table;
use crate::ledger::Share;
use crate::library::MAX_WHILE_ARRAY_LENGTH;
use crate::library::function::functions;
use crate::library::host::{Host, Trapping};
use crate::library::io::{STDERR, STDIN, STDOUT};
use crate::scalar::{Access, Fault};
use crate::trap::{Stop, TrapKind};

pub(super) const FUNCTIONS: Table = functions! {
    __while_start(host, argv: Any, names: Read) -> Trapping<u64>
        { gives: Anything, states: &[Output], errno: Sets } = start(host, argv, names);
    __while_print(host, names: Read, table: Printed) -> Trapping<()>
        { states: &[Output], errno: Sets } = print_variables(host, names, table);
    __while_read(host) -> Trapping<i64> { states: &[Input], errno: Sets } = read(host);
    __while_write(host, value: i64) -> Trapping<()> { states: &[Output], errno: Sets } =
        print(host, STDOUT, value);
    __while_power(_, base: i64, exponent: u64) -> i64 = power(base, exponent);
};

const CELL: u64 = 8;
/// What a byte of the guest's may take once it has been decoded, parsed and quoted.
const ROOM_PER_BYTE: u64 = 16;
const USAGE_STATUS: i32 = 2;
/// `read` gives up on a word that is longer than this.
const LONGEST_WORD: usize = 64;

/// Makes the table from arguments such as `x=5` and `A=[3,1,2]`.
fn start(host: &mut Host, argv: u64, names: u64) -> Trapping<u64> {
    let (mut settings, room) = (BTreeMap::new(), &mut host.memory.ledger().share());
    for place in (argv.saturating_add(CELL)..).step_by(CELL as usize) {
        let argument = match host.memory.load(Access::I64, place) {
            Ok(0) => break,
            Err(stop) if stop.trap_kind() == Some(TrapKind::InvalidAccess) => break,
            address => text(host, address?, room)?,
        };
        match argument.split_once('=') {
            Some((name, _)) => settings.insert(name.trim().to_owned(), argument),
            None => return refuse(host, &argument, "write NAME=VALUE"),
        };
    }
    let mut cells = Vec::new();
    for (name, is_array) in variables(&text(host, names, room)?) {
        let setting = settings.remove(name);
        let value =
            setting.as_ref().and_then(|setting| setting.split_once('=')).map(|it| it.1.trim());
        cells.push(match parse_words(value, is_array) {
            Ok(words) if is_array => allocate(host, &words)?,
            Ok(words) => words[0],
            Err(advice) => return refuse(host, setting.as_deref().unwrap_or(name), &advice),
        });
    }
    for name in settings.keys() {
        print(host, STDERR, format_args!("warning: the program has no variable `{name}`"))?;
    }
    allocate(host, &cells)
}

/// Each name in a list, and whether it is an array.
fn variables(names: &str) -> impl Iterator<Item = (&str, bool)> {
    names
        .split_whitespace()
        .map(|word| word.strip_suffix("[]").map_or((word, false), |name| (name, true)))
}

/// A number, or an array's length and elements.
fn parse_words(value: Option<&str>, is_array: bool) -> Result<Vec<u64>, String> {
    let number = |text: &str| match text.trim().parse::<i64>() {
        Ok(number) => Ok(number.cast_unsigned()),
        Err(_) => Err(format!("`{}` is not a 64-bit integer", text.trim())),
    };
    let Some(value) = value else { return Ok(vec![0]) };
    if !is_array {
        return Ok(vec![number(value)?]);
    }
    let list = value.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let list = list.ok_or("it is an array, so write its elements as in [3,1,2]")?.trim();
    let elements = list.split_terminator(',').map(number).collect::<Result<Vec<_>, _>>()?;
    if elements.len() > MAX_WHILE_ARRAY_LENGTH as usize {
        return Err(format!("an array has at most {MAX_WHILE_ARRAY_LENGTH} elements"));
    }
    Ok([vec![elements.len() as u64], elements].concat())
}

fn refuse(host: &mut Host, setting: &str, advice: &str) -> Trapping<u64> {
    print(host, STDERR, format_args!("error: cannot set `{setting}`: {advice}"))?;
    Err(Stop::exit(USAGE_STATUS))
}

fn allocate(host: &mut Host, words: &[u64]) -> Trapping<u64> {
    let block = host.allocate(size_of_val(words) as u64);
    let address = host.recover(block)?.ok_or_else(|| Stop::trap(TrapKind::OutOfMemory))?;
    host.write_words(address, words).and(Ok(address))
}

fn print_variables(host: &mut Host, names: u64, table: u64) -> Trapping<()> {
    let word = |host: &Host, base: u64, index: u64| {
        host.memory.load(Access::I64, base.saturating_add(index * CELL)).map(u64::cast_signed)
    };
    let room = &mut host.memory.ledger().share();
    for ((name, is_array), index) in variables(&text(host, names, room)?).zip(0..) {
        let cell = word(host, table, index)?;
        let value = if is_array {
            let length = word(host, cell as u64, 0)?.clamp(0, MAX_WHILE_ARRAY_LENGTH.into()) as u64;
            let mut room = host.memory.ledger().share();
            room.grow(length * CELL * ROOM_PER_BYTE)?;
            host.tab.charge(length * CELL)?;
            let elements = (1..=length).map(|index| word(host, cell as u64, index));
            format!("{:?}", elements.collect::<Trapping<Vec<_>>>()?)
        } else {
            cell.to_string()
        };
        print(host, STDOUT, format_args!("{name} = {value}"))?;
    }
    Ok(())
}

/// Takes the next word of standard input, which must be a number.
fn read(host: &mut Host) -> Trapping<i64> {
    let mut word = Vec::new();
    while word.len() <= LONGEST_WORD {
        let next = host.state.files.next_byte(STDIN, host.tab);
        match host.recover(next)?.flatten() {
            Some(byte) if !byte.is_ascii_whitespace() => word.push(byte),
            Some(_) if word.is_empty() => {}
            _ => break,
        }
    }
    let (word, kind) = (String::from_utf8_lossy(&word), TrapKind::Fault(Fault::EndOfInput));
    match word.trim_start_matches('\u{feff}').parse() {
        Ok(number) if word.len() <= LONGEST_WORD => Ok(number),
        _ if word.is_empty() => Err(Stop::trap(kind)),
        _ => Err(Stop::trap_with(kind, format!("the input {word:?} is not a 64-bit integer"))),
    }
}

/// Writes a line. As with `printf`, a program goes on if that fails.
fn print(host: &mut Host, file: u64, line: impl Display) -> Trapping<()> {
    let line = format!("{line}\n");
    host.tab.charge_bytes(line.len() as u64)?;
    let written = host.state.files.write(file, line.as_bytes());
    host.recover(written).map(drop)
}

/// A string, with the fuel and the `room` for all that is made of it.
fn text(host: &mut Host, address: u64, room: &mut Share) -> Trapping<String> {
    let bytes = host.string(address)?;
    let size = CELL + bytes.len() as u64;
    room.grow(size * ROOM_PER_BYTE)?;
    host.tab.charge(size)?;
    Ok(String::from_utf8_lossy(bytes).into_owned())
}

/// Wraps, like repeated multiplication.
fn power(base: i64, exponent: u64) -> i64 {
    let bits = (0..u64::BITS - exponent.leading_zeros()).rev().map(|place| exponent >> place & 1);
    bits.fold(1, |result: i64, bit| {
        result.wrapping_mul(result).wrapping_mul(if bit == 1 { base } else { 1 })
    })
}
