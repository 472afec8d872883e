//! Each fit's T − T90 on each isotherm.

use super::model::Comparison;
use crate::engine::input::grouping::temperature_key;
use crate::engine::{Outputs, Rows};
use crate::methods::acoustic::temperatures::Temperatures;
use crate::report::Span;
use crate::uncertainty::Uncertain;
use crate::units::Unit;

pub fn outputs(Comparison { fits, isotherms }: &Comparison) -> Outputs {
    let on = |fit: &Temperatures, index: usize| {
        let own = fit.each.iter().find(|own| isotherms.index_of(own.t90) == index);
        own.map_or(Uncertain::unknown(f64::NAN), |own| own.difference.clone())
    };
    let (t90, millikelvin) = (|| isotherms.indices().map(|index| isotherms.temperature(index)), Unit::millikelvin());
    let mut rows =
        Rows::new("comparison", "T − T90").keyed(t90().map(temperature_key)).quantity("T90", &isotherms.unit, t90());
    for (name, fit) in fits {
        rows = rows.measured(name, &millikelvin, isotherms.indices().map(|index| on(fit, index)));
    }
    let range = |index: usize| Span::of(fits.iter().map(|(_, fit)| on(fit, index).value)).map(Span::width);
    let scatters = Rows::new("fits", "Fits").plain("analysis", fits.iter().map(|(name, _)| name.as_str())).quantity(
        "rms",
        &Unit::ppm(),
        fits.iter().map(|(_, fit)| fit.scatter),
    );
    Outputs {
        tables: vec![rows.quantity("range", &millikelvin, isotherms.indices().map(range)), scatters],
        ..Outputs::default()
    }
}
