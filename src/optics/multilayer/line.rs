//! One line in sixteen layers: how far a box must be for it to be smooth, and its values there.

use std::f32::consts::FRAC_1_PI;

use super::allowance::Allowance;
use super::chi_fits::ChiFits;
use super::cutoff::Cutoff;
use super::nodes::{NODES, NodeValues, STRIP_MIDDLES, TargetRange, WEIGHTS};
use super::profile::{Fraction, Placed, Rule, evaluate};
use super::speed_dependence::add_difference;
use crate::shape::{DOPPLER_DEPTH, POLES};
use crate::vector::narrow::Wide;
use crate::vector::single::{PerLayer, PerNode, rough_ln};
use crate::vector::*;

/// The errors of neighbouring layers add up, so each lane is held to this many times less than its group.
const COHERENT_LANES: f32 = 4.0;
/// Clear of the Gaussian, a line acts as if its pole were this many σ nearer.
pub const POLE_SHIFT: f32 = 1.75;
/// Eight nodes interpolate a line to about these over ρ⁸ of itself, and integrate it to the same over ρ¹⁶, where ρ
/// names the ellipse through its pole. They are estimates, for a pole beside the box and for one above it.
pub const ERROR_BESIDE: f32 = 16.0;
const ERROR_ABOVE: f32 = 3.0;
/// A line's area over its peak is at least this times γ + 0.7σ.
pub const AREA_PER_WIDTH: f32 = 2.5;
/// Lengths count in a box's radius, but in no less than this share of the largest, whose fourth power must stay in
/// range.
const LEAST_UNIT: f32 = 1e-6;
/// Rounding makes the long fit err by this many times its own error.
const ROUNDING_FACTOR: f32 = 2.0;

/// A line's parameters in one row. For a derivative, each is the area times the parameter's change, but `area`
/// and `curved_wing`, which are their own changes; and `doppler` is then that of σ²/4.
#[derive(Clone, Copy, Default)]
pub struct Parameters {
    pub area: PerLayer,
    /// From [`Line::center`].
    pub shift: PerLayer,
    pub lorentz: PerLayer,
    pub doppler: PerLayer,
    /// The part of area times γ whose pedestal is multiplied by 2 − (Δ/cut-off)².
    pub curved_wing: PerLayer,
}

/// A box is small enough for a line if (distance × `beside`)² + `above`² reaches its radius squared.
#[derive(Clone, Copy, Default)]
struct Ellipse {
    beside: f32,
    above: f32,
    /// What takes the place of `beside` once the box is clear of the Gaussian.
    clear: f32,
}

/// What is known of a line without looking at its layers.
#[derive(Clone, Copy, Default)]
pub struct Line {
    pub center: f64,
    /// The first of its rows of [`Parameters`].
    pub first_row: u32,
    /// The largest shift, γ and σ of any layer.
    pub spread: f32,
    pub lorentz: f32,
    pub doppler: f32,
    /// At a distance d, its weighted depth is about this over d².
    pub wing: f32,
    /// The largest weight of any layer.
    pub most_weight: f32,
    /// What its cut-off may cost a bin.
    pub allowed: f32,
    /// The squared distances from which the Gaussian does not matter, and from which the two-point rule serves.
    pub clear_from: f32,
    two_points_from: f32,
    /// Its part of the series of all lines that differ from Voigt's, and the distance within which it does so.
    pub first_term: u32,
    pub terms: u32,
    pub difference_reach: f32,
    core_rule: Rule,
    interpolation: Ellipse,
    quadrature: Ellipse,
}

/// Where a line is added: at eight places in a box.
pub struct Destination<'a> {
    pub range: &'a TargetRange,
    pub places: &'a [f32; NODES],
    /// Whether a line that ends within a node's strip counts there in part, which keeps its area.
    pub has_strips: bool,
    pub cutoff: Cutoff,
    pub chi: Option<&'a ChiFits>,
    pub rows: &'a mut [NodeValues],
}

/// The box's radius over the major half axis of the ellipse with this ρ.
#[inline(always)]
fn per_major_axis(rho: f32) -> f32 {
    2.0 * rho / (rho * rho + 1.0)
}

