//! `cargo run -p weir-benches --example race -- --help`

use clap::Parser;

fn main() -> weir_benches::Result<()> {
    weir_benches::race::Race::parse().run()
}
