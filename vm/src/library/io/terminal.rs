//! The modes of a terminal that the embedder grants, and their undoing.

use std::io;

pub(in crate::library) use imp::Terminals;

/// How many special characters a `struct termios` has room for.
pub(in crate::library) const CHARACTER_COUNT: usize = 32;

/// What a program may set, in Linux's numbers. The speed and the framing of the line are not among
/// it, since a wrong one hangs up or cuts off the user.
pub(in crate::library) struct Modes {
    pub input: u32,
    pub output: u32,
    pub local: u32,
    pub characters: [u8; CHARACTER_COUNT],
}

#[cfg(unix)]
mod imp {
    use std::os::fd::{AsFd, BorrowedFd};

    use rustix::termios::{
        self, InputModes as I, LocalModes as L, OptionalActions, OutputModes as O, QueueSelector,
        SpecialCodeIndex as C, Termios,
    };

    use super::{CHARACTER_COUNT, Modes, io};

    #[rustfmt::skip]
    const INPUT: &[(u32, I)] = &[
        (0o1, I::IGNBRK), (0o2, I::BRKINT), (0o4, I::IGNPAR), (0o10, I::PARMRK), (0o20, I::INPCK),
        (0o40, I::ISTRIP), (0o100, I::INLCR), (0o200, I::IGNCR), (0o400, I::ICRNL),
        (0o2000, I::IXON), (0o4000, I::IXANY), (0o10000, I::IXOFF), (0o20000, I::IMAXBEL),
    ];
    const OUTPUT: &[(u32, O)] =
        &[(0o1, O::OPOST), (0o4, O::ONLCR), (0o10, O::OCRNL), (0o20, O::ONOCR), (0o40, O::ONLRET)];
    #[rustfmt::skip]
    const LOCAL: &[(u32, L)] = &[
        (0o1, L::ISIG), (0o2, L::ICANON), (0o10, L::ECHO), (0o20, L::ECHOE), (0o40, L::ECHOK),
        (0o100, L::ECHONL), (0o200, L::NOFLSH), (0o400, L::TOSTOP), (0o1000, L::ECHOCTL),
        (0o4000, L::ECHOKE), (0o100000, L::IEXTEN),
    ];
    #[rustfmt::skip]
    const CHARACTERS: &[(usize, C)] = &[
        (0, C::VINTR), (1, C::VQUIT), (2, C::VERASE), (3, C::VKILL), (4, C::VEOF), (5, C::VTIME),
        (6, C::VMIN), (8, C::VSTART), (9, C::VSTOP), (10, C::VSUSP), (11, C::VEOL),
        (12, C::VREPRINT), (13, C::VDISCARD), (14, C::VWERASE), (15, C::VLNEXT), (16, C::VEOL2),
    ];

    /// The terminals behind this process's standard streams, by the numbers of those.
    #[derive(Default)]
    pub(in crate::library) struct Terminals {
        /// What each was like before its first change, in the order of those changes.
        originals: Vec<(usize, Termios)>,
    }

    fn with<T>(
        stream: usize,
        request: impl FnOnce(BorrowedFd) -> rustix::io::Result<T>,
    ) -> io::Result<T> {
        Ok(match stream {
            0 => request(io::stdin().as_fd()),
            1 => request(io::stdout().as_fd()),
            _ => request(io::stderr().as_fd()),
        }?)
    }

    fn number<F: Copy>(table: &[(u32, F)], is_set: impl Fn(F) -> bool) -> u32 {
        table.iter().filter(|row| is_set(row.1)).map(|row| row.0).sum()
    }

    fn apply<F: Copy>(table: &[(u32, F)], number: u32, mut set: impl FnMut(F, bool)) {
        table.iter().for_each(|&(bit, flag)| set(flag, number & bit != 0));
    }

    impl Terminals {
        pub(in crate::library) fn modes(&self, stream: usize) -> io::Result<Modes> {
            let found = with(stream, |it| termios::tcgetattr(it))?;
            let mut characters = [0; CHARACTER_COUNT];
            CHARACTERS.iter().for_each(|&(at, code)| characters[at] = found.special_codes[code]);
            Ok(Modes {
                input: number(INPUT, |flag| found.input_modes.contains(flag)),
                output: number(OUTPUT, |flag| found.output_modes.contains(flag)),
                local: number(LOCAL, |flag| found.local_modes.contains(flag)),
                characters,
            })
        }

        /// It does not wait for output to drain, which could outlast the time limit.
        pub(in crate::library) fn set(&mut self, stream: usize, modes: &Modes) -> io::Result<()> {
            let mut new = with(stream, |it| termios::tcgetattr(it))?;
            if self.originals.iter().all(|original| original.0 != stream) {
                self.originals.push((stream, new.clone()));
            }
            apply(INPUT, modes.input, |flag, is_on| new.input_modes.set(flag, is_on));
            apply(OUTPUT, modes.output, |flag, is_on| new.output_modes.set(flag, is_on));
            apply(LOCAL, modes.local, |flag, is_on| new.local_modes.set(flag, is_on));
            for &(at, code) in CHARACTERS {
                new.special_codes[code] = modes.characters[at];
            }
            with(stream, |it| termios::tcsetattr(it, OptionalActions::Now, &new))
        }

        pub(in crate::library) fn discard_input(&self, stream: usize) -> io::Result<()> {
            with(stream, |it| termios::tcflush(it, QueueSelector::IFlush))
        }

        /// The rows and columns, and the width and height in pixels.
        pub(in crate::library) fn size(&self, stream: usize) -> io::Result<[u16; 4]> {
            let size = with(stream, |it| termios::tcgetwinsize(it))?;
            Ok([size.ws_row, size.ws_col, size.ws_xpixel, size.ws_ypixel])
        }

        /// Undoes all changes, the latest first, since two streams may be one terminal.
        pub(in crate::library) fn restore(&mut self) {
            while let Some((stream, original)) = self.originals.pop() {
                // If the terminal is gone, so is the need.
                _ = with(stream, |it| termios::tcsetattr(it, OptionalActions::Now, &original));
            }
        }
    }
}

#[cfg(not(unix))]
mod imp {
    use std::io::ErrorKind::Unsupported;

    use super::{Modes, io};

    #[derive(Default)]
    pub(in crate::library) struct Terminals {}

    impl Terminals {
        pub(in crate::library) fn modes(&self, _: usize) -> io::Result<Modes> {
            Err(Unsupported.into())
        }

        pub(in crate::library) fn set(&mut self, _: usize, _: &Modes) -> io::Result<()> {
            Err(Unsupported.into())
        }

        pub(in crate::library) fn discard_input(&self, _: usize) -> io::Result<()> {
            Err(Unsupported.into())
        }

        pub(in crate::library) fn size(&self, _: usize) -> io::Result<[u16; 4]> {
            Err(Unsupported.into())
        }

        pub(in crate::library) fn restore(&mut self) {}
    }
}

impl Drop for Terminals {
    fn drop(&mut self) {
        self.restore();
    }
}
