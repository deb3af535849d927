//! The geometric means as an SVG bar chart, with a panel for each baseline.

use std::fmt::{self, Display, Formatter};

use super::results::{Results, Summary};
use crate::inspect::output::markup;

/// A figure's name, its colour, and where it is in a summary.
type Series = (&'static str, &'static str, fn(&Summary) -> f64);

/// The colours stay distinct under the common kinds of colour blindness.
const SERIES: [Series; 3] = [
    ("run time", "#0072b2", |it| it.run_time),
    ("dispatches", "#e69f00", |it| it.dispatches),
    ("instructions", "#999999", |it| it.instructions),
];

const MARGIN: f64 = 16.0;
const PLOT_WIDTH: f64 = 460.0;
/// Room to the right of the longest bar for its label.
const VALUE_WIDTH: f64 = 44.0;
const CHARACTER_WIDTH: f64 = 7.2;
const LEGEND_HEIGHT: f64 = 28.0;
const HEADING_HEIGHT: f64 = 48.0;
const BAR_HEIGHT: f64 = 6.0;
const ROW_HEIGHT: f64 = 26.0;

impl Results {
    /// A self-contained SVG document.
    pub(crate) fn chart(&self) -> impl Display {
        fmt::from_fn(|f| {
            let rows: Vec<_> =
                self.summary.iter().filter(|it| it.pipeline != it.baseline).collect();
            let panels: Vec<_> = rows.chunk_by(|a, b| a.baseline == b.baseline).collect();
            let longest = rows.iter().map(|it| it.pipeline.chars().count()).fold(0, usize::max);
            let left = (2.0 * MARGIN + CHARACTER_WIDTH * longest as f64).ceil();
            let width = left + PLOT_WIDTH + VALUE_WIDTH + MARGIN;
            let height = LEGEND_HEIGHT + panels.iter().map(|it| panel_height(it)).sum::<f64>();
            write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}""#)?;
            writeln!(
                f,
                r#" width="{width}" height="{height}" font-family="sans-serif" font-size="12">"#
            )?;
            writeln!(f, "<title>The effect of each pipeline</title>")?;
            writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
            write_legend(f)?;
            let mut top = LEGEND_HEIGHT;
            for rows in panels {
                writeln!(f, r#"<g transform="translate({left} {})">"#, top + HEADING_HEIGHT)?;
                write_panel(f, rows, self.programs.len(), MARGIN - left)?;
                writeln!(f, "</g>")?;
                top += panel_height(rows);
            }
            writeln!(f, "</svg>")
        })
    }
}

fn panel_height(rows: &[&Summary]) -> f64 {
    HEADING_HEIGHT + ROW_HEIGHT * rows.len() as f64 + MARGIN
}

fn write_legend(f: &mut Formatter<'_>) -> fmt::Result {
    for (index, (name, colour, _)) in SERIES.iter().enumerate() {
        let x = MARGIN + 110.0 * index as f64;
        writeln!(f, r#"<rect x="{x}" y="12" width="10" height="10" fill="{colour}"/>"#)?;
        writeln!(f, r#"<text x="{}" y="21">{name}</text>"#, x + 15.0)?;
    }
    Ok(())
}

/// Draws from the plot's top left corner. The heading starts at `heading_x`.
fn write_panel(
    f: &mut Formatter<'_>,
    rows: &[&Summary],
    programs: usize,
    heading_x: f64,
) -> fmt::Result {
    let largest = rows.iter().flat_map(|row| SERIES.map(|it| it.2(row))).fold(1.0, f64::max);
    let tick = (largest / 2.0).ceil() / 4.0;
    let ticks = (largest / tick).ceil();
    let unit = PLOT_WIDTH / (ticks * tick);
    let bottom = ROW_HEIGHT * rows.len() as f64;

    write!(f, r#"<text x="{heading_x}" y="-28" font-weight="bold">"#)?;
    write!(f, "Against {}", markup(&rows[0].baseline))?;
    if programs > 1 {
        write!(f, ", geometric mean of {programs} programs")?;
    }
    writeln!(f, " (shorter is faster)</text>")?;
    for ratio in (0..=ticks as u32).map(|step| f64::from(step) * tick) {
        let x = ratio * unit;
        writeln!(f, r##"<path d="M{x:.1} 0V{bottom}" stroke="#dddddd"/>"##)?;
        writeln!(f, r#"<text x="{x:.1}" y="-6" text-anchor="middle" fill="gray">{ratio}</text>"#)?;
    }
    writeln!(f, r#"<path d="M{unit:.1} 0V{bottom}" stroke="black" stroke-dasharray="3"/>"#)?;
    let top = |index| ROW_HEIGHT * index as f64 + 4.0;
    rows.iter().enumerate().try_for_each(|(index, row)| write_row(f, row, top(index), unit))
}

/// The label at the end gives the run time. `unit` is the length of a ratio of one.
fn write_row(f: &mut Formatter<'_>, row: &Summary, top: f64, unit: f64) -> fmt::Result {
    let y = top + 13.0;
    writeln!(f, r#"<text x="-8" y="{y}" text-anchor="end">{}</text>"#, markup(&row.pipeline))?;
    for (index, (name, colour, figure)) in SERIES.iter().enumerate() {
        let (ratio, y) = (figure(row), top + BAR_HEIGHT * index as f64);
        write!(f, r#"<rect y="{y}" width="{:.1}" height="{BAR_HEIGHT}""#, ratio * unit)?;
        writeln!(f, r#" fill="{colour}"><title>{name}: {ratio:.3}</title></rect>"#)?;
    }
    let (x, colour) = (PLOT_WIDTH + 10.0, SERIES[0].1);
    writeln!(f, r#"<text x="{x}" y="{y}" fill="{colour}">{:.2}</text>"#, row.run_time)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        let row = Summary {
            pipeline: "</text>".into(),
            baseline: "a&b".into(),
            instructions: 0.5,
            dispatches: 0.5,
            code_size: 1.0,
            run_time: 2.0,
            compile_time: 1.0,
        };
        let results = Results { programs: Vec::new(), summary: vec![row], failures: Vec::new() };
        let svg = results.chart().to_string();
        assert!(svg.contains(">&lt;/text&gt;</text>") && svg.contains("Against a&amp;b"), "{svg}");
    }
}
