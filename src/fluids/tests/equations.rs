use rayon::prelude::*;

use super::{assert_relative, equation, fluid, rows};
use crate::fluids::{Equation, Fluid, Phase, Property};
use crate::report::Span;
use crate::testing::assert_close;

fn all_equations() -> Vec<(&'static str, &'static Equation)> {
    let all: Vec<_> = Fluid::all().iter().filter_map(|fluid| Some((fluid.name.as_str(), fluid.equation()?))).collect();
    assert_eq!(all.len(), 137);
    all
}

#[test]
fn all_the_check_states_are_matched() {
    let states: Vec<(String, f64, f64, f64, f64, f64)> = rows("states");
    assert_eq!(states.len(), 411);
    for (name, temperature, density, pressure, speed, isochoric) in states {
        let state = equation(&name).state(temperature, density);
        for (found, expected) in [(state.pressure, pressure), (state.sound_speed, speed), (state.isochoric, isochoric)]
        {
            assert_relative(found, expected, 1e-9, &name);
        }
        let (_, found) = equation(&name).state_at_pressure(temperature, pressure).unwrap();
        assert_relative(found.density, density, 1e-8, &name);
    }
}

#[test]
fn virial_coefficients_are_the_limits_at_zero_density() {
    for (name, temperature, second, third) in [
        ("Ar", 300.0, -15.180_748, 1056.424),
        ("CO2", 305.0, -116.739_521, 4622.786),
        ("He", 100.0, 11.644_985, 165.286),
    ] {
        let [b, c] = equation(name).virials(temperature);
        assert_close(b.value * 1e6, second, 1e-6);
        assert_close(c.value * 1e12, third, 1e-3);
    }
    // β_a and c_p⁰ are the slope and the intercept of u², which has been checked by itself.
    for (name, own) in all_equations().into_iter().filter(|(name, _)| !fluid(name).is_monatomic()) {
        let temperature = own.critical.temperature;
        let [low, high] = [1e-6, 2e-6].map(|share| own.state(temperature, share * own.critical.density));
        let slope = (high.sound_speed.powi(2) - low.sound_speed.powi(2)) / (high.pressure - low.pressure);
        let (intercept, energy) = (low.sound_speed.powi(2) - slope * low.pressure, own.gas_constant * temperature);
        let [acoustic, heat] = [Property::AcousticVirial, Property::IdealHeatCapacity]
            .map(|property| fluid(name).property(property, temperature).unwrap().value);
        assert_relative(slope / intercept * energy, acoustic, 1e-4, name);
        assert_relative(intercept * own.molar_mass / energy, heat / (heat - 1.0), 1e-9, name);
    }
}

/// The check values of the IAPWS-95 formulation.
#[test]
fn water_saturates_as_published() {
    let published = [
        [275.0, 698.451_167, 999.887_406, 0.005_506_649_19],
        [450.0, 932_203.564, 890.341_250, 4.812_003_60],
        [625.0, 16_908_269.3, 567.090_385, 118.290_280],
    ];
    let water = equation("water");
    for [temperature, pressure, liquid, vapour] in published {
        let both = water.saturation(temperature).unwrap();
        assert_relative(both.pressure, pressure, 1e-8, "P");
        assert_relative(both.liquid * water.molar_mass, liquid, 1e-8, "liquid");
        assert_relative(both.vapour * water.molar_mass, vapour, 1e-8, "vapour");
    }
}

#[test]
fn saturation_is_that_of_an_independent_solver() {
    let states: Vec<(String, f64, f64, f64, f64)> = rows("saturation");
    assert_eq!(states.len(), 2 * 131);
    for (name, temperature, pressure, liquid, vapour) in states {
        let both = equation(&name).saturation(temperature).unwrap_or_else(|| panic!("{name} at {temperature} K"));
        for (found, expected) in [(both.pressure, pressure), (both.liquid, liquid), (both.vapour, vapour)] {
            assert_relative(found, expected, 1e-7, &format!("{name} at {temperature} K"));
        }
    }
}

