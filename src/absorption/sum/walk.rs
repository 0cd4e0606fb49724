//! The walk down the tree of boxes, which decides where each cluster and line is added.

use std::ops::Range;

use super::Targets;
use super::leaf::{Leaf, MAX_BLOCKS};
use super::local::{self, Local, Nodes};
use super::multipole::Cluster;
use super::rules::{MULTIPOLE_TERMS, POLE_SHIFT, Rules};
use super::sources::{Node, Sources};
use super::values::View;
use crate::shape::surface::Row;
use crate::vector::*;
use crate::{Result, check};

/// What a box leaves to its children: a whole cluster, or some lines of a group.
#[derive(Clone, Copy)]
pub struct Pending {
    node: Node,
    /// None for the whole cluster.
    lanes: LaneSet,
}

/// A cluster that is not taken is opened once it is this large beside the box's radius.
const OPENING_RATIO: f64 = 0.5;

/// One sum: what every thread shares.
pub struct Job<'a> {
    sources: &'a Sources,
    targets: Targets<'a>,
    rules: &'a Rules,
    accumulate: bool,
    pub leaf_size: usize,
}

impl<'a> Job<'a> {
    pub fn new(sources: &'a Sources, targets: Targets<'a>, rules: &'a Rules, accumulate: bool) -> Self {
        let leaf_size = leaf_blocks(sources, targets, rules) * LANES - usize::from(targets.are_bins());
        Self { sources, targets, rules, accumulate, leaf_size }
    }

    pub fn leaf_count(&self) -> usize {
        self.targets.count().div_ceil(self.leaf_size)
    }

    /// Computes the targets of `leaves` into `out`.
    pub fn walk(&self, leaves: Range<usize>, pending: &mut Vec<Pending>, out: &mut [f64]) -> Result<()> {
        pending.clear();
        pending.extend(self.sources.root().map(|node| Pending { node, lanes: LaneSet::NONE }));
        let inherited = 0..pending.len();
        let leaf = Leaf::new(self.leaf_size.div_ceil(LANES), self.targets.are_bins());
        Walk { job: self, wanted: leaves, pending, opened: [Node::default(); 32], leaf, row: Row::empty(), out }.visit(
            0..self.leaf_count(),
            inherited,
            &Local::default(),
        )
    }
}

/// Balances the fixed cost of a leaf against that of the lines near it, which grows with its size.
fn leaf_blocks(sources: &Sources, targets: Targets<'_>, rules: &Rules) -> usize {
    // In cycles, roughly: a leaf with its share of the boxes above; a line per target of a leaf.
    const LEAF: f64 = 900.0;
    const SMOOTH_LINE: f64 = 3.0;
    const SHARP_LINE: f64 = 14.0;
    let Some(root) = sources.clusters.first() else { return MAX_BLOCKS };
    let count = targets.count() as f64;
    let span = targets.position(targets.last_position(targets.count())) - targets.position(0);
    let lines_per_target = (sources.groups.len() * LANES) as f64 * (span / (root.high - root.low)).min(1.0) / count;
    let cost = |blocks: usize| {
        let size = (blocks * LANES) as f64;
        let smooth = 0.5 * size * span / count < sources.mean_lorentz * rules.inverse_minor;
        let line = if smooth { SMOOTH_LINE } else { SHARP_LINE * if rules.quick { 1.0 } else { 4.0 } };
        LEAF / size + lines_per_target * line * size
    };
    (1..=MAX_BLOCKS.min(targets.count() / LANES + 1)).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(1)
}

/// One box, while it takes what it can.
#[repr(align(64))]
struct Zone {
    offsets: Nodes,
    values: Nodes,
    low: f64,
    high: f64,
    middle: f64,
    radius: f64,
    is_leaf: bool,
    /// Whether anything has been added at the nodes.
    touched: bool,
    /// The sum of the pedestals of what was added at the nodes, and of what was added bin by bin.
    node_pedestal: f64,
    leaf_pedestal: f64,
}

/// One thread's state.
struct Walk<'a> {
    job: &'a Job<'a>,
    /// The leaves that `out` holds.
    wanted: Range<usize>,
    /// The lists of the boxes from the root to here, end to end.
    pending: &'a mut Vec<Pending>,
    /// The second children of the clusters being opened; the tree is under 32 deep.
    opened: [Node; 32],
    leaf: Leaf,
    row: Row,
    out: &'a mut [f64],
}

