//! `runner PROGRAM.wasm [ARG...]` runs a WASI command on Silverfir-nano's interpreter.

use std::error::Error;

use sf_nano_core::wasi::{WasiContextBuilder, wasi_imports};
use sf_nano_core::{Config, Engine, Instance};

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let wasm = std::fs::read(args.first().ok_or("usage: runner PROGRAM.wasm [ARG...]")?)?;
    let engine = Engine::new(Config::new()).map_err(|error| format!("{error:?}"))?;
    let imports = wasi_imports(WasiContextBuilder::new().args(&args).build());
    let mut instance =
        Instance::new(&engine, &wasm, &imports).map_err(|error| error.to_string())?;
    match instance.invoke("_start", &[]) {
        Ok(_) => Ok(()),
        Err(error) => std::process::exit(error.exit_code().ok_or_else(|| error.to_string())?),
    }
}
