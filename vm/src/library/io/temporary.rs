//! A file of `tmpfile`. It lives in memory, and so needs no grant.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io::SeekFrom;

use crate::ledger::{Ledger, Share};
use crate::library::errno::Errno;

const PAGE: usize = 4096;
/// What a page takes, with its place in the map.
const PAGE_COST: u64 = PAGE as u64 + 64;

/// Only the pages that were written exist, so a hole takes neither memory nor time.
pub(in crate::library) struct Temporary {
    pages: BTreeMap<u64, Box<[u8; PAGE]>>,
    share: Share,
    size: u64,
    largest_size: u64,
    position: u64,
}

impl Temporary {
    pub(super) fn new(ledger: &Ledger) -> Self {
        let (share, largest_size) = (ledger.lasting_share(), ledger.limit());
        Self { pages: BTreeMap::new(), share, size: 0, largest_size, position: 0 }
    }

    pub(super) fn size(&self) -> u64 {
        self.size
    }

    pub(super) fn read(&mut self, buffer: &mut [u8]) -> usize {
        let count = self.size.saturating_sub(self.position).min(buffer.len() as u64) as usize;
        let mut rest = &mut buffer[..count];
        while !rest.is_empty() {
            let (number, offset) = place_of(self.position);
            let (piece, later) = rest.split_at_mut(rest.len().min(PAGE - offset));
            match self.pages.get(&number) {
                Some(page) => piece.copy_from_slice(&page[offset..][..piece.len()]),
                None => piece.fill(0),
            }
            self.position += piece.len() as u64;
            rest = later;
        }
        count
    }

    pub(super) fn write(&mut self, mut bytes: &[u8]) -> Result<(), Errno> {
        if self.position.saturating_add(bytes.len() as u64) > self.largest_size {
            return Err(Errno::ENOSPC);
        }
        while !bytes.is_empty() {
            let (number, offset) = place_of(self.position);
            let page = match self.pages.entry(number) {
                Entry::Occupied(page) => page.into_mut(),
                Entry::Vacant(place) => {
                    self.share.grow(PAGE_COST).map_err(|_| Errno::ENOSPC)?;
                    place.insert(Box::new([0; PAGE]))
                }
            };
            let (piece, later) = bytes.split_at(bytes.len().min(PAGE - offset));
            page[offset..][..piece.len()].copy_from_slice(piece);
            self.position += piece.len() as u64;
            self.size = self.size.max(self.position);
            bytes = later;
        }
        Ok(())
    }

    pub(super) fn seek(&mut self, target: SeekFrom) -> Result<u64, Errno> {
        self.position = super::position_at(target, self.position, self.size)?;
        Ok(self.position)
    }

    pub(super) fn resize(&mut self, size: u64) -> Result<(), Errno> {
        if size > self.largest_size {
            return Err(Errno::ENOSPC);
        }
        let dropped = self.pages.split_off(&size.div_ceil(PAGE as u64));
        self.share.shrink(dropped.len() as u64 * PAGE_COST);
        let (number, offset) = place_of(size);
        if let Some(page) = self.pages.get_mut(&number) {
            page[offset..].fill(0);
        }
        self.size = size;
        Ok(())
    }
}

/// The page of a position, and the offset in it.
fn place_of(position: u64) -> (u64, usize) {
    (position / PAGE as u64, (position % PAGE as u64) as usize)
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Read, Write};

    use super::*;
    use crate::library::random::Additive;

    #[test]
    fn it_behaves_as_a_file_without_holes_does() {
        let (mut file, mut model) =
            (Temporary::new(&Ledger::new(1 << 20)), Cursor::new(Vec::new()));
        let mut random = Additive::new(3);
        for round in 0..2000 {
            let [place, count] =
                [10 * PAGE, 3 * PAGE].map(|limit| 1 + random.next() as usize % limit);
            model.set_position(file.seek(SeekFrom::Start(place as u64)).unwrap());
            let (mut found, mut expected) = (vec![round as u8; count], vec![round as u8; count]);
            match round % 4 {
                0 => file.write(&found).map(|()| model.write_all(&found).unwrap()).unwrap(),
                1 => file.resize(place as u64).map(|()| model.get_mut().resize(place, 0)).unwrap(),
                _ => assert_eq!(file.read(&mut found), model.read(&mut expected).unwrap()),
            }
            assert_eq!((found, file.size()), (expected, model.get_ref().len() as u64));
            assert_eq!(file.seek(SeekFrom::Current(0)), Ok(model.position()));
        }
    }
}
