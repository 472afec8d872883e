//! A χ² surface as a figure: its axes, its range, its shear and the meaning of its contours.

use super::Fitted;
use crate::engine::choices::{Sliders, SurfaceChoice};
use crate::error::listed;
use crate::fit::{Cancel, Grid, GridAxis, Objective, Role, SurfaceKind};
use crate::report::{Axis, Figure, HeatMap, Span};

/// The rises in χ² that enclose 68.3, 95.4 and 99.7 % for two parameters.
const CONFIDENCE_LEVELS: [f64; 3] = [2.30, 6.18, 11.83];

/// A valley whose floor is narrower than this, against its length, is drawn sheared unless chosen otherwise.
const HAIRLINE: f64 = 0.008;
const SKETCH_SIDE: usize = 64;

/// How a picture of a surface is made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    /// To first order about the best fit, to show until cells have been computed.
    Sketch,
    /// From so many cells along each side.
    Cells(usize),
}

/// The frame in which a surface is drawn.
#[derive(Clone, Debug)]
pub struct ChiSquaredSurface {
    pub parameters: [usize; 2],
    pub kind: SurfaceKind,
    pub sheared: bool,
    /// The plot coordinates that show the valley.
    pub home: [Span; 2],
    axes: [Axis; 2],
    /// The best fit, in SI.
    centre: [f64; 2],
    /// The valley's slope in SI if sheared, or else zero.
    slope: f64,
    /// The valley's half-width at Δχ² = 1, in plot coordinates.
    floor: Option<f64>,
    /// The covariance's ellipse at Δχ² = 1: the parameters at its two conjugate radii, less the best fit, in SI.
    radii: Option<[[f64; 2]; 2]>,
    /// The rise in χ² at the top of the colour bar.
    ceiling: f64,
}

impl ChiSquaredSurface {
    /// The name of its figure.
    pub const ID: &str = "surface";

    /// As the window opens it: on the first of the method's telling pairs that this fit has free, unless the user has chosen.
    pub fn for_window(fitted: &Fitted, choice: &SurfaceChoice) -> Option<Self> {
        let free = fitted.shown_free();
        let first_of = |kind: &str| {
            let mut names = free.iter().map(|index| &fitted.parameters[*index].name);
            names.find(|name| name.split('[').next() == Some(kind)).cloned()
        };
        let telling = fitted.method.telling_axes.iter().find_map(|[x, y]| Some([first_of(x)?, first_of(y)?]));
        Self::new(fitted, &SurfaceChoice { axes: choice.axes.clone().or(telling), ..choice.clone() })
    }

    /// `None` if the model has fewer than two parameters.
    pub fn new(fitted: &Fitted, choice: &SurfaceChoice) -> Option<Self> {
        let find = |names: [&str; 2]| Some([fitted.index_of(names[0]).ok()?, fitted.index_of(names[1]).ok()?]);
        let chosen = choice.axes.as_ref().and_then(|[x, y]| find([x, y])).filter(|[x, y]| x != y);
        let parameters = chosen
            .or_else(|| find(fitted.method.axes))
            .or_else(|| fitted.shown_free().first_chunk().copied())
            .or((fitted.shown_parameters().len() > 1).then_some([0, 1]))?;
        let [x, y] = parameters;
        let is_profile = choice.profile.unwrap_or(fitted.method.surface_kind == SurfaceKind::Profile);
        let kind = if is_profile { SurfaceKind::Profile } else { SurfaceKind::Slice };

        // The shape of this very surface: only its axes, and what it adjusts, are free.
        let objective = fitted.objective();
        let adjusted = objective.adjusted_on_surface(parameters, kind);
        let local = objective
            .with_role(&objective.free(), Role::Fixed)
            .with_role(&adjusted, Role::Free)
            .with_role(&parameters, Role::Free);
        let shape = local
            .covariance(&fitted.minimum().values, fitted.chi2_unit())
            .ok()
            .filter(|shape| shape.sigma(x).is_normal());
        let slope = shape.as_ref().map_or(0.0, |shape| shape.between(x, y) / shape.sigma(x).powi(2));
        let floor = shape.as_ref().map(|shape| shape.propagate(|values| values[y] - values[x] * slope));
        let thinness = shape.as_ref().zip(floor).map_or(1.0, |(shape, floor)| floor / shape.sigma(y));
        let sheared = choice.sheared.unwrap_or(thinness < HAIRLINE);

        // Hold the sliders' whole travel as well as the outermost contour.
        let reach = |index: usize| {
            let own = shape.as_ref().map(|shape| 5.0 * shape.sigma(index));
            fitted.sensible_half_width(index, own).max(fitted.slider_half_width(index))
        };
        let reaches =
            [reach(x), if sheared { fitted.sensible_half_width(y, floor.map(|floor| 15.0 * floor)) } else { reach(y) }];
        let centre = parameters.map(|index| fitted.minimum().values[index]);
        let mut axes =
            parameters.map(|index| Axis::new(&fitted.parameters[index].symbol, &fitted.parameters[index].unit));
        let mut middle = centre;
        if sheared {
            axes[1] = Axis::new(format!("{} − valley line", axes[1].symbol), &axes[1].unit.difference());
            middle[1] = 0.0;
        }
        let span = |i: usize| {
            Span::around(axes[i].unit.express(middle[i]), 1.05 * axes[i].unit.difference().express(reaches[i]))
        };
        let wall = reaches[1] + if sheared { 0.0 } else { (slope * reaches[0]).abs() };
        let decades = floor.map(|floor| (wall / floor).powi(2).log10().ceil()).filter(|decades| decades.is_finite());
        Some(Self {
            parameters,
            kind,
            sheared,
            radii: shape
                .as_ref()
                .zip(floor)
                .map(|(shape, floor)| [[shape.sigma(x), slope * shape.sigma(x)], [0.0, floor]]),
            home: [span(0), span(1)],
            floor: floor.map(|floor| axes[1].unit.difference().express(floor)),
            axes,
            centre,
            slope: if sheared { slope } else { 0.0 },
            ceiling: 10f64.powf(decades.unwrap_or(4.0).clamp(2.0, 12.0)),
        })
    }

