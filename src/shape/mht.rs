//! The modified Hartmann-Tran shape (mHT): quadratic speed dependence, with hard collisions.
//!
//! It is equations 4 to 6 of `docs/theory.md`. The usual difference of two Faddeeva functions is taken as a divided
//! difference of one polynomial, so nothing cancels where γ₂ or the Doppler width is tiny.

use std::f64::consts::FRAC_1_PI;

use num_complex::Complex64;

use super::DOPPLER_PER_HWHM;
use super::rational::{Pair, product};
use super::tables::PRECISE_RATIONAL;
use crate::check::{WAVENUMBER, WIDTH};
use crate::vector::*;
use crate::{Error, Result};

/// The terms of the wing series. It is good to 1e-11 from these multiples of |c₂|, σ and the Dicke term on.
const TERMS: usize = 12;
const WING_START: [f64; 3] = [60.0, 16.0, 12.0];
/// A narrower line would overflow.
const LEAST_WIDTH: f64 = 1e-100;
/// Past this many of the larger width, δ₂ and the Dicke term would cost digits that are promised.
const MOST_EXTRA: f64 = 1e3;
/// In units of that width. They stand in for zero, which would leave 0/0 or the side of a branch cut open.
const LEAST_DOPPLER: f64 = 1e-20;
const LEAST_DAMPING: f64 = 1e-30;
/// No feature of a line counts as narrower than this, in the same units.
const LEAST_FEATURE: f64 = 1e-12;

/// One line's parameters, all in cm⁻¹. A molecule of speed x, in units of the most probable one, has the width
/// `lorentz_hwhm` + `gamma2` (x² − 3/2) and the shift `delta2` (x² − 3/2).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct MhtParameters {
    pub lorentz_hwhm: f64,
    pub doppler_hwhm: f64,
    pub gamma2: f64,
    pub delta2: f64,
    /// The rate of collisions that change the velocity.
    pub dicke_re: f64,
    pub dicke_im: f64,
}

impl MhtParameters {
    pub(crate) fn is_voigt(&self) -> bool {
        [self.gamma2, self.delta2, self.dicke_re, self.dicke_im] == [0.0; 4]
    }

    /// `suffix` follows each name in a message.
    pub(crate) fn check(&self, suffix: impl std::fmt::Display) -> Result<()> {
        let Self { lorentz_hwhm, doppler_hwhm, gamma2, delta2, dicke_re, dicke_im } = *self;
        let widths = [
            ("lorentz_hwhm", lorentz_hwhm),
            ("doppler_hwhm", doppler_hwhm),
            ("gamma2", gamma2),
            ("dicke_re", dicke_re),
        ];
        widths.into_iter().try_for_each(|(name, value)| WIDTH.check(format_args!("{name}{suffix}"), value))?;
        let width = lorentz_hwhm.max(doppler_hwhm);
        if width < LEAST_WIDTH {
            let name = format_args!("the larger of lorentz_hwhm{suffix} and doppler_hwhm{suffix}");
            return Err(Error::argument(name, width, format_args!("{LEAST_WIDTH:e} or more")));
        }
        if 1.5 * gamma2 > lorentz_hwhm * (1.0 + 4.0 * f64::EPSILON) {
            let allowed =
                format_args!("at most 2/3 of lorentz_hwhm{suffix}, or slow molecules would have a negative width");
            return Err(Error::argument(format_args!("gamma2{suffix}"), gamma2, allowed));
        }
        for (name, value) in [("delta2", delta2), ("dicke_re", dicke_re), ("dicke_im", dicke_im)] {
            WAVENUMBER.check(format_args!("{name}{suffix}"), value)?;
            if value.abs() > MOST_EXTRA * width {
                let allowed = format_args!("no larger than {MOST_EXTRA} times the larger of the line's two widths");
                return Err(Error::argument(format_args!("{name}{suffix}"), value, allowed));
            }
        }
        Ok(())
    }
}

