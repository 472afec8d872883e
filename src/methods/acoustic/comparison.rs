//! `thermometry-comparison`: T − T90 from several fits side by side, as in the source's Table 9. Nothing is fitted.

use super::thermometry::Temperatures;
use crate::engine::{Calculation, Input, Isotherms, Method, Model};
use crate::error::Result;
use crate::report::{Report, Series, Span, Table};
use crate::units::{Dimension, Unit};

pub static METHOD: Method = Method {
    name: "thermometry-comparison",
    summary: "T − T90 from several acoustic-thermometry fits, side by side",
    equations: &[super::TEMPERATURE, super::SOURCE],
    takes_fits: &["acoustic-thermometry"],
    ..Method::new(build)
};

fn build(input: &Input) -> Result<Box<dyn Model>> {
    let (fits, millikelvin): (Vec<(&str, &Temperatures)>, _) = (input.products().collect(), Unit::millikelvin());
    let isotherms = Isotherms::new(
        fits.iter().flat_map(|(_, fit)| &fit.each).map(|own| own.t90),
        0.05,
        Unit::si(Dimension::TEMPERATURE),
    );
    let on = |fit: &Temperatures, index: usize| {
        fit.each.iter().find(|own| isotherms.index_of(own.t90) == index).map(|own| own.difference)
    };
    let table = Table::new("comparison", "T − T90").quantity(
        "T90",
        &isotherms.unit,
        isotherms.indices().map(|index| isotherms.temperature(index)),
    );
    let table = fits.iter().fold(table, |table, (name, fit)| {
        table.measured(
            name,
            &millikelvin,
            isotherms.indices().map(|index| on(fit, index).map_or([f64::NAN; 2], Into::into)),
        )
    });
    let range =
        |index: usize| Span::of(fits.iter().filter_map(|(_, fit)| Some(on(fit, index)?.value))).map(Span::width);
    let scatters = Table::new("fits", "Fits").plain("analysis", fits.iter().map(|(name, _)| *name)).quantity(
        "rms",
        &Unit::ppm(),
        fits.iter().map(|(_, fit)| fit.scatter),
    );

    // Each fit is set a little to one side, so that the error bars do not hide one another.
    let step = 0.008 * Span::of(isotherms.indices().map(|index| isotherms.temperature(index))).map_or(0.0, Span::width);
    let series = fits.iter().enumerate().map(|(style, (name, fit))| {
        let offset = step * (style as f64 - (fits.len() - 1) as f64 / 2.0);
        Series::markers(*name, style, fit.each.iter().map(|own| own.difference.at(own.t90 + offset)))
    });
    let mut figure = Temperatures::figure().with(series);
    figure.x.symbol += ", set apart";
    let tables = vec![table.quantity("range", &millikelvin, isotherms.indices().map(range)), scatters];
    Ok(Box::new(Calculation(Report { figures: vec![figure], tables, ..Report::default() })))
}
