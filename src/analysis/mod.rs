//! The methods, and the machinery that runs any of them from its description.
//!
//! An [`Analysis`] is the user's choices. [`Catalog::prepare`] turns it into a [`Prepared`] model,
//! which becomes a [`Fitted`] one; reports and surfaces are drawn from that.

mod acoustic;
mod appearance;
mod borrowed;
mod budget;
mod burnett;
mod catalog;
mod choices;
mod comparison;
mod critical;
mod densities;
mod drafts;
mod evaluation;
mod filter;
mod fitted;
mod grouping;
mod input;
mod isotherms;
mod landscape;
mod method;
mod model;
mod parameter;
mod part;
mod prepare;
mod preview;
mod results;
mod setting;
mod settings;
mod sliders;
mod statistics;
mod studies;
mod systematics;
mod verdict;
mod virial;
mod weights;

pub use appearance::Appearance;
pub use catalog::Catalog;
pub use choices::{Analysis, AnalysisId, DatasetId, Sliders, Source, SurfaceChoice, Treatment};
pub use drafts::{new_analyses, suggested_method};
pub use filter::Filter;
pub use fitted::{Fitted, View};
pub use landscape::{Detail, Landscape};
pub use method::Method;
pub use parameter::Parameter;
pub use prepare::Prepared;
pub use preview::isotherm_preview;
pub use setting::{Kind, METHOD, Setting, T_TOLERANCE};
pub use studies::{COPIES, SEED, Study};

use self::borrowed::Borrowed;
use self::evaluation::{Evaluation, Uncertain, Varied, banded_curve};
use self::grouping::{Isotherms, about_points, rows_table};
use self::input::Input;
use self::model::{Calculation, Model, Product, WeightBasis, Weighting};
use self::parameter::{ParameterInfo, derived};
use self::part::{Origin, Part};
use self::settings::Settings;
use crate::error::{Error, Result, unknown_name};

/// Every method. A new one needs its module and a line here.
pub static METHODS: &[&Method] = &[
    &burnett::least_squares::METHOD,
    &burnett::linearity::METHOD,
    &burnett::gauge::METHOD,
    &burnett::expansion::METHOD,
    &burnett::summary::METHOD,
    &burnett::lennard_jones::METHOD,
    &critical::linear_model::METHOD,
    &critical::nbs::METHOD,
    &critical::pressure::METHOD,
    &critical::coexistence::METHOD,
    &critical::profile::METHOD,
    &critical::properties::METHOD,
    &critical::universality::METHOD,
    &virial::surface::METHOD,
    &virial::isotherms::METHOD,
    &virial::properties::METHOD,
    &acoustic::resonance::METHOD,
    &acoustic::microwave::METHOD,
    &acoustic::sprt::METHOD,
    &acoustic::modes::METHOD,
    &acoustic::thermometry::METHOD,
    &acoustic::comparison::METHOD,
    &acoustic::budget::METHOD,
];

pub fn find_method(name: &str) -> Result<&'static Method> {
    let found = METHODS.iter().copied().find(|method| method.name.eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| Error::input(unknown_name("method", name, METHODS.iter().map(|method| method.name))))
}

#[cfg(test)]
mod tests;
