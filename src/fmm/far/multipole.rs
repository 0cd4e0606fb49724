//! A cluster of lines seen from afar.
//!
//! A line is −Im A/(x − p)/π averaged over the poles p = centre + t − iγ, with t Gaussian and
//! A = S − iSY. About a cluster's middle this is Σ Im Mₖ/xᵏ⁺¹/π, where Mₖ is the mean of Ā p̄ᵏ. Without
//! mixing Im Mₖ is proportional to γ, so it stays accurate however small γ is.
//!
//! See equation 7 of `docs/theory.md`.

use std::f64::consts::FRAC_1_PI;

use super::local::{NODE_BLOCKS, Nodes};
use crate::fmm::accuracy::{POLE_SHIFT, WING_EXCESS};
use crate::fmm::sources::group::{DISPERSIVE_WEIGHT, LineGroup, effective_width};
use crate::fmm::sources::non_voigt::series::Series;
use crate::fmm::sources::weights::Weights;
use crate::vector::*;

const TERMS: usize = 2 * LANES;

/// `FACTORIALS[k]` is k!.
const FACTORIALS: [f64; TERMS + 1] = {
    let mut factorials = [1.0; TERMS + 1];
    let mut k = 1;
    while k <= TERMS {
        factorials[k] = factorials[k - 1] * k as f64;
        k += 1;
    }
    factorials
};

const INVERSE_FACTORIALS: [f64; TERMS + 1] = {
    let mut inverses = FACTORIALS;
    let mut k = 0;
    while k <= TERMS {
        inverses[k] = 1.0 / FACTORIALS[k];
        k += 1;
    }
    inverses
};

/// Bounds on what some lines add to a target.
#[derive(Clone, Copy, Default)]
pub struct ValueBounds {
    /// Anywhere.
    pub peak: f64,
    /// At a distance d beyond their Gaussians: `wing`/d² + `dispersive`/d.
    pub wing: f64,
    pub dispersive: f64,
}

/// The bounds and totals of a set of lines.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    low: f64,
    high: f64,
    lorentz: f64,
    pub doppler: f64,
    reach: f64,
    size: ValueBounds,
    area: f64,
    pub lorentz_sum: f64,
}

impl Extent {
    #[inline(always)]
    pub fn of<S: Simd>(group: &LineGroup, dispersive: Block<S>, resolution: f64) -> Self {
        let simd = dispersive.token();
        let (center, lorentz, doppler) =
            (load(simd, &group.center), load(simd, &group.lorentz), load(simd, &group.doppler));
        let (area, dispersive) = (load(simd, &group.strength).abs(), dispersive.abs());
        let peak = dispersive.mul_add(DISPERSIVE_WEIGHT, area) / effective_width(lorentz, doppler, resolution);
        let [peak, wing, dispersive, area] = sum_each([peak, area * lorentz, dispersive, area]).to_array();
        Self {
            low: center.reduce_min(),
            high: center.reduce_max(),
            lorentz: lorentz.reduce_max(),
            doppler: doppler.reduce_max(),
            reach: load(simd, &group.reach).reduce_max(),
            size: ValueBounds {
                peak,
                wing: wing * (WING_EXCESS * FRAC_1_PI),
                dispersive: dispersive * (WING_EXCESS * FRAC_1_PI),
            },
            area,
            lorentz_sum: lorentz.reduce_sum(),
        }
    }

    /// Makes room for poles that lie so far from their lines' centres: along the real axis, and away from it.
    #[inline(always)]
    pub fn enclose<S: Simd>(&mut self, across: Block<S>, up: Block<S>) {
        (self.doppler, self.lorentz) = (across.reduce_max() / POLE_SHIFT, up.reduce_max());
    }

    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        let (a, b) = (self.size, other.size);
        Self {
            low: smaller(self.low, other.low),
            high: larger(self.high, other.high),
            lorentz: larger(self.lorentz, other.lorentz),
            doppler: larger(self.doppler, other.doppler),
            reach: larger(self.reach, other.reach),
            size: ValueBounds { peak: a.peak + b.peak, wing: a.wing + b.wing, dispersive: a.dispersive + b.dispersive },
            area: self.area + other.area,
            lorentz_sum: self.lorentz_sum + other.lorentz_sum,
        }
    }

    /// The share of the area that is past `cutoff`, for lines of the strength-weighted mean width.
    pub fn share_beyond(&self, cutoff: f64) -> f64 {
        if self.area == 0.0 {
            return 0.0;
        }
        (self.size.wing / (WING_EXCESS * FRAC_1_PI * self.area) / cutoff).atan() * 2.0 * FRAC_1_PI
    }
}

