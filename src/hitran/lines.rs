//! A line list in memory, and the assumptions made in building one.

use std::fmt;

use super::isotopologue::MAX_MOLECULE;
use super::molecule::Molecule;
use super::{Line, MoleculeName, check_molecule};
use crate::check;
use crate::error::counted;
use crate::{Error, ErrorKind, Result};

/// Lines of any number of molecules. Threads may share a list.
#[derive(Clone)]
pub struct Lines {
    /// In ascending order, and none empty.
    molecules: Vec<Molecule>,
    pub(super) warnings: Vec<String>,
}

impl Lines {
    /// A list of the caller's own lines, in any order.
    pub fn new(lines: impl IntoIterator<Item = Line>) -> Result<Self> {
        let mut builder = Builder::new();
        for (index, line) in lines.into_iter().enumerate() {
            line.check(index)?;
            builder.push(line)?;
        }
        builder.finish()
    }

    /// The lines of both lists. A line that is in both counts twice.
    pub fn merge(&self, other: &Self) -> Result<Self> {
        Self::new(self.iter().chain(other.iter()))
    }

    /// The number of lines.
    pub fn count(&self) -> usize {
        self.molecules.iter().map(Molecule::len).sum()
    }

    /// The number of lines of one molecule.
    pub fn count_of(&self, molecule: i32) -> usize {
        self.find(molecule).map_or(0, Molecule::len)
    }

    /// The molecules that have lines, in ascending order.
    pub fn molecules(&self) -> impl ExactSizeIterator<Item = i32> {
        self.molecules.iter().map(|molecule| molecule.number)
    }

    /// The lowest and highest unshifted wavenumber, unless the list is empty.
    pub fn range(&self) -> Option<(f64, f64)> {
        let ranges = self
            .molecules
            .iter()
            .map(|molecule| (molecule.wavenumbers()[0], molecule.wavenumbers()[molecule.len() - 1]));
        ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }

    /// The lines, by molecule and then by wavenumber.
    pub fn iter(&self) -> impl Iterator<Item = Line> {
        self.molecules.iter().flat_map(|molecule| (0..molecule.len()).map(|index| molecule.line(index)))
    }

    /// What was assumed or left out in making the list, and for how many lines.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn find(&self, molecule: i32) -> Option<&Molecule> {
        self.molecules.iter().find(|held| held.number == molecule)
    }

    pub(super) fn molecule(&self, molecule: i32) -> Result<&Molecule> {
        check_molecule("molecule", molecule)?;
        self.find(molecule).ok_or_else(|| {
            let held: Vec<i32> = self.molecules().collect();
            let name = MoleculeName(molecule);
            Error::new(
                ErrorKind::MissingData,
                format_args!("the list has no lines of {name}; it holds molecules {held:?}"),
            )
        })
    }
}

impl fmt::Debug for Lines {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Lines")
            .field("count", &self.count())
            .field("range", &self.range())
            .finish_non_exhaustive()
    }
}

pub(crate) struct Builder {
    molecules: Vec<Molecule>,
    count: usize,
    no_self_width: usize,
    no_air_width: usize,
    unknown_energy: usize,
}

impl Builder {
    pub fn new() -> Self {
        let molecules = (0..=MAX_MOLECULE).map(|number| Molecule { number, ..Molecule::default() }).collect();
        Self { molecules, count: 0, no_self_width: 0, no_air_width: 0, unknown_energy: 0 }
    }

    /// For a line that has been checked.
    #[inline]
    pub fn push(&mut self, mut line: Line) -> Result<()> {
        self.count = check::count("the number of lines", self.count + 1)?;
        if line.air_width == 0.0 {
            self.no_air_width += 1;
        } else if line.self_width == 0.0 {
            line.self_width = line.air_width;
            self.no_self_width += 1;
        }
        self.unknown_energy += usize::from(line.lower_energy < 0.0);
        self.molecules[line.molecule as usize].push(&line)
    }

    pub fn finish(mut self) -> Result<Lines> {
        self.molecules.retain(|molecule| molecule.len() > 0);
        self.molecules.iter_mut().try_for_each(Molecule::sort)?;
        let warnings = [
            (self.no_self_width, "with no self width: the air width serves"),
            (self.no_air_width, "with an air width of zero: the shape in air is pure Doppler"),
            (
                self.unknown_energy,
                "with an unknown (negative) lower-state energy: it is used as written, so the strength is right only at 296 K",
            ),
        ];
        Ok(Lines { molecules: self.molecules, warnings: counted("line", warnings).collect() })
    }
}
