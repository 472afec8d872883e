//! Whether pressures are those of Burnett expansions.

use crate::engine::input::survey::{DataSurvey, SurveyedRow};
use crate::engine::{Fitness, Input};
use crate::error::Result;
use crate::report::Span;

/// Plain if most of the rows lie in runs of expansions.
pub fn fitness(input: &Input) -> Result<Fitness> {
    let survey = DataSurvey::of(input)?;
    let runs = survey.isotherms.iter().flat_map(|rows| rows.chunk_by(|a, b| b.pressure < a.pressure));
    let in_runs: usize = runs.filter(|run| is_run(run)).map(<[_]>::len).sum();
    let is_burnett = 2 * in_runs > survey.isotherms.iter().map(Vec::len).sum() && !survey.has_speeds();
    Ok(if is_burnett {
        Fitness::Plain("its pressures fall by a steady ratio, as in Burnett expansions")
    } else {
        Fitness::Unsuited("its pressures do not fall by a steady ratio")
    })
}

/// Each expansion divides the density by the same N, so the ratio of the pressures settles as the gas becomes ideal.
fn is_run(run: &[SurveyedRow]) -> bool {
    let ratios = |of: fn(&SurveyedRow) -> Option<f64>| -> Vec<f64> {
        let neighbours =
            run.windows(2).filter(|pair| pair[1].place == pair[0].place + 1 || run[1].place > run[0].place + 1);
        neighbours.filter_map(|pair| Some((of(&pair[0])? / of(&pair[1])?).ln())).collect()
    };
    let (of_pressures, of_densities) = (ratios(|row| Some(row.pressure)), ratios(|row| row.density));
    let [.., first, second, last] = of_pressures[..] else { return false };
    // Even steps of pressure would make the ratio grow ever faster. The rest is room for a gauge's noise.
    let settles = (last - second).abs() < (second - first).abs() + 0.03 * last && (last - second).abs() < 0.15 * last;
    let spread = |ratios: &[f64]| Span::of(ratios.iter().copied()).map_or(0.0, |span| span.width());
    let is_by_density =
        of_densities.is_empty() || spread(&of_densities) < (0.5 * spread(&of_pressures)).min(0.05 * last);
    // No real gas keeps one ratio exactly, as set pressures do.
    let is_measured = spread(&of_pressures) > 1e-12;
    is_measured && last > 0.03 && run[0].pressure > 2.5 * run[run.len() - 1].pressure && settles && is_by_density
}
