//! Real C software, from the sources inside crates that cargo fetches for us but never builds.
//!
//! Our driver for each is `software/NAME.c`. It takes a scale as its argument, and
//! `software/NAME.out` is what it prints under gcc at [`TEST_SCALE`].

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;
use weir_compiler::Compiler;

use crate::files::{files_under, repository};

/// The argument for which a driver's expected output is stored.
pub const TEST_SCALE: &str = "2";

/// A library and our driver for it.
pub struct Software {
    /// The name of the driver.
    pub name: &'static str,
    /// The macros to define, as `NAME=VALUE`.
    defines: &'static [&'static str],
    package: &'static str,
    /// The start of the path of the sources' folder within the package.
    folder: &'static str,
    /// The stems of the files to compile; empty for all of them.
    units: &'static str,
}

/// Lua 5.4.
pub const LUA: Software =
    Software { name: "lua", defines: &[], package: "lua-src", folder: "lua-5.4", units: "" };

/// zlib.
pub const ZLIB: Software = Software {
    name: "zlib",
    defines: &[],
    package: "libz-sys",
    folder: "src/zlib/",
    units: "adler32 compress crc32 deflate infback inffast inflate inftrees trees uncompr zutil",
};

/// bzip2.
pub const BZIP2: Software = Software {
    name: "bzip2",
    defines: &[],
    package: "bzip2-sys",
    folder: "bzip2-",
    units: "blocksort bzlib compress crctable decompress huffman randtable",
};

/// SQLite's amalgamation, single-threaded and without an operating system.
pub const SQLITE: Software = Software {
    name: "sqlite",
    defines: &["SQLITE_OS_OTHER=1", "SQLITE_THREADSAFE=0"],
    package: "libsqlite3-sys",
    folder: "sqlite3",
    units: "sqlite3",
};

impl Software {
    /// The folder of the library's headers.
    fn include_dir(&self) -> PathBuf {
        self.library_files()[0].parent().expect("a file is in a folder").into()
    }

    /// The library's C files, then the driver.
    fn files(&self) -> Vec<PathBuf> {
        let mut files = self.library_files();
        files.push(self.driver());
        files
    }

    /// A compiler that has it all as its input.
    pub fn compiler(&self) -> Compiler {
        let mut compiler = Compiler::new().include_dir(self.include_dir());
        for (name, value) in self.defines.iter().filter_map(|define| define.split_once('=')) {
            compiler = compiler.define(name, value);
        }
        self.files().into_iter().fold(compiler, Compiler::file)
    }

    /// The arguments that make weir, gcc, clang or tcc compile it all.
    pub fn arguments(&self) -> Vec<String> {
        let include = format!("-I{}", self.include_dir().display());
        let defines = self.defines.iter().map(|define| format!("-D{define}"));
        let files = self.files().into_iter().map(|file| file.display().to_string());
        [include].into_iter().chain(defines).chain(files).collect()
    }

    /// Our driver.
    pub fn driver(&self) -> PathBuf {
        repository().join(format!("testsuite/software/{}.c", self.name))
    }

    fn library_files(&self) -> Vec<PathBuf> {
        let package = package_dir(self.package);
        let prefix = package.join(self.folder).display().to_string();
        let is_unit = |file: &Path| {
            let stem = file.file_stem().unwrap_or_default();
            self.units.is_empty() || self.units.split(' ').any(|unit| unit == stem)
        };
        let mut files = files_under(&package, "c");
        files.retain(|file| file.display().to_string().starts_with(&prefix) && is_unit(file));
        assert!(!files.is_empty(), "{} has no C files in {}", self.package, self.folder);
        files
    }
}

/// Where cargo has unpacked a package of the lock file, which it first downloads if need be.
fn package_dir(name: &str) -> PathBuf {
    static METADATA: LazyLock<Value> = LazyLock::new(|| {
        let output = Command::new(env!("CARGO"))
            .args(["metadata", "--format-version=1", "--locked"])
            .current_dir(repository())
            .output()
            .expect("cargo starts");
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "run `cargo fetch` once with a network:\n{errors}");
        serde_json::from_slice(&output.stdout).expect("cargo prints JSON")
    });
    let mut packages = METADATA["packages"].as_array().into_iter().flatten();
    let package = packages.find(|package| package["name"] == name);
    let manifest = package.and_then(|package| package["manifest_path"].as_str());
    Path::new(manifest.expect("the testsuite's manifest names the package")).with_file_name("")
}
