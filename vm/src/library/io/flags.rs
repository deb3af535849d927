//! How a file is opened: the `O_` flags of `fcntl.h`, and the modes of `fopen` that stand for them.

use cap_std::fs::OpenOptions;

use crate::library::errno::Errno;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::library) struct Flags(pub i32);

impl Flags {
    pub(in crate::library) const READ_ONLY: i32 = 0;
    pub(in crate::library) const WRITE_ONLY: i32 = 1;
    pub(in crate::library) const READ_WRITE: i32 = 2;
    pub(in crate::library) const CREATE: i32 = 0o100;
    pub(in crate::library) const EXCLUSIVE: i32 = 0o200;
    pub(in crate::library) const TRUNCATE: i32 = 0o1000;
    pub(in crate::library) const APPEND: i32 = 0o2000;
    pub(super) const NON_BLOCKING: i32 = 0o4000;
    pub(super) const DIRECTORY: i32 = 0o200_000;
    pub(super) const NO_FOLLOW: i32 = 0o400_000;
    pub(super) const CLOSE_ON_EXEC: i32 = 0o2_000_000;
    /// Those that can be changed once the file is open.
    const STATUS: i32 = Self::APPEND | Self::NON_BLOCKING;
    const ACCESS: i32 = 3;

    pub(in crate::library) fn from_mode(mode: &[u8]) -> Result<Self, Errno> {
        let (access, effects) = match mode.first() {
            Some(b'r') => (Self::READ_ONLY, 0),
            Some(b'w') => (Self::WRITE_ONLY, Self::CREATE | Self::TRUNCATE),
            Some(b'a') => (Self::WRITE_ONLY, Self::CREATE | Self::APPEND),
            _ => return Err(Errno::EINVAL),
        };
        let access = if mode.contains(&b'+') { Self::READ_WRITE } else { access };
        let given = |letter, flag| if mode.contains(&letter) { flag } else { 0 };
        Ok(Self(access | effects | given(b'x', Self::EXCLUSIVE) | given(b'e', Self::CLOSE_ON_EXEC)))
    }

    pub(in crate::library) fn has(self, flags: i32) -> bool {
        self.0 & flags == flags
    }

    pub(super) fn reads(self) -> bool {
        self.0 & Self::ACCESS != Self::WRITE_ONLY
    }

    pub(super) fn writes(self) -> bool {
        self.0 & Self::ACCESS != Self::READ_ONLY
    }

    /// The flags that still matter once the file is open.
    pub(super) fn lasting(self) -> Self {
        Self(self.0 & (Self::ACCESS | Self::STATUS))
    }

    pub(super) fn with_status_of(self, other: Self) -> Self {
        Self(self.0 & !Self::STATUS | other.0 & Self::STATUS)
    }

    /// Whether a file that is open so can be used as `wanted` says.
    pub(super) fn allows(self, wanted: Self) -> bool {
        (self.reads() || !wanted.reads()) && (self.writes() || !wanted.writes())
    }

    /// Truncation is left to the caller, since Rust refuses to combine it with appending.
    pub(super) fn options(self) -> OpenOptions {
        let mut options = OpenOptions::new();
        options
            .read(self.reads())
            .write(self.writes() || self.has(Self::CREATE))
            .append(self.writes() && self.has(Self::APPEND))
            .create(self.has(Self::CREATE))
            .create_new(self.has(Self::CREATE | Self::EXCLUSIVE));
        options
    }
}
