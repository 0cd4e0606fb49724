//! The MT_CKD water continuum of AER (Mlawer and others, 2023), from its file of coefficients.

use super::curve::Curve;
use super::exposure::{Exposure, Graded, function, product, rest};
use super::netcdf;
use crate::check::{self, Domain};
use crate::constants::{C2, PASCALS_PER_ATM};
use crate::{Error, ErrorKind, Result};

/// Far above any real coefficient, and far below netCDF's mark for a missing value.
const COEFFICIENT: Domain = Domain(0.0, 1e-5);

#[derive(PartialEq)]
pub struct Continuum {
    first: f64,
    step: f64,
    /// At each node: the self coefficient, its temperature exponent, and the foreign coefficient.
    nodes: Vec<[f64; 3]>,
    reference_atm: f64,
    reference_k: f64,
}

impl Continuum {
    pub fn from_netcdf(bytes: &[u8]) -> Result<Self> {
        let file = netcdf::File::new(bytes)?;
        let damaged = |error: Error| Error::new(ErrorKind::Format, format_args!("the MT_CKD file is damaged: {error}"));
        let variable = |name: &str, domain: Domain, length: Option<usize>| {
            let absent =
                format_args!("the netCDF file is not MT_CKD's absco-ref_wv-mt-ckd.nc: it has no variable {name}");
            let values = file.reals(name)?.ok_or_else(|| Error::new(ErrorKind::Format, absent))?;
            check::length(name, values.len(), length.unwrap_or(values.len()))
                .and_then(|()| domain.check_all(name, &values))
                .map_err(damaged)?;
            Ok(values)
        };
        let nu = variable("wavenumbers", Domain(-1e6, 1e6), None)?;
        let own = variable("self_absco_ref", COEFFICIENT, Some(nu.len()))?;
        let foreign = variable("for_absco_ref", COEFFICIENT, Some(nu.len()))?;
        let exponent = variable("self_texp", Domain(-20.0, 20.0), Some(nu.len()))?;
        let reference_atm = variable("ref_press", Domain(1.0, 1e5), Some(1))?[0] * 100.0 / PASCALS_PER_ATM;
        let reference_k = variable("ref_temp", Domain(10.0, 1e3), Some(1))?[0];
        let &[first, _, _, .., last] = &nu[..] else {
            return Err(damaged(Error::argument("the number of wavenumbers", nu.len(), "4 or more")));
        };
        let step = (last - first) / (nu.len() - 1) as f64;
        if let Some(index) =
            (0..nu.len()).find(|&index| step < 1e-6 || (nu[index] - first - step * index as f64).abs() > 1e-3 * step)
        {
            return Err(damaged(Error::argument(
                format_args!("wavenumbers[{index}]"),
                nu[index],
                "on an even, ascending grid",
            )));
        }
        let nodes =
            check::collect((0..nu.len()).map(|index| [own[index], exponent[index], foreign[index]]), "the absorber")?;
        Ok(Self { first, step, nodes, reference_atm, reference_k })
    }

    fn place(&self, node: usize) -> f64 {
        self.first + self.step * node as f64
    }

    /// A cubic needs a node to spare at each end.
    pub fn range(&self) -> (f64, f64) {
        (self.place(1), self.place(self.nodes.len() - 2))
    }

    pub fn knots(&self) -> impl Iterator<Item = f64> {
        (1..self.nodes.len() - 2).map(|node| self.place(node)).chain([self.range().1.next_up()])
    }

    /// The node at which the cubic for `nu` starts.
    fn node_below(&self, nu: f64) -> usize {
        let guess = (((nu - self.first) / self.step) as usize).min(self.nodes.len());
        (guess + usize::from(self.place(guess + 1) <= nu)).clamp(1, self.nodes.len() - 3)
    }

    /// R(ν) (p/p₀)(T₀/T) [x C_self (T₀/T)ⁿ + (1 − x) C_foreign], times the column.
    fn depth(&self, node: usize, exposure: &Exposure) -> Graded {
        let (Exposure { temperature_k, fraction, .. }, [own, exponent, foreign]) = (*exposure, self.nodes[node]);
        let (nu, coldness) = (self.place(node), temperature_k[0].recip());
        let (half, cooling) = (0.5 * C2 * nu * coldness, self.reference_k * coldness);
        let (tanh, own) = (half.tanh(), own * cooling.powf(exponent));
        let scale = nu * cooling / self.reference_atm;
        let shared = function(temperature_k, (scale * tanh, -scale * coldness * (tanh + half * (1.0 - tanh * tanh))));
        let (own, others) =
            (product(fraction, function(temperature_k, (own, -own * exponent * coldness))), rest(fraction));
        let coefficient = std::array::from_fn(|row| own[row] + foreign * others[row]);
        product(product(exposure.column, exposure.pressure_atm), product(shared, coefficient))
    }

    /// Joins the nodes' values by Catmull-Rom cubics.
    pub fn add_to(&self, knots: &[f64], exposure: &Exposure, curve: &mut Curve) -> Result<()> {
        let (low, high) = self.range();
        let nodes = self.node_below(knots[0]) - 1..self.node_below(knots[knots.len() - 1]) + 3;
        curve.nodes.clear();
        check::reserve(&mut curve.nodes, nodes.len(), "the continuum")?;
        curve.nodes.extend(nodes.clone().map(|node| self.depth(node, exposure)));
        for (index, &knot) in knots.iter().enumerate().filter(|&(_, &knot)| low <= knot && knot <= high) {
            let (node, per_step) = (self.node_below(knot), self.step.recip());
            let t = (knot - self.place(node)) * per_step;
            for row in 0..curve.rows {
                let [before, at, next, after] = std::array::from_fn(|k| curve.nodes[node - 1 + k - nodes.start][row]);
                let (b, d) = (0.5 * (next - before), 1.5 * (at - next) + 0.5 * (after - before));
                let c = next - at - b - d;
                let cubic = &mut curve.rows_at(index)[row];
                cubic[0] += at + t * (b + t * (c + t * d));
                cubic[1] += (b + t * (2.0 * c + 3.0 * t * d)) * per_step;
                cubic[2] += (c + 3.0 * t * d) * per_step * per_step;
                cubic[3] += d * per_step * per_step * per_step;
            }
        }
        Ok(())
    }
}
