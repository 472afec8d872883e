//! The coefficients at each temperature, and the readings beside the equation.

use super::comparison::{IsothermRows, Row, root_mean_square};
use super::functions::{Equation, Function};
use super::model::VirialSurfaceModel;
use crate::engine::Headline;
use crate::engine::input::grouping::temperature_key;
use crate::engine::{Curve, Evaluation, Outputs, ParameterInfo, Rows, Varied, derived};
use crate::methods::virial::layout::Form;
use crate::methods::virial::readings::Reading;
use crate::physics::polynomial;
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit, format};

impl VirialSurfaceModel {
    pub(super) fn outputs(
        &self,
        at: &Evaluation<'_>,
        rows: &[Row],
        functions: &[Function],
        equation: &Varied<Equation>,
    ) -> Outputs {
        let scatter = |is_sound: bool, info| {
            let own: Vec<&Row> = rows
                .iter()
                .filter(|row| row.reading.is_fitted() && row.reading.sound().is_some() == is_sound)
                .collect();
            (info, root_mean_square(&own))
        };
        let scatters = [
            scatter(
                true,
                derived(
                    "rms_u",
                    "RMS in u",
                    "The root mean square of the relative deviations of the fitted speeds of sound.",
                ),
            ),
            scatter(
                false,
                derived(
                    "rms_P",
                    "RMS in P",
                    "The root mean square of the relative deviations in P of the fitted densities.",
                ),
            ),
        ];
        let value = |(info, rms): (ParameterInfo, f64)| {
            info.result(Uncertain::unknown(format::rounded(rms, 3)), &Unit::percent())
        };
        Outputs {
            values: scatters.map(value).to_vec(),
            tables: vec![
                self.virials_rows(functions, equation),
                self.points_rows(rows, at),
                self.isotherms_rows(&self.groups(rows), equation, at),
            ],
            curves: self.curves(functions, equation),
            headlines: self.headlines(functions),
            ..Outputs::default()
        }
    }

    /// B, C and c_p⁰ at the table's temperatures, or at some of them. A mixture has B₁₂, and B of any gas that is fitted with it.
    fn headlines(&self, functions: &[Function]) -> Vec<Headline> {
        const MOST_TEMPERATURES: usize = 8;
        let layout = &self.surface.layout;
        let ids: &[&str] = if layout.is_mixture() { &["B12", "B11", "B22"] } else { &["B", "C", "cp_R"] };
        let (last, count) = (self.temperatures.len().saturating_sub(1), self.temperatures.len().min(MOST_TEMPERATURES));
        let has_third = layout.forms[1] != Form::Terms(0) || layout.held[1].is_some() || layout.is_series();
        let shown = functions.iter().filter(|own| ids.contains(&own.id) && (own.id != "C" || has_third));
        let headlines = |function: &Function| {
            let (column, symbol) = (function.id, function.symbol);
            (0..count).map(move |place| {
                let row = place * last / (count - 1).max(1);
                let temperature = self.isotherms.unit.show(self.temperatures[row], 6);
                let help = "The equation's value at this temperature. The table of virial coefficients has more.";
                Headline {
                    name: format!("{column}({temperature})"),
                    symbol: format!("{symbol}({temperature})"),
                    help,
                    table: "virials",
                    column,
                    row,
                }
            })
        };
        shown.flat_map(headlines).collect()
    }

    pub(super) fn drawn_compositions(&self) -> usize {
        self.surface.layout.compositions.len().min(12)
    }

    fn composition_label(&self, composition: usize) -> String {
        let layout = &self.surface.layout;
        if layout.is_mixture() {
            format!("x₁ = {}", format::significant(layout.compositions[composition], 5))
        } else {
            String::new()
        }
    }

