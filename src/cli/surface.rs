//! `isotherm surface`.

use std::time::Instant;

use super::Outcome;
use super::arguments::{AxisArgument, SurfaceArguments};
use super::output::{print_with, tell, warn};
use super::selection::Selection;
use crate::engine::Fitted;
use crate::error::{Error, Result, counted, listed_in_full, quoted};
use crate::fit::{Cancel, Grid, GridAxis, SurfaceKind};
use crate::units::format;

pub(super) fn run(arguments: &SurfaceArguments) -> Result<Outcome> {
    let selection = Selection::new(&arguments.choices)?;
    if selection.chosen.len() > 1 {
        let names = listed_in_full(selection.chosen.iter().map(|id| quoted(&selection.project.analyses[id].name)));
        return Err(Error::usage(format!(
            "a surface needs one analysis; choose with --where or --analysis among {names}"
        )));
    }
    let Some(one) = selection.fit().0.pop() else { return Ok(Outcome::Failure) };
    let fitted = &one.fitted;
    let grid = Grid { x: axis(fitted, &arguments.x)?, y: axis(fitted, &arguments.y)?, slope: 0.0, pivot: 0.0 };
    if grid.x.parameter == grid.y.parameter {
        return Err(Error::usage("--x and --y must be different parameters"));
    }

    let kind = if arguments.profile { SurfaceKind::Profile } else { SurfaceKind::Slice };
    let started = Instant::now();
    let surface = fitted.objective().surface(&fitted.minimum().values, &grid, kind, &Cancel::default());
    let seconds = started.elapsed().as_secs_f64();
    let Some(surface) = surface else { return Ok(Outcome::Failure) };

    let undefined = surface.chi2.iter().filter(|chi2| chi2.is_nan()).count();
    if undefined == surface.chi2.len() {
        return Err(Error::input("the model is undefined in every cell of the grid; a bare number is SI"));
    } else if undefined > 0 {
        warn(format_args!(
            "{} left empty, where the model is undefined or a parameter is out of bounds",
            counted(undefined, "cell")
        ));
    }
    if arguments.time {
        tell(format_args!("seconds: {seconds:.6}"));
    }
    let labels =
        |axis: &GridAxis| (0..axis.count).map(|step| format::exact(format::tidy(axis.at(step)))).collect::<Vec<_>>();
    let (xs, ys) = (labels(&grid.x), labels(&grid.y));
    print_with(|out| {
        let mut writer = csv::Writer::from_writer(&mut *out);
        writer.write_record([&arguments.x.name, &arguments.y.name, "reduced_chi2"])?;
        writer.flush()?;
        drop(writer);
        let cells = xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))).zip(&surface.chi2);
        cells
            .into_iter()
            .try_for_each(|((x, y), chi2)| writeln!(out, "{x},{y},{}", format::exact(chi2 / surface.dof as f64)))
    })
}

fn axis(fitted: &Fitted, argument: &AxisArgument) -> Result<GridAxis> {
    let parameter = fitted.index_of(&argument.name)?;
    let end =
        |text: &str| fitted.parse_value(parameter, text, None).map_err(|error| Error::usage(error).at(&argument.name));
    let (low, high) = (end(&argument.low)?, end(&argument.high)?);
    if !(high - low).is_finite() {
        return Err(Error::usage("the range is too wide").at(&argument.name));
    }
    Ok(GridAxis { parameter, low, high, count: argument.count })
}