impl Line {
    /// `weighted` is the area times each layer's weight, and `allowed` is this line's part of the absolute allowance.
    /// It is `None` if no rule is accurate enough.
    #[inline(always)]
    pub fn new<S: Simd>(own: &Parameters, weighted: Wide<S>, allowed: f32, allowance: &Allowance) -> Option<Self> {
        aside_on_baseline!(S, {
            let simd = weighted.token();
            let (lorentz, doppler, cap) = (own.lorentz.load(simd), own.doppler.load(simd), allowance.relative.recip());
            let width = (doppler.mul_add(0.7, lorentz) * AREA_PER_WIDTH).max(allowance.resolution);
            // Each of these is the line over the error that it may have.
            let excess = weighted * (COHERENT_LANES / allowed) * width.approximate_recip();
            let y = (lorentz * doppler.approximate_recip()).max(1e-12);
            let (per_y, gaussian_share) = (y.approximate_recip(), (y + 1.0).approximate_recip());
            let depth = gaussian_share * DOPPLER_DEPTH as f32;
            let growth = (depth * depth).mul_add(0.3, 1.0);
            let growth = (growth * growth) * (growth * growth);
            // That wider Lorentzian overstates a thin wing, so its relative error must be so much smaller.
            let near = excess.min(depth.mul_add(per_y, 1.0) * cap) * growth;
            let plain = excess.min(cap);

            let rho = near.mul_add(ERROR_ABOVE, 1.05).sqrt().sqrt().sqrt();
            let twice_height = depth.mul_add(doppler, lorentz) * 2.0;
            let above = [
                twice_height * rho * rho.mul_sub(rho, 1.0).approximate_recip(),
                twice_height * rho.sqrt() * (rho - 1.0).approximate_recip(),
            ];
            let worst = fearless_simd::f32x4::simd_from(
                simd,
                [near.reduce_max(), (excess * y.min(1.0)).min(cap).reduce_max(), 0.0, 0.0],
            );
            let rho = worst.mul_add(ERROR_BESIDE, 1.05).sqrt().sqrt().sqrt();
            let rhos = [rho.to_array(), rho.sqrt().to_array()];
            let ellipse = |which: usize, above: f32| Ellipse {
                beside: per_major_axis(rhos[which][0]),
                above,
                clear: per_major_axis(rhos[which][1]),
            };

            // The Gaussian is e^(−x²) of the peak, and the Lorentz wing near there about y/30 of it.
            let reach = (rough_ln(excess.min(per_y * (30.0 * cap)).max(1.0)) + 1.5).max(3.0);
            let root = (plain * 2.5).sqrt();
            let (variance, squared) = (doppler * doppler, lorentz * lorentz);
            let clear = reach.max((root * 8f32.sqrt()).sqrt() + 3.0);
            let mut core_rule = None;
            for (rule, fit, factor) in [
                (Rule::DoubleFit, &POLES[2], 1.0),
                (Rule::LongFit, &POLES[1], ROUNDING_FACTOR),
                (Rule::ShortFit, &POLES[0], 1.0),
            ] {
                let by_area = excess * gaussian_share * gaussian_share * fit.area_error as f32;
                if by_area.min(per_y * (cap * fit.relative_error as f32)).simd_le(1.0 / factor).all_true() {
                    core_rule = Some(rule);
                }
            }
            Some(Self {
                spread: own.shift.load(simd).abs().reduce_max(),
                lorentz: lorentz.reduce_max(),
                doppler: doppler.reduce_max(),
                wing: (weighted * lorentz).reduce_sum() * FRAC_1_PI,
                most_weight: (weighted * (own.area.load(simd) + 1e-36).approximate_recip()).reduce_max(),
                allowed,
                clear_from: clear.mul_sub(variance, squared).reduce_max(),
                two_points_from: clear.max(root + 3.0).mul_sub(variance, squared).reduce_max(),
                core_rule: core_rule?,
                interpolation: ellipse(0, above[0].reduce_min()),
                quadrature: ellipse(1, above[1].reduce_min()),
                ..Self::default()
            })
        })
    }

    /// Takes its poles to be nearer to the real axis, by this factor.
    pub fn narrow(&mut self, factor: f32) {
        self.interpolation.above *= factor;
        self.quadrature.above *= factor;
    }

