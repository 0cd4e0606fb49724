//! The walk down the tree of boxes, which decides where each cluster and line is added, or left out.
//!
//! A box is a range of the grid, and its children are its halves. It adds what is smooth over it to a polynomial, and
//! leaves the rest to them. A cluster is some neighbouring lines, with one expansion of their wings. The smallest
//! clusters are bundles of a few groups, and a group is eight lines, one in each lane of a vector.

use std::ops::Range;

use super::acceptance::{self, AcceptanceCriterion, Action, LaneBudget};
use super::chi_corners;
use super::interaction_list::InteractionList;
use super::target_box::{BoxConsumer, Pending, TargetBox, Traversal};
use crate::fmm::far::local::{self, LocalExpansion, NODE_BLOCKS};
use crate::fmm::far::tree::Subtree;
use crate::fmm::sources::group::MAX_ROWS;
use crate::vector::*;
use crate::{Result, check};

const PURPOSE: &str = "the sum over lines";
/// Between its nodes, a smooth sum stays above this share of their least value.
const LEAST_SHARE_BETWEEN_NODES: f64 = 0.7;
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
pub struct TraversalMemory {
    lists: Lists,
    /// The polynomials of the boxes from the root to here.
    locals: Vec<[LocalExpansion; MAX_ROWS]>,
    target_box: TargetBox,
}

/// What a box hands to its children.
#[derive(Clone)]
struct Inheritance {
    /// Where its clusters, groups and polynomials are.
    clusters: Range<usize>,
    groups: Range<usize>,
    local: usize,
    /// Lower bounds on the magnitude of its polynomial, and of the whole sum.
    far_lower_bound: f64,
    lower_bound: f64,
    /// An upper bound on the lines that have been left out, which the tolerance must pay for.
    spent: f64,
}

impl TraversalMemory {
    pub fn reserve(&mut self, pending: usize) -> Result<()> {
        let Lists { clusters, groups, bundles } = &mut self.lists;
        for list in [clusters, groups, bundles] {
            list.clear();
            check::reserve(list, pending, PURPOSE)?;
        }
        check::resize(&mut self.locals, MAX_DEPTH + 1, [LocalExpansion::default(); MAX_ROWS], PURPOSE)
    }

    /// Gives `consumer` the boxes that cover the leaves `wanted`, in ascending order.
    pub fn walk(
        &mut self,
        traversal: Traversal<'_>,
        wanted: Range<usize>,
        consumer: &mut dyn BoxConsumer,
    ) -> Result<()> {
        let Self { lists, locals, target_box } = self;
        lists.clusters.clear();
        lists.groups.clear();
        // A walk that failed may have left something at the nodes.
        (target_box.values, target_box.pedestals) = Default::default();
        target_box.scratch.queue.clear();
        for (index, tree) in traversal.trees.iter().enumerate() {
            let Some(node) = tree.root() else { continue };
            push(&mut lists.clusters, Pending { node, lanes: LaneSet::ALL, tree: index as u8, piece: 0 })?;
        }
        let root = Inheritance {
            clusters: 0..lists.clusters.len(),
            groups: 0..0,
            local: 0,
            far_lower_bound: 0.0,
            lower_bound: 0.0,
            spent: 0.0,
        };
        Walk {
            traversal,
            wanted,
            consumer,
            lists,
            locals,
            target_box,
            opened: [Default::default(); MAX_DEPTH],
            interactions: InteractionList::default(),
        }
        .visit(0..traversal.leaf_count(), &root)
    }
}

struct Walk<'a> {
    traversal: Traversal<'a>,
    wanted: Range<usize>,
    consumer: &'a mut dyn BoxConsumer,
    lists: &'a mut Lists,
    locals: &'a mut [[LocalExpansion; MAX_ROWS]],
    target_box: &'a mut TargetBox,
    /// The second children of the clusters being opened, each with its lowest piece of χ.
    opened: [(Subtree, usize); MAX_DEPTH],
    interactions: InteractionList,
}

