//! One line with all that it may have, at any points: mixing, limits, a pedestal, χ and derivatives. It is slower than
//! the kernels for whole groups, and takes the lines that those cannot.

use std::f64::consts::FRAC_1_PI;

use crate::fmm::accuracy::{Accuracy, WING_TERMS};
use crate::fmm::sources::weights::{CUBIC, Weights};
use crate::shape::Voigt;
use crate::shape::complex::{Complex, Pair, Precision};
use crate::shape::quick::QuickLine;
use crate::shape::surface::{DOPPLER_SCALES, Row};
use crate::shape::wing::{GAUSSIAN_MOMENTS, Series};
use crate::vector::*;

/// A line without its limits, pedestal or χ.
#[derive(Clone, Copy)]
pub struct SingleLine {
    pub center: f64,
    pub strength: f64,
    pub dispersive: f64,
    pub lorentz: f64,
    pub doppler: f64,
    pub reach: f64,
    /// Whether the strict thresholds apply, and whether the quick kernel may be used.
    pub strict: bool,
    pub quick: bool,
    /// See [`super::view::GroupView::missed`].
    pub is_missed: bool,
}

/// One derivative of a [`SingleLine`].
#[derive(Clone, Copy)]
pub struct LineDerivative {
    pub row: usize,
    pub terms: Weights<f64>,
    pub pedestal: [f64; CUBIC],
}

/// What turns a [`SingleLine`] into a line of one piece of χ, between limits.
#[derive(Clone, Copy)]
pub struct WingCorrection {
    /// Offsets from the centre, both included.
    pub low: f64,
    pub high: f64,
    /// Of ln χ, which is 0 at `anchor`; the strengths hold the rest.
    pub slope: f64,
    pub anchor: f64,
    pub pedestal: [f64; CUBIC],
}

/// Points about an origin. Each block is ascending or descending.
#[derive(Clone, Copy)]
pub struct Points<'a> {
    pub origin: f64,
    pub offsets: &'a [Eight],
}

/// The wing series at `x`: the line's value over γ/π, and its dispersive part over x/π.
#[inline(always)]
fn wing<S: Simd, const TERMS: usize>(x: Block<S>, lorentz: f64, variance: f64) -> Series<Block<S>> {
    let (mut moments, mut power) = ([1.0; TERMS], 1.0);
    for k in 1..TERMS {
        power *= variance;
        moments[k] = power * GAUSSIAN_MOMENTS[k];
    }
    let mut series =
        Series::new(x.mul_add(x, lorentz * lorentz), lorentz * lorentz, moments[TERMS - 1], moments[TERMS - 2]);
    series.descend(&moments[..TERMS - 2]);
    series
}

/// The unit-area profile to double precision.
#[inline(never)]
fn precise(level: Level, lorentz: f64, doppler: f64, offsets: Eight) -> Eight {
    let mut values = [0.0; LANES];
    Voigt::new(lorentz, doppler, 1.0).values(level, &offsets, &mut values);
    values
}

impl LineDerivative {
    /// From W, W′ and W″.
    #[inline(always)]
    pub fn combine<S: Simd>(&self, [value, first, second]: &[Pair<S>; 3]) -> Block<S> {
        let Weights { absorptive, dispersive } = self.terms;
        let real = value.0.mul_add(absorptive[0], first.0.mul_add(absorptive[1], second.0 * absorptive[2]));
        value.1.mul_add(dispersive[0], first.1.mul_add(dispersive[1], second.1.mul_add(dispersive[2], real)))
    }
}

impl WingCorrection {
    /// χ times (`value` less `pedestal`), inside the limits.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, x: Block<S>, value: Block<S>, pedestal: &[f64; CUBIC]) -> Block<S> {
        let inside = x.max(self.low).min(self.high);
        let mut value = value - polynomial(inside, pedestal);
        if self.slope != 0.0 {
            value *= exp((inside - self.anchor) * self.slope);
        }
        keep(inside.simd_eq(x), value)
    }
}

impl SingleLine {
    /// The offsets of a block's ends from the centre, in ascending order.
    #[inline(always)]
    fn ends(&self, origin: f64, offsets: &Eight) -> (f64, f64) {
        let (first, last) = (offsets[0] + (origin - self.center), offsets[LANES - 1] + (origin - self.center));
        (smaller(first, last), larger(first, last))
    }

