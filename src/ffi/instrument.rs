//! Band totals, instruments and sensors.

use std::mem::MaybeUninit;

use super::arrays::{Arrays, choice, give, required, size, volume, with_arrays};
use super::lines::sivf_lines;
use super::messages;
use super::path::sivf_path;
use super::plan::sivf_plan;
use super::radiance::decode;
use super::status::{count, free, status};
use crate::Result;
use crate::instrument::{self, Channels, Response, Sensor, SensorRange};
use crate::transfer::Quantity;

/// Room for every quantity once, so that a view allocates nothing.
const QUANTITIES: usize = 103;

/// An instrument's channels, prepared for paths near a given one. One thread uses a sensor at a time.
pub struct sivf_sensor {
    sensor: Sensor,
    quantities: Vec<Quantity>,
}

/// The shapes of sivf_instrument and sivf_sensor_new.
#[repr(C)]
#[allow(dead_code, reason = "it is for the header")]
pub enum sivf_response {
    SIVF_RESPONSE_GAUSSIAN = 0,
    SIVF_RESPONSE_TRIANGLE = 1,
    SIVF_RESPONSE_BOX = 2,
    /// A Fourier spectrometer's: fwhm is 0.60335 over the largest path difference in cm.
    SIVF_RESPONSE_SINC = 3,
}

fn named_response(shape: i32, fwhm: f64) -> Result<Response<'static>> {
    let shapes = [Response::Gaussian(fwhm), Response::Triangle(fwhm), Response::Box(fwhm), Response::Sinc(fwhm)];
    choice("shape", shape, &shapes, "0 (Gaussian), 1 (triangle), 2 (box) or 3 (sinc)")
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
        let sum = instrument::band_radiance(grid, &radiance)?;
        total.into_iter().for_each(|total| total[0] = sum);
        running.map_or(Ok(()), |running| instrument::running_band_radiance(grid, &radiance, running))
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
    instrument::convolve(grid, &spectrum, response, &channels, out).map(|warnings| messages::set_warnings(&warnings))
}

/// An instrument's view of a spectrum on the plan's bins: one value of out for each of n_channels
/// wavenumbers. shape is 0 Gaussian, 1 triangle, 2 box or 3 sinc, of unit area and full width fwhm at half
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
        let response = named_response(shape, fwhm)?;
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

/// How far a path may be from the one that a sensor is built for, from now on: every temperature within
/// temperature_k, each pressure within pressure_share of itself, and each mole fraction and length within
/// factor. The defaults are 15, 0.05 and 2.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_sensor_range(
    plan: Option<&mut sivf_plan>,
    temperature_k: f64,
    pressure_share: f64,
    factor: f64,
) -> i32 {
    status(|| {
        required("plan", plan)?.sensor_range = SensorRange::new(temperature_k, pressure_share, factor)?;
        Ok(())
    })
}

/// Prepares channels as for sivf_instrument, for paths near this one. A view is then within 2e-4 of
/// sivf_radiance and sivf_instrument, relative to the channel's radiance plus its source. The sensor keeps
/// all that it needs, and the same inputs give the same sensor. Free it with sivf_sensor_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_sensor_new(
    plan: Option<&mut sivf_plan>,
    lines: Option<&sivf_lines>,
    path: Option<&sivf_path>,
    source: *const f64,
    shape: i32,
    fwhm: f64,
    n_channels: i64,
    channels: *const f64,
    sensor: Option<&mut MaybeUninit<*mut sivf_sensor>>,
) -> i32 {
    with_arrays!(|arrays| {
        let (plan, lines, path) = (required("plan", plan)?, required("lines", lines)?, required("path", path)?);
        let (source, centers) = (
            arrays.optional_input("source", source, plan.bins())?,
            arrays.input("channels", channels, size("n_channels", n_channels)?)?,
        );
        let channels = Channels { response: named_response(shape, fwhm)?, centers: &centers, range: plan.sensor_range };
        give("sensor", sensor, || {
            let sensor = Sensor::new(&mut plan.plan, &lines.0, &path.0, source.as_deref(), channels)?;
            messages::set_warnings(sensor.warnings());
            Ok(sivf_sensor { sensor, quantities: Vec::with_capacity(QUANTITIES) })
        })
    })
}

/// Frees a sensor. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_sensor_free(sensor: Option<Box<sivf_sensor>>) {
    free(sensor);
}

/// The number of channels, or -1 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_sensor_channel_count(sensor: Option<&sivf_sensor>) -> i64 {
    count(|| Ok(required("sensor", sensor)?.sensor.channel_count()))
}

/// The worst error that building found on atmospheres that the sensor was not fitted to, as one value in out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_sensor_error(sensor: Option<&sivf_sensor>, out: *mut f64) -> i32 {
    with_arrays!(|arrays| {
        arrays.output("out", out, 1)?[0] = required("sensor", sensor)?.sensor.error();
        Ok(())
    })
}

/// A path's radiance, one value of out for each channel, and its derivatives as for sivf_radiance_jacobians
/// with channels in place of bins. jacobians may be NULL. A path outside the sensor's range is refused, and
/// the message names the cell and the quantity. Nothing is allocated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_sensor_view(
    sensor: Option<&mut sivf_sensor>,
    path: Option<&sivf_path>,
    n_quantities: i64,
    quantities: *const i32,
    out: *mut f64,
    jacobians: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let (sivf_sensor { sensor, quantities: decoded }, path) =
            (required("sensor", sensor)?, required("path", path)?);
        let count = size("n_quantities", n_quantities)? * usize::from(!jacobians.is_null());
        let out = arrays.output("out", out, sensor.channel_count())?;
        let jacobians = arrays.output(
            "jacobians",
            jacobians,
            volume("the size of jacobians", [count, path.0.cells().len(), out.len()])?,
        )?;
        decode(&arrays.input("quantities", quantities, count)?, decoded)?;
        sensor.view(&path.0, decoded, out, jacobians)
    })
}
