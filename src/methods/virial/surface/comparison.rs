//! The readings beside the equation, one by one and by isotherm.

use super::model::VirialSurfaceModel;
use crate::engine::Evaluation;
use crate::engine::input::statistics;
use crate::fit::{Sample, fit_line};
use crate::methods::virial::readings::Reading;
use crate::physics::virial::Isotherm;
use crate::uncertainty::{IndependentError, Uncertain};

/// One reading beside the equation.
pub struct Row {
    pub reading: Reading,
    pub isotherm: Isotherm<f64>,
    /// Relative, in u or in P.
    pub deviation: f64,
    pub is_outlier: bool,
}

/// The fitted readings of one kind, on one isotherm, of one composition.
pub struct IsothermRows<'a> {
    pub temperature: f64,
    pub composition: usize,
    pub is_sound: bool,
    pub rows: Vec<&'a Row>,
}

pub fn root_mean_square(rows: &[&Row]) -> f64 {
    statistics::root_mean_square(rows.iter().map(|row| row.deviation))
}

impl IsothermRows<'_> {
    /// The isotherm's own β_a: the surface's, plus the slope that is left in u², with a free intercept.
    pub fn own_acoustic_virial(&self, error: IndependentError) -> Option<Uncertain> {
        let isotherm = self.rows.first().filter(|_| self.is_sound)?.isotherm;
        let sample = |row: &&Row| {
            let scale = 2.0 * row.reading.sound().unwrap_or(f64::NAN).powi(2) / row.isotherm.ideal_sound_squared();
            Sample {
                x: row.reading.pressure / row.isotherm.thermal_energy(),
                y: scale * row.deviation,
                sigma: scale * row.reading.sigma,
            }
        };
        let [slope, sigma] = fit_line(&self.rows.iter().map(sample).collect::<Vec<_>>())?;
        Some(Uncertain::with_error(isotherm.acoustic_virials()[0] + slope, error, sigma))
    }
}

impl VirialSurfaceModel {
    pub fn rows(&self, at: &Evaluation<'_>) -> Vec<Row> {
        let (outliers, mut rows) = (at.outliers_among(self.readings.all.iter().map(Reading::is_fitted)), Vec::new());
        self.surface.visit(at.values, &self.readings.all, |&reading, &isotherm| {
            rows.push(Row {
                reading,
                isotherm,
                deviation: reading.deviation(&isotherm),
                is_outlier: outliers[rows.len()],
            });
        });
        rows
    }

    pub fn groups<'a>(&self, rows: &'a [Row]) -> Vec<IsothermRows<'a>> {
        let key = |row: &Row| {
            (row.reading.sound().is_none(), row.reading.composition, self.isotherms.index_of(row.reading.temperature))
        };
        let mut fitted: Vec<&Row> = rows.iter().filter(|row| row.reading.is_fitted()).collect();
        fitted.sort_by_key(|row| key(row));
        let group = |rows: &[&'a Row]| {
            let (is_density, composition, isotherm) = key(rows[0]);
            IsothermRows {
                temperature: self.isotherms.temperature(isotherm),
                composition,
                is_sound: !is_density,
                rows: rows.to_vec(),
            }
        };
        fitted.chunk_by(|a, b| key(a) == key(b)).map(group).collect()
    }
}
