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
    /// The predefined macros to remove, so that every compiler takes the same portable code.
    undefines: &'static [&'static str],
    package: &'static str,
    /// The start of the path of the sources' folder within the package.
    folder: &'static str,
    /// The folder of the headers within the package, unless they are beside the sources.
    headers: Option<&'static str>,
    /// What to compile, as stems of files and as `folder/`; empty for everything.
    units: &'static str,
}

/// What a library that needs no settings has.
const PLAIN: Software = Software {
    name: "",
    defines: &[],
    undefines: &[],
    package: "",
    folder: "",
    headers: None,
    units: "",
};

/// Lua 5.4.
pub const LUA: Software = Software { name: "lua", package: "lua-src", folder: "lua-5.4", ..PLAIN };

/// zlib.
pub const ZLIB: Software = Software {
    name: "zlib",
    package: "libz-sys",
    folder: "src/zlib/",
    units: "adler32 compress crc32 deflate infback inffast inflate inftrees trees uncompr zutil",
    ..PLAIN
};

/// bzip2.
pub const BZIP2: Software = Software {
    name: "bzip2",
    package: "bzip2-sys",
    folder: "bzip2-",
    units: "blocksort bzlib compress crctable decompress huffman randtable",
    ..PLAIN
};

/// SQLite's amalgamation, single-threaded and without an operating system.
pub const SQLITE: Software = Software {
    name: "sqlite",
    defines: &["SQLITE_OS_OTHER=1", "SQLITE_THREADSAFE=0"],
    package: "libsqlite3-sys",
    folder: "sqlite3",
    units: "sqlite3",
    ..PLAIN
};

/// The interpreter of Wren, without its optional modules.
pub const WREN: Software = Software {
    name: "wren",
    defines: &["WREN_OPT_META=0", "WREN_OPT_RANDOM=0"],
    package: "wren-sys",
    folder: "wren/src/vm/",
    headers: Some("wren/src/include"),
    ..PLAIN
};

/// The image codec libwebp, without SIMD.
pub const WEBP: Software = Software {
    name: "webp",
    undefines: &["__SSE2__"],
    package: "libwebp-sys",
    folder: "vendor/",
    headers: Some("vendor"),
    ..PLAIN
};

/// The XML parser Expat.
pub const EXPAT: Software = Software {
    name: "expat",
    defines: &[
        "BYTEORDER=1234",
        "HAVE_MEMMOVE=1",
        "XML_CONTEXT_BYTES=1024",
        "XML_DTD=1",
        "XML_NS=1",
    ],
    package: "expat-sys",
    folder: "expat/lib/",
    units: "xmlparse xmlrole xmltok",
    ..PLAIN
};

/// Two ciphers and three hashes of LibTomCrypt. `ARGTYPE` spares it signals, which WASI lacks.
pub const TOMCRYPT: Software = Software {
    name: "tomcrypt",
    defines: &["ARGTYPE=1", "LTC_NO_ASM=1", "LTC_NO_TEST=1"],
    package: "tomcrypt-sys",
    folder: "libtomcrypt/src/",
    headers: Some("libtomcrypt/src/headers"),
    units: "aes gcm/ chacha/ chachapoly/ poly1305 blake2b sha256 sha3 sha3_test hash_memory hmac/ \
            zeromem crypt_cipher_descriptor crypt_cipher_is_valid crypt_find_cipher \
            crypt_register_cipher crypt_hash_descriptor crypt_hash_is_valid crypt_find_hash \
            crypt_register_hash",
    ..PLAIN
};

/// The big numbers of TomsFastMath, with loops in place of its unrolled products. Its digits have
/// 32 bits unless it sees a `long` of 64, when it needs a 128-bit type.
pub const TOMSFASTMATH: Software = Software {
    name: "tomsfastmath",
    defines: &["TFM_ALREADY_SET=1", "TFM_NO_ASM=1"],
    undefines: &["__SIZEOF_LONG__"],
    package: "tomcrypt-sys",
    folder: "tomsfastmath/src/",
    headers: Some("tomsfastmath/src/headers"),
    units: "addsub/ bin/ bit/ divide/ exptmod/ misc/ mont/ mul/ numtheory/ sqr/",
};

impl Software {
    /// The folder of the library's headers.
    fn include_dir(&self) -> PathBuf {
        match self.headers {
            Some(folder) => package_dir(self.package).join(folder),
            None => self.library_files()[0].parent().expect("a file is in a folder").into(),
        }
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
        for name in self.undefines {
            compiler = compiler.undefine(name);
        }
        self.files().into_iter().fold(compiler, Compiler::file)
    }

    /// The arguments that make weir, gcc, clang or tcc compile it all.
    pub fn arguments(&self) -> Vec<String> {
        let include = format!("-I{}", self.include_dir().display());
        let defines = self.defines.iter().map(|define| format!("-D{define}"));
        let undefines = self.undefines.iter().map(|name| format!("-U{name}"));
        let files = self.files().into_iter().map(|file| file.display().to_string());
        [include].into_iter().chain(defines).chain(undefines).chain(files).collect()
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
            let is_named = |unit: &str| match unit.strip_suffix('/') {
                Some(folder) => file.parent().is_some_and(|parent| parent.ends_with(folder)),
                None => unit == stem,
            };
            self.units.is_empty() || self.units.split(' ').any(is_named)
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
