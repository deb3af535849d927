//! The race in run time. Every contestant starts from a program that is already compiled.

use std::path::{Path, PathBuf};

use weir_testsuite::files_under;
use weir_testsuite::software::{BZIP2, LUA, ZLIB};

use super::peers::{Peer, Program};
use crate::measure::{Bench, Invocation, Result, print_head, print_row};

/// The contestants, and the conditions that they run under.
pub(super) struct Track<'a> {
    pub bench: &'a Bench,
    pub weir: &'a Invocation,
    /// `weir build` with its flags.
    pub build: Invocation,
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
        head.extend(self.peers.iter().map(|peer| format!("{} (s)", peer.name())));
        head.extend(self.peers.iter().map(|peer| format!("weir / {}", peer.name())));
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

    /// The seconds that weir takes, and then each peer.
    fn times(&self, program: &Program) -> Result<Vec<f64>> {
        let bytecode = self.scratch.join("program.wbc");
        self.build.clone().args(&program.arguments).arg("-o").arg(&bytecode).run()?;
        let mut commands = vec![self.weir.clone().arg("run").arg(bytecode).arg("--")];
        for peer in self.peers {
            commands.push(peer.prepare(program, self.cache)?);
        }
        let commands: Vec<_> =
            commands.into_iter().map(|it| it.arg(self.scale.to_string())).collect();
        let samples = self.bench.in_turns(&commands, self.bench.rounds)?;
        for (peer, sample) in self.peers.iter().zip(&samples[1..]) {
            if sample.output != samples[0].output {
                let (name, peer) = (&program.name, peer.name());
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
    let software =
        [LUA, ZLIB, BZIP2].map(|it| Program { name: it.name.into(), arguments: it.arguments() });
    files_under("benches/programs", "c").into_iter().map(single_file).chain(software).collect()
}

fn print_figures(label: &str, figures: impl Iterator<Item = f64>) {
    let cells = figures.map(|figure| format!("{figure:.3}"));
    print_row(&[label.to_owned()].into_iter().chain(cells).collect::<Vec<_>>());
}
