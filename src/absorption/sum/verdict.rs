//! What one box does with a cluster, and with the lines of a group.

use std::f64::consts::FRAC_1_PI;

use super::chi::Piece;
use super::lines::{ODD_WEIGHT, effective_width};
use super::multipole::Cluster;
use super::rules::{Bounds, INNER_SHARE, MOST_CHI_CHANGE, POLE_SHIFT, Rules, WING_EXCESS};
use super::setup::Setup;
use super::tree::{Limits, Tree};
use super::view::View;
use super::zone::Zone;
use crate::vector::*;

/// A cluster that is not taken is opened once it is this large beside the box's radius.
const OPENING_RATIO: f64 = 0.5;
/// The share of what is left of an allowance that one cluster may take, and one line of its lane's part.
/// Most of what goes is far smaller, so the allowance lasts to the leaves.
const GREED: (f64, f64) = (0.25, 0.8);
/// Where a box has more groups than this, each line may take less in proportion.
const PACE: f64 = 4.0;
/// The wing is steeper than 1/Δ² where the Gaussian is near, which this allows for at the cut-off.
const KEPT_MARGIN: f64 = 1e-3;
/// Within this share of the cut-off, a pedestal leaves that share of a line.
const WELL_INSIDE: (f64, f64) = (0.25, 0.9);

pub enum Verdict {
    /// It does not reach the box, or is left out.
    Gone,
    /// With which length of its series.
    Add(usize),
    Open,
    Defer,
}

/// One box's view of the clusters of one tree and one piece of χ.
pub struct Judge<'a> {
    rules: &'a Rules,
    limits: &'a [Limits],
    span: (f64, f64),
    middle: f64,
    radius: f64,
    window: (f64, f64),
    /// A cluster that reaches past this distance is held to the strict bounds.
    strict_from: f64,
    /// A cluster must be farther than this; it is infinite if χ changes too much over the box.
    least_room: f64,
    /// A cluster of up to this size is deferred.
    deferred_size: f64,
    /// What leaving a cluster out costs, over its bounds on the wing and on the top.
    prices: (f64, f64),
    /// Within this distance a cluster counts towards the floor, with this weight.
    floor: (f64, f64),
}

impl<'a> Judge<'a> {
    #[inline(always)]
    pub fn new(setup: &'a Setup, zone: &Zone, tree: &'a Tree, piece: &Piece) -> Self {
        let (rules, price) = (&setup.rules, piece.factor * tree.layout.price);
        let has_floor = piece.slope == 0.0 && tree.limits.is_empty() && setup.absolute == 0.0;
        Self {
            rules,
            limits: &tree.limits,
            span: (zone.low, zone.high),
            middle: zone.middle,
            radius: zone.radius,
            window: (piece.low, piece.high),
            strict_from: match (piece.slope != 0.0, rules.pedestal) {
                (true, _) => 0.0,
                (_, true) => INNER_SHARE * rules.cutoff,
                _ => f64::INFINITY,
            },
            least_room: if piece.slope.abs() * zone.radius <= MOST_CHI_CHANGE { zone.radius } else { f64::INFINITY },
            deferred_size: if zone.leaves.len() > 1 { OPENING_RATIO * zone.radius } else { -1.0 },
            prices: (price, price * larger(1.0, zone.thinness)),
            floor: (if has_floor { smaller(WELL_INSIDE.0 * rules.cutoff, smaller(piece.high, -piece.low)) } else { 0.0 }, piece.factor * WELL_INSIDE.1 / WING_EXCESS),
        }
    }

    /// `left` is what the box may still leave out.
    #[inline(always)]
    pub fn judge(&self, cluster: &Cluster, index: usize, left: &mut f64) -> Verdict {
        let (rules, first, last) = (self.rules, self.span.0 - cluster.high, self.span.1 - cluster.low);
        if first > self.window.1 || last < self.window.0 {
            return Verdict::Gone;
        }
        let mut is_unlimited = true;
        if let Some(limits) = self.limits.get(index) {
            if self.span.1 < limits.outer.0 || self.span.0 > limits.outer.1 {
                return Verdict::Gone;
            }
            is_unlimited = self.span.0 >= limits.inner.0 && self.span.1 <= limits.inner.1;
        }
        let (radius, distance) = (f64::from(cluster.radius), (self.middle - cluster.middle()).abs());
        let (nearest, gap, farthest) = (larger(first, -last), distance - self.radius, larger(last, -first));
        let bounds = if farthest + radius > self.strict_from { &rules.strict } else { &rules.usual };
        let is_clear = nearest >= f64::from(cluster.reach);
        let mut size = radius;
        if gap >= radius * bounds.multipole_distance && (distance - radius) * bounds.inverse_major >= self.least_room && is_clear {
            if first >= self.window.0 && last <= self.window.1 && farthest + rules.cut_margin * (self.radius + radius) <= rules.cutoff && is_unlimited {
                return Verdict::Add(self.series_length(gap, radius, farthest));
            }
            // A cluster that only straddles a cut gains nothing from being smaller than its spread.
            size = 0.5 * (cluster.high - cluster.low);
        }
        if size <= self.deferred_size {
            return Verdict::Defer;
        }
        let (most, top, squared) = (GREED.0 * *left, cluster.size.top * self.prices.1, nearest * nearest);
        let mut wing = (cluster.size.odd * nearest + cluster.size.wing) * self.prices.0;
        if rules.pedestal {
            wing *= 1.0 + KEPT_MARGIN - squared * rules.per_cutoff_squared;
        }
        if is_clear && wing < most * squared {
            *left -= smaller(top, wing / squared);
        } else if top < most {
            *left -= top;
        } else {
            return Verdict::Open;
        }
        Verdict::Gone
    }