#[derive(Clone, Copy, Default)]
pub struct Cluster {
    /// The lowest and highest centre.
    pub low: f64,
    pub high: f64,
    /// The disc about the middle that holds the poles. Single precision saves memory and is ample.
    pub radius: f32,
    pub reach: f32,
    pub size: ValueBounds,
}

impl Cluster {
    #[inline(always)]
    pub fn new(extent: &Extent) -> Self {
        let Extent { low, high, size, .. } = *extent;
        let middle = 0.5 * (low + high);
        let across = larger(high - middle, middle - low) + POLE_SHIFT * extent.doppler;
        let radius = larger((across * across + extent.lorentz * extent.lorentz).sqrt(), 1e-30) as f32;
        Self { low, high, radius, reach: extent.reach as f32, size }
    }

    #[inline(always)]
    pub fn middle(&self) -> f64 {
        0.5 * (self.low + self.high)
    }
}

/// Σ Im Mₖ/radiusᵏ.
#[derive(Clone, Copy, Default)]
pub struct Moments {
    /// For k = 0.
    lead: f64,
    /// For k = 1 to 16.
    terms: [f64; TERMS],
}

/// The real and imaginary moments of lines of unit strength, after two zeros.
pub type UnitMoments<S> = [(Block<S>, Block<S>); TERMS + 3];

/// P2M: from a group of lines to the moments of their cluster. It holds their poles about the cluster's middle, in
/// units of its radius.
#[derive(Clone, Copy)]
pub struct ParticlesToMultipole<S: Simd> {
    x: Block<S>,
    y: Block<S>,
    variance: Block<S>,
    scale: f64,
}

impl<S: Simd> ParticlesToMultipole<S> {
    #[inline(always)]
    pub fn new(simd: S, group: &LineGroup, cluster: &Cluster) -> Self {
        let scale = f64::from(cluster.radius).recip();
        let sigma = load(simd, &group.doppler) * scale;
        let x = (load(simd, &group.center) - cluster.middle()) * scale;
        Self { x, y: load(simd, &group.lorentz) * scale, variance: sigma * sigma * 0.5, scale }
    }

    /// Mₖ₊₁ = p̄ Mₖ + k σ²/2 Mₖ₋₁, where `weight` is k σ²/2.
    #[inline(always)]
    fn next(&self, last: (Block<S>, Block<S>), before: (Block<S>, Block<S>), weight: Block<S>) -> (Block<S>, Block<S>) {
        (
            last.0.mul_add(self.x, (-last.1).mul_add(self.y, before.0 * weight)),
            last.1.mul_add(self.x, last.0.mul_add(self.y, before.1 * weight)),
        )
    }

    /// Writes the moments of a bundle of plain lines, whose lanes are summed only once.
    #[inline(always)]
    pub fn set_bundle_moments(simd: S, groups: &[LineGroup], cluster: &Cluster, moments: &mut Moments) {
        let mut sums = [Block::splat(simd, 0.0); TERMS];
        for group in groups {
            let (poles, strength) = (Self::new(simd, group, cluster), load(simd, &group.strength));
            let (mut before, mut last, mut weight) =
                ((strength, Block::splat(simd, 0.0)), (strength * poles.x, strength * poles.y), poles.variance);
            for sum in &mut sums {
                *sum += last.1;
                (before, last) = (last, poles.next(last, before, weight));
                weight += poles.variance;
            }
        }
        moments.lead = 0.0;
        for (four, sums) in moments.terms.as_chunks_mut::<4>().0.iter_mut().zip(sums.as_chunks::<4>().0) {
            sum_each(*sums).store_array(four);
        }
    }

