//! The figures in their order, and what the data leave open.

use super::branches::{Branches, Phase};
use super::figures::Drawing;
use super::model::CompressionModel;
use super::options::VOLUME_ZERO;
use crate::engine::{Evaluation, Outputs, Presentation, point_with_bar};
use crate::error::listed;
use crate::physics::van_der_waals::VanDerWaals;
use crate::report::{Axis, Figure, Series, Span, Warning};
use crate::units::Unit;

impl CompressionModel {
    fn remarks(&self, drawing: &Drawing<'_>, is_zero_exact: bool) -> Vec<Warning> {
        let (data, sorting) = (&self.data, &self.sorting);
        let labels = |isotherms: Vec<usize>| {
            (!isotherms.is_empty()).then(|| listed(isotherms.into_iter().map(|index| data.isotherms.label(index))))
        };
        let lacking = |side: usize| {
            labels(
                sorting
                    .plateaus
                    .iter()
                    .zip(&drawing.plateaus)
                    .filter(|(_, own)| own.densities[side].is_none())
                    .map(|(own, _)| own.isotherm)
                    .collect(),
            )
        };
        let notes = [
            labels(self.unplaced().map(|(isotherm, _)| isotherm).collect())
                .map(|place| format!("at {place} the isotherm is flat, but too near Tc for a plateau to be told from its middle. If you saw a meniscus, say where it appeared: drag its grip in the window, or set vapor_ends")),
            lacking(0).map(|place| format!("at {place} the data do not reach the plateau's vapour end; measure at larger volumes")),
            lacking(1).map(|place| format!("at {place} the data do not show the plateau's liquid end, so rho_liquid is left empty")),
            (!drawing.plateaus.is_empty() && self.heats_of_vaporisation(drawing.values, &drawing.plateaus, drawing.dome.as_ref()).iter().all(Option::is_none))
.then(|| "the heat of vaporisation is not given: that needs plateaus on two isotherms, and both ends of one".to_owned()),
drawing.dome.filter(|_| is_zero_exact).map(|dome| {
let shift = 0.01 * drawing.volumes.high;
format!("the zero of the volume scale is taken as exact. If it is off by {}, ρc is off by about {}; free V_zero, or fix it with a ±",
data.volume_unit.show(shift, 1), Unit::percent().show(shift * dome.density() / drawing.values[0], 1))
}),
        ];
        let gauge =
            self.reference.as_ref().and_then(|own| own.doubt_of_plateaus(data, &drawing.plateaus, sorting.rough.noise));
        gauge
            .into_iter()
            .chain(self.warnings.iter().cloned())
            .chain(notes.into_iter().flatten().map(Warning::note))
            .collect()
    }

    pub(super) fn present(&self, at: &Evaluation<'_>, outputs: &Outputs) -> Presentation {
        let (data, values, plateaus) = (&self.data, at.values, self.saturated(at.values));
        let read = Span::of(data.readings.iter().map(|own| Branches::true_volume(values, own.volume)))
            .unwrap_or(Span::around(1.0, 0.0));
        let drawing = Drawing {
            model: self,
            values,
            dome: self.dome(values, &plateaus),
            plateaus,
            volumes: Span { low: 0.7 * read.low.max(1e-3 * read.high), high: 1.02 * read.high },
            highest_pressure: 1.1
                * data.readings.iter().map(|own| Branches::true_pressure(values, own.pressure)).fold(0.0, f64::max),
            outliers: at.outliers_among(
                data.readings
                    .iter()
                    .zip(&self.sorting.phases)
                    .map(|(own, phase)| !own.origin.masked && *phase != Phase::Dense),
            ),
        };
        let second = outputs.rows("virials").and_then(|rows| rows.column("T")).into_iter().flat_map(|temperatures| {
            outputs
                .column("virials", "B")
                .iter()
                .enumerate()
                .filter_map(|(row, own)| Some(point_with_bar(temperatures.number(row)?, own)))
        });
        let deviations = Figure::new(
            "deviations",
            "Deviations",
            Axis::new("V", &data.volume_unit),
            Axis::new("P − fit", &data.pressure_unit.difference()),
        );
        let mut figures = vec![drawing.isotherms(), drawing.amount(), drawing.vapour_pressure(outputs)];
        figures.push(
            drawing.van_der_waals(VanDerWaals { a: values[self.van_der_waals], b: values[self.van_der_waals + 1] }),
        );
        figures.extend([
            Figure::new(
                "second",
                "B against T",
                Axis::new("T", &data.isotherms.unit),
                Axis::new("B", &Unit::cubic_centimetres_per_mole()),
            )
            .with([Series::markers("", 0, second)]),
            deviations.with_zero_line().with(
                drawing
                    .markers(|reading, phase, [volume, _]| [volume, self.branches.deviation(values, reading, phase)]),
            ),
        ]);
        figures.retain(|figure| !figure.series.is_empty());
        Presentation {
            figures,
            tables: Vec::new(),
            warnings: self
                .remarks(&drawing, !at.input.is_chosen(&VOLUME_ZERO) && !at.input.settings.is_set(VOLUME_ZERO.name)),
        }
    }
}
