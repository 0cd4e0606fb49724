//! The order of the caller's lines.

use rayon::slice::ParallelSliceMut;

use super::threads::Team;
use crate::vector::{LANES, larger, smaller};

/// A pass deals keys into this many piles, whose ends all stay in the cache.
const PILES: usize = 1024;
/// Fewer keys than this are quicker to sort by comparison.
const LEAST_DEALT: usize = 1 << 14;
/// A pile of up to this many keys is dealt again, from a copy.
pub const MOST_REDEALT: usize = 8 * PILES;

/// The sum is right in any order, and fast if neighbours in the list are neighbours in the
/// spectrum. A sorted list that pressure shifts have ruffled is therefore left as it is.
pub fn is_nearly_sorted(centers: &[f64]) -> bool {
    // Each lane has sums of its own, so that none waits for another.
    let (mut low, mut high, mut backwards) = ([f64::MAX; LANES], [f64::MIN; LANES], [0.0; LANES]);
    for (these, next) in centers.chunks(LANES).zip(centers.get(1..).unwrap_or_default().chunks(LANES)) {
        for (lane, (&this, &next)) in these.iter().zip(next).enumerate().take(LANES) {
            (low[lane], high[lane]) = (smaller(low[lane], this), larger(high[lane], next));
            backwards[lane] += (this - next).abs() + (this - next);
        }
    }
    let (low, high, backwards) = (
        low.into_iter().fold(f64::MAX, smaller),
        high.into_iter().fold(f64::MIN, larger),
        backwards.iter().sum::<f64>(),
    );
    backwards <= 2.0 * (high - low).max(0.0)
}

/// Fills `keys`, which has room for them and [`MOST_REDEALT`] more, with each centre's leading bits above its index, in ascending order.
pub fn sort(centers: &[f64], index_mask: u64, keys: &mut Vec<u64>, team: Team) {
    let unsorted = centers.iter().zip(0..).map(|(center, index)| {
        let bits = center.to_bits();
        (if center.is_sign_negative() { !bits } else { bits | 1 << 63 }) & !index_mask | index
    });
    if team.size > 1 || centers.len() < LEAST_DEALT {
        keys.extend(unsorted);
        return if team.size > 1 { keys.par_sort_unstable() } else { keys.sort_unstable() };
    }
    keys.resize(centers.len() + MOST_REDEALT, 0);
    let ((dealt, spare), mut start) = (keys.split_at_mut(centers.len()), 0);
    for end in deal(unsorted, dealt) {
        let pile = &mut dealt[start..end as usize];
        start = end as usize;
        if pile.len() < PILES || pile.len() > MOST_REDEALT {
            pile.sort_unstable();
            continue;
        }
        let (spare, mut start) = (&mut spare[..pile.len()], 0);
        spare.copy_from_slice(pile);
        for end in deal(spare.iter().copied(), pile) {
            pile[start..end as usize].sort_unstable();
            start = end as usize;
        }
    }
    keys.truncate(centers.len());
}

/// Deals `keys` into piles of equal range in `out`, and returns the end of each.
fn deal(keys: impl Iterator<Item = u64> + Clone, out: &mut [u64]) -> [u32; PILES] {
    let (least, most) = keys.clone().fold((u64::MAX, 0), |(least, most), key| (least.min(key), most.max(key)));
    let shift = (u64::BITS - (most - least).leading_zeros()).saturating_sub(PILES.ilog2());
    let (pile, mut places, mut total) = (|key: u64| ((key - least) >> shift) as usize % PILES, [0u32; PILES], 0);
    keys.clone().for_each(|key| places[pile(key)] += 1);
    for place in &mut places {
        (*place, total) = (total, total + *place);
    }
    for key in keys {
        out[places[pile(key)] as usize] = key;
        places[pile(key)] += 1;
    }
    places
}
