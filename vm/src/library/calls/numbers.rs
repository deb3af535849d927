//! The numeric half of `stdlib.h`: numbers from text, and random ones.

use super::Table;
use crate::library::errno::Errno;
use crate::library::function::functions;
use crate::library::guest::Prefix;
use crate::library::host::{Host, Trapping};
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
        host.state.rand48 = Rand48::new(seed as u32);
    drand48(host) -> f64 { states: &[Random] } = host.state.rand48.next_fraction();
    lrand48(host) -> u64 { states: &[Random] } = host.state.rand48.next() >> 17;
    mrand48(host) -> i64 { states: &[Random] } = ((host.state.rand48.next() >> 16) as i32).into();
    erand48(host, seed: Update) -> Trapping<f64> = erand48(host, seed);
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

fn erand48(host: &mut Host, address: u64) -> Trapping<f64> {
    const SEED_SIZE: usize = 6;
    let mut seed = [0; 8];
    seed[..SEED_SIZE].copy_from_slice(host.memory.read(address, SEED_SIZE as u64)?);
    let mut generator = Rand48(u64::from_le_bytes(seed));
    let fraction = generator.next_fraction();
    host.memory.write(address, &generator.0.to_le_bytes()[..SEED_SIZE])?;
    Ok(fraction)
}