/// A line that is ready to be evaluated. Its fields are in units of its larger width.
#[derive(Clone, Copy)]
pub struct Mht {
    per_cm: f64,
    lorentz: f64,
    doppler: f64,
    speed: Complex64,
    dicke: Complex64,
    /// Squared.
    wing_start: f64,
    /// The width of its narrowest feature.
    feature: f64,
    moments: [Complex64; TERMS],
}

#[inline(always)]
fn splat<S: Simd>(simd: S, value: Complex64) -> Pair<S> {
    (Block::splat(simd, value.re), Block::splat(simd, value.im))
}

#[inline(always)]
fn reciprocal<S: Simd>(a: Pair<S>) -> Pair<S> {
    let inverse = a.0.mul_add(a.0, a.1 * a.1).recip();
    (a.0 * inverse, -a.1 * inverse)
}

/// ab + c.
#[inline(always)]
fn product_plus<S: Simd>(a: Pair<S>, b: Pair<S>, c: Pair<S>) -> Pair<S> {
    (a.0.mul_add(b.0, (-a.1).mul_add(b.1, c.0)), a.0.mul_add(b.1, a.1.mul_add(b.0, c.1)))
}

/// The root whose real part is not negative.
#[inline(always)]
fn square_root<S: Simd>(a: Pair<S>) -> Pair<S> {
    let large = ((a.0.mul_add(a.0, a.1 * a.1).sqrt() + a.0.abs()) * 0.5).sqrt().max(1e-150);
    let (small, is_right) = (a.1 * 0.5 / large, a.0.simd_ge(0.0));
    (is_right.select(large, small.abs()), is_right.select(small, large.copysign(a.1)))
}

/// Those of πF in powers of 1/(γ₀ − iΔ).
fn moments(doppler: f64, speed: Complex64, dicke: Complex64) -> [Complex64; TERMS] {
    let (variance, square, mut moments) = (0.5 * doppler * doppler, speed * speed, [Complex64::ZERO; TERMS]);
    moments[0] = Complex64::ONE;
    for order in 1..TERMS - 1 {
        let (k, third) = (order as f64, moments[order.saturating_sub(2)]);
        moments[order + 1] = (-2.0 * speed * moments[order]
            + ((2.5 - k) * square - variance) * moments[order - 1]
            + (k - 1.0) * speed * (1.5 * square - 0.5 * variance) * third)
            * k;
    }
    if dicke != Complex64::ZERO {
        // The Dicke term first widens the line, and then comes back as a geometric series.
        for order in (1..TERMS).flat_map(|round| (round..TERMS).rev()) {
            let before = moments[order - 1];
            moments[order] -= dicke * before;
        }
        let widened = moments;
        for order in 1..TERMS {
            let earlier: Complex64 = (0..order).map(|own| widened[own] * moments[order - 1 - own]).sum();
            moments[order] += dicke * earlier;
        }
    }
    moments
}

impl Mht {
    /// The parameters must have been checked.
    pub fn new(given: &MhtParameters) -> Self {
        let per_cm = given.lorentz_hwhm.max(given.doppler_hwhm).recip();
        let (lorentz, doppler) =
            (given.lorentz_hwhm * per_cm, (given.doppler_hwhm * per_cm * DOPPLER_PER_HWHM).max(LEAST_DOPPLER));
        let (speed, dicke) = (
            Complex64::new(given.gamma2, given.delta2) * per_cm,
            Complex64::new(given.dicke_re, given.dicke_im) * per_cm,
        );
        let sizes = [speed.norm_sqr().sqrt(), doppler, dicke.norm_sqr().sqrt()];
        let wing_start: f64 = sizes.iter().zip(WING_START).map(|(size, factor)| size * factor).sum();
        let feature = (lorentz - 1.5 * speed.re + doppler * doppler / (doppler + 4.0 * sizes[0] + 2.0 * sizes[2]))
            .max(LEAST_FEATURE);
        Self {
            per_cm,
            lorentz,
            doppler,
            speed,
            dicke,
            wing_start: wing_start * wing_start,
            feature,
            moments: moments(doppler, speed, dicke),
        }
    }

