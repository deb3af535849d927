//! Shows that ten times the input costs at most fifteen times the time and memory.

use std::fs;

use clap::Parser;

use crate::measure::{Bench, Result, print_head, print_row};
use crate::shapes::SHAPES;

const GROWTH: usize = 10;
const ALLOWED_GROWTH: f64 = 15.0;

/// Compiles programs of five shapes at two sizes, and fails if a cost grows much faster than the
/// size.
#[derive(Parser)]
pub struct Scaling {
    /// Only the shapes whose names contain this
    #[arg(default_value = "")]
    shape: String,
    /// The flags with which weir compiles
    #[arg(long, default_value = "-O", allow_hyphen_values = true)]
    flags: String,
    /// Write the programs to this folder, and keep them
    #[arg(long, value_name = "DIR")]
    keep: Option<std::path::PathBuf>,
    #[command(flatten)]
    bench: Bench,
}

impl Scaling {
    /// Prints a Markdown table. Fails if any shape grows too fast.
    pub fn run(&self) -> Result<()> {
        let shapes: Vec<_> = SHAPES.iter().filter(|it| it.name.contains(&self.shape)).collect();
        if shapes.is_empty() {
            return Err("no shape has such a name".into());
        }
        let build = self.bench.weir()?.arg("build").args(self.flags.split_whitespace());
        let scratch = tempfile::tempdir()?;
        let folder = self.keep.as_deref().unwrap_or(scratch.path());
        fs::create_dir_all(folder)?;
        let output = scratch.path().join("out.wbc");
        let mut too_steep = Vec::new();
        print_head(&["shape", "size", "time (ms)", "growth", "peak memory (MB)", "growth"]);
        for shape in shapes {
            let mut commands = Vec::new();
            for size in [shape.size, shape.size * GROWTH] {
                let file = folder.join(format!("{}-{size}.c", shape.name.replace(' ', "-")));
                fs::write(&file, (shape.source)(size))?;
                commands.push(build.clone().arg(file).arg("-o").arg(&output));
            }
            let samples = self.bench.with_memory(&commands, self.bench.rounds)?;
            let (small, large) = (&samples[0], &samples[1]);
            let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
            print_row(&[
                shape.name.to_owned(),
                format!("{} → {}", shape.size, shape.size * GROWTH),
                format!("{:.0} → {:.0}", small.seconds * 1e3, large.seconds * 1e3),
                format!("{time:.1}"),
                format!("{:.0} → {:.0}", small.megabytes, large.megabytes),
                format!("{memory:.1}"),
            ]);
            if time.max(memory) > ALLOWED_GROWTH {
                too_steep.push(shape.name);
            }
        }
        if too_steep.is_empty() {
            return Ok(());
        }
        Err(format!("grew more than {ALLOWED_GROWTH} times: {}", too_steep.join(", ")).into())
    }
}