#[test]
fn every_fluid_has_its_phases_from_the_triple_point_to_the_critical_point() {
    let failures = |(name, own): (&'static str, &'static Equation)| -> Vec<String> {
        let top = own.top_of_dome();
        let far = Span { low: own.lowest_temperature, high: 0.985 * top.temperature }.steps(40);
        let near = [1e-2, 3e-3, 1e-3, 1e-4, 1e-5].map(|distance| top.temperature * (1.0 - distance));
        let (mut failures, mut last_pressure) = (Vec::new(), 0.0);
        for temperature in far.chain(near) {
            let Some(both) = own.saturation(temperature).filter(|both| both.pressure > last_pressure) else {
                failures.push(format!("{name} does not saturate at {temperature} K"));
                continue;
            };
            last_pressure = both.pressure;
            let [dense, dilute] = [both.liquid, both.vapour].map(|density| own.mechanics(temperature, density));
            let is_balanced = (dense.gibbs - dilute.gibbs).abs() < 1e-7 * temperature
                && (dense.pressure - dilute.pressure).abs()
                    < 1e-9 * top.pressure + 1e-10 * dense.stiffness * both.liquid;
            failures.extend(
                (!is_balanced || both.liquid <= both.vapour)
                    .then(|| format!("{name} is not balanced at {temperature} K")),
            );
            let pressures = [
                (0.01 * both.pressure, Phase::Gas),
                (0.9999 * both.pressure, Phase::Gas),
                (1.0001 * both.pressure, Phase::Liquid),
                (1.5 * top.pressure, Phase::Liquid),
            ];
            for (pressure, phase) in pressures {
                let is_right = own.state_at_pressure(temperature, pressure).is_some_and(|(found, state)| {
                    let is_outside = if phase == Phase::Gas {
                        state.density < both.vapour
                    } else {
                        state.density > both.liquid * (1.0 - 1e-11)
                    };
                    found == phase && is_outside && is_root(own, temperature, pressure, state.density)
                });
                failures.extend((!is_right).then(|| format!("{name} at {temperature} K and {pressure} Pa")));
            }
        }
        failures
    };
    assert_eq!(all_equations().into_par_iter().flat_map(failures).collect::<Vec<_>>(), Vec::<String>::new());
}

/// To a part in 10⁹ of the pressure, or of the density where that is the stiffer.
fn is_root(equation: &Equation, temperature: f64, pressure: f64, density: f64) -> bool {
    let there = equation.mechanics(temperature, density);
    (there.pressure - pressure).abs() < 1e-9 * pressure.max(there.stiffness * density)
}

#[test]
fn above_the_critical_point_there_is_one_density_up_to_the_highest_pressure() {
    for (name, own) in all_equations() {
        let (top, source) = (own.top_of_dome(), own.source());
        // A top that lay outside the search would be found at its edge, where the isotherm is not flat.
        assert!(own.mechanics(top.temperature, top.density).stiffness.abs() < 1e-6 * top.temperature, "{name}");
        for temperature in [
            own.critical.temperature.max(top.temperature),
            1.001 * top.temperature,
            source.temperatures[1].max(1.01 * top.temperature),
        ] {
            for pressure in [1.0, own.critical.pressure, 1.01 * top.pressure, source.highest_pressure.unwrap()] {
                let found = own.state_at_pressure(temperature, pressure);
                assert!(
                    found.is_some_and(|(_, state)| is_root(own, temperature, pressure, state.density)),
                    "{name} at {temperature} K and {pressure} Pa"
                );
            }
        }
    }
}

#[test]
fn no_state_however_absurd_hangs_or_panics() {
    for (name, own) in all_equations() {
        for temperature in [1e-300, 1e-3, 0.5 * own.lowest_temperature, 1e5, 1e300, f64::NAN] {
            for pressure in [1e-300, 1e5, 1e15, 1e300, f64::NAN] {
                let found = own.state_at_pressure(temperature, pressure);
                assert!(
                    found.is_none_or(|(_, state)| state.density >= 0.0),
                    "{name} at {temperature} K and {pressure} Pa"
                );
            }
        }
    }
}
