//! Lines far from their centres, as point values or as means over equal bins.
//!
//! There a line is a Lorentzian averaged over a small shift t, that of the Gaussian and of the bin. Gauss's
//! four-point rule for t turns 1/z into (z³ − az)/(z⁴ − bz² + c), which in real terms is a cubic over a
//! quartic in |z|². Its error is under 20/|z|⁸ of the line, in units of twice the variance of t.

use std::f64::consts::FRAC_1_PI;

use super::lines::MAX_SLOPES;
use super::local::{NODE_BLOCKS, Nodes};
use super::terms::Terms;
use super::view::View;
use crate::vector::*;

/// From this |z|², four terms of the series give W and its derivatives to 5e-6; and from that, two terms do.
pub const SLOPE_NORM: f64 = 90.0;
const SHORT_NORM: f64 = 1500.0;
/// Lengths are in units of a line's farthest target. These bounds on |z|², on the variance and on a
/// target that is skipped keep eighth powers in range.
const LEAST_NORM: f64 = 1e-20;
const LEAST_VARIANCE: f64 = 1e-40;
const SKIPPED: f64 = 1e16;

/// The groups that wait together. One long loop over their lines is far quicker than many short ones.
const WAITING: usize = 16;

/// The lowest and highest offset that each line of a group skips.
pub type Holes = [Eight; 2];
pub const NO_HOLES: Holes = [[f64::MAX; LANES]; 2];

/// A group's lines.
pub struct Wings {
    /// A target's place is its offset plus `shift`, times `scale`.
    scale: Eight,
    shift: Eight,
    lorentz: Eight,
    /// The means of t², t⁴ and t⁶.
    moments: [Eight; 3],
}

/// The lines whose targets, from `norm` = |z|² outwards, are in range.
#[inline(always)]
pub fn are_in_range<S: Simd>(view: &View<'_, S>, norm: Block<S>) -> LaneSet {
    let span = view.farthest + view.load(&view.group.lorentz) + 1e-100;
    LaneSet::of(norm.simd_ge(span * span * LEAST_NORM))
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
    even: T,
    above: [T; 3],
    below: [T; 4],
    odd: T,
    odd_above: [T; 3],
    hole: [T; 2],
}

