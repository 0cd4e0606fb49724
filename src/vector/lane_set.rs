//! A set of the lanes of a block.

use std::ops::{BitAnd, BitOr, Sub};

use fearless_simd::{Simd, SimdMask, mask64x8};

/// One bit for each lane. Iterating takes the lanes out in ascending order.
#[derive(Clone, Copy, Default)]
pub struct LaneSet(u8);

impl LaneSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(0xff);

    #[inline(always)]
    pub fn of<S: Simd>(mask: mask64x8<S>) -> Self {
        Self(mask.to_bitmask() as u8)
    }

    #[inline(always)]
    pub fn mask<S: Simd>(self, simd: S) -> mask64x8<S> {
        mask64x8::from_bitmask(simd, self.0.into())
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.0 != 0
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    #[inline(always)]
    pub fn contains(self, lane: usize) -> bool {
        self.0 >> lane & 1 == 1
    }

    #[inline(always)]
    pub fn covers(self, other: Self) -> bool {
        !(other - self).any()
    }
}

impl BitAnd for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl Iterator for LaneSet {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        // The mask tells the compiler that the lane is in bounds.
        let lane = (self.0 != 0).then_some(self.0.trailing_zeros() as usize & 7);
        self.0 &= self.0.wrapping_sub(1);
        lane
    }
}

/// Some lanes of each of `GROUPS` blocks, listed without a branch. `GROUPS` is a power of two, 32 at most.
pub struct LineList<const GROUPS: usize> {
    entries: [[u8; 8]; GROUPS],
    count: usize,
}

/// The lanes of each set, one to a byte.
static LISTS: [u64; 256] = {
    let (mut lists, mut set) = ([0; 256], 1);
    while set < 256 {
        lists[set] = lists[set & (set - 1)] << 8 | set.trailing_zeros() as u64;
        set += 1;
    }
    lists
};

impl<const GROUPS: usize> Default for LineList<GROUPS> {
    fn default() -> Self {
        Self { entries: [[0; 8]; GROUPS], count: 0 }
    }
}

impl<const GROUPS: usize> LineList<GROUPS> {
    /// Once for each group at most.
    #[inline(always)]
    pub fn push(&mut self, group: usize, lanes: LaneSet) {
        let entries = LISTS[usize::from(lanes.0)] + group as u64 * 0x0808_0808_0808_0808;
        self.entries.as_flattened_mut()[self.count..][..8].copy_from_slice(&entries.to_le_bytes());
        self.count += lanes.len();
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Each line's group and lane.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> {
        self.entries.as_flattened()[..self.count]
            .iter()
            .map(|&entry| (usize::from(entry / 8) % GROUPS, usize::from(entry % 8)))
    }
}
