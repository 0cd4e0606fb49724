//! All that the sum asks of the shape, which is mHT.

use crate::fmm::accuracy::{Accuracy, POLE_SHIFT};
use crate::fmm::sources::group::{Batch, GroupChange, GroupShape, LineGroup};
use crate::shape::mht::{Mht, MhtLanes};
use crate::shape::{DOPPLER_PER_HWHM, MhtParameters};
use crate::vector::*;

/// A derivative is a one-sided difference of second order, whose step changes the line by this share of its narrowest
/// feature. Truncation and rounding then both cost about 1e-8.
const STEP_SHARE: f64 = 1e-4;
/// The step may take this share of the Lorentz width away, so that it stays positive.
const MOST_NARROWING: f64 = 0.1;
/// Up to the 17th, the moments of the widths over all speeds are those of a width that is γ₂ times the first of these
/// larger than γ₀, and by the second times γ₂/γ₀ more.
const FAST_WIDTH: [f64; 2] = [2.6, 5.5];
/// The same for the shifts, in units of δ₂.
const FAST_SHIFT: f64 = 7.0;
/// The best length of a Gaussian's series, over σ.
const GAUSSIAN_LENGTH: f64 = 4.0;
/// The Dicke term ν adds 3νσ²/(2Δ²) to γ₀ in a wing. That is under a fifth of it where Δ² is this many times νσ²/γ₀.
const DICKE_REACH: f64 = 8.0;

/// A group's lines, or their change along one direction.
#[derive(Clone, Copy, Default)]
pub struct Parameters {
    /// Zero but in a change.
    pub shift: Eight,
    pub shape: GroupShape,
}

/// How far from a line's centre its poles lie: along the real axis, and away from it.
pub struct Spread<S: Simd> {
    pub across: Block<S>,
    pub up: Block<S>,
}

impl GroupShape {
    #[inline(always)]
    pub fn lanes<S: Simd>(&self, simd: S) -> MhtLanes<S> {
        MhtLanes {
            lorentz: load(simd, &self.lorentz),
            doppler: load(simd, &self.doppler),
            speed: (load(simd, &self.gamma2), load(simd, &self.delta2)),
            dicke: (load(simd, &self.dicke_re), load(simd, &self.dicke_im)),
        }
    }

    /// One line, to be evaluated by its own formula.
    pub fn line(&self, level: Level, lane: usize) -> Mht {
        let line = MhtParameters {
            lorentz_hwhm: self.lorentz[lane],
            doppler_hwhm: self.doppler[lane] / DOPPLER_PER_HWHM,
            gamma2: self.gamma2[lane],
            delta2: self.delta2[lane],
            dicke_re: self.dicke_re[lane],
            dicke_im: self.dicke_im[lane],
        };
        Mht::new(level, &line)
    }

    /// The offset beyond which the Dicke term no longer widens a wing.
    #[inline(always)]
    fn dicke_reach<S: Simd>(lanes: &MhtLanes<S>) -> Block<S> {
        let dicke = lanes.sizes().1;
        lanes.doppler * (dicke * DICKE_REACH / lanes.lorentz.max(dicke * 1e-12).max(1e-300)).sqrt()
    }

    #[inline(always)]
    pub fn spread<S: Simd>(&self, simd: S) -> Spread<S> {
        let lanes = self.lanes(simd);
        let (gamma2, delta2) = lanes.speed;
        let doppler = (lanes.doppler * POLE_SHIFT).max(Self::dicke_reach(&lanes) * (1.0 / 3.0));
        let fast = (gamma2 / lanes.lorentz.max(1e-300)).mul_add(FAST_WIDTH[1], FAST_WIDTH[0]);
        Spread {
            across: delta2.abs().mul_add(FAST_SHIFT, doppler) + lanes.dicke.1.abs(),
            up: gamma2.mul_add(fast, lanes.lorentz).max(lanes.sizes().1),
        }
    }