impl Walk<'_> {
    fn visit(&mut self, leaves: Range<usize>, parent: &Inheritance) -> Result<()> {
        let level = self.traversal.setup.accuracy.level;
        match leaves.len() {
            REPORTED_LEAVES.. => self.traversal.call.report(leaves.start, self.traversal.leaf_count())?,
            _ => self.traversal.call.check()?,
        }
        let (lower_bound, spent) = dispatch!(level, simd => self.gather(simd, leaves.clone(), parent))?;
        let (clusters, groups) =
            (parent.clusters.end..self.lists.clusters.len(), parent.groups.end..self.lists.groups.len());
        debug_assert!(leaves.len() > 1 || clusters.is_empty(), "a leaf has no children to defer a cluster to");
        let near = &self.lists.groups[groups.clone()];
        let is_last = leaves.len() == 1 || (clusters.is_empty() && self.consumer.takes_whole(leaves.len(), near));
        if is_last {
            self.consumer.take_lines(self.target_box, near)?;
        }
        let mut own = Inheritance { clusters, groups, lower_bound, spent, ..*parent };
        if self.target_box.touched {
            dispatch!(level, simd => self.interpolate(simd, &mut own));
        }
        if is_last {
            self.consumer.finish(self.target_box, &self.locals[own.local][..self.traversal.setup.rows()])?;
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

    /// Starts a box, and lets it take what it can of what its parent has left. Returns its lower bound, and what has
    /// been left out.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, leaves: Range<usize>, parent: &Inheritance) -> Result<(f64, f64)> {
        let (Traversal { targets, leaf_size, setup, .. }, target_box) = (self.traversal, &mut *self.target_box);
        target_box.low = targets.position(leaves.start * leaf_size);
        target_box.high = targets.position(targets.last_position(leaves.end * leaf_size));
        target_box.middle = 0.5 * (target_box.low + target_box.high);
        target_box.radius =
            larger(larger(target_box.high - target_box.middle, target_box.middle - target_box.low), 1e-130);
        target_box.thinness = 0.5 * setup.resolution / target_box.radius;
        target_box.offsets = local::node_offsets(simd, target_box.radius);
        let allowance = setup.allowance(larger(-target_box.low, target_box.high));
        (target_box.leaves, target_box.touched) = (leaves, false);
        let mut unspent = allowance(parent.lower_bound) - parent.spent;
        self.lists.bundles.clear();
        let (mut inherited, mut lower_bound) = (parent.clusters.clone(), parent.far_lower_bound);
        while !inherited.is_empty() {
            lower_bound += match self.traversal.source(&self.lists.clusters[inherited.start]).0.pieces.len() {
                1 => self.take_clusters::<S, false>(simd, &mut inherited, &mut unspent)?,
                _ => aside!(simd, self.take_clusters::<S, true>(simd, &mut inherited, &mut unspent))?,
            };
        }
        let lower_bound = larger(parent.lower_bound, lower_bound);
        self.target_box.allowed = allowance(lower_bound);
        unspent += self.target_box.allowed - allowance(parent.lower_bound);

        // The inherited groups come first, and then those of each bundle.
        let bundle = self.traversal.trees.first().map_or(1, |tree| tree.layout.bundle);
        let mut budget = LaneBudget::new(simd, unspent, parent.groups.len() + self.lists.bundles.len() * bundle);
        for index in 0..parent.groups.len() + self.lists.bundles.len() {
            let inherited = &self.lists.groups[parent.groups.clone()];
            let item = *inherited.get(index).unwrap_or_else(|| &self.lists.bundles[index - inherited.len()]);
            for first in item.node.first..item.node.first + item.node.count {
                self.take_lines(Pending { node: Subtree { first, count: 1, cluster: 0 }, ..item }, &mut budget)?;
            }
        }
        let target_box = &mut *self.target_box;
        target_box.scratch.queue.flush(simd, &target_box.offsets, &mut target_box.values[0]);
        Ok((lower_bound, target_box.allowed - budget.unspent.reduce_sum()))
    }

    /// Joins the nodes' values to the parent's polynomials, and leaves the nodes clear.
    #[inline(always)]
    fn interpolate<S: Simd>(&mut self, simd: S, inheritance: &mut Inheritance) {
        let target_box = &mut *self.target_box;
        for row in 0..self.traversal.setup.rows() {
            let mut values = std::mem::take(&mut target_box.values[row]);
            if self.traversal.setup.accuracy.pedestal {
                let pedestal = std::mem::take(&mut target_box.pedestals[row]);
                for (value, offsets) in values.iter_mut().zip(&target_box.offsets) {
                    add(value, -polynomial(load(simd, offsets), &pedestal));
                }
            }
            self.locals[inheritance.local][row].add_values(simd, target_box.middle, &target_box.offsets, &mut values);
            self.locals[inheritance.local + 1][row] =
                LocalExpansion::through(simd, target_box.middle, target_box.radius, &values);
            if row == 0 {
                let least = load(simd, &values[0]).abs().min(load(simd, &values[NODE_BLOCKS - 1]).abs());
                inheritance.far_lower_bound =
                    larger(inheritance.far_lower_bound, LEAST_SHARE_BETWEEN_NODES * least.reduce_min());
                inheritance.lower_bound = larger(inheritance.lower_bound, inheritance.far_lower_bound);
            }
        }
        inheritance.local += 1;
    }

    /// Takes the clusters at the start of `inherited` that are of one tree. It adds, drops, opens or defers each, and
    /// whatever it opens into. Returns the lower bound of those that are not added. `PIECES` says whether χ has
    /// several.
    #[inline(always)]
    fn take_clusters<S: Simd, const PIECES: bool>(
        &mut self,
        simd: S,
        inherited: &mut Range<usize>,
        unspent: &mut f64,
    ) -> Result<f64> {
        let like = self.lists.clusters[inherited.start];
        let tree = self.traversal.source(&like).0;
        let (criterion, mut depth, mut lower_bound) =
            (AcceptanceCriterion::<PIECES>::new(self.traversal.setup, self.target_box, tree), 0, 0.0);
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
                    self.part_lines(simd, item, (unspent, criterion.largest_share))?;
                    continue;
                }
            } else {
                self.interactions.flush(simd, tree, self.target_box);
                return Ok(lower_bound);
            }
            loop {
                let (index, cluster) = (node.cluster as usize, &tree.clusters[node.cluster as usize]);
                let action = criterion.decide(cluster, index, &mut place, unspent);
                let item = Pending {
                    node,
                    lanes: LaneSet::ALL,
                    tree: like.tree,
                    piece: if PIECES { place as u16 } else { 0 },
                };
                match action {
                    Action::Drop => {}
                    Action::Accept { piece: place, length } => {
                        let set = if PIECES { tree.pieces[place].moment_set } else { 0 };
                        (0..tree.layout.rows).for_each(|row| prefetch(tree.summary(index, set, row).0));
                        if self.interactions.push(index, place, length) {
                            aside!(simd, self.interactions.flush(simd, tree, self.target_box));
                        }
                    }
                    Action::Open if node.count > 1 => {
                        let [lower, upper] = node.children();
                        (node, self.opened[depth]) = (lower, (upper, place));
                        depth += 1;
                        continue;
                    }
                    Action::Open => {
                        let groups = tree.layout.groups_of(node.first, tree.group_count());
                        prefetch(tree.group(groups.start));
                        prefetch(tree.group(groups.end - 1));
                        let lines = |first: usize, count: usize| Pending {
                            node: Subtree { first: first as u32, count: count as u32, ..node },
                            ..item
                        };
                        if PIECES && self.target_box.high - cluster.low > tree.pieces[place].high {
                            for group in groups {
                                self.part_lines(simd, lines(group, 0), (unspent, criterion.largest_share))?;
                            }
                        } else {
                            push(&mut self.lists.bundles, lines(groups.start, groups.len()))?;
                        }
                        lower_bound += criterion.lower_bound(cluster);
                    }
                    Action::Defer => {
                        push(&mut self.lists.clusters, item)?;
                        if node.count > 1 {
                            node.children().iter().for_each(|child| prefetch(&tree.clusters[child.cluster as usize]));
                        }
                        lower_bound += criterion.lower_bound(cluster);
                    }
                }
                break;
            }
        }
    }

    /// Shares some lines of a group among the pieces of χ that they reach.
    #[inline(always)]
    fn part_lines<S: Simd>(
        &mut self,
        simd: S,
        mut item: Pending,
        (unspent, largest_share): (&mut f64, f64),
    ) -> Result<()> {
        aside!(simd, {
            let tree = self.traversal.source(&item).0;
            while item.lanes.any() && usize::from(item.piece) < tree.pieces.len() {
                let lines = (item.node.first as usize, item.lanes);
                // Eight lines may be paid for at once.
                let parting = chi_corners::part_lines(
                    simd,
                    (self.traversal.setup, self.target_box),
                    (tree, item.piece.into()),
                    lines,
                    (unspent, 0.5 * largest_share),
                );
                if parting.own.any() {
                    push(
                        &mut self.lists.bundles,
                        Pending { node: Subtree { count: 1, ..item.node }, lanes: parting.own, ..item },
                    )?;
                }
                if parting.deferred.any() {
                    push(&mut self.lists.clusters, Pending { lanes: parting.deferred, ..item })?;
                }
                (item.lanes, item.piece) = (parting.later, item.piece + 1);
            }
            Ok(())
        })
    }

    /// Adds, drops or defers some lines of a group.
    #[inline(always)]
    fn take_lines<S: Simd>(&mut self, item: Pending, budget: &mut LaneBudget<S>) -> Result<()> {
        let (setup, target_box) = (self.traversal.setup, &mut *self.target_box);
        let view = self.traversal.view(budget.unspent.token(), &item, target_box);
        let lanes = item.lanes & view.reached;
        let lanes =
            if budget.is_open { lanes - acceptance::leave_out(&view, setup, target_box, lanes, budget) } else { lanes };
        if !lanes.any() {
            return Ok(());
        }
        let smooth = if (lanes & view.inside).any() {
            acceptance::smooth_lines(&view, setup, target_box, lanes)
        } else {
            LaneSet::NONE
        };
        // Such a leaf has no more bins than nodes, so lines beside its bins are better kept together.
        let is_short =
            target_box.leaves.len() == 1 && self.traversal.step > 0.0 && self.traversal.leaf_size < NODE_BLOCKS * LANES;
        if is_short && !smooth.covers(lanes) && LaneSet::of(view.nearest.simd_lt(target_box.radius)).covers(lanes) {
            return push(&mut self.lists.groups, Pending { lanes, ..item });
        }
        if smooth.any() {
            target_box.add_smooth(&view, setup, smooth);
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
