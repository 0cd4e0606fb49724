//! Each row of a sum as a combination of W, W′ and W″, less a pedestal.
//!
//! A line is S Re W + O Im W, where O = SY. Its centre and Lorentz width move ζ, and its Doppler
//! width obeys the heat equation, ∂W/∂(σ²/4) = W″. So a derivative is a line with six weights.

use std::f64::consts::FRAC_1_PI;

use super::group::{Batch, Features, GroupChange, GroupExtras, LineGroup};
use super::non_voigt::series::RowSeries;
use crate::fmm::accuracy::Accuracy;
use crate::shape::Voigt;
use crate::shape::complex::{Complex, Precision};
use crate::shape::wing::{GAUSSIAN_MOMENTS, Series};
use crate::vector::*;

/// Terms of a polynomial in the offset from a line's centre, or from some middle.
pub const CUBIC: usize = 4;
/// With σ under this share of the cut-off, six terms of the wing series give the pedestal to 1e-16.
const NARROW: f64 = 1.0 / 45.0;

/// The weights of the real and imaginary parts of W, W′ and W″.
#[derive(Clone, Copy)]
pub struct Weights<T> {
    pub absorptive: [T; 3],
    pub dispersive: [T; 3],
}

/// One group with what belongs to it.
#[derive(Clone, Copy)]
pub struct GroupData<'a> {
    pub group: &'a LineGroup,
    pub extra: Option<&'a GroupExtras>,
    pub changes: &'a [GroupChange],
    /// By row, then by power; the powers are none, one or [`CUBIC`].
    pub pedestals: &'a [Eight],
}

/// How many powers the pedestals of such lines have.
pub fn pedestal_powers(accuracy: &Accuracy, features: &Features, derivatives: usize) -> usize {
    match (accuracy.pedestal, features.mixing || features.has_curved_pedestal || derivatives > 0) {
        (false, _) => 0,
        (true, false) => 1,
        (true, true) => CUBIC,
    }
}

/// The polynomial p(x + `by`).
#[inline(always)]
pub fn shifted<T: Copy + std::ops::Add<Output = T> + std::ops::Mul<Output = T>>(
    mut p: [T; CUBIC],
    by: T,
) -> [T; CUBIC] {
    for done in 0..CUBIC - 1 {
        for k in (done..CUBIC - 1).rev() {
            p[k] = p[k] + p[k + 1] * by;
        }
    }
    p
}

impl Batch<'_> {
    #[inline(always)]
    pub(crate) fn lines<'a>(&'a self, index: usize, rows: usize, pedestals: &'a [Eight]) -> GroupData<'a> {
        GroupData {
            group: &self.groups[index],
            extra: self.extras.get(index),
            changes: &self.changes[index * (rows - 1)..][..rows - 1],
            pedestals,
        }
    }
}

