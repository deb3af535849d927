//! `termios.h`, and the size of the window. They need a grant of the terminal.

use super::Table;
use crate::environment::Lack;
use crate::library::errno::{Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::host::Host;
use crate::library::io::{CHARACTER_COUNT, Modes, Terminals};
use crate::scalar::Access;

pub(super) const FUNCTIONS: Table = functions! {
    tcgetattr(host, descriptor: i32, to: Write) -> Status { states: &[Input, Files] } =
        write_modes(host, descriptor, to);
    tcsetattr(host, descriptor: i32, when: u32, from: Read) -> Status
        { states: &[Input, Output, Files] } = set_modes(host, descriptor, when, from);
    tcflush(host, descriptor: i32, queue: u32) -> Status { states: &[Input, Files] } =
        discard(host, descriptor, queue);
    __weir_window_size(host, descriptor: i32, to: Write) -> Status { states: &[Input, Files] } = {
        let (terminals, stream) = terminal(host, descriptor, "ioctl")?;
        let size = terminals.size(stream)?;
        Ok(host.memory.write(to, size.map(u16::to_le_bytes).as_flattened())?)
    };
};

/// The fuel for a request to the terminal.
const REQUEST_COST: u64 = 64;
/// The size of a `struct termios`, and where it holds `c_cc`.
const TERMIOS_SIZE: u64 = 60;
const CHARACTERS_AT: u64 = 17;
/// What every line seems to be: `B38400 | CS8 | CREAD`.
const LINE: u32 = 0o277;

/// The terminals, and the number of the standard stream that a descriptor leads to.
fn terminal<'h>(
    host: &'h mut Host,
    descriptor: i32,
    function: &str,
) -> Fallible<(&'h mut Terminals, usize)> {
    let stream = host.state.files.descriptors.get(descriptor)?.terminal.ok_or(Errno::ENOTTY)?;
    host.tab.charge_request(REQUEST_COST)?;
    if host.state.terminals.is_none() {
        host.state.refuse(function, Lack::Terminal);
    }
    Ok((host.state.terminals.as_mut().ok_or(Errno::ENOTTY)?, stream))
}

fn write_modes(host: &mut Host, descriptor: i32, to: u64) -> Status {
    let (terminals, stream) = terminal(host, descriptor, "tcgetattr")?;
    let Modes { input, output, local, characters } = terminals.modes(stream)?;
    host.memory.fill(to, 0, TERMIOS_SIZE)?;
    host.memory.write(to, [input, output, LINE, local].map(u32::to_le_bytes).as_flattened())?;
    Ok(host.memory.write(to + CHARACTERS_AT, &characters)?)
}

fn set_modes(host: &mut Host, descriptor: i32, when: u32, from: u64) -> Status {
    const TCSAFLUSH: u32 = 2;
    let word = |index: u64| host.memory.load(Access::I32, from + 4 * index).map(|it| it as u32);
    let (input, output, local) = (word(0)?, word(1)?, word(3)?);
    let mut characters = [0; CHARACTER_COUNT];
    characters.copy_from_slice(host.memory.read(from + CHARACTERS_AT, CHARACTER_COUNT as u64)?);
    let (terminals, stream) = terminal(host, descriptor, "tcsetattr")?;
    match when {
        ..TCSAFLUSH => {}
        TCSAFLUSH => terminals.discard_input(stream)?,
        _ => return Err(Errno::EINVAL.into()),
    }
    Ok(terminals.set(stream, &Modes { input, output, local, characters })?)
}

/// Output counts as sent once it is written, so only input is ever dropped.
fn discard(host: &mut Host, descriptor: i32, queue: u32) -> Status {
    const TCIFLUSH: u32 = 0;
    const TCOFLUSH: u32 = 1;
    const TCIOFLUSH: u32 = 2;
    let (terminals, stream) = terminal(host, descriptor, "tcflush")?;
    match queue {
        TCIFLUSH | TCIOFLUSH => Ok(terminals.discard_input(stream)?),
        TCOFLUSH => Ok(()),
        _ => Err(Errno::EINVAL.into()),
    }
}
