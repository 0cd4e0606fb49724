//! Lines given as the caller's arrays.

use super::order::{MOST_REDEALT, Piles, is_nearly_sorted, sort, spare_lines};
use crate::check::{self, Domain, MAGNITUDE, NUMBER, WAVENUMBER, WIDTH};
use crate::fmm::{Batch, Features, LEAST_POINT_WIDTH, LineGroup, LineSource, PlainLine, Setup};
use crate::shape::{DOPPLER_PER_HWHM, MhtParameters};
use crate::threads::Team;
use crate::vector::{Eight, LANES, Level, larger};
use crate::{Error, Result};

/// Lines at one pressure and temperature, in any order. Wavenumbers and half widths at half maximum
/// are in cm⁻¹. A strength is the line's area, of either sign.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct LineArrays<'a> {
    pub center: &'a [f64],
    pub strength: &'a [f64],
    pub lorentz_hwhm: &'a [f64],
    pub doppler_hwhm: &'a [f64],
}

/// What lines may have besides: each array has one value for each line.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct LineOptions<'a> {
    /// The first-order mixing coefficient Y, in Re w + Y Im w.
    pub mixing: Option<&'a [f64]>,
    /// The line is zero below this wavenumber.
    pub nu_low: Option<&'a [f64]>,
    /// The line is zero above this wavenumber.
    pub nu_high: Option<&'a [f64]>,
}

/// The change of each line along some direction. What is `None` does not change.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct LineChanges<'a> {
    pub center: Option<&'a [f64]>,
    pub strength: Option<&'a [f64]>,
    pub lorentz_hwhm: Option<&'a [f64]>,
    pub doppler_hwhm: Option<&'a [f64]>,
    pub mixing: Option<&'a [f64]>,
}

/// What lines have beyond Voigt's shape, as in [`MhtParameters`]: one value for each line, or `None` for zeros.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct MhtArrays<'a> {
    pub gamma2: Option<&'a [f64]>,
    pub delta2: Option<&'a [f64]>,
    pub dicke_re: Option<&'a [f64]>,
    pub dicke_im: Option<&'a [f64]>,
}

/// A larger Y times the largest strength could overflow.
const MIXING: Domain = Domain(-1e10, 1e10);

/// All that the caller gave for one sum.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    pub lines: LineArrays<'a>,
    pub options: LineOptions<'a>,
    pub changes: Option<LineChanges<'a>>,
    pub shapes: MhtArrays<'a>,
    pub has_curved_pedestal: bool,
}

impl Given<'_> {
    /// Whether some line would reach more of `span` if only its own finite limits ended it, and not `cutoff`.
    pub fn has_limits_past(&self, cutoff: f64, span: (f64, f64)) -> bool {
        // A limit that was meant to be the cut-off may have been rounded past it.
        let reach = cutoff * (1.0 + 1e-9);
        let is_lost = |from: f64, to: f64| from.is_finite() && to.is_finite() && from.max(span.0) < to.min(span.1);
        let pairs = |limits: Option<_>| self.lines.center.iter().zip::<&[f64]>(limits.unwrap_or_default());
        pairs(self.options.nu_low).any(|(center, &low)| is_lost(low, center - reach))
            || pairs(self.options.nu_high).any(|(center, &high)| is_lost(center + reach, high))
    }

    #[inline(always)]
    fn shape(&self, index: usize) -> MhtParameters {
        let (Self { lines, shapes, .. }, of) =
            (self, |values: Option<&[f64]>| values.map_or(0.0, |values| values[index]));
        MhtParameters {
            lorentz_hwhm: lines.lorentz_hwhm[index],
            doppler_hwhm: lines.doppler_hwhm[index],
            gamma2: of(shapes.gamma2),
            delta2: of(shapes.delta2),
            dicke_re: of(shapes.dicke_re),
            dicke_im: of(shapes.dicke_im),
        }
    }

    /// Checks the lines that are not Voigt's, and returns their number. [`Self::check`] must have passed.
    pub fn check_shapes(&self) -> Result<usize> {
        let (MhtArrays { gamma2, delta2, dicke_re, dicke_im }, count) = (self.shapes, self.lines.center.len());
        let columns = [("gamma2", gamma2), ("delta2", delta2), ("dicke_re", dicke_re), ("dicke_im", dicke_im)];
        columns.iter().try_for_each(|(name, values)| check::length(name, values.map_or(count, <[f64]>::len), count))?;
        let mut others = 0;
        for index in 0..if columns.iter().any(|column| column.1.is_some()) { count } else { 0 } {
            if !self.shape(index).is_voigt() {
                self.shape(index).check(format_args!("[{index}]"))?;
                others += 1;
            }
        }
        Ok(others)
    }

    pub fn check(&self, for_points: bool) -> Result<()> {
        let (Self { lines, options, .. }, changes) = (self, self.changes.unwrap_or_default());
        let count = check::count("n_lines", lines.center.len())?;
        for (name, values, domain) in [
            ("center", Some(lines.center), WAVENUMBER),
            ("strength", Some(lines.strength), MAGNITUDE),
            ("lorentz_hwhm", Some(lines.lorentz_hwhm), WIDTH),
            ("doppler_hwhm", Some(lines.doppler_hwhm), WIDTH),
            ("mixing", options.mixing, MIXING),
            ("nu_low", options.nu_low, NUMBER),
            ("nu_high", options.nu_high, NUMBER),
            ("d_center", changes.center, WAVENUMBER),
            ("d_strength", changes.strength, MAGNITUDE),
            ("d_lorentz_hwhm", changes.lorentz_hwhm, WAVENUMBER),
            ("d_doppler_hwhm", changes.doppler_hwhm, WAVENUMBER),
            ("d_mixing", changes.mixing, MIXING),
        ] {
            let Some(values) = values else { continue };
            check::length(name, values.len(), count)?;
            domain.check_all(name, values)?;
        }
        if let (Some(low), Some(high)) = (options.nu_low, options.nu_high)
            && let Some(i) = (0..count).find(|&i| high[i] < low[i])
        {
            let allowed = format_args!("at least nu_low[{i}], which is {:?}", low[i]);
            return Err(Error::argument(format_args!("nu_high[{i}]"), high[i], allowed));
        }
        let all_need_width = for_points || self.changes.is_some();
        let width = |i: usize| lines.lorentz_hwhm[i].max(lines.doppler_hwhm[i]);
        let too_narrow = |&i: &usize| {
            width(i) < LEAST_POINT_WIDTH && (all_need_width || options.mixing.is_some_and(|y| y[i] != 0.0))
        };
        match (0..if all_need_width || options.mixing.is_some() { count } else { 0 }).find(too_narrow) {
            Some(i) => Err(Error::argument(
                format_args!("the larger of lorentz_hwhm[{i}] and doppler_hwhm[{i}]"),
                width(i),
                format_args!(
                    "{LEAST_POINT_WIDTH:e} or more for point values, mixing or derivatives; a line of no width has only bin means"
                ),
            )),
            None => Ok(()),
        }
    }
}

