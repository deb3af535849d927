//! The files of one compilation, and spans of their text.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use hashbrown::HashMap;

use super::decode::{LooseBytes, decode};

/// Every file is smaller than this. Decoding may triple its size, and offsets must fit 32 bits.
const MAX_FILE_SIZE: u64 = 512 << 20;

/// The room that reading starts with, so that most files take one system call.
const TYPICAL_FILE_SIZE: usize = 32 << 10;

/// A file of a [`Sources`]. Threads race to add files, so the number must never show in output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileId(u32);

impl FileId {
    const BUILT_IN: u32 = 1 << 31;

    /// Whether the file is part of the compiler.
    pub(crate) fn is_built_in(self) -> bool {
        self.0 & Self::BUILT_IN != 0
    }
}

/// A range of bytes in the decoded text of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of a later one, if that is in the same file.
    pub(crate) fn to(self, last: Self) -> Self {
        if last.file == self.file { Self { end: self.end.max(last.end), ..self } } else { self }
    }
}

#[derive(Debug)]
pub(crate) struct SourceFile {
    pub id: FileId,
    /// Its path as it was given or found.
    pub name: Arc<str>,
    pub text: String,
    index: OnceLock<Index>,
}

/// What turns an offset into a line and column in logarithmic time, however long the line is.
#[derive(Debug)]
struct Index {
    line_starts: Vec<u32>,
    /// The offsets of the bytes that continue a character.
    continuations: Vec<u32>,
}

impl SourceFile {
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        Span { file: self.id, start: range.start as u32, end: range.end as u32 }
    }

    /// The line and the column in characters, both from 1.
    pub(crate) fn position(&self, offset: u32) -> (u32, u32) {
        let Index { line_starts, continuations } = self.index();
        let line = line_starts.partition_point(|&start| start <= offset);
        let characters_before =
            |end: u32| end - continuations.partition_point(|&at| at < end) as u32;
        (line as u32, characters_before(offset) - characters_before(line_starts[line - 1]) + 1)
    }

    /// The text of a line, counted from 1, without its end.
    pub(crate) fn line(&self, line: u32) -> &str {
        let starts = &self.index().line_starts[line as usize - 1..];
        &self.text
            [starts[0] as usize..starts.get(1).map_or(self.text.len(), |&next| next as usize - 1)]
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let ends = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            let scanned = if self.text.is_ascii() { 0 } else { self.text.len() as u32 };
            Index {
                line_starts: [0].into_iter().chain(ends).collect(),
                continuations: (0..scanned)
                    .filter(|&at| !self.text.is_char_boundary(at as usize))
                    .collect(),
            }
        })
    }
}

/// The files read so far. Units that are compiled in parallel share it, and so their headers.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: Mutex<Files>,
    loose_bytes: LooseBytes,
}

#[derive(Debug, Default)]
struct Files {
    all: Vec<Arc<SourceFile>>,
    /// The files that came from the disk or from the compiler, which are read only once.
    by_name: HashMap<Arc<str>, Arc<SourceFile>>,
}

impl Files {
    fn add(&mut self, name: &str, text: String, flags: u32) -> Arc<SourceFile> {
        let id = FileId(self.all.len() as u32 | flags);
        let file = Arc::new(SourceFile { id, name: name.into(), text, index: OnceLock::new() });
        self.all.push(file.clone());
        file
    }

    fn add_once(
        &mut self,
        name: &str,
        text: impl FnOnce() -> String,
        flags: u32,
    ) -> Arc<SourceFile> {
        self.by_name.get(name).cloned().unwrap_or_else(|| {
            let file = self.add(name, text(), flags);
            self.by_name.insert(file.name.clone(), file.clone());
            file
        })
    }
}

impl Sources {
    /// Sources whose strings hold the bytes of their files in any encoding, as with gcc.
    #[cfg(feature = "cli")]
    pub(crate) fn keeping_bytes() -> Self {
        Self { loose_bytes: LooseBytes::Escaped, ..Self::default() }
    }

    fn files(&self) -> MutexGuard<'_, Files> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn get(&self, id: FileId) -> Arc<SourceFile> {
        self.files().all[(id.0 & !FileId::BUILT_IN) as usize].clone()
    }

    pub(crate) fn all(&self) -> Vec<Arc<SourceFile>> {
        self.files().all.clone()
    }

    /// Adds a file from memory, in any of the encodings that files are read in.
    pub(crate) fn add(&self, name: &str, bytes: Vec<u8>) -> io::Result<Arc<SourceFile>> {
        let text = checked_decode(bytes, self.loose_bytes)?;
        Ok(self.files().add(name, text, 0))
    }

    /// Adds a file that was decoded before. Objects share what they have in common, but two of
    /// them may well mean different files by one name.
    #[cfg(feature = "cli")]
    pub(crate) fn add_stored(&self, name: &str, text: &str) -> Arc<SourceFile> {
        let mut files = self.files();
        let same = files.all.iter().find(|file| *file.name == *name && file.text == text).cloned();
        same.unwrap_or_else(|| files.add(name, text.to_owned(), 0))
    }

    /// Adds a file that is part of the compiler.
    pub(crate) fn add_built_in(&self, name: &str, text: &str) -> Arc<SourceFile> {
        self.files().add_once(name, || text.to_owned(), FileId::BUILT_IN)
    }

    /// Reads a file, unless it was read already by the same path.
    pub(crate) fn load(&self, path: &Path) -> io::Result<Arc<SourceFile>> {
        let name = path.to_string_lossy();
        if let Some(file) = self.files().by_name.get(&*name) {
            return Ok(file.clone());
        }
        let text = checked_decode(read_bounded(File::open(path)?)?, self.loose_bytes)?;
        Ok(self.files().add_once(&name, || text, 0))
    }
}

/// Reads to the end, or fails if there is too much, as from a device that never ends.
pub(crate) fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(TYPICAL_FILE_SIZE);
    reader.take(MAX_FILE_SIZE).read_to_end(&mut bytes)?;
    check_size(&bytes).map(|()| bytes)
}

fn check_size(bytes: &[u8]) -> io::Result<()> {
    if bytes.len() as u64 >= MAX_FILE_SIZE {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, "an input must be under 512 MiB"));
    }
    Ok(())
}

fn checked_decode(bytes: Vec<u8>, loose: LooseBytes) -> io::Result<String> {
    check_size(&bytes)?;
    decode(bytes, loose)
        .ok_or_else(|| io::Error::new(io::ErrorKind::InvalidData, "it is a binary file"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let file = Sources::default().add("a.c", "é\n«x» y".into()).unwrap();
        assert_eq!(file.position(file.text.find('y').unwrap() as u32), (2, 5));
        assert_eq!(file.line(1), "é");
    }
}