    #[inline(always)]
    pub fn unit_moments(&self) -> UnitMoments<S> {
        let zero = Block::splat(self.x.token(), 0.0);
        let mut unit = [(zero, zero); TERMS + 3];
        unit[2].0 = zero + 1.0;
        for k in 0..TERMS {
            unit[k + 3] = self.next(unit[k + 2], unit[k + 1], self.variance * k as f64);
        }
        unit
    }

    /// Adds one row of two groups of this cluster. W′ has the moments −k Mₖ₋₁, and W″ has k (k − 1) Mₖ₋₂.
    #[inline(always)]
    pub fn add_moments<const MIXED: bool, const DERIVATIVE: bool>(
        &self,
        units: &[UnitMoments<S>; 2],
        terms: &[Weights<Block<S>>; 2],
        moments: &mut Moments,
    ) {
        let (first, second, mut scaled) = (-self.scale, self.scale * self.scale, *terms);
        for Weights { absorptive, dispersive } in &mut scaled {
            (absorptive[1], dispersive[1], absorptive[2], dispersive[2]) =
                (absorptive[1] * first, dispersive[1] * first, absorptive[2] * second, dispersive[2] * second);
        }
        if MIXED {
            moments.lead += (terms[0].dispersive[0] + terms[1].dispersive[0]).reduce_sum();
        }
        for (index, four) in moments.terms.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let mut parts = [Block::splat(self.x.token(), 0.0); 4];
            for (offset, part) in parts.iter_mut().enumerate() {
                let k = 4 * index + offset + 1;
                for (unit, Weights { absorptive, dispersive }) in units.iter().zip(&scaled) {
                    let (own, last, before) = (unit[k + 2], unit[k + 1], unit[k]);
                    *part =
                        absorptive[0].mul_add(own.1, if MIXED { dispersive[0].mul_add(own.0, *part) } else { *part });
                    if DERIVATIVE {
                        let bend = if MIXED {
                            absorptive[2].mul_add(before.1, dispersive[2] * before.0)
                        } else {
                            absorptive[2] * before.1
                        };
                        let tilt = bend.mul_add((k - 1) as f64, absorptive[1].mul_add(last.1, dispersive[1] * last.0));
                        *part = tilt.mul_add(k as f64, *part);
                    }
                }
            }
            (sum_each(parts) + f64x4::simd_from(self.x.token(), *four)).store_array(four);
        }
    }
}

/// P2M for lines of any shape: each line's own wing series is shifted to the cluster's middle.
pub struct WingsToMultipole<S: Simd>([Block<S>; TERMS + 1]);

impl<S: Simd> WingsToMultipole<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self([Block::splat(simd, 0.0); _])
    }

    /// Adds one row of a group, times `weight`. χ moves with the centre, so the `slope` of its logarithm counts too.
    #[inline(always)]
    pub fn add(
        &mut self,
        (group, series): (&LineGroup, Series<'_>),
        (row, slope): (usize, f64),
        weight: Block<S>,
        cluster: &Cluster,
    ) {
        let (simd, scale, own) = (weight.token(), f64::from(cluster.radius).recip(), &series.rows[row]);
        let (shift, ratio) =
            ((load(simd, &group.center) - cluster.middle()) * scale, load(simd, &series.group.radius) * scale);
        let (dimming, mut moments, mut power) = (load(simd, &own.parameters.shift) * -slope, self.0, weight);
        for (k, moment) in moments.iter_mut().enumerate() {
            *moment = dimming.mul_add(series.rows[0].wing[k], own.wing[k]) * power;
            power *= ratio;
        }
        // These sums build up the binomials as Pascal's triangle does.
        for done in 0..TERMS {
            for k in (1..=TERMS).rev() {
                if k > done {
                    moments[k] = moments[k - 1].mul_add(shift, moments[k]);
                }
            }
        }
        for (sum, moment) in self.0.iter_mut().zip(moments) {
            *sum += moment;
        }
    }

    #[inline(always)]
    pub fn moments(&self) -> Moments {
        let mut moments = Moments { lead: self.0[0].reduce_sum(), ..Moments::default() };
        for (four, sums) in moments.terms.as_chunks_mut::<4>().0.iter_mut().zip(self.0[1..].as_chunks::<4>().0) {
            sum_each(*sums).store_array(four);
        }
        moments
    }
}

