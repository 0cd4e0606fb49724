//! The order of the caller's lines.

use std::mem::replace;
use std::ops::Range;

use rayon::slice::ParallelSliceMut;

use crate::fmm::{LineGroup, PlainLine};
use crate::sorting::key;
use crate::threads::Team;
use crate::vector::{LANES, larger, prefetch, smaller};

/// A pass deals keys into this many piles, whose ends all stay in the cache.
const PILES: usize = 1024;
/// Fewer keys than this are quicker to sort by comparison.
const LEAST_DEALT: usize = 1 << 14;
/// A pile of up to this many keys is dealt again, from a copy.
pub const MOST_REDEALT: usize = 8 * PILES;
/// The arrays of fewer lines than this stay in the cache.
const LEAST_SCATTERED: usize = 1 << 17;
/// The smallest clusters hold this many lines, so their order among themselves hardly matters.
const MOST_UNSORTED: usize = 2 * LANES;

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

/// Equal ranges of keys, and the next place in each.
#[derive(Clone)]
pub struct Piles {
    least: u64,
    shift: u32,
    places: [u32; PILES],
    largest: usize,
}

impl Piles {
    fn new(keys: impl Iterator<Item = u64> + Clone) -> Self {
        let (least, most) = keys.clone().fold((u64::MAX, 0), |(least, most), key| (least.min(key), most.max(key)));
        let shift = (u64::BITS - (most - least).leading_zeros()).saturating_sub(PILES.ilog2());
        let (mut piles, mut total) = (Self { least, shift, places: [0; PILES], largest: 0 }, 0);
        keys.for_each(|key| _ = piles.take_place(key));
        for place in &mut piles.places {
            piles.largest = piles.largest.max(*place as usize);
            (*place, total) = (total, total + *place);
        }
        piles
    }

    /// None if the lines are too few to gain by [`Self::scatter`], or too unevenly spread.
    pub fn for_scattering(centers: &[f64]) -> Option<Self> {
        let piles = (centers.len() >= LEAST_SCATTERED).then(|| Self::new(centers.iter().copied().map(key)))?;
        (piles.largest <= spare_lines(centers.len())).then_some(piles)
    }

    #[inline(always)]
    fn take_place(&mut self, key: u64) -> usize {
        let place = &mut self.places[((key - self.least) >> self.shift) as usize % PILES];
        *place += 1;
        *place as usize - 1
    }

    /// Once every key has its place.
    fn ranges(&self, first: usize) -> impl Iterator<Item = Range<usize>> {
        self.places.iter().scan(first, move |start, &end| Some(replace(start, first + end as usize)..*start))
    }

    /// Writes `lines` to `groups`, nearly in order. Fetching them in order would miss the cache four times a line.
    /// `spare` has room for [`spare_lines`].
    pub fn scatter(
        mut self,
        lines: impl Iterator<Item = PlainLine>,
        groups: &mut [LineGroup],
        spare: &mut Vec<PlainLine>,
    ) {
        let copy = |range: Range<usize>, groups: &[LineGroup], spare: &mut Vec<PlainLine>| {
            spare.clear();
            spare.extend(range.map(|place| groups[place / LANES].line(place % LANES)));
        };
        let put = |place: usize, line: PlainLine, groups: &mut [LineGroup]| {
            groups[place / LANES].set_line(place % LANES, line)
        };
        for line in lines {
            let place = self.take_place(key(line.center));
            // Each line of a group asks for a part of the next, so that no write waits for memory.
            groups.get(place / LANES + 1).inspect(|next| prefetch(next.columns()[place % 4]));
            put(place, line, groups);
        }
        for pile in self.ranges(0).filter(|pile| pile.len() > MOST_UNSORTED) {
            copy(pile.clone(), groups, spare);
            let mut parts = Self::new(spare.iter().map(|line| key(line.center)));
            spare.iter().for_each(|&line| put(pile.start + parts.take_place(key(line.center)), line, groups));
            for part in parts.ranges(pile.start).filter(|part| part.len() > MOST_UNSORTED) {
                copy(part.clone(), groups, spare);
                spare.sort_unstable_by_key(|line| key(line.center));
                part.zip(&*spare).for_each(|(place, &line)| put(place, line, groups));
            }
        }
    }
}

/// The largest pile that is scattered, of so many lines.
pub fn spare_lines(count: usize) -> usize {
    if count < LEAST_SCATTERED { 0 } else { count / 8 }
}

/// Fills `keys`, which has room for them and [`MOST_REDEALT`] more, with each centre's leading bits above its index, in
/// ascending order.
pub fn sort(centers: &[f64], index_mask: u64, keys: &mut Vec<u64>, team: Team) {
    let unsorted = centers.iter().zip(0..).map(|(&center, index)| key(center) & !index_mask | index);
    if team.size > 1 || centers.len() < LEAST_DEALT {
        keys.extend(unsorted);
        return if team.size > 1 { keys.par_sort_unstable() } else { keys.sort_unstable() };
    }
    keys.resize(centers.len() + MOST_REDEALT, 0);
    let (dealt, spare) = keys.split_at_mut(centers.len());
    for range in deal(unsorted, dealt).ranges(0) {
        let pile = &mut dealt[range];
        if pile.len() < PILES || pile.len() > MOST_REDEALT {
            pile.sort_unstable();
            continue;
        }
        let spare = &mut spare[..pile.len()];
        spare.copy_from_slice(pile);
        deal(spare.iter().copied(), pile).ranges(0).for_each(|part| pile[part].sort_unstable());
    }
    keys.truncate(centers.len());
}

fn deal(keys: impl Iterator<Item = u64> + Clone, out: &mut [u64]) -> Piles {
    let mut piles = Piles::new(keys.clone());
    keys.for_each(|key| out[piles.take_place(key)] = key);
    piles
}