    /// `distance` is from the centre to the middle of a box.
    #[inline(always)]
    fn fits(&self, ellipse: &Ellipse, distance: f32, radius: f32) -> bool {
        let nearest = (distance - self.spread).max(0.0);
        let (beside, gap) = (nearest * ellipse.beside, nearest - radius);
        (beside * beside + ellipse.above * ellipse.above >= radius * radius)
            | ((gap * gap.abs() >= self.clear_from) & ((nearest - POLE_SHIFT * self.doppler) * ellipse.clear >= radius))
    }

    /// Whether a polynomial through a box's nodes stands for the line.
    #[inline(always)]
    pub fn is_smooth(&self, distance: f32, radius: f32) -> bool {
        self.fits(&self.interpolation, distance, radius)
    }

    /// Whether a box's nodes give the line's mean over it.
    #[inline(always)]
    pub fn is_resolved(&self, distance: f32, radius: f32) -> bool {
        self.fits(&self.quadrature, distance, radius)
    }

    /// Adds the line and its derivatives, whose parameters are `rows`. `series` holds those of all lines.
    #[inline(always)]
    pub fn add<S: Simd, const DERIVATIVES: bool>(
        &self,
        simd: S,
        (rows, series): (&[Parameters], &[PerLayer]),
        to: &mut Destination<'_>,
    ) {
        let (offset, radius) = ((to.range.middle - self.center) as f32, to.range.radius as f32);
        let gap = (offset.abs() - self.spread - radius).max(0.0);
        let rule = match gap * gap {
            squared if squared >= self.two_points_from => Rule::TwoPoints,
            squared if squared >= self.clear_from => Rule::FourPoints,
            _ => self.core_rule,
        };
        let unit = radius.max(LEAST_UNIT * (offset.abs() + self.lorentz + self.doppler));
        let (own, scale) = (&rows[0], unit.recip());
        let places = &(PerNode::simd_from(simd, *to.places) * (radius * scale)).to_array();
        let (area, lorentz) = (own.area.load(simd), own.lorentz.load(simd));
        let line = Placed {
            offset: (-own.shift.load(simd) + offset) * scale,
            lorentz: lorentz * scale,
            doppler: own.doppler.load(simd) * scale,
        };
        let ends = [-1.0, 1.0].map(|side| (to.cutoff.exact - side * (to.range.middle - self.center)) as f32);
        let is_cut = ends[0].min(ends[1]) < self.spread + radius;
        let (per_wing, bend) = (to.cutoff.per_wing(lorentz), to.cutoff.pedestal * unit * unit);
        if !DERIVATIVES && !is_cut && to.chi.is_none() && gap >= self.difference_reach {
            let (weighting, sums) =
                (Weighting::new(own, area * scale, area * lorentz, per_wing, bend), &mut to.rows[0]);
            match rule.pairs() {
                [only] => return weighting.add_fractions([Fraction::new(line, only)], line.offset, places, sums),
                [first, second] => {
                    let fractions = [Fraction::new(line, first), Fraction::new(line, second)];
                    return weighting.add_fractions(fractions, line.offset, places, sums);
                }
                _ => {}
            }
        }
        let mut profile = evaluate::<S, DERIVATIVES>(line, rule, places);
        if !DERIVATIVES && gap < self.difference_reach {
            let series = &series[self.first_term as usize..][..self.terms as usize];
            add_difference(series, line.offset, places, unit, &mut profile.values);
        }
        #[allow(clippy::needless_range_loop, reason = "The index also chooses the row of the output.")]
        for row in 0..if DERIVATIVES { rows.len() } else { 1 } {
            let (change, mut values, mut weight, mut wing) = (&rows[row], profile.values, area * scale, area * lorentz);
            if row > 0 {
                // A line is homogeneous in Δ, γ and σ, so σ ∂f/∂σ = −(f + γ ∂f/∂γ + Δ ∂f/∂Δ).
                let spread = change.doppler.load(simd) * (-2.0 * scale * scale * scale) / (line.doppler * line.doppler);
                let by_value = change.area.load(simd).mul_add(scale, spread);
                let by_lorentz = spread.mul_add(line.lorentz, change.lorentz.load(simd) * (scale * scale));
                let (moved, stretched) = (change.shift.load(simd) * (-2.0 * scale * scale), spread + spread);
                for (node, value) in values.iter_mut().enumerate() {
                    let x = line.offset + places[node];
                    let by_square = x.mul_add(stretched, moved) * x * profile.by_square[node];
                    *value = value.mul_add(by_value, profile.by_lorentz[node].mul_add(by_lorentz, by_square));
                }
                (weight, wing) =
                    (Wide::splat(simd, 1.0), change.area.load(simd).mul_add(lorentz, change.lorentz.load(simd)));
            }
            let weighting = Weighting::new(change, weight, wing, per_wing, bend);
            for (node, value) in values.iter_mut().enumerate() {
                let x = line.offset + places[node];
                *value = weighting.apply(*value, x * x);
            }
            if let Some(fits) = to.chi {
                // Over a line's shift, χ is a straight line.
                let [chi, slope, ..] =
                    fits.taylor(offset, PerNode::simd_from(simd, *to.places).mul_add(radius, offset));
                let (chi, slope, back) = (chi.to_array(), slope.to_array(), -own.shift.load(simd));
                for (node, value) in values.iter_mut().enumerate() {
                    *value *= back.mul_add(slope[node], chi[node]);
                    if row > 0 {
                        *value -= profile.values[node] * change.shift.load(simd) * (slope[node] * scale);
                    }
                }
            }
            if is_cut {
                let shift = own.shift.load(simd);
                for (node, value) in values.iter_mut().enumerate() {
                    *value *= to.coverage(node, (-shift + ends[0]) / radius, (shift + ends[1]) / radius);
                }
            }
            for (sum, value) in to.rows[row].iter_mut().zip(values) {
                sum.add(value);
            }
        }
    }
}

