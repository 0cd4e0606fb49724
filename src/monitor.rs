//! Lets another thread watch a long call, and cancel it.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

use crate::{Error, ErrorKind, Result};

/// The progress of a plan's calls. Clones watch the same plan, and any thread may use one.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<State>);

#[derive(Debug, Default)]
struct State {
    /// The bits of a share from 0 to 1. Those of positive doubles sort as their values do.
    progress: AtomicU64,
    is_cancelled: AtomicBool,
    /// How many calls are running, one inside the other.
    depth: AtomicU32,
}

/// A running call. Only the outermost one reports progress.
pub(crate) struct Call {
    monitor: Monitor,
    is_outermost: bool,
}

impl Monitor {
    /// The share of the running call that is done, from 0 to 1; or that of the last call. It never falls within a call.
    pub fn progress(&self) -> f64 {
        f64::from_bits(self.0.progress.load(Relaxed))
    }

    /// Makes the running call end soon with [`ErrorKind::Cancelled`]. Later calls are not affected.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    pub(crate) fn begin(&self) -> Call {
        let is_outermost = self.0.depth.fetch_add(1, Relaxed) == 0;
        if is_outermost {
            self.0.is_cancelled.store(false, Relaxed);
            self.0.progress.store(0, Relaxed);
        }
        Call { monitor: self.clone(), is_outermost }
    }
}

impl Call {
    /// Fails if the call has been cancelled.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.monitor.0.is_cancelled.load(Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "the call was cancelled"));
        }
        Ok(())
    }

    /// Notes that `done` of `total` parts are done, and then does [`Self::check`].
    pub fn report(&self, done: usize, total: usize) -> Result<()> {
        if self.is_outermost {
            self.monitor.0.progress.fetch_max((done as f64 / total.max(done).max(1) as f64).to_bits(), Relaxed);
        }
        self.check()
    }

    /// Passes on a call's result, and notes that all is done if it succeeded.
    pub fn finish<T>(&self, result: Result<T>) -> Result<T> {
        if self.is_outermost && result.is_ok() {
            self.monitor.0.progress.store(1f64.to_bits(), Relaxed);
        }
        result
    }

    /// A part of this call, which can be cancelled with it and reports no progress of its own.
    pub fn part(&self) -> Self {
        self.monitor.begin()
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        self.monitor.0.depth.fetch_sub(1, Relaxed);
    }
}
