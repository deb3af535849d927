//! The `weir` command. Each subcommand is a file that parses flags, calls the library and prints.

mod analyze;
mod bench;
mod build;
mod cc;
mod compile_flags;
mod completions;
mod difftest;
mod engine_flag;
mod failure;
mod gcc_flags;
mod graph;
mod launcher;
mod output;
mod passes;
mod pipeline_flags;
mod report;
mod result;
mod run;
mod sandbox_flags;
mod slice;
mod source_flags;
mod units;
mod watch_flags;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser};

use failure::Status;

/// Compile, optimize and run C in a sandbox, and see what each pass does
#[derive(Parser)]
#[command(name = "weir", version, after_help = "Example:\n  weir run -O hello.c")]
#[command(args_override_self = true)]
enum Command {
    Run(run::Run),
    Build(build::Build),
    Cc(cc::Cc),
    Passes(passes::Passes),
    Difftest(difftest::Difftest),
    Bench(bench::Bench),
    Analyze(analyze::Analyze),
    Graph(graph::Graph),
    Slice(slice::Slice),
    Report(report::Report),
    Completions(completions::Completions),
}

impl Command {
    fn execute(self) -> Status {
        match self {
            Self::Run(command) => command.execute(),
            Self::Build(command) => command.execute(),
            Self::Cc(command) => command.execute(),
            Self::Passes(command) => command.execute(),
            Self::Difftest(command) => command.execute(),
            Self::Bench(command) => command.execute(),
            Self::Analyze(command) => command.execute(),
            Self::Graph(command) => command.execute(),
            Self::Slice(command) => command.execute(),
            Self::Report(command) => command.execute(),
            Self::Completions(command) => command.execute(Self::command()),
        }
    }
}

/// Carries out the process's command line.
pub fn main() -> ExitCode {
    let command = parse(std::env::args_os().collect()).unwrap_or_else(|error| error.exit());
    crate::driver::on_deep_stack(|| command.execute()).unwrap_or_else(|failure| {
        output::tell(failure.render(output::messages_have_colour()));
        failure.exit_code()
    })
}

fn parse(words: Vec<OsString>) -> Result<Command, clap::Error> {
    let is_driver = |name| Path::new(name).file_stem().is_some_and(|it| it == "weir-cc");
    match &words[..] {
        [_, flag, file, arguments @ ..] if flag == launcher::FLAG => {
            launcher::parse(file, arguments)
        }
        [name, rest @ ..] if is_driver(name) => Ok(Command::Cc(cc::Cc::new(rest))),
        [_, command, rest @ ..] if command == "cc" => Ok(Command::Cc(cc::Cc::new(rest))),
        _ => parse_flags(words),
    }
}

/// Parses the command line of any command but `cc`, which has gcc's grammar.
fn parse_flags(words: Vec<OsString>) -> Result<Command, clap::Error> {
    // The placeholder is added only here, since completion scripts offer hidden flags too.
    let mut parser = Command::command().arg(gcc_flags::placeholder());
    let first = words.get(1).map(|it| it.to_string_lossy()).unwrap_or_default();
    if first.contains('.') && !first.starts_with('-') {
        let file = output::quoted(&first);
        let message = format!("`{first}` is not a command; did you mean `weir run {file}`?");
        return Err(parser.error(ErrorKind::InvalidSubcommand, message));
    }
    let words = gcc_flags::normalize(words)
        .map_err(|message| clap::Error::raw(ErrorKind::UnknownArgument, message + "\n"))?;
    Command::from_arg_matches(&parser.try_get_matches_from(words)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_are_consistent_and_each_command_shows_an_example() {
        Command::command().debug_assert();
        for command in Command::command().get_subcommands() {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(help.contains(&format!("weir {}", command.get_name())), "{command}");
        }
    }
}
