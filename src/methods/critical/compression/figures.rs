//! The diagrams that a course asks for, each beside the reference if a fluid is named.

use super::branches::{Branches, Phase};
use super::dome::{Dome, Saturated, VapourLine};
use super::model::CompressionModel;
use super::options::{LIQUID_ENDS, VAPOUR_ENDS};
use super::readings::{Reading, TypedEnd};
use crate::engine::{Outputs, point_with_bar};
use crate::physics::GAS_CONSTANT;
use crate::physics::van_der_waals::VanDerWaals;
use crate::report::{Axis, Figure, Handle, Mark, Point, Series, Span};
use crate::units::Unit;

/// The model at one set of values.
pub struct Drawing<'a> {
    pub model: &'a CompressionModel,
    pub values: &'a [f64],
    pub plateaus: Vec<Saturated<f64>>,
    pub dome: Option<Dome<f64>>,
    /// True ones, a little beyond those that were read.
    pub volumes: Span,
    pub highest_pressure: f64,
    pub outliers: Vec<bool>,
}

impl Drawing<'_> {
    /// `place` gives x and y from a reading and its true V and P.
    pub fn markers(&self, place: impl Fn(&Reading, Phase, [f64; 2]) -> [f64; 2]) -> Vec<Series> {
        let data = &self.model.data;
        let points = data.readings.iter().zip(&self.model.sorting.phases).zip(&self.outliers).map(
            |((reading, phase), &flagged)| {
                let [x, y] = place(
                    reading,
                    *phase,
                    [
                        Branches::true_volume(self.values, reading.volume),
                        Branches::true_pressure(self.values, reading.pressure),
                    ],
                );
                (reading.temperature, Point { flagged, ..reading.origin.point(x, y) })
            },
        );
        data.isotherms.markers(points.filter(|(_, point)| point.y.is_finite()))
    }

    /// A curve of P against V, which is broken off where it leaves the range of the data.
    fn along_volume(
        &self,
        name: &str,
        mark: Mark,
        style: Option<usize>,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> Series {
        let is_shown = |[volume, pressure]: [f64; 2]| {
            (0.0..=self.highest_pressure).contains(&pressure) && volume <= self.volumes.high
        };
        Series::curve(
            name,
            mark,
            style,
            points.into_iter().map(|own| if is_shown(own) { own } else { [own[0], f64::NAN] }),
        )
    }

    fn volume_steps(&self, lowest: f64) -> impl Iterator<Item = f64> {
        Span { low: lowest.ln(), high: self.volumes.high.ln() }.steps(200).map(f64::exp)
    }

    fn pressure_volume(&self, id: &'static str, title: &str) -> Figure {
        Figure::new(
            id,
            title,
            Axis::new("V", &self.model.data.volume_unit).including([0.0]),
            Axis::new("P", &self.model.data.pressure_unit),
        )
    }

    /// The least true volume of an isotherm's gas.
    fn end_of_gas(&self, isotherm: usize) -> Option<f64> {
        let plateau = self.model.sorting.plateaus.iter().position(|own| own.isotherm == isotherm);
        let gas =
            self.model.branches.fitted.iter().filter(|(own, phase)| own.isotherm == isotherm && *phase == Phase::Gas);
        let least = gas.map(|(own, _)| Branches::true_volume(self.values, own.volume)).reduce(f64::min);
        plateau.and_then(|place| self.model.ends(self.values, place)[0]).or(least)
    }

    /// The grip for the vapour end of a plateau, on `side` 0, or for its liquid end.
    fn handle(&self, isotherm: usize, side: usize, at: Point) -> Handle {
        let data = &self.model.data;
        let name = |index: usize| data.isotherms.unit.show(data.isotherms.temperature(index), 6);
        let (setting, typed, phase) =
            [(&VAPOUR_ENDS, &data.vapour_ends, "vapour"), (&LIQUID_ENDS, &data.liquid_ends, "liquid")][side];
        let others = data.isotherms.indices().filter(|index| *index != isotherm).filter_map(|index| {
            match typed.get(&index)? {
                TypedEnd::Absent => Some(format!("{}: none; ", name(index))),
                TypedEnd::At(volume) => Some(format!("{}: {}; ", name(index), data.volume_unit.show(*volume, 4))),
            }
        });
        Handle {
            label: format!("The {phase} end at {}", name(isotherm)),
            at,
            style: isotherm,
            shift: -self.values[1],
            setting: setting.name,
            text: format!("{}{}: ", String::from_iter(others), name(isotherm)),
        }
    }

    fn dome_curve(&self, dome: &Dome<f64>) -> Series {
        let (top, amount) = (dome.temperature(), self.values[0]);
        let roots = || Span { low: (1.0 - self.plateaus[0].temperature / top).cbrt(), high: 0.0 }.steps(40);
        let side = |place: usize| {
            Vec::from_iter(
                roots()
                    .map(|root| top * (1.0 - root.powi(3)))
                    .map(|own| [amount / dome.densities(own)[place], dome.pressure(own)]),
            )
        };
        self.along_volume("dome", Mark::Dashed, None, side(0).into_iter().chain(side(1).into_iter().rev()))
    }

    pub fn isotherms(&self) -> Figure {
        let (model, data, amount) = (self.model, &self.model.data, self.values[0]);
        let mut figure = self.pressure_volume("isotherms", "P–V diagram");
        for isotherm in data.isotherms.drawn() {
            let gas = |volume: f64| {
                [
                    volume,
                    model.branches.gas_pressure(self.values, isotherm, data.isotherms.temperature(isotherm), volume),
                ]
            };
            let curve = self
                .end_of_gas(isotherm)
                .map(|end| self.along_volume("", Mark::Line, Some(isotherm), self.volume_steps(end).map(gas)));
            let reference = model.reference.as_ref().map(|own| {
                let points = self
                    .volume_steps(self.volumes.low)
                    .map(|volume| [volume, own.pressure(data, isotherm, amount / volume)]);
                self.along_volume("", Mark::Dotted, Some(isotherm), points)
            });
            figure = figure.with(reference).with(curve);
        }
        for (place, own) in model.sorting.plateaus.iter().enumerate() {
            let read = Span::of(data.on(own.isotherm).map(|own| Branches::true_volume(self.values, own.volume)))
                .unwrap_or(self.volumes);
            let [vapour, liquid] = model.ends(self.values, place);
            let ends = [vapour.unwrap_or(read.high), liquid.unwrap_or(read.low)];
            figure.series.push(Series::curve(
                "",
                Mark::Line,
                Some(own.isotherm),
                ends.map(|end| [end, self.plateaus[place].pressure]),
            ));
            // The grip of an end that the data do not reach stands at their last volume.
            figure.handles.extend(
                [0, 1]
                    .map(|side| self.handle(own.isotherm, side, Point::at(ends[side], self.plateaus[place].pressure))),
            );
        }
        for (isotherm, flat) in model.unplaced() {
            let at = Point::at(
                Branches::true_volume(self.values, flat.volumes.high),
                Branches::true_pressure(self.values, flat.pressure),
            );
            figure.handles.push(self.handle(isotherm, 0, at));
        }
        let reference = model.reference.as_ref().map(|own| {
            let vapour = own.dome.iter().map(|(_, own)| [amount / own.vapour, own.pressure]);
            self.along_volume(
                own.name(),
                Mark::Dotted,
                None,
                vapour.chain(own.dome.iter().rev().map(|(_, own)| [amount / own.liquid, own.pressure])),
            )
        });
        figure
            .with(self.markers(|_, _, place| place))
            .with(self.dome.as_ref().map(|dome| self.dome_curve(dome)))
            .with(reference)
    }

    /// Every isotherm meets the axis at n.
    pub fn amount(&self) -> Figure {
        let (model, data) = (self.model, &self.model.data);
        let mut figure = Figure::new(
            "amount",
            "The amount",
            Axis::new("1/V", &data.volume_unit.pow(-1)).including([0.0]),
            Axis::new("PV/RT", &Unit::millimole()),
        );
        for isotherm in data.isotherms.drawn() {
            let (temperature, Some(end)) = (data.isotherms.temperature(isotherm), self.end_of_gas(isotherm)) else {
                continue;
            };
            let steps = || Span { low: 1e-6 / end, high: end.recip() }.steps(40);
            let own = steps()
                .map(|inverse| [inverse, model.branches.apparent_amount(self.values, isotherm, temperature, inverse)]);
            let reference = model.reference.as_ref().map(|own| {
                let point = |inverse: f64| {
                    [
                        inverse,
                        own.pressure(data, isotherm, self.values[0] * inverse) / (inverse * GAS_CONSTANT * temperature),
                    ]
                };
                Series::curve("", Mark::Dotted, Some(isotherm), steps().map(point))
            });
            figure = figure.with(reference).with([Series::curve("", Mark::Line, Some(isotherm), own)]);
        }
        let of_gas = |reading: &Reading, phase: Phase, [volume, pressure]: [f64; 2]| {
            [
                volume.recip(),
                if phase == Phase::Gas { pressure * volume / (GAS_CONSTANT * reading.temperature) } else { f64::NAN },
            ]
        };
        figure.with(self.markers(of_gas))
    }

    pub fn vapour_pressure(&self, outputs: &Outputs) -> Figure {
        let data = &self.model.data;
        let figure = Figure::new(
            "vapour_pressure",
            "Vapour pressure",
            Axis::new("T", &data.isotherms.unit),
            Axis::new("P", &data.pressure_unit),
        );
        let Some(measured) = Span::of(self.plateaus.iter().map(|own| own.temperature))
            .filter(|span| span.width() > 0.0 || self.model.reference.is_some())
        else {
            return figure;
        };
        let range = Span { high: self.dome.map_or(measured.high, |dome| dome.temperature()), ..measured };
        let curve = VapourLine::through(&self.plateaus).map(|line| {
            Series::curve(
                "",
                Mark::Line,
                Some(0),
                range.steps(60).map(|own| [own, self.dome.map_or(line.pressure(own), |dome| dome.pressure(own))]),
            )
        });
        let reference = self.model.reference.as_ref().map(|own| {
            Series::curve(
                own.name(),
                Mark::Dotted,
                None,
                own.dome.iter().map(|(temperature, own)| [*temperature, own.pressure]),
            )
        });
        let points = self
            .plateaus
            .iter()
            .zip(outputs.column("saturation", "P"))
            .map(|(own, pressure)| point_with_bar(own.temperature, pressure));
        let critical = outputs.value("Pc").map(|pressure| point_with_bar(range.high, &pressure.number));
        figure
            .with(reference)
            .with(curve)
            .with([Series::markers("plateaus", 0, points), Series::markers("critical point", 1, critical)])
    }

    /// The loops are dotted, and Maxwell's level lines cut equal areas from them.
    pub fn van_der_waals(&self, gas: VanDerWaals) -> Figure {
        let (data, amount) = (&self.model.data, self.values[0]);
        let mut figure = self.pressure_volume("van_der_waals", "Van der Waals isotherms");
        for isotherm in data.isotherms.drawn() {
            let temperature = data.isotherms.temperature(isotherm);
            let plain = |volume: f64| [volume, gas.pressure(temperature, volume / amount)];
            let tie = gas
                .tie(temperature)
                .map(|own| (Span { low: amount * own.liquid, high: amount * own.vapour }, own.pressure));
            let stable = |volume: f64| {
                tie.filter(|(ends, _)| ends.contains(volume)).map_or(plain(volume), |(_, pressure)| [volume, pressure])
            };
            let unstable =
                tie.map(|(ends, _)| self.along_volume("", Mark::Dotted, Some(isotherm), ends.steps(80).map(plain)));
            figure = figure.with(unstable).with([self.along_volume(
                "",
                Mark::Line,
                Some(isotherm),
                self.volume_steps(self.volumes.low).map(stable),
            )]);
        }
        figure.with(self.markers(|_, _, place| place))
    }
}
