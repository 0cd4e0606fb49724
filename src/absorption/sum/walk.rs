//! The walk down the tree of boxes, which decides where each cluster and line is added, or left out.

use std::f64::consts::FRAC_1_PI;
use std::ops::Range;

use super::chi::Piece;
use super::lines::{MAX_ROWS, ODD_WEIGHT, effective_width};
use super::local::{self, Local, NODE_BLOCKS};
use super::multipole::{Cluster, Moments, Sight};
use super::rules::{Bounds, INNER_SHARE, MOST_CHI_CHANGE, MULTIPOLE_TERMS, POLE_SHIFT, WING_EXCESS};
use super::terms::{self, CUBIC};
use super::tree::{Node, Tree};
use super::view::View;
use super::zone::{Job, Pending, Sink, Zone};
use crate::vector::*;
use crate::{Result, check};

/// A cluster that is not taken is opened once it is this large beside the box's radius.
const OPENING_RATIO: f64 = 0.5;
/// The share of a box's remaining allowance that one cluster may take; a line may take half as much,
/// so that a whole group fits. Most of what goes is far smaller, so the allowance lasts to the leaves.
const GREED: f64 = 0.25;
/// Between its nodes, a smooth sum stays above this share of their least value.
const DIP: f64 = 0.7;
/// Both trees are shallower than this, since counts fit 31 bits.
const MAX_DEPTH: usize = 33;

/// One thread's memory.
#[derive(Default)]
pub struct Memory {
    /// The lists of the boxes from the root to here, end to end.
    pub pending: Vec<Pending>,
    /// Their polynomials.
    locals: Vec<[Local; MAX_ROWS]>,
    zone: Zone,
}

/// What a box hands to its children.
#[derive(Clone, Copy)]
struct Legacy {
    /// Where its polynomials are in [`Memory::locals`].
    local: usize,
    /// A lower bound on the magnitude of the sum.
    floor: f64,
    spent: f64,
}

enum Verdict {
    Done,
    Open,
    Defer,
}

impl Memory {
    pub fn reserve(&mut self, pending: usize) -> Result<()> {
        self.pending.clear();
        check::reserve(&mut self.pending, pending, "the sum over lines")?;
        check::resize(&mut self.locals, MAX_DEPTH + 1, [Local::default(); MAX_ROWS], "the sum over lines")
    }

    /// Gives `sink` the boxes that cover the leaves `wanted`, in ascending order.
    pub fn walk(&mut self, job: Job<'_>, wanted: Range<usize>, sink: &mut dyn Sink) -> Result<()> {
        self.pending.clear();
        // A walk that failed may have left something at the nodes.
        (self.zone.values, self.zone.unsloped, self.zone.pedestals) = Default::default();
        for (index, tree) in job.trees.iter().enumerate() {
            let Some(node) = tree.root() else { continue };
            check::reserve(&mut self.pending, tree.pieces.len(), "the sum over lines")?;
            let item = |piece| Pending { node, lanes: LaneSet::NONE, tree: index as u16, piece: piece as u16 };
            self.pending.extend((0..tree.pieces.len()).map(item));
        }
        let (inherited, Self { pending, locals, zone }) = (0..self.pending.len(), self);
        let mut walk = Walk { job, wanted, sink, pending, locals, zone, opened: [Node::default(); MAX_DEPTH] };
        walk.visit(0..job.leaf_count(), inherited, Legacy { local: 0, floor: 0.0, spent: 0.0 })
    }
}

struct Walk<'a> {
    job: Job<'a>,
    wanted: Range<usize>,
    sink: &'a mut dyn Sink,
    pending: &'a mut Vec<Pending>,
    locals: &'a mut [[Local; MAX_ROWS]],
    zone: &'a mut Zone,
    /// The second children of the clusters being opened.
    opened: [Node; MAX_DEPTH],
}

