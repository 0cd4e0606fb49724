//! A line list as one array of doubles.

use super::extras::{Coupling, Extras, Hapi};
use super::isotopologue::{MAX_ISOTOPOLOGUE, MAX_MOLECULE};
use super::lines::Builder;
use super::{Line, Lines};
use crate::Result;
use crate::check::{Domain, FINITE};
use crate::limits::MAX_COUNT;
use crate::packing::{Packer, Unpacker, damaged};

/// The first value of a packed list. A new layout must have a new tag, and this one must still be read.
const TAG: f64 = 5_176_001.0;
/// The reader takes no larger value from an extra column or a coupling record.
const EXTRA: Domain = Domain(-1e6, 1e6);

impl Lines {
    /// All of the list, for [`Lines::unpack`] in another process or on another machine.
    pub fn pack(&self) -> Result<Vec<f64>> {
        let mut packer = Packer::new(TAG);
        for molecule in self.held() {
            let switches = [molecule.is_floored, !molecule.hapi.is_empty(), !molecule.couplings.is_empty()];
            packer.put(&[molecule.number.into(), molecule.len() as f64])?;
            packer.put(&switches.map(f64::from))?;
            for index in 0..molecule.len() {
                let (line, extras) = (molecule.line(index), molecule.extras(index));
                packer.put(&[line.isotopologue.into(), extras.no_self_width.into()])?;
                packer.put(&line.values())?;
                if let Some(hapi) = extras.hapi {
                    packer.put(&[hapi.self_exponent, hapi.self_shift])?;
                    packer.put([hapi.shift_slopes, hapi.mixing, hapi.mixing_exponents].as_flattened())?;
                }
                if let Some(coupling) = extras.coupling {
                    packer.put(&[coupling.narrows.into()])?;
                    packer.put([coupling.foreign, coupling.own].as_flattened().as_flattened())?;
                }
            }
        }
        Ok(packer.0)
    }

    /// The list that [`Lines::pack`] gave these values for. It gives the same results to the bit.
    pub fn unpack(values: &[f64]) -> Result<Self> {
        let (mut values, mut builder) = (Unpacker::new(values, TAG)?, Builder::new());
        while !values.is_empty() {
            let (molecule, count) = (values.count(MAX_MOLECULE as usize)? as i32, values.count(MAX_COUNT)?);
            let (is_floored, has_hapi, has_couplings) =
                (values.count(1)? == 1, values.count(1)? == 1, values.count(1)? == 1);
            if is_floored {
                builder.note_floor(molecule);
            }
            for index in 0..count {
                let (isotopologue, no_self_width) = (values.count(MAX_ISOTOPOLOGUE as usize)?, values.count(1)? == 1);
                let line = Line::from_values(molecule, isotopologue as i32, values.take(FINITE)?);
                line.check(index).map_err(|_| damaged())?;
                let hapi = has_hapi.then(|| unpack_hapi(&mut values)).transpose()?;
                let coupling = has_couplings.then(|| unpack_coupling(&mut values)).transpose()?;
                builder.push(line, Extras { no_self_width, hapi, coupling })?;
            }
        }
        builder.finish()
    }
}

fn unpack_hapi(values: &mut Unpacker<'_>) -> Result<Hapi> {
    let [self_exponent, self_shift] = values.take(EXTRA)?;
    let (shift_slopes, mixing, mixing_exponents) = (values.take(EXTRA)?, values.take(EXTRA)?, values.take(EXTRA)?);
    Ok(Hapi { self_exponent, self_shift, shift_slopes, mixing, mixing_exponents })
}

fn unpack_coupling(values: &mut Unpacker<'_>) -> Result<Coupling> {
    let mut coupling = Coupling { narrows: values.count(1)? == 1, ..Coupling::default() };
    for pair in coupling.foreign.iter_mut().chain(&mut coupling.own) {
        *pair = values.take(EXTRA)?;
    }
    Ok(coupling)
}
