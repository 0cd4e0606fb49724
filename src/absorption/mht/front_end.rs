//! The calls for one line and for a sum.

use super::descent::Descent;
use super::line::{Line, Pedestal, Shared};
use super::series::{NODES, Series};
use crate::absorption::arrays::Given;
use crate::absorption::{LineArrays, LineOptions, Plan};
use crate::check::{self, WAVENUMBER, WIDTH};
use crate::shape::mht::Mht;
use crate::shape::{MhtParameters, profile_mean_array};
use crate::vector::Level;
use crate::{Error, ErrorKind, Result};

/// That of one line's bin means.
const LINE_TOLERANCE: f64 = 1e-10;
/// Lines are prepared and summed so many at a time, which keeps them in the cache.
const BATCH: usize = 4096;
const PURPOSE: &str = "the lines";

/// What lines have beyond Voigt's shape, as in [`MhtParameters`]: one value for each line, or `None` for zeros.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct MhtArrays<'a> {
    pub gamma2: Option<&'a [f64]>,
    pub delta2: Option<&'a [f64]>,
    pub dicke_re: Option<&'a [f64]>,
    pub dicke_im: Option<&'a [f64]>,
}

fn whole_line(shape: Mht, weights: [f64; 2]) -> Line {
    Line { shape, center: 0.0, weights, ends: [f64::NEG_INFINITY, f64::INFINITY], pedestal: Pedestal::default() }
}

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
    let (shape, shared) = (Mht::new(line), Shared::new(LINE_TOLERANCE, None));
    if bin_width > 0.0 {
        for (part, weights) in parts.into_iter().zip([[1.0, 0.0], [0.0, 1.0]]) {
            let line = whole_line(shape, weights);
            for (out, offset) in part.into_iter().flatten().zip(offset) {
                *out = line.smooth_mean(&shared, offset - 0.5 * bin_width, offset + 0.5 * bin_width);
            }
        }
        return Ok(());
    }
    for (first, own) in (0..).step_by(NODES).zip(offset.chunks(NODES)) {
        let (mut offsets, [mut real, mut imaginary]) = ([own[0]; NODES], [[0.0; NODES]; 2]);
        offsets[..own.len()].copy_from_slice(own);
        shape.values(shared.level, offsets.as_chunks().0, real.as_chunks_mut().0, imaginary.as_chunks_mut().0);
        for (part, values) in parts.iter_mut().zip([real, imaginary]) {
            part.iter_mut().for_each(|part| part[first..][..own.len()].copy_from_slice(&values[..own.len()]));
        }
    }
    Ok(())
}