impl Walk<'_> {
    fn visit(&mut self, leaves: Range<usize>, inherited: Range<usize>, parent: Legacy) -> Result<()> {
        let (start, level) = (self.pending.len(), self.job.setup.rules.level);
        dispatch!(level, simd => self.gather(simd, leaves.clone(), inherited, parent))?;
        let near = &self.pending[start..];
        let is_last = leaves.len() == 1 || self.sink.takes_whole(leaves.len(), near);
        if is_last {
            self.sink.take_lines(self.zone, near)?;
        }
        let mut own = Legacy { spent: self.zone.spent, ..parent };
        if self.zone.touched {
            dispatch!(level, simd => self.interpolate(simd, &mut own));
        }
        if is_last {
            self.sink.finish(self.zone, &self.locals[own.local][..self.job.setup.rows()])?;
        } else {
            let (middle, list) = (leaves.start.midpoint(leaves.end), start..self.pending.len());
            if self.wanted.start < middle {
                self.visit(leaves.start..middle, list.clone(), own)?;
            }
            if self.wanted.end > middle {
                self.visit(middle..leaves.end, list, own)?;
            }
        }
        self.pending.truncate(start);
        Ok(())
    }

    /// Starts a box, and lets it take what it can of its parent's list.
    #[inline(always)]
    fn gather<S: Simd>(
        &mut self,
        simd: S,
        leaves: Range<usize>,
        inherited: Range<usize>,
        parent: Legacy,
    ) -> Result<()> {
        let (Job { targets, leaf_size, setup, .. }, zone) = (self.job, &mut *self.zone);
        zone.low = targets.position(leaves.start * leaf_size);
        zone.high = targets.position(targets.last_position(leaves.end * leaf_size));
        zone.middle = 0.5 * (zone.low + zone.high);
        zone.radius = larger(larger(zone.high - zone.middle, zone.middle - zone.low), 1e-130);
        zone.offsets = local::node_offsets(simd, zone.radius);
        zone.allowed = setup.half_allowance(larger(-zone.low, zone.high)) + setup.rules.omitted * parent.floor;
        (zone.leaves, zone.spent, zone.touched) = (leaves, parent.spent, false);
        for index in inherited {
            self.take(simd, self.pending[index])?;
        }
        Ok(())
    }

    /// Joins the nodes' values to the parent's polynomials, and leaves the nodes clear.
    #[inline(always)]
    fn interpolate<S: Simd>(&mut self, simd: S, legacy: &mut Legacy) {
        let zone = &mut *self.zone;
        for row in 0..self.job.setup.rows() {
            let mut values = std::mem::take(&mut zone.values[row]);
            if self.job.setup.rules.pedestal {
                let pedestal = std::mem::take(&mut zone.pedestals[row]);
                for (value, offsets) in values.iter_mut().zip(&zone.offsets) {
                    add(value, -polynomial(load(simd, offsets), &pedestal));
                }
            }
            self.locals[legacy.local][row].add_values(simd, zone.middle, &zone.offsets, &mut values);
            self.locals[legacy.local + 1][row] = Local::through(simd, zone.middle, zone.radius, &values);
            if row == 0 {
                let least = load(simd, &values[0]).abs().min(load(simd, &values[NODE_BLOCKS - 1]).abs());
                legacy.floor = larger(legacy.floor, DIP * least.reduce_min());
            }
        }
        legacy.local += 1;
    }

    /// Adds, drops, opens or defers one item and whatever it opens into.
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, mut item: Pending) -> Result<()> {
        let (source, mut depth) = (self.job.source(&item), 0);
        loop {
            let mut lanes = item.lanes;
            if !lanes.any() {
                match self.take_cluster(simd, source, item.node.cluster as usize) {
                    Verdict::Done => {}
                    Verdict::Defer => self.defer(item)?,
                    Verdict::Open if item.node.group_count == 1 => lanes = LaneSet::ALL,
                    Verdict::Open => {
                        [item.node, self.opened[depth]] = item.node.children();
                        depth += 1;
                        continue;
                    }
                }
            }
            if lanes.any() {
                let (span, rules) = ((self.zone.low, self.zone.high), &self.job.setup.rules);
                let view = View::new(simd, (source.0, source.1), item.node.first_group as usize, span, rules);
                let left = self.take_lines(&view, lanes & view.reached);
                if left.any() {
                    self.defer(Pending { lanes: left, ..item })?;
                }
            }
            if depth == 0 {
                return Ok(());
            }
            depth -= 1;
            (item.node, item.lanes) = (self.opened[depth], LaneSet::NONE);
        }
    }

    #[inline(always)]
    fn defer(&mut self, item: Pending) -> Result<()> {
        check::reserve(self.pending, 1, "the sum over lines")?;
        self.pending.push(item);
        Ok(())
    }

    #[inline(always)]
    fn take_cluster<S: Simd>(&mut self, simd: S, (tree, piece, set): (&Tree, &Piece, usize), index: usize) -> Verdict {
        let (setup, zone, cluster) = (self.job.setup, &mut *self.zone, &tree.clusters[index]);
        let rules = &setup.rules;
        let (first, last) = (zone.low - cluster.high, zone.high - cluster.low);
        if first > piece.high || last < piece.low {
            return Verdict::Done;
        }
        let (radius, distance) = (f64::from(cluster.radius), (zone.middle - cluster.middle()).abs());
        let (nearest, farthest, gap) = (larger(first, -last), larger(last, -first), distance - zone.radius);
        let mut inside = (first >= piece.low)
            & (last <= piece.high)
            & (farthest + rules.cut_margin * (zone.radius + radius) <= rules.cutoff);
        if let Some(limits) = tree.limits.get(index) {
            if zone.high < limits.outer.0 || zone.low > limits.outer.1 {
                return Verdict::Done;
            }
            inside &= (zone.low >= limits.inner.0) & (zone.high <= limits.inner.1);
        }
        let is_strict = (piece.slope != 0.0) | (rules.pedestal & (farthest + radius > INNER_SHARE * rules.cutoff));
        let bounds = if is_strict { &rules.strict } else { &rules.usual };
        let is_clear = nearest >= f64::from(cluster.reach);
        let separated = (gap >= radius * bounds.multipole_distance)
            & ((distance - radius) * bounds.inverse_major >= zone.radius)
            & (piece.slope.abs() * zone.radius <= MOST_CHI_CHANGE)
            & is_clear;
        if !(separated && inside) {
            // A cluster that only straddles a cut gains nothing from being smaller than its spread.
            let size = if separated { 0.5 * (cluster.high - cluster.low) } else { radius };
            if zone.leaves.len() > 1 && size <= OPENING_RATIO * zone.radius {
                return Verdict::Defer;
            }
            let mut bound = cluster.size.top * larger(1.0, 0.5 * setup.resolution / zone.radius);
            if is_clear && nearest > 0.0 {
                let inverse = nearest.recip();
                bound = smaller(
                    bound,
                    (cluster.size.wing * inverse + cluster.size.odd)
                        * inverse
                        * kept_share(rules.pedestal, nearest, rules.cutoff),
                );
            }
            let cost = bound * piece.factor * tree.layout.price;
            if cost < GREED * (zone.allowed - zone.spent) {
                zone.spent += cost;
                return Verdict::Done;
            }
            return Verdict::Open;
        }
        // A short series errs by a share of the lines themselves, of which a pedestal may leave little.
        let mut kept = 1.0;
        if rules.pedestal {
            kept = (rules.cutoff - farthest) * (rules.cutoff + farthest)
                / (rules.cutoff * rules.cutoff + 4.0 * radius * radius);
        }
        let power = smaller(gap / radius, 1e30).powi(4);
        let length = usize::from(power * kept < rules.multipole_powers[0])
            + usize::from(power * power * kept < rules.multipole_powers[1]);
        zone.touched = true;
        if tree.layout.rows > 1 || tree.layout.powers > 1 || set > 0 {
            aside!(simd, add_cluster_rows(simd, zone, (tree, piece, set), index, length));
            return Verdict::Done;
        }
        let (moments, pedestal) = tree.summary(index, 0, 0);
        add_series(
            &Sight::new(simd, cluster, zone.middle, &zone.offsets, piece.factor),
            length,
            moments,
            &mut zone.values[0],
        );
        if let [constant] = pedestal {
            zone.pedestals[0][0] += constant * piece.factor;
        }
        Verdict::Done
    }

    /// Returns the lanes that are left for smaller boxes.
    #[inline(always)]
    fn take_lines<S: Simd>(&mut self, view: &View<'_, S>, lanes: LaneSet) -> LaneSet {
        let (setup, group) = (self.job.setup, view.group);
        let lanes = lanes - self.leave_out(view, lanes);
        if !lanes.any() {
            return lanes;
        }
        let zone = &mut *self.zone;
        let strict = lanes & view.strict(&setup.rules);
        let Bounds { inverse_major, inverse_minor, gaussian_smoothness, .. } =
            *if strict.any() { &setup.rules.strict } else { &setup.rules.usual };
        // Smooth: the pole is outside the box's ellipse, or the box is small beside the Gaussian.
        let (doppler, reach) = (view.load(&group.doppler), view.load(&group.reach));
        let shift = view.nearest.simd_ge(reach).select(doppler * POLE_SHIFT, reach);
        let across = ((view.load(&group.center) - zone.middle).abs() - shift).max(0.0) * inverse_major;
        let up = view.load(&group.lorentz) * inverse_minor;
        let outside_ellipse = across.mul_add(across, up * up).simd_ge(zone.radius * zone.radius);
        let within_gaussian = ((-up + zone.radius) * reach).simd_lt(doppler * doppler * gaussian_smoothness);
        let smooth = lanes & view.inside & LaneSet::of(outside_ellipse | within_gaussian);
        if !smooth.any() || view.piece.slope.abs() * zone.radius > MOST_CHI_CHANGE {
            return lanes;
        }
        zone.add_smooth(view, setup, smooth);
        lanes - smooth
    }

    /// Charges the box for the lanes that are too small to matter in it, and returns them.
    #[inline(always)]
    fn leave_out<S: Simd>(&mut self, view: &View<'_, S>, lanes: LaneSet) -> LaneSet {
        let (setup, zone, group) = (self.job.setup, &mut *self.zone, view.group);
        let most = 0.5 * GREED * (zone.allowed - zone.spent);
        let price = view.piece.factor * view.tree.layout.price;
        let (area, lorentz) = (view.load(&group.strength).abs() * price, view.load(&group.lorentz));
        // Each bound is a quotient: of the area by a width, or of the wing's weight by the distance squared.
        let (mut whole, mut wing) = (area, area * lorentz);
        if view.tree.layout.traits.mixing {
            let odd = view.lines().odd(area.token()).abs() * price;
            (whole, wing) = (odd.mul_add(ODD_WEIGHT, area), odd.mul_add(view.nearest, wing));
        }
        let width = effective_width(lorentz, view.load(&group.doppler), smaller(setup.resolution, 2.0 * zone.radius));
        let squared = view.nearest * view.nearest;
        wing *= WING_EXCESS * FRAC_1_PI;
        if setup.rules.pedestal {
            wing *= squared.mul_add(-setup.rules.cutoff.powi(-2), 1.0 + KEPT_MARGIN);
        }
        let as_wing = view.nearest.simd_gt(group.reach) & wing.simd_lt(squared * most);
        let gone = lanes & LaneSet::of(as_wing | whole.simd_lt(width * most));
        if gone.any() {
            let bounds = (as_wing.select(wing, whole) / as_wing.select(squared, width)).to_array();
            zone.spent += gone.map(|lane| bounds[lane]).sum::<f64>();
        }
        gone
    }
}

