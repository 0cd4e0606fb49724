//! ln χ as a Chebyshev series in the squared offset, and the kernels that follow from it.

use std::f64::consts::PI;

use crate::fmm::Chi;
use crate::vector::*;

const MOST_TERMS: usize = 16;
/// So many samples even out the corners of the table.
const SAMPLES: usize = 64;
/// Over one cell of the convolution ln χ changes by at most this, so that eight nodes give a kernel to about 1e-10.
const CELL_CHANGE: f64 = 0.7;
/// The cells within the cut-off, at least for each term of the series, and at most.
const CELLS_PER_TERM: usize = 4;
const MOST_CELLS: usize = 64;
/// The kernels are taken no nearer to the centre than this share of the cut-off, since they are quotients.
const LEAST_OFFSET: f64 = 1e-4;
/// A Gaussian core matters out to about this many σ².
const GAUSSIAN_REACH: f64 = 30.0;

#[derive(Default)]
pub struct ChiCurve {
    pub cutoff: f64,
    series: Vec<f64>,
    /// χ₀ and K₁(0).
    central: f64,
    curvature: f64,
    /// The least χ over χ₀.
    pub least_share: f64,
    /// The cells into which the cut-off is divided.
    pub cells: usize,
    /// The largest |K₁|/χ and |K₂|/χ.
    most_first: f64,
    most_second: f64,
}

impl ChiCurve {
    /// The shortest series that is within `error` of ln χ, if there is one.
    pub fn new(chi: &Chi, cutoff: f64, error: f64) -> Option<Self> {
        let (mut series, cutoff) = ([0.0; MOST_TERMS], Some(cutoff).filter(|cutoff| cutoff.is_finite())?);
        for sample in 0..SAMPLES {
            let share = (0.5 * PI * (sample as f64 + 0.5) / SAMPLES as f64).cos();
            let value = chi.log_at(share * cutoff) * 2.0 / SAMPLES as f64;
            series.iter_mut().zip(chebyshev(share)).for_each(|(term, polynomial)| *term += value * polynomial);
        }
        series[0] *= 0.5;
        let (mut errors, mut least, mut steepest) = ([0.0; MOST_TERMS], f64::MAX, 0.0);
        for offset in chi.probes(-cutoff, cutoff) {
            let mut left = chi.log_at(offset);
            least = smaller(least, left);
            for ((error, term), polynomial) in errors.iter_mut().zip(series).zip(chebyshev(offset / cutoff)) {
                left -= term * polynomial;
                *error = larger(*error, left.abs());
            }
        }
        let terms = 1 + errors.iter().position(|&found| found <= error)?;
        for piece in chi.0.iter().filter(|piece| piece.high > 0.0 && piece.low < cutoff) {
            steepest = larger(steepest, piece.slope.abs());
        }
        let cells = ((steepest * cutoff / CELL_CHANGE).ceil() as usize).max(CELLS_PER_TERM * terms);
        let mut curve = Self { cutoff, series: series[..terms].to_vec(), cells, ..Self::default() };
        let (at_center, slope) = (0..).zip(&curve.series).fold((0.0, 0.0), |(value, slope), (n, term)| {
            let signed = if n % 2 == 0 { *term } else { -term };
            (value + signed, slope - 2.0 * f64::from(n * n) * signed)
        });
        curve.central = at_center.exp();
        (curve.curvature, curve.least_share) =
            (curve.central * slope / (cutoff * cutoff), (least - at_center).exp().min(1.0));
        dispatch!(Level::new(), simd => for first in (0..MOST_CELLS).step_by(LANES) {
            let offsets = load(simd, &std::array::from_fn(|lane| (first + lane + 1) as f64)) * (cutoff / MOST_CELLS as f64);
            let [excess, first, second] = curve.quotients(offsets);
            curve.most_first = curve.most_first.max((first.abs() / (excess + curve.central)).reduce_max());
            curve.most_second = curve.most_second.max((second.abs() / (excess + curve.central)).reduce_max());
        });
        (cells <= MOST_CELLS).then_some(curve)
    }

    /// χ − χ₀, K₁ and K₂.
    #[inline(always)]
    fn quotients<S: Simd>(&self, offsets: Block<S>) -> [Block<S>; 3] {
        let square = (offsets * offsets).max((LEAST_OFFSET * self.cutoff).powi(2));
        let (share, zero) = (square * self.cutoff.powi(-2), square * 0.0);
        // These are Tₙ(2 share − 1) − Tₙ(−1), which keep their digits near the centre.
        let (mut before, mut this, mut sum, mut sign) = (zero, share * 2.0, zero, -1.0);
        for &term in &self.series[1..] {
            sum = this.mul_add(term, sum);
            (before, this, sign) =
                (this, share.mul_sub(4.0, 2.0).mul_add(this, share.mul_sub(4.0 * sign, before)), -sign);
        }
        let excess = exp_m1(sum) * self.central;
        [excess, excess / square, (excess / square - self.curvature) / square]
    }

    /// What multiplies a line's strength in the plain sum.
    #[inline(always)]
    pub fn plain_factor(&self, lorentz: f64) -> f64 {
        self.central - lorentz * lorentz * self.curvature
    }

    /// The relative size of the terms that are left out, for lines no wider than these.
    pub fn width_error(&self, lorentz: f64, doppler: f64) -> f64 {
        let by_doppler = GAUSSIAN_REACH * self.curvature.abs() / self.central + 1.5 * self.most_first;
        lorentz.powi(4) * (self.most_second + self.most_first * self.cutoff.powi(-2)) + doppler * doppler * by_doppler
    }

    /// What multiplies a line's strength times γ, and times γ³. The plain sum has subtracted its own pedestal.
    #[inline(always)]
    pub fn kernels<S: Simd>(&self, offsets: Block<S>, has_pedestal: bool, is_curved: bool) -> [Block<S>; 2] {
        let ([excess, first, second], level) =
            (self.quotients(offsets), if has_pedestal { self.cutoff.powi(-2) } else { 0.0 });
        let pedestal = (offsets * offsets).mul_add(-level, 1.0).mul_add(f64::from(is_curved), 1.0) * level;
        [(first - excess * pedestal) / PI, (excess.mul_sub(level, self.curvature) * pedestal - second) / PI]
    }

    /// About a line's wing at the cut-off without χ's fall, over its strength times γ.
    pub fn last_wing(&self) -> f64 {
        self.central / (PI * self.cutoff * self.cutoff)
    }
}

/// T₀, T₁ and so on of 2 share² − 1.
fn chebyshev(share: f64) -> impl Iterator<Item = f64> {
    let x = 2.0 * share * share - 1.0;
    std::iter::successors(Some((1.0, x)), move |&(this, next)| Some((next, 2.0 * x * next - this))).map(|pair| pair.0)
}
