//! Total band radiance: the paper's equation 7.

use crate::Result;
use crate::absorption::Grid;
use crate::check::{self, MAGNITUDE};

fn running_sums(grid: &Grid, radiance: &[f64]) -> Result<impl Iterator<Item = f64>> {
    grid.check_bins()?;
    check::length("radiance", radiance.len(), grid.bin_count())?;
    MAGNITUDE.check_all("radiance", radiance)?;
    Ok(radiance.iter().enumerate().scan(0.0, |sum, (bin, value)| {
        *sum += value * (grid.edge(bin + 1) - grid.edge(bin));
        Some(*sum)
    }))
}

/// The integral of `radiance` over the grid, in W m⁻² sr⁻¹.
pub fn band_radiance(grid: &Grid, radiance: &[f64]) -> Result<f64> {
    Ok(running_sums(grid, radiance)?.last().unwrap_or(0.0))
}

/// The integral of `radiance` from the grid's first edge to each bin's upper edge.
pub fn running_band_radiance(grid: &Grid, radiance: &[f64], running: &mut [f64]) -> Result<()> {
    check::length("running", running.len(), grid.bin_count())?;
    running_sums(grid, radiance)?.zip(running).for_each(|(sum, out)| *out = sum);
    Ok(())
}
