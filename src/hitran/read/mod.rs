//! Line files, read as a stream. `docs/line-files.md` has the rules.

mod decode;
mod foreign;
mod number;
mod record;
mod split;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::lines::Builder;
use super::{Line, Lines};
use crate::check::{Domain, NOT_NEGATIVE, NUMBER};
use crate::error::counted;
use crate::{Error, ErrorKind, Result};

/// More unmarked lines than this before the first record are not a title.
const MAX_TITLE_LINES: usize = 1000;

/// Which lines of a file to keep. The bounds are inclusive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Selection {
    /// In cm⁻¹. Leave room for the cut-off on both sides of the grid.
    pub nu_min: f64,
    /// In cm⁻¹.
    pub nu_max: f64,
    /// At 296 K, in cm⁻¹/(molecule cm⁻²).
    pub min_strength: f64,
}

impl Selection {
    /// Every line.
    pub const ALL: Self = Self { nu_min: 0.0, nu_max: f64::INFINITY, min_strength: 0.0 };

    fn check(&self) -> Result<()> {
        NUMBER.check("nu_min", self.nu_min)?;
        Domain(self.nu_min, f64::INFINITY).check("nu_max", self.nu_max)?;
        NOT_NEGATIVE.check("min_strength", self.min_strength)
    }

    fn keeps(&self, line: &Line) -> bool {
        Domain(self.nu_min, self.nu_max).holds(line.wavenumber) && line.strength >= self.min_strength
    }
}

impl Lines {
    /// Reads a HITRAN or HITEMP file: plain, gzip or bzip2. See also [`Lines::warnings`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_selected(path, Selection::ALL)
    }

    /// Reads a file, using memory only for the lines that are kept. Every record is still checked.
    pub fn read_selected(path: impl AsRef<Path>, selection: Selection) -> Result<Self> {
        selection.check()?;
        let path = path.as_ref();
        let file =
            File::open(path).map_err(|cause| Error::new(ErrorKind::Io, format_args!("cannot open the file: {cause}")));
        file.and_then(|file| Self::from_reader(file, selection)).map_err(|error| error.within(path.display()))
    }

    /// Reads the bytes of a line file from any source.
    pub fn from_reader(reader: impl Read, selection: Selection) -> Result<Self> {
        selection.check()?;
        let mut parser = Parser {
            selection,
            builder: Builder::new(),
            records: 0,
            coupling_follows: false,
            titles: 0,
            first_title: Vec::new(),
            couplings: 0,
            commented_out: 0,
        };
        split::for_each_line(decode::text(reader)?, |text| parser.take(text))?;
        parser.finish()
    }
}

/// Sorts a file's lines into records, comments and titles.
struct Parser {
    selection: Selection,
    builder: Builder,
    records: usize,
    coupling_follows: bool,
    titles: usize,
    first_title: Vec<u8>,
    couplings: usize,
    commented_out: usize,
}

impl Parser {
    #[inline]
    fn take(&mut self, text: &[u8]) -> Result<()> {
        let text = without_marks(text);
        match record::parse(text) {
            Ok(line) => {
                record::check_alone(text)?;
                self.records += 1;
                self.coupling_follows = record::has_coupling_flag(text);
                if self.selection.keeps(&line) { self.builder.push(line) } else { Ok(()) }
            }
            Err(fault) => self.take_other(text, fault),
        }
    }

    #[cold]
    fn take_other(&mut self, text: &[u8], fault: record::Fault) -> Result<()> {
        let trimmed = text.trim_ascii();
        if matches!(trimmed, [] | [b'#' | b'!' | b'%' | b'>' | b';' | b'*', ..] | [b'/', b'/', ..]) {
            self.commented_out += usize::from(record::find(text, 0).is_some());
        } else if self.coupling_follows && record::is_coupling(text) {
            self.couplings += 1;
        } else if self.records > 0 {
            let hint = if record::resembles(text) { "" } else { "; if this is a comment, start it with #" };
            return Err(Error::new(ErrorKind::Format, format_args!("{}{hint}", fault.describe(text))));
        } else if record::resembles(text) {
            let guess = foreign::by_first_record(text)
                .map_or("the first record is damaged, or the file is not in HITRAN's format".into(), foreign::verdict);
            return Err(Error::new(ErrorKind::Format, format_args!("{}; {guess}", fault.describe(text))));
        } else {
            if self.titles == 0 {
                self.first_title = trimmed.to_vec();
            }
            self.titles += 1;
            if self.titles > MAX_TITLE_LINES {
                return Err(self.no_records());
            }
        }
        Ok(())
    }

    fn no_records(&self) -> Error {
        let message = match foreign::by_first_record(&self.first_title) {
            _ if self.titles == 0 => "the file has no records: it is empty but for blank lines and comments".into(),
            Some(guess) => foreign::verdict(guess),
            None => format!("{}, starting {}", foreign::verdict("other text"), record::quoted(&self.first_title)),
        };
        Error::new(ErrorKind::Format, message)
    }

    fn finish(self) -> Result<Lines> {
        if self.records == 0 {
            return Err(self.no_records());
        }
        let mut lines = self.builder.finish()?;
        let unselected = if lines.count() == 0 { self.records } else { 0 };
        lines.warnings.extend(counted("line", [(self.titles, "of text before the first record: skipped as a title")]));
        lines.warnings.extend(counted(
            "record",
            [
                (self.couplings, "of line coupling: left out, as the shape is Voigt"),
                (self.commented_out, "behind a comment mark: left out"),
                (unselected, "read, but none is within the range and above the floor"),
            ],
        ));
        Ok(lines)
    }
}

/// Byte-order marks and DOS's Ctrl-Z turn up on any line of files that were joined.
#[inline]
fn without_marks(mut text: &[u8]) -> &[u8] {
    while let [0x1a, rest @ ..] | [0xef, 0xbb, 0xbf, rest @ ..] | [rest @ .., 0x1a] = text {
        text = rest;
    }
    text
}
