//! Lines as the sum takes them: in groups of one vector each.

use crate::Result;
use crate::vector::*;

/// The derivatives that one sum can carry.
pub const MAX_DERIVATIVES: usize = 4;
/// A sum's rows: its value, then its derivatives.
pub const MAX_ROWS: usize = 1 + MAX_DERIVATIVES;
/// Point values, mixing and derivatives need a width of at least this, in cm⁻¹, to stay in range.
pub const LEAST_POINT_WIDTH: f64 = 1e-100;
/// Im w falls as 1/Δ, so its area grows as a logarithm. This bounds that over any span of doubles
/// that the bins can resolve, and so weighs a mixing term beside a strength.
pub const DISPERSIVE_WEIGHT: f64 = 16.0;

/// Eight lines that are near each other.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct LineGroup {
    pub center: Eight,
    pub strength: Eight,
    /// γ, the half width at half maximum.
    pub lorentz: Eight,
    /// σ, the half width at 1/e.
    pub doppler: Eight,
    /// How far the Gaussian matters beside the wing.
    pub(crate) reach: Eight,
}

/// One line of a [`LineGroup`].
#[derive(Clone, Copy, Default)]
pub struct PlainLine {
    pub center: f64,
    pub strength: f64,
    pub lorentz: f64,
    pub doppler: f64,
}

impl LineGroup {
    #[inline(always)]
    pub fn columns(&self) -> [&Eight; 4] {
        [&self.center, &self.strength, &self.lorentz, &self.doppler]
    }

    #[inline(always)]
    pub fn line(&self, lane: usize) -> PlainLine {
        let [center, strength, lorentz, doppler] = self.columns().map(|column| column[lane]);
        PlainLine { center, strength, lorentz, doppler }
    }

    #[inline(always)]
    pub fn set_line(&mut self, lane: usize, line: PlainLine) {
        [self.center[lane], self.strength[lane], self.lorentz[lane], self.doppler[lane]] =
            [line.center, line.strength, line.lorentz, line.doppler];
    }
}

/// What a group has if its lines mix, or have limits of their own.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct GroupExtras {
    /// Strength times Y: the weight of Im w, which is odd about the centre.
    pub dispersive: Eight,
    pub low: Eight,
    pub high: Eight,
}

impl Default for GroupExtras {
    fn default() -> Self {
        Self { dispersive: [0.0; LANES], low: [f64::NEG_INFINITY; LANES], high: [f64::INFINITY; LANES] }
    }
}

/// The derivative of a group's lines along one direction.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct GroupChange {
    pub center: Eight,
    pub strength: Eight,
    pub dispersive: Eight,
    pub lorentz: Eight,
    /// Of σ²/4, by which the profile obeys the heat equation.
    pub spread: Eight,
}

/// What a group has if its lines are not Voigt's, or the derivative of that along one direction.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct GroupShape {
    pub gamma2: Eight,
    pub delta2: Eight,
    pub dicke_re: Eight,
    pub dicke_im: Eight,
    /// A source leaves these two alone: the sum moves them here from the [`LineGroup`].
    pub lorentz: Eight,
    pub doppler: Eight,
}

impl GroupShape {
    #[inline(always)]
    pub fn columns(&self) -> [&Eight; 6] {
        [&self.gamma2, &self.delta2, &self.dicke_re, &self.dicke_im, &self.lorentz, &self.doppler]
    }

    #[inline(always)]
    pub fn columns_mut(&mut self) -> [&mut Eight; 6] {
        [
            &mut self.gamma2,
            &mut self.delta2,
            &mut self.dicke_re,
            &mut self.dicke_im,
            &mut self.lorentz,
            &mut self.doppler,
        ]
    }
}

/// Room for some groups. `extras` and `shapes` are empty if the source has none. `changes` is by group, then by
/// direction; and `shapes` is by group, then by row.
#[derive(Default)]
pub struct Batch<'a> {
    pub groups: &'a mut [LineGroup],
    pub extras: &'a mut [GroupExtras],
    pub changes: &'a mut [GroupChange],
    pub shapes: &'a mut [GroupShape],
}

/// What a source's lines have.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub count: usize,
    pub mixing: bool,
    pub limits: bool,
    pub is_non_voigt: bool,
    /// Whether the pedestal is multiplied by 2 − (Δ/cut-off)², as LBLRTM's is for CO₂.
    pub has_curved_pedestal: bool,
    /// Whether the lines change along each direction.
    pub changed: [bool; MAX_DERIVATIVES],
}

/// Lines in roughly ascending or descending order.
pub trait LineSource: Sync {
    fn features(&self) -> Features;

    /// About the largest γ + 2σ. Wider lines are summed as well, but never screened out.
    fn widest(&self) -> f64;

    /// Fills `batch` with the lines from `first` on. Lanes past the last line may hold anything.
    fn fill(&self, level: Level, first: usize, batch: &mut Batch<'_>);

    /// Fills all of `groups` at once, if that is quicker than [`Self::fill`], and says whether it has.
    fn fill_at_once(&self, _groups: &mut [LineGroup], _spare: &mut Vec<PlainLine>) -> Result<bool> {
        Ok(false)
    }
}

impl Batch<'_> {
    /// Makes the last group's lanes from `used` on harmless copies of its first.
    pub(crate) fn pad(&mut self, used: usize) {
        let repeat = |values: &mut Eight| {
            let first = values[0];
            values[used..].fill(first);
        };
        let Some(last) = self.groups.len().checked_sub(1).filter(|_| used < LANES) else { return };
        let group = &mut self.groups[last];
        [&mut group.center, &mut group.lorentz, &mut group.doppler].into_iter().for_each(repeat);
        group.strength[used..].fill(0.0);
        if let Some(extra) = self.extras.last_mut() {
            [&mut extra.low, &mut extra.high].into_iter().for_each(repeat);
            extra.dispersive[used..].fill(0.0);
        }
        let (derivatives, rows) = (self.changes.len() / self.groups.len(), self.shapes.len() / self.groups.len());
        self.shapes[last * rows..].iter_mut().flat_map(GroupShape::columns_mut).for_each(repeat);
        for change in &mut self.changes[last * derivatives..] {
            change.columns().into_iter().for_each(|values| values[used..].fill(0.0));
        }
    }
}

impl GroupChange {
    pub(crate) fn columns(&mut self) -> [&mut Eight; 5] {
        [&mut self.center, &mut self.strength, &mut self.dispersive, &mut self.lorentz, &mut self.spread]
    }
}

/// A lower bound on a line's area over its largest value, or over its largest mean in `resolution`.
#[inline(always)]
pub fn effective_width<S: Simd>(lorentz: Block<S>, doppler: Block<S>, resolution: f64) -> Block<S> {
    (lorentz * std::f64::consts::PI).max(doppler * crate::shape::SQRT_PI).max(larger(resolution, 1e-150))
}
