//! The lines of one gas that reach a grid, as the sum takes them.

use std::ops::Range;

use super::columns::Broadener;
use super::isotopologue::Isotopologue;
use super::molecule::{Molecule, NO_SELF_WIDTH};
pub use super::state::Direction;
use super::state::{Factors, LEAST_WAVENUMBER, State, Switches};
use super::{Conditions, Lines, MoleculeName};
use crate::absorption::findings::Findings;
use crate::absorption::physics::Physics;
use crate::check::{FRACTION, PRESSURE, TEMPERATURE};
use crate::constants::{BOLTZMANN, C2, REFERENCE_K};
use crate::fmm::{Batch, Features, GroupExtras, GroupShape, LineGroup, LineSource, LineSum, MAX_DERIVATIVES, Setup};
use crate::limits::{MAX_MAGNITUDE, MAX_WAVENUMBER};
use crate::shape::{DOPPLER_PER_HWHM, MhtParameters};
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

/// From this mole fraction on, a gas that broadens otherwise than air changes widths by several per cent.
const MAJOR_FRACTION: f64 = 0.1;

/// An isotopologue's mass, or what stands in for it.
fn daltons(molecule: i32, isotopologue: i32) -> f64 {
    let known = Isotopologue::find(molecule, isotopologue).or_else(|_| Isotopologue::find(molecule, 1));
    known.map_or(AIR_DALTONS, |known| known.mass)
}

/// The Doppler half width at 1/e, over the wavenumber.
pub fn doppler_share(molecule: i32, isotopologue: i32, temperature_k: f64) -> f64 {
    (2.0 * BOLTZMANN * temperature_k / (daltons(molecule, isotopologue) * DALTON_KG)).sqrt() / LIGHT_M_PER_S
}

/// What a gas is among.
#[derive(Clone, Copy)]
pub struct Mixture<'a> {
    pub conditions: Conditions,
    /// What multiplies the strengths.
    pub amount: f64,
    /// The mole fractions of a cell's gases, by their numbers.
    pub gases: &'a [(i32, f64)],
}

impl From<Conditions> for Mixture<'_> {
    /// For a cross-section in air.
    fn from(conditions: Conditions) -> Self {
        Self { conditions, amount: 1.0, gases: &[] }
    }
}

/// A range of one molecule's lines, which computes their state as the sum asks for them.
#[derive(Clone)]
pub struct Gas<'a> {
    state: State<'a>,
    range: Range<usize>,
    /// The lines whose mirror images reach the grid.
    mirrored: Range<usize>,
    /// The unshifted centres from which a line may reach the grid.
    window: (f64, f64),
    /// −1 if this is the mirror image.
    side: f64,
    pub directions: [Direction; MAX_DERIVATIVES],
    pub findings: Findings,
}

impl<'a> Gas<'a> {
    /// The lines that may come within `cutoff` of `span`.
    pub fn new(
        lines: &'a Lines,
        molecule: i32,
        Mixture { conditions, amount, gases }: Mixture<'_>,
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
        let (mut others, mut lacks_widths) = ([0.0; Broadener::ALL.len()], None);
        for &(gas, fraction) in gases.iter().filter(|_| physics.is_by_each_gas()) {
            let Some(broadener) = Broadener::of_gas(gas).filter(|_| gas != molecule.number) else { continue };
            others[broadener as usize] = fraction;
            let mut laws = molecule.parts(physics.is_mht()).iter().flat_map(|part| &part.laws);
            if fraction >= MAJOR_FRACTION && !laws.any(|laws| laws.broadener == broadener && laws.has_width) {
                lacks_widths = Some((molecule.number, broadener.name()));
            }
        }
        let switches = Switches::new(molecule, physics);
        let shift = molecule.largest.air_shift + molecule.largest_shift_slope * (temperature - REFERENCE_K).abs();
        let reach = cutoff
            + shift * conditions.pressure_atm * if switches.lblrtm { REFERENCE_K / temperature.max(1e-9) } else { 1.0 };
        let reach = reach + 1e-14 * (reach + span.0.abs().max(span.1.abs()));
        let window = (span.0 - reach, span.1 + reach);
        let findings = Findings {
            lacks_radiation: !switches.radiation && span.0 < LOW_WAVENUMBER,
            floored: (molecule.is_floored && temperature > HOT_K).then_some((molecule.number, temperature)),
            lacks_widths,
            ..Findings::default()
        };
        let mut gas = Self {
            state: State { molecule, conditions, switches, amount, others, factors: [Factors::default(); _] },
            range: 0..0,
            mirrored: 0..0,
            window,
            side: 1.0,
            directions: Default::default(),
            findings,
        };
        gas.find_ranges();
        for number in molecule.isotopologues_present() {
            gas.set_factors(number, span, cutoff)?;
        }
        for part in gas.parts(physics) {
            part.check_range()?;
            part.check_shapes(molecule)?;
        }
        Ok(gas)
    }

    fn find_ranges(&mut self) {
        let (nu, (low, high)) = (self.state.molecule.wavenumbers(), self.window);
        let between = |low: f64, high: f64| nu.partition_point(|&nu| nu < low)..nu.partition_point(|&nu| nu <= high);
        (self.range, self.mirrored) =
            (between(low, high), if self.state.switches.radiation { between(-high, -low) } else { 0..0 });
    }

