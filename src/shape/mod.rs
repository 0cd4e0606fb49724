//! One line's shape: K, I, the bin mean K̄ and w.
//!
//! A scalar function returns NaN outside its domain; an array function refuses. Both forms give
//! the same bits. `docs/accuracy.md` has the measured errors.

pub(crate) mod area;
pub(crate) mod complex;
pub(crate) mod core_series;
mod evaluate;
pub(crate) mod far_wing;
mod gaussian;
mod mean;
pub(crate) mod mht;
mod pairs;
mod point;
pub(crate) mod poles;
pub(crate) mod quick;
pub(crate) mod rational;
pub(crate) mod rough;
mod single;
pub(crate) mod surface;
pub(crate) mod tables;
#[cfg(test)]
mod tests;
mod voigt;
pub(crate) mod wing;

use num_complex::Complex64;

use crate::Result;
use crate::check::{self, NOT_NEGATIVE, NUMBER};
use crate::vector::*;
pub use mht::MhtParameters;
pub use pairs::faddeeva_pairs;
use point::Dispersion;
pub(crate) use point::far_k;
pub(crate) use single::try_harmless;
pub use single::{bar_k_array_f32, faddeeva_array_f32, voigt_k_array_f32};
pub(crate) use tables::{HERMITE_POLES, POLES};
pub(crate) use voigt::Voigt;

pub(crate) const SQRT_PI: f64 = 1.772_453_850_905_516;
pub(crate) const FRAC_1_SQRT_PI: f64 = 0.5 * std::f64::consts::FRAC_2_SQRT_PI;
/// 1/√ln 2: a Gaussian's half width at 1/e over its half width at half maximum.
pub(crate) const DOPPLER_PER_HWHM: f64 = 1.201_122_408_786_449_8;
/// A Voigt profile is no rougher than a Lorentzian that is k σ wider and exp(k²) as strong. At γ = 0, this k gives
/// the longest quadrature panels across a Doppler core, within a tenth, at every accuracy.
pub(crate) const DOPPLER_DEPTH: f64 = 1.5;

/// The Voigt function K(x, y) = Re w(x + iy), for y ≥ 0. Its area over x is √π.
#[inline(always)]
pub fn voigt_k(x: f64, y: f64) -> f64 {
    if x.is_nan() || !NOT_NEGATIVE.holds(y) {
        return f64::NAN;
    }
    if y == f64::INFINITY { 0.0 } else { Voigt::standard_value(Level::new(), x, y) }
}

/// I(x, y), the integral of K from 0 to x. It is odd in x and tends to √π/2.
pub fn integral(x: f64, y: f64) -> f64 {
    if x.is_nan() || !NOT_NEGATIVE.holds(y) {
        return f64::NAN;
    }
    if y == f64::INFINITY { flat_integral(x) } else { Voigt::standard(y).integral(Level::new(), x) }
}

/// An infinitely wide line has no area within any finite x.
fn flat_integral(x: f64) -> f64 {
    (if x.is_finite() { 0.0 } else { 0.5 * SQRT_PI }).copysign(x)
}

/// The SIVF K̄(x, y, Δx): the mean of K over \[x − dx/2, x + dx/2\]. `dx` = 0 gives K.
#[inline]
pub fn bar_k(x: f64, y: f64, dx: f64) -> f64 {
    if x.is_nan() || !NOT_NEGATIVE.holds(y) || !NOT_NEGATIVE.holds(dx) {
        return f64::NAN;
    }
    if y.max(dx) == f64::INFINITY { 0.0 } else { Voigt::standard_mean(Level::new(), x, y, dx) }
}

/// The Faddeeva function w(x + iy) = exp(−z²) erfc(−iz), for y ≥ 0.
pub fn faddeeva(x: f64, y: f64) -> Complex64 {
    let real = voigt_k(x, y);
    if real.is_nan() {
        return Complex64::new(real, real);
    }
    Complex64::new(real, dispatch!(Level::new(), simd => Dispersion::new(y.abs()).at(simd, x)))
}

