//! `weir graph`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::analyze::Level;
use super::compile_flags::{CompileFlags, without_bytecode};
use super::failure::{Failure, Status};
use super::output::write_file;
use crate::inspect::graph::Graph as Model;
use crate::inspect::graph::kinds::{self, Calls};
use crate::inspect::tables::Rows;

/// A picture of more calls than this has one edge for each pair of functions.
const MAX_LABELLED_CALLS: usize = 60;

const EXAMPLES: &str = "\
Examples:
  weir graph loop.c --kind cfg -o loop.svg
  weir graph factorial.while --kind cfg --level statements -o factorial.svg
  weir graph -O loop.c --kind dom --function main --format json
  weir graph main.c util.c --kind callers --function malloc --depth 2 -o callers.svg
  weir graph main.c util.c --kind modules | dot -Tpdf > modules.pdf";

/// Draw a program: its syntax, its control and data flow, its calls and its modules
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("files", without_bytecode))]
pub(super) struct Graph {
    /// What to draw
    #[arg(long)]
    kind: Kind,
    /// What gets a node in cfg [default: blocks] or dfg [default: statements, if no pass runs]
    #[arg(long = "level", id = "nodes", value_name = "LEVEL")]
    nodes: Option<Level>,
    /// Draw only this function; in a graph of calls, with those that it reaches
    #[arg(long, value_name = "NAME", required_if_eq("kind", "callers"))]
    function: Option<String>,
    /// Follow calls from that function only this far
    #[arg(long, value_name = "N", requires = "function")]
    depth: Option<usize>,
    /// What gets an edge in calls and callers [default: each-call, or pairs in a large picture]
    #[arg(long)]
    edges: Option<Edges>,
    /// How to write it [default: by the extension of OUT, or else dot]
    #[arg(long)]
    format: Option<Format>,
    /// Where to write
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    compile: CompileFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// The syntax tree
    Ast,
    /// The flow graph: basic blocks with their code and loops marked, or source statements
    Cfg,
    /// The dominator tree
    Dom,
    /// Which definitions feed which uses: between statements, or after passes between instructions
    Dfg,
    /// An edge for each call, with its arguments
    Calls,
    /// The same, for the functions from which calls lead to that of --function
    Callers,
    /// The structure chart: the call hierarchy, with the data passed in and out
    Structure,
    /// Files, and the calls and globals that couple them
    Modules,
    /// The program summary graph: how pointer parameters and globals flow through calls
    Summary,
    /// The program dependence graph: control and data dependences between statements
    Pdg,
    /// The system dependence graph: those of all functions, joined at calls, with summary edges
    Sdg,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Edges {
    /// Each call, with its arguments
    EachCall,
    /// Each pair of a caller and a callee, with no label
    Pairs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// For Graphviz
    Dot,
    /// A picture
    Svg,
    /// Lists of nodes and edges
    Json,
}

impl Kind {
    fn follows_calls(self) -> bool {
        matches!(
            self,
            Self::Calls
                | Self::Callers
                | Self::Structure
                | Self::Modules
                | Self::Summary
                | Self::Sdg
        )
    }
}

impl Format {
    /// The format that the name of a file asks for.
    fn of(path: &Path) -> Result<Self, Failure> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if matches!(extension.as_str(), "png" | "jpg" | "jpeg" | "gif" | "pdf" | "ps" | "eps") {
            return Err(Failure::usage(format_args!(
                "weir draws no .{extension} files; write .svg, or pipe DOT to `dot -T{extension}`"
            )));
        }
        Ok(Self::from_str(&extension, false).unwrap_or(Self::Dot))
    }
}

