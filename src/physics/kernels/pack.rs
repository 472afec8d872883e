//! Several numbers in vector registers, with the arithmetic of one.

use std::ops::{Add, Div, Mul, Sub};

use pulp::Simd;
use pulp::bytemuck::{cast_slice, cast_slice_mut};

/// Two registers, so that the processor has a second chain of steps to work on while the first waits.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Pack<S: Simd> {
    simd: S,
    halves: [S::f64s; 2],
}

/// The outcome of a comparison in each lane.
#[derive(Clone, Copy)]
pub struct Mask<S: Simd> {
    simd: S,
    halves: [S::m64s; 2],
}

/// A pack, or one number for all its lanes.
pub trait Operand<S: Simd>: Copy {
    fn halves(self, simd: S) -> [S::f64s; 2];
}

impl<S: Simd> Operand<S> for Pack<S> {
    #[inline(always)]
    fn halves(self, _: S) -> [S::f64s; 2] {
        self.halves
    }
}

impl<S: Simd> Operand<S> for f64 {
    #[inline(always)]
    fn halves(self, simd: S) -> [S::f64s; 2] {
        [simd.splat_f64s(self); 2]
    }
}

/// Applies one of `pulp`'s operations to both halves of each operand.
macro_rules! on_halves {
    ($simd:expr, $operation:ident($($operand:expr),+)) => {
        [$simd.$operation($($operand.halves($simd)[0]),+), $simd.$operation($($operand.halves($simd)[1]),+)]
    };
}

macro_rules! operator {
    ($name:ident, $method:ident, $operation:ident) => {
        impl<S: Simd, Other: Operand<S>> $name<Other> for Pack<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Other) -> Self {
                Self { halves: on_halves!(self.simd, $operation(self, other)), ..self }
            }
        }

        impl<S: Simd> $name<Pack<S>> for f64 {
            type Output = Pack<S>;

            #[inline(always)]
            fn $method(self, other: Pack<S>) -> Pack<S> {
                Pack { halves: on_halves!(other.simd, $operation(self, other)), ..other }
            }
        }
    };
}

operator!(Add, add, add_f64s);
operator!(Sub, sub, sub_f64s);
operator!(Mul, mul, mul_f64s);
operator!(Div, div, div_f64s);

/// The reach of [`Pack::exp_of_small`].
pub const SMALL: f64 = 0.012;

/// 2²⁰. The upper 32 bits of an f64 end in 20 bits of its mantissa, so from 2²⁰ to 2²¹ they count in whole numbers. That
/// lets 32-bit shifts move a whole number into and out of the exponent.
const UPPER_WORD: f64 = 1_048_576.0;

