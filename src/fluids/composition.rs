//! A gas as the setting `fluid` describes it: `argon`, `helium + xenon`, or `23 % R32 + 25 % R125 + 52 % R134a by mass`.

use super::Fluid;
use super::identity::Substance;
use crate::error::{Result, bail, quoted};
use crate::units::format::significant;

const MOST_COMPONENTS: usize = 30;

/// The share of the first of two components.
#[derive(Clone, Copy, Debug)]
pub enum Fraction {
    Mole(f64),
    Mass(f64),
}

impl Fraction {
    /// x₁ = (w₁/M₁)/(w₁/M₁ + w₂/M₂). `None` if that needs a molar mass that is not known.
    pub fn by_moles(self, [first, second]: [Option<f64>; 2]) -> Option<f64> {
        match self {
            Self::Mole(x1) => Some(x1),
            Self::Mass(w1) => Some(w1 / (w1 + (1.0 - w1) * first? / second?)),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Composition {
    /// Empty if the gas is not named.
    pub components: Vec<Substance>,
    /// Those that stand before the components' names.
    shares: Vec<Option<f64>>,
    is_by_mass: bool,
    /// Whether only some of the shares say that they are by mass.
    has_two_bases: bool,
}

const BY_MOLES: [&str; 2] = ["mol", "mole"];
const BY_MASS: [&str; 3] = ["mass", "wt", "weight"];

/// `20` for the `20 mol` before a percent sign.
fn without_basis(number: &str) -> &str {
    BY_MOLES.iter().chain(&BY_MASS).find_map(|basis| number.trim_end().strip_suffix(basis)).unwrap_or(number)
}

/// The number and the name in `0.3 methane` or `30 % methane`.
fn split_share(text: &str) -> (Option<f64>, &str) {
    let text = text.trim();
    let split = |(number, name): (&str, &'_ str), scale: f64| {
        let share = number.trim().parse::<f64>().ok().filter(|share| share.is_finite())?;
        Some((share / scale, text.len() - name.trim_start().len()))
    };
    let found = text
        .split_once('%')
        .and_then(|(number, name)| split((without_basis(number), name), 100.0))
        .or_else(|| split(text.split_once(' ')?, 1.0));
    found.map_or((None, text), |(share, start)| (Some(share), &text[start..]))
}

impl Composition {
    /// `formulas` has one for each component, with + between them.
    pub fn parse(text: &str, formulas: Option<&str>) -> Self {
        let by_mass = BY_MASS.iter().find_map(|basis| text.trim_end().strip_suffix(basis)?.strip_suffix(" by "));
        let parts: Vec<&str> = by_mass.unwrap_or(text).splitn(MOST_COMPONENTS, '+').collect();
        let formulas: Vec<&str> = formulas.into_iter().flat_map(|text| text.split('+')).collect();
        let (mut components, mut shares) = (Vec::new(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let (share, name) = if parts.len() > 1 { split_share(part) } else { (None, *part) };
            let formula = (formulas.len() == parts.len()).then(|| formulas[index]);
            components.push(Substance::new(name, formula));
            shares.push(share);
        }
        let is_mass_share = |part: &&str| {
            part.split_once('%')
                .is_some_and(|(number, _)| BY_MASS.iter().any(|basis| number.trim_end().ends_with(basis)))
        };
        let mass_shares = parts.iter().copied().filter(is_mass_share).count();
        let has_two_bases = (1..parts.len()).contains(&mass_shares);
        Self { components, shares, is_by_mass: by_mass.is_some() || mass_shares > 0, has_two_bases }
    }

    /// Shares are given for all the components or for none, and add up to 1.
    pub fn check(&self) -> Result<()> {
        let is_garbled = |own: &&Substance| {
            own.molar_mass().is_none() && ["0.", "0,"].iter().any(|start| own.name.starts_with(start))
        };
        if let Some(garbled) = self.components.iter().find(is_garbled).filter(|_| self.components.len() > 1) {
            bail!("a share has a decimal point and then a space, as in 0.2 methane, unlike {}", quoted(&garbled.name));
        }
        if self.has_two_bases {
            bail!("the shares must be all by moles or all by mass");
        }
        if self.shares.iter().all(Option::is_none) {
            return Ok(());
        }
        if let Some((bare, _)) =
            self.components.iter().zip(&self.shares).find(|(_, own)| own.is_none_or(|own| own < 0.0))
        {
            bail!("{} needs its share too, as in 0.79 nitrogen + 0.21 oxygen", quoted(&bare.name));
        }
        let sum: f64 = self.shares.iter().flatten().sum();
        if (sum - 1.0).abs() > 1e-3 {
            bail!("the shares add up to {}, not to 1 or 100 %", significant(sum, 6));
        }
        Ok(())
    }

    /// The fluid, if the gas is a single known one.
    pub fn fluid(&self) -> Option<&'static Fluid> {
        if let [only] = &self.components[..] { only.fluid() } else { None }
    }

    /// That of the first of two components, if it stands before its name.
    pub fn first_fraction(&self) -> Option<Fraction> {
        let [Some(first), Some(second)] = self.shares[..] else { return None };
        let share = first / (first + second);
        Some(if self.is_by_mass { Fraction::Mass(share) } else { Fraction::Mole(share) })
    }

    /// M = Σ xᵢMᵢ = 1/Σ (wᵢ/Mᵢ). For two components, `first` outranks the shares in the name.
    pub fn molar_mass(&self, first: Option<Fraction>) -> Option<f64> {
        let masses: Vec<f64> = self.components.iter().map(Substance::molar_mass).collect::<Option<_>>()?;
        let (shares, is_by_mass) = match (masses.len(), first) {
            (0 | 1, _) => return masses.first().copied(),
            (2, Some(Fraction::Mole(x1))) => (vec![x1, 1.0 - x1], false),
            (2, Some(Fraction::Mass(w1))) => (vec![w1, 1.0 - w1], true),
            _ => (self.shares.iter().copied().collect::<Option<Vec<f64>>>()?, self.is_by_mass),
        };
        let (total, pairs) = (shares.iter().sum::<f64>(), shares.iter().zip(&masses));
        let molar_mass = if is_by_mass {
            total / pairs.map(|(share, mass)| share / mass).sum::<f64>()
        } else {
            pairs.map(|(share, mass)| share * mass).sum::<f64>() / total
        };
        (molar_mass.is_finite() && molar_mass > 0.0).then_some(molar_mass)
    }
}
