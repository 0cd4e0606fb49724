//! Profiles that give the main gases as in dry air, beside water.

use super::profile::NITROGEN;
use crate::constants::WATER;
use crate::hitran::molecule_number;

const OXYGEN: i32 = 7;
/// Rounded fractions and trace gases may take dry air itself this far over 1. More is an error in the profile.
const MOST_EXCESS: f64 = 0.02;

/// Makes room for a cell's water by diluting its N₂, O₂ and Ar.
pub fn dilute(gases: &mut [(i32, f64)]) {
    let argon = molecule_number("Ar").ok();
    let is_main = |gas: i32| gas == NITROGEN || gas == OXYGEN || Some(gas) == argon;
    let sum_of = |is_wanted: &dyn Fn(i32) -> bool| -> f64 {
        gases.iter().filter(|&&(gas, _)| is_wanted(gas)).map(|&(_, fraction)| fraction).sum()
    };
    let (main, others, dry) = (sum_of(&is_main), sum_of(&|gas| !is_main(gas)), 1.0 - sum_of(&|gas| gas == WATER));
    if main == 0.0 || main * dry + others > 1.0 + MOST_EXCESS {
        return;
    }
    let factor = dry.min((1.0 - others).max(0.0) / main);
    gases.iter_mut().filter(|(gas, _)| is_main(*gas)).for_each(|(_, fraction)| *fraction *= factor);
}