impl Walk<'_> {
    fn visit(&mut self, leaves: Range<usize>, inherited: Range<usize>, parent: &Local) -> Result<()> {
        let start = self.pending.len();
        let mut own = Local::default();
        let changed =
            dispatch!(self.job.rules.level, simd => self.process(simd, leaves.clone(), inherited, parent, &mut own))?;
        if leaves.len() > 1 {
            let (local, list) = (if changed { &own } else { parent }, start..self.pending.len());
            let middle = leaves.start.midpoint(leaves.end);
            if self.wanted.start < middle {
                self.visit(leaves.start..middle, list.clone(), local)?;
            }
            if self.wanted.end > middle {
                self.visit(middle..leaves.end, list, local)?;
            }
            self.pending.truncate(start);
        }
        Ok(())
    }

    /// Returns whether the box has a polynomial of its own, or keeps its parent's.
    #[inline(always)]
    fn process<S: Simd>(
        &mut self,
        simd: S,
        leaves: Range<usize>,
        inherited: Range<usize>,
        parent: &Local,
        own: &mut Local,
    ) -> Result<bool> {
        let Job { targets, leaf_size, .. } = *self.job;
        let (first, end) = (leaves.start * leaf_size, (leaves.end * leaf_size).min(targets.count()));
        let (low, high) = (targets.position(first), targets.position(targets.last_position(end)));
        let middle = 0.5 * (low + high);
        let radius = larger(larger(high - middle, middle - low), 1e-130);
        let mut zone = Zone {
            offsets: local::node_offsets(simd, radius),
            values: Nodes::default(),
            low,
            high,
            middle,
            radius,
            is_leaf: leaves.len() == 1,
            touched: false,
            node_pedestal: 0.0,
            leaf_pedestal: 0.0,
        };
        if zone.is_leaf {
            self.leaf.start(simd, targets, first, end - first);
        }
        for index in inherited {
            self.take(simd, &mut zone, self.pending[index])?;
        }
        if zone.touched {
            for value in zone.values.as_flattened_mut() {
                *value -= zone.node_pedestal;
            }
            parent.add_values(simd, middle, &zone.offsets, &mut zone.values);
            *own = Local::through(simd, middle, radius, &zone.values);
        }
        if zone.is_leaf {
            let out = &mut self.out[first - self.wanted.start * leaf_size..][..end - first];
            self.leaf.finish(
                simd,
                if zone.touched { own } else { parent },
                zone.leaf_pedestal,
                self.job.accumulate,
                out,
            );
        }
        Ok(zone.touched)
    }

    /// Adds, drops, opens or defers one item and whatever it opens into.
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, zone: &mut Zone, mut item: Pending) -> Result<()> {
        let mut depth = 0;
        loop {
            let mut lanes = item.lanes;
            if !lanes.any() {
                match self.take_cluster(simd, zone, item.node) {
                    Verdict::Done => {}
                    Verdict::Defer => self.defer(item)?,
                    Verdict::Open if item.node.group_count == 1 => lanes = LaneSet::ALL,
                    Verdict::Open => {
                        let [left, right] = item.node.children();
                        self.opened[depth] = right;
                        depth += 1;
                        item.node = left;
                        continue;
                    }
                }
            }
            if lanes.any() {
                let left = self.take_lines(simd, zone, item.node.first_group as usize, lanes);
                if left.any() {
                    self.defer(Pending { lanes: left, ..item })?;
                }
            }
            if depth == 0 {
                return Ok(());
            }
            depth -= 1;
            item = Pending { node: self.opened[depth], lanes: LaneSet::NONE };
        }
    }

    #[inline(always)]
    fn defer(&mut self, item: Pending) -> Result<()> {
        check::reserve(self.pending, 1, "the sum over lines")?;
        self.pending.push(item);
        Ok(())
    }

    #[inline(always)]
    fn take_cluster<S: Simd>(&self, simd: S, zone: &mut Zone, node: Node) -> Verdict {
        let Job { sources, rules, .. } = *self.job;
        let cluster: &Cluster = &sources.clusters[node.cluster as usize];
        let nearest = larger(zone.low - cluster.high, cluster.low - zone.high);
        if nearest > rules.cutoff {
            return Verdict::Done;
        }
        let (radius, distance) = (f64::from(cluster.radius), (zone.middle - cluster.middle()).abs());
        let gap = distance - zone.radius;
        let separated = (gap >= radius * rules.multipole_distances[2])
            & ((distance - radius) * rules.inverse_major >= zone.radius)
            & (nearest >= f64::from(cluster.reach));
        let farthest = larger(zone.high - cluster.low, cluster.high - zone.low);
        if !separated || farthest + rules.cut_margin * (zone.radius + radius) > rules.cutoff {
            // A cluster that only straddles the cut-off gains nothing from being smaller than its spread.
            let size = if separated { 0.5 * (cluster.high - cluster.low) } else { radius };
            return if zone.is_leaf || size > OPENING_RATIO * zone.radius { Verdict::Open } else { Verdict::Defer };
        }
        if gap >= radius * rules.multipole_distances[0] {
            cluster.add_to::<S, { MULTIPOLE_TERMS[0] }>(simd, zone.middle, &zone.offsets, &mut zone.values);
        } else if gap >= radius * rules.multipole_distances[1] {
            cluster.add_to::<S, { MULTIPOLE_TERMS[1] }>(simd, zone.middle, &zone.offsets, &mut zone.values);
        } else {
            cluster.add_to::<S, { MULTIPOLE_TERMS[2] }>(simd, zone.middle, &zone.offsets, &mut zone.values);
        }
        zone.touched = true;
        if rules.pedestal {
            zone.node_pedestal += sources.cluster_pedestals[node.cluster as usize];
        }
        Verdict::Done
    }

    /// Returns the lanes that are left for smaller boxes.
    #[inline(always)]
    fn take_lines<S: Simd>(&mut self, simd: S, zone: &mut Zone, index: usize, lanes: LaneSet) -> LaneSet {
        let Job { sources, rules, .. } = *self.job;
        let group = &sources.groups[index];
        let center = Block::simd_from(simd, group.center);
        let (past_low, past_high) = (center - zone.low, center - zone.high);
        let view = View { group, nearest: (-past_low).max(past_high).max(0.0), farthest: past_low.max(-past_high) };
        let lanes = lanes & LaneSet::of(view.nearest.simd_le(rules.cutoff));
        let inside = LaneSet::of(view.farthest.simd_le(rules.cutoff - rules.cut_margin * zone.radius));

        // Smooth: the pole is outside the box's ellipse, or the box is small beside the Gaussian.
        let (doppler, reach) = (view.load(&group.doppler), view.load(&group.reach));
        let shift = view.nearest.simd_ge(reach).select(doppler * POLE_SHIFT, reach);
        let across = ((center - zone.middle).abs() - shift).max(0.0) * rules.inverse_major;
        let up = view.load(&group.lorentz) * rules.inverse_minor;
        let outside_ellipse = across.mul_add(across, up * up).simd_ge(zone.radius * zone.radius);
        let within_gaussian = ((-up + zone.radius) * reach).simd_lt(doppler * doppler * rules.gaussian_smoothness);
        let smooth = lanes & inside & LaneSet::of(outside_ellipse | within_gaussian);

        let pedestals = if rules.pedestal { &sources.line_pedestals[index] } else { &[0.0; LANES] };
        if smooth.any() {
            view.add_values(rules, smooth, zone.middle, &zone.offsets, &mut self.row, &mut zone.values);
            zone.touched = true;
            if rules.pedestal {
                zone.node_pedestal += smooth.map(|lane| pedestals[lane]).sum::<f64>();
            }
        }
        let rest = lanes - smooth;
        if !zone.is_leaf || !rest.any() {
            return rest;
        }
        let whole = self.leaf.add(&view, rules, rest, inside, pedestals, &mut self.row);
        if rules.pedestal {
            zone.leaf_pedestal += whole.map(|lane| pedestals[lane]).sum::<f64>();
        }
        LaneSet::NONE
    }
}

enum Verdict {
    Done,
    Open,
    Defer,
}