impl Fraction<Eight> {
    #[inline(always)]
    fn line(&self, lane: usize) -> Fraction<f64> {
        let Self { scale, shift, square, even, above, below, odd, odd_above, hole } = self;
        Fraction {
            scale: scale[lane],
            shift: shift[lane],
            square: square[lane],
            even: even[lane],
            above: [above[0][lane], above[1][lane], above[2][lane]],
            below: [below[0][lane], below[1][lane], below[2][lane], below[3][lane]],
            odd: odd[lane],
            odd_above: [odd_above[0][lane], odd_above[1][lane], odd_above[2][lane]],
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
        let x = place(offsets, (self.scale, self.shift), HOLED.then_some(self.hole));
        let (n, below) = (x.mul_add(x, self.square), &self.below);
        [x, n, (n + below[3]).mul_add(n, below[2]).mul_add(n, below[1]).mul_add(n, below[0])]
    }

    #[inline(always)]
    fn add<S: Simd, const MIXED: bool>(&self, [x, n, _]: [Block<S>; 3], inverse: Block<S>, sum: &mut Eight) {
        let (above, odd) = (&self.above, &self.odd_above);
        let mut total = ((n + above[2]).mul_add(n, above[1]).mul_add(n, above[0]) * inverse).mul_add(self.even, *sum);
        if MIXED {
            total = ((n + odd[2]).mul_add(n, odd[1]).mul_add(n, odd[0]) * inverse * x).mul_add(self.odd, total);
        }
        total.store_array(sum);
    }
}

/// Lines that are still to be added to one set of targets.
#[derive(Default)]
#[repr(align(64))]
pub struct Queue {
    groups: [Fraction<Eight>; WAITING],
    count: usize,
    /// Those without and with a hole.
    lines: [LineList<WAITING>; 2],
    is_mixed: bool,
}

impl Queue {
    /// Takes `even` Re W + `odd` Im W of `lanes`. Bins come with `holes`, which count for the lanes
    /// given there, and points without. The queue must not be full.
    #[inline(always)]
    pub fn push<S: Simd>(
        &mut self,
        wings: &Wings,
        (even, odd): (Block<S>, Option<Block<S>>),
        lanes: LaneSet,
        holes: Option<(LaneSet, &Holes)>,
    ) {
        let (simd, group) = (even.token(), &mut self.groups[self.count]);
        let (y, factor) = (load(simd, &wings.lorentz), load(simd, &wings.scale) * FRAC_1_PI);
        let (m1, m2, m3) =
            (load(simd, &wings.moments[0]), load(simd, &wings.moments[1]), load(simd, &wings.moments[2]));
        let b = if holes.is_some() { (-m1).mul_add(m2, m3) / (-m1).mul_add(m1, m2) } else { m1 * 6.0 };
        let (a, c, g) = (b - m1, b.mul_sub(m1, m2), y * y * 4.0);
        let (last, middle) = (c * (g + a), a * (g + b));
        group.above = arrays([last, c.mul_add(-3.0, middle), a.mul_add(-3.0, b)]);
        group.below =
            arrays([c * g.mul_add(g + b, c), c * g.mul_add(-4.0, b * -2.0), b.mul_add(g + b, c + c), b * -2.0]);
        [group.scale, group.shift, group.square, group.even] =
            [wings.scale, wings.shift, (y * y).to_array(), (even * y * factor).to_array()];
        group.odd = [0.0; LANES];
        if let Some(odd) = odd {
            (group.odd, group.odd_above, self.is_mixed) =
                ((odd * factor).to_array(), arrays([-last, middle + c, -(a + b)]), true);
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

/// Σ termsₖ vᵏ as b₀ − b₁v̄, by Clenshaw's recurrence; `SHORT` takes the first two terms alone.
#[inline(always)]
fn series<S: Simd, const SHORT: bool>(trace: Block<S>, minus_norm: Block<S>, terms: [f64; 4]) -> (Block<S>, Block<S>) {
    if SHORT {
        return (trace.mul_add(terms[1], terms[0]), Block::splat(trace.token(), terms[1]));
    }
    let second = trace.mul_add(terms[3], terms[2]);
    let first = trace.mul_add(second, minus_norm.mul_add(terms[3], terms[1]));
    (trace.mul_add(first, minus_norm.mul_add(second, terms[0])), first)
}

impl Wings {
    /// For bins `half` wide on each side of their places, whose origin is `past` the lines' centres.
    #[inline(always)]
    pub fn new<S: Simd>(view: &View<'_, S>, past: Block<S>, half: f64) -> Self {
        let lorentz = view.load(&view.group.lorentz);
        let scale = (view.farthest + lorentz + 1e-100).recip();
        let (sigma, half) = (view.load(&view.group.doppler) * scale, scale * half);
        let (s, q) = (sigma.mul_add(sigma, LEAST_VARIANCE), half * half * (1.0 / 3.0));
        let second = (s * s).mul_add(0.75, s.mul_add(3.0, q * 1.8) * q);
        let third = (s * s).mul_add(s.mul_add(1.875, q * 11.25), s.mul_add(13.5, q * (27.0 / 7.0)) * (q * q));
        let [scale, shift, lorentz] = arrays([scale, past, lorentz * scale]);
        Self { scale, shift, lorentz, moments: arrays([s.mul_add(0.5, q), second, third]) }
    }

    /// Adds the derivatives of `lanes`, times `weight`, to `sums`, which holds rows of `stride` blocks.
    #[inline(always)]
    pub fn add_slopes<S: Simd>(
        &self,
        view: &View<'_, S>,
        weight: Block<S>,
        lanes: LaneSet,
        places: (&[Eight], &Holes),
        sums: (&mut [Eight], usize),
    ) {
        let (simd, lorentz) = (weight.token(), view.load(&self.lorentz));
        let nearest = view.nearest * view.load(&self.scale);
        let is_far = LaneSet::of(
            nearest.mul_add(nearest, lorentz * lorentz).simd_ge(view.load(&self.moments[0]) * (2.0 * SHORT_NORM)),
        )
        .covers(lanes);
        match (view.tree.layout.traits.mixing, is_far) {
            (true, _) => aside!(simd, self.add_rows::<S, true, false>(view, weight, lanes, places, sums)),
            (_, true) => aside!(simd, self.add_rows::<S, false, true>(view, weight, lanes, places, sums)),
            _ => aside!(simd, self.add_rows::<S, false, false>(view, weight, lanes, places, sums)),
        }
    }

    /// With u = 1/z and v = u², πW = iu Σ mₖvᵏ, which is differentiated term by term.
    #[inline(always)]
    fn add_rows<S: Simd, const MIXED: bool, const SHORT: bool>(
        &self,
        view: &View<'_, S>,
        weight: Block<S>,
        lanes: LaneSet,
        places: (&[Eight], &Holes),
        (sums, stride): (&mut [Eight], usize),
    ) {
        let (simd, scale) = (weight.token(), load(weight.token(), &self.scale));
        let (mut rows, mut count) = ([(0, [[0.0; LANES]; 6]); MAX_SLOPES], 0);
        for row in view.rows().skip(1) {
            let Terms { even, odd } = view.lines().terms(row, view.piece.slope, weight * scale * FRAC_1_PI);
            rows[count] = (
                row * stride,
                arrays([
                    even[0],
                    even[1] * scale,
                    odd[1] * scale,
                    even[2] * scale * scale,
                    odd[0],
                    odd[2] * scale * scale,
                ]),
            );
            count += 1;
        }
        for lane in lanes {
            let (y, [m1, m2, m3]) =
                (self.lorentz[lane], [self.moments[0][lane], self.moments[1][lane], self.moments[2][lane]]);
            let hole = [places.1[0][lane], places.1[1][lane]];
            for (index, offsets) in places.0.iter().enumerate() {
                if offsets[0] >= hole[0] && offsets[LANES - 1] <= hole[1] {
                    continue;
                }
                let x = place(load(simd, offsets), (self.scale[lane], self.shift[lane]), Some(hole));
                let inverse = x.mul_add(x, y * y).recip();
                // u = (across, −up) and v = (trace/2, −turn).
                let (across, up, minus_norm) = (inverse * x, inverse * y, -inverse * inverse);
                let (real, turn) = (across.mul_sub(across, up * up), (across + across) * up);
                let trace = real + real;
                let own = series::<S, SHORT>(trace, minus_norm, [1.0, m1, m2, m3]);
                let first = series::<S, SHORT>(trace, minus_norm, [1.0, 3.0 * m1, 5.0 * m2, 7.0 * m3]);
                let second = series::<S, SHORT>(trace, minus_norm, [2.0, 12.0 * m1, 30.0 * m2, 56.0 * m3]);
                let value = (inverse.mul_add(own.1, own.0) * up, (-inverse).mul_add(own.1, own.0) * across);
                let first = (-first.0 * turn, -first.0.mul_add(real, first.1 * minus_norm));
                let inner = (second.0.mul_add(real, second.1 * minus_norm), second.0 * turn);
                let second = (inner.0.mul_add(up, inner.1 * across), inner.0.mul_sub(across, inner.1 * up));
                for (start, weights) in &rows[..count] {
                    let mut total =
                        value.0.mul_add(weights[0][lane], first.0.mul_add(weights[1][lane], sums[start + index]));
                    total += first.1.mul_add(weights[2][lane], second.0 * weights[3][lane]);
                    if MIXED {
                        total = value.1.mul_add(weights[4][lane], second.1.mul_add(weights[5][lane], total));
                    }
                    total.store_array(&mut sums[start + index]);
                }
            }
        }
    }
}
