//! How much an error in each layer's optical depth changes the radiance, relative to the radiance plus its source.
//!
//! A change e in a cell's depth takes away at most e of what comes from behind it, and adds at most e times the
//! cell's own Planck radiance B. Over a warm surface, what comes from behind is at least as bright as the coldest
//! thing there, L. So the radiance at each wavenumber changes by at most e max(1, B/L) of itself. Without such a
//! surface, a bin is assumed to have some share of the hottest Planck radiance on the path, and that is checked.

use super::row_budget::RowBudget;
use crate::optics::multilayer::allowance::Weights;
use crate::optics::request::Request;
use crate::optics::route::{self, Leg};
use crate::transfer::solver::planck::planck_at;

/// A surface counts as warm from this emissivity on.
const LEAST_EMISSIVITY: f64 = 0.3;
/// The share of the hottest Planck radiance that a bin is first assumed to have. A lower one slows all bins, and a
/// higher one has more of them done twice.
const FIRST_BRIGHTNESS: f64 = 0.02;
/// The weights that hold at each wavenumber stand for a bin's mean while its peak is under this many times that mean.
const MOST_PEAK: f64 = 12.0;

pub struct LayerWeights<'a> {
    request: &'a Request<'a>,
    least_source: f64,
    /// By surface.
    least_emissivities: Vec<f64>,
    coldest_k: f64,
    hottest_k: f64,
    /// The share that is assumed, unless the weights rest on a warm surface.
    brightness: Option<f64>,
    rows: &'a RowBudget,
    /// The error in depth that a weight of 1 allows.
    unit_error: f64,
}

impl<'a> LayerWeights<'a> {
    /// `brightness` is that of a second try.
    pub fn new(request: &'a Request<'a>, brightness: Option<f64>, rows: &'a RowBudget, unit_error: f64) -> Self {
        let (path, least) =
            (request.optics.path, |values: &[f64]| values.iter().copied().reduce(f64::min).unwrap_or(0.0));
        let least_emissivities: Vec<f64> = path.surfaces.iter().map(|surface| least(&surface.emissivity)).collect();
        let is_warm = least_emissivities.iter().any(|&emissivity| emissivity >= LEAST_EMISSIVITY);
        Self {
            request,
            least_source: least(request.source),
            least_emissivities,
            coldest_k: route::temperatures(path).fold(f64::MAX, f64::min),
            hottest_k: route::temperatures(path).fold(1.0, f64::max),
            brightness: brightness.or((!is_warm).then_some(FIRST_BRIGHTNESS)),
            rows,
            unit_error,
        }
    }

    pub fn hottest(&self, nu: f64) -> f64 {
        planck_at(nu, self.hottest_k)
    }

    /// The least radiance plus source that a bin is known, or assumed, to have.
    pub fn least_scale(&self, nu: f64) -> f64 {
        let emissivity = self.least_emissivities.iter().copied().fold(0.0, f64::max);
        let known = self.least_source + emissivity * planck_at(nu, self.coldest_k);
        known.max(self.brightness.unwrap_or(0.0) * self.hottest(nu))
    }

    /// Whether the weights held for a bin with this mean and this peak of radiance plus source.
    pub fn held(&self, least_scale: f64, mean: f64, peak: f64) -> bool {
        if self.brightness.is_some() { mean >= 0.8 * least_scale } else { peak <= MOST_PEAK * mean }
    }
}

impl Weights for LayerWeights<'_> {
    fn of_states(&self, low: f64, high: f64, weights: &mut [f64]) {
        let (path, mut sums) = (self.request.optics.path, weights.to_vec());
        weights.fill(0.0);
        for nu in [low, high] {
            let (least_scale, mut dimmest, mut brightest) = (self.least_scale(nu), 0.0, 0.0);
            sums.fill(0.0);
            for leg in self.request.route.legs.iter().rev() {
                let passage = match *leg {
                    Leg::Cell(passage) => passage,
                    Leg::Surface(index) => {
                        let (own, emissivity) =
                            (planck_at(nu, path.surfaces[index].temperature_k), self.least_emissivities[index]);
                        (dimmest, brightest) = (own.min(dimmest + emissivity * (own - dimmest)), own.max(brightest));
                        continue;
                    }
                };
                let cell = &path.cells[passage.cell];
                let [own, near] = [cell.temperature_k, cell.ends.map_or(cell.temperature_k, |(_, near)| near)]
                    .map(|kelvin| planck_at(nu, kelvin));
                brightest = own.max(near).max(brightest);
                let ratio = if self.brightness.is_some() {
                    brightest / least_scale
                } else {
                    own.max(near) / least_scale.max(dimmest)
                };
                sums[passage.state] += passage.scale * ratio.max(1.0);
                dimmest = own.min(near).min(dimmest);
            }
            weights.iter_mut().zip(&sums).for_each(|(weight, sum)| *weight = sum.max(*weight));
        }
    }

    fn of_gas(&self, state: usize, molecule: i32) -> f64 {
        self.unit_error / self.rows.limit(state, molecule)
    }
}
