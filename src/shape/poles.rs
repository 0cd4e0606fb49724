//! The Faddeeva function as a few pairs of poles: w(z) ≈ (i/√π) Σ [c/(z − a + ib) + c̄/(z + a + ib)].

/// Two poles that mirror each other in the imaginary axis, with c = `real` + i `imaginary`.
#[derive(Clone, Copy)]
pub struct PolePair {
    pub a: f64,
    pub b: f64,
    pub real: f64,
    pub imaginary: f64,
}

/// A fit that holds everywhere above the real axis, where z = x + iy.
pub struct PoleSum {
    /// The area of the magnitude of a unit-area profile's error is under this over (1 + y)².
    pub area_error: f64,
    /// The profile's relative error is under this over y.
    pub relative_error: f64,
    pub pairs: &'static [PolePair],
}

#[test]
fn each_fit_keeps_its_errors() {
    use num_complex::Complex64;

    use super::{FRAC_1_SQRT_PI, POLES, faddeeva};
    for (fit, y) in POLES.iter().flat_map(|fit| [0.003, 0.1, 1.0, 10.0].map(|y| (fit, y))) {
        let mut area = 0.0;
        for x in (0..20_000).map(|step| 0.005 * f64::from(step)) {
            let term = |a: f64, b: f64, real: f64, imaginary: f64| {
                Complex64::new(real, imaginary) / Complex64::new(x - a, y + b)
            };
            let pair =
                |&PolePair { a, b, real, imaginary }| term(a, b, real, imaginary) + term(-a, b, real, -imaginary);
            let (found, exact) =
                (-FRAC_1_SQRT_PI * fit.pairs.iter().map(pair).sum::<Complex64>().im, faddeeva(x, y).re);
            assert!((found / exact - 1.0).abs() <= fit.relative_error / y);
            area += 2.0 * 0.005 * FRAC_1_SQRT_PI * (found - exact).abs();
        }
        assert!(area <= fit.area_error / (1.0 + y).powi(2));
    }
}