    /// What the vertical coordinate is measured from, at `x` in SI.
    fn baseline(&self, x: f64) -> f64 {
        if self.sheared { self.centre[1] + self.slope * (x - self.centre[0]) } else { 0.0 }
    }

    /// The plot coordinates of a set of parameter values.
    pub fn place(&self, values: &[f64]) -> [f64; 2] {
        let [x, y] = self.parameters.map(|index| values[index]);
        [self.axes[0].unit.express(x), self.axes[1].unit.express(y - self.baseline(x))]
    }

    /// The two parameters at a place in the plot, as indices and SI values.
    pub fn values_at(&self, place: [f64; 2]) -> [(usize, f64); 2] {
        let x = self.axes[0].unit.to_si(place[0]);
        [(self.parameters[0], x), (self.parameters[1], self.axes[1].unit.to_si(place[1]) + self.baseline(x))]
    }

    /// The moved sliders that change the surface: those of parameters that it holds.
    pub fn held_moves(&self, fitted: &Fitted, sliders: &Sliders, shown: &[f64]) -> Vec<(usize, f64)> {
        let adjusted = fitted.objective().adjusted_on_surface(self.parameters, self.kind);
        let moved = fitted.moved(sliders);
        let displaced = |index: usize| {
            let has_followed =
                fitted.parameters[index].variable.role == Role::Free && shown[index] != fitted.minimum().values[index];
            moved.iter().copied().find(|(moved, _)| *moved == index).or(has_followed.then_some((index, shown[index])))
        };
        let is_held = |index: &usize| !self.parameters.contains(index) && !adjusted.contains(index);
        (0..fitted.parameters.len()).filter(is_held).filter_map(displaced).collect()
    }

