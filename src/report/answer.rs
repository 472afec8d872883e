//! One of the few results that an analysis is made for, with what a reader needs to judge it.

use super::Estimate;

#[derive(Clone, Debug)]
pub struct Answer {
    pub estimate: Estimate,
    /// What its uncertainty is made of, the largest part first. They add in quadrature.
    pub parts: Vec<UncertaintyPart>,
    pub reference: Option<ReferenceValue>,
}

#[derive(Clone, Debug)]
pub struct UncertaintyPart {
    pub cause: String,
    /// A standard uncertainty, in SI.
    pub size: f64,
}

impl UncertaintyPart {
    /// The cause that is the error of the model.
    pub const MODEL: &str = "model";
}

#[derive(Clone, Debug)]
pub struct ReferenceValue {
    /// In SI.
    pub value: f64,
    /// The result less the reference, in the result's standard uncertainties.
    pub distance: Option<f64>,
    pub source: &'static str,
    pub is_extrapolated: bool,
}

impl ReferenceValue {
    /// A difference of more standard uncertainties than this is a finding.
    pub const SIGNIFICANT: f64 = 3.0;

    pub fn is_significant(&self) -> bool {
        self.distance.is_some_and(|distance| distance.abs() > Self::SIGNIFICANT)
    }
}
