//! The flags of a C compiler that change what a file means, and so may differ from file to file.

use std::path::{Path, PathBuf};

use super::basic::Integer;

#[derive(Clone, Debug, Default)]
pub(crate) struct Flags {
    /// The directories of `-iquote`, which only a quoted name is looked for in.
    pub quote_dirs: Vec<PathBuf>,
    /// The directories of `-I`.
    pub include_dirs: Vec<PathBuf>,
    /// The directories of `-isystem`, whose headers get no warnings.
    pub system_dirs: Vec<PathBuf>,
    /// The `-D` and `-U` flags, in order.
    pub macros: Vec<MacroOption>,
    /// The files of `-include`.
    pub forced_includes: Vec<PathBuf>,
    pub is_char_unsigned: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum MacroOption {
    /// `NAME`, `NAME=BODY` or `NAME(PARAMETERS)=BODY`.
    Define(String),
    Undefine(String),
}

impl Flags {
    /// The directories in the order of the search. One that is a system's too counts only as that.
    pub(crate) fn search_path(&self) -> impl Iterator<Item = &Path> {
        let plain = self.include_dirs.iter().filter(|it| !self.system_dirs.contains(it));
        self.quote_dirs.iter().chain(plain).chain(&self.system_dirs).map(PathBuf::as_path)
    }

    pub(crate) fn is_system_header(&self, path: &Path) -> bool {
        self.system_dirs.iter().any(|directory| path.starts_with(directory))
    }

    pub(super) fn plain_char(&self) -> Integer {
        if self.is_char_unsigned { Integer::UnsignedPlainChar } else { Integer::Char }
    }

    /// The directives that stand for the flags, to be read before the file.
    pub(super) fn directives(&self) -> String {
        let of_macro = |option: &MacroOption| match option {
            MacroOption::Define(text) => {
                let (name, body) = text.split_once('=').unwrap_or((text, "1"));
                format!("#define {name} {}\n\n", body.replace('\n', " "))
            }
            MacroOption::Undefine(name) => format!("#undef {name}\n\n"),
        };
        let of_char = self.is_char_unsigned.then(|| "#define __CHAR_UNSIGNED__ 1\n".into());
        let includes =
            self.forced_includes.iter().map(|path| format!("#include \"{}\"\n", path.display()));
        of_char.into_iter().chain(self.macros.iter().map(of_macro)).chain(includes).collect()
    }
}

#[cfg(feature = "cli")]
impl Flags {
    /// As if these flags were followed by the others on one command line.
    pub(crate) fn then(mut self, later: &Self) -> Self {
        self.quote_dirs.extend_from_slice(&later.quote_dirs);
        self.include_dirs.extend_from_slice(&later.include_dirs);
        self.system_dirs.extend_from_slice(&later.system_dirs);
        self.macros.extend_from_slice(&later.macros);
        self.forced_includes.extend_from_slice(&later.forced_includes);
        self.is_char_unsigned |= later.is_char_unsigned;
        self
    }

    /// The flags as gcc takes them.
    pub(crate) fn arguments(&self) -> Vec<String> {
        let mut words: Vec<_> =
            self.include_dirs.iter().map(|folder| format!("-I{}", folder.display())).collect();
        words.extend(self.macros.iter().map(|option| match option {
            MacroOption::Define(text) => format!("-D{text}"),
            MacroOption::Undefine(name) => format!("-U{name}"),
        }));
        for (flag, paths) in [
            ("-iquote", &self.quote_dirs),
            ("-isystem", &self.system_dirs),
            ("-include", &self.forced_includes),
        ] {
            words.extend(paths.iter().flat_map(|path| [flag.into(), path.display().to_string()]));
        }
        words.extend(self.is_char_unsigned.then(|| "-funsigned-char".into()));
        words
    }
}
