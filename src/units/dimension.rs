//! Physical dimensions.

/// The powers of kg, m, s, K, mol and A.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dimension([i32; 6]);

impl Dimension {
    pub const NONE: Self = Self([0; 6]);
    pub const MASS: Self = Self([1, 0, 0, 0, 0, 0]);
    pub const LENGTH: Self = Self([0, 1, 0, 0, 0, 0]);
    pub const TIME: Self = Self([0, 0, 1, 0, 0, 0]);
    pub const TEMPERATURE: Self = Self([0, 0, 0, 1, 0, 0]);
    pub const AMOUNT: Self = Self([0, 0, 0, 0, 1, 0]);
    pub const CURRENT: Self = Self([0, 0, 0, 0, 0, 1]);
    pub const VOLUME: Self = Self::LENGTH.pow(3);
    pub const SPEED: Self = Self::LENGTH.per(Self::TIME);
    pub const FORCE: Self = Self::MASS.times(Self::SPEED).per(Self::TIME);
    pub const PRESSURE: Self = Self::FORCE.per(Self::LENGTH.pow(2));
    pub const ENERGY: Self = Self::FORCE.times(Self::LENGTH);
    pub const POWER: Self = Self::ENERGY.per(Self::TIME);
    pub const RESISTANCE: Self = Self::POWER.per(Self::CURRENT.pow(2));
    pub const MASS_DENSITY: Self = Self::MASS.per(Self::VOLUME);
    pub const FREQUENCY: Self = Self::TIME.pow(-1);
    pub const MOLAR_MASS: Self = Self::MASS.per(Self::AMOUNT);
    pub const MOLAR_VOLUME: Self = Self::VOLUME.per(Self::AMOUNT);
    pub const MOLAR_DENSITY: Self = Self::MOLAR_VOLUME.pow(-1);

    pub const fn times(self, other: Self) -> Self {
        let ([a, b, c, d, e, f], [g, h, i, j, k, l]) = (self.0, other.0);
        Self([a + g, b + h, c + i, d + j, e + k, f + l])
    }

    pub const fn per(self, other: Self) -> Self {
        self.times(other.pow(-1))
    }

    pub const fn pow(self, n: i32) -> Self {
        let [a, b, c, d, e, f] = self.0;
        Self([a * n, b * n, c * n, d * n, e * n, f * n])
    }

    /// Whether the powers are small enough to be meant, and so to multiply without overflow.
    pub fn is_modest(self) -> bool {
        self.0.iter().all(|n| n.abs() <= 64)
    }

    /// The power of the molar mass that turns this dimension into `other`, if there is one.
    pub fn molar_mass_power_to(self, other: Self) -> Option<i32> {
        let ratio = other.per(self);
        let power = ratio.0[0];
        (ratio == Self::MOLAR_MASS.pow(power)).then_some(power)
    }

    /// The coherent SI unit in ASCII, such as `m3/mol`, in whichever spelling is shortest.
    pub fn si_label(self) -> String {
        // A surface tension, which the rule below would spell Pa m.
        if self == Self::FORCE.per(Self::LENGTH) {
            return "N/m".to_owned();
        }
        let derived = [
            ("Pa", Self::PRESSURE),
            ("J", Self::ENERGY),
            ("W", Self::POWER),
            ("N", Self::FORCE),
            ("ohm", Self::RESISTANCE),
        ];
        let base = |rest: Self| ["kg", "m", "s", "K", "mol", "ampere"].into_iter().zip(rest.0).filter(|(_, n)| *n != 0);
        let mut spellings: Vec<Vec<(&str, i32)>> = vec![base(self).collect()];
        if self.0[2] != 0 {
            for (symbol, dimension) in derived {
                for n in (-12..=12).filter(|n| *n != 0) {
                    let rest = base(self.per(dimension.pow(n)));
                    spellings.push(std::iter::once((symbol, n)).chain(rest).collect());
                }
            }
        }
        let cost = |factors: &Vec<(&str, i32)>| factors.iter().map(|(_, n)| 2 + n.abs()).sum::<i32>();
        let factors = spellings.into_iter().min_by_key(cost).unwrap_or_default();
        let side = |sign: i32| -> Vec<String> {
            let powers = factors.iter().map(|(symbol, n)| (symbol, n * sign)).filter(|(_, n)| *n > 0);
            powers.map(|(symbol, n)| if n == 1 { symbol.to_string() } else { format!("{symbol}{n}") }).collect()
        };
        let (above, below) = (side(1), side(-1));
        let above = if above.is_empty() { "1".to_owned() } else { above.join(" ") };
        match below.as_slice() {
            [] => above,
            [one] => format!("{above}/{one}"),
            many => format!("{above}/({})", many.join(" ")),
        }
    }
}
