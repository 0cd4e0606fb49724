//! Lines given as the caller's arrays.

use rayon::slice::ParallelSliceMut;

use super::sum::{Group, LEAST_POINT_WIDTH, LineSource};
use super::threads::Team;
use crate::check::{self, MAGNITUDE, WAVENUMBER, WIDTH};
use crate::shape::DOPPLER_PER_HWHM;
use crate::vector::{LANES, Level};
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

impl LineArrays<'_> {
    pub(super) fn check(&self, for_points: bool) -> Result<()> {
        let count = check::count("n_lines", self.center.len())?;
        for (name, values, domain) in [
            ("center", self.center, WAVENUMBER),
            ("strength", self.strength, MAGNITUDE),
            ("lorentz_hwhm", self.lorentz_hwhm, WIDTH),
            ("doppler_hwhm", self.doppler_hwhm, WIDTH),
        ] {
            check::length(name, values.len(), count)?;
            domain.check_all(name, values)?;
        }
        let too_narrow = |&i: &usize| self.lorentz_hwhm[i].max(self.doppler_hwhm[i]) < LEAST_POINT_WIDTH;
        match (0..if for_points { count } else { 0 }).find(too_narrow) {
            Some(i) => Err(Error::argument(
                format_args!("the larger of lorentz_hwhm[{i}] and doppler_hwhm[{i}]"),
                self.lorentz_hwhm[i].max(self.doppler_hwhm[i]),
                format_args!("{LEAST_POINT_WIDTH:e} or more for point values; a line of no width has only bin means"),
            )),
            None => Ok(()),
        }
    }

    /// The sum is right in any order, and fast if neighbours in the list are neighbours in the
    /// spectrum. A sorted list that pressure shifts have ruffled is therefore left as it is.
    fn is_nearly_sorted(&self) -> bool {
        let (mut low, mut high, mut backwards) = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
        for pair in self.center.windows(2) {
            low = if pair[0] < low { pair[0] } else { low };
            high = if pair[1] > high { pair[1] } else { high };
            backwards += (pair[0] - pair[1]).abs() + (pair[0] - pair[1]);
        }
        backwards <= 2.0 * (high - low).max(0.0)
    }
}

/// The arrays in the order of their centres.
pub(super) struct Ordered<'a> {
    lines: LineArrays<'a>,
    /// The centre's leading bits above the line's index; empty if the lines are in order.
    keys: &'a [u64],
    index_mask: u64,
}

impl<'a> Ordered<'a> {
    pub fn new(lines: LineArrays<'a>, keys: &'a mut Vec<u64>, team: Team) -> Result<Self> {
        let index_mask = (lines.center.len() as u64).next_power_of_two() - 1;
        // Reserved even if unused, so that a later job of this size allocates nothing.
        keys.clear();
        check::reserve(keys, lines.center.len(), "sorting the lines")?;
        if !lines.is_nearly_sorted() {
            keys.extend(lines.center.iter().zip(0..).map(|(center, index)| {
                let bits = center.to_bits();
                let ascending = if center.is_sign_negative() { !bits } else { bits | 1 << 63 };
                ascending & !index_mask | index
            }));
            if team.size > 1 { keys.par_sort_unstable() } else { keys.sort_unstable() }
        }
        Ok(Self { lines, keys, index_mask })
    }
}

impl LineSource for Ordered<'_> {
    fn count(&self) -> usize {
        self.lines.center.len()
    }

    fn fill(&self, _: Level, first: usize, groups: &mut [Group]) -> Result<()> {
        for (group, start) in groups.iter_mut().zip((first..).step_by(LANES)) {
            for (lane, rank) in (start..self.count()).take(LANES).enumerate() {
                let index = self.keys.get(rank).map_or(rank, |key| (key & self.index_mask) as usize);
                group.center[lane] = self.lines.center[index];
                group.strength[lane] = self.lines.strength[index];
                group.lorentz[lane] = self.lines.lorentz_hwhm[index].abs();
                group.doppler[lane] = self.lines.doppler_hwhm[index] * DOPPLER_PER_HWHM;
            }
        }
        Ok(())
    }
}
