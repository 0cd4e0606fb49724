//! One box of targets, and the values at its nodes of all the sources that are smooth over it.

use std::ops::Range;

use crate::Result;
use crate::fmm::far::local::{LocalExpansion, NODE_BLOCKS, Nodes};
use crate::fmm::far::tree::{Subtree, Tree};
use crate::fmm::near::point_values::Scratch;
use crate::fmm::near::single_line::Points;
use crate::fmm::near::single_precision;
use crate::fmm::near::view::GroupView;
use crate::fmm::setup::Setup;
use crate::fmm::sources::chi::ChiPiece;
use crate::fmm::sources::group::MAX_ROWS;
use crate::fmm::sources::weights::CUBIC;
use crate::fmm::targets::Targets;
use crate::monitor::Call;
use crate::vector::*;

/// One sum: what every thread shares.
#[derive(Clone, Copy)]
pub struct Traversal<'a> {
    pub trees: &'a [Tree],
    pub setup: &'a Setup,
    pub targets: Targets<'a>,
    /// Targets in each of the smallest boxes.
    pub leaf_size: usize,
    /// See [`crate::fmm::near::leaf_buffer::LeafBuffer::step`].
    pub step: f64,
    pub call: &'a Call,
}

impl<'a> Traversal<'a> {
    pub fn leaf_count(&self) -> usize {
        self.targets.count().div_ceil(self.leaf_size)
    }

    /// An item's tree, and its piece of χ.
    #[inline(always)]
    pub fn source(&self, item: &Pending) -> (&'a Tree, &'a ChiPiece) {
        let tree = &self.trees[usize::from(item.tree)];
        (tree, &tree.pieces[usize::from(item.piece)])
    }

    /// An item's first group as `target_box` sees it.
    #[inline(always)]
    pub fn view<S: Simd>(&self, simd: S, item: &Pending, target_box: &TargetBox) -> GroupView<'a, S> {
        let (tree, piece) = self.source(item);
        GroupView::new(
            simd,
            (tree, piece),
            item.node.first as usize,
            (target_box.low, target_box.high),
            &self.setup.accuracy,
        )
    }
}

/// What a box leaves to its children: a whole cluster, or some lines of the `node.count` groups from `node.first` on.
#[derive(Clone, Copy)]
pub struct Pending {
    pub node: Subtree,
    pub lanes: LaneSet,
    pub tree: u8,
    /// For a cluster, the lowest that it may reach.
    pub piece: u16,
}

/// What becomes of the boxes in which the walk ends.
pub trait BoxConsumer {
    /// Whether a box of several leaves is as good as they are, given the lines that are left, and no cluster.
    fn takes_whole(&self, leaves: usize, near: &[Pending]) -> bool;

    /// Takes the lines that are not smooth over the box. It may add to the box's nodes.
    fn take_lines(&mut self, target_box: &mut TargetBox, near: &[Pending]) -> Result<()>;

    /// Takes the rest: one polynomial for each row.
    fn finish(&mut self, target_box: &TargetBox, locals: &[LocalExpansion]) -> Result<()>;
}

#[derive(Default)]
#[repr(align(64))]
pub struct TargetBox {
    pub offsets: Nodes,
    pub values: [Nodes; MAX_ROWS],
    /// What is still to be subtracted from `values`, about the middle.
    pub pedestals: [[f64; CUBIC]; MAX_ROWS],
    pub leaves: Range<usize>,
    pub low: f64,
    pub high: f64,
    pub middle: f64,
    pub radius: f64,
    /// The job's resolution over the box's width.
    pub thinness: f64,
    /// Whether anything has been added at the nodes.
    pub touched: bool,
    /// What lines that are left out may cost each target.
    pub allowed: f64,
    pub scratch: Scratch,
}

