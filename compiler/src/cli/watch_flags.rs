//! The flags that show or check what the passes do.

use clap::Args;
use weir_passes::ir::Program;
use weir_passes::pipeline::{Application, Options, Pipeline, find_pass};

use super::failure::Failure;
use super::output::tell;

#[derive(Args, Clone)]
#[command(next_help_heading = "Watching the passes")]
pub(super) struct WatchFlags {
    /// Print a diff of the IR after each pass that changes it
    #[arg(long)]
    print_changed: bool,
    /// Print the IR after each run of this pass, or of `all`
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    print_after: Vec<String>,
    /// Print each rewrite with its source line
    #[arg(long)]
    remarks: bool,
    /// Print the time and the rewrites of each pass
    #[arg(long)]
    time_passes: bool,
    /// Verify the IR after each pass
    #[arg(long)]
    verify_each: bool,
    /// Stop optimizing after N applications of a pass, and list them; -1 lists them all
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(i64).range(-1..))]
    opt_bisect_limit: Option<i64>,
}

impl WatchFlags {
    /// Runs a pipeline, and prints what the flags ask for to standard error.
    pub(super) fn optimize(
        &self,
        pipeline: &Pipeline,
        program: &mut Program,
    ) -> Result<(), Failure> {
        let options = self.options(pipeline)?;
        let is_watched =
            self.print_changed || !self.print_after.is_empty() || self.opt_bisect_limit.is_some();
        let outcome = if is_watched {
            pipeline.run_observed(program, &options, |application| self.show(&application))
        } else {
            pipeline.run(program, &options)
        };
        let report = outcome.map_err(Failure::other)?;
        for remark in &report.remarks {
            tell(format_args!("{}\n", remark.display(&program.decls)));
        }
        if self.time_passes {
            tell(report.time_table());
        }
        Ok(())
    }

    fn options(&self, pipeline: &Pipeline) -> Result<Options, Failure> {
        let mut options = Options::default();
        options.verify_each = self.verify_each;
        options.remarks = self.remarks;
        options.print_changed = self.print_changed;
        options.bisect_limit = self.opt_bisect_limit.and_then(|limit| limit.try_into().ok());
        for name in &self.print_after {
            let mut passes = pipeline.passes();
            if name != "all" {
                find_pass(name, &passes)?;
                passes.retain(|pass| pass.name() == name);
            }
            if passes.is_empty() {
                tell(format_args!("warning: `--print-after {name}` names no pass that runs\n"));
            }
            options.print_after.extend(passes.iter().map(|pass| pass.name().into()));
        }
        Ok(options)
    }

    fn show(&self, application: &Application) {
        if self.opt_bisect_limit.is_some() {
            tell(format_args!("bisect: {application}\n"));
        }
        if let Some(diff) = &application.diff {
            tell(format_args!("*** changed by {application} ***\n{diff}"));
        }
        if let Some(listing) = &application.listing {
            tell(format_args!("*** after {application} ***\n{listing}"));
        }
    }
}