    /// In cm⁻¹: about how far from `offset` the line's nearest singularity is. Slow molecules have a centre of their own.
    pub fn smooth_radius(&self, offset: f64) -> f64 {
        let distance = (offset * self.per_cm).abs().min((offset * self.per_cm + 1.5 * self.speed.im).abs());
        (distance * distance + self.feature * self.feature).sqrt() / self.per_cm
    }

    /// Re F and Im F at each offset.
    pub fn values(&self, level: Level, offsets: &[Eight], real: &mut [Eight], imaginary: &mut [Eight]) {
        dispatch!(level, simd => for ((offsets, real), imaginary) in offsets.iter().zip(&mut *real).zip(&mut *imaginary) {
            let offset = load(simd, offsets) * self.per_cm;
            let is_wing = offset.mul_add(offset, self.lorentz * self.lorentz).simd_ge(self.wing_start);
            let mut value = if is_wing.any_true() { self.wing(offset) } else { (offset, offset) };
            if !is_wing.all_true() {
                let core = self.core(is_wing.select(Block::splat(simd, 0.0), offset));
                value = (is_wing.select(value.0, core.0), is_wing.select(value.1, core.1));
            }
            (value.0 * self.per_cm).store_array(real);
            (value.1 * self.per_cm).store_array(imaginary);
        });
    }

    #[inline(always)]
    fn wing<S: Simd>(&self, offset: Block<S>) -> Pair<S> {
        let simd = offset.token();
        let (inverse, mut sum) =
            (reciprocal((Block::splat(simd, self.lorentz), -offset)), splat(simd, self.moments[TERMS - 1]));
        for &moment in self.moments[..TERMS - 1].iter().rev() {
            sum = product_plus(sum, inverse, splat(simd, moment));
        }
        product(sum, (inverse.0 * FRAC_1_PI, inverse.1 * FRAC_1_PI))
    }

    #[inline(always)]
    fn core<S: Simd>(&self, offset: Block<S>) -> Pair<S> {
        let (simd, length, slowest) =
            (offset.token(), PRECISE_RATIONAL.length, self.dicke - 1.5 * self.speed + self.lorentz);
        let (speed, zero) = (splat(simd, self.speed), splat(simd, Complex64::ZERO));
        let damping = (Block::splat(simd, slowest.re.max(LEAST_DAMPING)), -offset + slowest.im);
        let root = square_root(product_plus(
            splat(simd, 4.0 * self.speed),
            damping,
            splat(simd, (self.doppler * self.doppler).into()),
        ));
        // The two arguments are damping/half and half/c₂, and each enters the polynomial as 1/(L + itself).
        let half = ((root.0 + self.doppler) * 0.5, root.1 * 0.5);
        let near = product(half, reciprocal((half.0.mul_add(length, damping.0), half.1.mul_add(length, damping.1))));
        let per_speed = reciprocal((speed.0.mul_add(length, half.0), speed.1.mul_add(length, half.1)));
        let far = product(splat(simd, 2.0 * length * self.speed), per_speed);
        let places = [(near.0.mul_sub(2.0 * length, 1.0), near.1 * (2.0 * length)), (far.0 - 1.0, far.1)];
        let (mut value, mut difference) = (zero, zero);
        for &term in PRECISE_RATIONAL.polynomials[0].iter().rev() {
            difference = product_plus(difference, places[1], value);
            value = product_plus(value, places[0], (Block::splat(simd, term), zero.1));
        }
        let plain = product(product(near, per_speed), product_plus(far, difference, value));
        let narrowing =
            product_plus(splat(simd, self.dicke * -std::f64::consts::PI), plain, splat(simd, Complex64::ONE));
        product(plain, reciprocal(narrowing))
    }
}