/// The arrays in the order of their centres.
pub(super) struct Ordered<'a> {
    given: Given<'a>,
    /// The centre's leading bits above the line's index; empty if the lines are in order.
    keys: &'a [u64],
    index_mask: u64,
    /// In place of the keys, for many plain lines.
    piles: Option<Piles>,
    count: usize,
    is_non_voigt: bool,
}

impl<'a> Ordered<'a> {
    pub fn new(given: Given<'a>, keys: &'a mut Vec<u64>, setup: &Setup, team: Team) -> Result<Self> {
        let lines = given.lines;
        let index_mask = (lines.center.len() as u64).next_power_of_two() - 1;
        // Reserved even if unused, so that a later job of this size allocates nothing.
        keys.clear();
        check::reserve(keys, lines.center.len() + MOST_REDEALT, "sorting the lines")?;
        let mut piles = None;
        if !is_nearly_sorted(lines.center) {
            let LineOptions { mixing, nu_low, nu_high } = given.options;
            // An absolute tolerance screens lines out as they are fetched.
            if mixing.or(nu_low).or(nu_high).is_none() && given.changes.is_none() && setup.absolute == 0.0 {
                piles = Piles::for_scattering(lines.center);
            }
            if piles.is_none() {
                sort(lines.center, index_mask, keys, team);
            }
        }
        Ok(Self { given, keys, index_mask, piles, count: lines.center.len(), is_non_voigt: false })
    }

    /// The Voigt lines, and then the `others`, of which there are some.
    pub fn by_shape(given: Given<'a>, others: usize, keys: &'a mut Vec<u64>, team: Team) -> Result<[Self; 2]> {
        let (center, index_mask) = (given.lines.center, u64::from(u32::MAX));
        keys.clear();
        check::reserve(keys, center.len() + MOST_REDEALT, "sorting the lines")?;
        if !is_nearly_sorted(center) {
            let own_mask = (center.len() as u64).next_power_of_two() - 1;
            sort(center, own_mask, keys, team);
            keys.iter_mut().for_each(|key| *key &= own_mask);
        } else if others < center.len() {
            keys.extend(0..center.len() as u64);
        }
        if others < center.len() {
            // A key now holds whether the line is not Voigt's, its rank, and its index.
            for (rank, key) in (0..).zip(&mut *keys) {
                *key |= u64::from(!given.shape(*key as usize).is_voigt()) << 63 | rank << 32;
            }
            keys.sort_unstable();
        }
        let (voigt, rest) = keys.split_at(center.len() - others);
        let part = |keys, count, is_non_voigt| Self { given, keys, index_mask, piles: None, count, is_non_voigt };
        Ok([part(voigt, voigt.len(), false), part(rest, others, true)])
    }
}

