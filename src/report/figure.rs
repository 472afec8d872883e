//! A figure, apart from how it is drawn.

use super::{Axis, HeatMap, Scale, Span, Table};

/// A row of one of an analysis's inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowRef {
    pub input: usize,
    pub row: usize,
}

/// A point in SI.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    /// Half the length of its error bar.
    pub sigma: f64,
    pub source: Option<RowRef>,
    /// Drawn hollow, because it takes no part in the fit.
    pub hollow: bool,
    /// Ringed, because it needs a second look.
    pub flagged: bool,
}

impl Point {
    pub fn at(x: f64, y: f64) -> Self {
        Self { x, y, sigma: 0.0, source: None, hollow: false, flagged: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Markers,
    /// Faint crosses, for points that are only there for comparison.
    Crosses,
    /// Specks, for a cloud of thousands.
    Dots,
    Line,
    Dashed,
    Dotted,
    /// Each point is a bar that spans its error bar, at a whole number on the level axis.
    Bars,
    /// The area between the ends of the error bars, shaded.
    Band,
}

#[derive(Clone, Debug)]
pub struct Series {
    /// Its entry in the legend; none if empty.
    pub name: String,
    pub mark: Mark,
    /// Chooses the colour and the marker. `None` is the colour of text.
    pub style: Option<usize>,
    pub points: Vec<Point>,
}

impl Series {
    pub fn markers(name: impl Into<String>, style: usize, points: impl IntoIterator<Item = Point>) -> Self {
        Self { name: name.into(), mark: Mark::Markers, style: Some(style), points: points.into_iter().collect() }
    }

    /// A curve's uncertainty, one standard error to each side.
    pub fn band(style: Option<usize>, points: impl IntoIterator<Item = Point>) -> Self {
        let points = points.into_iter().filter(|point| point.sigma > 0.0).collect();
        Self { name: String::new(), mark: Mark::Band, style, points }
    }

    pub fn curve(
        name: impl Into<String>,
        mark: Mark,
        style: Option<usize>,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> Self {
        Self { name: name.into(), mark, style, points: points.into_iter().map(|[x, y]| Point::at(x, y)).collect() }
    }
}

#[derive(Clone, Debug)]
pub struct Figure {
    /// The name in file names and in the layout.
    pub id: &'static str,
    pub title: String,
    /// The user's title, which alone is printed.
    pub heading: Option<String>,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Whether to rule a line at y = 0.
    pub zero_line: bool,
    /// Whether a unit is as long on one axis as on the other, so that a circle is round.
    pub has_equal_scales: bool,
    pub heat_map: Option<HeatMap>,
    pub handles: Vec<Handle>,
}

/// A place that the window lets the user drag along a linear x axis, which changes a setting. Exports leave it out.
#[derive(Clone, Debug)]
pub struct Handle {
    pub label: String,
    pub at: Point,
    pub style: usize,
    pub setting: &'static str,
    /// What is added to x to give the setting's value.
    pub shift: f64,
    /// The setting's new text is this, followed by the x that it was dragged to, with its unit.
    pub text: String,
}

impl Figure {
    pub fn new(id: &'static str, title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            id,
            title: title.into(),
            heading: None,
            x,
            y,
            series: Vec::new(),
            zero_line: false,
            has_equal_scales: false,
            heat_map: None,
            handles: Vec::new(),
        }
    }

    /// Deviations in standard deviations, with ±3 always in view.
    pub fn deviations(id: &'static str, title: impl Into<String>, x: Axis, symbol: &str) -> Self {
        Self::new(id, title, x, Axis::plain(symbol).including([-3.0, 3.0])).with_zero_line()
    }

    pub fn with_equal_scales(self) -> Self {
        Self { has_equal_scales: true, ..self }
    }

    /// `window`, widened if need be to keep equal scales in an area with this width over its height.
    pub fn fitted_to(&self, window: [Span; 2], aspect: f64) -> [Span; 2] {
        let height = (window[0].width() / aspect).max(window[1].width());
        let widened =
            [Span::around(window[0].at(0.5), aspect * height / 2.0), Span::around(window[1].at(0.5), height / 2.0)];
        if self.has_equal_scales && aspect > 0.0 { widened } else { window }
    }

    pub fn with_zero_line(self) -> Self {
        Self { zero_line: true, ..self }
    }

    pub fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series.into_iter().filter(|series| !series.points.is_empty()));
        self
    }

    /// The plot coordinates of a point, unless it has none, as on a log axis below zero.
    pub fn place(&self, point: &Point) -> Option<[f64; 2]> {
        Some([self.x.place(point.x)?, self.y.place(point.y)?])
    }