impl Graph {
    pub(super) fn execute(mut self) -> Status {
        self.compile.read_database()?;
        if self.depth.is_some() && !self.kind.follows_calls() {
            return Err(Failure::usage("--depth is for the kinds of graph that follow calls"));
        }
        if self.nodes.is_some() && !matches!(self.kind, Kind::Cfg | Kind::Dfg) {
            return Err(Failure::usage("--level is for the kinds cfg and dfg"));
        }
        if self.edges.is_some() && !matches!(self.kind, Kind::Calls | Kind::Callers) {
            return Err(Failure::usage("--edges is for the kinds calls and callers"));
        }
        self.compile.protect_inputs(&self.output)?;
        let format = self.format.map_or_else(|| Format::of(&self.output), Ok)?;
        let graph = self.build(format)?;
        let text = match format {
            Format::Dot => graph.dot().to_string(),
            Format::Svg => graph.svg().to_string(),
            Format::Json => graph.json().to_string(),
        };
        write_file(&self.output, text.as_bytes())?;
        Ok(ExitCode::SUCCESS)
    }

    fn build(&self, format: Format) -> Result<Model, Failure> {
        let (function, depth) = (self.function.clone(), self.depth);
        let draw = match self.kind {
            Kind::Ast => return self.syntax_tree(),
            Kind::Cfg if self.nodes.is_some() && self.has_statements()? => {
                kinds::control_flow_of_statements
            }
            Kind::Cfg => kinds::control_flow,
            Kind::Dom => kinds::dominator_tree,
            Kind::Dfg if self.has_statements()? => kinds::data_flow_of_statements,
            Kind::Dfg => kinds::data_flow_of_instructions,
            Kind::Calls => return self.over_calls(|calls| self.call_graph(calls, format)),
            Kind::Callers => return self.callers(format),
            Kind::Structure => return self.over_calls(kinds::structure_chart),
            Kind::Modules => return self.over_calls(kinds::modules),
            Kind::Summary => return self.over_calls(kinds::program_summary),
            Kind::Pdg => {
                return self
                    .compile
                    .in_time(move |it| Ok(it.slicer()?.program_graph(function.as_deref())?));
            }
            Kind::Sdg => {
                return self.compile.in_time(move |it| {
                    Ok(it.slicer()?.system_graph(function.as_deref(), depth)?)
                });
            }
        };
        let subject = self.compile.subject()?;
        Ok(draw(&subject, &subject.functions(function.as_deref())?))
    }

    fn has_statements(&self) -> Result<bool, Failure> {
        Ok(Level::rows(self.nodes, &self.compile)? == Rows::Statements)
    }

    fn over_calls(&self, draw: impl Fn(&Calls<'_>) -> Model) -> Result<Model, Failure> {
        let subject = self.compile.subject()?;
        let roots = subject.functions(self.function.as_deref())?;
        Ok(draw(&Calls::reached_from(&subject, &roots, self.depth)))
    }

    fn callers(&self, format: Format) -> Result<Model, Failure> {
        let (subject, name) =
            (self.compile.subject()?, self.function.as_deref().unwrap_or_default());
        let all = Calls::reached_from(&subject, &subject.functions(None)?, None);
        let calls = all.leading_to(name, self.depth).ok_or_else(|| subject.unknown(name))?;
        Ok(Model { title: format!("Callers of {name}"), ..self.call_graph(&calls, format) })
    }

    fn call_graph(&self, calls: &Calls<'_>, format: Format) -> Model {
        let is_crowded = format != Format::Json && calls.count() > MAX_LABELLED_CALLS;
        match self.edges.map_or(is_crowded, |edges| edges == Edges::Pairs) {
            true => kinds::compact_call_graph(calls),
            false => kinds::call_graph(calls),
        }
    }

    fn syntax_tree(&self) -> Result<Model, Failure> {
        let trees = self.compile.in_time(|it| Ok(it.compiler()?.syntax_trees()?))?;
        let graph = kinds::syntax_tree(&trees, self.function.as_deref());
        match &self.function {
            Some(name) if graph.nodes.is_empty() => {
                Err(Failure::usage(format_args!("the program defines no function `{name}`")))
            }
            _ => Ok(graph),
        }
    }
}