/// The unit-area profile at `offset` from the centre, in the reciprocal of the arguments' unit.
/// Widths are half widths at half maximum; either may be zero.
pub fn profile(offset: f64, lorentz_hwhm: f64, doppler_hwhm: f64) -> f64 {
    profile_mean(offset, lorentz_hwhm, doppler_hwhm, 0.0)
}

/// The mean of [`profile`] over a bin of full width `bin_width` that is centred on `offset`.
pub fn profile_mean(offset: f64, lorentz_hwhm: f64, doppler_hwhm: f64, bin_width: f64) -> f64 {
    if offset.is_nan() || ![lorentz_hwhm, doppler_hwhm, bin_width].iter().all(|&width| NOT_NEGATIVE.holds(width)) {
        return f64::NAN;
    }
    physical(lorentz_hwhm, doppler_hwhm, bin_width).map_or(0.0, |line| line.mean(Level::new(), offset, bin_width))
}

/// The unit-area line, unless it is spread so wide that every value underflows.
fn physical(lorentz_hwhm: f64, doppler_hwhm: f64, bin_width: f64) -> Option<Voigt> {
    let line = Voigt::new(lorentz_hwhm, doppler_hwhm * DOPPLER_PER_HWHM, 1.0);
    (line.lorentz + surface::DOPPLER_SCALES * line.doppler).max(bin_width).is_finite().then_some(line)
}

#[inline]
fn check_array(name: &str, x: &[f64], out: &[f64]) -> Result<()> {
    check::length("out", out.len(), x.len())?;
    if dispatch!(Level::new(), simd => has_nan(simd, x)) { NUMBER.check_all(name, x) } else { Ok(()) }
}

/// [`voigt_k`] at each x, in any order.
pub fn voigt_k_array(x: &[f64], y: f64, out: &mut [f64]) -> Result<()> {
    bar_k_array(x, y, 0.0, out)
}

/// [`integral`] at each x.
pub fn integral_array(x: &[f64], y: f64, out: &mut [f64]) -> Result<()> {
    NOT_NEGATIVE.check("y", y)?;
    check_array("x", x, out)?;
    if y == f64::INFINITY {
        out.iter_mut().zip(x).for_each(|(out, &x)| *out = flat_integral(x));
    } else {
        Voigt::standard(y).integrals(Level::new(), x, out);
    }
    Ok(())
}

/// [`bar_k`] at each x.
pub fn bar_k_array(x: &[f64], y: f64, dx: f64, out: &mut [f64]) -> Result<()> {
    NOT_NEGATIVE.check("y", y)?;
    NOT_NEGATIVE.check("dx", dx)?;
    check_array("x", x, out)?;
    if y.max(dx) == f64::INFINITY {
        out.fill(0.0);
    } else {
        Voigt::standard(y).means(Level::new(), x, dx, out);
    }
    Ok(())
}

/// [`faddeeva`] at each x, with the two parts apart.
pub fn faddeeva_array(x: &[f64], y: f64, real: &mut [f64], imaginary: &mut [f64]) -> Result<()> {
    check::length("imaginary", imaginary.len(), x.len())?;
    voigt_k_array(x, y, real)?;
    dispatch!(Level::new(), simd => Dispersion::new(y.abs()).map(simd, x, imaginary));
    Ok(())
}

/// [`profile`] at each offset.
pub fn profile_array(offset: &[f64], lorentz_hwhm: f64, doppler_hwhm: f64, out: &mut [f64]) -> Result<()> {
    profile_mean_array(offset, lorentz_hwhm, doppler_hwhm, 0.0, out)
}

/// [`profile_mean`] at each offset.
pub fn profile_mean_array(
    offset: &[f64],
    lorentz_hwhm: f64,
    doppler_hwhm: f64,
    bin_width: f64,
    out: &mut [f64],
) -> Result<()> {
    NOT_NEGATIVE.check("lorentz_hwhm", lorentz_hwhm)?;
    NOT_NEGATIVE.check("doppler_hwhm", doppler_hwhm)?;
    NOT_NEGATIVE.check("bin_width", bin_width)?;
    check_array("offset", offset, out)?;
    match physical(lorentz_hwhm, doppler_hwhm, bin_width) {
        Some(line) => line.means(Level::new(), offset, bin_width, out),
        None => out.fill(0.0),
    }
    Ok(())
}