impl TargetBox {
    /// Adds lines that are smooth over the box and count all over it. Some are left in the queue.
    #[inline(always)]
    pub fn add_smooth<S: Simd>(&mut self, view: &GroupView<'_, S>, setup: &Setup, lanes: LaneSet) {
        aside_on_baseline!(S, {
            let (accuracy, layout) = (&setup.accuracy, &view.tree.layout);
            self.touched = true;
            if view.piece.slope != 0.0 {
                return self.add_sloping(view, setup, lanes);
            }
            let is_rough = accuracy.error >= single_precision::LEAST_ERROR && layout.is_plain();
            let (points, place) =
                (Points { origin: self.middle, offsets: &self.offsets }, (self.middle, self.radius, &self.offsets));
            if !(is_rough && single_precision::add_at_nodes(view, accuracy, lanes, place, &mut self.values[0])) {
                let sums = (self.values.as_flattened_mut(), NODE_BLOCKS);
                view.add_rows(accuracy, lanes, view.splat(view.piece.factor), points, &mut self.scratch, sums);
            }
            self.subtract_pedestals(view, lanes);
        })
    }

    /// χ is a factor for each line, at the box's middle, times one for each node.
    #[inline(always)]
    fn add_sloping<S: Simd>(&mut self, view: &GroupView<'_, S>, setup: &Setup, lanes: LaneSet) {
        let (simd, piece, accuracy) = (view.nearest.token(), view.piece, &setup.accuracy);
        let offset = -view.load(&view.group.center) + self.middle - piece.anchor;
        let (weight, mut growth) = (exp((offset * piece.slope).min(1.0)) * piece.factor, [offset; NODE_BLOCKS]);
        for (growth, offsets) in growth.iter_mut().zip(&self.offsets) {
            *growth = small_exp(load(simd, offsets) * piece.slope);
        }
        let (points, mut own) = (Points { origin: self.middle, offsets: &self.offsets }, Nodes::default());
        if !accuracy.pedestal && view.add_far_wings(&accuracy.strict, lanes, weight, points, &mut own) {
            for ((sum, own), growth) in self.values[0].iter_mut().zip(own).zip(growth) {
                growth.mul_add(own, *sum).store_array(sum);
            }
            return;
        }
        aside!(simd, {
            let mut without_chi = [Nodes::default(); MAX_ROWS];
            self.scratch.queue.flush(simd, &self.offsets, &mut self.values[0]);
            view.add_rows(
                accuracy,
                lanes,
                weight,
                points,
                &mut self.scratch,
                (without_chi.as_flattened_mut(), NODE_BLOCKS),
            );
            self.scratch.queue.flush(simd, &self.offsets, &mut without_chi[0]);
            for row in view.rows() {
                if accuracy.pedestal {
                    let pedestal =
                        view.lines().pedestal_sum(row, piece.slope, keep(lanes.mask(simd), weight), self.middle);
                    for (value, offsets) in without_chi[row].iter_mut().zip(&self.offsets) {
                        add(value, -polynomial(load(simd, offsets), &pedestal));
                    }
                }
                for ((sum, own), growth) in self.values[row].iter_mut().zip(without_chi[row]).zip(growth) {
                    growth.mul_add(own, *sum).store_array(sum);
                }
            }
        });
    }

    /// For lines that count all over the box, where χ is flat.
    #[inline(always)]
    pub fn subtract_pedestals<S: Simd>(&mut self, view: &GroupView<'_, S>, lanes: LaneSet) {
        let simd = view.nearest.token();
        match view.lines().pedestals {
            [] => return,
            [constant] => {
                self.pedestals[0][0] += view.piece.factor * keep(lanes.mask(simd), view.load(constant)).reduce_sum()
            }
            _ => aside!(simd, {
                let weight = keep(lanes.mask(simd), view.splat(view.piece.factor));
                for row in view.rows() {
                    let sums = view.lines().pedestal_sum(row, 0.0, weight, self.middle);
                    (0..CUBIC).for_each(|k| self.pedestals[row][k] += sums[k]);
                }
            }),
        }
        self.touched = true;
    }
}
