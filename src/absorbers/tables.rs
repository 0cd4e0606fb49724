//! Measured spectra at some temperatures and pressures, and the rule between them.

use super::curve::{Curve, knot_below};
use super::exposure::{Exposure, Graded, function, product};

/// A laboratory's runs "at one temperature" differ by up to this.
const SAME_K: f64 = 1.0;
/// Conditions within this share of the data's pressures count as inside them.
const SAME_PRESSURE: f64 = 0.01;

/// One spectrum: linear between its points, and zero outside them.
#[derive(PartialEq)]
pub struct Table {
    pub temperature_k: f64,
    /// 0 if unknown.
    pub pressure_atm: f64,
    pub wavenumbers: Vec<f64>,
    pub values: Vec<f64>,
}

/// The tables of one spectral band: by ascending temperature, then by ascending pressure.
#[derive(PartialEq)]
struct Band(Vec<Isotherm>);

#[derive(PartialEq)]
struct Isotherm {
    /// The lowest and highest temperature of its tables.
    kelvin: (f64, f64),
    tables: Vec<Table>,
}

/// Bands add up.
#[derive(PartialEq)]
pub struct Bands(Vec<Band>);

impl Table {
    fn range(&self) -> (f64, f64) {
        (self.wavenumbers[0], self.wavenumbers[self.wavenumbers.len() - 1])
    }

    fn reaches(&self, span: (f64, f64)) -> bool {
        self.range().0 <= span.1 && span.0 <= self.range().1
    }

    /// Whether the two overlap by half of the narrower. Neighbouring bands may overlap a little.
    fn shares_band(&self, other: &Self) -> bool {
        let (a, b) = (self.range(), other.range());
        a.1.min(b.1) - a.0.max(b.0) >= 0.5 * (a.1 - a.0).min(b.1 - b.0)
    }

    fn add_to(&self, knots: &[f64], weight: Graded, curve: &mut Curve) {
        let ((low, high), nu, mut point) = (self.range(), &self.wavenumbers, 0);
        let first = knots.partition_point(|&knot| knot < low);
        for (index, &knot) in knots.iter().enumerate().skip(first).take_while(|&(_, &knot)| knot <= high) {
            let is_near = nu.get(point + 2).is_none_or(|&after| after > knot);
            point = (point + if is_near { usize::from(nu[point + 1] <= knot) } else { knot_below(&nu[point..], knot) })
                .min(nu.len() - 2);
            let slope = (self.values[point + 1] - self.values[point]) / (nu[point + 1] - nu[point]);
            let value = self.values[point] + slope * (knot - nu[point]);
            for (cubic, weight) in curve.rows_at(index).iter_mut().zip(weight) {
                cubic[0] += weight * value;
                cubic[1] += weight * slope;
            }
        }
    }
}

/// The weight of a node that spans `own`, and its slope: linear to its neighbours, and constant
/// where it has none. At a corner, the slope is the mean of both sides.
fn hat(x: f64, below: Option<f64>, own: (f64, f64), above: Option<f64>) -> (f64, f64) {
    let ramp = |start: f64, end: f64| {
        let sides = u8::from(start < x && x <= end) + u8::from(start <= x && x < end);
        (((x - start) / (end - start)).clamp(0.0, 1.0), 0.5 * f64::from(sides) / (end - start))
    };
    let (rise, fall) =
        (below.map_or((1.0, 0.0), |below| ramp(below, own.0)), above.map_or((0.0, 0.0), |above| ramp(own.1, above)));
    (rise.0 - fall.0, rise.1 - fall.1)
}

impl Band {
    fn new(mut tables: Vec<Table>) -> Self {
        tables.sort_by(|a, b| a.temperature_k.total_cmp(&b.temperature_k));
        let mut isotherms: Vec<Isotherm> = Vec::new();
        for table in tables {
            match isotherms.last_mut().filter(|last| table.temperature_k <= last.kelvin.0 + SAME_K) {
                Some(last) => {
                    last.kelvin.1 = table.temperature_k;
                    last.tables.push(table);
                }
                None => {
                    isotherms.push(Isotherm { kelvin: (table.temperature_k, table.temperature_k), tables: vec![table] })
                }
            }
        }
        isotherms
            .iter_mut()
            .for_each(|isotherm| isotherm.tables.sort_by(|a, b| a.pressure_atm.total_cmp(&b.pressure_atm)));
        Self(isotherms)
    }

