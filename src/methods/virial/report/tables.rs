//! The tables of a virial surface.

use super::{Curve, Equation, Group, Row, root_mean_square};
use crate::engine::{Evaluation, Varied, rows_table};
use crate::methods::virial::readings::Reading;
use crate::methods::virial::surface::VirialSurfaceModel;
use crate::physics::polynomial;
use crate::report::Table;
use crate::units::{Dimension, Unit};

impl VirialSurfaceModel {
    pub(super) fn virials_table(&self, curves: &[Curve], equation: &Varied<Equation>) -> Table {
        let layout = &self.surface.layout;
        let rows = || {
            (0..layout.compositions.len())
                .flat_map(|composition| self.temperatures.iter().map(move |&temperature| (composition, temperature)))
        };
        let mut table = Table::new("virials", "Virial coefficients").quantity(
            "T",
            &self.isotherms.unit,
            rows().map(|(_, temperature)| temperature),
        );
        if layout.is_mixture() {
            table = table.plain("x1", rows().map(|(composition, _)| equation.central.1[composition].re));
        }
        let mut ordered: Vec<&Curve> = curves.iter().collect();
        ordered.sort_by_key(|curve| (curve.id.contains('_'), !curve.varies));
        ordered.into_iter().fold(table, |table, curve| {
            let value = |(composition, temperature): (usize, f64)| {
                equation.uncertain(|(gas, fractions)| (curve.value)(gas, temperature, fractions[composition]))
            };
            table.measured(curve.id, &curve.unit, rows().map(value))
        })
    }

    pub(super) fn points_table(&self, rows: &[Row], at: &Evaluation<'_>) -> Table {
        let (readings, speed) = (|| rows.iter().map(|row| &row.reading), Unit::si(Dimension::SPEED));
        let series = |Row { reading, isotherm, .. }: &Row| {
            let excess = reading.pressure * polynomial(&isotherm.acoustic_virials(), reading.pressure)
                / isotherm.thermal_energy();
            reading.sound().map(|_| (isotherm.ideal_sound_squared() * (1.0 + excess)).sqrt())
        };
        let mut table = rows_table("points", "Points", readings().map(|reading| reading.origin))
            .plain("input", readings().map(|reading| reading.origin.source.input + 1))
            .quantity("T", &self.isotherms.unit, readings().map(|reading| reading.temperature))
            .quantity("P", &self.pressure_unit, readings().map(|reading| reading.pressure));
        if self.surface.layout.is_mixture() {
            table = table
                .plain("x1", readings().map(|reading| self.surface.layout.fraction(at.values, reading.composition)));
        }
        table
            .quantity(
                "rho",
                &Unit::si(Dimension::MOLAR_DENSITY),
                rows.iter().map(|row| row.reading.density(&row.isotherm).filter(|_| row.reading.sound().is_none())),
            )
            .quantity("u", &speed, readings().map(Reading::sound))
            .quantity("u_calc", &speed, rows.iter().map(|row| Some(row.reading.sound()? * (1.0 - row.deviation))))
            .quantity("u_series", &speed, rows.iter().map(series))
            .quantity("deviation", &Unit::percent(), rows.iter().map(|row| row.deviation))
            .plain("residual", rows.iter().map(|row| row.deviation / row.reading.sigma))
            .plain("outlier", rows.iter().map(|row| row.is_outlier))
            .plain("fitted", readings().map(Reading::is_fitted))
            .plain("masked", readings().map(|reading| reading.origin.masked))
    }

    pub(super) fn isotherms_table(&self, groups: &[Group<'_>], at: &Evaluation<'_>) -> Table {
        let mut table = Table::new("isotherms", "Isotherms").quantity(
            "T",
            &self.isotherms.unit,
            groups.iter().map(|group| group.temperature),
        );
        if self.surface.layout.is_mixture() {
            table = table
                .plain("x1", groups.iter().map(|group| self.surface.layout.fraction(at.values, group.composition)));
        }
        let mean =
            |group: &Group<'_>| group.rows.iter().map(|row| row.deviation).sum::<f64>() / group.rows.len() as f64;
        table
            .plain("measured", groups.iter().map(|group| if group.is_sound { "u" } else { "rho" }))
            .plain("points", groups.iter().map(|group| group.rows.len()))
            .quantity("mean_deviation", &Unit::percent(), groups.iter().map(mean))
            .quantity("rms_deviation", &Unit::percent(), groups.iter().map(|group| root_mean_square(&group.rows)))
            .measured(
                "beta_a",
                &self.volume_unit,
                groups.iter().map(|group| group.own_acoustic_virial().map_or([f64::NAN; 2], Into::into)),
            )
    }
}
