//! Lines far from their centres, as point values or as means over equal bins.
//!
//! The formula and its error are those of [`GaussFraction`]. Here many lines wait in a queue, and are then added
//! together.

use std::f64::consts::FRAC_1_PI;

use super::view::GroupView;
use crate::fmm::far::local::{NODE_BLOCKS, Nodes};
use crate::shape::far_wing::{GaussFraction, monic, shift_moments};
use crate::vector::*;

/// Lengths are in units of a line's farthest target. These bounds on |z|², on the variance and on a
/// target that is skipped keep eighth powers in range.
pub const LEAST_NORM: f64 = 1e-20;
const LEAST_VARIANCE: f64 = 1e-40;
const SKIPPED: f64 = 1e16;

/// The groups that wait together. One long loop over their lines is far quicker than many short ones.
const WAITING: usize = 16;

/// The lowest and highest offset that each line of a group skips.
pub type Holes = [Eight; 2];

/// A group's lines.
pub struct Wings {
    /// A target's place is its offset plus `shift`, times `scale`.
    pub scale: Eight,
    pub shift: Eight,
    pub lorentz: Eight,
    /// The means of t², t⁴ and t⁶.
    pub moments: [Eight; 3],
}

/// The lines whose targets, from `norm` = |z|² outwards, have at least `least` in those units.
#[inline(always)]
pub fn are_in_range<S: Simd>(view: &GroupView<'_, S>, norm: Block<S>, least: f64) -> LaneSet {
    let span = view.farthest + view.load(&view.group.lorentz) + 1e-100;
    LaneSet::of(norm.simd_ge(span * span * least))
}

#[inline(always)]
fn arrays<S: Simd, const N: usize>(blocks: [Block<S>; N]) -> [Eight; N] {
    let mut arrays = [[0.0; LANES]; N];
    for (array, block) in arrays.iter_mut().zip(blocks) {
        block.store_array(array);
    }
    arrays
}

/// The fractions of a group or of a line, lowest power first. Their leading terms are 1.
#[derive(Clone, Copy, Default)]
struct Fraction<T> {
    scale: T,
    shift: T,
    square: T,
    absorptive: T,
    above: [T; 3],
    below: [T; 4],
    dispersive: T,
    dispersive_above: [T; 3],
    hole: [T; 2],
}

impl Fraction<Eight> {
    #[inline(always)]
    fn line(&self, lane: usize) -> Fraction<f64> {
        let Self { scale, shift, square, absorptive, above, below, dispersive, dispersive_above, hole } = self;
        Fraction {
            scale: scale[lane],
            shift: shift[lane],
            square: square[lane],
            absorptive: absorptive[lane],
            above: [above[0][lane], above[1][lane], above[2][lane]],
            below: [below[0][lane], below[1][lane], below[2][lane], below[3][lane]],
            dispersive: dispersive[lane],
            dispersive_above: [dispersive_above[0][lane], dispersive_above[1][lane], dispersive_above[2][lane]],
            hole: [hole[0][lane], hole[1][lane]],
        }
    }
}

#[inline(always)]
fn place<S: Simd>(offsets: Block<S>, (scale, shift): (f64, f64), hole: Option<[f64; 2]>) -> Block<S> {
    let x = (offsets + shift) * scale;
    match hole {
        Some([low, high]) => (offsets.simd_lt(low) | offsets.simd_gt(high)).select(x, Block::splat(x.token(), SKIPPED)),
        None => x,
    }
}

impl Fraction<f64> {
    /// The place, |z|² and the denominator.
    #[inline(always)]
    fn below<S: Simd, const HOLED: bool>(&self, offsets: Block<S>) -> [Block<S>; 3] {
        aside_on_baseline!(S, {
            let x = place(offsets, (self.scale, self.shift), HOLED.then_some(self.hole));
            let n = x.mul_add(x, self.square);
            [x, n, monic(n, self.below)]
        })
    }

    #[inline(always)]
    fn add<S: Simd, const MIXED: bool>(&self, [x, n, _]: [Block<S>; 3], inverse: Block<S>, sum: &mut Eight) {
        aside_on_baseline!(S, {
            let mut total = (monic(n, self.above) * inverse).mul_add(self.absorptive, *sum);
            if MIXED {
                total = (monic(n, self.dispersive_above) * inverse * x).mul_add(self.dispersive, total);
            }
            total.store_array(sum);
        })
    }
}

/// Lines that are still to be added to one set of targets.
#[derive(Default)]
#[repr(align(64))]
pub struct WingQueue {
    groups: [Fraction<Eight>; WAITING],
    count: usize,
    /// Those without and with a hole.
    lines: [LineList<WAITING>; 2],
    is_mixed: bool,
}

