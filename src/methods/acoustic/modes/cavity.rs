//! The resonator as the settings describe it, and the corrections to one frequency.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use nalgebra::Complex;

use super::options::{
    ACCOMMODATION, BOUNDARY_LAYER, BREATHING, COMPLIANCE, DUCT_LENGTHS, DUCT_RADII, ECCENTRICITIES, RADIUS, SHAPE,
    SHELL, TEMPERATURE_JUMP,
};
use crate::engine::Input;
use crate::engine::options::Settings;
use crate::error::{Error, Result, bail};
use crate::methods::acoustic::expansion::Expansion;
use crate::methods::acoustic::gas::{CavityGas, Conditions};
use crate::physics::duct::Duct;
use crate::physics::ellipsoid::{Field, Shape};
use crate::physics::radial_modes::{RadialMode, eigenvalue};
use crate::physics::ringing::GasState;
use crate::report::Warning;
use crate::uncertainty::{ErrorSource, Uncertain};

/// The columns of [`Corrected::shifts`].
pub const CORRECTIONS: [&str; 5] = ["boundary_layer", "temperature_jump", "shell", "shape", "ducts"];

/// One mode as it was measured.
#[derive(Clone, Copy)]
pub struct Resonance {
    pub conditions: Conditions,
    pub frequency: f64,
    pub mode: Option<usize>,
    /// The row's own, from a column.
    pub radius: Option<f64>,
}

pub struct Corrected {
    /// With the errors of the corrections.
    pub u_over_a: Uncertain,
    pub mode: Option<usize>,
    pub radius: Option<f64>,
    /// Each Δf/f.
    pub shifts: [f64; 5],
    /// g/f from the boundary layer, the bulk and the ducts.
    pub widths: [f64; 3],
    /// How far the speed of sound lies from the one expected of this gas.
    pub mismatch: f64,
    pub is_near_shell: bool,
    /// The standard uncertainty of the ducts' Δf/f.
    pub doubt_of_ducts: f64,
}

impl Corrected {
    pub fn as_given(u_over_a: f64, mode: Option<usize>, radius: Option<f64>) -> Self {
        Self {
            u_over_a: Uncertain::exact(u_over_a),
            mode,
            radius,
            shifts: [f64::NAN; 5],
            widths: [f64::NAN; 3],
            mismatch: 0.0,
            is_near_shell: false,
            doubt_of_ducts: 0.0,
        }
    }
}

pub struct Cavity<'a> {
    gas: CavityGas<'a>,
    expansion: Option<&'a Expansion>,
    radius: Option<f64>,
    has_boundary_layer: bool,
    /// h, if the jump is corrected for.
    accommodation: Option<f64>,
    /// χ and f_shell, if the shell is corrected for.
    shell: Option<[f64; 2]>,
    lacks_shell: bool,
    shape_factors: Vec<f64>,
    /// E.
    ellipticity: Uncertain,
    pub ducts: Vec<Duct>,
    duct_errors: Arc<ErrorSource>,
}

fn read_ducts(settings: &Settings) -> Result<Vec<Duct>> {
    let (radii, lengths) = (settings.get(&DUCT_RADII)?, settings.get(&DUCT_LENGTHS)?);
    if !lengths.is_empty() && lengths.len() != radii.len() {
        bail!(
            "duct_radius and duct_length each need a value for every duct, and have {} and {}",
            radii.len(),
            lengths.len()
        );
    }
    Ok(radii.iter().enumerate().map(|(place, &radius)| Duct { radius, length: lengths.get(place).copied() }).collect())
}

/// A shape that is typed, in either way, outranks that of the microwaves.
fn read_ellipticity(settings: &Settings, expansion: Option<&Expansion>) -> Result<Uncertain> {
    let typed = [settings.get(&ECCENTRICITIES[0])?, settings.get(&ECCENTRICITIES[1])?];
    let measured = expansion
        .filter(|_| typed == [None; 2] && !settings.is_set(SHAPE.name))
        .and_then(|own| own.ellipticity.clone());
    Ok(measured.unwrap_or(Uncertain::exact(Shape(typed.map(Option::unwrap_or_default)).ellipticity())))
}

