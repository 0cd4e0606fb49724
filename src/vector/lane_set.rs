//! A set of the lanes of a block.

use std::ops::{BitAnd, BitOr, Sub};

use fearless_simd::{Simd, SimdMask, mask64x8};

/// One bit for each lane. Iterating takes the lanes out in ascending order.
#[derive(Clone, Copy)]
pub struct LaneSet(u32);

impl LaneSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(0xff);

    #[inline(always)]
    pub fn of<S: Simd>(mask: mask64x8<S>) -> Self {
        Self(mask.to_bitmask() as u32)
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
