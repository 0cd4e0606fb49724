//! A thread pool that its plan owns. Rayon's global pool would hang a forked child and outlive `dlclose`.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder, Yield};

use crate::{Error, ErrorKind, Result};

pub const WORKER_NAME: &str = "sivf";

/// On a virtual machine, waking a thread that has gone to sleep can take this long, and a stage of a radiance no
/// longer.
const PATIENCE: Duration = Duration::from_millis(3);

pub struct Threads {
    count: usize,
    pool: Option<Pool>,
}

struct Pool {
    rayon: Option<ThreadPool>,
    workers: Vec<JoinHandle<()>>,
    /// A forked child has the pool's memory but none of its threads.
    process: u32,
}

impl Pool {
    fn start(count: usize) -> Result<Self> {
        let mut pool = Self { rayon: None, workers: Vec::new(), process: std::process::id() };
        // Workers inherit this thread's floating-point mode, which the C boundary has set to the default.
        let built = ThreadPoolBuilder::new()
            .num_threads(count)
            .spawn_handler(|worker| {
                pool.workers.push(std::thread::Builder::new().name(WORKER_NAME.into()).spawn(|| worker.run())?);
                Ok(())
            })
            .build();
        let refuse = |cause| Error::new(ErrorKind::Resources, format_args!("cannot start {count} threads: {cause}"));
        pool.rayon = Some(built.map_err(refuse)?);
        Ok(pool)
    }

    fn is_ours(&self) -> bool {
        self.process == std::process::id()
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        let (rayon, workers) = (self.rayon.take(), std::mem::take(&mut self.workers));
        if !self.is_ours() {
            // Waking or joining threads that do not exist would hang.
            return std::mem::forget((rayon, workers));
        }
        drop(rayon);
        for worker in workers {
            // A worker's panic has already reached the call that it served.
            let _ = worker.join();
        }
    }
}

/// Whether work may be forked. It is threaded only inside the plan's own pool.
#[derive(Clone, Copy)]
pub struct Team {
    pub size: usize,
}

impl Team {
    pub const ALONE: Self = Self { size: 1 };

    pub fn join<A: Send, B: Send>(self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        if self.size > 1 { rayon::join(a, b) } else { (a(), b()) }
    }

    /// Does `work` on each item with its index. An error is that of the first item that fails.
    pub fn each<T: Send>(self, items: &mut [T], work: &(impl Fn(usize, &mut T) -> Result<()> + Sync)) -> Result<()> {
        if self.size == 1 || items.len() <= 1 {
            return items.iter_mut().enumerate().try_for_each(|(index, item)| work(index, item));
        }
        let (left, members) = (AtomicUsize::new(items.len()), self.size.min(items.len()));
        let (queue, failure) = (Mutex::new(items.iter_mut().enumerate()), Mutex::new(None));
        let take = || lock(&queue).next();
        fork(members, &|| {
            while let Some((index, item)) = take() {
                if let Err(error) = work(index, item) {
                    let mut failure = lock(&failure);
                    if failure.as_ref().is_none_or(|&(first, _)| index < first) {
                        *failure = Some((index, error));
                    }
                }
                left.fetch_sub(1, Relaxed);
            }
            linger(|| left.load(Relaxed) == 0);
        });
        lock(&failure).take().map_or(Ok(()), |(_, error)| Err(error))
    }

    /// Runs a job of many short stages, with the other members kept awake between them.
    pub fn awake<T: Send>(self, job: impl FnOnce() -> T + Send) -> T {
        if self.size == 1 {
            return job();
        }
        let (is_done, leader) = (AtomicBool::new(false), self.member());
        let wait = || {
            let is_over = || is_done.load(Relaxed) || self.member() == leader;
            while linger(|| is_over() || rayon::yield_now() == Some(Yield::Executed)) && !is_over() {}
        };
        rayon::join(|| (job(), is_done.store(true, Relaxed)).0, || fork(self.size - 1, &wait)).0
    }

    /// This thread's number, below `size`.
    fn member(self) -> usize {
        if self.size > 1 { rayon::current_thread_index().unwrap_or(0) } else { 0 }
    }
}

fn fork(count: usize, task: &(dyn Fn() + Sync)) {
    if count == 1 {
        return task();
    }
    rayon::join(|| fork(count / 2, task), || fork(count - count / 2, task));
}

/// Waits for up to [`PATIENCE`] without sleeping, and returns whether `is_ready` came true.
fn linger(is_ready: impl Fn() -> bool) -> bool {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if is_ready() {
            return true;
        }
        std::thread::yield_now();
    }
    false
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Scratch memory for each member of a team.
#[derive(Default)]
pub struct PerThread<T>(Vec<Mutex<Box<T>>>);

impl<T: Default> PerThread<T> {
    /// Makes sure that each member has its own, and gives them all.
    pub fn prepare(&mut self, team: Team) -> impl Iterator<Item = &mut T> {
        if self.0.len() < team.size {
            self.0.resize_with(team.size, Mutex::default);
        }
        self.0.iter_mut().map(|own| &mut **own.get_mut().unwrap_or_else(PoisonError::into_inner))
    }

    /// The holder must not fork work on the same team, which might come back to this thread.
    pub fn own(&self, team: Team) -> MutexGuard<'_, Box<T>> {
        lock(&self.0[team.member()])
    }
}

impl Threads {
    pub fn alone() -> Self {
        Self { count: 1, pool: None }
    }

    pub fn new(count: usize) -> Result<Self> {
        Ok(Self { count, pool: if count > 1 { Some(Pool::start(count)?) } else { None } })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Runs `job` in the pool, or on this thread if it is too small to repay waking the workers.
    pub fn run<T: Send>(&mut self, worthwhile: bool, job: impl FnOnce(Team) -> Result<T> + Send) -> Result<T> {
        if self.count == 1 || !worthwhile {
            return job(Team::ALONE);
        }
        if !self.pool.as_ref().is_some_and(Pool::is_ours) {
            self.pool = Some(Pool::start(self.count)?);
        }
        match self.pool.as_ref().and_then(|pool| pool.rayon.as_ref()) {
            Some(rayon) => rayon.install(|| job(Team { size: self.count })),
            None => job(Team::ALONE),
        }
    }
}