impl WingQueue {
    /// Takes `absorptive` Re W + `dispersive` Im W of `lanes`. Bins come with `holes`, which count for the lanes
    /// given there, and points without. The queue must not be full.
    #[inline(always)]
    pub fn push<S: Simd>(
        &mut self,
        wings: &Wings,
        (absorptive, dispersive): (Block<S>, Option<Block<S>>),
        lanes: LaneSet,
        holes: Option<(LaneSet, &Holes)>,
    ) {
        let (simd, group) = (absorptive.token(), &mut self.groups[self.count]);
        let (y, factor) = (load(simd, &wings.lorentz), load(simd, &wings.scale) * FRAC_1_PI);
        let GaussFraction { absorptive: above, dispersive: dispersive_above, denominator: below } =
            wings.fraction(simd, holes.is_some());
        (group.above, group.below) = (arrays(above), arrays(below));
        [group.scale, group.shift, group.square, group.absorptive] =
            [wings.scale, wings.shift, (y * y).to_array(), (absorptive * y * factor).to_array()];
        group.dispersive = [0.0; LANES];
        if let Some(dispersive) = dispersive {
            (group.dispersive, group.dispersive_above, self.is_mixed) =
                ((dispersive * factor).to_array(), arrays(dispersive_above), true);
        }
        let mut whole = lanes;
        if let Some((holed, holes)) = holes {
            (group.hole, whole) = (*holes, lanes - holed);
            self.lines[1].push(self.count, lanes & holed);
        }
        self.lines[0].push(self.count, whole);
        self.count += 1;
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.count == WAITING
    }

    /// Adds the lines to `sums`, which has a block for each of `offsets`.
    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S, offsets: &[Eight], sums: &mut [Eight]) {
        if self.count == 0 {
            return;
        }
        aside!(simd, {
            if self.is_mixed {
                self.add::<S, true, false>(simd, offsets, sums);
                self.add::<S, true, true>(simd, offsets, sums);
            } else if let (Ok(offsets), Some(sums)) =
                (<&Nodes>::try_from(offsets), sums.first_chunk_mut::<NODE_BLOCKS>())
            {
                // A copy of known length stays in registers.
                let mut own = *sums;
                self.add::<S, false, false>(simd, offsets, &mut own);
                self.add::<S, false, true>(simd, offsets, &mut own);
                *sums = own;
            } else {
                self.add::<S, false, false>(simd, offsets, sums);
                self.add::<S, false, true>(simd, offsets, sums);
            }
        });
        self.clear();
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.lines.iter_mut().for_each(LineList::clear);
        (self.count, self.is_mixed) = (0, false);
    }

    /// Two blocks share a division.
    #[inline(always)]
    fn add<S: Simd, const MIXED: bool, const HOLED: bool>(&self, simd: S, offsets: &[Eight], sums: &mut [Eight]) {
        let ((pairs, rest), (sums, last_sum)) = (offsets.as_chunks::<2>(), sums[..offsets.len()].as_chunks_mut::<2>());
        for (group, lane) in self.lines[usize::from(HOLED)].iter() {
            let line = self.groups[group].line(lane);
            for ([first, second], [first_sum, second_sum]) in pairs.iter().zip(&mut *sums) {
                let (first, second) =
                    (line.below::<S, HOLED>(load(simd, first)), line.below::<S, HOLED>(load(simd, second)));
                let both = (first[2] * second[2]).recip();
                line.add::<S, MIXED>(first, both * second[2], first_sum);
                line.add::<S, MIXED>(second, both * first[2], second_sum);
            }
            if let ([offsets], [sum]) = (rest, &mut *last_sum) {
                let only = line.below::<S, HOLED>(load(simd, offsets));
                line.add::<S, MIXED>(only, only[2].recip(), sum);
            }
        }
    }
}

impl Wings {
    #[inline(always)]
    pub fn fraction<S: Simd>(&self, simd: S, are_bins: bool) -> GaussFraction<S> {
        aside_on_baseline!(S, {
            let [m1, m2, m3] = &self.moments;
            GaussFraction::new(load(simd, &self.lorentz), [load(simd, m1), load(simd, m2), load(simd, m3)], are_bins)
        })
    }

    /// For bins `half` wide on each side of their places, whose origin is `past` the lines' centres.
    #[inline(always)]
    pub fn new<S: Simd>(view: &GroupView<'_, S>, past: Block<S>, half: f64) -> Self {
        Self::scaled(view, past, half, (view.farthest + view.load(&view.group.lorentz) + 1e-100).recip())
    }

    #[inline(always)]
    pub fn scaled<S: Simd>(view: &GroupView<'_, S>, past: Block<S>, half: f64, scale: Block<S>) -> Self {
        aside_on_baseline!(S, {
            let lorentz = view.load(&view.group.lorentz);
            let (sigma, half) = (view.load(&view.group.doppler) * scale, scale * half);
            let [scale, shift, lorentz] = arrays([scale, past, lorentz * scale]);
            Self { scale, shift, lorentz, moments: arrays(shift_moments(sigma.mul_add(sigma, LEAST_VARIANCE), half)) }
        })
    }
}
