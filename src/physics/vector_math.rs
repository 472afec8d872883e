//! Branch-free arithmetic that the compiler can turn into vector instructions.
//!
//! `FUSED` says whether the processor has a fused multiply-add; without one, `mul_add` is a slow call.

pub const LANES: usize = 8;
pub type Lanes = [f64; LANES];

/// Loops that are compiled once for each set of vector instructions. All that `run` calls must be inlined.
pub trait Kernel {
    fn run<const FUSED: bool>(self);
}

pub fn dispatch(instructions: pulp::Arch, kernel: impl Kernel) {
    struct Dispatched<K>(K);
    impl<K: Kernel> pulp::WithSimd for Dispatched<K> {
        type Output = ();

        #[inline(always)]
        fn with_simd<S: pulp::Simd>(self, _: S) {
            // Every vector instruction set that pulp dispatches to has a fused multiply-add.
            if S::F64_LANES > 1 { self.0.run::<true>() } else { self.0.run::<false>() }
        }
    }
    instructions.dispatch(Dispatched(kernel));
}

#[inline(always)]
pub fn mul_add<const FUSED: bool>(a: f64, b: f64, c: f64) -> f64 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

/// eˣ to a few units in the last place, for |x| < 700.
#[inline(always)]
pub fn exp<const FUSED: bool>(x: f64) -> f64 {
    // Adding 1.5 · 2⁵² rounds to a whole number and leaves it in the low bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    // ln 2 in two parts, the first with trailing zeros so that n times it is exact.
    const LN_2_HIGH: f64 = 6.931_471_803_691_238e-1;
    const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
    const TAYLOR: [f64; 13] = {
        let mut terms = [1.0; 13];
        let mut n = 1;
        while n < terms.len() {
            terms[n] = terms[n - 1] / n as f64;
            n += 1;
        }
        terms
    };

    // x = n ln 2 + t, with |t| ≤ (ln 2)/2.
    let shifted = mul_add::<FUSED>(x, std::f64::consts::LOG2_E, ROUNDER);
    let n = shifted - ROUNDER;
    let t = mul_add::<FUSED>(n, -LN_2_LOW, mul_add::<FUSED>(n, -LN_2_HIGH, x));
    // Estrin's scheme: its short chains of dependent steps keep the pipeline full.
    let t2 = t * t;
    let t4 = t2 * t2;
    let low = cubic::<FUSED>([TAYLOR[0], TAYLOR[1], TAYLOR[2], TAYLOR[3]], t, t2);
    let middle = cubic::<FUSED>([TAYLOR[4], TAYLOR[5], TAYLOR[6], TAYLOR[7]], t, t2);
    let high = cubic::<FUSED>([TAYLOR[8], TAYLOR[9], TAYLOR[10], TAYLOR[11]], t, t2);
    let series = mul_add::<FUSED>(mul_add::<FUSED>(mul_add::<FUSED>(TAYLOR[12], t4, high), t4, middle), t4, low);
    f64::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 52))
}

/// The reach of [`exp_of_small`].
pub const SMALL: f64 = 0.025;

/// eˣ to 2e-15, for |x| ≤ [`SMALL`].
#[inline(always)]
pub fn exp_of_small<const FUSED: bool>(x: f64) -> f64 {
    [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0]
        .into_iter()
        .fold(1.0 / 720.0, |sum, term| mul_add::<FUSED>(sum, x, term))
}

/// ln x to a few units in the last place, for a normal, positive x.
#[inline(always)]
pub fn ln<const FUSED: bool>(x: f64) -> f64 {
    const TWO_TO_52: f64 = 4_503_599_627_370_496.0;
    const ODD_RECIPROCALS: [f64; 12] = {
        let mut terms = [0.0; 12];
        let mut n = 0;
        while n < terms.len() {
            terms[n] = 2.0 / (2 * n + 1) as f64;
            n += 1;
        }
        terms
    };
    let c = ODD_RECIPROCALS;

    // x = 2ⁿ m, with m between √½ and √2. The exponent becomes a float by way of the low bits of 2⁵².
    let biased = x.to_bits().wrapping_add(1f64.to_bits() - std::f64::consts::FRAC_1_SQRT_2.to_bits()) >> 52;
    let n = f64::from_bits(TWO_TO_52.to_bits() | biased) - (TWO_TO_52 + 1023.0);
    let m = f64::from_bits(x.to_bits().wrapping_sub(biased.wrapping_sub(1023) << 52));
    // ln m = 2 artanh s.
    let s = (m - 1.0) / (m + 1.0);
    let t = s * s;
    let t2 = t * t;
    let t4 = t2 * t2;
    let low = cubic::<FUSED>([c[0], c[1], c[2], c[3]], t, t2);
    let middle = cubic::<FUSED>([c[4], c[5], c[6], c[7]], t, t2);
    let high = cubic::<FUSED>([c[8], c[9], c[10], c[11]], t, t2);
    mul_add::<FUSED>(n, std::f64::consts::LN_2, s * mul_add::<FUSED>(mul_add::<FUSED>(high, t4, middle), t4, low))
}

#[inline(always)]
fn cubic<const FUSED: bool>(c: [f64; 4], t: f64, t2: f64) -> f64 {
    mul_add::<FUSED>(mul_add::<FUSED>(c[3], t, c[2]), t2, mul_add::<FUSED>(c[1], t, c[0]))
}

#[cfg(test)]
mod tests {
    #[test]
    fn ln_agrees_with_the_standard_library() {
        for step in -69_000..69_000 {
            let x = (f64::from(step) * 0.010_007).exp();
            for fast in [super::ln::<true>(x), super::ln::<false>(x)] {
                assert!((fast - x.ln()).abs() <= 1e-15 * x.ln().abs(), "{x}");
            }
        }
    }

    #[test]
    fn exp_agrees_with_the_standard_library() {
        for step in -69_000..69_000 {
            let x = f64::from(step) * 0.010_007;
            for fast in [super::exp::<true>(x), super::exp::<false>(x)] {
                assert!((fast / x.exp() - 1.0).abs() < 1e-15, "{x}");
            }
        }
    }
}
