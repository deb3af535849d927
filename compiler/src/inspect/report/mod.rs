//! The pipeline as one web page that needs nothing else.
//!
//! [`history`] records what each pass did, [`runs`] counts what the results execute, [`track`] and
//! [`source_map`] turn that into the [`data`] of the page, and [`page`] wraps it in the script and
//! styles of the folder `page`.

mod data;
mod history;
mod page;
mod runs;
mod source_map;
mod track;

use std::sync::Arc;

use weir_passes::ir::{FuncId, Program};
use weir_passes::pipeline::{Pipeline, PipelineError};
use weir_vm::Builder;

pub(crate) use self::data::Commands;
use self::history::{History, Stage};
use self::runs::Runner;
use self::source_map::SourceMap;
use self::track::{Snapshot, TrackWriter};
use super::Subject;
use super::tables::{ANALYSES, Extras, Rows, Tabulator};
use crate::driver::emit;
use crate::slice::Slicer;

/// A page for more statements than this has no slices, whose total size grows with the square.
const MAX_SLICED: usize = 6000;

/// What a page is to show.
pub(crate) struct Report<'a> {
    pub title: String,
    pub commands: Commands,
    /// The program before any pass.
    pub subject: &'a Subject,
    pub functions: Vec<FuncId>,
    pub pipeline: &'a Pipeline,
    pub slicer: Option<&'a Slicer>,
    /// Sets up a run, if the program is to be run.
    pub builder: Option<&'a dyn Fn() -> Builder>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("the program defines no function to show")]
    NoFunction,
    #[error(transparent)]
    Passes(#[from] PipelineError),
    #[error(transparent)]
    Running(#[from] weir_vm::Error),
}

impl Report<'_> {
    /// The page, and a warning for each thing that it leaves out.
    pub(crate) fn write(self) -> Result<(String, Vec<String>), Error> {
        let entry = self.functions.iter().position(|&id| self.subject.name(id) == "main");
        let first = entry.or((!self.functions.is_empty()).then_some(0)).ok_or(Error::NoFunction)?;
        let history = History::record(self.subject, &self.functions, self.pipeline)?;
        let source_map = SourceMap::new(self.subject, &self.functions, history.declarations());
        let mut tracks: Vec<_> =
            history.tracks.iter().map(|track| TrackWriter::new(track, &source_map)).collect();
        let mut runner = self.builder.map(|builder| Runner::new(builder, history.stage_count()));
        history.for_each_stage(|program, stage| {
            add_stage(program, stage, &mut tracks, runner.as_mut())
        })?;
        let mut warnings = Vec::from_iter(runner.as_ref().and_then(Runner::warning));
        self.add_facts(&mut tracks);
        warnings.extend(self.add_slices(&mut tracks, &source_map));
        let analyses =
            ANALYSES.iter().map(|it| data::Analysis { name: it.name, description: it.description });
        let program = data::Program {
            commands: self.commands,
            analyses: analyses.collect(),
            functions: history.tracks.iter().map(|track| track.label(&history.tracks)).collect(),
            first,
            run: runner.map(|runner| runner.finish(&self.subject.program.decls)),
            files: source_map.files(),
            statements: source_map.places(),
        };
        let tracks = tracks.into_iter().map(TrackWriter::finish);
        Ok((page::assemble(&self.title, &program, tracks), warnings))
    }

    fn add_facts(&self, tracks: &mut [TrackWriter<'_>]) {
        let tabulator = Tabulator::new(self.subject);
        for (track, &function) in tracks.iter_mut().zip(&self.functions) {
            tabulator.with_view(function, Rows::Statements, |view, shared| {
                for analysis in ANALYSES {
                    let table = analysis.tabulate(view, Some(shared), Extras::default());
                    let head = self.subject.head(function);
                    track.add_statement_facts(&table, |unit| {
                        unit.map_or(head, |it| view.units[it].stmt)
                    });
                }
            });
        }
    }

    fn add_slices(
        &self,
        tracks: &mut [TrackWriter<'_>],
        source_map: &SourceMap<'_>,
    ) -> Option<String> {
        let (slicer, owned) = (self.slicer?, Vec::from_iter(source_map.owned()));
        if owned.len() > MAX_SLICED {
            return Some(format!(
                "a page of over {MAX_SLICED} statements has no slices; --function shortens it"
            ));
        }
        owned
            .into_iter()
            .for_each(|(stmt, track)| tracks[track].add_slices(stmt, slicer.both_ways(stmt)));
        None
    }
}

/// Adds the versions that are new in one state of the program.
fn add_stage(
    program: &Program,
    stage: &Stage,
    tracks: &mut [TrackWriter<'_>],
    runner: Option<&mut Runner<'_>>,
) -> Result<(), Error> {
    let module = Arc::new(emit(program));
    let counts = runner.map(|runner| runner.count(&module, stage)).transpose()?.flatten();
    let snapshot = Snapshot::new(program, &module, counts.as_ref());
    stage.changes.iter().for_each(|change| tracks[change.track].add_version(change, &snapshot));
    Ok(())
}
