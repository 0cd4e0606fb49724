//! Numeric variables of a classic netCDF file (CDF-1 and CDF-2), after Unidata's format specification.
//!
//! The pure Rust crates either panic and allocate by a damaged header's counts, or bring all of HDF5.

use crate::{Error, ErrorKind, Result, check};

const DIMENSIONS: usize = 10;
const VARIABLES: usize = 11;
const ATTRIBUTES: usize = 12;
const FLOAT: usize = 5;
const DOUBLE: usize = 6;

struct Variable<'a> {
    name: &'a [u8],
    kind: usize,
    /// Values in all, or in each record.
    count: usize,
    has_records: bool,
    begin: usize,
}

pub struct File<'a> {
    bytes: &'a [u8],
    records: usize,
    record_bytes: usize,
    variables: Vec<Variable<'a>>,
}

fn damaged(part: &str) -> Error {
    Error::new(ErrorKind::Format, format_args!("the netCDF file is damaged or cut short in {part}"))
}

fn value_bytes(kind: usize) -> Option<usize> {
    [1, 1, 2, 4, 4, 8].get(kind.checked_sub(1)?).copied()
}

/// What is left of the header.
struct Header<'a>(&'a [u8]);

impl<'a> Header<'a> {
    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count.checked_next_multiple_of(4)?).map(|padded| &padded[..count])
    }

    fn number(&mut self) -> Option<usize> {
        Some(u32::from_be_bytes(self.take(4)?.try_into().ok()?) as usize)
    }

    fn name(&mut self) -> Option<&'a [u8]> {
        self.number().and_then(|length| self.take(length))
    }

    /// Every item takes some bytes, so a false count ends with the file.
    fn list<T>(&mut self, tag: usize, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let (found, count, mut items) = (self.number()?, self.number()?, Vec::new());
        if found != tag && (found, count) != (0, 0) {
            return None;
        }
        for _ in 0..count {
            items.try_reserve(1).ok()?;
            items.push(item(self)?);
        }
        Some(items)
    }

    fn skip_attributes(&mut self) -> Option<()> {
        let attribute = |header: &mut Self| {
            header.name()?;
            let bytes = value_bytes(header.number()?)?.checked_mul(header.number()?)?;
            header.take(bytes).map(drop)
        };
        self.list(ATTRIBUTES, attribute).map(drop)
    }

    fn variable(&mut self, dimensions: &[usize], has_long_offsets: bool) -> Option<Variable<'a>> {
        let (name, mut count, mut has_records) = (self.name()?, 1usize, false);
        for _ in 0..self.number()? {
            match *dimensions.get(self.number()?)? {
                0 => has_records = true,
                length => count = count.checked_mul(length)?,
            }
        }
        self.skip_attributes()?;
        let (kind, _size) = (self.number()?, self.number()?);
        let high = if has_long_offsets { self.number()? } else { 0 };
        let begin = usize::try_from((high as u64) << 32 | self.number()? as u64).ok()?;
        Some(Variable { name, kind, count, has_records, begin })
    }
}

impl<'a> File<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let parse = || {
            let mut header = Header(bytes);
            let (version, records) = (header.take(4)?[3], header.number()?);
            let dimensions = header.list(DIMENSIONS, |header| header.name().and_then(|_| header.number()))?;
            header.skip_attributes()?;
            let variables = header.list(VARIABLES, |header| header.variable(&dimensions, version == 2))?;
            let mut record_bytes = 0usize;
            for variable in variables.iter().filter(|variable| variable.has_records) {
                let bytes = variable.count.checked_mul(value_bytes(variable.kind)?)?;
                record_bytes = record_bytes.checked_add(bytes.checked_next_multiple_of(4)?)?;
            }
            Some(Self { bytes, records, record_bytes, variables })
        };
        parse().ok_or_else(|| damaged("its header"))
    }

    /// The values of a variable of floats or doubles, if there is one of that name.
    pub fn reals(&self, name: &str) -> Result<Option<Vec<f64>>> {
        let is_wanted =
            |variable: &&Variable<'_>| variable.name == name.as_bytes() && matches!(variable.kind, FLOAT | DOUBLE);
        let Some(variable) = self.variables.iter().find(is_wanted) else { return Ok(None) };
        let (size, mut values) = (if variable.kind == FLOAT { 4 } else { 8 }, Vec::new());
        for record in 0..if variable.has_records { self.records } else { 1 } {
            let start = variable.begin.saturating_add(record.saturating_mul(self.record_bytes));
            let bytes = self
                .bytes
                .get(start..start.saturating_add(variable.count.saturating_mul(size)))
                .ok_or_else(|| damaged(name))?;
            check::reserve(&mut values, variable.count, "the absorber")?;
            match variable.kind {
                FLOAT => values.extend(bytes.as_chunks().0.iter().map(|&value| f64::from(f32::from_be_bytes(value)))),
                _ => values.extend(bytes.as_chunks().0.iter().map(|&value| f64::from_be_bytes(value))),
            }
        }
        Ok(Some(values))
    }
}
