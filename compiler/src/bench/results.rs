//! What a benchmark found, and its geometric means.

use serde::Serialize;

use super::lineup::Variant;

/// The figures of every program under every variant.
#[derive(Serialize)]
pub(crate) struct Results {
    pub programs: Vec<ProgramResults>,
    pub summary: Vec<Summary>,
    /// The programs that could not be measured, which no mean includes.
    pub failures: Vec<Failure>,
}

#[derive(Serialize)]
pub(crate) struct ProgramResults {
    pub program: String,
    /// In the order of the variants.
    pub measurements: Vec<Measurement>,
}

#[derive(Clone, Default, Serialize)]
pub(crate) struct Measurement {
    pub pipeline: String,
    /// Executed stack instructions.
    pub instructions: u64,
    /// Executed instructions of the fast engine.
    pub dispatches: u64,
    /// Stack instructions in the module.
    pub code_size: usize,
    /// The median of the runs.
    pub run_seconds: f64,
    /// Half the distance between the fastest run and the slowest.
    pub spread_seconds: f64,
    pub compile_seconds: f64,
}

/// The geometric means, over the programs, of a variant's figures divided by its baseline's.
#[derive(Serialize)]
pub(crate) struct Summary {
    pub pipeline: String,
    pub baseline: String,
    pub instructions: f64,
    pub dispatches: f64,
    pub code_size: f64,
    pub run_time: f64,
    pub compile_time: f64,
}

#[derive(Serialize)]
pub(crate) struct Failure {
    pub program: String,
    pub reason: String,
}

impl Results {
    pub(super) fn new(
        variants: &[Variant],
        programs: Vec<ProgramResults>,
        failures: Vec<Failure>,
    ) -> Self {
        let summarize = |(index, variant): (usize, &Variant)| {
            let baseline = variants.iter().position(|other| other.name == variant.baseline)?;
            let mean = |figure: fn(&Measurement) -> f64| {
                let of = |program: &ProgramResults, index| figure(&program.measurements[index]);
                geometric_mean(programs.iter().map(|it| of(it, index) / of(it, baseline)))
            };
            Some(Summary {
                pipeline: variant.name.clone(),
                baseline: variant.baseline.clone(),
                instructions: mean(|it| it.instructions as f64)?,
                dispatches: mean(|it| it.dispatches as f64)?,
                code_size: mean(|it| it.code_size as f64)?,
                run_time: mean(|it| it.run_seconds)?,
                compile_time: mean(|it| it.compile_seconds)?,
            })
        };
        let summary = variants.iter().enumerate().filter_map(summarize).collect();
        Self { programs, summary, failures }
    }
}

impl Measurement {
    /// Takes the median and the spread of one or more run times.
    pub(super) fn set_times(&mut self, mut seconds: Vec<f64>) {
        seconds.sort_by(f64::total_cmp);
        let last = seconds.len() - 1;
        self.run_seconds = seconds[last / 2].midpoint(seconds[last.div_ceil(2)]);
        self.spread_seconds = (seconds[last] - seconds[0]) / 2.0;
    }
}

fn geometric_mean(ratios: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let count = ratios.len();
    (count > 0).then(|| (ratios.map(f64::ln).sum::<f64>() / count as f64).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gain_and_an_equal_loss_cancel() {
        let mean = geometric_mean([0.25, 4.0].into_iter()).unwrap();
        assert!((mean - 1.0).abs() < 1e-12);
        assert_eq!(geometric_mean([].into_iter()), None);
    }

    #[test]
    fn times_give_a_median_and_a_spread() {
        let mut measurement = Measurement::default();
        measurement.set_times(vec![9.0, 1.0, 2.0]);
        assert_eq!((measurement.run_seconds, measurement.spread_seconds), (2.0, 4.0));
        measurement.set_times(vec![3.0, 1.0]);
        assert_eq!((measurement.run_seconds, measurement.spread_seconds), (2.0, 1.0));
    }
}