impl Plan {
    /// [`Plan::absorption_general`] with the mHT shape, on one thread. Lines that have none of its parameters are
    /// summed as Voigt's, at their usual cost.
    pub fn absorption_mht(
        &mut self,
        lines: LineArrays<'_>,
        options: LineOptions<'_>,
        extras: MhtArrays<'_>,
        out: &mut [f64],
    ) -> Result<()> {
        let (given, count) = (self.given(lines, options, None), lines.center.len());
        let columns = [
            ("gamma2", extras.gamma2),
            ("delta2", extras.delta2),
            ("dicke_re", extras.dicke_re),
            ("dicke_im", extras.dicke_im),
        ];
        given.check(self.sampling == crate::absorption::Sampling::Point)?;
        check::length("out", out.len(), self.grid.bin_count())?;
        columns.iter().try_for_each(|(name, values)| check::length(name, values.map_or(count, <[f64]>::len), count))?;
        let parameters = |index: usize| {
            let [gamma2, delta2, dicke_re, dicke_im] =
                columns.map(|column| column.1.map_or(0.0, |values| values[index]));
            MhtParameters {
                lorentz_hwhm: lines.lorentz_hwhm[index],
                doppler_hwhm: lines.doppler_hwhm[index],
                gamma2,
                delta2,
                dicke_re,
                dicke_im,
            }
        };
        let (mut plain, mut others) = (Vec::new(), Vec::new());
        check::reserve(&mut plain, count, PURPOSE)?;
        check::reserve(&mut others, count, PURPOSE)?;
        (0..count).for_each(|index| if parameters(index).is_voigt() { plain.push(index) } else { others.push(index) });
        if others.is_empty() {
            return self.absorption_general(lines, options, out);
        }
        others.iter().try_for_each(|&index| parameters(index).check(format_args!("[{index}]")))?;
        others.sort_unstable_by(|&a, &b| lines.center[a].total_cmp(&lines.center[b]).then(a.cmp(&b)));
        let sums = self.sum_mht(&others, |index| self.mht_line(&given, index, &parameters(index)))?;

        let pick = |values: &[f64]| check::collect(plain.iter().map(|&index| values[index]), PURPOSE);
        let [mixing, low, high] =
            [options.mixing, options.nu_low, options.nu_high].map(|values| values.map(pick).transpose());
        let (mixing, low, high) = (mixing?, low?, high?);
        let rest = LineArrays {
            center: &pick(lines.center)?,
            strength: &pick(lines.strength)?,
            lorentz_hwhm: &pick(lines.lorentz_hwhm)?,
            doppler_hwhm: &pick(lines.doppler_hwhm)?,
        };
        self.absorption_general(
            rest,
            LineOptions { mixing: mixing.as_deref(), nu_low: low.as_deref(), nu_high: high.as_deref() },
            out,
        )?;
        self.findings.overrides_limits = given.has_limits_past(self.accuracy.cutoff, self.setup(0).span);
        let accumulate = std::mem::replace(&mut self.accumulate, true);
        self.deliver(&sums, out);
        self.accumulate = accumulate;
        Ok(())
    }

    fn mht_line(&self, given: &Given<'_>, index: usize, parameters: &MhtParameters) -> Line {
        let (center, strength, cutoff) = (given.lines.center[index], given.lines.strength[index], self.accuracy.cutoff);
        let (of, shape) =
            (|values: Option<&[f64]>, absent: f64| values.map_or(absent, |values| values[index]), Mht::new(parameters));
        let ends = [
            (of(given.options.nu_low, f64::MIN) - center).max(-cutoff),
            (of(given.options.nu_high, f64::MAX) - center).min(cutoff),
        ];
        let mut line = Line { center, ends, ..whole_line(shape, [strength, strength * of(given.options.mixing, 0.0)]) };
        if self.physics.has_pedestal() && WAVENUMBER.holds(cutoff) && parameters.lorentz_hwhm > 0.0 {
            let (mut real, mut imaginary) = ([[0.0; 8]], [[0.0; 8]]);
            shape.values(Level::new(), &[[-cutoff, cutoff, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]], &mut real, &mut imaginary);
            let base = real[0][0].midpoint(real[0][1]);
            let (level, bend) =
                if given.has_curved_pedestal { (2.0 * base, -base / cutoff / cutoff) } else { (base, 0.0) };
            line.pedestal = Pedestal { level, bend, tilt: parameters.lorentz_hwhm.recip() };
        }
        line
    }

    /// On the ascending targets.
    fn sum_mht(&self, indices: &[usize], line: impl Fn(usize) -> Line) -> Result<Vec<f64>> {
        let (call, targets, mut sums) = (self.monitor.begin(), self.grid.targets(self.sampling), Vec::new());
        let shared = Shared::new(self.accuracy.tolerance, self.physics.chi(self.physics.own_chi_molecule()));
        check::resize(&mut sums, targets.count(), 0.0, "the results")?;
        for batch in indices.chunks(BATCH) {
            let lines = check::collect(batch.iter().map(|&index| line(index)), PURPOSE)?;
            let mut waiting = check::collect(0..batch.len() as u32, PURPOSE)?;
            Descent { lines: &lines, shared, targets, call: &call }.add(
                0..targets.count(),
                &Series::ZERO,
                (&mut waiting, 0),
                &mut sums,
            )?;
        }
        if !check::FINITE.holds_for_all(&sums) {
            return Err(Error::new(ErrorKind::Limit, "the sum overflows: a line is too strong for its width"));
        }
        Ok(sums)
    }
}