    /// The surface over `window`, with the parameters in `moves` displaced
    /// from the best fit. `None` if cancelled.
    pub fn figure(
        &self,
        fitted: &Fitted,
        moves: &[(usize, f64)],
        window: [Span; 2],
        detail: Detail,
        cancel: &Cancel,
    ) -> Option<Figure> {
        let mut values = fitted.minimum().values.clone();
        let mut objective = fitted.objective();
        for &(index, value) in moves {
            values[index] = value;
            objective.variables[index].role = Role::Fixed;
        }
        let side = if let Detail::Cells(side) = detail { side } else { SKETCH_SIDE };
        let half_cell = 0.5 / side as f64;
        let axis = |i: usize, offset: f64| {
            let [low, high] =
                [half_cell, 1.0 - half_cell].map(|fraction| self.axes[i].unit.to_si(window[i].at(fraction)) + offset);
            GridAxis { parameter: self.parameters[i], low, high, count: side }
        };
        let grid = Grid {
            x: axis(0, 0.0),
            y: axis(1, self.baseline(self.centre[0])),
            slope: self.slope,
            pivot: self.centre[0],
        };
        let compute = if detail == Detail::Sketch { Objective::sketch } else { Objective::surface };
        let surface = compute(&objective, &values, &grid, self.kind, cancel)?;

        let lowest = surface.chi2.iter().copied().fold(fitted.minimum().chi2, f64::min);
        let is_below_best = (fitted.minimum().chi2 - lowest) / fitted.chi2_unit() > 0.01;
        let whole = fitted.objective();
        let adjusted = whole.adjusted_on_surface(self.parameters, self.kind);
        let mut held = whole.free();
        held.retain(|index| !self.parameters.contains(index) && !adjusted.contains(index));
        let are_axes_free = self.parameters.iter().all(|index| whole.free().contains(index));
        let is_confidence = held.is_empty()
            && moves.is_empty()
            && detail != Detail::Sketch
            && are_axes_free
            && !is_below_best
            && fitted.best.errors().is_some()
            && !fitted.has_correlated_rows();

        // In a thin valley the inner contours would merge and paint over its floor.
        let is_thin = self.floor.is_some_and(|floor| floor < 0.008 * window[1].width());
        let (levels, contours) = match (is_confidence, is_thin) {
            (false, _) if fitted.has_correlated_rows() => {
                (&[][..], "Contours are not confidence regions, as the points share errors")
            }
            (false, _) => (&[][..], "Contours are powers of ten, not confidence regions"),
            (true, true) => {
                (&CONFIDENCE_LEVELS[2..], "Heavy lines: the 99.7 % region; dashed: the same from the covariance")
            }
            (true, false) => {
                (&CONFIDENCE_LEVELS[..], "Heavy lines: the 68, 95 and 99.7 % regions; dashed: from the covariance")
            }
        };
        let mut map = HeatMap {
            extent: window,
            side,
            rise: surface.chi2.iter().map(|chi2| (chi2 - lowest) / fitted.chi2_unit()).collect(),
            ceiling: self.ceiling,
            contours: Vec::new(),
            ellipses: levels.iter().filter_map(|level| self.ellipse(&fitted.minimum().values, *level)).collect(),
            caption: match detail {
                Detail::Sketch => "A sketch, to first order. Computing…".to_owned(),
                Detail::Cells(_) => Self::caption(fitted, &held, contours, is_below_best),
            },
            best: self.place(&fitted.minimum().values),
        };
        let decades = (0..=12).map(|power| 10f64.powi(power)).filter(|level| *level <= self.ceiling);
        map.trace(&decades.skip(if is_confidence { 2 } else { 0 }).collect::<Vec<_>>(), false);
        map.trace(levels, true);
        Some(Figure { heat_map: Some(map), ..self.blank_figure() })
    }

    /// Where the covariance puts the rise `level`, in plot coordinates.
    fn ellipse(&self, best: &[f64], level: f64) -> Option<Vec<[f64; 2]>> {
        let ([along, across], mut values) = (self.radii?, best.to_vec());
        let point = |angle: f64| {
            for (axis, index) in self.parameters.into_iter().enumerate() {
                values[index] = best[index] + level.sqrt() * (along[axis] * angle.cos() + across[axis] * angle.sin());
            }
            self.place(&values)
        };
        Some(Span { low: 0.0, high: std::f64::consts::TAU }.steps(120).map(point).collect())
    }

    /// The cells along each side of a finished surface: fewer where each cell needs a fit or has many points.
    pub fn sharp_side(&self, fitted: &Fitted) -> usize {
        let adjusted = fitted.objective().adjusted_on_surface(self.parameters, self.kind);
        let needs_fits = adjusted.iter().any(|index| !fitted.parameters[*index].variable.linear);
        let is_bowl = !needs_fits && self.parameters.iter().all(|index| fitted.parameters[*index].variable.linear);
        // A cell costs an evaluation for each parameter that it adjusts, and a few times that if it is a fit.
        let (most, budget) = if needs_fits { (96.0, 1e7) } else { (320.0, if is_bowl { f64::INFINITY } else { 1e8 }) };
        (budget / (fitted.model.size() * adjusted.len().max(1)) as f64).sqrt().clamp(16.0, most) as usize
    }

    /// Whether a profile would refit anything that a slice holds.
    pub fn has_parameters_to_refit(&self, fitted: &Fitted) -> bool {
        let adjusted = |kind| fitted.objective().adjusted_on_surface(self.parameters, kind).len();
        adjusted(SurfaceKind::Profile) > adjusted(SurfaceKind::Slice)
    }

    /// The axes alone, to draw until the first surface is ready.
    pub fn blank_figure(&self) -> Figure {
        Figure::new(Self::ID, "χ² surface", self.axes[0].clone(), self.axes[1].clone())
    }

    fn caption(fitted: &Fitted, held: &[usize], contours: &str, is_below_best: bool) -> String {
        let symbols = listed(held.iter().map(|index| &fitted.parameters[*index].symbol));
        let clauses = [
            Some(contours.to_owned()),
            (!held.is_empty()).then(|| format!("{symbols} held")),
            (!fitted.scaled).then(|| "χ² unscaled".to_owned()),
            fitted.best.model_error.is_some().then(|| "without the model's error".to_owned()),
            is_below_best.then(|| "it dips below the best fit".to_owned()),
        ];
        clauses.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}