/// The wing is steeper than 1/Δ² where the Gaussian is near, which this allows for at the cut-off.
const KEPT_MARGIN: f64 = 1e-3;

/// A bound on the share of a wing's bound that a pedestal leaves, from `nearest` outwards.
#[inline(always)]
fn kept_share(pedestal: bool, nearest: f64, cutoff: f64) -> f64 {
    if pedestal { 1.0 + KEPT_MARGIN - (nearest / cutoff).powi(2) } else { 1.0 }
}

#[inline(always)]
fn add_series<S: Simd>(sight: &Sight<S>, length: usize, moments: &Moments, values: &mut local::Nodes) {
    match length {
        0 => sight.add::<{ MULTIPOLE_TERMS[0] }>(moments, values),
        1 => sight.add::<{ MULTIPOLE_TERMS[1] }>(moments, values),
        _ => sight.add::<{ MULTIPOLE_TERMS[2] }>(moments, values),
    }
}

/// Adds a cluster that has derivatives, a sloping χ or a curved pedestal.
#[inline(always)]
fn add_cluster_rows<S: Simd>(
    simd: S,
    zone: &mut Zone,
    (tree, piece, set): (&Tree, &Piece, usize),
    index: usize,
    length: usize,
) {
    let cluster: &Cluster = &tree.clusters[index];
    let offset = zone.middle - cluster.middle();
    let factor = if set == 0 { piece.factor } else { piece.factor * (piece.slope * (offset - piece.anchor)).exp() };
    let sight = Sight::new(simd, cluster, zone.middle, &zone.offsets, factor);
    for row in tree.layout.active_rows() {
        let (moments, sums) = tree.summary(index, set, row);
        let mut pedestal = [0.0; CUBIC];
        pedestal.iter_mut().zip(sums).for_each(|(out, sum)| *out = sum * factor);
        let pedestal = terms::shifted(pedestal, offset);
        // A derivative's series starts up to two terms later.
        let length = length + usize::from(row > 0 && length == 0);
        add_series(&sight, length, moments, if set == 0 { &mut zone.values[row] } else { &mut zone.unsloped[row] });
        if set == 0 {
            (0..CUBIC).for_each(|k| zone.pedestals[row][k] += pedestal[k]);
        } else {
            zone.apply_slope(simd, row, piece.slope, &pedestal);
        }
    }
}