    fn tables(&self) -> impl Iterator<Item = &Table> {
        self.0.iter().flat_map(|isotherm| &isotherm.tables)
    }

    /// The isotherms that count at a temperature, each with its weight and the slope of that.
    fn isotherms(&self, kelvin: f64) -> impl Iterator<Item = (&Isotherm, (f64, f64))> {
        let weighted = self.0.iter().enumerate().map(move |(index, isotherm)| {
            let (below, above) = (self.0.get(index.wrapping_sub(1)), self.0.get(index + 1));
            (
                isotherm,
                hat(kelvin, below.map(|below| below.kelvin.1), isotherm.kelvin, above.map(|above| above.kelvin.0)),
            )
        });
        weighted.filter(|&(_, weight)| weight != (0.0, 0.0))
    }

    fn covers(&self, atm: f64, kelvin: f64) -> bool {
        let has_pressure = |tables: &[Table]| {
            let (least, most) = (tables[0].pressure_atm, tables[tables.len() - 1].pressure_atm);
            most == 0.0 || (least * (1.0 - SAME_PRESSURE)..=most * (1.0 + SAME_PRESSURE)).contains(&atm)
        };
        (self.0[0].kelvin.0 - 0.5 * SAME_K..=self.0[self.0.len() - 1].kelvin.1 + 0.5 * SAME_K).contains(&kelvin)
            && self.isotherms(kelvin).all(|(isotherm, weight)| weight.0 == 0.0 || has_pressure(&isotherm.tables))
    }
}

impl Bands {
    pub fn new(tables: Vec<Table>) -> Self {
        let mut bands: Vec<Vec<Table>> = Vec::new();
        for table in tables {
            match bands.iter_mut().find(|band| band[0].shares_band(&table)) {
                Some(band) => band.push(table),
                None => bands.push(vec![table]),
            }
        }
        Self(bands.into_iter().map(Band::new).collect())
    }

    fn tables(&self) -> impl Iterator<Item = &Table> {
        self.0.iter().flat_map(Band::tables)
    }

    pub fn reaches(&self, span: (f64, f64)) -> bool {
        self.tables().any(|table| table.reaches(span))
    }

    /// Whether the bands that reach `span` were measured under such conditions.
    pub fn covers(&self, span: (f64, f64), atm: f64, kelvin: f64) -> bool {
        self.0.iter().all(|band| !band.tables().any(|table| table.reaches(span)) || band.covers(atm, kelvin))
    }

    /// Each table's points within `span`, and the place past its last.
    pub fn knots(&self, span: (f64, f64)) -> impl Iterator<Item = f64> {
        self.tables().flat_map(move |table| {
            let nu = &table.wavenumbers[..table.wavenumbers.len() - 1];
            nu[knot_below(nu, span.0)..=knot_below(nu, span.1)].iter().copied().chain([table.range().1.next_up()])
        })
    }

    /// Adds the tables' values times `amount`. Tables under the same conditions are averaged.
    pub fn add_to(&self, knots: &[f64], exposure: &Exposure, amount: Graded, curve: &mut Curve) {
        for (isotherm, weight) in self.0.iter().flat_map(|band| band.isotherms(exposure.temperature_k[0])) {
            let (amount, mut below) = (product(amount, function(exposure.temperature_k, weight)), None);
            let mut runs = isotherm.tables.chunk_by(|a, b| a.pressure_atm == b.pressure_atm).peekable();
            while let Some(run) = runs.next() {
                let (own, share) = (run[0].pressure_atm, (run.len() as f64).recip());
                let (weight, slope) =
                    hat(exposure.pressure_atm[0], below, (own, own), runs.peek().map(|next| next[0].pressure_atm));
                if (weight, slope) != (0.0, 0.0) {
                    let weight = product(amount, function(exposure.pressure_atm, (weight * share, slope * share)));
                    run.iter().for_each(|table| table.add_to(knots, weight, curve));
                }
                below = Some(own);
            }
        }
    }
}
