//! `burnett` with `mode = shared`: all isotherms in one fit, with one N0.

use super::comparison::{Comparison, WithSeries, compare};
use super::corrections::{ZERO, doubt_adsorption};
use crate::engine::series::{Lead, SeriesFit, Yardstick, fit_series, no_series};
use crate::engine::with_priors;
use crate::fit::{Cancel, Prior};
use crate::methods::burnett::CELL_CONSTANT;
use crate::methods::burnett::reduction::gas_points;
use crate::report::{Check, Span};
use num_dual::Dual64;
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
    /// Where each of its model's parameters is among all.
    places: Vec<usize>,
    residuals: Range<usize>,
}

impl Member {
    /// Its parameters, as its model takes them.
    fn values<D: Real>(&self, all: &[D]) -> Vec<D> {
        self.places.iter().map(|place| all[*place]).collect()
    }
}

struct SharedModel {
    /// Never empty.
    members: Vec<Member>,
    parameters: Vec<Parameter>,
    comparison: Comparison,
}

pub fn build(input: &Input, pilot: &Pilot<'_>) -> Result<Box<dyn Model>> {
    let spans = input.isotherms()?;
    if spans.len() > MOST_ISOTHERMS {
        bail!("the rows lie on {} isotherms, and at most {MOST_ISOTHERMS} can share N0", spans.len());
    }
    let labelled = |span: Span| {
        let model = LeastSquaresModel::with_order_chosen(&input.within(span)?, pilot)?;
        Ok((model.isotherm.temperature_unit.show(span.at(0.5), 6), model))
    };
    let mut model = SharedModel::of(spans.into_iter().map(labelled).collect::<Result<_>>()?);
    if !model.members[0].model.is_series() {
        return Ok(Box::new(model));
    }
    let parameters = input.chosen(model.parameters(), &mut Vec::new())?;
    let series = pilot.decide(|| model.settle(&parameters, input, pilot.cancel)?.ok_or_else(no_series))?;
    series.start(&mut model.parameters);
    Ok(with_priors(model, series.priors))
}

/// `B[100 K]` and `P0_Z0[100 K:2]`. The bare `P0_Z0` is that of the coldest isotherm's main run.
fn labelled(own: Parameter, label: &str, is_coldest: bool) -> Parameter {
    let indexed = own.alias.as_ref().unwrap_or(&own.name);
    let name = indexed
        .split_once('[')
        .map_or_else(|| format!("{indexed}[{label}]"), |(stem, run)| format!("{stem}[{label}:{run}"));
    let alias = (is_coldest && own.alias.is_some()).then(|| own.name.clone());
    Parameter { name, alias, symbol: format!("{} {label}", own.symbol), ..own }
}

impl SharedModel {
    /// They share N0, and the gauge's zero.
    fn of(models: Vec<(String, LeastSquaresModel)>) -> Self {
        let (mut members, mut parameters) = (Vec::<Member>::new(), Vec::<Parameter>::new());
        for (label, model) in models {
            let first = members.last().map_or(0, |last| last.residuals.end);
            members.push(Member { label, places: Vec::new(), residuals: first..first + model.points(), model });
        }
        for is_hidden in [false, true] {
            for (index, member) in members.iter_mut().enumerate() {
                for own in member.model.parameters().into_iter().filter(|own| own.is_hidden == is_hidden) {
                    let is_shared = [CELL_CONSTANT.name, ZERO.name].contains(&own.name.as_str());
                    let known = parameters.iter().position(|known| is_shared && known.name == own.name);
                    member.places.push(known.unwrap_or(parameters.len()));
                    if known.is_none() {
                        parameters.push(if is_shared { own } else { labelled(own, &member.label, index == 0) });
                    }
                }
            }
        }
        Self { members, parameters, comparison: Comparison::default() }
    }
}

impl WithSeries for SharedModel {
    fn as_series(&self, frees_zero: bool) -> Self {
        Self::of(self.members.iter().map(|member| (member.label.clone(), member.model.as_series(frees_zero))).collect())
    }

    /// Each isotherm finds its priors alone, and then all are fitted together.
    fn settle(&self, parameters: &[Parameter], input: &Input, cancel: &Cancel) -> Result<Option<SeriesFit>> {
        let own = |member: &Member| member.places.iter().map(|place| parameters[*place].clone()).collect();
        let problems: Vec<_> = self.members.iter().map(|member| member.model.series_problem(own(member))).collect();
        let Some(fits) = fit_series(&problems, &self.weighting(), input, cancel)? else { return Ok(None) };
        let (mut parameters, mut priors) = (parameters.to_vec(), Vec::new());
        for (member, fit) in self.members.iter().zip(&fits) {
            priors.extend(fit.priors.iter().map(|prior| Prior { parameter: member.places[prior.parameter], ..*prior }));
            for (place, value) in member.places.iter().zip(&fit.values) {
                parameters[*place].start = *value;
            }
        }
        let joined = SeriesFit::joined(&fits, &cancel.watching(self), &parameters, priors);
        cancel.check()?;
        Ok(joined)
    }
}

