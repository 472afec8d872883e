//! The colours and markers of series, shared by the window and the exports.

pub type Rgb = [u8; 3];

/// After Okabe and Ito's colour-blind-safe set, with its yellow replaced by a wine that shows on white.
const ON_LIGHT: [Rgb; 7] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233], [136, 34, 85]];
const ON_DARK: [Rgb; 7] =
    [[86, 180, 233], [245, 130, 50], [40, 195, 150], [224, 145, 190], [240, 228, 66], [150, 150, 255], [200, 200, 200]];

/// How many shapes of marker there are.
pub const SHAPES: usize = 6;

/// The covariance's ellipses, on a surface.
pub const ELLIPSE: Rgb = [255, 130, 60];

pub fn colour(style: usize, on_dark: bool) -> Rgb {
    (if on_dark { ON_DARK } else { ON_LIGHT })[style % ON_LIGHT.len()]
}

/// The corners of a marker of about unit radius, with y downward. Six shapes and seven colours
/// give 42 different pairs.
pub fn marker(style: usize) -> Vec<[f32; 2]> {
    let (corners, radius, turn) = match style % SHAPES {
        0 => (16, 1.0, 0.0),
        1 => (4, 1.25, 0.125),
        2 => (3, 1.4, 0.0),
        3 => (4, 1.3, 0.0),
        4 => (3, 1.4, 0.5),
        _ => (3, 1.4, 0.25),
    };
    let corner = |index: u8| {
        let (sin, cos) = (std::f32::consts::TAU * (turn + f32::from(index) / f32::from(corners))).sin_cos();
        [radius * sin, -radius * cos]
    };
    (0..corners).map(corner).collect()
}
