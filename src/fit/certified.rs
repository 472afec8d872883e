//! NIST's Statistical Reference Datasets, through the solver that the methods use. The files are not in this repository,
//! so these tests take their folder from `ISOTHERM_OUTSIDE` and run only with `--ignored`.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::physics::{Real, polynomial};

struct Reference {
    name: String,
    /// For each parameter, any start values, then its certified value and standard deviation.
    parameters: Vec<Vec<f64>>,
    /// y, and then the predictors.
    rows: Vec<Vec<f64>>,
}

fn references(kind: &str) -> Vec<Reference> {
    let folder = std::path::PathBuf::from(
        std::env::var_os("ISOTHERM_OUTSIDE").expect("ISOTHERM_OUTSIDE must name the folder of outside files"),
    );
    let read = |entry: std::io::Result<std::fs::DirEntry>| {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let numbers =
            |line: &str| -> Vec<f64> { line.split_whitespace().filter_map(|word| word.parse().ok()).collect() };
        let is_parameter = |line: &&str| {
            line.split_whitespace()
                .next()
                .and_then(|word| word.strip_prefix(['b', 'B']))
                .is_some_and(|index| index.parse::<u8>().is_ok())
        };
        let (head, data) = text.rsplit_once("Data:").unwrap();
        Reference {
            name: path.file_stem().unwrap().to_string_lossy().into_owned(),
            parameters: head.lines().filter(is_parameter).map(numbers).filter(|numbers| numbers.len() > 1).collect(),
            rows: data.lines().skip(1).map(numbers).filter(|row| !row.is_empty()).collect(),
        }
    };
    std::fs::read_dir(folder.join("strd").join(kind)).unwrap().map(read).collect()
}

impl Reference {
    fn model<D: Real>(&self, b: &[D], row: &[f64]) -> D {
        let x = row[1];
        let decay = |at: usize| b[at] * (-b[at + 1] * x).exp();
        let peak = |at: usize| b[at] * (-((b[at + 1] - x) / b[at + 2]).powi(2)).exp();
        let wave = |at: usize, period: D| {
            b[at] * (period.recip() * (TAU * x)).cos() + b[at + 1] * (period.recip() * (TAU * x)).sin()
        };
        let ratio =
            |terms: usize| polynomial(&b[..terms], D::from(x)) / (polynomial(&b[terms..], D::from(x)) * x + 1.0);
        match self.name.as_str() {
            "Bennett5" => b[0] * (b[1] + x).powd(-b[2].recip()),
            "BoxBOD" | "Misra1a" => b[0] - decay(0),
            "Chwirut1" | "Chwirut2" => (-b[0] * x).exp() / (b[1] + b[2] * x),
            "DanWood" => b[0] * (b[1] * x.ln()).exp(),
            "ENSO" => b[0] + wave(1, D::from(12.0)) + wave(4, b[3]) + wave(7, b[6]),
            "Eckerle4" => b[0] / b[1] * (-((b[2] - x) / b[1]).powi(2) / 2.0).exp(),
            "Gauss1" | "Gauss2" | "Gauss3" => decay(0) + peak(2) + peak(5),
            "Hahn1" | "Thurber" => ratio(4),
            "Kirby2" => ratio(3),
            "Lanczos1" | "Lanczos2" | "Lanczos3" => decay(0) + decay(2) + decay(4),
            "MGH09" => b[0] * (b[1] + x) * x / ((b[2] + x) * x + b[3]),
            "MGH10" => b[0] * (b[1] / (b[2] + x)).exp(),
            "MGH17" => b[0] + b[1] * (-b[3] * x).exp() + b[2] * (-b[4] * x).exp(),
            "Misra1b" => b[0] * (-(b[1] * x / 2.0 + 1.0).powi(-2) + 1.0),
            "Misra1c" => b[0] * (-(b[1] * x * 2.0 + 1.0).powf(-0.5) + 1.0),
            "Misra1d" => b[0] * b[1] * x / (b[1] * x + 1.0),
            "Nelson" => b[0] - b[1] * x * (-b[2] * row[2]).exp(),
            "Rat42" => b[0] / ((b[1] - b[2] * x).exp() + 1.0),
            "Rat43" => b[0] / ((b[1] - b[2] * x).exp() + 1.0).powd(b[3].recip()),
            "Roszman1" => b[0] - b[1] * x - (b[2] / (-b[3] + x)).atan() / PI,
            "Longley" => b[0] + b[1..].iter().zip(&row[1..]).map(|(b, x)| *b * *x).sum::<D>(),
            "NoInt1" | "NoInt2" => b[0] * x,
            _ => polynomial(b, D::from(x)),
        }
    }

    /// The fewest correct digits among the parameters, and among their standard errors.
    fn digits(&self, start: &[f64], linear: bool) -> [f64; 2] {
        let objective = Objective {
            problem: self,
            variables: vec![Variable { role: Role::Free, bounds: Bounds::ANY, linear }; start.len()],
        };
        let Some(minimum) = objective.minimize(start, 200).filter(|minimum| minimum.stop == Stop::Converged) else {
            return [0.0; 2];
        };
        let covariance = objective.covariance_at(&minimum, minimum.chi2 / (self.rows.len() - start.len()) as f64).ok();
        let fewest = |from_end: usize, ours: &dyn Fn(usize) -> f64| {
            let certified = self.parameters.iter().map(|numbers| numbers[numbers.len() - from_end]);
            certified
                .enumerate()
                .map(|(index, certified)| -(ours(index) / certified - 1.0).abs().log10())
                // `min` would pass over a NaN.
                .map(|digits| if digits.is_nan() { 0.0 } else { digits })
                .fold(15.0, f64::min)
        };
        [
            fewest(2, &|index| minimum.values[index]),
            fewest(1, &|index| covariance.as_ref().map_or(0.0, |covariance| covariance.sigma(index))),
        ]
    }
}

impl Equations for Reference {
    fn points(&self) -> usize {
        self.rows.len()
    }

    fn residuals<D: Real>(&self, values: &[D], out: &mut [D]) {
        self.rows.iter().zip(out).for_each(|(row, out)| {
            *out = self.model(values, row) - if self.name == "Nelson" { row[0].ln() } else { row[0] }
        });
    }
}

#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn the_certified_nonlinear_problems_are_solved_from_both_starts() {
    let (problems, mut missed) = (references("nonlinear"), Vec::new());
    assert_eq!(problems.len(), 27);
    for (problem, start) in problems.iter().flat_map(|problem| [(problem, 0), (problem, 1)]) {
        match problem.digits(&problem.parameters.iter().map(|numbers| numbers[start]).collect::<Vec<_>>(), false) {
            // The residuals of Lanczos1 are no more than the rounding of its data.
            [values, errors] if values >= 6.0 => {
                assert!(errors >= 4.0 || problem.name == "Lanczos1", "{}: {errors} digits", problem.name)
            }
            [values, _] => missed.push(format!("{} from start {}: {values} digits", problem.name, start + 1)),
        }
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
#[ignore = "needs ISOTHERM_OUTSIDE"]
fn the_certified_linear_problems_are_solved() {
    let problems = references("linear");
    assert_eq!(problems.len(), 11);
    for problem in problems {
        let [digits, _] = problem.digits(&vec![0.0; problem.parameters.len()], true);
        assert!(digits >= if problem.name == "Wampler5" { 5.0 } else { 6.0 }, "{}: {digits} digits", problem.name);
    }
}
