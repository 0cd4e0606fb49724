//! A few nodes cannot follow an emissivity or an aerosol that has features of its own. So each channel's response to
//! such a spectrum is found both from the nodes and from all the bins, in a path like those of the training.

use crate::atmosphere::Path;
use crate::{Error, ErrorKind, Result};

/// The share of the tolerance by which the nodes may miss such a spectrum.
pub const ALLOWED_SHARE: f64 = 0.5;
/// A channel's tolerance is relative to at least this share of its source.
pub const DARKEST: f64 = 0.01;

/// How each channel changes with one spectrum, over what the channel may err by.
#[derive(Clone, Default)]
pub struct Sensitivity {
    /// By term of the channels.
    pub of_terms: Vec<f32>,
    /// By channel, then by group of bins.
    pub of_groups: Vec<f32>,
}

#[derive(Clone, Default)]
pub struct Roughness {
    /// The bins in a group.
    pub group: usize,
    /// By channel: its first group, and where its groups end among those of all channels.
    pub spans: Vec<(usize, usize)>,
    /// For each surface's emissivity, and last for the sum of the cells' own optical depths, if those may differ.
    pub sensitivities: Vec<Sensitivity>,
    pub surfaces: usize,
}

impl Roughness {
    /// `terms` gives each channel's terms, as their places among all and their bins. `share` is what a channel may err
    /// by over its own radiance, if its tolerance is relative to that alone.
    pub fn check<T: Iterator<Item = (usize, usize)>>(
        &self,
        (path, share): (&Path, Option<f64>),
        terms: impl Fn(usize) -> T,
        scratch: &mut Vec<f64>,
    ) -> Result<()> {
        for (index, sensitivity) in self.sensitivities.iter().enumerate() {
            scratch.clear();
            if index < self.surfaces {
                scratch.extend(path.surfaces.get(index).iter().flat_map(|surface| &surface.emissivity));
            }
            for cell in path.cells.iter().filter(|cell| index == self.surfaces && cell.smooth_depth.len() > 1) {
                scratch.resize(cell.smooth_depth.len(), 0.0);
                scratch.iter_mut().zip(&cell.smooth_depth).for_each(|(sum, depth)| *sum += depth);
            }
            let share = share.filter(|_| index < self.surfaces);
            let is_rough =
                |&channel: &usize| self.mismatch(sensitivity, (scratch, share), channel, terms(channel)).abs() > 1.0;
            if let Some(channel) = (0..if scratch.len() > 1 { self.spans.len() } else { 0 }).find(is_rough) {
                let what = if index < self.surfaces {
                    format!("the emissivity of surface {index} (counting from 0)")
                } else {
                    "the cells' own optical_depth".into()
                };
                let cause = format_args!(
                    "{what} varies too fast within channel {channel}; build the sensor on a path that has it"
                );
                return Err(Error::new(ErrorKind::InvalidArgument, cause));
            }
        }
        Ok(())
    }

    /// Over what the channel may err by.
    fn mismatch(
        &self,
        sensitivity: &Sensitivity,
        (spectrum, share): (&[f64], Option<f64>),
        channel: usize,
        terms: impl Iterator<Item = (usize, usize)>,
    ) -> f64 {
        let ((first, end), start) =
            (self.spans[channel], channel.checked_sub(1).map_or(0, |before| self.spans[before].1));
        let (mut terms, weights) = (terms.peekable(), &sensitivity.of_groups[start..end]);
        // A constant is no feature, however well the two sums agree on it.
        let own = terms.peek().map_or(0.0, |term| spectrum[term.1]);
        let groups =
            spectrum[first * self.group..].chunks(self.group).map(|bins| bins.iter().sum::<f64>() / bins.len() as f64);
        let from_bins: f64 = weights.iter().zip(groups).map(|(&weight, mean)| f64::from(weight) * (mean - own)).sum();
        let from_nodes: f64 =
            terms.map(|(term, bin)| f64::from(sensitivity.of_terms[term]) * (spectrum[bin] - own)).sum();
        // In reflected light, a surface that is darker than that of the training allows less.
        let reflected = -weights.iter().map(|&weight| f64::from(weight)).sum::<f64>() * (1.0 - own).max(DARKEST);
        (from_bins - from_nodes) / share.filter(|_| reflected > 0.0).map_or(1.0, |share| (share * reflected).min(1.0))
    }
}
