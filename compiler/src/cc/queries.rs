//! The answers to the flags by which build systems ask about a compiler.

/// What `__GNUC__` and its companions say.
const GCC_VERSION: &str = "4.9.4";
/// It names no processor or system, so that no build chooses their assembly or their libraries.
const MACHINE: &str = "weir-unknown-none";

pub(crate) fn version() -> String {
    format!("weir cc {}, compatible with gcc version {GCC_VERSION}\n", env!("CARGO_PKG_VERSION"))
}

pub(super) fn answer(flag: &str) -> Option<String> {
    let flag = flag.strip_prefix('-')?;
    let line = match flag.strip_prefix('-').unwrap_or(flag) {
        "version" if flag == "-version" => return Some(version()),
        "dumpversion" | "dumpfullversion" => GCC_VERSION,
        "dumpmachine" => MACHINE,
        "print-multiarch" | "print-sysroot" => "",
        "print-multi-directory" | "print-multi-os-directory" => ".",
        "print-search-dirs" => "install: \nprograms: =\nlibraries: =",
        // Like gcc, it gives back the name of what it does not have.
        query => match query.split_once('=')? {
            ("print-prog-name" | "print-file-name", name) => name,
            _ => return None,
        },
    };
    Some(format!("{line}\n"))
}
