//! A pinned fit beside the one in hand: in a table, and on every figure that they share.

use crate::report::{Estimate, Mark, Point, Report, Series, Table, Value};

#[derive(Clone, Copy)]
pub struct FitSummary {
    pub points: usize,
    pub reduced_chi2: f64,
}

pub struct Pinned {
    name: String,
    report: Report,
    summary: FitSummary,
}

impl Pinned {
    pub fn new(name: &str, report: Report, summary: FitSummary) -> Self {
        Self { name: name.to_owned(), report, summary }
    }

    pub fn put_beside(&self, report: &mut Report, fitted: FitSummary, is_best: bool) {
        for figure in &mut report.figures {
            let is_alike = |other: &&crate::report::Figure| {
                other.id == figure.id && other.x.label() == figure.x.label() && other.y.label() == figure.y.label()
            };
            let theirs = self.report.figures.iter().find(is_alike).into_iter().flat_map(|other| &other.series);
            let same = |a: &Series, b: &Series| {
                a.points.len() == b.points.len()
                    && a.points
                        .iter()
                        .zip(&b.points)
                        .all(|(a, b)| a.x.total_cmp(&b.x).is_eq() && a.y.total_cmp(&b.y).is_eq())
            };
            let mut ghosts: Vec<Series> =
                theirs.filter(|series| !figure.series.iter().any(|own| same(own, series))).filter_map(ghost).collect();
            // Each kind has one entry in the legend.
            for mark in [Mark::Dashed, Mark::Crosses] {
                if let Some(ghost) = ghosts.iter_mut().find(|ghost| ghost.mark == mark) {
                    ghost.name.clone_from(&self.name);
                }
            }
            figure.series.splice(0..0, ghosts);
        }
        if is_best && !report.estimates.is_empty() {
            report.tables.insert(1, self.table(&report.estimates, fitted));
        }
    }

    fn table(&self, own: &[Estimate], fitted: FitSummary) -> Table {
        let theirs = |estimate: &Estimate| {
            self.report.estimate(&estimate.name).filter(|other| other.unit.dimension() == estimate.unit.dimension())
        };
        let only_theirs =
            self.report.estimates.iter().filter(|other| own.iter().all(|estimate| estimate.name != other.name));
        let rows: Vec<(&Estimate, [Option<&Estimate>; 2])> = own
            .iter()
            .map(|estimate| (estimate, [Some(estimate), theirs(estimate)]))
            .chain(only_theirs.map(|other| (other, [None, Some(other)])))
            .collect();
        let column = |first: [Value; 2], cell: &dyn Fn(&Estimate, [Option<&Estimate>; 2]) -> Value| -> Vec<Value> {
            first.into_iter().chain(rows.iter().map(|(estimate, pair)| cell(estimate, *pair))).collect()
        };
        let blank = || [Value::Missing, Value::Missing];
        let value = |side: usize, first| {
            column(first, &|row, pair| Value::of(pair[side].map(|estimate| estimate.value), &row.unit))
        };
        let sigma = |side: usize| {
            column(blank(), &|row, pair| {
                Value::of(pair[side].and_then(|estimate| estimate.sigma), &row.unit.difference())
            })
        };
        let difference = |[own, theirs]: [Option<&Estimate>; 2]| Some(own?.value - theirs?.value);
        let larger_sigma = |pair: [Option<&Estimate>; 2]| {
            pair.iter().filter_map(|estimate| estimate.as_ref()?.sigma).fold(0.0, f64::max)
        };
        Table::new("pinned", "Beside the pinned fit")
            .plain("name", column(["points".into(), "reduced_chi2".into()], &|row, _| row.name.as_str().into()))
            .plain("unit", column(blank(), &|row, _| (&row.unit).into()))
            .plain("value", value(0, [fitted.points.into(), fitted.reduced_chi2.into()]))
            .plain("sigma_value", sigma(0))
            .plain("pinned", value(1, [self.summary.points.into(), self.summary.reduced_chi2.into()]))
            .plain("sigma_pinned", sigma(1))
            .plain("difference", column(blank(), &|row, pair| Value::of(difference(pair), &row.unit.difference())))
            .plain(
                "over_larger_sigma",
                column(blank(), &|_, pair| difference(pair).map(|difference| difference / larger_sigma(pair)).into()),
            )
    }
}

/// A pinned fit's curve is dashed, and its points are crosses that cannot be clicked.
fn ghost(series: &Series) -> Option<Series> {
    let mark = match series.mark {
        Mark::Line => Mark::Dashed,
        Mark::Markers => Mark::Crosses,
        _ => return None,
    };
    Some(Series {
        name: String::new(),
        mark,
        style: None,
        points: series.points.iter().map(|point| Point::at(point.x, point.y)).collect(),
    })
}