/// M2M: from two clusters' moments to their parent's, without error.
/// A shift by s is the convolution of Mₖ/k! with sᵏ/k!.
pub struct MultipoleToMultipole {
    /// sᵏ/k! from k = 0, after a block of zeros.
    shifts: [[f64; LANES + TERMS + 1]; 2],
    /// (child's radius/parent's)ᵏ/k!, from k = 1.
    ratios: [[f64; TERMS]; 2],
}

impl MultipoleToMultipole {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, parent: &Cluster, children: [&Cluster; 2]) -> Self {
        let scale = f64::from(parent.radius).recip();
        let mut shift = Self { shifts: [[0.0; _]; 2], ratios: [[0.0; TERMS]; 2] };
        for (side, child) in children.into_iter().enumerate() {
            let moves = scaled_powers(simd, (child.middle() - parent.middle()) * scale);
            let ratios = scaled_powers(simd, f64::from(child.radius) * scale);
            shift.shifts[side][LANES] = 1.0;
            for half in 0..2 {
                moves[half].store_slice(&mut shift.shifts[side][LANES + 1 + half * LANES..][..LANES]);
                ratios[half].store_slice(&mut shift.ratios[side][half * LANES..][..LANES]);
            }
        }
        shift
    }

    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, children: [&Moments; 2], weights: [f64; 2], parent: &mut Moments) {
        let mut sums = [Block::splat(simd, 0.0); 3];
        parent.lead = 0.0;
        for side in 0..2 {
            let (shifts, lead) = (&self.shifts[side], children[side].lead * weights[side]);
            let mut scaled = [[0.0; LANES]; 2];
            for half in 0..2 {
                let at = half * LANES;
                (block(simd, &self.ratios[side], at) * block(simd, &children[side].terms, at) * weights[side])
                    .store_array(&mut scaled[half]);
                sums[half] = block(simd, shifts, LANES + 1 + at).mul_add(lead, sums[half]);
            }
            parent.lead += lead;
            for (k, (low, high)) in scaled[0].into_iter().zip(scaled[1]).enumerate() {
                let (near, far) = (block(simd, shifts, LANES - k), block(simd, shifts, TERMS - k));
                sums[0] = near.mul_add(low, sums[0]);
                sums[1] = far.mul_add(low, sums[1]);
                sums[2] = near.mul_add(high, sums[2]);
            }
        }
        (sums[0] * block(simd, &FACTORIALS, 1)).store_slice(&mut parent.terms[..LANES]);
        ((sums[1] + sums[2]) * block(simd, &FACTORIALS, LANES + 1)).store_slice(&mut parent.terms[LANES..]);
    }
}

/// M2L: from a cluster's moments to values at a box's nodes, which the box's local expansion then goes through.
///
/// With t the cluster's radius over the distance, N terms err by under 2.5 (N + 1) tᴺ of the value.
#[derive(Clone, Copy)]
pub struct MultipoleToLocal<S: Simd> {
    /// A factor over π times the offset.
    weights: [Block<S>; NODE_BLOCKS],
    /// The radius over the offset.
    ratios: [Block<S>; NODE_BLOCKS],
}

impl<S: Simd> MultipoleToLocal<S> {
    #[inline(always)]
    pub fn new(simd: S, cluster: &Cluster, origin: f64, offsets: &Nodes, factors: [Block<S>; NODE_BLOCKS]) -> Self {
        aside_on_baseline!(S, {
            let (first, second) = (
                load(simd, &offsets[0]) + (origin - cluster.middle()),
                load(simd, &offsets[1]) + (origin - cluster.middle()),
            );
            // Both blocks share a division.
            let both = (first * second).recip();
            let (first, second, radius) = (both * second, both * first, f64::from(cluster.radius));
            Self {
                weights: [first * (factors[0] * FRAC_1_PI), second * (factors[1] * FRAC_1_PI)],
                ratios: [first * radius, second * radius],
            }
        })
    }

