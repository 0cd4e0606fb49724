//! Statuses, and the wrappers that every exported function runs in.

use std::cell::Cell;
use std::ffi::c_char;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::OnceLock;

use super::float_mode;
use super::messages::{self, ERROR, WARNING};
use crate::threads::WORKER_NAME;
use crate::{ErrorKind, Result, vector};

/// What a function that returns int32_t reports. A code never changes its meaning.
#[repr(C)]
pub enum sivf_status {
    SIVF_OK = 0,
    /// An argument is NULL, NaN or outside its domain.
    SIVF_ERROR_ARGUMENT = 1,
    /// A size is past a stated limit.
    SIVF_ERROR_LIMIT = 2,
    /// Memory or threads could not be had.
    SIVF_ERROR_RESOURCES = 3,
    /// A file could not be opened or read.
    SIVF_ERROR_IO = 4,
    /// A file is damaged, or is not of the kind that was asked for.
    SIVF_ERROR_FORMAT = 5,
    /// A molecule, a partition sum or a mass is not available.
    SIVF_ERROR_MISSING_DATA = 6,
    /// The radiance tolerance cannot be reached in double precision.
    SIVF_ERROR_ACCURACY = 7,
    /// A fault in the library. Please report it.
    SIVF_ERROR_INTERNAL = 8,
    /// sivf_monitor_cancel ended the call.
    SIVF_ERROR_CANCELLED = 9,
}

thread_local! {
    static IN_CALL: Cell<bool> = const { Cell::new(false) };
}

type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;

/// In a static rather than in the new hook, so that `dlclose` leaves nothing on the heap.
static HOST_HOOK: OnceLock<Hook> = OnceLock::new();

/// Rust prints a panic before it can be caught. Those of other Rust code in the host stay as they were.
fn silence_panics() -> Hook {
    let previous = panic::take_hook();
    panic::set_hook(Box::new(|info| {
        if !IN_CALL.get() && std::thread::current().name() != Some(WORKER_NAME) {
            HOST_HOOK.get().inspect(|hook| hook(info));
        }
    }));
    previous
}

/// Runs a call in the default floating-point mode, and turns its error or panic into a status.
#[inline(always)]
pub fn status(call: impl FnOnce() -> Result<()>) -> i32 {
    let mut call = Some(call);
    guard(&mut || call.take().map_or(Ok(()), |call| call()))
}

/// The body of [`status`]. It is not generic, so that hundreds of exported functions share one copy.
fn guard(call: &mut dyn FnMut() -> Result<()>) -> i32 {
    float_mode::with_default(|| {
        IN_CALL.with(|in_call| {
            in_call.set(true);
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
                HOST_HOOK.get_or_init(silence_panics);
                call()
            }));
            in_call.set(false);
            (if let Ok(Ok(())) = outcome { sivf_status::SIVF_OK } else { report(outcome) }) as i32
        })
    })
}

#[cold]
fn report(outcome: std::thread::Result<Result<()>>) -> sivf_status {
    let error = match outcome {
        Ok(Ok(())) => return sivf_status::SIVF_OK,
        Ok(Err(error)) => error,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            messages::set(&ERROR, &format!("a fault in libsivf: {}", text.unwrap_or("unknown")));
            return sivf_status::SIVF_ERROR_INTERNAL;
        }
    };
    messages::set(&ERROR, &error.to_string());
    match error.kind() {
        ErrorKind::InvalidArgument => sivf_status::SIVF_ERROR_ARGUMENT,
        ErrorKind::Limit => sivf_status::SIVF_ERROR_LIMIT,
        ErrorKind::Resources => sivf_status::SIVF_ERROR_RESOURCES,
        ErrorKind::Io => sivf_status::SIVF_ERROR_IO,
        ErrorKind::Format => sivf_status::SIVF_ERROR_FORMAT,
        ErrorKind::MissingData => sivf_status::SIVF_ERROR_MISSING_DATA,
        ErrorKind::Accuracy => sivf_status::SIVF_ERROR_ACCURACY,
        ErrorKind::Cancelled => sivf_status::SIVF_ERROR_CANCELLED,
    }
}

/// For a function that returns a count, or −1 on failure.
pub fn count(call: impl FnOnce() -> Result<usize>) -> i64 {
    let mut count = -1;
    status(|| call().map(|found| count = found as i64));
    count
}

/// For a function that frees a handle.
pub fn free<T>(handle: Option<Box<T>>) {
    status(|| {
        drop(handle);
        Ok(())
    });
}

/// For a function that is pure, like libm's.
#[inline(always)]
pub fn pure(call: impl FnOnce() -> f64) -> f64 {
    float_mode::with_default(|| panic::catch_unwind(AssertUnwindSafe(call)).unwrap_or(f64::NAN))
}

/// [`pure`] for the three functions that models call most, which skips the change of mode if it can.
/// `shortcut` is then tried first, and must not panic.
#[inline(always)]
pub fn hot<const N: usize>(
    arguments: [f64; N],
    shortcut: impl Fn() -> Option<f64>,
    call: impl Fn(f64, f64, f64) -> f64 + Copy,
) -> f64 {
    #[cold]
    #[inline(never)]
    fn guarded(call: impl Fn(f64, f64, f64) -> f64, a: f64, b: f64, c: f64) -> f64 {
        pure(move || call(a, b, c))
    }
    /// With a frame of its own the arguments stay in registers; through memory they would take longer than the call.
    #[inline(never)]
    fn bare(call: impl Fn(f64, f64, f64) -> f64, a: f64, b: f64, c: f64) -> f64 {
        call(a, b, c)
    }
    let (a, b, c) = (arguments[0], arguments[1], arguments[N - 1]);
    if !float_mode::is_harmless(arguments) {
        return guarded(call, a, b, c);
    }
    shortcut().unwrap_or_else(|| panic::catch_unwind(AssertUnwindSafe(move || bare(call, a, b, c))).unwrap_or(f64::NAN))
}

/// This thread's last failure: which argument, its value, and what is allowed. It is never NULL.
/// The library owns the text, which lasts until this thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_last_error() -> *const c_char {
    messages::pointer(&ERROR)
}

/// What this thread's last successful call that makes a line list, an atmosphere of your own, a ray, a spectrum
/// or a sensor had to assume: one warning on each line, or "" for none. The library owns the text.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_last_warning() -> *const c_char {
    messages::pointer(&WARNING)
}

/// The library's version, such as "1.2.3". The library owns the text.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The instruction set in use: "avx512", "avx2", "neon" or "baseline". The library owns the text.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_vector_level() -> *const c_char {
    vector::level_name().as_ptr()
}

#[test]
fn a_panic_becomes_a_status() {
    assert_eq!(status(|| panic!("index {}", 7)), 8);
    // SAFETY: the pointer is this thread's message.
    assert_eq!(unsafe { std::ffi::CStr::from_ptr(sivf_last_error()) }, c"a fault in libsivf: index 7");
}