impl GroupData<'_> {
    #[inline(always)]
    pub fn dispersive<S: Simd>(&self, simd: S) -> Block<S> {
        match self.extra {
            Some(extra) => load(simd, &extra.dispersive),
            None => Block::splat(simd, 0.0),
        }
    }

    /// A row's weights, times `weight`. χ moves with the centre, so its `slope` is a change of strength.
    #[inline(always)]
    pub fn terms<S: Simd>(&self, row: usize, slope: f64, weight: Block<S>) -> Weights<Block<S>> {
        aside_on_baseline!(S, {
            let simd = weight.token();
            let (absorptive, dispersive, zero) =
                (load(simd, &self.group.strength) * weight, self.dispersive(simd) * weight, Block::splat(simd, 0.0));
            let Some(change) = self.changes.get(row.wrapping_sub(1)) else {
                return Weights { absorptive: [absorptive, zero, zero], dispersive: [dispersive, zero, zero] };
            };
            let (moved, widened, spread) =
                (load(simd, &change.center), load(simd, &change.lorentz), load(simd, &change.spread));
            let dimmed = moved * -slope;
            Weights {
                absorptive: [
                    load(simd, &change.strength).mul_add(weight, absorptive * dimmed),
                    dispersive.mul_sub(widened, absorptive * moved),
                    absorptive * spread,
                ],
                dispersive: [
                    load(simd, &change.dispersive).mul_add(weight, dispersive * dimmed),
                    -absorptive.mul_add(widened, dispersive * moved),
                    dispersive * spread,
                ],
            }
        })
    }

    /// A row's pedestals about the lines' own centres, as for [`Self::terms`].
    #[inline(always)]
    pub fn pedestal<S: Simd>(&self, row: usize, slope: f64, weight: Block<S>) -> [Block<S>; CUBIC] {
        aside_on_baseline!(S, {
            let simd = weight.token();
            let mut powers = [Block::splat(simd, 0.0); CUBIC];
            match self.pedestals {
                [] => {}
                [constant] => powers[0] = load(simd, constant) * weight,
                all => {
                    for (k, power) in powers.iter_mut().enumerate() {
                        *power = load(simd, &all[row * CUBIC + k]);
                        if row > 0 && slope != 0.0 {
                            *power -= load(simd, &all[k]) * load(simd, &self.changes[row - 1].center) * slope;
                        }
                        *power *= weight;
                    }
                }
            }
            powers
        })
    }

    /// The sum of a row's pedestals about `middle`.
    #[inline(always)]
    pub fn pedestal_sum<S: Simd>(&self, row: usize, slope: f64, weight: Block<S>, middle: f64) -> [f64; CUBIC] {
        let own = self.pedestal(row, slope, weight);
        if self.pedestals.len() == 1 {
            return [own[0].reduce_sum(), 0.0, 0.0, 0.0];
        }
        sum_each(shifted(own, -load(weight.token(), &self.group.center) + middle)).to_array()
    }

    /// Computes what [`Self::pedestals`] holds: with P the profile at the cut-off, P (S + OΔ/γ). Lines that are not
    /// Voigt's bring P and P/γ in the rows of their `series`.
    #[inline(always)]
    pub fn find_pedestals<S: Simd>(
        &self,
        simd: S,
        (accuracy, has_curved_pedestal): (&Accuracy, bool),
        series: &[RowSeries],
        out: &mut [Eight],
    ) {
        let (strength, dispersive) = (load(simd, &self.group.strength), self.dispersive(simd));
        let (value, per_width) = match series.first() {
            Some(row) => (load(simd, &row.at_cutoff[0]), load(simd, &row.at_cutoff[1])),
            None => at_cutoff(simd, self.group, accuracy),
        };
        if let [constant] = out {
            return (strength * value).store_array(constant);
        }
        let bend = if has_curved_pedestal { (2.0, -smaller(accuracy.cutoff.powi(-2), 1e100)) } else { (1.0, 0.0) };
        let own = bent(strength * value, dispersive * per_width, bend);
        for (power, out) in own.into_iter().zip(&mut *out) {
            power.store_array(out);
        }
        if self.changes.is_empty() {
            return;
        }
        let (by_lorentz, by_spread) = derivatives_at_cutoff(simd, self.group, accuracy);
        let lorentz = load(simd, &self.group.lorentz);
        let per_width_by_lorentz =
            per_width * lorentz * -2.0 / lorentz.mul_add(lorentz, larger(accuracy.cutoff.powi(2), 1e-200));
        for (index, (change, out)) in self.changes.iter().zip(out[CUBIC..].as_chunks_mut::<CUBIC>().0).enumerate() {
            let (widened, moved) = (load(simd, &change.lorentz), load(simd, &change.center));
            let (value_change, per_width_change) = match series.get(index + 1) {
                Some(row) => (load(simd, &row.at_cutoff[0]), load(simd, &row.at_cutoff[1])),
                None => (
                    by_lorentz.mul_add(widened, by_spread * load(simd, &change.spread)),
                    per_width_by_lorentz * widened,
                ),
            };
            let mut powers = bent(
                load(simd, &change.strength).mul_add(value, strength * value_change),
                load(simd, &change.dispersive).mul_add(per_width, dispersive * per_width_change),
                bend,
            );
            for k in 0..CUBIC {
                if k + 1 < CUBIC {
                    powers[k] -= own[k + 1] * moved * (k + 1) as f64;
                }
                powers[k].store_array(&mut out[k]);
            }
        }
    }
}