/// The values at `indices`, which count up from `start` if there is one.
#[inline(always)]
fn gather(values: &[f64], start: Option<usize>, indices: &[usize; LANES]) -> Eight {
    if let Some(values) = start.and_then(|start| values[start..].first_chunk()) {
        return *values;
    }
    let mut gathered = [0.0; LANES];
    for (value, &index) in gathered.iter_mut().zip(indices) {
        *value = values[index];
    }
    gathered
}

impl LineSource for Ordered<'_> {
    fn features(&self) -> Features {
        let Given { options, changes, has_curved_pedestal, .. } = self.given;
        let limits = options.nu_low.or(options.nu_high).is_some();
        Features {
            count: self.count,
            is_non_voigt: self.is_non_voigt,
            mixing: options.mixing.is_some(),
            limits,
            has_curved_pedestal,
            changed: [changes.is_some(); _],
        }
    }

    fn widest(&self) -> f64 {
        let widths = self.given.lines.lorentz_hwhm.iter().zip(self.given.lines.doppler_hwhm);
        widths.map(|(lorentz, doppler)| lorentz + 2.0 * DOPPLER_PER_HWHM * doppler).fold(0.0, larger)
    }

    fn fill_at_once(&self, groups: &mut [LineGroup], spare: &mut Vec<PlainLine>) -> Result<bool> {
        let LineArrays { center, strength, lorentz_hwhm, doppler_hwhm } = self.given.lines;
        spare.clear();
        check::reserve(spare, spare_lines(center.len()), "sorting the lines")?;
        let Some(piles) = self.piles.clone() else { return Ok(false) };
        let line = |i: usize| PlainLine {
            center: center[i],
            strength: strength[i],
            lorentz: lorentz_hwhm[i].abs(),
            doppler: doppler_hwhm[i] * DOPPLER_PER_HWHM,
        };
        piles.scatter((0..center.len()).map(line), groups, spare);
        Ok(true)
    }

    fn fill(&self, _: Level, first: usize, batch: &mut Batch<'_>) {
        let (Given { lines, options, .. }, changes) = (self.given, self.given.changes.unwrap_or_default());
        for (at, group) in batch.groups.iter_mut().enumerate() {
            let (start, last) = (first + at * LANES, self.count - 1);
            let is_plain = batch.extras.is_empty() && batch.changes.is_empty() && batch.shapes.is_empty();
            if self.keys.is_empty() && start + LANES <= last && is_plain {
                let eight = |values: &[f64]| gather(values, Some(start), &[last; LANES]);
                (group.center, group.strength, group.lorentz, group.doppler) =
                    (eight(lines.center), eight(lines.strength), eight(lines.lorentz_hwhm), eight(lines.doppler_hwhm));
                group.lorentz.iter_mut().for_each(|width| *width = width.abs());
                group.doppler.iter_mut().for_each(|width| *width *= DOPPLER_PER_HWHM);
                continue;
            }
            let mut indices = [0; LANES];
            for (lane, index) in indices.iter_mut().enumerate() {
                let rank = last.min(start + lane);
                *index = self.keys.get(rank).map_or(rank, |key| (key & self.index_mask) as usize);
            }
            let gather = |values: &[f64]| gather(values, self.keys.is_empty().then_some(start), &indices);
            let optional = |values: Option<&[f64]>, absent: f64| values.map_or([absent; LANES], gather);
            let times = |a: Eight, b: Eight| -> Eight { std::array::from_fn(|lane| a[lane] * b[lane]) };
            (group.center, group.strength) = (gather(lines.center), gather(lines.strength));
            group.lorentz = gather(lines.lorentz_hwhm).map(f64::abs);
            group.doppler = gather(lines.doppler_hwhm).map(|hwhm| hwhm * DOPPLER_PER_HWHM);
            if let Some(extra) = batch.extras.get_mut(at) {
                extra.dispersive = times(group.strength, optional(options.mixing, 0.0));
                (extra.low, extra.high) =
                    (optional(options.nu_low, f64::NEG_INFINITY), optional(options.nu_high, f64::INFINITY));
            }
            if let Some(shape) = batch.shapes.get_mut(at) {
                let MhtArrays { gamma2, delta2, dicke_re, dicke_im } = self.given.shapes;
                (shape.gamma2, shape.delta2) = (optional(gamma2, 0.0), optional(delta2, 0.0));
                (shape.dicke_re, shape.dicke_im) = (optional(dicke_re, 0.0), optional(dicke_im, 0.0));
            }
            if let Some(change) = batch.changes.get_mut(at) {
                (change.center, change.strength) = (optional(changes.center, 0.0), optional(changes.strength, 0.0));
                change.lorentz = optional(changes.lorentz_hwhm, 0.0);
                change.spread = times(group.doppler, optional(changes.doppler_hwhm, 0.0))
                    .map(|value| value * (0.5 * DOPPLER_PER_HWHM));
                let (own, brought) = (
                    times(group.strength, optional(changes.mixing, 0.0)),
                    times(change.strength, optional(options.mixing, 0.0)),
                );
                change.dispersive = std::array::from_fn(|lane| own[lane] + brought[lane]);
            }
        }
    }
}
