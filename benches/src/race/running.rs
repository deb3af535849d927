//! The race in run time. Every contestant starts from a program that is already compiled,
//! weir from bytecode. So its time, unlike Wasmtime's, includes making machine code.

use std::path::{Path, PathBuf};

use weir_testsuite::files_under;
use weir_testsuite::software::{BZIP2, EXPAT, LUA, TOMCRYPT, TOMSFASTMATH, WEBP, WREN, ZLIB};

use super::peers::{Peer, Program};
use crate::measure::{Bench, Invocation, Result, print_head, print_row};

/// The contestants, and the conditions that they run under.
pub(super) struct Track<'a> {
    pub bench: &'a Bench,
    pub weir: &'a Invocation,
    /// `weir build` with its flags.
    pub build: Invocation,
    /// Those of the first contestant, and then those with which weir is its own peer.
    pub run_flags: &'a [String],
    pub peers: &'a [Peer],
    pub scale: u32,
    pub cache: &'a Path,
    pub scratch: &'a Path,
}

impl Track<'_> {
    /// Races the programs whose names contain one of `filters`, or all if there is none.
    pub(super) fn race(&self, filters: &[String]) -> Result<()> {
        let mut programs = all_programs();
        programs.retain(|it| filters.is_empty() || filters.iter().any(|f| it.name.contains(f)));
        if programs.is_empty() {
            return Err("no program has such a name".into());
        }
        let mut head = vec!["program".to_owned(), "weir (s)".to_owned()];
        head.extend(self.rivals().map(|rival| format!("{rival} (s)")));
        head.extend(self.rivals().map(|rival| format!("weir / {rival}")));
        print_head(&head);

        let mut rows = Vec::new();
        for program in &programs {
            let mut row = self.times(program)?;
            let ratios: Vec<_> = row[1..].iter().map(|peer| row[0] / peer).collect();
            row.extend(ratios);
            print_figures(&program.name, row.iter().copied());
            rows.push(row);
        }
        let columns = || (0..head.len() - 1).map(|index| rows.iter().map(move |row| row[index]));
        let log_sums = columns().map(|column| column.map(f64::ln).sum::<f64>());
        print_figures("**geometric mean**", log_sums.map(|sum| (sum / rows.len() as f64).exp()));
        print_figures("**worst**", columns().map(|column| column.fold(0.0, f64::max)));
        Ok(())
    }

    /// The names of all contestants but the first.
    fn rivals(&self) -> impl Iterator<Item = String> {
        let own = self.run_flags[1..].iter().map(|flags| format!("weir {flags}"));
        own.chain(self.peers.iter().map(|peer| peer.name().into()))
    }

    /// The seconds that weir takes, and then each rival.
    fn times(&self, program: &Program) -> Result<Vec<f64>> {
        let bytecode = self.scratch.join("program.wbc");
        self.build.clone().args(&program.arguments).arg("-o").arg(&bytecode).run()?;
        let run = |flags: &String| self.weir.clone().arg("run").args(flags.split_whitespace());
        let mut commands =
            Vec::from_iter(self.run_flags.iter().map(|it| run(it).arg(&bytecode).arg("--")));
        for peer in self.peers {
            commands.push(peer.prepare(program, self.cache)?);
        }
        let commands: Vec<_> =
            commands.into_iter().map(|it| it.arg(self.scale.to_string())).collect();
        let samples = self.bench.in_turns(&commands, self.bench.rounds)?;
        for (peer, sample) in self.rivals().zip(&samples[1..]) {
            if sample.output != samples[0].output {
                let name = &program.name;
                return Err(format!("{name} prints one thing on weir and another on {peer}").into());
            }
        }
        Ok(samples.iter().map(|sample| sample.seconds).collect())
    }
}

fn all_programs() -> Vec<Program> {
    let single_file = |path: PathBuf| Program {
        name: path.file_stem().unwrap_or_default().display().to_string(),
        arguments: vec![path.display().to_string()],
    };
    let software = [LUA, ZLIB, BZIP2, WREN, WEBP, EXPAT, TOMCRYPT, TOMSFASTMATH]
        .map(|it| Program { name: it.name.into(), arguments: it.arguments() });
    files_under("benches/programs", "c").into_iter().map(single_file).chain(software).collect()
}

fn print_figures(label: &str, figures: impl Iterator<Item = f64>) {
    let cells = figures.map(|figure| format!("{figure:.3}"));
    print_row(&[label.to_owned()].into_iter().chain(cells).collect::<Vec<_>>());
}
