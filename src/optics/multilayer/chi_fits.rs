//! A smooth χ table as quartics on overlapping ranges of the offset, and its product with the far wing.

use std::f32::consts::FRAC_1_PI;

use super::cutoff::Cutoff;
use super::nodes::NODES;
use crate::fmm::Chi;
use crate::vector::gauss::{LEGENDRE, RULE};
use crate::vector::single::PerNode;
use crate::vector::*;

const TERMS: usize = 5;
/// The ranges' half widths that are tried, as shares of the cut-off. Narrower ones would be too slow.
const HALF_WIDTHS: [f64; 4] = [1.0 / 8.0, 1.0 / 16.0, 1.0 / 32.0, 1.0 / 64.0];
/// Their middles are half of that apart, so one of them holds any range of this share of its own width.
const USABLE_SHARE: f64 = 0.75;

/// The terms of a polynomial in the offset from `middle`.
#[derive(Clone, Copy)]
struct Quartic {
    middle: f32,
    terms: [f32; TERMS],
}

pub struct ChiFits {
    pub molecule: i32,
    has_curved_pedestal: bool,
    /// One fit serves offsets that are within this of each other's middle.
    pub reach: f32,
    /// The largest χ.
    pub most: f64,
    per_step: f32,
    fits: Vec<Quartic>,
}

impl Quartic {
    /// The Legendre series of χ, cut short.
    fn new(chi: &Chi, middle: f64, half_width: f64) -> Self {
        let values = RULE.map(|(node, _)| chi.log_at(middle + half_width * (2.0 * node - 1.0)).exp());
        let [a, b, c, d, e, ..] =
            LEGENDRE.map(|row| row.iter().zip(values).map(|(weight, value)| weight * value).sum::<f64>());
        let terms = [a - 0.5 * c + 0.375 * e, b - 1.5 * d, 1.5 * c - 3.75 * e, 2.5 * d, 4.375 * e];
        Self {
            middle: middle as f32,
            terms: std::array::from_fn(|power| (terms[power] / half_width.powi(power as i32)) as f32),
        }
    }

    fn at(&self, offset: f64) -> f64 {
        self.terms.iter().rev().fold(0.0, |sum, &term| sum * (offset - f64::from(self.middle)) + f64::from(term))
    }
}

impl ChiFits {
    /// It is `None` unless the fits keep a `relative` error.
    pub fn new(chi: &Chi, molecule: i32, has_curved_pedestal: bool, cutoff: f64, relative: f32) -> Option<Self> {
        HALF_WIDTHS.into_iter().filter(|_| cutoff.is_finite()).find_map(|share| {
            let (half_width, steps, mut most) = (share * cutoff, (2.0 / share) as i32, 0.0);
            let fit = |step: i32| {
                let middle = (0.5 * half_width * f64::from(step)).clamp(half_width - cutoff, cutoff - half_width);
                let fit = Quartic::new(chi, middle, half_width);
                most = fit.at(middle).max(most);
                let mut probes = chi.probes(middle - half_width, middle + half_width);
                probes
                    .all(|offset| (fit.at(offset) / chi.log_at(offset).exp() - 1.0).abs() <= relative.into())
                    .then_some(fit)
            };
            let fits = (-steps..=steps).map(fit).collect::<Option<_>>()?;
            let (reach, per_step) = ((USABLE_SHARE * half_width) as f32, (2.0 / half_width) as f32);
            Some(Self { molecule, has_curved_pedestal, reach, most, per_step, fits })
        })
    }

    /// The Taylor coefficients of χ at each of the offsets `x`, which are within reach of `middle`.
    #[inline(always)]
    pub fn taylor<S: Simd>(&self, middle: f32, x: PerNode<S>) -> [PerNode<S>; TERMS] {
        let fit =
            &self.fits[((middle * self.per_step + 0.5 * self.fits.len() as f32) as usize).min(self.fits.len() - 1)];
        let (x, mut terms) = (x - fit.middle, [x; TERMS]);
        for (term, &value) in terms.iter_mut().zip(&fit.terms) {
            *term = PerNode::splat(x.token(), value);
        }
        for done in 0..TERMS {
            for power in (done..TERMS - 1).rev() {
                terms[power] = terms[power + 1].mul_add(x, terms[power]);
            }
        }
        terms
    }

    /// M2L with χ. Writes what multiplies each moment of a cluster of this `radius`, and returns what multiplies its
    /// sum of area times γ³.
    ///
    /// A wing is γ k(Δ)/π, where k is χ (1/Δ² − pedestal). If G′(p) = k(x − p), then Im G at a line's pole is that
    /// wing but for a term in γ³. So the factors are the Taylor coefficients of G.
    #[inline(always)]
    pub fn factors<S: Simd>(
        &self,
        (middle, x): (f32, PerNode<S>),
        weight: PerNode<S>,
        radius: f32,
        cutoff: Cutoff,
        factors: &mut [[f32; NODES]],
    ) -> [f32; NODES] {
        let (mut chi, mut power, inverse) = (self.taylor(middle, x), weight * FRAC_1_PI, x.recip());
        for term in &mut chi {
            *term *= power;
            power *= -radius;
        }
        let (level, bend) =
            (cutoff.pedestal, if self.has_curved_pedestal { cutoff.pedestal * cutoff.pedestal } else { 0.0 });
        let own = (x * x).mul_add(-bend, if self.has_curved_pedestal { 2.0 * level } else { level });
        let pedestal = [own, x * (2.0 * bend * radius), x * 0.0 - bend * radius * radius];
        // These are the last terms of the wing without χ, from the latest back.
        let (mut wing, mut power, mut cubic) = ([x * 0.0; TERMS], inverse * inverse, x);
        for (order, factor) in factors.iter_mut().enumerate() {
            wing = [power * (order + 1) as f32, wing[0], wing[1], wing[2], wing[3]];
            if let Some(&pedestal) = pedestal.get(order) {
                wing[0] -= pedestal;
            }
            let mut product = chi[0] * wing[0];
            for term in 1..TERMS {
                product = chi[term].mul_add(wing[term], product);
            }
            (product * (radius / (order + 1) as f32)).store_array(factor);
            if order == 2 {
                let square = inverse * inverse;
                cubic = own.mul_sub(level, square * square).mul_add(chi[0], product / (3.0 * radius * radius));
            }
            power *= inverse * radius;
        }
        cubic.to_array()
    }
}
