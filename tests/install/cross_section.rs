//! Prints one bin of a cross-section.

use sivf::absorption::{Grid, Plan};
use sivf::hitran::{Conditions, Lines};

fn main() -> sivf::Result<()> {
    let lines = Lines::read(std::env::args().nth(1).unwrap_or_default())?;
    let (mut plan, mut sigma) = (Plan::new(Grid::uniform(960.0, 400.0, 1)?), [0.0]);
    let conditions = Conditions { pressure_atm: 1e-3, temperature_k: 296.0, self_fraction: 0.0 };
    lines.cross_section(&mut plan, 2, conditions, &mut sigma)?;
    println!("{:e}", sigma[0]);
    Ok(())
}
