//! What an analysis has found that a reference also knows.

use crate::engine::input::Input;
use crate::engine::input::Origin;
use crate::engine::outputs::Outputs;
use crate::engine::outputs::RowIdentity;
use crate::fluids::{Phase, Property};
use crate::report::Point;
use crate::report::Value;
use crate::uncertainty::Uncertain;
use crate::units::{Dimension, Unit};

/// Of more states than this, an even sample is compared, so that the plots keep up with a slider.
const MOST_STATES: usize = 2000;

/// What was measured at a temperature, and at what else. A density is in the SI form of the unit that
/// [`Measured::shown_in`] is given.
#[derive(Clone, Copy, Debug)]
pub enum Observed {
    Density {
        pressure: f64,
    },
    Compressibility {
        pressure: f64,
    },
    SoundSpeed {
        pressure: f64,
    },
    /// For the critical region, where the density at a given pressure is too sensitive to compare.
    Pressure {
        density: f64,
    },
    SaturatedDensity(Phase),
    VapourPressure,
}

impl Observed {
    /// Its name in tables.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Density { .. } | Self::SaturatedDensity(_) => "rho",
            Self::Compressibility { .. } => "Z",
            Self::SoundSpeed { .. } => "u",
            Self::Pressure { .. } | Self::VapourPressure => "P",
        }
    }

    pub(super) fn dimension(self) -> Dimension {
        match self {
            Self::Density { .. } | Self::SaturatedDensity(_) => Dimension::MOLAR_DENSITY,
            Self::Compressibility { .. } => Dimension::NONE,
            Self::SoundSpeed { .. } => Dimension::SPEED,
            Self::Pressure { .. } | Self::VapourPressure => Dimension::PRESSURE,
        }
    }

    pub(super) fn pressure(self) -> Option<f64> {
        match self {
            Self::Density { pressure } | Self::Compressibility { pressure } | Self::SoundSpeed { pressure } => {
                Some(pressure)
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct MeasuredState {
    pub temperature: f64,
    pub observed: Observed,
    pub value: f64,
    /// Zero if it is not known.
    pub sigma: f64,
    /// `None` for a state that was calculated, and is a result.
    pub origin: Option<Origin>,
}

impl MeasuredState {
    pub(super) fn point(&self, x: f64, y: f64) -> Point {
        self.origin.map_or(Point::at(x, y), |origin| origin.point(x, y))
    }
}

/// A property that depends on temperature alone.
#[derive(Clone)]
pub(super) struct MeasuredFunction {
    pub name: &'static str,
    pub property: Property,
    /// Its gas's place in a mixture.
    pub component: Option<usize>,
    /// The id of the figure that shows it against T, if there is one.
    pub figure: &'static str,
    pub unit: Unit,
    /// Each at its temperature.
    pub results: Vec<(f64, Uncertain)>,
}

/// Results called `Tc`, `Pc`, `rho_c` and `M` are compared without being listed here.
#[derive(Clone, Default)]
pub struct Measured {
    pub(super) functions: Vec<MeasuredFunction>,
    pub(super) states: Vec<MeasuredState>,
    /// Whether `states` are only a sample.
    pub(super) is_sampled: bool,
    /// Those of the data, for the axes.
    pub(super) units: Vec<Unit>,
}

impl Measured {
    /// Adds a property at some temperatures. `figure` is the id of the method's own plot of it against T.
    pub fn function(
        mut self,
        property: Property,
        figure: &'static str,
        unit: &Unit,
        results: Vec<(f64, Uncertain)>,
    ) -> Self {
        self.functions.push(MeasuredFunction {
            name: property.name(),
            property,
            component: None,
            figure,
            unit: unit.clone(),
            results,
        });
        self
    }

    /// The same from the column of a table that has the property's name.
    pub fn column(self, outputs: &Outputs, table: &str, property: Property, figure: &'static str) -> Self {
        self.named_column(outputs, table, property.name(), property, figure)
    }

    /// The same for a pure gas of a mixture, whose column and figure are both called `name`.
    pub fn column_of_component(
        self,
        outputs: &Outputs,
        table: &str,
        name: &'static str,
        property: Property,
        component: usize,
    ) -> Self {
        let mut measured = self.named_column(outputs, table, name, property, name);
        for function in measured.functions.iter_mut().filter(|function| function.name == name) {
            function.component = Some(component);
            // Each composition repeats it.
            function.results.sort_by(|a, b| a.0.total_cmp(&b.0));
            function.results.dedup_by_key(|(temperature, _)| *temperature);
        }
        measured
    }

    fn named_column(
        mut self,
        outputs: &Outputs,
        table: &str,
        name: &'static str,
        property: Property,
        figure: &'static str,
    ) -> Self {
        let Some(rows) = outputs.rows(table) else { return self };
        if let Some((column, temperatures)) = rows.column(name).zip(rows.column("T").or(rows.column("T90"))) {
            let numbers = column.uncertain().iter().enumerate().step_by(rows.len().div_ceil(MOST_STATES).max(1));
            let results =
                numbers.filter_map(|(row, number)| Some((temperatures.number(row)?, number.clone()))).collect();
            self.functions.push(MeasuredFunction {
                name,
                property,
                component: None,
                figure,
                unit: column.unit.clone(),
                results,
            });
            self.units.push(temperatures.unit.clone());
        }
        self
    }

    /// Adds B and C from the table `virials`, with the ids of their figures.
    pub fn virials(self, outputs: &Outputs, [second, third]: [&'static str; 2]) -> Self {
        self.column(outputs, "virials", Property::B, second).column(outputs, "virials", Property::C, third)
    }

    /// Adds those of `count` states that `state` finds.
    pub fn states(mut self, count: usize, state: impl Fn(usize) -> Option<MeasuredState>) -> Self {
        self.is_sampled |= count > MOST_STATES;
        // The golden ratio keeps the sample from falling in step with the order of the rows.
        let place = |index: usize| {
            (index as f64 + (0.618_033_988_75 * index as f64).fract()) * count as f64 / MOST_STATES as f64
        };
        let places = (0..count.min(MOST_STATES))
            .map(|index| if count > MOST_STATES { (place(index) as usize).min(count - 1) } else { index });
        self.states.extend(places.filter_map(state).filter(|state| state.value.is_finite() && state.temperature > 0.0));
        self
    }

    /// Adds the states of a table with a row for each reading, and the columns `T`, `P`, `Z` and `masked`.
    pub fn compressibilities(self, input: &Input, outputs: &Outputs, table: &str) -> Self {
        let Some(rows) = outputs.rows(table) else { return self };
        let [Some(temperatures), Some(pressures), Some(z), Some(masked)] =
            ["T", "P", "Z", "masked"].map(|name| rows.column(name))
        else {
            return self;
        };
        let RowIdentity::Inputs(sources) = &rows.identity else { return self };
        let state = |row: usize| {
            Some(MeasuredState {
                temperature: temperatures.number(row)?,
                observed: Observed::Compressibility { pressure: pressures.number(row)? },
                value: z.number(row)?,
                sigma: z.uncertain().get(row).and_then(Uncertain::sigma).unwrap_or(0.0),
                origin: Some(Origin {
                    source: sources[row],
                    line: input.line_of(sources[row]),
                    masked: masked.cell(row) == Value::Flag(true),
                }),
            })
        };
        self.states(rows.len(), state).shown_in([&temperatures.unit, &pressures.unit])
    }

    /// The units of T, P and ρ in which to draw the states.
    pub fn shown_in<'a>(mut self, units: impl IntoIterator<Item = &'a Unit>) -> Self {
        self.units.extend(units.into_iter().cloned());
        self
    }

    /// The same with any densities that were given by mass in moles, by the molar mass `wanted`. Those that have been
    /// converted already were so by the molar mass `used`.
    pub(super) fn in_moles(mut self, used: f64, wanted: f64) -> Self {
        let as_written =
            |unit: &Unit| Unit::parse(unit.label()).ok().filter(|own| own.dimension() == Dimension::MASS_DENSITY);
        let Some((unit, written)) = self.units.iter_mut().find_map(|unit| {
            let written = as_written(unit)?;
            Some((unit, written))
        }) else {
            return self;
        };
        let factor = if unit.dimension() == Dimension::MASS_DENSITY { wanted.recip() } else { used / wanted };
        *unit = written.measuring(Dimension::MOLAR_DENSITY, Some(wanted)).unwrap_or(Unit::si(Dimension::MOLAR_DENSITY));
        for state in &mut self.states {
            if let Observed::Pressure { density } = &mut state.observed {
                *density *= factor;
            } else if state.observed.dimension() == Dimension::MOLAR_DENSITY {
                (state.value, state.sigma) = (state.value * factor, state.sigma * factor);
            }
        }
        self
    }

    pub(super) fn unit(&self, dimension: Dimension) -> Unit {
        self.units.iter().find(|unit| unit.dimension() == dimension).cloned().unwrap_or(Unit::si(dimension))
    }
}