    /// The plot coordinates of the ends of a point's error bar.
    pub fn error_bar(&self, point: &Point) -> Option<Span> {
        let high = self.y.place(point.y + point.sigma).filter(|_| point.sigma > 0.0)?;
        Some(Span { low: self.y.place(point.y - point.sigma).unwrap_or(high - 30.0), high })
    }

    /// The corners of each of a series' bars.
    pub fn bars(&self, series: &Series) -> Vec<[[f64; 2]; 4]> {
        let corners = |point: &Point| {
            let ([x, _], Span { low, high }) = (self.place(point)?, self.error_bar(point)?);
            Some([[x - 0.4, low], [x + 0.4, low], [x + 0.4, high], [x - 0.4, high]])
        };
        series.points.iter().filter_map(corners).collect()
    }

    /// The lower and upper edge of a band at each of its points.
    pub fn band_edges(&self, series: &Series) -> Vec<[[f64; 2]; 2]> {
        let edges = |point: &Point| {
            let ([x, _], Span { low, high }) = (self.place(point)?, self.error_bar(point)?);
            Some([[x, low], [x, high]])
        };
        series.points.iter().filter_map(edges).collect()
    }

    /// The stretches of a curve that can be placed.
    pub fn stretches(&self, series: &Series) -> Vec<Vec<[f64; 2]>> {
        let placed: Vec<Option<[f64; 2]>> = series.points.iter().map(|point| self.place(point)).collect();
        let stretches = placed.split(Option::is_none).filter(|stretch| stretch.len() > 1);
        stretches.map(|stretch| stretch.iter().flatten().copied().collect()).collect()
    }

    /// The plot coordinates that hold all the content, with no margin.
    pub fn extent(&self) -> [Span; 2] {
        if let Some(map) = &self.heat_map {
            return map.extent;
        }
        let points = || self.series.iter().flat_map(|series| &series.points);
        let along = |index: usize, axis: &Axis| {
            let coordinates = points().filter_map(|point| self.place(point)).map(|place| place[index]);
            let has_bars = index == 1 && axis.scale == Scale::Linear;
            let bars = points()
                .filter(|_| has_bars)
                .filter_map(|point| self.error_bar(point))
                .flat_map(|bar| [bar.low, bar.high]);
            let included = axis.include.iter().filter_map(|value| axis.place(*value));
            Span::of(coordinates.chain(bars).chain(included)).unwrap_or(Span { low: 0.0, high: 1.0 })
        };
        [along(0, &self.x), along(1, &self.y)]
    }

    /// What a print shows: the content with a margin of `fraction`, or the user's ranges.
    pub fn window(&self, fraction: f64) -> [Span; 2] {
        let [x, y] = self.extent().map(|span| span.padded(fraction));
        [self.x.limit(x), self.y.limit(y)]
    }

    /// The same figure on axes that may have other units.
    pub fn with_axes(&self, x: Axis, y: Axis) -> Self {
        let moved =
            |[across, up]: [f64; 2]| [x.unit.express(self.x.unit.to_si(across)), y.unit.express(self.y.unit.to_si(up))];
        Self {
            heat_map: self.heat_map.as_ref().map(|map| map.moved(moved)),
            x: x.clone(),
            y: y.clone(),
            ..self.clone()
        }
    }

    /// What is plotted, in the axes' units: a row for each point, or for each cell of a surface.
    pub fn numbers(&self) -> Table {
        let (table, Self { x, y, .. }) = (Table::new("numbers", &self.title), self);
        if let Some(map) = &self.heat_map {
            return table
                .quantity(&x.symbol, &x.unit, map.centres().map(|[across, _]| x.unit.to_si(across)))
                .quantity(&y.symbol, &y.unit, map.centres().map(|[_, up]| y.unit.to_si(up)))
                .plain(HeatMap::BAR_LABEL, map.centres().map(|centre| map.rise_at(centre)));
        }
        let rows = || {
            (1usize..)
                .zip(&self.series)
                .flat_map(|(number, series)| series.points.iter().map(move |point| (number, series, point)))
        };
        table
            .plain("series", rows().map(|(number, ..)| number))
            .plain("legend", rows().map(|(_, series, _)| series.name.as_str()))
            .plain("mark", rows().map(|(_, series, _)| format!("{:?}", series.mark).to_lowercase()))
            .quantity(&x.symbol, &x.unit, rows().map(|(.., point)| point.x))
            .quantity(&y.symbol, &y.unit, rows().map(|(.., point)| point.y))
            .quantity(
                "sigma",
                &y.unit.difference(),
                rows().map(|(.., point)| Some(point.sigma).filter(|sigma| *sigma > 0.0)),
            )
            .plain("hollow", rows().map(|(.., point)| point.hollow))
    }

    /// The series that the legend lists.
    pub fn legend(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| !series.name.is_empty()).take(24)
    }
}
