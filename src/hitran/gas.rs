//! The lines of one gas that reach a grid, as the sum takes them.

use std::ops::Range;

use super::isotopologue::Isotopologue;
use super::molecule::NO_SELF_WIDTH;
pub use super::state::Direction;
use super::state::{Factors, LEAST_WAVENUMBER, State, Switches};
use super::{Conditions, Lines, MoleculeName};
use crate::absorption::findings::Findings;
use crate::absorption::physics::Physics;
use crate::check::{FRACTION, PRESSURE, TEMPERATURE};
use crate::constants::{BOLTZMANN, C2, REFERENCE_K};
use crate::fmm::{Batch, Features, GroupExtras, LineGroup, LineSource, LineSum, MAX_DERIVATIVES, Setup};
use crate::limits::{MAX_MAGNITUDE, MAX_WAVENUMBER};
use crate::threads::Team;
use crate::vector::*;
use crate::{Error, ErrorKind, Result};

const DALTON_KG: f64 = 1.660_539_066_60e-27;
const LIGHT_M_PER_S: f64 = 299_792_458.0;
/// The mass that stands in for that of a molecule which the tables lack.
const AIR_DALTONS: f64 = 28.96;
/// Under this wavenumber, leaving out the radiation term costs several per cent.
const LOW_WAVENUMBER: f64 = 100.0;
/// Here a line with E″ = 3000 cm⁻¹ has gained 40 times on one from the ground state.
const HOT_K: f64 = 400.0;

/// An isotopologue's mass, or what stands in for it.
fn daltons(molecule: i32, isotopologue: i32) -> f64 {
    let known = Isotopologue::find(molecule, isotopologue).or_else(|_| Isotopologue::find(molecule, 1));
    known.map_or(AIR_DALTONS, |known| known.mass)
}

/// The Doppler half width at 1/e, over the wavenumber.
pub fn doppler_share(molecule: i32, isotopologue: i32, temperature_k: f64) -> f64 {
    (2.0 * BOLTZMANN * temperature_k / (daltons(molecule, isotopologue) * DALTON_KG)).sqrt() / LIGHT_M_PER_S
}

/// A range of one molecule's lines, which computes their state as the sum asks for them.
#[derive(Clone)]
pub struct Gas<'a> {
    state: State<'a>,
    range: Range<usize>,
    /// The lines whose mirror images reach the grid.
    mirrored: Range<usize>,
    /// −1 if this is the mirror image.
    side: f64,
    pub directions: [Direction; MAX_DERIVATIVES],
    pub findings: Findings,
}

impl<'a> Gas<'a> {
    /// The lines that may come within `cutoff` of `span`, with their strengths multiplied by `amount`.
    pub fn new(
        lines: &'a Lines,
        molecule: i32,
        (conditions, amount): (Conditions, f64),
        physics: &Physics,
        span: (f64, f64),
        cutoff: f64,
    ) -> Result<Self> {
        let temperature = conditions.temperature_k;
        PRESSURE.check("pressure_atm", conditions.pressure_atm)?;
        FRACTION.check("self_fraction", conditions.self_fraction)?;
        if !(temperature > 0.0 && temperature.is_finite()) {
            TEMPERATURE.check("temperature_k", temperature)?;
        }
        let molecule = lines.molecule(molecule)?;
        let switches = Switches {
            mixing: physics.has_mixing() && molecule.has_mixing,
            radiation: physics.has_radiation(),
            lblrtm: physics.is_lblrtm(),
        };
        let shift = molecule.largest.air_shift + molecule.largest_shift_slope * (temperature - REFERENCE_K).abs();
        let reach = cutoff
            + shift * conditions.pressure_atm * if switches.lblrtm { REFERENCE_K / temperature.max(1e-9) } else { 1.0 };
        let reach = reach + 1e-14 * (reach + span.0.abs().max(span.1.abs()));
        let between = |low: f64, high: f64| {
            molecule.wavenumbers().partition_point(|&nu| nu < low - reach)
                ..molecule.wavenumbers().partition_point(|&nu| nu <= high + reach)
        };
        let findings = Findings {
            lacks_radiation: !switches.radiation && span.0 < LOW_WAVENUMBER,
            floored: (molecule.is_floored && temperature > HOT_K).then_some((molecule.number, temperature)),
            ..Findings::default()
        };
        let mut gas = Self {
            state: State { molecule, conditions, switches, amount, factors: [Factors::default(); _] },
            range: between(span.0, span.1),
            mirrored: if switches.radiation { between(-span.1, -span.0) } else { 0..0 },
            side: 1.0,
            directions: Default::default(),
            findings,
        };
        for number in molecule.isotopologues_present() {
            gas.set_factors(number, span, cutoff)?;
        }
        gas.check_range()?;
        Ok(gas)
    }