    /// Adds the series up to k = `N`.
    #[inline(always)]
    pub fn add<const N: usize>(&self, moments: &Moments, values: &mut Nodes) {
        let mut sums = [Block::splat(self.ratios[0].token(), moments.terms[N - 1]); NODE_BLOCKS];
        for k in (0..N - 1).rev() {
            for (sum, ratio) in sums.iter_mut().zip(self.ratios) {
                *sum = sum.mul_add(ratio, moments.terms[k]);
            }
        }
        for i in 0..NODE_BLOCKS {
            sums[i]
                .mul_add(self.ratios[i], moments.lead)
                .mul_add(self.weights[i], values[i])
                .store_array(&mut values[i]);
        }
    }
}

/// xᵏ/k! for k = 1 to 16.
#[inline(always)]
fn scaled_powers<S: Simd>(simd: S, x: f64) -> [Block<S>; 2] {
    let square = x * x;
    let fourth = square * square;
    let four = f64x4::simd_from(simd, [x, square, square * x, fourth]);
    let eight = four.combine(four * fourth);
    [
        eight * block(simd, &INVERSE_FACTORIALS, 1),
        eight * (fourth * fourth) * block(simd, &INVERSE_FACTORIALS, LANES + 1),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fmm::far::local::node_offsets;
    use crate::random::Random;
    use crate::shape::{DOPPLER_PER_HWHM, profile};

    #[test]
    fn two_clusters_merged_and_seen_from_afar_are_their_lines() {
        let random = &mut Random::new(1);
        dispatch!(Level::new(), simd => for _ in 0..100 {
            let mut draw = |low: f64, high: f64| -> Eight { std::array::from_fn(|_| random.between(low, high)) };
            let groups = [0.0, 1.0].map(|start| LineGroup {
                center: draw(start, start + 1.0),
                strength: draw(0.0, 1.0),
                lorentz: draw(1e-6, 0.4),
                doppler: draw(0.0, 0.1),
                ..LineGroup::default()
            });
            let extents = groups.map(|group| Extent::of(&group, Block::splat(simd, 0.0), 0.0));
            let (children, parent) = (extents.map(|extent| Cluster::new(&extent)), Cluster::new(&extents[0].union(extents[1])));
            let [mut left, mut right, mut merged] = [Moments::default(); 3];
            ParticlesToMultipole::set_bundle_moments(simd, &groups[..1], &children[0], &mut left);
            ParticlesToMultipole::set_bundle_moments(simd, &groups[1..], &children[1], &mut right);
            MultipoleToMultipole::new(simd, &parent, children.each_ref()).apply(simd, [&left, &right], [1.0; 2], &mut merged);

            let (ratio, offsets) = (random.between(0.2, 0.5), node_offsets(simd, 1.0));
            let middle = parent.middle() + 1.0 + f64::from(parent.radius) / ratio;
            let translation = MultipoleToLocal::new(simd, &parent, middle, &offsets, [Block::splat(simd, 1.0); 2]);
            let [mut short, mut long] = [Nodes::default(); 2];
            translation.add::<4>(&merged, &mut short);
            translation.add::<16>(&merged, &mut long);
            for (node, offset) in offsets.as_flattened().iter().enumerate() {
                let lines = groups.iter().flat_map(|group| (0..LANES).map(|lane| group.line(lane)));
                let exact: f64 = lines.map(|line| line.strength * profile(middle + offset - line.center, line.lorentz, line.doppler / DOPPLER_PER_HWHM)).sum();
                for (values, terms) in [(short, 4), (long, 16)] {
                    assert!((values.as_flattened()[node] / exact - 1.0).abs() < 2.5 * f64::from(terms + 1) * ratio.powi(terms));
                }
            }
        });
    }
}
