//! Radiance, sources and instruments.

use super::arrays::{Arrays, required, size, with_arrays};
use super::lines::sivf_lines;
use super::messages;
use super::path::sivf_path;
use super::plan::sivf_plan;
use super::status::status;
use crate::transfer::{self, Method, Response};
use crate::{Error, Result};

/// The values of sivf_plan_set_radiance_method.
#[repr(C)]
#[allow(dead_code, reason = "it is for the header")]
pub enum sivf_radiance_method {
    /// Splits a bin only where it must, to keep the radiance tolerance.
    SIVF_RADIANCE_REFINED = 0,
    /// The paper's single pass of bin-mean optical depths; right only for thin paths.
    SIVF_RADIANCE_BIN_MEANS = 1,
    /// Samples at the bins' centres; right only on a grid that resolves every line.
    SIVF_RADIANCE_POINTS = 2,
}

/// The shapes of sivf_instrument.
#[repr(C)]
#[allow(dead_code, reason = "it is for the header")]
pub enum sivf_response {
    SIVF_RESPONSE_GAUSSIAN = 0,
    SIVF_RESPONSE_TRIANGLE = 1,
    SIVF_RESPONSE_BOX = 2,
}

/// 0 refined (the default), 1 bin means, 2 points. With point sampling it is always points.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_radiance_method(plan: Option<&mut sivf_plan>, method: i32) -> i32 {
    status(|| {
        let known = [Method::Refined, Method::BinMeans, Method::Points].get(method as usize).copied();
        let method =
            known.ok_or_else(|| Error::argument("method", method, "0 (refined), 1 (bin means) or 2 (points)"))?;
        required("plan", plan)?.solver.set_method(method);
        Ok(())
    })
}

/// For the refined method: in each bin, radiance is within this relative to that bin's radiance plus
/// its source, and transmittance is within it absolutely. From 1e-6 to 1e-2; the default is 1e-4.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_radiance_tolerance(plan: Option<&mut sivf_plan>, tolerance: f64) -> i32 {
    status(|| required("plan", plan)?.solver.set_tolerance(tolerance))
}

/// Radiance at the observer in W m-2 sr-1 (cm-1)-1, and the path's transmittance. Each array has one
/// value for each bin. source is constant within a bin; NULL is darkness. Either output may be NULL.
/// A gas of the path that has no lines in the list adds nothing, and sivf_last_warning names it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_radiance(
    plan: Option<&mut sivf_plan>,
    lines: Option<&sivf_lines>,
    path: Option<&sivf_path>,
    source: *const f64,
    radiance: *mut f64,
    transmittance: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let (plan, lines, path) = (required("plan", plan)?, required("lines", lines)?, required("path", path)?);
        let radiance = arrays.optional_output("radiance", radiance, plan.bins())?;
        let transmittance = arrays.optional_output("transmittance", transmittance, plan.bins())?;
        let source = (!source.is_null()).then(|| arrays.input("source", source, plan.bins())).transpose()?;
        let spectrum = plan.solver.radiance(&mut plan.plan, &lines.0, &path.0, source.as_deref())?;
        for (out, values) in [(radiance, spectrum.radiance), (transmittance, spectrum.transmittance)] {
            out.into_iter().for_each(|out| out.copy_from_slice(values));
        }
        messages::set_warnings(spectrum.warnings);
        Ok(())
    })
}

/// A grey source for sivf_radiance: emissivity times the Planck radiance, one value of out for each
/// bin, as the plan samples. A black body has the emissivity 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_planck_source(
    plan: Option<&sivf_plan>,
    temperature_k: f64,
    emissivity: f64,
    out: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let plan = required("plan", plan)?;
        transfer::planck_source(&plan.plan, temperature_k, emissivity, arrays.output("out", out, plan.bins())?)
    })
}

/// The integral of radiance over the plan's bins, in W m-2 sr-1: one value in total, and in running
/// the integral up to each bin's upper edge. Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_band_radiance(
    plan: Option<&sivf_plan>,
    radiance: *const f64,
    total: *mut f64,
    running: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let grid = required("plan", plan)?.plan.grid();
        let (total, running) =
            (arrays.optional_output("total", total, 1)?, arrays.optional_output("running", running, grid.bin_count())?);
        let radiance = arrays.input("radiance", radiance, grid.bin_count())?;
        let sum = transfer::band_radiance(grid, &radiance)?;
        total.into_iter().for_each(|total| total[0] = sum);
        running.map_or(Ok(()), |running| transfer::running_band_radiance(grid, &radiance, running))
    })
}

fn convolve(
    arrays: &Arrays,
    plan: Option<&sivf_plan>,
    spectrum: *const f64,
    response: Response<'_>,
    channels: *const f64,
    out: &mut [f64],
) -> Result<()> {
    let grid = required("plan", plan)?.plan.grid();
    let (spectrum, channels) =
        (arrays.input("spectrum", spectrum, grid.bin_count())?, arrays.input("channels", channels, out.len())?);
    transfer::convolve(grid, &spectrum, response, &channels, out).map(|warnings| messages::set_warnings(&warnings))
}

/// An instrument's view of a spectrum on the plan's bins: one value of out for each of n_channels
/// wavenumbers. shape is 0 Gaussian, 1 triangle or 2 box, of unit area and full width fwhm at half
/// maximum. A response that runs off the grid is scaled to the part on it, with a warning; if that
/// is under a quarter, the call is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_instrument(
    plan: Option<&sivf_plan>,
    spectrum: *const f64,
    shape: i32,
    fwhm: f64,
    n_channels: i64,
    channels: *const f64,
    out: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let known =
            [Response::Gaussian(fwhm), Response::Triangle(fwhm), Response::Box(fwhm)].get(shape as usize).copied();
        let response = known.ok_or_else(|| Error::argument("shape", shape, "0 (Gaussian), 1 (triangle) or 2 (box)"))?;
        let out = arrays.output("out", out, size("n_channels", n_channels)?)?;
        convolve(&arrays, plan, spectrum, response, channels, out)
    })
}

/// sivf_instrument with a response that is linear between n_points ascending offsets (the wavenumber
/// seen, less the channel's) and zero outside them. It is scaled to unit area.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_instrument_tabulated(
    plan: Option<&sivf_plan>,
    spectrum: *const f64,
    n_points: i64,
    offsets: *const f64,
    response: *const f64,
    n_channels: i64,
    channels: *const f64,
    out: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let (count, out) = (size("n_points", n_points)?, arrays.output("out", out, size("n_channels", n_channels)?)?);
        let (offsets, values) = (arrays.input("offsets", offsets, count)?, arrays.input("response", response, count)?);
        convolve(&arrays, plan, spectrum, Response::Tabulated { offsets: &offsets, values: &values }, channels, out)
    })
}
