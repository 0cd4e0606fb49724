//! The walk down the tree of boxes, which decides where each cluster and line is added, or left out.

use std::ops::Range;

use super::acceptance::{self, Judge, Purse, Verdict};
use super::chi_corners;
use super::interaction_list::Far;
use super::target_box::{Job, Pending, Sink, Zone};
use crate::fmm::far::local::{self, Local, NODE_BLOCKS};
use crate::fmm::far::tree::Node;
use crate::fmm::sources::group::MAX_ROWS;
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "the sum over lines";
/// Between its nodes, a smooth sum stays above this share of their least value.
const DIP: f64 = 0.7;
/// Both trees are shallower than this, since counts fit 31 bits.
const MAX_DEPTH: usize = 33;
/// Smaller boxes are too many to report progress, which every thread must write to one place.
const REPORTED_LEAVES: usize = 32;

#[derive(Default)]
struct Lists {
    /// What the boxes from the root to here have left, end to end. Among the clusters, a count of 0 stands
    /// for some lines of one group that cross a corner of χ.
    clusters: Vec<Pending>,
    groups: Vec<Pending>,
    /// The smallest clusters that this box has opened.
    bundles: Vec<Pending>,
}

/// One thread's memory.
#[derive(Default)]
pub struct Memory {
    lists: Lists,
    /// The polynomials of the boxes from the root to here.
    locals: Vec<[Local; MAX_ROWS]>,
    zone: Zone,
}

/// What a box hands to its children.
#[derive(Clone)]
struct Legacy {
    /// Where its clusters, groups and polynomials are.
    clusters: Range<usize>,
    groups: Range<usize>,
    local: usize,
    /// Lower bounds on the magnitude of its polynomial, and of the whole sum.
    far_floor: f64,
    floor: f64,
    /// What has been left out.
    spent: f64,
}

impl Memory {
    pub fn reserve(&mut self, pending: usize) -> Result<()> {
        let Lists { clusters, groups, bundles } = &mut self.lists;
        for list in [clusters, groups, bundles] {
            list.clear();
            check::reserve(list, pending, PURPOSE)?;
        }
        check::resize(&mut self.locals, MAX_DEPTH + 1, [Local::default(); MAX_ROWS], PURPOSE)
    }

    /// Gives `sink` the boxes that cover the leaves `wanted`, in ascending order.
    pub fn walk(&mut self, job: Job<'_>, wanted: Range<usize>, sink: &mut dyn Sink) -> Result<()> {
        let Self { lists, locals, zone } = self;
        lists.clusters.clear();
        lists.groups.clear();
        // A walk that failed may have left something at the nodes.
        (zone.values, zone.pedestals) = Default::default();
        zone.scratch.queue.clear();
        for (index, tree) in job.trees.iter().enumerate() {
            let Some(node) = tree.root() else { continue };
            push(&mut lists.clusters, Pending { node, lanes: LaneSet::ALL, tree: index as u8, piece: 0 })?;
        }
        let root = Legacy {
            clusters: 0..lists.clusters.len(),
            groups: 0..0,
            local: 0,
            far_floor: 0.0,
            floor: 0.0,
            spent: 0.0,
        };
        Walk { job, wanted, sink, lists, locals, zone, opened: [Default::default(); MAX_DEPTH], far: Far::default() }
            .visit(0..job.leaf_count(), &root)
    }
}

struct Walk<'a> {
    job: Job<'a>,
    wanted: Range<usize>,
    sink: &'a mut dyn Sink,
    lists: &'a mut Lists,
    locals: &'a mut [[Local; MAX_ROWS]],
    zone: &'a mut Zone,
    /// The second children of the clusters being opened, each with its lowest piece of χ.
    opened: [(Node, usize); MAX_DEPTH],
    far: Far,
}

