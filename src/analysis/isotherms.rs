//! Grouping rows into isotherms, and making the analyses for a set of data.

use super::grouping::group;
use super::input::{Input, Part, select_rows};
use super::setting::{FLUID, T_TOLERANCE};
use super::settings::Settings;
use super::{Analysis, Catalog, Filter, METHOD, METHODS, Method, find_method};
use crate::data::{Cells, Column, Dataset, columns};
use crate::error::{Result, bail, counted, listed};
use crate::report::{Axis, Figure, Point, Series, Span};
use crate::units::format;

const MOST_ISOTHERMS: usize = 1000;

fn tolerance(settings: &Settings) -> Result<f64> {
    settings.number_or_default(&T_TOLERANCE)
}

/// A first look at a dataset, with a series for each isotherm. The title says how many there are.
pub fn isotherm_preview(dataset: &Dataset) -> Result<Figure> {
    let mut settings = Settings::default();
    dataset.settings.get(T_TOLERANCE.name).into_iter().for_each(|text| settings.set(T_TOLERANCE.name.to_owned(), text));
    let si = |column: &Column, row: usize| {
        column.number(row).map(|number| column.unit.as_ref().map_or(number, |unit| unit.to_si(number)))
    };
    let temperature = dataset.column(columns::T.name).filter(|column| column.unit.is_some());
    let temperatures =
        temperature.into_iter().flat_map(|column| (0..dataset.rows()).filter_map(move |row| si(column, row)));
    let isotherms = group(temperatures, tolerance(&settings)?);
    let is_grouped = (1..=24.min(dataset.rows() / 2)).contains(&isotherms.len());

    let is_plotted = |column: &&Column| {
        let is_key = [columns::RUN.name, columns::EXPANSION.name].contains(&column.name.as_str())
            || (is_grouped && column.name == columns::T.name);
        !is_key && columns::uncertain_name(&column.name).is_none() && matches!(column.cells, Cells::Numbers(_))
    };
    let mut plotted = dataset.columns.iter().filter(is_plotted);
    let (first, second) = (plotted.next(), plotted.next());
    let (x, y) = if second.is_some() { (first, second) } else { (None, first) };
    let axis = |column: Option<&Column>| {
        column.map_or(Axis::plain("line"), |column| Axis::new(&column.name, &column.unit_or_one()))
    };
    let value =
        |column: Option<&Column>, row: usize| column.map_or(Some(dataset.lines[row].into()), |column| si(column, row));
    let points = |isotherm: Option<Span>| {
        let is_on =
            move |row: &usize| isotherm.is_none_or(|span| value(temperature, *row).is_some_and(|t| span.contains(t)));
        (0..dataset.rows()).filter(is_on).filter_map(|row| Some(Point::at(value(x, row)?, value(y, row)?)))
    };
    let title =
        if isotherms.is_empty() { String::new() } else { format!(" on {}", counted(isotherms.len(), "isotherm")) };
    let figure = Figure::new("preview", title, axis(x), axis(y));
    Ok(match temperature.filter(|_| is_grouped).map(Column::unit_or_one) {
        Some(unit) => figure.with(
            isotherms
                .iter()
                .zip(0..)
                .map(|(span, style)| Series::markers(unit.show(span.at(0.5), 6), style, points(Some(*span)))),
        ),
        None => figure.with([Series::markers("", 0, points(None))]),
    })
}

impl Input {
    fn tolerance(&self) -> Result<f64> {
        tolerance(&self.settings)
    }

    /// Without the instruments' corrections, since conditions on rows apply to the numbers in the file.
    fn as_read(&self) -> Self {
        Self {
            parts: self.parts.iter().map(|part| Part { is_calibrated: false, ..part.clone() }).collect(),
            ..self.clone()
        }
    }

    pub fn is_on(&self, isotherm: Span, temperature: f64) -> bool {
        self.tolerance().is_ok_and(|tolerance| is_near(isotherm, temperature, tolerance))
    }

    /// The rows of one of its isotherms.
    pub fn within(&self, isotherm: Span) -> Result<Self> {
        let mut narrowed = self.clone();
        for part in &mut narrowed.parts {
            let mut temperatures = part.numbers(&columns::T)?.into_iter();
            part.rows.retain(|_| temperatures.next().is_some_and(|temperature| isotherm.contains(temperature)));
        }
        narrowed.parts.retain(|part| !part.rows.is_empty());
        Ok(narrowed)
    }

    pub fn isotherms(&self) -> Result<Vec<Span>> {
        let temperatures: Vec<Vec<f64>> =
            self.parts.iter().map(|part| part.positive_numbers(&columns::T)).collect::<Result<_>>()?;
        Ok(group(temperatures.into_iter().flatten(), self.tolerance()?))
    }
}