    fn curves(&self, functions: &[Function], equation: &Varied<Equation>) -> Vec<Curve> {
        let mut curves = Vec::new();
        for function in functions.iter().filter(|function| !["gamma_a", "delta_a"].contains(&function.id)) {
            for composition in 0..if function.varies { self.drawn_compositions() } else { 1 } {
                let point = |temperature: f64| {
                    (
                        temperature,
                        equation
                            .uncertain(|(gas, fractions)| (function.value)(gas, temperature, fractions[composition])),
                    )
                };
                let name = if function.varies { self.composition_label(composition) } else { String::new() };
                let points = self.measured_temperatures.padded(0.01).steps(50).map(point).collect();
                curves.push(Curve { figure: function.id, name, style: Some(composition), points });
            }
        }
        curves
    }

    fn virials_rows(&self, functions: &[Function], equation: &Varied<Equation>) -> Rows {
        let layout = &self.surface.layout;
        let rows = || {
            (0..layout.compositions.len())
                .flat_map(|composition| self.temperatures.iter().map(move |&temperature| (composition, temperature)))
        };
        let key = |(composition, temperature): (usize, f64)| match self.composition_label(composition) {
            label if label.is_empty() => temperature_key(temperature),
            label => format!("{}, {label}", temperature_key(temperature)),
        };
        let mut table = Rows::new("virials", "Virial coefficients").keyed(rows().map(key)).quantity(
            "T",
            &self.isotherms.unit,
            rows().map(|(_, temperature)| temperature),
        );
        if layout.is_mixture() {
            table = table.plain("x1", rows().map(|(composition, _)| equation.central.1[composition].re));
        }
        let mut ordered: Vec<&Function> = functions.iter().collect();
        ordered.sort_by_key(|function| (function.id.contains('_'), !function.varies));
        ordered.into_iter().fold(table, |table, function| {
            let value = |(composition, temperature): (usize, f64)| {
                equation.uncertain(|(gas, fractions)| (function.value)(gas, temperature, fractions[composition]))
            };
            table.measured(function.id, &function.unit, rows().map(value))
        })
    }

    fn points_rows(&self, rows: &[Row], at: &Evaluation<'_>) -> Rows {
        let (readings, speed) = (|| rows.iter().map(|row| &row.reading), Unit::si(Dimension::SPEED));
        let series = |Row { reading, isotherm, .. }: &Row| {
            let excess = reading.pressure * polynomial(&isotherm.acoustic_virials(), reading.pressure)
                / isotherm.thermal_energy();
            reading.sound().map(|_| (isotherm.ideal_sound_squared() * (1.0 + excess)).sqrt())
        };
        let mut table = Rows::with_lines("points", "Points", readings().map(|reading| reading.origin))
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

    fn isotherms_rows(&self, groups: &[IsothermRows<'_>], equation: &Varied<Equation>, at: &Evaluation<'_>) -> Rows {
        let mut table = Rows::new("isotherms", "Isotherms").quantity(
            "T",
            &self.isotherms.unit,
            groups.iter().map(|group| group.temperature),
        );
        if self.surface.layout.is_mixture() {
            table = table
                .plain("x1", groups.iter().map(|group| self.surface.layout.fraction(at.values, group.composition)));
        }
        let mean = |group: &IsothermRows<'_>| {
            group.rows.iter().map(|row| row.deviation).sum::<f64>() / group.rows.len() as f64
        };
        table
            .plain("measured", groups.iter().map(|group| if group.is_sound { "u" } else { "rho" }))
            .plain("points", groups.iter().map(|group| group.rows.len()))
            .quantity("mean_deviation", &Unit::percent(), groups.iter().map(mean))
            .quantity("rms_deviation", &Unit::percent(), groups.iter().map(|group| root_mean_square(&group.rows)))
            .measured(
                "beta_a",
                &self.volume_unit,
                groups.iter().enumerate().map(|(index, group)| {
                    let own = group.own_acoustic_virial(at.scatter_error("own β_a", index));
                    // It leans on the surface's higher terms, and so is no better known than the surface's own.
                    let of_surface = equation.uncertain(|(gas, fractions)| {
                        gas.at(group.temperature, fractions[group.composition]).acoustic_virials()[0]
                    });
                    own.map_or(Uncertain::unknown(f64::NAN), |own| {
                        Uncertain::from_slopes(own.value, [(1.0, &own), (1.0, &of_surface.known_part())])
                    })
                }),
            )
    }
}