/// (`level` + `tilt` Δ)(a + bΔ²).
#[inline(always)]
fn bent<S: Simd>(level: Block<S>, tilt: Block<S>, (a, b): (f64, f64)) -> [Block<S>; CUBIC] {
    [level * a, tilt * a, level * b, tilt * b]
}

/// The unit-area profile at the cut-off, and that over γ.
#[inline(always)]
fn at_cutoff<S: Simd>(simd: S, group: &LineGroup, accuracy: &Accuracy) -> (Block<S>, Block<S>) {
    // In units of the cut-off, the series stays in range.
    let unit = smaller(accuracy.cutoff.recip(), 1e40);
    let (y, sigma) = (load(simd, &group.lorentz) * unit, load(simd, &group.doppler) * unit);
    let inverse = y.mul_add(y, 1.0).recip();
    let (mut moments, mut power) = ([Block::splat(simd, 1.0); 6], Block::splat(simd, 1.0));
    for k in 1..moments.len() {
        power *= sigma * sigma;
        moments[k] = power * GAUSSIAN_MOMENTS[k];
    }
    let per_width = Series::of_lines(inverse, y * y, &moments).absorption() * (FRAC_1_PI * unit * unit);
    let wide_ones = LaneSet::of(sigma.simd_gt(NARROW)) | if unit < 1e40 { LaneSet::NONE } else { LaneSet::ALL };
    let value = per_width * load(simd, &group.lorentz);
    if !wide_ones.any() {
        return (value, per_width);
    }
    let (mut value, mut per_width) = (value.to_array(), per_width.to_array());
    for lane in wide_ones {
        (value[lane], per_width[lane]) = wide_at_cutoff(accuracy, group.lorentz[lane], group.doppler[lane]);
    }
    (load(simd, &value), load(simd, &per_width))
}

/// Where the Gaussian reaches the cut-off, Im W/Δ stands in for P/γ, which it equals in the wing.
#[cold]
fn wide_at_cutoff(accuracy: &Accuracy, lorentz: f64, doppler: f64) -> (f64, f64) {
    let line = Voigt::new(lorentz, doppler, 1.0);
    let cutoff = accuracy.cutoff.max(1e-40);
    let complex = Complex::new(lorentz, doppler, cutoff, Precision::Precise);
    let dispersive = dispatch!(accuracy.level, simd => complex.at::<_, 1>(Block::splat(simd, cutoff))[0].1[0]);
    (line.value(accuracy.level, accuracy.cutoff).min(1e200), dispersive / cutoff)
}

/// The derivatives of the profile at the cut-off in γ and in σ²/4.
#[inline(always)]
fn derivatives_at_cutoff<S: Simd>(simd: S, group: &LineGroup, accuracy: &Accuracy) -> (Block<S>, Block<S>) {
    let cutoff = larger(accuracy.cutoff, 1e-40);
    let lorentz = load(simd, &group.lorentz);
    let inverse = lorentz.mul_add(lorentz, cutoff * cutoff).recip();
    // Those of a Lorentzian, whose error of 5σ²/cut-off² is under 1e-6 here.
    let wing_share = inverse * (cutoff * cutoff);
    let mut by_lorentz = (wing_share.mul_sub(2.0, 1.0) * inverse * FRAC_1_PI).to_array();
    let mut by_spread = (wing_share.mul_sub(8.0, 2.0) * inverse * inverse * lorentz * FRAC_1_PI).to_array();
    for lane in LaneSet::of(load(simd, &group.doppler).simd_gt(4e-4 * cutoff)) {
        (by_lorentz[lane], by_spread[lane]) =
            wide_derivatives(accuracy.level, cutoff, group.lorentz[lane], group.doppler[lane]);
    }
    (load(simd, &by_lorentz), load(simd, &by_spread))
}

#[cold]
fn wide_derivatives(level: Level, cutoff: f64, lorentz: f64, doppler: f64) -> (f64, f64) {
    dispatch!(level, simd => {
        let [_, first, second] = Complex::new(lorentz, doppler, cutoff, Precision::Precise).at(Block::splat(simd, cutoff));
        (-first.1[0], second.0[0])
    })
}
