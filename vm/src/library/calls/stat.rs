//! The functions that describe files.

use std::time::{SystemTime, UNIX_EPOCH};

use super::Table;
use super::filesystem::path;
use crate::library::errno::{Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::host::Host;
use crate::library::io::platform::Identity;
use crate::library::io::{Description, Links};

pub(super) const FUNCTIONS: Table = functions! {
    access(host, name: Read, wanted: u32) -> Status { states: &[Files] } =
        check_access(host, name, wanted);
    stat(host, name: Read, to: Write) -> Status { states: &[Files] } =
        describe(host, name, Links::Follow).and_then(|found| write_stat(host, to, found));
    lstat(host, name: Read, to: Write) -> Status { states: &[Files] } =
        describe(host, name, Links::Keep).and_then(|found| write_stat(host, to, found));
    fstat(host, descriptor: i32, to: Write) -> Status { states: &[Files] } = {
        let found = Description::of(host.state.files.descriptors.get(descriptor)?)?;
        write_stat(host, to, found)
    };
};

fn describe(host: &mut Host, name: u64, links: Links) -> Fallible<Description> {
    let path = path(host, name)?;
    host.state.files.describe(&path, links)
}

/// Goes by the owner's permissions.
fn check_access(host: &mut Host, name: u64, wanted: u32) -> Status {
    let owner = describe(host, name, Links::Follow)?.identity.permissions >> 6;
    if wanted & !owner == 0 { Ok(()) } else { Err(Errno::EACCES.into()) }
}

/// Fills a `struct stat`. Every file seems to belong to user and group 0.
fn write_stat(host: &mut Host, to: u64, found: Description) -> Status {
    let Description { kind, identity, size, accessed, modified } = found;
    let Identity { device, number, links, permissions } = identity;
    let mode = (kind as u64) << 12 | u64::from(permissions);
    let mut words = vec![device, number, links, mode, 0, 0, size, 4096, size.div_ceil(512)];
    words.extend([accessed, modified, modified].into_iter().flat_map(timespec));
    Ok(host.write_words(to, &words)?)
}

/// The seconds since 1970, rounded down, and the nanoseconds that are left.
fn timespec(time: SystemTime) -> [u64; 2] {
    const BILLION: i128 = 1_000_000_000;
    let nanoseconds = match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    };
    [nanoseconds.div_euclid(BILLION) as u64, nanoseconds.rem_euclid(BILLION) as u64]
}
