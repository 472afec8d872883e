//! The shape of a resonance, i f A/(f² − F²) with F = f_m + i g_m (Moldover, Boyes, Meyer and Goodwin, J. Res. NIST
//! 104, 11 (1999), Eq. 9).

use super::Real;

/// `signal` times exp(−2πi Δf τ), which is what a cable of delay τ does to it, Δf from the frequency of reference.
pub fn delayed<D: Real>([real, imaginary]: [D; 2], offset: D, delay: D) -> [D; 2] {
    let (sine, cosine) = (offset * delay * std::f64::consts::TAU).sin_cos();
    [real * cosine + imaginary * sine, imaginary * cosine - real * sine]
}

/// The real and imaginary parts for A = 1.
pub fn line_shape<D: Real>(frequency: f64, centre: D, half_width: D) -> [D; 2] {
    // f² − F², with the difference of squares factored so that nothing cancels.
    let (real, imaginary) =
        ((-centre + frequency) * (centre + frequency) + half_width * half_width, -centre * half_width * 2.0);
    let scale = (real * real + imaginary * imaginary).recip() * frequency;
    [imaginary * scale, real * scale]
}
