//! What a path remembers of the atmosphere that its rays went through.

use super::profile::Atmosphere;

/// A call that added cells from an atmosphere, with the arguments that shape them.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Ray { from_km: f64, to_km: f64, zenith_deg: f64 },
    Reflection { sun_zenith_deg: f64, view_zenith_deg: f64, sensor_km: f64 },
    LineOfSight { observer_km: f64, zenith_deg: f64 },
}

#[derive(Clone, Debug, Default)]
pub struct Making {
    /// That of the first step.
    pub atmosphere: Option<Atmosphere>,
    /// Whether a later step had another.
    pub is_mixed: bool,
    pub steps: Vec<Step>,
    /// The ways up or down so far.
    pub ways: usize,
}

impl Making {
    pub fn note(&mut self, atmosphere: &Atmosphere, step: Step) {
        self.is_mixed |= self.atmosphere.get_or_insert_with(|| atmosphere.clone()) != atmosphere;
        self.steps.push(step);
    }
}
