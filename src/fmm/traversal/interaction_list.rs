//! The interaction list: the clusters that a box has accepted, until they are added at its nodes. Deciding on a cluster
//! is all branches and adding one is all arithmetic, so each is far quicker in a loop of its own.

use super::target_box::TargetBox;
use crate::fmm::accuracy::MULTIPOLE_TERMS;
use crate::fmm::far::local::{NODE_BLOCKS, Nodes};
use crate::fmm::far::multipole::MultipoleToLocal;
use crate::fmm::far::tree::Tree;
use crate::fmm::sources::weights::{self, CUBIC};
use crate::vector::*;

const WAITING: usize = 32;

/// Clusters of one tree with their pieces of χ, by the length of their series.
#[derive(Default)]
pub struct InteractionList {
    lists: [[(u32, u32); WAITING]; MULTIPOLE_TERMS.len()],
    counts: [usize; MULTIPOLE_TERMS.len()],
}

impl InteractionList {
    /// Returns whether it is now full.
    #[inline(always)]
    pub fn push(&mut self, cluster: usize, piece: usize, length: usize) -> bool {
        let count = &mut self.counts[length];
        self.lists[length][*count % WAITING] = (cluster as u32, piece as u32);
        *count += 1;
        *count == WAITING
    }

    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S, tree: &Tree, target_box: &mut TargetBox) {
        let counts = std::mem::take(&mut self.counts);
        if counts == [0; _] {
            return;
        }
        target_box.touched = true;
        let lists = [&self.lists[0][..counts[0]], &self.lists[1][..counts[1]], &self.lists[2][..counts[2]]];
        if tree.layout.rows == 1 && tree.layout.powers <= 1 && tree.pieces.len() == 1 && tree.pieces[0].moment_set == 0
        {
            let mut values = target_box.values[0];
            add_plain::<S, { MULTIPOLE_TERMS[0] }>(simd, tree, lists[0], target_box, &mut values);
            add_plain::<S, { MULTIPOLE_TERMS[1] }>(simd, tree, lists[1], target_box, &mut values);
            add_plain::<S, { MULTIPOLE_TERMS[2] }>(simd, tree, lists[2], target_box, &mut values);
            target_box.values[0] = values;
            return;
        }
        aside!(simd, {
            // A derivative's series starts up to two terms later.
            add_general::<S, { MULTIPOLE_TERMS[0] }, { MULTIPOLE_TERMS[1] }>(simd, tree, lists[0], target_box);
            add_general::<S, { MULTIPOLE_TERMS[1] }, { MULTIPOLE_TERMS[1] }>(simd, tree, lists[1], target_box);
            add_general::<S, { MULTIPOLE_TERMS[2] }, { MULTIPOLE_TERMS[2] }>(simd, tree, lists[2], target_box);
        });
    }
}

#[inline(always)]
fn add_plain<S: Simd, const N: usize>(
    simd: S,
    tree: &Tree,
    list: &[(u32, u32)],
    target_box: &mut TargetBox,
    values: &mut Nodes,
) {
    let factor = tree.pieces[0].factor;
    for &(index, _) in list {
        let (moments, pedestal) = tree.summary(index as usize, 0, 0);
        MultipoleToLocal::new(
            simd,
            &tree.clusters[index as usize],
            target_box.middle,
            &target_box.offsets,
            [Block::splat(simd, factor); _],
        )
        .add::<N>(moments, values);
        if let [constant] = pedestal {
            target_box.pedestals[0][0] += constant * factor;
        }
    }
}

/// For clusters that have derivatives, pieces of χ or a curved pedestal.
#[inline(always)]
fn add_general<S: Simd, const N: usize, const DERIVATIVE_TERMS: usize>(
    simd: S,
    tree: &Tree,
    list: &[(u32, u32)],
    target_box: &mut TargetBox,
) {
    for &(index, place) in list {
        let (cluster, piece) = (&tree.clusters[index as usize], &tree.pieces[place as usize]);
        let (offset, mut chi) = (target_box.middle - cluster.middle(), [Block::splat(simd, piece.factor); NODE_BLOCKS]);
        if piece.moment_set > 0 {
            for (chi, offsets) in chi.iter_mut().zip(&target_box.offsets) {
                *chi *= exp((load(simd, offsets) + (offset - piece.anchor)) * piece.slope);
            }
        }
        let translation = MultipoleToLocal::new(simd, cluster, target_box.middle, &target_box.offsets, chi);
        for row in tree.layout.active_rows() {
            let (moments, sums) = tree.summary(index as usize, piece.moment_set, row);
            match row {
                0 => translation.add::<N>(moments, &mut target_box.values[0]),
                _ => translation.add::<DERIVATIVE_TERMS>(moments, &mut target_box.values[row]),
            }
            let pedestal = match *sums {
                [constant] => [constant, 0.0, 0.0, 0.0],
                [a, b, c, d] => weights::shifted([a, b, c, d], offset),
                _ => continue,
            };
            if piece.moment_set == 0 {
                (0..CUBIC).for_each(|k| target_box.pedestals[row][k] += pedestal[k] * piece.factor);
                continue;
            }
            for ((values, offsets), chi) in target_box.values[row].iter_mut().zip(&target_box.offsets).zip(chi) {
                add(values, -polynomial(load(simd, offsets), &pedestal) * chi);
            }
        }
    }
}
