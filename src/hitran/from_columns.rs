//! A line list from arrays that bear HAPI's names.

use super::columns::{Column, Parameter};
use super::extras::Extras;
use super::laws::GivenLine;
use super::lines::Builder;
use super::{Line, Lines};
use crate::check::{self, Domain};
use crate::{Error, Result};

/// The columns of the 160 characters: the two numbers of the isotopologue, and then those of [`Line::values`].
const STANDARD: [&str; 9] =
    ["molec_id", "local_iso_id", "nu", "sw", "gamma_air", "gamma_self", "elower", "n_air", "delta_air"];
/// So many of them must be given. The others are 0 if they are not.
const REQUIRED: usize = 4;
/// Without these, the lines are right only at 296 K.
const OF_TEMPERATURE: [&str; 2] = ["elower", "n_air"];

impl Lines {
    /// A list from columns that are named as in HAPI, in any case. `molec_id`, `local_iso_id`, `nu` and `sw` are
    /// required. In a column beyond HITRAN's 160 characters, NaN is a missing value. See also [`Lines::warnings`].
    ///
    /// ```
    /// let names = ["molec_id", "local_iso_id", "nu", "sw", "elower", "gamma_air", "n_air", "SD_air"];
    /// let values = [[2.0], [1.0], [6359.967], [1.76e-23], [106.13], [0.0743], [0.67], [0.088]];
    /// let columns: Vec<(&str, &[f64])> = names.into_iter().zip(values.iter().map(|own| &own[..])).collect();
    /// assert_eq!(sivf::hitran::Lines::from_columns(&columns)?.count_of(2), 1);
    /// # Ok::<(), sivf::Error>(())
    /// ```
    pub fn from_columns(columns: &[(&str, &[f64])]) -> Result<Self> {
        let find = |name: &str| columns.iter().position(|column| column.0.eq_ignore_ascii_case(name));
        let (standard, count) = (STANDARD.map(find), columns.first().map_or(0, |column| column.1.len()));
        for (place, (name, values)) in columns.iter().enumerate() {
            check::length(name, values.len(), count)?;
            if find(name) != Some(place) {
                return Err(Error::argument("a name", name, "given only once"));
            }
        }
        if let Some(missing) = standard[..REQUIRED].iter().position(Option::is_none) {
            let names: Vec<_> = columns.iter().map(|column| column.0).collect();
            return Err(Error::argument("names", names.join(" "), format_args!("a list with {}", STANDARD[missing])));
        }
        let extra: Vec<_> = columns.iter().filter_map(|&(name, values)| Some((Column::named(name)?, values))).collect();
        let mut builder = Builder::new();
        for index in 0..count {
            let [molecule, isotopologue, values @ ..] =
                standard.map(|place| place.map_or(0.0, |place| columns[place].1[index]));
            let whole = |name: &str, value: f64| match value.fract() == 0.0 {
                true => Ok(value as i32),
                false => Err(Error::argument(format_args!("{name}[{index}]"), value, "a whole number")),
            };
            let line = Line::from_values(whole(STANDARD[0], molecule)?, whole(STANDARD[1], isotopologue)?, values);
            line.check(index)?;
            let given = extra.iter().map(|&(column, values)| (column, values[index])).filter(|given| !given.1.is_nan());
            let extras = Extras { columns: given.collect(), ..Extras::default() };
            check_extras(&line, &extras.columns, index)?;
            builder.push(line, extras)?;
        }
        let mut lines = builder.finish()?;
        let is_used =
            |name: &&str| STANDARD.iter().any(|own| own.eq_ignore_ascii_case(name)) || Column::named(name).is_some();
        let unused: Vec<_> = columns.iter().map(|column| column.0).filter(|name| !is_used(name)).collect();
        lines
            .warnings
            .extend((!unused.is_empty()).then(|| format!("columns that are not used: {}", unused.join(", "))));
        let absent = OF_TEMPERATURE.into_iter().filter(|name| find(name).is_none());
        lines
            .warnings
            .extend(absent.map(|name| format!("there is no column {name}: the lines are right only at 296 K")));
        Ok(lines)
    }
}

/// Refuses a line that is outside the shape's domain at 296 K, in any gas.
fn check_extras(line: &Line, columns: &[(Column, f64)], index: usize) -> Result<()> {
    for &(column, value) in columns {
        let is_width = matches!(
            column.parameter(),
            Parameter::Width | Parameter::SpeedWidth | Parameter::SpeedRatio | Parameter::Dicke
        );
        let least = if is_width && !column.is_coefficient() { 0.0 } else { -column.largest() };
        Domain(least, column.largest()).check(format_args!("{column}[{index}]"), value)?;
    }
    let line = Line { self_width: if line.self_width > 0.0 { line.self_width } else { line.air_width }, ..*line };
    let given = GivenLine::new(&line, columns, true);
    // A gas with no speed dependence of its own has air's, which matters only where that gas is most of a mixture.
    let has_own = |own| {
        columns.iter().any(|(column, _)| column.broadener() == own && column.parameter() >= Parameter::SpeedWidth)
    };
    for broadener in given.broadeners().filter(|&own| has_own(own)) {
        let [width, _, _, speed_width, ..] = given.laws(broadener);
        if 1.5 * speed_width.value > width.value * (1.0 + 4.0 * f64::EPSILON) {
            let allowed = format_args!(
                "at most 2/3 of that line's width, {:?}, or slow molecules would have a negative one",
                width.value
            );
            return Err(Error::argument(
                format_args!("gamma2[{index}] in {}", broadener.name()),
                speed_width.value,
                allowed,
            ));
        }
    }
    Ok(())
}
