use std::sync::Arc;

use nalgebra::DMatrix;

use super::*;
use crate::testing::assert_close;

fn source(label: &str) -> Arc<ErrorSource> {
    ErrorSource::new(SourceKey::of(label), Cause::Constant { label: label.to_owned() })
}

fn typed(label: &str, value: f64, sigma: f64) -> Uncertain {
    Uncertain::with_error(value, source(label).error(0), sigma)
}

#[test]
fn arithmetic_keeps_correlations() {
    let (x, y) = (typed("x", 4.0, 0.3), typed("y", 2.0, 0.4));
    assert_close((&x + &y).sigma().unwrap(), 0.5, 1e-15);
    assert_close((&x * &y).sigma().unwrap(), 8.0 * f64::hypot(0.3 / 4.0, 0.4 / 2.0), 1e-14);
    assert_close((&x + &y).covariance(&(&x - &y)), 0.09 - 0.16, 1e-15);
    // A source that is made again under the same key is the same error.
    assert_eq!((&x - &typed("x", 4.0, 0.3)).sigma(), Some(0.0));
    assert_close((&(&x * &x) / &x.powf(2.0)).sigma().unwrap(), 0.0, 1e-15);
    assert_close(x.recip().covariance(&x), -0.09 / 16.0, 1e-15);
}

#[test]
fn what_is_not_known_stays_unknown() {
    let sum = &typed("x", 4.0, 0.3) + &Uncertain::unknown(1.0);
    assert_eq!((sum.sigma(), sum.known_part().sigma()), (None, Some(0.3)));
    assert_eq!(typed("x", 0.0, 0.3).recip().sigma(), None);
}

/// The end gauge of JCGM 100:2008, H.1, in nm: l = l_s + d − l_s (δα θ + α_s δθ), for which it prints 32.
#[test]
fn the_gums_end_gauge_is_reproduced() {
    let (standard, difference) = (typed("l_s", 50_000_623.0, 25.0), typed("d", 215.0, 9.7));
    let mismatch = &typed("δα", 0.0, 0.58e-6) * &typed("θ", -0.1, 0.41);
    let gradient = &typed("α_s", 11.5e-6, 1.2e-6) * &typed("δθ", 0.0, 0.029);
    let length = &(&standard + &difference) - &(&standard * &(&mismatch + &gradient));
    assert_close(length.value, 50_000_838.0, 1e-6);
    assert_close(length.sigma().unwrap(), 32.0, 0.5);
}

#[test]
fn a_reading_less_the_mean_of_all_counts_that_reading_once() {
    let column = source("column");
    let readings: Vec<Uncertain> = (0..50).map(|row| Uncertain::with_error(1.0, column.error(row), 2.0)).collect();
    let mean = &Uncertain::sum(&readings) * (1.0 / 50.0);
    assert_close((&readings[7] - &mean).variance(), 4.0 * 49.0 / 50.0, 1e-12);
    assert_close(Uncertain::sum(&readings[..20]).covariance(&Uncertain::sum(&readings[15..])), 5.0 * 4.0, 1e-12);
}

#[test]
fn the_compact_forms_agree_with_a_matrix_that_is_written_out() {
    let (mut random, columns) = (fastrand::Rng::with_seed(4), [source("a"), source("b")]);
    let error = |column: usize| columns[column % 2].error(column / 2);
    let mut number_of = |row: &mut [f64]| {
        let mut number = Uncertain::exact(0.0);
        for _ in 0..3 {
            let (column, shift) = (random.usize(..row.len()), normal(&mut random));
            row[column] += shift;
            number.add_error(error(column), shift);
        }
        number
    };
    let mut written = [[0.0; 12]; 6];
    let numbers: Vec<Uncertain> =
        written.iter_mut().map(|row| &number_of(row) + &Uncertain::sum(&[number_of(row), number_of(row)])).collect();
    let written = DMatrix::from_fn(6, 12, |row, column| written[row][column]);
    let (covariance, matrix) = (&written * written.transpose(), ErrorMatrix::of(&Vec::from_iter(&numbers)));
    let all = Uncertain::covariances(&Vec::from_iter(&numbers));
    let budget = matrix.budget(|source| source.key);
    for a in 0..6 {
        let unit: Vec<f64> = (0..6).map(|row| f64::from(row == a)).collect();
        for (b, product) in matrix.shifts_of_rows(&matrix.shifts_of_sum(&unit)).into_iter().enumerate() {
            assert_close(numbers[a].covariance(&numbers[b]), covariance[(a, b)], 1e-12);
            assert_close(product, covariance[(a, b)], 1e-12);
            assert_close(all[(a, b)], covariance[(a, b)], 1e-12);
        }
        let from_first: f64 = written.row(a).iter().step_by(2).map(|shift| shift * shift).sum();
        assert_close(budget[&columns[0].key][a], from_first.sqrt(), 1e-12);
    }
}

#[test]
fn draws_are_normal_and_follow_the_identity() {
    let size = |label: &str, trial: usize| Draws { seed: 1, trial }.size_of(&source(label).error(0));
    let mean = |term: &dyn Fn(usize) -> f64| (0..20_000).map(term).sum::<f64>() / 20_000.0;
    assert_close(mean(&|trial| size("x", trial) * size("x", trial)), 1.0, 0.04);
    assert_close(mean(&|trial| size("x", trial) * size("y", trial)), 0.0, 0.03);
    assert_close(mean(&|trial| size("x", trial).powi(4)), 3.0, 0.3);
}
