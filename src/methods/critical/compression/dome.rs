//! The critical point, from the plateaus' ends and pressures.
//!
//! ```text
//! ρ/ρc = 1 + c t ± B₀ t^0.35 (1 + e t),   t = 1 − T/Tc
//! ```
//!
//! A teaching cell's ends cannot fix all of that, so B₀, c, e and Zc = Pc/(ρc R Tc) are kept near those of common fluids.
//! Their means and spreads are those of 22 reference equations, from argon to R32, between t = 0.01 and 0.2.

use nalgebra::DMatrix;
use num_dual::Dual64;

use crate::engine::{ParameterInfo, Pilot};
use crate::error::Result;
use crate::fit::{Bounds, Equations, Minimum};
use crate::physics::{GAS_CONSTANT, Real};

/// Each has a mean, a spread that it shares with the others, and one of its own.
const AMPLITUDE: [f64; 3] = [1.96, 0.09, 0.04];
const DIAMETER: [f64; 3] = [0.88, 0.13, 0.08];
const BEND: [f64; 3] = [-0.13, -0.04, 0.08];
const COMPRESSIBILITY: [f64; 3] = [0.274, -0.013, 0.007];
/// The relative error of the form at one end.
const FORM_ERROR: f64 = 0.01;
/// The relative error of Tc that carrying the form up to it leaves. Some equations close their domes this far off it.
const CLOSING_ERROR: f64 = 1.7e-3;
/// ln P bends upward near Tc, and ends this far above its line in 1/T.
const FINAL_RISE: f64 = 0.008;
/// ln ρc, Tc, the shared departure from common fluids, and those of B₀, c and e.
const UNKNOWNS: usize = 6;
/// Beyond this relative uncertainty, Tc is not given.
const WIDEST: f64 = 0.03;

/// What one plateau gives.
#[derive(Clone, Copy)]
pub struct Saturated<D> {
    pub temperature: f64,
    pub pressure: D,
    /// Of the vapour and of the liquid.
    pub densities: [Option<D>; 2],
    /// Their rough relative uncertainties.
    pub sigmas: [f64; 2],
}

/// ln P = `intercept` − `slope`/T.
#[derive(Clone, Copy)]
pub struct VapourLine<D> {
    intercept: D,
    pub slope: D,
}

impl<D: Real> VapourLine<D> {
    /// It needs two plateaus.
    pub fn through(plateaus: &[Saturated<D>]) -> Option<Self> {
        let count = Some(plateaus.len() as f64).filter(|count| *count > 1.0)?;
        let centre = plateaus.iter().map(|own| own.temperature.recip()).sum::<f64>() / count;
        let spread: f64 = plateaus.iter().map(|own| (own.temperature.recip() - centre).powi(2)).sum();
        let slope =
            plateaus.iter().map(|own| own.pressure.ln() * (centre - own.temperature.recip())).sum::<D>() / spread;
        Some(Self {
            intercept: plateaus.iter().map(|own| own.pressure.ln()).sum::<D>() / count + slope * centre,
            slope,
        })
        .filter(|_| slope.re() > 0.0)
    }

    pub fn pressure(self, temperature: D) -> D {
        (self.intercept - self.slope / temperature).exp()
    }
}

/// The coexistence curve, by its unknowns.
#[derive(Clone, Copy)]
pub struct Dome<D> {
    unknowns: [D; UNKNOWNS],
    line: VapourLine<D>,
}

impl<D: Real> Dome<D> {
    pub fn temperature(&self) -> D {
        self.unknowns[1]
    }

    pub fn density(&self) -> D {
        self.unknowns[0].exp()
    }

    /// The vapour pressure, up to Tc.
    pub fn pressure(&self, temperature: D) -> D {
        self.line.pressure(temperature) * (((temperature / self.temperature() - 1.0) / 0.015).exp() * FINAL_RISE + 1.0)
    }

    /// Of the vapour and of the liquid. The first is no use far below Tc.
    pub fn densities(&self, temperature: f64) -> [D; 2] {
        let constant =
            |[mean, shared, own]: [f64; 3], place: usize| self.unknowns[2] * shared + self.unknowns[place] * own + mean;
        let depth = -self.temperature().recip() * temperature + 1.0;
        let half = constant(AMPLITUDE, 3) * depth.powf(0.35) * (constant(BEND, 5) * depth + 1.0);
        [-half, half].map(|side| self.density() * (constant(DIAMETER, 4) * depth + side + 1.0))
    }

    /// Those of the ends, then that of Zc, and then the four departures from common fluids.
    fn residuals(&self, plateaus: &[Saturated<D>]) -> Vec<D> {
        let (mut residuals, form) = (Vec::new(), self.density() * FORM_ERROR);
        for own in plateaus {
            for ((measured, calculated), sigma) in
                own.densities.into_iter().zip(self.densities(own.temperature)).zip(own.sigmas)
            {
                // Far below Tc the vapour is a small difference, so the form's error is taken as one of ρc.
                residuals.extend(
                    measured
                        .map(|measured| (measured - calculated) / ((measured * sigma).powi(2) + form * form).sqrt()),
                );
            }
        }
        let [mean, shared, own] = COMPRESSIBILITY;
        let compressibility = self.pressure(self.temperature()) / (self.density() * self.temperature() * GAS_CONSTANT);
        residuals.push((compressibility - self.unknowns[2] * shared - mean) / own);
        residuals.extend(&self.unknowns[2..]);
        residuals
    }
}

