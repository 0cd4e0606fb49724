//! A path as its legs: the ways down and up, and the surfaces between them. They tell one kind of view from another.

use std::ops::Range;

use crate::atmosphere::{Cell, Path};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Cells of one pressure.
    Level = 0,
    Down = 1,
    Up = 2,
    Surface = 3,
}

pub struct Leg {
    pub kind: Kind,
    pub cells: Range<usize>,
}

/// What a leg has, whatever its layering.
pub struct Geometry {
    /// The mean over its molecules, which is half that at the ground on a way to space.
    pub pressure_atm: f64,
    /// Its molecules per cm² over that pressure. This goes as the air mass.
    pub column_per_atm: f64,
    pub least_atm: f64,
    pub most_atm: f64,
}

impl Geometry {
    pub fn of(cells: &[Cell]) -> Self {
        let (mut column, mut weighted, mut least_atm, mut most_atm) = (0.0, 0.0, f64::MAX, 0.0f64);
        for cell in cells {
            (column, weighted) = (column + cell.column(), weighted + cell.column() * cell.pressure_atm);
            (least_atm, most_atm) = (least_atm.min(cell.pressure_atm), most_atm.max(cell.pressure_atm));
        }
        let pressure_atm = weighted / column.max(f64::MIN_POSITIVE);
        Self { pressure_atm, column_per_atm: column / pressure_atm.max(f64::MIN_POSITIVE), least_atm, most_atm }
    }
}

/// From the source to the observer.
pub fn legs(path: &Path) -> impl Iterator<Item = Leg> + Clone {
    let (mut next, mut surfaces) = (0, path.surfaces.iter().map(|surface| surface.after).peekable());
    std::iter::from_fn(move || {
        if surfaces.next_if(|&after| after <= next).is_some() {
            return Some(Leg { kind: Kind::Surface, cells: next..next });
        }
        let (first, end) = (next, surfaces.peek().copied().unwrap_or(path.cells.len()));
        let step = |to: usize| match path.cells[..end].get(to - 1..=to) {
            Some([from, to]) if to.pressure_atm > from.pressure_atm => Kind::Down,
            Some([from, to]) if to.pressure_atm < from.pressure_atm => Kind::Up,
            _ => Kind::Level,
        };
        let mut kind = Kind::Level;
        next += 1;
        while next < end {
            // At a tangent point, two cells of one pressure go one to each side.
            let ahead = if step(next) == Kind::Level { step(next + 1) } else { step(next) };
            if kind != Kind::Level && ahead != Kind::Level && ahead != kind {
                break;
            }
            (kind, next) = (if kind == Kind::Level { step(next) } else { kind }, next + 1);
        }
        (first < end).then_some(Leg { kind, cells: first..next })
    })
}