impl Walk<'_> {
    fn visit(&mut self, leaves: Range<usize>, parent: &Legacy) -> Result<()> {
        let level = self.job.setup.rules.level;
        match leaves.len() {
            REPORTED_LEAVES.. => self.job.call.report(leaves.start, self.job.leaf_count())?,
            _ => self.job.call.check()?,
        }
        let (floor, spent) = dispatch!(level, simd => self.gather(simd, leaves.clone(), parent))?;
        let (clusters, groups) =
            (parent.clusters.end..self.lists.clusters.len(), parent.groups.end..self.lists.groups.len());
        let near = &self.lists.groups[groups.clone()];
        let is_last = leaves.len() == 1 || (clusters.is_empty() && self.sink.takes_whole(leaves.len(), near));
        if is_last {
            self.sink.take_lines(self.zone, near)?;
        }
        let mut own = Legacy { clusters, groups, floor, spent, ..*parent };
        if self.zone.touched {
            dispatch!(level, simd => self.interpolate(simd, &mut own));
        }
        if is_last {
            self.sink.finish(self.zone, &self.locals[own.local][..self.job.setup.rows()])?;
        } else {
            let middle = leaves.start.midpoint(leaves.end);
            if self.wanted.start < middle {
                self.visit(leaves.start..middle, &own)?;
            }
            if self.wanted.end > middle {
                self.visit(middle..leaves.end, &own)?;
            }
        }
        self.lists.clusters.truncate(parent.clusters.end);
        self.lists.groups.truncate(parent.groups.end);
        Ok(())
    }

    /// Starts a box, and lets it take what it can of what its parent has left. Returns its floor, and what has been left out.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, leaves: Range<usize>, parent: &Legacy) -> Result<(f64, f64)> {
        let (Job { targets, leaf_size, setup, .. }, zone) = (self.job, &mut *self.zone);
        zone.low = targets.position(leaves.start * leaf_size);
        zone.high = targets.position(targets.last_position(leaves.end * leaf_size));
        zone.middle = 0.5 * (zone.low + zone.high);
        zone.radius = larger(larger(zone.high - zone.middle, zone.middle - zone.low), 1e-130);
        zone.thinness = 0.5 * setup.resolution / zone.radius;
        zone.offsets = local::node_offsets(simd, zone.radius);
        let allowance = setup.allowance(larger(-zone.low, zone.high));
        (zone.leaves, zone.touched) = (leaves, false);
        let mut left = allowance(parent.floor) - parent.spent;
        self.lists.bundles.clear();
        let (mut inherited, mut floor) = (parent.clusters.clone(), parent.far_floor);
        while !inherited.is_empty() {
            floor += match self.job.source(&self.lists.clusters[inherited.start]).0.pieces.len() {
                1 => self.take_clusters::<S, false>(simd, &mut inherited, &mut left)?,
                _ => aside!(simd, self.take_clusters::<S, true>(simd, &mut inherited, &mut left))?,
            };
        }
        let floor = larger(parent.floor, floor);
        self.zone.allowed = allowance(floor);
        left += self.zone.allowed - allowance(parent.floor);

        // The inherited groups come first, and then those of each bundle.
        let bundle = self.job.trees.first().map_or(1, |tree| tree.layout.bundle);
        let mut purse = Purse::new(simd, left, parent.groups.len() + self.lists.bundles.len() * bundle);
        for index in 0..parent.groups.len() + self.lists.bundles.len() {
            let inherited = &self.lists.groups[parent.groups.clone()];
            let item = *inherited.get(index).unwrap_or_else(|| &self.lists.bundles[index - inherited.len()]);
            for first in item.node.first..item.node.first + item.node.count {
                self.take_lines(Pending { node: Node { first, count: 1, cluster: 0 }, ..item }, &mut purse)?;
            }
        }
        let zone = &mut *self.zone;
        zone.scratch.queue.flush(simd, &zone.offsets, &mut zone.values[0]);
        Ok((floor, zone.allowed - purse.left.reduce_sum()))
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
                legacy.far_floor = larger(legacy.far_floor, DIP * least.reduce_min());
                legacy.floor = larger(legacy.floor, legacy.far_floor);
            }
        }
        legacy.local += 1;
    }

    /// Takes the clusters at the start of `inherited` that are of one tree. It adds, drops, opens or defers each, and
    /// whatever it opens into. Returns the floor of those that are not added.
    #[inline(always)]
    fn take_clusters<S: Simd, const PIECES: bool>(
        &mut self,
        simd: S,
        inherited: &mut Range<usize>,
        left: &mut f64,
    ) -> Result<f64> {
        let like = self.lists.clusters[inherited.start];
        let tree = self.job.source(&like).0;
        let (judge, mut depth, mut floor) = (Judge::<PIECES>::new(self.job.setup, self.zone, tree), 0, 0.0);
        loop {
            let (mut node, mut place);
            if depth > 0 {
                depth -= 1;
                (node, place) = self.opened[depth];
            } else if let Some(&item) =
                self.lists.clusters[inherited.clone()].first().filter(|item| item.tree == like.tree)
            {
                inherited.start += 1;
                (node, place) = (item.node, if PIECES { item.piece.into() } else { 0 });
                if PIECES && node.count == 0 {
                    aside!(simd, self.part_lines(simd, item, (left, judge.greed)))?;
                    continue;
                }
            } else {
                self.far.flush(simd, tree, self.zone);
                return Ok(floor);
            }
            loop {
                let (index, cluster) = (node.cluster as usize, &tree.clusters[node.cluster as usize]);
                let verdict = judge.judge(cluster, index, &mut place, left);
                let item = Pending {
                    node,
                    lanes: LaneSet::ALL,
                    tree: like.tree,
                    piece: if PIECES { place as u16 } else { 0 },
                };
                match verdict {
                    Verdict::Gone => {}
                    Verdict::Add(place, length) => {
                        let set = if PIECES { tree.pieces[place].1 } else { 0 };
                        (0..tree.layout.rows).for_each(|row| prefetch(tree.summary(index, set, row).0));
                        if self.far.push(index, place, length) {
                            aside!(simd, self.far.flush(simd, tree, self.zone));
                        }
                    }
                    Verdict::Open if node.count > 1 => {
                        let [lower, upper] = node.children();
                        (node, self.opened[depth]) = (lower, (upper, place));
                        depth += 1;
                        continue;
                    }
                    Verdict::Open => {
                        let groups = tree.layout.groups_of(node.first, tree.group_count());
                        prefetch(tree.group(groups.start));
                        prefetch(tree.group(groups.end - 1));
                        let lines = |first: usize, count: usize| Pending {
                            node: Node { first: first as u32, count: count as u32, ..node },
                            ..item
                        };
                        if PIECES && self.zone.high - cluster.low > tree.pieces[place].0.high {
                            for group in groups {
                                aside!(simd, self.part_lines(simd, lines(group, 0), (left, judge.greed)))?;
                            }
                        } else {
                            push(&mut self.lists.bundles, lines(groups.start, groups.len()))?;
                        }
                        floor += judge.floor(cluster);
                    }
                    Verdict::Defer => {
                        push(&mut self.lists.clusters, item)?;
                        if node.count > 1 {
                            node.children().iter().for_each(|child| prefetch(&tree.clusters[child.cluster as usize]));
                        }
                        floor += judge.floor(cluster);
                    }
                }
                break;
            }
        }
    }

    /// Shares some lines of a group among the pieces of χ that they reach.
    #[inline(always)]
    fn part_lines<S: Simd>(&mut self, simd: S, mut item: Pending, (left, greed): (&mut f64, f64)) -> Result<()> {
        let tree = self.job.source(&item).0;
        while item.lanes.any() && usize::from(item.piece) < tree.pieces.len() {
            let lines = (item.node.first as usize, item.lanes);
            // Eight lines may be paid for at once.
            let parting = chi_corners::part_lines(
                simd,
                (self.job.setup, self.zone),
                (tree, item.piece.into()),
                lines,
                (left, 0.5 * greed),
            );
            if parting.own.any() {
                push(
                    &mut self.lists.bundles,
                    Pending { node: Node { count: 1, ..item.node }, lanes: parting.own, ..item },
                )?;
            }
            if parting.deferred.any() {
                push(&mut self.lists.clusters, Pending { lanes: parting.deferred, ..item })?;
            }
            (item.lanes, item.piece) = (parting.later, item.piece + 1);
        }
        Ok(())
    }

    /// Adds, drops or defers some lines of a group.
    #[inline(always)]
    fn take_lines<S: Simd>(&mut self, item: Pending, purse: &mut Purse<S>) -> Result<()> {
        let (setup, zone) = (self.job.setup, &mut *self.zone);
        let view = self.job.view(purse.left.token(), &item, zone);
        let lanes = item.lanes & view.reached;
        let lanes = if purse.is_open { lanes - acceptance::leave_out(&view, setup, zone, lanes, purse) } else { lanes };
        if !lanes.any() {
            return Ok(());
        }
        let smooth = if (lanes & view.inside).any() {
            acceptance::smooth_lines(&view, setup, zone, lanes)
        } else {
            LaneSet::NONE
        };
        // Such a leaf has no more bins than nodes, so lines beside its bins are better kept together.
        let is_short = zone.leaves.len() == 1 && self.job.step > 0.0 && self.job.leaf_size < NODE_BLOCKS * LANES;
        if is_short && !smooth.covers(lanes) && LaneSet::of(view.nearest.simd_lt(zone.radius)).covers(lanes) {
            return push(&mut self.lists.groups, Pending { lanes, ..item });
        }
        if smooth.any() {
            zone.add_smooth(&view, setup, smooth);
        }
        if smooth.covers(lanes) {
            Ok(())
        } else {
            push(&mut self.lists.groups, Pending { lanes: lanes - smooth, ..item })
        }
    }
}

#[inline(always)]
fn push(list: &mut Vec<Pending>, item: Pending) -> Result<()> {
    check::reserve(list, 1, PURPOSE)?;
    list.push(item);
    Ok(())
}