impl<'a> Cavity<'a> {
    pub fn read(input: &'a Input) -> Result<Self> {
        let (settings, compliance, expansion) =
            (&input.settings, input.settings.get(&COMPLIANCE)?, Expansion::among(input)?);
        Ok(Self {
            gas: CavityGas::read(input)?,
            expansion,
            radius: settings.get(&RADIUS)?,
            has_boundary_layer: settings.get(&BOUNDARY_LAYER)?,
            accommodation: settings.get(&TEMPERATURE_JUMP)?.then_some(settings.get(&ACCOMMODATION)?),
            shell: compliance
                .zip(settings.get(&SHELL)?.then_some(settings.get(&BREATHING)?.unwrap_or(f64::INFINITY)))
                .map(<[f64; 2]>::from),
            lacks_shell: settings.get(&SHELL)? && compliance.is_none(),
            shape_factors: settings.get(&SHAPE)?,
            ellipticity: read_ellipticity(settings, expansion)?,
            ducts: read_ducts(settings)?,
            duct_errors: input.model_source("mouths of the ducts"),
        })
    }

    /// `own` is the row's, from a column.
    pub fn radius(&self, temperature: f64, own: Option<f64>) -> Option<f64> {
        self.expansion
            .map(|expansion| expansion.radius_at(temperature).value)
            .or(own)
            .or(self.radius)
            .filter(|radius| *radius > 0.0)
    }

    /// The ducts' (Δf + i g)/f, and the uncertainty of its real part. That is half of the end correction, which is about
    /// what a numerical solution showed it to miss.
    fn of_ducts(&self, ringing: &RadialMode, root: f64) -> (Complex<f64>, f64) {
        let each = self.ducts.iter().map(|duct| duct.perturbation(ringing, root));
        each.fold((Complex::from(0.0), 0.0), |(sum, doubt), own| {
            let end = own.with_end_correction - own.first_order;
            (sum + own.with_end_correction, doubt + end.re.hypot(end.im) / 2.0)
        })
    }

    fn shifts(&self, ringing: &RadialMode, mode: usize) -> [f64; 5] {
        let root = eigenvalue(mode);
        [
            if self.has_boundary_layer { ringing.boundary_layer_shift() } else { 0.0 },
            self.accommodation.map_or(0.0, |accommodation| ringing.temperature_jump_shift(accommodation)),
            self.shell.map_or(0.0, |[compliance, breathing]| ringing.shell_shift(compliance, breathing)),
            Field::Sound.second_order(root) * self.ellipticity.value / 2.0
                - self.shape_factors.get(mode - 2).unwrap_or(&0.0),
            self.of_ducts(ringing, root).0.re,
        ]
    }

    /// With no mode, it is the one that the frequency is nearest to.
    pub fn correct(&self, Resonance { conditions, frequency, mode, radius }: Resonance) -> Result<Corrected> {
        let radius = self.radius(conditions.temperature, radius).ok_or_else(|| {
            Error::input("the radius is needed: set radius, or add a column a0 or a microwave-expansion input")
        })?;
        let gas = self.gas.state(conditions)?;
        if !self.ducts.is_empty() && gas.transport.viscosity.is_nan() {
            bail!("the correction for ducts needs the viscosity; set it");
        }
        if self.ducts.iter().any(|duct| duct.radius > radius / 4.0) {
            bail!("duct_radius is over a quarter of the cavity's radius; check its unit");
        }
        let expected = TAU * frequency * radius / gas.properties.sound_speed;
        let mode = mode.unwrap_or_else(|| (expected / PI + 0.5).round().clamp(2.0, 99.0) as usize);
        let (root, ringing) = (eigenvalue(mode), RadialMode { gas, radius, frequency });
        let (uncorrected, (of_ducts, doubt_of_ducts)) = (TAU * frequency / root, self.of_ducts(&ringing, root));
        let corrected = |gas: &GasState| {
            uncorrected * (1.0 - self.shifts(&RadialMode { gas: *gas, ..ringing }, mode).iter().sum::<f64>())
        };
        let mut u_over_a = self.gas.uncertain(conditions, corrected)?;
        u_over_a.add_errors(-uncorrected * Field::Sound.second_order(root) / 2.0, &self.ellipticity);
        u_over_a.add_error(self.duct_errors.error(0), uncorrected * doubt_of_ducts);
        Ok(Corrected {
            u_over_a,
            mode: Some(mode),
            radius: Some(radius),
            shifts: self.shifts(&ringing, mode),
            widths: [ringing.boundary_layer_width(), gas.bulk_width(frequency), of_ducts.im],
            mismatch: expected / root - 1.0,
            is_near_shell: self.shell.is_some_and(|[_, breathing]| (frequency / breathing - 1.0).abs() < 0.1),
            doubt_of_ducts,
        })
    }

    pub fn notes(&self, rows: &[Conditions]) -> Vec<Warning> {
        let shell = "the shell's motion is not corrected for; set shell_compliance and shell_frequency";
        self.lacks_shell.then(|| Warning::note(shell)).into_iter().chain(self.gas.remarks(rows)).collect()
    }
}
