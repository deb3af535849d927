//! The other ways to run C: how each is installed, and how it builds and starts a program.

use std::env::consts::ARCH;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use weir_testsuite::repository;

use crate::measure::{Invocation, Result};

/// The wheel of Wasmtime holds its C library, which saves building that.
const WASMTIME_WHEEL: &str = "wasmtime==51.0.0";

/// Lua and Wren refer to `clock`, which WASI only emulates.
const CLOCK_ON_WASI: &[&str] =
    &["-D_WASI_EMULATED_PROCESS_CLOCKS", "-lwasi-emulated-process-clocks"];

/// These WebAssembly programs cannot unwind, so Lua aborts on an error instead; its workload raises none.
/// The rest lets its `io` and `os` libraries compile, which the driver then leaves unopened.
const LUA_ON_WASI: &[&str] = &[
    "-DLUAI_THROW(L,c)=abort()",
    "-DLUAI_TRY(L,c,a)=a",
    "-Dluai_jmpbuf=int",
    "-D_WASI_EMULATED_SIGNAL",
    "-DL_tmpnam=32",
    "-Wno-implicit-function-declaration",
    "-Wno-int-conversion",
];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Peer {
    /// Machine code from gcc -O2
    Gcc,
    /// WebAssembly from clang -O2, which Wasmtime has compiled beforehand
    Wasmtime,
    /// WebAssembly from clang -O2, on wasmi
    Wasmi,
    /// WebAssembly from clang -O2, on the interpreter of Silverfir-nano
    Silverfir,
}

/// What a compiler is given to make one program.
pub(super) struct Program {
    pub name: String,
    pub arguments: Vec<String>,
}

impl Peer {
    pub(super) fn name(self) -> &'static str {
        match self {
            Peer::Gcc => "gcc -O2",
            Peer::Wasmtime => "Wasmtime",
            Peer::Wasmi => "wasmi",
            Peer::Silverfir => "Silverfir",
        }
    }

    /// The command that runs a program. Builds whatever the cache lacks.
    pub(super) fn prepare(self, program: &Program, cache: &Path) -> Result<Invocation> {
        Ok(match self {
            Peer::Gcc => Invocation::of(program.build(&["gcc", "-O2"], "exe", cache)?),
            Peer::Wasmtime => {
                let (runner, wasm) = (wasmtime(cache)?, program.wasm(cache)?);
                let code = wasm.with_extension("cwasm");
                if !code.exists() {
                    runner.clone().arg("compile").arg(wasm).arg(&code).run()?;
                }
                runner.arg("run").arg(code)
            }
            Peer::Wasmi => wasmi(cache)?.arg(program.wasm(cache)?),
            Peer::Silverfir => silverfir(cache)?.arg(program.wasm(cache)?),
        })
    }
}

impl Program {
    fn wasm(&self, cache: &Path) -> Result<PathBuf> {
        let clang = ["clang-19", "--target=wasm32-wasi", "-O2", "-Wl,-z,stack-size=1048576"];
        match self.name.as_str() {
            "lua" => {
                // Lua includes this header even when it does not use it, and WASI has none.
                fs::create_dir_all(cache)?;
                fs::write(cache.join("setjmp.h"), "")?;
                let include = format!("-I{}", cache.display());
                let command = [&clang, CLOCK_ON_WASI, LUA_ON_WASI, &[&include]].concat();
                self.build(&command, "wasm", cache)
            }
            "wren" => self.build(&[&clang, CLOCK_ON_WASI].concat(), "wasm", cache),
            _ => self.build(&clang, "wasm", cache),
        }
    }

    /// The output is named after the command and the C files, so that a change makes a new one.
    fn build(&self, compiler: &[&str], extension: &str, cache: &Path) -> Result<PathBuf> {
        let mut hasher = DefaultHasher::new();
        compiler.hash(&mut hasher);
        for argument in &self.arguments {
            fs::read(argument).unwrap_or_else(|_| argument.clone().into()).hash(&mut hasher);
        }
        let folder = cache.join("programs");
        let output = folder.join(format!("{}-{:016x}.{extension}", self.name, hasher.finish()));
        if !output.exists() {
            fs::create_dir_all(folder)?;
            let command = Invocation::of(compiler[0]).args(&compiler[1..]).args(&self.arguments);
            command.args(["-w", "-lm", "-o"]).arg(&output).run()?;
        }
        Ok(output)
    }
}

fn wasmtime(cache: &Path) -> Result<Invocation> {
    let (root, runner) = (cache.join("wasmtime"), cache.join("wasmtime/runner"));
    if !root.exists() {
        let pip = ["-m", "pip", "install", "--quiet", "--no-deps", WASMTIME_WHEEL, "--target"];
        Invocation::of("python3").args(pip).arg(&root).run()?;
    }
    let library = root.join(format!("wasmtime/linux-{ARCH}/_libwasmtime.so"));
    let source = repository().join("benches/peers/wasmtime/runner.c");
    let build = Invocation::of("gcc").args(["-O2", "-Wall", "-Werror"]).arg(source);
    installed(&runner, &build.arg(std::path::absolute(library)?).arg("-o").arg(&runner))
}

fn wasmi(cache: &Path) -> Result<Invocation> {
    let root = cache.join("wasmi");
    let install = Invocation::of(env!("CARGO"))
        .args(["install", "wasmi_cli@2.0.0", "--locked", "--no-default-features"])
        .arg("--features=stable,run,wasi,validate,memory64,auto-dispatch")
        .arg("--root")
        .arg(&root);
    installed(&root.join("bin/wasmi"), &install)
}

fn silverfir(cache: &Path) -> Result<Invocation> {
    let target = cache.join("silverfir");
    let build = Invocation::of(env!("CARGO"))
        .args(["build", "--release", "--locked", "--examples", "--manifest-path"])
        .arg(repository().join("benches/peers/silverfir/Cargo.toml"))
        .arg("--target-dir")
        .arg(&target);
    installed(&target.join("release/examples/runner"), &build)
}

fn installed(binary: &Path, install: &Invocation) -> Result<Invocation> {
    if !binary.exists() {
        install.run()?;
    }
    Ok(Invocation::of(binary))
}
