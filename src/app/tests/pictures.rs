//! The pictures of the methods and the examples. `UPDATE_SNAPSHOTS=1 cargo test` draws them anew, from real figures.

use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::*;
use crate::app::pictures::{of_example, of_method};
use crate::engine::{Analysis, ChiSquaredSurface, Context, Detail};
use crate::fit::Cancel;
use crate::methods::METHODS;
use crate::project::Project;
use crate::project::examples::{EXAMPLES, Example};
use crate::report::{HeatMap, Mark, Span, palette};

/// A method, an example that has it, and the figure of its first analysis there.
const OF_METHODS: [[&str; 3]; 24] = [
    ["burnett", "burnett-helium", "surface"],
    ["burnett-linearity", "burnett-helium", "virial"],
    ["expansion", "burnett-neon", "compressibility"],
    ["virial-summary", "burnett-neon", "second"],
    ["lennard-jones", "burnett-helium", "second"],
    ["linear-model", "critical-xenon", "isotherms"],
    ["compression", "critical-teaching-cell", "isotherms"],
    ["crossover", "critical-crossover", "effective_beta"],
    ["nbs", "critical-raw-isotherms", "line"],
    ["linear-model-pressure", "critical-raw-isotherms", "pressures"],
    ["coexistence", "critical-coexistence", "curve"],
    ["density-profile", "critical-density-profiles", "profiles"],
    ["critical-properties", "critical-raw-isotherms", "compressibility"],
    ["universality", "critical-universality", "collapse"],
    ["virial-surface", "virial-helium-xenon", "B"],
    ["sound-isotherms", "virial-helium-xenon", "isotherms"],
    ["virial-properties", "virial-helium-xenon", ""],
    ["resonance", "acoustic-thermometry", "signals"],
    ["microwave-expansion", "acoustic-thermometry", ""],
    ["acoustic-thermometry", "acoustic-thermometry", "temperatures"],
    ["thermometry-comparison", "acoustic-thermometry", "temperatures"],
    ["thermometry-budget", "acoustic-thermometry", "terms"],
    ["cylinder-calibration", "acoustic-cylinder", "departures"],
    ["cylinder-modes", "acoustic-cylinder", "speeds"],
];

/// An example, a method in it, and a figure. An empty name is the first figure.
const OF_EXAMPLES: [[&str; 3]; 15] = [
    ["acoustic-cylinder", "cylinder-modes", "half_widths"],
    ["acoustic-quasi-sphere", "resonator-modes", "corrections"],
    ["acoustic-thermometry", "resonance", "signals"],
    ["burnett-helium", "burnett-linearity", "surface"],
    ["burnett-neon", "burnett-linearity", "beta"],
    ["critical-carbon-dioxide", "linear-model", "isotherms"],
    ["critical-coexistence", "coexistence", "curve"],
    ["critical-density-profiles", "density-profile", "profiles"],
    ["critical-crossover", "crossover", "effective_beta"],
    ["critical-teaching-cell", "compression", "isotherms"],
    ["critical-helium", "linear-model", "surface"],
    ["critical-raw-isotherms", "linear-model-pressure", "pressures"],
    ["critical-universality", "universality", "collapse"],
    ["critical-xenon", "linear-model", "isotherms"],
    ["virial-helium-xenon", "sound-isotherms", "isotherms"],
];

/// Simulated files for the methods that no example has, or shows well.
fn simulated_files() -> [(&'static str, String); 4] {
    let rows =
        |count: u32, row: &dyn Fn(f64) -> String| String::from_iter((0..count).map(|index| row(index.into()) + "\n"));
    let masses = rows(10, &|index| format!("300,{}", 60.0 * 0.7f64.powf(index)));
    let resistances = rows(12, &|index| format!("{}", 7.0 + 1.8 * index));
    let modes = rows(20, &|index| {
        let (mode, pressure) = ((index / 5.0).floor(), 50.0 + 100.0 * (index % 5.0));
        format!("273.16,{pressure},{},{}", mode + 2.0, [2475.9, 4256.9, 6008.7, 7751.3][mode as usize])
    });
    [
        (
            "dead-weight-gauge",
            format!(
                "# gravity = 9.81\n# piston_area = 1 cm2\nT (K),mass (kg),barometer (kPa)\n{}",
                masses.replace('\n', ",100\n")
            ),
        ),
        (
            "sprt",
            format!(
                "# R_water = 25.5\n# R_gallium = 28.512\n# R_mercury = 21.527\n# R_argon = 5.508\nR (ohm)\n{resistances}"
            ),
        ),
        (
            "resonator-modes",
            format!("# fluid = argon\n# radius = 88.9 mm\n# shell = false\nT90 (K),P (kPa),mode,f (Hz)\n{modes}"),
        ),
        ("fluid-properties", String::new()),
    ]
}

fn figure_of(project: &Project, method: &str, id: &str) -> Figure {
    let (analysis, _) = project.analyses.iter().find(|(_, analysis)| analysis.method == method).unwrap();
    let fitted = project.graph().fit(*analysis, &Context::default()).unwrap();
    if id == ChiSquaredSurface::ID {
        let surface = ChiSquaredSurface::new(&fitted, &Default::default()).unwrap();
        return surface.figure(&fitted, &[], surface.home, Detail::Cells(432), &Cancel::default()).unwrap();
    }
    let figures = fitted.best_view().report.figures;
    let ids = Vec::from_iter(figures.iter().map(|figure| figure.id));
    figures
        .into_iter()
        .find(|figure| id.is_empty() || figure.id == id)
        .unwrap_or_else(|| panic!("{method} has {ids:?}"))
}

fn paint([r, g, b]: palette::Rgb) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(Color::from_rgba8(r, g, b, 255));
    paint
}

