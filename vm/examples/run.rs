//! Runs a bytecode file with nothing but `weir-vm`:
//!
//! ```text
//! weir build -O hello.c -o hello.wbc
//! cargo run -p weir-vm --example run -- hello.wbc [ARG...]
//! ```

use std::error::Error;
use std::process::ExitCode;

use weir_vm::bytecode::Module;
use weir_vm::{Builder, Outcome};

fn main() -> ExitCode {
    match run() {
        Ok(Outcome::Exited(status)) => ExitCode::from(status as u8),
        Ok(outcome) => {
            eprintln!("{outcome}");
            ExitCode::from(134)
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<Outcome, Box<dyn Error>> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let path = args.first().ok_or("give the path of a .wbc file")?;
    let module = Module::from_bytes(&std::fs::read(path)?)?;
    let sandbox = Builder::new().args(args).inherit_stdio().max_memory(256 << 20);
    Ok(sandbox.instantiate(module)?.run()?)
}