    /// The length L of the core's series. It was found by trying, and needs within a term or two of the fewest for a
    /// Lorentzian, a Gaussian and all between.
    #[inline(always)]
    pub fn core_length<S: Simd>(&self, simd: S) -> Block<S> {
        let lanes = self.lanes(simd);
        let lorentz = lanes.sizes().0 + lanes.lorentz;
        let width = lorentz + lanes.doppler;
        let (lorentz, doppler) = (lorentz / width, lanes.doppler / width);
        width * (doppler * doppler * GAUSSIAN_LENGTH.powi(2)).mul_add(doppler, lorentz * lorentz).sqrt()
    }

    /// How far from the centre the series of moments misses some of the line. Shifts that depend on speed give it an
    /// exponential tail, as Doppler shifts give it a Gaussian one.
    #[inline(always)]
    pub fn reach<S: Simd>(&self, simd: S, accuracy: &Accuracy) -> Block<S> {
        let lanes = self.lanes(simd);
        let width = (lanes.doppler + lanes.speed.1.abs()).max(1e-300);
        let speed = accuracy.gaussian_reach(lanes.lorentz, width) / width;
        let tail = lanes.speed.1.abs().mul_add(speed, lanes.doppler) * speed;
        (tail + lanes.dicke.1.abs()).max(Self::dicke_reach(&lanes))
    }
}

impl Parameters {
    #[inline(always)]
    pub fn of_change(own: &GroupShape, change: &GroupChange, shape: &GroupShape) -> Self {
        let doppler = std::array::from_fn(|lane| 2.0 * change.spread[lane] / larger(own.doppler[lane], 1e-150));
        Self { shift: change.center, shape: GroupShape { lorentz: change.lorentz, doppler, ..*shape } }
    }

    /// The step along `change` that suits a difference.
    #[inline(always)]
    pub fn step_along<S: Simd>(&self, simd: S, change: &Self) -> Block<S> {
        let (lanes, changed, mut size) =
            (self.shape.lanes(simd), change.shape.lanes(simd), load(simd, &change.shift).abs());
        for column in change.shape.columns() {
            size += load(simd, column).abs();
        }
        let feature = (lanes.least_lorentz() + lanes.least_doppler()).max((lanes.lorentz + lanes.doppler) * 1e-3);
        let step = feature * STEP_SHARE / size.max(feature * 1e-30);
        let narrowing = changed.speed.0.mul_sub(1.5, changed.lorentz).max(1e-300);
        step.min((lanes.least_lorentz() * MOST_NARROWING / narrowing).max(step * 1e-5))
    }

    /// The lines after so many steps along `change`.
    #[inline(always)]
    pub fn stepped(&self, change: &Self, step: &Eight, steps: f64) -> Self {
        let mut moved = *self;
        let columns = moved.shape.columns_mut().into_iter().zip(change.shape.columns());
        for (column, change) in columns.chain([(&mut moved.shift, &change.shift)]) {
            (0..LANES).for_each(|lane| column[lane] += steps * step[lane] * change[lane]);
        }
        moved
    }
}

/// The weights of f(h) − f(0) and f(2h) − f(0) in h f′(0).
pub const DIFFERENCE: [f64; 2] = [2.0, -0.5];

/// Moves the lines' widths to their shapes, and leaves those of an *envelope* in their place: a Voigt line that is as
/// sharp and as high as the line itself, or more so. The walk down the boxes decides by that.
#[inline(always)]
pub fn make_envelopes<S: Simd>(simd: S, batch: &mut Batch<'_>) {
    let rows = batch.shapes.len() / batch.groups.len();
    for (LineGroup { lorentz, doppler, .. }, shapes) in batch.groups.iter_mut().zip(batch.shapes.chunks_mut(rows)) {
        (shapes[0].lorentz, shapes[0].doppler) = (*lorentz, *doppler);
        let lanes = shapes[0].lanes(simd);
        (*lorentz, *doppler) = (lanes.least_lorentz().to_array(), lanes.least_doppler().to_array());
    }
}
