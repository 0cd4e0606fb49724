//! One line of the modified Hartmann-Tran shape.

use crate::Result;
use crate::check::{self, WAVENUMBER, WIDTH};
use crate::shape::mht::Mht;
use crate::shape::{MhtParameters, profile_mean_array};
use crate::vector::{LANES, Level};

/// Offsets that are evaluated in one go.
const BATCH_BLOCKS: usize = 4;

/// The complex unit-area mHT profile F at each offset, or its mean over bins of `bin_width` about them. A line with
/// first-order mixing is Re F + Y Im F, and Im F is positive above the centre. Either part may be left out.
pub fn mht_array(
    offset: &[f64],
    line: &MhtParameters,
    bin_width: f64,
    mut parts: [Option<&mut [f64]>; 2],
) -> Result<()> {
    line.check("")?;
    WIDTH.check("bin_width", bin_width)?;
    WAVENUMBER.check_all("offset", offset)?;
    parts.iter().flatten().try_for_each(|part| check::length("a part", part.len(), offset.len()))?;
    if let Some(real) = parts[0].take_if(|_| line.is_voigt()) {
        profile_mean_array(offset, line.lorentz_hwhm, line.doppler_hwhm, bin_width, real)?;
    }
    let (shape, count) =
        (Mht::new(Level::new(), line), if parts.iter().any(Option::is_some) { offset.len() } else { 0 });
    for (first, own) in (0..).step_by(BATCH_BLOCKS * LANES).zip(offset[..count].chunks(BATCH_BLOCKS * LANES)) {
        let [mut offsets, mut real, mut imaginary] = [[[own[0]; LANES]; BATCH_BLOCKS]; 3];
        if bin_width > 0.0 {
            for (index, offset) in own.iter().enumerate() {
                let mean = shape.mean(offset - 0.5 * bin_width, offset + 0.5 * bin_width);
                (real.as_flattened_mut()[index], imaginary.as_flattened_mut()[index]) = (mean.re, mean.im);
            }
        } else {
            offsets.as_flattened_mut()[..own.len()].copy_from_slice(own);
            shape.values(&offsets[..own.len().div_ceil(LANES)], &mut real, &mut imaginary);
        }
        for (part, values) in parts.iter_mut().zip([real, imaginary]) {
            part.iter_mut()
                .for_each(|part| part[first..][..own.len()].copy_from_slice(&values.as_flattened()[..own.len()]));
        }
    }
    Ok(())
}
