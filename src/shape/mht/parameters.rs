//! The parameters of one line, and their domain.

use crate::check::{WAVENUMBER, WIDTH};
use crate::vector::larger;
use crate::{Error, Result};

/// A narrower line would overflow.
const LEAST_WIDTH: f64 = 1e-100;
/// Past this many of the larger width, δ₂ and the Dicke term would cost digits that are promised.
const MOST_EXTRA: f64 = 1e3;

/// One line's parameters, all in cm⁻¹. A molecule of speed x, in units of the most probable one, has the width
/// `lorentz_hwhm` + `gamma2` (x² − 3/2) and the shift `delta2` (x² − 3/2).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct MhtParameters {
    pub lorentz_hwhm: f64,
    pub doppler_hwhm: f64,
    pub gamma2: f64,
    pub delta2: f64,
    /// The rate of collisions that change the velocity.
    pub dicke_re: f64,
    pub dicke_im: f64,
}

impl MhtParameters {
    pub(crate) fn is_voigt(&self) -> bool {
        [self.gamma2, self.delta2, self.dicke_re, self.dicke_im] == [0.0; 4]
    }

    /// Whether [`Self::check`] is sure to pass. It has no branch.
    #[inline(always)]
    fn is_valid(&self) -> bool {
        let Self { lorentz_hwhm, doppler_hwhm, gamma2, delta2, dicke_re, dicke_im } = *self;
        let width = larger(lorentz_hwhm, doppler_hwhm);
        let is_small = |value: f64| WAVENUMBER.holds(value) & (value.abs() <= MOST_EXTRA * width);
        [lorentz_hwhm, doppler_hwhm, gamma2, dicke_re].iter().fold(true, |all, &value| all & WIDTH.holds(value))
            & (width >= LEAST_WIDTH)
            & (1.5 * gamma2 <= lorentz_hwhm)
            & is_small(delta2)
            & is_small(dicke_re)
            & is_small(dicke_im)
    }

    /// `suffix` follows each name in a message.
    pub(crate) fn check(&self, suffix: impl std::fmt::Display) -> Result<()> {
        if self.is_valid() {
            return Ok(());
        }
        let Self { lorentz_hwhm, doppler_hwhm, gamma2, delta2, dicke_re, dicke_im } = *self;
        let widths = [
            ("lorentz_hwhm", lorentz_hwhm),
            ("doppler_hwhm", doppler_hwhm),
            ("gamma2", gamma2),
            ("dicke_re", dicke_re),
        ];
        widths.into_iter().try_for_each(|(name, value)| WIDTH.check(format_args!("{name}{suffix}"), value))?;
        let width = lorentz_hwhm.max(doppler_hwhm);
        if width < LEAST_WIDTH {
            let name = format_args!("the larger of lorentz_hwhm{suffix} and doppler_hwhm{suffix}");
            return Err(Error::argument(name, width, format_args!("{LEAST_WIDTH:e} or more")));
        }
        if 1.5 * gamma2 > lorentz_hwhm * (1.0 + 4.0 * f64::EPSILON) {
            let allowed =
                format_args!("at most 2/3 of lorentz_hwhm{suffix}, or slow molecules would have a negative width");
            return Err(Error::argument(format_args!("gamma2{suffix}"), gamma2, allowed));
        }
        for (name, value) in [("delta2", delta2), ("dicke_re", dicke_re), ("dicke_im", dicke_im)] {
            WAVENUMBER.check(format_args!("{name}{suffix}"), value)?;
            if value.abs() > MOST_EXTRA * width {
                let allowed = format_args!("no larger than {MOST_EXTRA} times the larger of the line's two widths");
                return Err(Error::argument(format_args!("{name}{suffix}"), value, allowed));
            }
        }
        Ok(())
    }
}
