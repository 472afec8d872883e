//! `burnett` with `mode = shared`: all isotherms in one fit, with one N0.

use std::ops::Range;

use super::model::LeastSquaresModel;
use crate::engine::reference::Measured;
use crate::engine::{
    Derived, Evaluation, Input, Model, Outputs, Parameter, Pilot, Presentation, ReadingErrors, Rows, Weighting,
};
use crate::error::{Result, bail};
use crate::fit::Equations;
use crate::methods::burnett::budget::empty_budget;
use crate::methods::burnett::reduction::Reduced;
use crate::physics::Real;
use crate::report::{Axis, Figure, Series, Warning};

const MOST_ISOTHERMS: usize = 40;

struct Member {
    model: LeastSquaresModel,
    label: String,
    /// The places of its own parameters, which are all but N0.
    parameters: Range<usize>,
    residuals: Range<usize>,
}

impl Member {
    /// Where one of its own parameters, other than N0, is among all.
    fn place_of(&self, own: usize) -> usize {
        self.parameters.start + own - 1
    }

    /// N0 and its own parameters, as its model takes them.
    fn values<D: Real>(&self, all: &[D]) -> Vec<D> {
        std::iter::once(all[0]).chain(all[self.parameters.clone()].iter().copied()).collect()
    }
}

/// Never empty.
struct SharedModel(Vec<Member>);

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let spans = input.isotherms()?;
    if spans.len() > MOST_ISOTHERMS {
        bail!("the rows lie on {} isotherms, and at most {MOST_ISOTHERMS} can share N0", spans.len());
    }
    let mut members: Vec<Member> = Vec::new();
    for span in spans {
        let model = LeastSquaresModel::with_order_chosen(&input.within(span)?, pilot)?;
        let (first, first_residual) = members.last().map_or((1, 0), |last| (last.parameters.end, last.residuals.end));
        members.push(Member {
            label: model.isotherm.temperature_unit.show(span.at(0.5), 6),
            parameters: first..first + model.parameters().len() - 1,
            residuals: first_residual..first_residual + model.points(),
            model,
        });
    }
    Ok(Box::new(SharedModel(members)))
}

impl Equations for SharedModel {
    fn points(&self) -> usize {
        self.0.iter().map(|member| member.residuals.len()).sum()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.0
            .iter()
            .for_each(|member| member.model.residuals(&member.values(values), &mut out[member.residuals.clone()]));
    }
}

impl Model for SharedModel {
    /// `B[100 K]` and `P0_Z0[100 K:2]`. The bare `P0_Z0` is that of the coldest isotherm's main run.
    fn parameters(&self) -> Vec<Parameter> {
        let mut all = self.0[0].model.parameters()[..1].to_vec();
        for (index, Member { model, label, .. }) in self.0.iter().enumerate() {
            all.extend(model.parameters().into_iter().skip(1).map(|own| {
                let indexed = own.alias.as_ref().unwrap_or(&own.name);
                let name = indexed
                    .split_once('[')
                    .map_or_else(|| format!("{indexed}[{label}]"), |(stem, run)| format!("{stem}[{label}:{run}"));
                let alias = (index == 0 && own.alias.is_some()).then(|| own.name.clone());
                Parameter { name, alias, symbol: format!("{} {label}", own.symbol), ..own }
            }));
        }
        all
    }

    fn weighting(&self) -> Weighting {
        self.0[0].model.weighting()
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for member in &self.0 {
            errors.append(member.model.reading_errors(&member.values(values)), member.residuals.start);
        }
        errors
    }

    fn measured(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        self.0[0].model.isotherm.measured(at.input, outputs)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let reduce = |member: &Member| {
            let outliers = at.outliers.get(member.residuals.clone()).unwrap_or_default();
            member.model.reduce(&member.values(at.values), outliers)
        };
        let points: Vec<Vec<Reduced>> = self.0.iter().map(reduce).collect();
        Derived::new(self.outputs(at, &points), move |_| self.present(at, &points))
    }
}

impl SharedModel {
    fn outputs(&self, at: &Evaluation<'_>, points: &[Vec<Reduced>]) -> Outputs {
        let points_rows = |(member, points): (&Member, &Vec<Reduced>)| {
            member.model.points_rows(at, points, &at.varied(|values| member.model.states(&member.values(values))))
        };
        let virials = |member: &Member| {
            let own = member.parameters.start + member.model.isotherm.runs.len()..member.parameters.end;
            member.model.isotherm.virials_rows(own.map(|index| at.parameter(index)))
        };
        let tables = [
            self.0.iter().zip(points).map(points_rows).reduce(Rows::followed_by),
            self.0.iter().map(virials).reduce(Rows::followed_by),
        ];
        Outputs { tables: tables.into_iter().flatten().collect(), ..Outputs::default() }
    }

    fn present(&self, at: &Evaluation<'_>, points: &[Vec<Reduced>]) -> Presentation {
        let by_isotherm = |place: fn(&Reduced) -> [f64; 2]| {
            self.0.iter().zip(points).enumerate().map(move |(style, (member, points))| {
                Series::markers(
                    &member.label,
                    style,
                    points.iter().map(|point| point.point(place(point)[0], place(point)[1])),
                )
            })
        };
        let first = &self.0[0].model.isotherm;
        let mut figures = vec![
            Figure::deviations("residuals", "Residuals", Axis::new("P", &first.pressure_unit).log(), "(P − P calc)/σ")
                .with(by_isotherm(|point| [point.reading.pressure, point.residual])),
            Figure::new("virial", "Virial plot", first.density_axis(), Axis::new("v(Z − 1)", &first.volume_unit))
                .with(by_isotherm(|point| [point.density, point.virial_ordinate()])),
            Figure::new("compressibility", "Z against P", first.pressure_axis("P"), Axis::plain("Z"))
                .with(by_isotherm(|point| [point.reading.pressure, point.z])),
        ];
        // A β-plot is of one run. It is that of the coldest isotherm whose fill constant has been moved.
        let is_moved = |member: &Member| {
            let fill = member.place_of(1 + member.model.isotherm.main);
            at.values[fill] != at.best[fill]
        };
        let shown = self.0.iter().position(is_moved).unwrap_or(0);
        let member = &self.0[shown];
        let labelled = |figure: Figure| Figure { title: format!("{}, {}", figure.title, member.label), ..figure };
        figures.insert(0, labelled(member.model.beta_plot(&points[shown], at, |index| member.place_of(index))));

        let mut budgets = Vec::new();
        for (index, (member, points)) in self.0.iter().zip(points).enumerate() {
            let isotherm = &member.model.isotherm;
            let rows =
                empty_budget().quantity("T", &isotherm.temperature_unit, points.iter().map(|_| isotherm.temperature));
            if let Some((rows, figure)) = member.model.budget(rows, points, &member.values(at.values)) {
                budgets.push(rows);
                figures.extend((index == shown).then(|| labelled(figure)));
            }
        }
        let mut warnings: Vec<Warning> =
            self.0.iter().flat_map(|member| member.model.isotherm.warnings.clone()).collect();
        for warning in self.0.iter().flat_map(|member| &member.model.held.warnings) {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        if self.0.len() == 1 {
            warnings.push(Warning::new("there is only one isotherm to share N0; remove the condition on T"));
        }
        let budget = budgets.into_iter().reduce(Rows::followed_by).map(Rows::into_table);
        Presentation { figures, tables: Vec::from_iter(budget), warnings }
    }
}
