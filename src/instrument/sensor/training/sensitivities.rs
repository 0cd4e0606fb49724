//! What `roughness.rs` needs: how the channels change with the spectrum of each emissivity, and of an aerosol.

use super::references::FullModel;
use crate::Result;
use crate::absorption::Plan;
use crate::atmosphere::Path;
use crate::instrument::sensor::model::Model;
use crate::instrument::sensor::roughness::{ALLOWED_SHARE, Roughness, Sensitivity};
use crate::instrument::sensor::view::View;

/// Bins are taken in groups if the channels would otherwise have more weights than this.
const MOST_WEIGHTS: usize = 30_000;
/// A group is at most this share of the narrowest channel.
const WIDEST_GROUP: f64 = 0.1;
/// The optical depth that stands for an aerosol.
const AEROSOL_DEPTH: f64 = 0.1;

pub fn find(full: &mut FullModel<'_>, plan: &mut Plan, model: &Model) -> Result<Roughness> {
    let (request, channels, mut view) = (full.request, full.channels, View::default());
    let example = request.examples.iter().max_by_key(|path| path.surfaces.len()).unwrap_or(&request.examples[0]);
    let (low, high) = plan.grid.span();
    let narrowest =
        channels.iter().map(|channel| channel.width).fold(f64::MAX, f64::min) * model.bins as f64 / (high - low);
    let group = channels
        .iter()
        .map(|channel| channel.weights.len())
        .sum::<usize>()
        .div_ceil(MOST_WEIGHTS)
        .min((WIDEST_GROUP * narrowest) as usize)
        .max(1);
    let spans = channels.iter().scan(0, |end, channel| {
        *end += channel.bins().end.div_ceil(group) - channel.first / group;
        Some((channel.first / group, *end))
    });
    let mut roughness =
        Roughness { group, spans: spans.collect(), sensitivities: Vec::new(), surfaces: example.surfaces.len() };

    let mut base = example.clone();
    base.set_rows_by_level(false);
    let radiance = full.radiance(plan, &base)?;
    let allowed: Vec<f64> = channels
        .iter()
        .map(|channel| (ALLOWED_SHARE * request.tolerance * request.scale(channel, radiance)).max(1e-290))
        .collect();
    for spectrum in 0..roughness.surfaces + usize::from(!request.is_near) {
        let (mut ends, mut out) = (Vec::new(), vec![0.0; channels.len()]);
        for amount in [1.0, 0.0] {
            let path = with_amount(&base, spectrum, amount);
            view.run(model, &path, &[], &mut out, &mut [])?;
            ends.push([full.radiance(plan, &path)?.to_vec(), view.radiance.clone()]);
        }
        let step = if spectrum < roughness.surfaces { 1.0 } else { AEROSOL_DEPTH };
        let change = |which: usize, place: usize| (ends[0][which][place] - ends[1][which][place]) / step;
        let (mut own, single) = (Sensitivity::default(), |value: f64| value.clamp(-1e20, 1e20) as f32);
        for (index, (channel, allowed)) in channels.iter().zip(&allowed).enumerate() {
            own.of_terms.extend(
                model.terms[model.places(index)]
                    .iter()
                    .map(|&(node, weight)| single(weight * change(1, node) / allowed)),
            );
            let mut groups = vec![0.0; channel.bins().end.div_ceil(group) - channel.first / group];
            channel.bins().zip(&channel.weights).for_each(|(bin, weight)| {
                groups[bin / group - channel.first / group] += weight * change(0, bin) / allowed
            });
            own.of_groups.extend(groups.into_iter().map(single));
        }
        roughness.sensitivities.push(own);
    }
    Ok(roughness)
}

/// With a surface's emissivity at `amount`; or past the surfaces, with that much of an aerosol in the lowest cell.
fn with_amount(base: &Path, spectrum: usize, amount: f64) -> Path {
    let mut path = base.clone();
    if let Some(surface) = path.surfaces.get_mut(spectrum) {
        surface.emissivity = vec![amount];
    } else if let Some(cell) = path.cells.iter_mut().max_by(|a, b| a.pressure_atm.total_cmp(&b.pressure_atm)) {
        cell.smooth_depth = vec![amount * AEROSOL_DEPTH];
    }
    path
}