    /// The lines of each shape.
    pub fn parts(&self, physics: &Physics) -> impl ExactSizeIterator<Item = Self> {
        self.state.molecule.parts(physics.is_mht()).iter().map(move |molecule| {
            let state = State { molecule, switches: Switches::new(molecule, physics), ..self.state };
            let mut part = Self { state, ..self.clone() };
            if !std::ptr::eq(molecule, self.state.molecule) {
                part.find_ranges();
            }
            part
        })
    }

    /// A broadener's mole fraction, as these lines feel it.
    pub fn fraction_of(&self, broadener: Broadener) -> f64 {
        self.state.fraction_of(broadener)
    }

    /// The broadener that another gas is to these lines, if it has laws of its own.
    pub fn broadener(&self, gas: i32) -> Option<Broadener> {
        let has_laws = |&own: &Broadener| self.state.molecule.laws.iter().any(|laws| laws.broadener == own);
        Broadener::of_gas(gas).filter(has_laws).filter(|&own| self.state.others[own as usize] > 0.0)
    }

    /// Refuses lines that are outside mHT's domain here. Only unusual laws need a look at each.
    fn check_shapes(&self, whole: &Molecule) -> Result<()> {
        let State { molecule, conditions: Conditions { pressure_atm, temperature_k, .. }, switches, .. } = self.state;
        let is_as_given =
            molecule.couplings.is_empty() && !switches.lblrtm || !switches.mixing && molecule.share_of_air().is_none();
        if !molecule.is_non_voigt || is_as_given && (REFERENCE_K / temperature_k).ln().abs() < molecule.safe_log_ratio {
            return Ok(());
        }
        for range in [&self.range, &self.mirrored] {
            for first in range.clone().step_by(LANES) {
                let (mut group, mut shape) = ([LineGroup::default()], [GroupShape::default()]);
                self.fill_range(
                    Level::new(),
                    first..range.end,
                    &mut Batch { groups: &mut group, shapes: &mut shape, ..Batch::default() },
                );
                let ([group], [shape]) = (group, shape);
                for (lane, &nu) in molecule.wavenumbers()[first..range.end].iter().take(LANES).enumerate() {
                    let line = MhtParameters {
                        lorentz_hwhm: group.lorentz[lane],
                        doppler_hwhm: group.doppler[lane] / DOPPLER_PER_HWHM,
                        gamma2: shape.gamma2[lane],
                        delta2: shape.delta2[lane],
                        dicke_re: shape.dicke_re[lane],
                        dicke_im: 0.0,
                    };
                    line.check("").map_err(|error| {
                        let (index, name) =
                            (whole.wavenumbers().partition_point(|&own| own < nu), MoleculeName(whole.number));
                        error.within(format_args!(
                            "line [{index}] of {name}, at {nu:?} cm-1, {pressure_atm:?} atm and {temperature_k:?} K"
                        ))
                    })?;
                }
            }
        }
        Ok(())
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

    /// Adds the lines. If they are of two shapes, [`LineSum::close`] must follow.
    pub fn add_to(&self, sum: &mut LineSum, physics: &Physics, setup: &Setup, team: Team) -> Result<()> {
        let mut parts = self.parts(physics);
        let setup = Setup { gases: setup.gases * parts.len(), ..*setup };
        parts.try_for_each(|part| part.add_part(sum, physics, &setup, team))
    }

    /// Adds lines of one shape, and their mirror images if the radiation term brings any to the grid.
    fn add_part(&self, sum: &mut LineSum, physics: &Physics, setup: &Setup, team: Team) -> Result<()> {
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
        if batch.changes.is_empty() && !self.state.switches.laws && !self.state.switches.mixing {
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
            let (lines, mut varied) = ((range.start + index * LANES, range.end), Some(Broadener::Own));
            // The lines are scaled once more for each other gas that some direction changes.
            while let Some(gas) = varied {
                let lines = self.state.lines::<S, EXTRAS>(simd, lines, gas, log_ratio);
                let dispersive = lines.store(self.side, group);
                if let Some(extra) = batch.extras.get_mut(index).filter(|_| EXTRAS) {
                    *extra = GroupExtras { dispersive: dispersive.to_array(), ..GroupExtras::default() };
                }
                let mut shapes = batch.shapes.iter_mut().skip(index * (1 + derivatives)).filter(|_| EXTRAS);
                if let Some(shape) = shapes.next() {
                    lines.store_shape(self.side, None, shape);
                }
                if !DERIVATIVES {
                    break;
                }
                for (change, direction) in
                    batch.changes[index * derivatives..][..derivatives].iter_mut().zip(&self.directions)
                {
                    let shape = shapes.next();
                    if direction.broadener != gas {
                        continue;
                    }
                    let is_felt = gas == Broadener::Own || self.broadener(gas.gas().unwrap_or(0)).is_some();
                    let direction = if is_felt { direction } else { &Direction::default() };
                    lines.store_change(self.side, direction, temperature, change);
                    if let Some(shape) = shape {
                        lines.store_shape(self.side, Some(direction), shape);
                    }
                }
                varied = self.directions.iter().map(|direction| direction.broadener).filter(|&later| later > gas).min();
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
            is_non_voigt: molecule.is_non_voigt,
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
