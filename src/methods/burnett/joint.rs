//! `burnett` with `mode = shared`: all isotherms in one fit, with one N0.

use std::ops::Range;

use super::least_squares::LeastSquares;
use super::reduction::Reduced;
use crate::engine::{Evaluation, Input, Model, Parameter, Weighting};
use crate::error::{Result, bail};
use crate::fit::Equations;
use crate::physics::Real;
use crate::report::{Axis, Figure, Report, Series, Table, Warning};

const MOST_ISOTHERMS: usize = 40;

struct Member {
    model: LeastSquares,
    label: String,
    /// The places of its own parameters, which are all but N0.
    parameters: Range<usize>,
    residuals: Range<usize>,
}

impl Member {
    /// N0 and its own parameters, as its model takes them.
    fn values<D: Real>(&self, all: &[D]) -> Vec<D> {
        std::iter::once(all[0]).chain(all[self.parameters.clone()].iter().copied()).collect()
    }
}

/// Never empty.
struct Joint(Vec<Member>);

pub fn build(input: &Input) -> Result<Box<dyn Model>> {
    let spans = input.isotherms()?;
    if spans.len() > MOST_ISOTHERMS {
        bail!("the rows lie on {} isotherms, and at most {MOST_ISOTHERMS} can share N0", spans.len());
    }
    let mut members: Vec<Member> = Vec::new();
    for span in spans {
        let model = LeastSquares::read(&input.within(span)?)?;
        let (first, first_residual) = members.last().map_or((1, 0), |last| (last.parameters.end, last.residuals.end));
        members.push(Member {
            label: model.isotherm.temperature_unit.show(span.at(0.5), 6),
            parameters: first..first + model.parameters().len() - 1,
            residuals: first_residual..first_residual + model.points(),
            model,
        });
    }
    Ok(Box::new(Joint(members)))
}

impl Equations for Joint {
    fn points(&self) -> usize {
        self.0.iter().map(|member| member.residuals.len()).sum()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.0
            .iter()
            .for_each(|member| member.model.residuals(&member.values(values), &mut out[member.residuals.clone()]));
    }
}

impl Model for Joint {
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

    fn report(&self, at: &Evaluation<'_>) -> Report {
        let reduce =
            |member: &Member| member.model.reduce(&member.values(at.values), &at.outliers[member.residuals.clone()]);
        let points: Vec<Vec<Reduced>> = self.0.iter().map(reduce).collect();
        let by_isotherm = |place: fn(&Reduced) -> [f64; 2]| {
            self.0.iter().zip(&points).enumerate().map(move |(style, (member, points))| {
                Series::markers(
                    &member.label,
                    style,
                    points.iter().map(|point| point.point(place(point)[0], place(point)[1])),
                )
            })
        };
        let first = &self.0[0].model.isotherm;
        let figures = vec![
            Figure::deviations("residuals", "Residuals", Axis::new("P", &first.pressure_unit).log(), "(P − P calc)/σ")
                .with(by_isotherm(|point| [point.reading.pressure, point.residual])),
            Figure::new("virial", "Virial plot", first.density_axis(), Axis::new("v(Z − 1)", &first.volume_unit))
                .with(by_isotherm(|point| [point.density, point.virial_ordinate()])),
            Figure::new("compressibility", "Z against P", first.pressure_axis("P"), Axis::plain("Z"))
                .with(by_isotherm(|point| [point.reading.pressure, point.z])),
        ];
        let points_table = |(member, points): (&Member, &Vec<Reduced>)| {
            let sigma_z = at.sigmas(points.len(), |values| member.model.compressibilities(&member.values(values)));
            member.model.isotherm.points_table(points, &sigma_z)
        };
        let virials = |member: &Member| {
            let own = member.parameters.start + member.model.isotherm.runs.len()..member.parameters.end;
            member.model.isotherm.virials_table(own.map(|index| at.uncertain(index)))
        };
        let tables = [
            self.0.iter().zip(&points).map(points_table).reduce(Table::followed_by),
            self.0.iter().map(virials).reduce(Table::followed_by),
        ];
        let mut warnings: Vec<Warning> =
            self.0.iter().flat_map(|member| member.model.isotherm.warnings.clone()).collect();
        warnings.extend(
            (self.0.len() == 1)
                .then(|| Warning::new("there is only one isotherm to share N0; remove the condition on T")),
        );
        warnings.extend(first.limits.as_ref().map(|_| Warning::note("with a shared N0 there is no error budget")));
        Report {
            estimates: Vec::new(),
            figures,
            tables: tables.into_iter().flatten().collect(),
            warnings,
            ..Report::default()
        }
    }
}