/// What turns a profile into one row of a line: a weight, and less the pedestal, which is a parabola.
#[derive(Clone, Copy)]
struct Weighting<S: Simd> {
    weight: Wide<S>,
    level: Wide<S>,
    curvature: Wide<S>,
}

impl<S: Simd> Weighting<S> {
    /// `wing` is the row's area times γ, and `bend` is the squared unit of length over the squared cut-off.
    #[inline(always)]
    fn new(row: &Parameters, weight: Wide<S>, wing: Wide<S>, per_wing: Wide<S>, bend: f32) -> Self {
        let curved = row.curved_wing.load(weight.token()) * per_wing;
        Self { weight, level: -wing.mul_add(per_wing, curved), curvature: curved * bend }
    }

    #[inline(always)]
    fn apply(&self, profile: Wide<S>, square: Wide<S>) -> Wide<S> {
        profile.mul_add(self.weight, square.mul_add(self.curvature, self.level))
    }

    /// Adds a profile of few pairs node by node, so that it stays in registers. Most lines come this way.
    #[inline(always)]
    fn add_fractions<const PAIRS: usize>(
        &self,
        fractions: [Fraction<Wide<S>>; PAIRS],
        offset: Wide<S>,
        places: &[f32; NODES],
        sums: &mut NodeValues,
    ) {
        for (sum, &place) in sums.iter_mut().zip(places) {
            let square = (offset + place) * (offset + place);
            let mut profile = fractions[0].at(square);
            for fraction in &fractions[1..] {
                profile += fraction.at(square);
            }
            sum.add(self.apply(profile, square));
        }
    }
}

impl Destination<'_> {
    /// How much of a node a line covers, which reaches so many radii `below` and `above` the box's middle.
    #[inline(always)]
    fn coverage<S: Simd>(&self, node: usize, below: Wide<S>, above: Wide<S>) -> Wide<S> {
        // With a pedestal the line comes down to zero, and has no step whose area must be kept.
        if self.has_strips && self.cutoff.pedestal == 0.0 {
            let margin = (below + STRIP_MIDDLES[node]).min(above - STRIP_MIDDLES[node]);
            return margin.mul_add(0.5 / WEIGHTS[node], 0.5).max(0.0).min(1.0);
        }
        let one = Wide::splat(below.token(), 1.0);
        (below + self.places[node]).min(above - self.places[node]).simd_ge(0.0).select(one, one * 0.0)
    }
}