    /// An isotopologue that the tables cannot serve is an error only if one of its lines reaches the grid.
    fn set_factors(&mut self, number: i32, span: (f64, f64), cutoff: f64) -> Result<()> {
        let State { molecule, conditions: Conditions { temperature_k, .. }, amount, .. } = self.state;
        let sums = Isotopologue::find(molecule.number, number)
            .and_then(|known| Ok((known.partition_sum(temperature_k)?, known.partition_sum(REFERENCE_K)?.0)));
        let doppler = doppler_share(molecule.number, number, temperature_k);
        self.state.factors[number as usize] = match sums {
            Ok(((sum, slope), reference)) => {
                Factors { strength: amount * (sum.recip() * reference), doppler, partition_slope: slope / sum }
            }
            Err(_) if !self.reaches(number, span, cutoff) => Factors { doppler, ..Factors::default() },
            Err(_) if temperature_k == REFERENCE_K => {
                self.findings.unknown_mass = Some((molecule.number, number, daltons(molecule.number, number)));
                Factors { strength: amount, doppler, partition_slope: 0.0 }
            }
            Err(error) => return Err(error),
        };
        Ok(())
    }

    fn reaches(&self, number: i32, (low, high): (f64, f64), cutoff: f64) -> bool {
        let codes = &self.state.molecule.isotopologues;
        let lines =
            self.range.clone().map(|index| (index, 1.0)).chain(self.mirrored.clone().map(|index| (index, -1.0)));
        lines.filter(|&(index, _)| i32::from(codes[index] % NO_SELF_WIDTH) == number).any(|(index, side)| {
            let center = side * self.group(index).0.center[0];
            !(center - high > cutoff || low - center > cutoff)
        })
    }

    /// The eight lines from `index` on.
    pub fn group(&self, index: usize) -> (LineGroup, GroupExtras) {
        let (mut groups, mut extras) = ([LineGroup::default()], [GroupExtras::default()]);
        let batch = &mut Batch { groups: &mut groups, extras: &mut extras, ..Batch::default() };
        self.fill_range(Level::new(), index..self.state.molecule.len(), batch);
        (groups[0], extras[0])
    }

    /// The most by which the temperature multiplies a width or a mixing coefficient.
    fn most_cooling(&self) -> f64 {
        (self.state.molecule.largest.temperature_exponent
            * (REFERENCE_K / self.state.conditions.temperature_k).ln().abs())
        .exp()
    }

    /// Refuses lines that would overflow the sum. Only unusual conditions need a look at each.
    fn check_range(&self) -> Result<()> {
        let State { molecule, conditions: Conditions { pressure_atm, temperature_k, .. }, ref factors, amount, .. } =
            self.state;
        let most_factor = factors.iter().map(|factors| factors.strength).fold(amount, f64::max);
        let boltzmann = (C2
            * (temperature_k.recip() - REFERENCE_K.recip()).abs()
            * if temperature_k > REFERENCE_K { molecule.largest.lower_energy } else { 1.0 })
        .exp();
        let lowest = molecule.wavenumbers()[0].clamp(LEAST_WAVENUMBER, 1.0);
        let strongest = molecule.largest.strength * most_factor * boltzmann / (lowest * lowest);
        if strongest < 1e60
            && self.most_cooling() < 1e3
            && pressure_atm < 100.0
            && (10.0..1e4).contains(&temperature_k)
            && molecule.couplings.is_empty()
        {
            return Ok(());
        }
        for range in [&self.range, &self.mirrored] {
            for first in range.clone().step_by(LANES) {
                let (group, extra) = self.group(first);
                let is_tame = |&lane: &usize| {
                    let widths = [group.lorentz[lane], group.doppler[lane], group.center[lane].abs() * 1e-6];
                    group.strength[lane].abs() <= MAX_MAGNITUDE
                        && extra.dispersive[lane].abs() <= MAX_MAGNITUDE
                        && widths.iter().all(|&width| width <= MAX_WAVENUMBER)
                };
                if let Some(lane) = (0..LANES.min(range.end - first)).find(|lane| !is_tame(lane)) {
                    let line = format_args!(
                        "the line of {} at {:?} cm-1",
                        MoleculeName(molecule.number),
                        molecule.wavenumbers()[first + lane]
                    );
                    let limits = format_args!("a strength above {MAX_MAGNITUDE:e} or a width above {MAX_WAVENUMBER:e}");
                    return Err(Error::new(
                        ErrorKind::Limit,
                        format_args!("{line} has {limits} at {pressure_atm:?} atm and {temperature_k:?} K"),
                    ));
                }
            }
        }
        Ok(())
    }

