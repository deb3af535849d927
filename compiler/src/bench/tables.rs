//! Results as aligned text and as CSV.

use std::fmt::{self, Display};

use super::results::{Measurement, Results, Summary};

const MEASURED: [&str; 6] =
    ["instructions", "dispatches", "code size", "run (ms)", "spread", "compile (ms)"];
const SUMMARIZED: [&str; 6] =
    ["against", "instructions", "dispatches", "code size", "run time", "compile time"];

type Row = (String, [String; 6]);

impl Results {
    /// A table for each program, and then one of the geometric means.
    pub(crate) fn table(&self) -> impl Display {
        fmt::from_fn(|f| {
            for program in &self.programs {
                let rows = program.measurements.iter().map(measured_row).collect();
                write_table(f, &program.program, MEASURED, rows)?;
                writeln!(f)?;
            }
            let title = match self.programs.len() {
                0 => return Ok(()),
                1 => "ratios".into(),
                count => format!("geometric mean of {count}"),
            };
            write_table(f, &title, SUMMARIZED, self.summary.iter().map(summary_row).collect())
        })
    }

    /// A record for each program under each pipeline.
    pub(crate) fn csv(&self) -> impl Display {
        fmt::from_fn(|f| {
            write!(f, "program,pipeline,instructions,dispatches,code_size,")?;
            writeln!(f, "run_seconds,spread_seconds,compile_seconds")?;
            for program in &self.programs {
                for it in &program.measurements {
                    write!(f, "{},{},", csv_text(&program.program), csv_text(&it.pipeline))?;
                    write!(f, "{},{},{},", it.instructions, it.dispatches, it.code_size)?;
                    write!(f, "{:.6},{:.6},", it.run_seconds, it.spread_seconds)?;
                    writeln!(f, "{:.6}", it.compile_seconds)?;
                }
            }
            Ok(())
        })
    }
}

fn measured_row(it: &Measurement) -> Row {
    let cells = [
        it.instructions.to_string(),
        it.dispatches.to_string(),
        it.code_size.to_string(),
        format!("{:.2}", it.run_seconds * 1e3),
        format!("±{:.1}%", 100.0 * it.spread_seconds / it.run_seconds),
        format!("{:.2}", it.compile_seconds * 1e3),
    ];
    (it.pipeline.clone(), cells)
}

fn summary_row(it: &Summary) -> Row {
    let ratios = [it.instructions, it.dispatches, it.code_size, it.run_time, it.compile_time];
    let [a, b, c, d, e] = ratios.map(|ratio| format!("{ratio:.3}"));
    (it.pipeline.clone(), [it.baseline.clone(), a, b, c, d, e])
}

fn write_table(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    heads: [&str; 6],
    mut rows: Vec<Row>,
) -> fmt::Result {
    rows.insert(0, (title.into(), heads.map(String::from)));
    let widest = |cell: &dyn Fn(&Row) -> &String| {
        rows.iter().map(|row| cell(row).chars().count()).fold(0, usize::max)
    };
    let label_width = widest(&|row| &row.0);
    let widths: [_; 6] = std::array::from_fn(|column| widest(&|row| &row.1[column]));
    for (label, cells) in &rows {
        write!(f, "{label:label_width$}")?;
        cells.iter().zip(widths).try_for_each(|(cell, width)| write!(f, "  {cell:>width$}"))?;
        writeln!(f)?;
    }
    Ok(())
}

fn csv_text(text: &str) -> String {
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use super::csv_text;

    #[test]
    fn csv_quotes_only_what_needs_it() {
        assert_eq!(csv_text("only cse"), "only cse");
        assert_eq!(csv_text("cse,\"x\""), "\"cse,\"\"x\"\"\"");
    }
}
