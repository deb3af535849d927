//! The numeric half of `stdlib.h`: numbers from text, and random ones.

use super::Table;
use crate::library::errno::{Errno, Status};
use crate::library::function::functions;
use crate::library::guest::Prefix;
use crate::library::host::{Host, Trapping};
use crate::library::io::platform;
use crate::library::random::{self, Additive, Rand48};
use crate::library::text::number::{self, Parsed};
use crate::library::text::{is_space, span};
use crate::scalar::Access;

pub(super) const FUNCTIONS: Table = functions! {
    atoi(host, text: Read) -> Trapping<i32> = Ok(read_decimal(host, text)? as i32);
    atol | atoll(host, text: Read) -> Trapping<u64> = read_decimal(host, text);
    atof(host, text: Read) -> Trapping<f64> = Ok(read(host, text, number::real)?.value);
    strtol | strtoll | strtoimax(host, text: Read, end: End, base: u32) -> Trapping<u64>
        { errno: Sets } = convert_integer(host, text, end, base, true);
    strtoul | strtoull | strtoumax(host, text: Read, end: End, base: u32) -> Trapping<u64>
        { errno: Sets } = convert_integer(host, text, end, base, false);
    strtod | strtold(host, text: Read, end: End) -> Trapping<f64> { errno: Sets } =
        convert(host, text, end, number::real);
    strtof(host, text: Read, end: End) -> Trapping<f32> { errno: Sets } =
        convert(host, text, end, number::real);

    srand | srandom(host, seed: u32) -> () { states: &[Random] } =
        host.state.random = Additive::new(seed);
    rand(host) -> i32 { states: &[Random] } = host.state.random.next();
    random(host) -> i64 { states: &[Random] } = host.state.random.next().into();
    rand_r(host, seed: Update) -> Trapping<i32> = rand_r(host, seed);
    srand48(host, seed: i64) -> () { states: &[Random] } =
        host.state.rand48 = Rand48::new(u64::from(seed as u32) << 16 | 0x330e);
    __weir_seed48(host, seed: Read, old: Write) -> Trapping<()> { states: &[Random] } = {
        let new = Rand48::new(load_48(host, seed)?);
        let replaced = std::mem::replace(&mut host.state.rand48, new);
        store_48(host, old, replaced.state)
    };
    lcong48(host, parts: Read) -> Trapping<()> { states: &[Random] } = set_generator(host, parts);
    drand48(host) -> f64 { states: &[Random] } = host.state.rand48.next_fraction();
    lrand48(host) -> u64 { states: &[Random] } = host.state.rand48.next_natural();
    mrand48(host) -> i64 { states: &[Random] } = host.state.rand48.next_signed();
    erand48(host, seed: Update) -> Trapping<f64> { states: &[Random] } =
        draw(host, seed, Rand48::next_fraction);
    nrand48(host, seed: Update) -> Trapping<u64> { states: &[Random] } =
        draw(host, seed, Rand48::next_natural);
    jrand48(host, seed: Update) -> Trapping<i64> { states: &[Random] } =
        draw(host, seed, Rand48::next_signed);
    getentropy(host, to: Write, size: u64) -> Status { states: &[Machine] } =
        get_entropy(host, to, size);
};

/// Parses what follows any white space. The length includes that space, if there is a number.
#[inline]
fn read<T>(host: &mut Host, text: u64, parse: impl Fn(&[u8]) -> Parsed<T>) -> Trapping<Parsed<T>> {
    host.memory.parse(text, |prefix| {
        let space = span(prefix, is_space);
        let parsed = parse(&prefix[space..]);
        let end = space + parsed.length;
        let seen = end + number::lookahead(&prefix[space..], parsed.length);
        let value = Parsed { length: if parsed.length == 0 { 0 } else { end }, ..parsed };
        Prefix { value, used: end + 1, seen }
    })
}

fn read_decimal(host: &mut Host, text: u64) -> Trapping<u64> {
    Ok(read(host, text, |text| number::integer(text, 10, true))?.value)
}

fn convert<T>(
    host: &mut Host,
    text: u64,
    end: u64,
    parse: impl Fn(&[u8]) -> Parsed<T>,
) -> Trapping<T> {
    let parsed = read(host, text, parse)?;
    if parsed.is_out_of_range {
        host.set_errno(Errno::ERANGE);
    }
    host.store_unless_null(end, text + parsed.length as u64)?;
    Ok(parsed.value)
}

fn convert_integer(
    host: &mut Host,
    text: u64,
    end: u64,
    base: u32,
    is_signed: bool,
) -> Trapping<u64> {
    if !matches!(base, 0 | 2..=36) {
        host.set_errno(Errno::EINVAL);
        return Ok(0);
    }
    convert(host, text, end, |text| number::integer(text, base, is_signed))
}

fn rand_r(host: &mut Host, address: u64) -> Trapping<i32> {
    let mut seed = host.memory.load(Access::I32, address)? as u32;
    let number = random::next_reentrant(&mut seed);
    host.memory.store(Access::I32, address, seed.into())?;
    Ok(number)
}

/// The bytes of the three `short`s that hold a number of 48 bits.
const SIZE_48: usize = 6;

fn load_48(host: &Host, address: u64) -> Trapping<u64> {
    let mut bytes = [0; 8];
    bytes[..SIZE_48].copy_from_slice(host.memory.read(address, SIZE_48 as u64)?);
    Ok(u64::from_le_bytes(bytes))
}

fn store_48(host: &mut Host, address: u64, number: u64) -> Trapping<()> {
    host.memory.write(address, &number.to_le_bytes()[..SIZE_48])
}

fn set_generator(host: &mut Host, parts: u64) -> Trapping<()> {
    let (state, multiplier) = (load_48(host, parts)?, load_48(host, parts + SIZE_48 as u64)?);
    let addend = host.memory.load(Access::U16, parts + 2 * SIZE_48 as u64)?;
    host.state.rand48 = Rand48 { state, multiplier, addend };
    Ok(())
}

/// Draws from a state that the program keeps.
fn draw<T>(host: &mut Host, seed: u64, next: fn(&mut Rand48) -> T) -> Trapping<T> {
    let mut generator = Rand48 { state: load_48(host, seed)?, ..host.state.rand48 };
    let number = next(&mut generator);
    store_48(host, seed, generator.state).and(Ok(number))
}

fn get_entropy(host: &mut Host, to: u64, size: u64) -> Status {
    const SIZE_LIMIT: u64 = 256;
    const COST: u64 = 256;
    if size > SIZE_LIMIT {
        return Err(Errno::EIO.into());
    }
    host.tab.charge_request(COST)?;
    Ok(platform::fill_randomly(host.memory.bytes_mut(to, size)?)?)
}
