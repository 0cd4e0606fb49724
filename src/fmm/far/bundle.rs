//! The smallest clusters. Where lines are far wider than their spacing, a cluster of a few groups is no larger than
//! one of a single group, so it holds a bundle of them.

use crate::fmm::accuracy::Accuracy;
use crate::fmm::setup::Setup;
use crate::fmm::sources::group::{Batch, LineGroup, LineSource};
use crate::vector::*;

/// A bundle has as many groups as span this share of their width.
const BUNDLE_SPAN: f64 = 0.25;
const MOST_BUNDLE: usize = 32;
/// Clusters of one group would double the tree, and spare as much as they cost.
const LEAST_BUNDLE: usize = 2;
/// The groups that are looked at to choose that, if there are many times as many.
const SAMPLES: usize = 9;
/// A smaller bundle has too few groups for any to be wholly weak.
pub const LEAST_RANKED: usize = 4;
/// A line is usually left out if it is under this share of what may be, beside the strongest of its bundle.
const WEAK_SHARE: f64 = 0.01;

/// `groups` are filled only if there is no `source`.
pub fn choose_size(source: Option<&dyn LineSource>, groups: &[LineGroup], setup: &Setup) -> usize {
    if groups.len() < SAMPLES * MOST_BUNDLE {
        return LEAST_BUNDLE;
    }
    let mut fits: [f64; SAMPLES] = std::array::from_fn(|sample| {
        let index = (2 * sample + 1) * groups.len() / (2 * SAMPLES);
        let mut group = [groups[index]];
        source.inspect(|source| {
            source.fill(setup.accuracy.level, index * LANES, &mut Batch { groups: &mut group, ..Batch::default() })
        });
        let most =
            |values: Eight, sign: f64| values.into_iter().fold(f64::MIN, |most, value| larger(most, sign * value));
        BUNDLE_SPAN * most(group[0].lorentz, 1.0)
            / larger(most(group[0].center, 1.0) + most(group[0].center, -1.0), 1e-200)
    });
    fits.sort_unstable_by(f64::total_cmp);
    (fits[SAMPLES / 2] as usize).clamp(LEAST_BUNDLE, MOST_BUNDLE)
}

/// Puts a bundle's weak lines first. Their places hardly differ, and a group that is left out whole costs least.
#[inline(always)]
pub fn rank<S: Simd>(simd: S, groups: &mut [LineGroup], accuracy: &Accuracy) {
    const MOST_LINES: usize = MOST_BUNDLE * LANES;
    let mut most = Block::splat(simd, 0.0);
    for group in &*groups {
        most = most.max(load(simd, &group.strength).abs());
    }
    let (weak, mut columns) = (most.reduce_max() * (WEAK_SHARE * accuracy.omitted), [[0.0; MOST_LINES]; 4]);
    let (mut front, mut back) = (0, groups.len() * LANES);
    for group in &*groups {
        for lane in 0..LANES {
            let is_weak = group.strength[lane].abs() < weak;
            let place = std::hint::select_unpredictable(is_weak, front, back - 1) % MOST_LINES;
            columns.iter_mut().zip(group.columns()).for_each(|(column, own)| column[place] = own[lane]);
            (front, back) = (front + usize::from(is_weak), back - usize::from(!is_weak));
        }
    }
    for (index, group) in groups.iter_mut().enumerate() {
        [group.center, group.strength, group.lorentz, group.doppler] =
            columns.each_ref().map(|column| column.as_chunks().0[index]);
    }
}