impl Equations for SharedModel {
    fn points(&self) -> usize {
        self.members.iter().map(|member| member.residuals.len()).sum()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.members
            .iter()
            .for_each(|member| member.model.residuals(&member.values(values), &mut out[member.residuals.clone()]));
    }
}

impl Model for SharedModel {
    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn yardsticks(&mut self, input: &Input, fitted: &[Parameter], pilot: &Pilot<'_>) -> Result<Option<Vec<Yardstick>>> {
        let yardsticks;
        (self.comparison, yardsticks) = compare(self, self.members[0].model.compared(), fitted, input, pilot.cancel)?;
        Ok(yardsticks)
    }

    fn leads(&self, values: &[Dual64]) -> Vec<Lead> {
        let lead = |Member { model, label, places, .. }: &Member| Lead {
            label: format!("B at {label}"),
            value: values[places[model.first_virial()]],
        };
        self.members.iter().filter(|_| !self.comparison.has_finding()).map(lead).collect()
    }

    fn checks(&self, at: &Evaluation<'_>, _: &Outputs) -> Vec<Check> {
        let points = |member: &Member| gas_points(&member.model.reduce(&member.values(at.values), &[]));
        self.comparison.checks(self.members.iter().map(points).collect())
    }

    fn weighting(&self) -> Weighting {
        self.members[0].model.weighting()
    }

    fn reading_errors(&self, values: &[f64]) -> ReadingErrors {
        let mut errors = ReadingErrors::default();
        for member in &self.members {
            errors.append(member.model.reading_errors(&member.values(values)), member.residuals.start);
        }
        errors
    }

    fn measured(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Measured {
        self.members[0].model.isotherm.measured(at.input, outputs)
    }

    fn derive<'a>(&'a self, at: &'a Evaluation<'a>) -> Derived<'a> {
        let reduce = |member: &Member| {
            let outliers = at.outliers.get(member.residuals.clone()).unwrap_or_default();
            member.model.reduce(&member.values(at.values), outliers)
        };
        let points: Vec<Vec<Reduced>> = self.members.iter().map(reduce).collect();
        Derived::new(self.outputs(at, &points), move |outputs| self.present(at, &points, outputs))
    }
}

impl SharedModel {
    fn outputs(&self, at: &Evaluation<'_>, points: &[Vec<Reduced>]) -> Outputs {
        let points_rows = |(member, points): (&Member, &Vec<Reduced>)| {
            member.model.points_rows(
                at,
                points,
                &at.varied(|values| member.model.states(&member.values(values))),
                member.model.zero_with_errors(at, |own| member.places[own]).as_ref(),
            )
        };
        let virials = |member: &Member| {
            let own = &member.places[member.model.first_virial()..];
            member.model.isotherm.virials_rows(own.iter().map(|index| at.parameter(*index)), [0.0; 2])
        };
        let tables = [
            self.members.iter().zip(points).map(points_rows).reduce(Rows::followed_by),
            self.members.iter().map(virials).reduce(Rows::followed_by),
        ];
        Outputs { tables: tables.into_iter().flatten().collect(), ..Outputs::default() }
    }

    fn present(&self, at: &Evaluation<'_>, points: &[Vec<Reduced>], outputs: &Outputs) -> Presentation {
        let by_isotherm = |place: fn(&Reduced) -> [f64; 2]| {
            self.members.iter().zip(points).enumerate().map(move |(style, (member, points))| {
                Series::markers(
                    &member.label,
                    style,
                    points.iter().map(|point| point.point(place(point)[0], place(point)[1])),
                )
            })
        };
        let first = &self.members[0].model.isotherm;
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
            let fill = member.places[1 + member.model.isotherm.main];
            at.values[fill] != at.best[fill]
        };
        let shown = self.members.iter().position(is_moved).unwrap_or(0);
        let member = &self.members[shown];
        let labelled = |figure: Figure| Figure { title: format!("{}, {}", figure.title, member.label), ..figure };
        figures.insert(0, labelled(member.model.beta_plot(&points[shown], at, |index| member.places[index])));

        let mut budgets = Vec::new();
        for (index, (member, points)) in self.members.iter().zip(points).enumerate() {
            let isotherm = &member.model.isotherm;
            let rows =
                empty_budget().quantity("T", &isotherm.temperature_unit, points.iter().map(|_| isotherm.temperature));
            if let Some((rows, figure)) = member.model.budget(rows, points, &member.values(at.values)) {
                budgets.push(rows);
                figures.extend((index == shown).then(|| labelled(figure)));
            }
        }
        let mut warnings = Vec::from_iter(doubt_adsorption(outputs));
        for warning in self
            .members
            .iter()
            .flat_map(|member| member.model.isotherm.warnings.iter().chain(&member.model.held.warnings))
        {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        if self.members.len() == 1 {
            warnings.push(Warning::new("there is only one isotherm to share N0; remove the condition on T"));
        }
        let budget = budgets.into_iter().reduce(Rows::followed_by).map(Rows::into_table);
        Presentation { figures, tables: Vec::from_iter(budget), warnings }
    }
}