    /// Adds the line's values to `sums`, which has a block for each of `points`.
    #[inline(always)]
    pub fn add_values<S: Simd>(
        &self,
        simd: S,
        accuracy: &Accuracy,
        correction: Option<&WingCorrection>,
        points: Points<'_>,
        row: &mut Row,
        sums: &mut [Eight],
    ) {
        aside!(simd, {
            let norms = if self.strict { &accuracy.strict.wing_norms } else { &accuracy.usual.wing_norms };
            let variance = self.doppler * self.doppler;
            // The floor keeps the series' powers of 1/|z|² in range.
            let (unit, clear) = (variance + 1e-40, self.reach * self.reach);
            let (short_from, wing_from) = (larger(unit * norms[0], clear), larger(unit * norms[2], clear));
            let height = self.strength * self.lorentz * FRAC_1_PI;
            let mut core = None;
            for (offsets, sum) in points.offsets.iter().zip(sums) {
                let (low, high) = self.ends(points.origin, offsets);
                if correction.is_some_and(|correction| low > correction.high || high < correction.low) {
                    continue;
                }
                let x = load(simd, offsets) + (points.origin - self.center);
                let nearest = larger(larger(low, -high), 0.0);
                let norm = nearest * nearest + self.lorentz * self.lorentz;
                let value = if norm >= wing_from {
                    let series = match norm >= short_from {
                        true => wing::<S, { WING_TERMS[0] }>(x, self.lorentz, variance),
                        false => wing::<S, { WING_TERMS[2] }>(x, self.lorentz, variance),
                    };
                    let absorptive = series.absorption() * height;
                    if self.dispersive == 0.0 {
                        absorptive
                    } else {
                        series.dispersion().mul_add(x * (self.dispersive * FRAC_1_PI), absorptive)
                    }
                } else {
                    self.core(accuracy, x, nearest, &mut core, row)
                };
                add(
                    sum,
                    if let Some(correction) = correction {
                        correction.apply(x, value, &correction.pedestal)
                    } else {
                        value
                    },
                );
            }
        })
    }

    /// `loaded` is the line as `row` holds it, once it does.
    #[inline(always)]
    fn core<S: Simd>(
        &self,
        accuracy: &Accuracy,
        x: Block<S>,
        nearest: f64,
        loaded: &mut Option<QuickLine>,
        row: &mut Row,
    ) -> Block<S> {
        let simd = x.token();
        if self.quick && loaded.is_none() {
            let inverse_scale = (self.lorentz + DOPPLER_SCALES * self.doppler).recip();
            let line = QuickLine {
                strength: self.strength,
                inverse_scale,
                share: self.lorentz * inverse_scale,
                in_reach: true,
            };
            line.load_values(simd, row);
            *loaded = Some(line);
        }
        let absorptive = match *loaded {
            Some(line) => QuickLine { in_reach: nearest < self.reach, ..line }.value(row, x),
            None => load(simd, &precise(accuracy.level, self.lorentz, self.doppler, x.to_array())) * self.strength,
        };
        if self.dispersive == 0.0 {
            return absorptive;
        }
        let [(_, dispersive)] = Complex::new(self.lorentz, self.doppler, nearest, accuracy.precision).at(x);
        dispersive.mul_add(self.dispersive, absorptive)
    }

    /// Adds the line's derivatives to `sums`, which holds rows of `stride` blocks.
    #[inline(always)]
    pub fn add_derivatives<S: Simd>(
        &self,
        simd: S,
        accuracy: &Accuracy,
        correction: Option<&WingCorrection>,
        derivatives: &[LineDerivative],
        points: Points<'_>,
        (sums, stride): (&mut [Eight], usize),
    ) {
        aside!(simd, {
            let is_foot = self.is_missed
                || !accuracy.quick
                || correction.is_some_and(|correction| correction.low > 0.0 || correction.high < 0.0);
            for (index, offsets) in points.offsets.iter().enumerate() {
                let (low, high) = self.ends(points.origin, offsets);
                if derivatives.is_empty()
                    || correction.is_some_and(|correction| low > correction.high || high < correction.low)
                {
                    continue;
                }
                let x = load(simd, offsets) + (points.origin - self.center);
                let complex =
                    Complex::new(self.lorentz, self.doppler, larger(larger(low, -high), 0.0), Precision::Quick);
                let orders = if is_foot && !complex.is_wing() {
                    let real = precise(accuracy.level, self.lorentz, self.doppler, x.to_array());
                    aside!(simd, complex.at_given(x, load(simd, &real)))
                } else {
                    complex.at::<S, 3>(x)
                };
                for derivative in derivatives {
                    let value = derivative.combine(&orders);
                    add(
                        &mut sums[derivative.row * stride + index],
                        if let Some(correction) = correction {
                            correction.apply(x, value, &derivative.pedestal)
                        } else {
                            value
                        },
                    );
                }
            }
        })
    }
}
