//! A line list or an absorber as one array of doubles, which can go to another process.

use crate::check::{self, Domain};
use crate::{Error, ErrorKind, Result};

const PURPOSE: &str = "the packed values";

/// Appends to an array that starts with a tag, which says what it holds and in which layout.
pub struct Packer(pub Vec<f64>);

impl Packer {
    pub fn new(tag: f64) -> Self {
        Self(vec![tag])
    }

    pub fn put(&mut self, values: &[f64]) -> Result<()> {
        check::reserve(&mut self.0, values.len(), PURPOSE)?;
        self.0.extend_from_slice(values);
        Ok(())
    }

    /// Appends the length, and then the values.
    pub fn put_list(&mut self, values: &[f64]) -> Result<()> {
        self.put(&[values.len() as f64]).and_then(|()| self.put(values))
    }
}

/// What is left of a packed array.
pub struct Unpacker<'a>(&'a [f64]);

pub fn damaged() -> Error {
    Error::new(ErrorKind::Format, "the values are cut short, damaged, or were not packed from such an object")
}

impl<'a> Unpacker<'a> {
    pub fn new(values: &'a [f64], tag: f64) -> Result<Self> {
        values.strip_prefix(&[tag]).map(Self).ok_or_else(damaged)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn slice(&mut self, count: usize, domain: Domain) -> Result<&'a [f64]> {
        self.0.split_off(..count).filter(|values| domain.holds_for_all(values)).ok_or_else(damaged)
    }

    pub fn take<const N: usize>(&mut self, domain: Domain) -> Result<[f64; N]> {
        self.slice(N, domain)?.try_into().map_err(|_| damaged())
    }

    /// A whole number from 0 to `most`.
    pub fn count(&mut self, most: usize) -> Result<usize> {
        let [value] = self.take(Domain(0.0, most as f64))?;
        if value.fract() == 0.0 { Ok(value as usize) } else { Err(damaged()) }
    }

    pub fn list(&mut self, domain: Domain) -> Result<&'a [f64]> {
        let count = self.count(self.0.len())?;
        self.slice(count, domain)
    }
}

/// The CRC-32 of some values' bits.
pub fn checksum(values: &[f64]) -> u32 {
    let (mut sum, mut bytes) = (flate2::Crc::new(), [[0; 8]; 64]);
    for values in values.chunks(bytes.len()) {
        bytes.iter_mut().zip(values).for_each(|(bytes, value)| *bytes = value.to_le_bytes());
        sum.update(bytes[..values.len()].as_flattened());
    }
    sum.sum()
}
