//! Puts the markup, styles, script and data into one file.

use serde::Serialize;

use super::data::{Program, Track};
use crate::inspect::output::{json, markup};

macro_rules! joined {
    ($($name:literal)*) => { concat!($(include_str!(concat!("page/", $name)), "\n"),*) };
}

const TEMPLATE: &str = include_str!("page/page.html");
const STYLES: &str = joined!("theme.css" "layout.css" "panes.css");
/// They are written as modules, so that tools can check them, and become one when their `import`
/// lines are dropped. So each import takes one line, and top-level names are unique.
const SCRIPTS: &str = joined!(
    "dom.js" "data.js" "syntax.js" "listing.js" "source.js" "code.js" "flow.js" "passes.js"
    "facts.js" "chart.js" "commands.js" "main.js"
);

pub(super) fn assemble(
    title: &str,
    program: &Program<'_>,
    tracks: impl Iterator<Item = Track>,
) -> String {
    let tracks =
        tracks.enumerate().map(|(index, it)| data_block(&format!("function-data-{index}"), &it));
    let data: String = [data_block("program-data", program)].into_iter().chain(tracks).collect();
    let script: String =
        SCRIPTS.split_inclusive('\n').filter(|line| !line.starts_with("import ")).collect();
    let title = markup(title).to_string();
    // One sweep over the template, so that nothing which is filled in is taken for a gap.
    let mut pieces = TEMPLATE.split("{{");
    let mut page = String::from(pieces.next().unwrap_or_default());
    for (gap, rest) in pieces.filter_map(|piece| piece.split_once("}}")) {
        page += match gap {
            "title" => &title,
            "style" => STYLES,
            "script" => &script,
            "data" => &data,
            _ => unreachable!("the template has no other gap"),
        };
        page += rest;
    }
    page
}

/// With no `<` in it, nothing in the data can end the element.
fn data_block(id: &str, value: &impl Serialize) -> String {
    format!(
        "<script type=\"application/json\" id=\"{id}\">{}</script>\n",
        json(value).replace('<', "\\u003c")
    )
}
