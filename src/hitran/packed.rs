//! A line list as one array of doubles.

use super::columns::Column;
use super::extras::{Coupling, Extras};
use super::isotopologue::{MAX_ISOTOPOLOGUE, MAX_MOLECULE};
use super::lines::Builder;
use super::{Line, Lines};
use crate::Result;
use crate::check::{Domain, FINITE};
use crate::limits::MAX_COUNT;
use crate::packing::{Packer, Unpacker, damaged};

/// The first value of a packed list. A new layout must have a new tag, and the earlier ones must still be read.
const TAG: f64 = 5_176_003.0;
/// In this layout, a line with extra columns has a value in each of the next.
const FIRST_TAG: f64 = 5_176_001.0;
const FIRST_COLUMNS: [&str; 8] =
    ["n_self", "delta_self", "deltap_air", "deltap_self", "y_air", "y_self", "n_y_air", "n_y_self"];
/// The reader takes no larger value from a coupling record.
const EXTRA: Domain = Domain(-1e6, 1e6);

impl Lines {
    /// All of the list, for [`Lines::unpack`] in another process or on another machine.
    pub fn pack(&self) -> Result<Vec<f64>> {
        let mut packer = Packer::new(TAG);
        for molecule in self.held() {
            let switches = [molecule.is_floored, !molecule.extra_columns.is_empty(), !molecule.couplings.is_empty()];
            packer.put(&[molecule.number.into(), molecule.len() as f64])?;
            packer.put(&switches.map(f64::from))?;
            for index in 0..molecule.len() {
                let (line, extras) = (molecule.line(index), molecule.extras(index));
                packer.put(&[line.isotopologue.into(), extras.no_self_width.into()])?;
                packer.put(&line.values())?;
                if !molecule.extra_columns.is_empty() {
                    packer.put(&[extras.columns.len() as f64])?;
                    extras
                        .columns
                        .iter()
                        .try_for_each(|&(column, value)| packer.put(&[column.index() as f64, value]))?;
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
        let fixed: Option<Vec<_>> =
            (values.first() == Some(&FIRST_TAG)).then(|| FIRST_COLUMNS.into_iter().filter_map(Column::named).collect());
        let (mut values, mut builder) =
            (Unpacker::new(values, if fixed.is_some() { FIRST_TAG } else { TAG })?, Builder::new());
        while !values.is_empty() {
            let (molecule, count) = (values.count(MAX_MOLECULE as usize)? as i32, values.count(MAX_COUNT)?);
            let (is_floored, has_columns, has_couplings) =
                (values.count(1)? == 1, values.count(1)? == 1, values.count(1)? == 1);
            if is_floored {
                builder.note_floor(molecule);
            }
            for index in 0..count {
                let (isotopologue, no_self_width) = (values.count(MAX_ISOTOPOLOGUE as usize)?, values.count(1)? == 1);
                let line = Line::from_values(molecule, isotopologue as i32, values.take(FINITE)?);
                line.check(index).map_err(|_| damaged())?;
                let columns = if has_columns { unpack_columns(&mut values, fixed.as_deref())? } else { Vec::new() };
                let coupling = has_couplings.then(|| unpack_coupling(&mut values)).transpose()?;
                builder.push(line, Extras { no_self_width, columns, coupling })?;
            }
        }
        builder.finish()
    }
}

/// Each value follows its column's number, unless the columns are `fixed`.
fn unpack_columns(values: &mut Unpacker<'_>, fixed: Option<&[Column]>) -> Result<Vec<(Column, f64)>> {
    let count = fixed.map_or_else(|| values.count(Column::COUNT), |fixed| Ok(fixed.len()))?;
    let take = |place: usize| {
        let column = match fixed {
            Some(fixed) => fixed[place],
            None => Column::at(values.count(Column::COUNT)?).ok_or_else(damaged)?,
        };
        let [value] = values.take(Domain(-column.largest(), column.largest()))?;
        Ok((column, value))
    };
    (0..count).map(take).collect()
}

fn unpack_coupling(values: &mut Unpacker<'_>) -> Result<Coupling> {
    let mut coupling = Coupling { narrows: values.count(1)? == 1, ..Coupling::default() };
    for pair in coupling.foreign.iter_mut().chain(&mut coupling.own) {
        *pair = values.take(EXTRA)?;
    }
    Ok(coupling)
}

#[test]
fn the_first_layout_is_still_read() {
    let line = [1.0, 0.0, 2100.0, 1e-20, 0.05, 0.06, 100.0, 0.7, -0.002];
    let extras = [0.5, 0.004, 1e-5, 2e-5, 0.01, 0.02, 0.3, 0.4];
    let lines =
        Lines::unpack(&[&[FIRST_TAG, 5.0, 1.0, 0.0, 1.0, 0.0][..], &line, &extras].concat()).expect("it is whole");
    let named = |(column, value): &(Column, f64)| format!("{column}={value}");
    let mut found: Vec<_> = lines.held()[0].extras(0).columns.iter().map(named).collect();
    found.sort();
    let wanted = "delta_self=0.004 deltap_air=0.00001 deltap_self=0.00002 n_self=0.5 n_y_air=0.3 n_y_self=0.4 y_air=0.01 y_self=0.02";
    assert_eq!(found.join(" "), wanted);
}
