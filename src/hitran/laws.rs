//! How collisions with each gas change a line, once all that its columns lack has been filled in.
//! `docs/line-shapes.md` has the rules.

use super::Line;
use super::columns::{Broadener, Column, Family, Parameter};
use crate::{Result, check};

/// A parameter per atm at 296 K, and its exponent or its slope in temperature.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Law {
    pub value: f64,
    pub coefficient: f64,
}

/// In the order of [`Parameter::OF_A_LINE`].
pub type LineLaws = [Law; Parameter::COUNT];

/// A line with the values of its extra columns.
#[derive(Clone, Copy)]
pub struct GivenLine<'a> {
    pub line: &'a Line,
    pub columns: &'a [(Column, f64)],
    /// Whether the columns of the speed-dependent shapes count.
    pub is_mht: bool,
}

impl<'a> GivenLine<'a> {
    /// A line that has no such columns stays as it is, whatever the plan's shape.
    pub fn new(line: &'a Line, columns: &'a [(Column, f64)], wants_mht: bool) -> Self {
        let is_mht = |&(column, _): &(Column, f64)| {
            column.family() != Family::Voigt && column.parameter() != Parameter::Correlation
        };
        Self { line, columns, is_mht: wants_mht && columns.iter().any(is_mht) }
    }

    /// The values or the coefficients that a broadener has of a parameter, with their families. A width of 0 is
    /// missing.
    fn found(
        &self,
        broadener: Broadener,
        parameter: Parameter,
        is_coefficient: bool,
    ) -> impl Iterator<Item = (Family, f64)> {
        let in_record = match (broadener, parameter, is_coefficient) {
            (Broadener::Air, Parameter::Width, false) => Some(self.line.air_width),
            (Broadener::Own, Parameter::Width, false) => Some(self.line.self_width),
            (Broadener::Air, Parameter::Shift, false) => Some(self.line.air_shift),
            _ => None,
        };
        let counts = move |&&(column, value): &&(Column, f64)| {
            (column.broadener(), column.parameter(), column.is_coefficient()) == (broadener, parameter, is_coefficient)
                && (self.is_mht || column.family() == Family::Voigt)
                && (parameter != Parameter::Width || is_coefficient || value > 0.0)
        };
        let extra = self.columns.iter().filter(counts).map(|&(column, value)| (column.family(), value));
        extra.chain(in_record.map(|value| (Family::Voigt, value)))
    }

    /// Whether the line has a width of its own in a gas.
    pub fn has_width(&self, broadener: Broadener) -> bool {
        self.found(broadener, Parameter::Width, false).next().is_some()
    }

    fn law(&self, broadener: Broadener, parameter: Parameter) -> Law {
        let given = self.found(broadener, parameter, false).min_by_key(|found| found.0);
        // A value's coefficient is that of its own family, or of a simpler one.
        let family = given.map_or(Family::HartmannTran, |given| given.0);
        let coefficients = self.found(broadener, parameter, true).filter(|found| found.0 >= family);
        let coefficient = coefficients.min_by_key(|found| found.0).map(|found| found.1);
        let is_usual_mixing = parameter == Parameter::Mixing && broadener.gas().is_none();
        let ratio =
            self.found(broadener, Parameter::SpeedRatio, false).next().filter(|_| parameter == Parameter::SpeedWidth);
        let default = match (given, ratio) {
            (Some((family, value)), _) => {
                let is_constant = parameter.is_shift() || is_usual_mixing && family == Family::Voigt;
                Law { value, coefficient: if is_constant { 0.0 } else { self.line.temperature_exponent } }
            }
            (None, Some((_, ratio))) => {
                let width = self.law(broadener, Parameter::Width);
                Law { value: ratio * width.value, ..width }
            }
            _ if broadener == Broadener::Air || is_usual_mixing && !self.is_mht => Law::default(),
            _ => self.law(Broadener::Air, parameter),
        };
        Law { coefficient: coefficient.unwrap_or(default.coefficient), ..default }
    }

    pub fn laws(&self, broadener: Broadener) -> LineLaws {
        Parameter::OF_A_LINE.map(|parameter| self.law(broadener, parameter))
    }

    /// The broadeners that some column is of, after air and the gas itself.
    pub fn broadeners(&self) -> impl Iterator<Item = Broadener> {
        let has_column = |own| self.columns.iter().any(|(column, _)| column.broadener() == own);
        let is_other = |own: Broadener| own.gas() != Some(self.line.molecule);
        Broadener::ALL.into_iter().filter(move |&own| own.gas().is_none() || has_column(own) && is_other(own))
    }

    /// Whether it has none of mHT's own parameters in any gas.
    pub fn is_voigt(&self) -> bool {
        let is_zero = |laws: LineLaws| {
            let [.., width, shift, dicke] = laws;
            [width.value, shift.value, shift.coefficient, dicke.value] == [0.0; 4]
        };
        !self.is_mht || self.broadeners().all(|broadener| is_zero(self.laws(broadener)))
    }
}

/// The laws of all of a molecule's lines in one gas.
#[derive(Clone, Default)]
pub struct BroadenerLaws {
    pub broadener: Broadener,
    /// By parameter. Both are empty where a parameter is zero for every line.
    pub values: [Vec<f64>; Parameter::COUNT],
    pub coefficients: [Vec<f64>; Parameter::COUNT],
    /// Whether any line has a width of its own in this gas.
    pub has_width: bool,
}

impl BroadenerLaws {
    /// Sets the laws of one among `count` lines.
    pub fn set(&mut self, (index, count): (usize, usize), laws: &LineLaws) -> Result<()> {
        for (place, (law, parameter)) in laws.iter().zip(Parameter::OF_A_LINE).enumerate() {
            if law.value != 0.0 || parameter.is_shift() && law.coefficient != 0.0 {
                check::resize(&mut self.values[place], count, 0.0, "the line list")?;
                check::resize(&mut self.coefficients[place], count, 0.0, "the line list")?;
                (self.values[place][index], self.coefficients[place][index]) = (law.value, law.coefficient);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn law(&self, parameter: Parameter, index: usize) -> Law {
        let of =
            |columns: &[Vec<f64>; Parameter::COUNT]| columns[parameter as usize].get(index).copied().unwrap_or(0.0);
        Law { value: of(&self.values), coefficient: of(&self.coefficients) }
    }
}

/// In a gas with these laws, a line is surely within mHT's domain while |ln(296 K/T)| is under this.
pub fn safe_log_ratio([width, _, _, speed_width, speed_shift, dicke]: &LineLaws) -> f64 {
    // That is from 73 to 1200 K, over which δ₂ and the Dicke term must stay far inside their limit of 1000 widths.
    const WIDEST: f64 = 1.4;
    let least_width = width.value * (-WIDEST * width.coefficient.abs()).exp();
    let is_small = |size: f64| size <= 100.0 * least_width;
    if !(speed_width.value >= 0.0
        && dicke.value >= 0.0
        && 1.5 * speed_width.value < width.value
        && is_small(speed_shift.value.abs() + 1e3 * speed_shift.coefficient.abs())
        && is_small(dicke.value * (WIDEST * dicke.coefficient.abs()).exp()))
    {
        return -1.0;
    }
    ((width.value / (1.5 * speed_width.value)).ln() / (speed_width.coefficient - width.coefficient).abs()).min(WIDEST)
}