fn fill_with(picture: &mut Pixmap, map: &HeatMap) {
    let (cells, [width, height]) = (map.pixels(), [picture.width(), picture.height()].map(|side| side as usize));
    for (index, pixel) in picture.data_mut().chunks_mut(4).enumerate() {
        let cell = 3 * (index / width * map.side / height * map.side + index % width * map.side / width);
        pixel.copy_from_slice(&[cells[cell], cells[cell + 1], cells[cell + 2], 255]);
    }
}

/// With no axes and on no background, so that it suits both themes.
fn drawn(figure: &Figure, [width, height]: [u32; 2]) -> Pixmap {
    let mut picture = Pixmap::new(width, height).unwrap();
    let window =
        if figure.heat_map.is_some() { figure.extent() } else { figure.extent().map(|span: Span| span.padded(0.07)) };
    let at = |[x, y]: [f64; 2]| {
        [window[0].fraction(x) * f64::from(width), (1.0 - window[1].fraction(y)) * f64::from(height)]
            .map(|own| own as f32)
    };
    let path = |corners: &[[f32; 2]]| {
        let mut path = PathBuilder::new();
        path.move_to(corners[0][0], corners[0][1]);
        corners[1..].iter().for_each(|[x, y]| path.line_to(*x, *y));
        path.finish()
    };
    let line = |picture: &mut Pixmap, places: &[[f64; 2]], colour: palette::Rgb, width: f32| {
        let Some(path) = path(&Vec::from_iter(places.iter().copied().map(at))) else { return };
        picture.stroke_path(&path, &paint(colour), &Stroke { width, ..Stroke::default() }, Transform::identity(), None);
    };
    if let Some(map) = &figure.heat_map {
        fill_with(&mut picture, map);
        map.contours
            .iter()
            .filter(|own| own.is_confidence)
            .for_each(|own| line(&mut picture, &own.path, [255; 3], 1.6));
    }
    for series in &figure.series {
        let colour = series.style.map_or([135; 3], |style| palette::colour(style, false));
        let marker = |place: [f64; 2]| {
            let ([x, y], radius) = (at(place), if series.points.len() > 20 { 3.6 } else { 4.6 });
            Vec::from_iter(
                palette::marker(series.style.unwrap_or(0)).iter().map(|[dx, dy]| [x + radius * dx, y + radius * dy]),
            )
        };
        let shapes: Vec<Vec<[f32; 2]>> = match series.mark {
            Mark::Markers => series.points.iter().filter_map(|point| figure.place(point)).map(marker).collect(),
            Mark::Bars => figure.bars(series).into_iter().map(|corners| corners.map(at).to_vec()).collect(),
            Mark::Line | Mark::Dashed | Mark::Dotted => {
                figure.stretches(series).iter().for_each(|stretch| line(&mut picture, stretch, colour, 2.2));
                continue;
            }
            _ => continue,
        };
        for shape in shapes.iter().filter_map(|corners| path(corners)) {
            picture.fill_path(&shape, &paint(colour), FillRule::Winding, Transform::identity(), None);
        }
    }
    picture
}

fn path_of(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("assets/pictures/{name}.png"))
}

fn save(name: &str, picture: &Pixmap) {
    let mut encoder =
        png::Encoder::new(std::fs::File::create(path_of(name)).unwrap(), picture.width(), picture.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::High);
    let colours = picture.pixels().iter().map(|pixel| pixel.demultiply());
    let bytes: Vec<u8> = colours.flat_map(|own| [own.red(), own.green(), own.blue(), own.alpha()]).collect();
    encoder.write_header().unwrap().write_image_data(&bytes).unwrap();
}

fn draw_all() {
    let example = |name: &str| Example::find(name).unwrap().open().unwrap();
    for [name, method, figure] in OF_EXAMPLES {
        save(&of_example(name), &drawn(&figure_of(&example(name), method, figure), [432, 194]));
    }
    for [method, name, figure] in OF_METHODS {
        save(&of_method(method), &drawn(&figure_of(&example(name), method, figure), [180, 120]));
    }
    for (method, text) in simulated_files() {
        let (mut project, mut analysis) =
            (Project::default(), Analysis { method: method.to_owned(), ..Analysis::default() });
        if text.is_empty() {
            analysis.settings.insert("fluid".to_owned(), "ethane".to_owned());
        } else {
            let file = crate::data::DataFile::in_memory(method, text.as_bytes());
            analysis.inputs.push(project.add_dataset(file.import(&Default::default()).dataset.unwrap()).into());
        }
        project.add_analysis(analysis);
        save(&of_method(method), &drawn(&figure_of(&project, method, ""), [180, 120]));
    }
}

#[test]
fn every_method_and_example_has_its_picture_and_its_words() {
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        draw_all();
    }
    for method in METHODS.iter() {
        assert!(path_of(&of_method(method.name)).exists(), "{}", method.name);
        assert!([method.title, method.needs, method.gives].iter().all(|text| !text.is_empty()), "{}", method.name);
        assert!(method.usually_feeds.is_none_or(|next| METHODS.find(next).is_ok()), "{}", method.name);
    }
    for example in EXAMPLES {
        assert!(path_of(&of_example(example.name)).exists() && example.tips().len() == 3, "{}", example.name);
    }
}