/// Names a draft that has no name, and splits it if its method treats isotherms separately.
pub fn new_analyses(catalog: Catalog<'_>, draft: &Analysis) -> Result<Vec<Analysis>> {
    let method = find_method(&draft.method)?;
    let mut draft = Analysis { method: method.name.to_owned(), ..draft.clone() };
    // One temperature picks the whole isotherm that it lies in.
    let (points, ranges): (Vec<Filter>, Vec<Filter>) =
        draft.filters.iter().cloned().partition(|filter| filter.one_temperature().is_some());
    let picked: Vec<f64> = points.iter().filter_map(Filter::one_temperature).collect();
    let whole = Analysis { filters: ranges, ..draft.clone() };

    let input = catalog.resolve(&whole)?.input(&whole, method, &mut Vec::new())?.as_read();
    let first = input.parts.first();
    let file = first
        .map(|part| &part.dataset.name)
        .or(input.fits.first().map(|fit| &fit.name))
        .map_or(method.name, String::as_str);
    let stem =
        file.rsplit_once('.').filter(|_| first.is_some_and(|part| !part.is_result)).map_or(file, |(stem, _)| stem);
    let is_about_several = input.parts.is_empty() && input.fits.len() > 1;
    if draft.name.is_empty() {
        draft.name =
            if is_about_several { method.name } else { input.settings.text(FLUID.name).unwrap_or(stem) }.to_owned();
    }
    if !(method.is_per_isotherm)(&input.settings) {
        return Ok(vec![draft]);
    }
    draft.filters = whole.filters;

    let (tolerance, unit, all) = (input.tolerance()?, input.unit(&columns::T)?, input.isotherms()?);
    let label = |span: &Span| unit.show(span.at(0.5), if span.width() > 0.0 { 6 } else { 9 });
    let is_picked = |span: &&Span| picked.iter().all(|temperature| is_near(**span, *temperature, tolerance));
    let analysis = |span: &Span| {
        let mut analysis = Analysis { name: format!("{} {}", draft.name, label(span)), ..draft.clone() };
        let [low, high] = [span.low - tolerance / 2.0, span.high + tolerance / 2.0].map(format::tidy);
        analysis.filters.push(Filter::Range { column: columns::T.name.to_owned(), low, high });
        analysis
    };
    match all.iter().filter(is_picked).count() {
        0 => bail!("{file}: no isotherm lies at that temperature; there are {}", listed(all.iter().map(label))),
        count if count > MOST_ISOTHERMS => bail!("{file}: the rows fall into {count} isotherms; raise T_tolerance"),
        _ => Ok(all.iter().filter(is_picked).map(analysis).collect()),
    }
}

fn is_near(isotherm: Span, temperature: f64, tolerance: f64) -> bool {
    (temperature - isotherm.at(0.5)).abs() <= isotherm.width() / 2.0 + tolerance + 1e-9
}

/// The method that the files name, or else the only preferred one that their columns allow, or else the only one.
pub fn suggested_method(datasets: &[&Dataset]) -> Result<Option<&'static Method>> {
    let mut named: Option<&'static Method> = None;
    for dataset in datasets {
        let Some((_, name)) = dataset.settings.iter().find(|(key, _)| key.eq_ignore_ascii_case(METHOD)) else {
            continue;
        };
        let method = find_method(name).map_err(|error| error.at(&dataset.name))?;
        if let Some(other) = named.replace(method).filter(|other| other.name != method.name) {
            bail!(
                "{}: it names the method {}, but an earlier file names {}; choose one",
                dataset.name,
                method.name,
                other.name
            );
        }
    }
    let only = |is_suited: &dyn Fn(&Method, &Dataset) -> bool| {
        let mut suited = METHODS.iter().copied().filter(|method| datasets.iter().all(|own| is_suited(method, own)));
        suited.next().filter(|_| suited.next().is_none())
    };
    let preferred = only(&|method, dataset| {
        method.is_preferred && method.finds_main_columns(|name| dataset.column(name).is_some())
    });
    Ok(named.or(preferred).or_else(|| only(&Method::suits)))
}

impl Catalog<'_> {
    /// An analysis with more filters, unless they leave it no rows.
    pub fn narrowed(self, analysis: &Analysis, filters: Vec<Filter>) -> Option<Analysis> {
        let mut narrowed = analysis.clone();
        let input = find_method(&analysis.method).ok().and_then(|method| {
            let input = self.resolve(analysis).ok()?.input(analysis, method, &mut Vec::new()).ok()?.as_read();
            (method.is_per_isotherm)(&input.settings).then_some(input)
        });
        let isotherm = input.and_then(|input| Some((*input.isotherms().ok()?.first()?, input.tolerance().ok()?)));
        for filter in filters {
            match filter.one_temperature().zip(isotherm) {
                Some((temperature, (span, tolerance))) if is_near(span, temperature, tolerance) => {}
                _ => narrowed.filters.push(filter),
            }
        }
        let has_rows =
            |dataset: &Dataset| select_rows(dataset, &narrowed.filters).map_or(true, |rows| !rows.is_empty());
        let is_unchanged = narrowed.filters.len() == analysis.filters.len();
        (is_unchanged || self.sources(analysis).ok()?.iter().any(|dataset| has_rows(dataset))).then_some(narrowed)
    }
}