    /// An isotopologue that the tables lack works at 296 K, but has no derivative in temperature.
    pub fn check_warming(&self) -> Result<()> {
        let Some((molecule, number, _)) = self.findings.unknown_mass else { return Ok(()) };
        let cause = format_args!(
            "isotopologue {number} of molecule {molecule} has no partition sum, and so no derivative in temperature"
        );
        Err(Error::new(ErrorKind::MissingData, cause))
    }

    pub fn factors(&self, isotopologue: i32) -> Factors {
        self.state.factors[isotopologue as usize]
    }

    /// The lines that reach the grid, among those of the molecule.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Writes any of the molecule's lines, without their mixing.
    pub fn fill_plain(&self, level: Level, range: Range<usize>, groups: &mut [LineGroup]) {
        if !range.is_empty() {
            self.fill_range(level, range, &mut Batch { groups, ..Batch::default() });
        }
    }

    pub fn count(&self) -> usize {
        self.range.len()
    }

    /// Adds the lines, and their mirror images if the radiation term brings any to the grid.
    pub fn add_to(&self, sum: &mut LineSum, physics: &Physics, setup: &Setup, team: Team) -> Result<()> {
        let chi = physics.chi(self.state.molecule.number);
        if !self.range.is_empty() {
            sum.add(self, chi, setup, team)?;
        }
        if !self.mirrored.is_empty() {
            // The mirror lines are few, and the absolute tolerance is for the others.
            sum.add(
                &Self { range: self.mirrored.clone(), side: -1.0, ..self.clone() },
                chi,
                &Setup { absolute: 0.0, ..*setup },
                team,
            )?;
        }
        Ok(())
    }

    fn fill_range(&self, level: Level, range: Range<usize>, batch: &mut Batch<'_>) {
        if batch.changes.is_empty() && self.state.molecule.hapi.is_empty() && !self.state.switches.mixing {
            dispatch!(level, simd => self.fill_groups::<_, false, false>(simd, range, batch));
        } else if batch.changes.is_empty() {
            dispatch!(level, simd => self.fill_groups::<_, true, false>(simd, range, batch));
        } else {
            dispatch!(level, simd => self.fill_groups::<_, true, true>(simd, range, batch));
        }
    }

    #[inline(always)]
    fn fill_groups<S: Simd, const EXTRAS: bool, const DERIVATIVES: bool>(
        &self,
        simd: S,
        range: Range<usize>,
        batch: &mut Batch<'_>,
    ) {
        let temperature = self.state.conditions.temperature_k;
        let (log_ratio, derivatives) = ((REFERENCE_K / temperature).ln(), batch.changes.len() / batch.groups.len());
        for (index, group) in batch.groups.iter_mut().enumerate() {
            let lines = self.state.lines::<S, EXTRAS>(simd, range.start + index * LANES, range.end, log_ratio);
            let dispersive = lines.store(self.side, group);
            if let Some(extra) = batch.extras.get_mut(index).filter(|_| EXTRAS) {
                *extra = GroupExtras { dispersive: dispersive.to_array(), ..GroupExtras::default() };
            }
            if DERIVATIVES {
                for (change, direction) in
                    batch.changes[index * derivatives..][..derivatives].iter_mut().zip(&self.directions)
                {
                    lines.store_change(self.side, direction, temperature, change);
                }
            }
        }
    }
}

impl LineSource for Gas<'_> {
    fn features(&self) -> Features {
        let State { molecule, switches, .. } = self.state;
        let changed = self.directions.map(|direction| direction != Direction::default());
        Features {
            count: self.count(),
            mixing: switches.mixing,
            limits: false,
            is_non_voigt: false,
            has_curved_pedestal: switches.lblrtm && molecule.number == 2,
            changed,
        }
    }

    fn widest(&self) -> f64 {
        let State { molecule, conditions, ref factors, .. } = self.state;
        let per_atm = molecule.largest.air_width + conditions.self_fraction * molecule.largest.self_width;
        let doppler = factors.iter().map(|factors| factors.doppler).fold(0.0, f64::max)
            * molecule.wavenumbers()[self.range.end - 1];
        conditions.pressure_atm * per_atm * self.most_cooling() + 2.0 * doppler
    }

    fn fill(&self, level: Level, first: usize, batch: &mut Batch<'_>) {
        self.fill_range(level, self.range.start + first..self.range.end, batch);
    }
}
