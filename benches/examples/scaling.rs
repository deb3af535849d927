//! `cargo run -p weir-benches --example scaling -- --help`

use clap::Parser;

fn main() -> weir_benches::Result<()> {
    weir_benches::scaling::Scaling::parse().run()
}