struct Ends<'a>(&'a [Saturated<f64>]);

impl Equations for Ends<'_> {
    fn points(&self) -> usize {
        self.0.iter().flat_map(|own| own.densities).flatten().count() + UNKNOWNS - 1
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        let lifted = |own: &Saturated<f64>| Saturated {
            temperature: own.temperature,
            pressure: D::from(own.pressure),
            densities: own.densities.map(|own| own.map(D::from)),
            sigmas: own.sigmas,
        };
        let plateaus = Vec::from_iter(self.0.iter().map(lifted));
        match VapourLine::through(&plateaus) {
            Some(line) => out.copy_from_slice(
                &Dome { unknowns: std::array::from_fn(|place| values[place]), line }.residuals(&plateaus),
            ),
            None => out.fill(D::from(f64::NAN)),
        }
    }
}

/// The best dome for some plateaus, and how it follows them to first order.
#[derive(Clone)]
pub struct DomeFit {
    unknowns: [f64; UNKNOWNS],
    /// (JᵀJ)⁻¹Jᵀ.
    gain: DMatrix<f64>,
    /// For each residual, the size of the error that the plateaus do not bring with them. Then that of closing the dome.
    pub doubts: Vec<f64>,
    /// How many times as far the ends lie from it as they should.
    pub scatter: f64,
}

impl DomeFit {
    /// The inner error says why there is none.
    pub fn of(plateaus: &[Saturated<f64>], pilot: &Pilot<'_>) -> Result<Result<Self, &'static str>> {
        let ends = Ends(plateaus);
        let (Some(line), Some(warmest)) = (VapourLine::through(plateaus), plateaus.last()) else {
            return Ok(Err("that needs plateaus on two isotherms, whose pressure rises with the temperature"));
        };
        if ends.points() <= UNKNOWNS {
            return Ok(Err("the data reach fewer than two ends of their plateaus"));
        }
        let start = 1.02 * warmest.temperature;
        let parameter = |bounds: Bounds, start: f64| ParameterInfo::new("", "", bounds, "").starting_at(start);
        let mut parameters = vec![parameter(Bounds::ANY, 0.0); UNKNOWNS];
        parameters[0].start = (line.pressure(start) / (COMPRESSIBILITY[0] * GAS_CONSTANT * start)).ln();
        parameters[1] = parameter(Bounds::new(1.0001 * warmest.temperature, 1.3 * warmest.temperature), start);
        let Some(Minimum { values, chi2, .. }) = pilot.fit(&ends, &parameters, 400)?.filter(Minimum::is_sound) else {
            return Ok(Err("the plateaus' ends do not close into a dome; check them, and measure nearer to Tc"));
        };
        let column = |moved: usize| {
            let mut out = vec![Dual64::from(0.0); ends.points()];
            ends.residuals(
                &Vec::from_iter(
                    values.iter().enumerate().map(|(place, own)| Dual64::new(*own, f64::from(place == moved))),
                ),
                &mut out,
            );
            out.into_iter().map(|own| own.eps)
        };
        let slopes = DMatrix::from_iterator(ends.points(), UNKNOWNS, (0..UNKNOWNS).flat_map(column));
        let scatter = (chi2 / (ends.points() - UNKNOWNS) as f64).sqrt().max(1.0);
        let inverse =
            slopes.tr_mul(&slopes).try_inverse().filter(|own| scatter * own[(1, 1)].sqrt() < WIDEST * values[1]);
        let Some(inverse) = inverse else {
            return Ok(Err("the plateaus are too far from it, or their ends too uncertain"));
        };
        let of_form = |density: f64, sigma: f64| {
            FORM_ERROR * values[0].exp() / (sigma * density).hypot(FORM_ERROR * values[0].exp())
        };
        let own = plateaus
            .iter()
            .flat_map(|own| [0, 1].map(|side| Some(of_form(own.densities[side]?, own.sigmas[side]))))
            .flatten();
        let doubts = own
            .chain([1.0; UNKNOWNS - 1])
            .map(|size| (size * size + scatter * scatter - 1.0).sqrt())
            .chain([CLOSING_ERROR])
            .collect();
        Ok(Ok(Self {
            unknowns: std::array::from_fn(|place| values[place]),
            gain: inverse * slopes.transpose(),
            doubts,
            scatter,
        }))
    }

    /// One Gauss-Newton step from the best dome, for plateaus near its own. `errors` are added to the residuals,
    /// but for the last, which is a relative one of Tc.
    pub fn following<D: Real>(&self, plateaus: &[Saturated<D>], errors: &[D]) -> Option<Dome<D>> {
        let best = Dome { unknowns: self.unknowns.map(D::from), line: VapourLine::through(plateaus)? };
        let residuals = Some(best.residuals(plateaus)).filter(|own| own.len() + 1 == errors.len())?;
        let step = |place: usize| {
            residuals
                .iter()
                .zip(errors)
                .zip(&self.gain.row(place))
                .map(|((own, error), gain)| (*own + *error) * *gain)
                .sum::<D>()
        };
        let mut unknowns: [D; UNKNOWNS] = std::array::from_fn(|place| best.unknowns[place] - step(place));
        unknowns[1] *= errors[residuals.len()] + 1.0;
        Some(Dome { unknowns, ..best })
    }
}
