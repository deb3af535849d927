//! Runs C inside a Rust program: `cargo run --example embed`.

use std::time::Duration;

use weir_compiler::vm::scalar::{Signature, Ty, Value};
use weir_compiler::vm::{Builder, Capture, Memory, Stop};
use weir_compiler::{Compiler, Level};

const PLUGIN: &str = r#"
    #include <stdio.h>

    double price_of(const char *item);

    double bill(const char *item, int count) {
        double total = count * price_of(item);
        printf("%d x %s = %.2f\n", count, item, total);
        return total;
    }

    void spin(void) { for (;;); }
"#;

/// What the guest calls. A pointer is an `i64` address in its memory.
fn price_of(memory: &mut Memory, arguments: &[Value]) -> Result<Option<Value>, Stop> {
    let price = if memory.c_string(arguments[0].bits())? == b"tea" { 2.5 } else { 4.0 };
    Ok(Some(Value::from(price)))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let signature = Signature::new([Ty::I64], Some(Ty::F64));
    let compiled = Compiler::new()
        .source("plugin.c", PLUGIN)
        .import("price_of", signature.clone())
        .export("bill")
        .export("spin")
        .level(Level::O2)
        .compile()?;

    let output = Capture::new();
    let mut instance = Builder::new()
        .host_function("price_of", signature, price_of)
        .stdout(output.clone())
        .max_memory(16 << 20)
        .timeout(Duration::from_millis(200))
        .instantiate(compiled.module)?;

    let item = instance.allocate(b"tea\0")?;
    let total = instance.call("bill", &[Value::from_bits(Ty::I64, item), Value::from(3)])?;
    println!("the guest printed {:?} and returned {total:?}", output.text());

    if let Err(error) = instance.call("spin", &[]) {
        println!("{error}");
    }
    Ok(())
}
