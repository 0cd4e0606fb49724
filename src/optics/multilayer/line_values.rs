//! Adds one line in sixteen layers at a box's nodes, with its pedestal, χ, cut-off and derivatives.

use super::chi_fits::ChiFits;
use super::cutoff::Cutoff;
use super::line::{Line, Parameters};
use super::nodes::{NODES, NodeValues, STRIP_MIDDLES, TargetRange, WEIGHTS};
use super::profile::{Fraction, Placed, evaluate};
use super::speed_dependence::add_difference;
use crate::vector::narrow::Wide;
use crate::vector::single::{PerLayer, PerNode};
use crate::vector::*;

/// Lengths count in a box's radius, but in no less than this share of the largest, whose fourth power must stay in
/// range.
const LEAST_UNIT: f32 = 1e-6;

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

impl Line {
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
        let rule = self.rule_at(gap);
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
