//! The paper's formulas against the project's mpmath table. `docs/paper.md` quotes what this prints.

mod common;

use common::{assert_close, root};
use sivf::published::{arctangent, bar_k, brueggemann_bollig, faddeeva, integral};

/// The worst of `error` over the rows (x, y, dx, K, I, K̄, Im w) in `domain`.
fn worst(name: &str, domain: fn(f64, f64, f64) -> bool, error: fn(&[f64]) -> f64) -> f64 {
    let text = std::fs::read_to_string(root().join("tests/data/functions.csv")).unwrap();
    let rows = text.lines().skip(1).map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>());
    let errors: Vec<f64> =
        rows.filter(|row| domain(row[0].abs(), row[1], row[2])).map(|row| error(&row).abs()).collect();
    assert!(errors.len() >= 20 && errors.iter().all(|error| !error.is_nan()), "{name}");
    let worst = errors.iter().copied().fold(0.0, f64::max);
    println!("{name}: {worst:.0e} over {} rows", errors.len());
    worst
}

#[test]
fn each_formula_has_its_known_error() {
    let of_integral = |row: &[f64]| integral(row[0], row[1]) / row[4] - 1.0;
    assert!(worst("eq. 11, x >= 0.1", |x, y, _| x >= 0.1 && x.hypot(y) < 15.0, of_integral) < 1e-12);
    assert!(worst("eqs. 11 and 12, x < 0.1", |x, y, _| x > 0.0 && x < 0.1 && x.hypot(y) < 15.0, of_integral) < 1e-7);
    assert!(worst("eq. 8", |x, y, _| x >= 1e-3 && x.hypot(y) >= 15.0, of_integral) < 2e-5);
    let of_w = |row: &[f64]| (faddeeva(row[0], row[1]) / num_complex::Complex64::new(row[3], row[6]) - 1.0).norm();
    assert!(worst("eq. 9, |w|", |_, _, _| true, of_w) < 1e-12);
    assert!(
        worst(
            "eq. 9, K at y >= 1e-4",
            |_, y, _| y >= 1e-4,
            |row| (faddeeva(row[0], row[1]).re - row[3]) / row[3].max(1e-300)
        ) < 1e-6
    );
    let of_hermite = |row: &[f64]| brueggemann_bollig(row[0], row[1], 20) - row[4];
    assert!(worst("eq. 2, order 20, y >= 1", |_, y, _| y >= 1.0, of_hermite) < 1e-5);
    assert!(worst("eq. 2, order 20, y >= 0.5", |_, y, _| y >= 0.5, of_hermite) < 1e-3);
    assert!(worst("eq. 2, order 20, y < 0.5", |_, y, _| y < 0.5, of_hermite) > 1e-2);
    assert!(
        worst(
            "eq. 5, core",
            |x, y, dx| x < 3.0 && y < 10.0 && (0.01..1.0).contains(&dx),
            |row| bar_k(row[0], row[1], row[2]) / row[5] - 1.0
        ) < 1e-8
    );
}

/// The scheme is kept as published, weaknesses and all.
#[test]
fn a_bin_across_two_domains_is_poor() {
    assert_close(bar_k(15.0, 1e-4, 0.1) / sivf::shape::bar_k(15.0, 1e-4, 0.1), 1.0, 2e-3);
    assert!((bar_k(15.0, 1e-4, 0.1) / sivf::shape::bar_k(15.0, 1e-4, 0.1) - 1.0).abs() > 1e-3);
}

#[test]
fn gauss_hermite_rules_are_right_at_every_order() {
    for order in (2..=64).step_by(2) {
        // Far away the weights' sum and second moment decide: I = (π/4 − 1/(4|z|²))/√π at 45°.
        let expected = (std::f64::consts::FRAC_PI_4 - 0.25 / 2e6) / std::f64::consts::PI.sqrt();
        assert_close(brueggemann_bollig(1e3, 1e3, order), expected, 1e-12);
    }
    assert!([0, 3, 66].iter().all(|&order| brueggemann_bollig(1.0, 1.0, order).is_nan()));
}

#[test]
fn the_arctangent_series_converges() {
    for theta in [0.0, 1e-300, -1e-5, 0.3, 1.0, -4.0] {
        assert_close(arctangent(theta, 200), theta.atan(), 1e-14);
    }
}