impl<S: Simd> Pack<S> {
    pub const LANES: usize = 2 * S::F64_LANES;

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self { simd, halves: value.halves(simd) }
    }

    /// One lane for each of at most `LANES` items. Any spare lanes hold `spare`.
    #[inline(always)]
    pub fn gather(simd: S, items: impl IntoIterator<Item = f64>, spare: f64) -> Self {
        let mut pack = Self::splat(simd, spare);
        cast_slice_mut(&mut pack.halves).iter_mut().zip(items).for_each(|(lane, item)| *lane = item);
        pack
    }

    #[inline(always)]
    pub fn lanes(&self) -> &[f64] {
        cast_slice(&self.halves)
    }

    #[inline(always)]
    fn words(&mut self) -> &mut [S::u32s] {
        cast_slice_mut(&mut self.halves)
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.simd.reduce_sum_f64s(self.simd.add_f64s(self.halves[0], self.halves[1]))
    }

    #[inline(always)]
    pub fn largest(self) -> f64 {
        self.simd.reduce_max_f64s(self.simd.max_f64s(self.halves[0], self.halves[1]))
    }

    /// `self` · `factor` + `term`, in one step where the processor has it.
    #[inline(always)]
    pub fn mul_add(self, factor: impl Operand<S>, term: impl Operand<S>) -> Self {
        Self { halves: on_halves!(self.simd, mul_add_e_f64s(self, factor, term)), ..self }
    }

    /// `self` − `a` · `b`, likewise.
    #[inline(always)]
    pub fn less_product(self, a: impl Operand<S>, b: impl Operand<S>) -> Self {
        Self { halves: on_halves!(self.simd, negate_mul_add_e_f64s(a, b, self)), ..self }
    }

    #[inline(always)]
    pub fn max(self, other: impl Operand<S>) -> Self {
        Self { halves: on_halves!(self.simd, max_f64s(self, other)), ..self }
    }

    #[inline(always)]
    pub fn is_below(self, other: impl Operand<S>) -> Mask<S> {
        Mask { simd: self.simd, halves: on_halves!(self.simd, less_than_f64s(self, other)) }
    }

    /// 2ˣ to 5e-14, for |x| < 1000.
    #[inline(always)]
    pub fn exp2(self) -> Self {
        // Adding 1.5 · 2⁵² rounds to a whole number.
        const ROUNDER: f64 = 6_755_399_441_055_744.0;
        // Chebyshev's approximation of (2ᵗ − 1)/t for |t| ≤ 1/2, from the highest power down.
        const SERIES: [f64; 9] = [
            1.020_312_106_339_172_9e-7,
            1.325_522_487_866_881_7e-6,
            1.525_268_684_626_772e-5,
            1.540_345_585_245_383_8e-4,
            1.333_355_817_904_311_2e-3,
            9.618_129_159_402_558e-3,
            5.550_410_866_476_042_4e-2,
            2.402_265_069_581_299e-1,
            std::f64::consts::LN_2,
        ];
        let (simd, whole) = (self.simd, self + ROUNDER - ROUNDER);
        let (t, [c9, c8, c7, c6, c5, c4, c3, c2, c1]) = (self - whole, SERIES);
        // The odd and the even powers make two short chains of steps.
        let square = t * t;
        let odd = square.mul_add(c9, c7).mul_add(square, c5).mul_add(square, c3).mul_add(square, c1);
        let even = square.mul_add(c8, c6).mul_add(square, c4).mul_add(square, c2).mul_add(square, 1.0);
        let mut power = odd.mul_add(t, even);
        // The whole part is added to the exponent's bits.
        let mut exponent = whole + 1.5 * UPPER_WORD;
        for (words, exponent) in power.words().iter_mut().zip(exponent.words()) {
            *words = simd.add_u32s(*words, simd.wrapping_dyn_shl_u32s(*exponent, simd.splat_u32s(20)));
        }
        power
    }

    /// eˣ to 5e-15, for |x| ≤ [`SMALL`], and to 3e-14 a third further out.
    #[inline(always)]
    pub fn exp_of_small(self) -> Self {
        let high = self.mul_add(1.0 / 120.0, 1.0 / 24.0).mul_add(self, 1.0 / 6.0);
        high.mul_add(self, 0.5).mul_add(self, 1.0).mul_add(self, 1.0)
    }

    /// log₂ x to a few units in the last place, for a normal, positive x.
    #[inline(always)]
    pub fn log2(self) -> Self {
        // x = 2ⁿ m, with m between √½ and √2. 2ⁿ is √2 x with its mantissa's bits cleared.
        let simd = self.simd;
        let scale = Self { halves: on_halves!(simd, and_f64s(self * std::f64::consts::SQRT_2, f64::INFINITY)), simd };
        let mut biased = scale;
        for words in biased.words() {
            *words = simd.wrapping_dyn_shr_u32s(*words, simd.splat_u32s(20));
        }
        biased.halves = on_halves!(simd, or_f64s(biased, UPPER_WORD));
        // ln m = 2 artanh s = 2 (s + s³/3 + s⁵/5 + …).
        let s = (self - scale) / (self + scale);
        let (square, [mut even, mut odd]) = (s * s, [Self::splat(simd, 0.0); 2]);
        for power in [17.0, 13.0, 9.0, 5.0, 1.0] {
            even = even.mul_add(square * square, 2.0 * std::f64::consts::LOG2_E / power);
            odd = odd.mul_add(square * square, 2.0 * std::f64::consts::LOG2_E / (power + 2.0));
        }
        s.mul_add(odd.mul_add(square, even), biased - (UPPER_WORD + 1023.0))
    }
}

impl<S: Simd> Mask<S> {
    #[inline(always)]
    pub fn choose(self, if_so: impl Operand<S>, if_not: impl Operand<S>) -> Pack<S> {
        let (simd, so, not) = (self.simd, if_so.halves(self.simd), if_not.halves(self.simd));
        let halves = [simd.select_f64s(self.halves[0], so[0], not[0]), simd.select_f64s(self.halves[1], so[1], not[1])];
        Pack { simd, halves }
    }
}
