//! How an isotherm's A0 becomes a thermodynamic temperature.

use super::options::{REFERENCE, REFERENCE_DIFFERENCE, ROUTE, RouteChoice};
use super::readings::{Data, Isotherm};
use crate::engine::Input;
use crate::error::{Result, bail, listed_in_full};
use crate::methods::acoustic::expansion::Expansion;
use crate::methods::acoustic::gas::uncertain_molar_mass;
use crate::physics::WATER_TRIPLE_POINT;
use crate::report::Warning;
use crate::uncertainty::Uncertain;
use crate::units::format;

pub enum Route {
    /// T = T_r · A0/A0_r · (a/a_r)², where the isotherm number `reference` has the thermodynamic `temperature` T_r.
    Relative { reference: usize, temperature: f64 },
    /// T = M A0 a²/(γ⁰R).
    Absolute { molar_mass: Uncertain },
}

impl Isotherm {
    /// With all the errors that are known of it.
    pub fn absolute_radius(&self, expansion: Option<&Expansion>) -> Uncertain {
        let own = expansion.map(|own| own.radius_at(self.temperature)).or(self.stated_radius.clone());
        own.unwrap_or(Uncertain::unknown(f64::NAN))
    }
}

impl Route {
    pub fn reference(&self) -> Option<usize> {
        if let Self::Relative { reference, .. } = self { Some(*reference) } else { None }
    }

    pub fn choose(input: &Input, data: &Data, warnings: &mut Vec<Warning>) -> Result<Self> {
        let (settings, expansion) = (&input.settings, Expansion::among(input)?);
        let used = || data.isotherms.iter().filter(|isotherm| isotherm.pressures > 0);
        let (stated, choice) = (settings.get(&REFERENCE)?, settings.get(&ROUTE)?);
        let reference = data.reference.filter(|index| data.isotherms[*index].pressures > 0);
        let has_measured_radius =
            expansion.is_some() || used().all(|own| own.stated_radius.as_ref().is_some_and(Uncertain::has_errors));
        let has_nothing_to_compare =
            reference.is_none() || (used().count() == 1 && settings.given_molar_mass().is_some());
        let suits_absolute = has_measured_radius && has_nothing_to_compare && !settings.is_set(REFERENCE.name);
        let is_absolute = choice == RouteChoice::Absolute || (choice == RouteChoice::Auto && suits_absolute);
        let (reference, shown) = (reference.filter(|_| !is_absolute), format::significant(stated, 7));
        if !is_absolute && reference.is_none() {
            let present = data.grouping.indices().filter(|index| data.isotherms[*index].pressures > 0);
            bail!(
                "there is no isotherm at {shown} K, to which every temperature is referred; the data have {}. \
                 Set T90_reference to one of those, or find T from a measured radius with route = absolute",
                listed_in_full(present.map(|index| data.grouping.label(index)))
            );
        }
        if expansion.is_none() && used().any(|isotherm| isotherm.radius.is_none()) {
            bail!(
                "T needs the cavity's thermal expansion: add a column a0 with each isotherm's radius, or a microwave-expansion input"
            );
        }
        warnings
            .extend(expansion.map_or(Ok(None), |own| own.extrapolation(used().map(|isotherm| isotherm.temperature)))?);
        let Some(reference) = reference else {
            let is_known = |own: &Isotherm| own.absolute_radius(expansion).sigma().is_some_and(|sigma| sigma > 0.0);
            let text = "the radius has no uncertainty, so that of T leaves out what is often its largest part; add a column sigma_a0, or more triplets";
            warnings.extend((!used().all(is_known)).then(|| Warning::new(text)));
            warnings.push(Warning::note(
                "T is absolute: it rests on the radius and the molar mass, and on no reference isotherm",
            ));
            let (molar_mass, doubt) = uncertain_molar_mass(input)?;
            warnings.extend(doubt.map(Warning::new));
            return Ok(Self::Absolute { molar_mass });
        };
        if stated != WATER_TRIPLE_POINT && !settings.is_set(REFERENCE_DIFFERENCE.name) {
            warnings.push(Warning::new(format!(
                "T − T90 is taken as exactly 0 at {shown} K, and every result rests on that; set {}, with its uncertainty",
                REFERENCE_DIFFERENCE.name
            )));
        }
        Ok(Self::Relative { reference, temperature: stated + settings.get(&REFERENCE_DIFFERENCE)? })
    }
}
