//! The `weir` command.

fn main() -> std::process::ExitCode {
    weir_compiler::cli::main()
}
