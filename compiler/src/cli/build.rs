//! `weir build`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use weir_passes::ir::text::{self, Style};

use super::compile_flags::CompileFlags;
use super::failure::{Failure, Status};
use super::output::write_file;

const EXAMPLES: &str = "\
Examples:
  weir build -O main.c util.c -o app.wbc
  weir build -O1 --emit blocks loop.c
  weir build --passes cse,copy-prop --print-changed loop.c -o /dev/null";

/// Compile a program to a bytecode file, or print one of its stages
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Build {
    /// Where to write [default: NAME.wbc after the first file; standard output with --emit]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write this stage as text
    #[arg(long, value_name = "STAGE")]
    emit: Option<Stage>,
    #[command(flatten)]
    compile: CompileFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Stage {
    /// The tokens, after preprocessing
    Tokens,
    /// The syntax tree
    Ast,
    /// Three-address code, after the passes, in a form that weir reads back
    Tac,
    /// The same in basic blocks, with their edges
    Blocks,
    /// The disassembled bytecode
    Bytecode,
}

impl Build {
    pub(super) fn execute(mut self) -> Status {
        self.compile.read_database()?;
        let output = self.output_path();
        self.compile.protect_inputs(&output)?;
        // `--emit bytecode -o a.wbc` can only mean a file that runs, and not its disassembly.
        let names_bytecode = output.extension().is_some_and(|extension| extension == "wbc");
        let data = match self.emit.filter(|&stage| !(stage == Stage::Bytecode && names_bytecode)) {
            Some(stage) => self.text(stage)?.into_bytes(),
            None => self.compile.module()?.to_bytes(),
        };
        write_file(&output, &data)?;
        Ok(ExitCode::SUCCESS)
    }

    fn output_path(&self) -> PathBuf {
        match (&self.output, self.emit) {
            (Some(path), _) => path.clone(),
            (None, Some(_)) => "-".into(),
            (None, None) => {
                let name = self.compile.files()[0].file_name().filter(|&name| name != "-");
                Path::new(name.unwrap_or("a".as_ref())).with_extension("wbc")
            }
        }
    }

    fn text(&self, stage: Stage) -> Result<String, Failure> {
        Ok(match stage {
            Stage::Tokens => self.compile.in_time(|it| Ok(it.compiler()?.tokens()?))?,
            Stage::Ast => self.compile.in_time(|it| Ok(it.compiler()?.syntax_tree()?))?,
            Stage::Tac => text::print(&self.compile.program()?, Style::Exact),
            Stage::Blocks => text::print(&self.compile.program()?, Style::Blocks),
            Stage::Bytecode => self.compile.partial_module()?.to_string(),
        })
    }
}