    #[inline(always)]
    fn series_length(&self, gap: f64, radius: f64, farthest: f64) -> usize {
        let (Rules { cutoff, multipole_powers, .. }, mut kept) = (self.rules, 1.0);
        // A short series errs by a share of the lines themselves, of which a pedestal may leave little.
        if self.rules.pedestal {
            kept = (cutoff - farthest) * (cutoff + farthest) / (cutoff * cutoff + 4.0 * radius * radius);
        }
        let power = smaller(gap / radius, 1e30).powi(4);
        usize::from(power * kept < multipole_powers[0]) + usize::from(power * power * kept < multipole_powers[1])
    }

    /// The least that a cluster adds to the magnitude of the sum in the box: a profile is at least γ/π over Δ² + γ² + σ²/2.
    #[inline(always)]
    pub fn floor(&self, cluster: &Cluster) -> f64 {
        let (farthest, radius) = (larger(self.span.1 - cluster.low, cluster.high - self.span.0), f64::from(cluster.radius));
        if farthest + radius < self.floor.0 { cluster.size.wing * self.floor.1 / (farthest * farthest + radius * radius) } else { 0.0 }
    }
}

/// What a box may still leave out of its groups, in equal parts for each lane.
pub struct Purse<S: Simd> {
    pub left: Block<S>,
    greed: f64,
}

impl<S: Simd> Purse<S> {
    #[inline(always)]
    pub fn new(simd: S, allowance: f64, groups: usize) -> Self {
        Self { left: Block::splat(simd, allowance * (1.0 / LANES as f64)), greed: smaller(GREED.1, PACE / groups as f64) }
    }
}

/// Those of `lanes` that count all over the box and are smooth there: the pole is outside the box's
/// ellipse, or the box is small beside the Gaussian.
#[inline(always)]
pub fn smooth_lines<S: Simd>(view: &View<'_, S>, setup: &Setup, zone: &Zone, lanes: LaneSet) -> LaneSet {
    let group = view.group;
    let Bounds { inverse_major, inverse_minor, gaussian_smoothness, .. } = *if (lanes & view.strict(&setup.rules)).any() { &setup.rules.strict } else { &setup.rules.usual };
    let (doppler, reach) = (view.load(&group.doppler), view.load(&group.reach));
    let shift = view.nearest.simd_ge(reach).select(doppler * POLE_SHIFT, reach);
    let across = ((view.load(&group.center) - zone.middle).abs() - shift).max(0.0) * inverse_major;
    let up = view.load(&group.lorentz) * inverse_minor;
    let outside_ellipse = across.mul_add(across, up * up).simd_ge(zone.radius * zone.radius);
    let within_gaussian = ((-up + zone.radius) * reach).simd_lt(doppler * doppler * gaussian_smoothness);
    if view.piece.slope.abs() * zone.radius > MOST_CHI_CHANGE { LaneSet::NONE } else { lanes & view.inside & LaneSet::of(outside_ellipse | within_gaussian) }
}

/// Charges the box for the lanes that are too small to matter in it, and returns them.
#[inline(always)]
pub fn leave_out<S: Simd>(view: &View<'_, S>, setup: &Setup, zone: &Zone, lanes: LaneSet, purse: &mut Purse<S>) -> LaneSet {
    let (group, price) = (view.group, view.splat(view.piece.factor * view.tree.layout.price));
    let (area, lorentz) = (view.load(&group.strength).abs() * price, view.load(&group.lorentz));
    // Each bound is a quotient: of the area by a width, or of the wing's weight by the distance squared.
    let (mut whole, mut wing) = (area, area * lorentz);
    if let Some(odd) = view.odd(price) {
        (whole, wing) = (odd.abs().mul_add(ODD_WEIGHT, area), odd.abs().mul_add(view.nearest, wing));
    }
    let width = effective_width(lorentz, view.load(&group.doppler), smaller(setup.resolution, 2.0 * zone.radius));
    let squared = view.nearest * view.nearest;
    wing *= WING_EXCESS * FRAC_1_PI;
    if setup.rules.pedestal {
        wing *= squared.mul_add(-setup.rules.per_cutoff_squared, 1.0 + KEPT_MARGIN);
    }
    let most = purse.left * purse.greed;
    let as_wing = view.nearest.simd_gt(group.reach) & wing.simd_lt(squared * most);
    let gone = lanes & LaneSet::of(as_wing | whole.simd_lt(width * most));
    if gone.any() {
        purse.left -= keep(gone.mask(area.token()), as_wing.select(wing, whole) / as_wing.select(squared, width));
    }
    gone
}
