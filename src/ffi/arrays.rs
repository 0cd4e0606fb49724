//! From C's pointers and counts to checked references.

use std::borrow::Cow;
use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::ops::Range;
use std::path::Path;

use crate::limits::MAX_COUNT;
use crate::{Error, ErrorKind, Result, check};

#[cold]
fn null(name: &str) -> Error {
    Error::new(ErrorKind::InvalidArgument, format_args!("{name} is NULL"))
}

#[inline]
pub fn required<T>(name: &str, pointer: Option<T>) -> Result<T> {
    pointer.ok_or_else(|| null(name))
}

/// Makes a handle, once it is known that there is somewhere to put it.
pub fn give<T>(name: &str, slot: Option<&mut MaybeUninit<*mut T>>, make: impl FnOnce() -> Result<T>) -> Result<()> {
    required(name, slot)?.write(Box::into_raw(Box::new(make()?)));
    Ok(())
}

#[inline]
pub fn size(name: &str, count: i64) -> Result<usize> {
    check::at_most(name, u64::try_from(count).map_err(|_| Error::argument(name, count, "0 or more"))?, MAX_COUNT)
}

/// The number of values in an array of several dimensions.
pub fn volume(name: &str, sizes: [usize; 3]) -> Result<usize> {
    let count = sizes.into_iter().fold(1u64, |count, size| count.saturating_mul(size as u64));
    check::at_most(name, count, isize::MAX as usize / size_of::<f64>())
}

/// The choice that a number stands for, counted from 0.
pub fn choice<T: Copy>(name: &str, number: i32, choices: &[T], allowed: &str) -> Result<T> {
    choices.get(number as usize).copied().ok_or_else(|| Error::argument(name, number, allowed))
}

pub fn is_on(name: &str, switch: i32) -> Result<bool> {
    choice(name, switch, &[false, true], "0 or 1")
}

#[inline]
fn addresses<T>(name: &str, pointer: *const T, count: usize) -> Result<Range<usize>> {
    if count > 0 && pointer.is_null() {
        return Err(null(name));
    }
    if count > 0 && !pointer.is_aligned() {
        return Err(Error::argument(name, pointer, format_args!("aligned to {} bytes", align_of::<T>())));
    }
    Ok(pointer.addr()..pointer.addr().saturating_add(count.saturating_mul(size_of::<T>())))
}

/// An input and some outputs of `count` values, if nothing is amiss and none shares memory with another.
///
/// # Safety
/// Each pointer must be NULL or good for `count` values.
#[inline(always)]
pub unsafe fn separate<'a, T, const N: usize>(
    count: i64,
    input: *const T,
    outputs: [*mut T; N],
) -> Option<(&'a [T], [&'a mut [T]; N])> {
    let count = usize::try_from(count).ok().filter(|&count| count <= MAX_COUNT / size_of::<T>())?;
    let is_apart = |a: *const T, b: *const T| a.addr().abs_diff(b.addr()) >= count * size_of::<T>();
    let mut is_good = !input.is_null() && input.is_aligned();
    for (index, &output) in outputs.iter().enumerate() {
        is_good &= !output.is_null()
            && output.is_aligned()
            && is_apart(output, input)
            && outputs[..index].iter().all(|&other| is_apart(output, other));
    }
    // SAFETY: each pointer is good for `count` values and aligned, and no output is shared.
    is_good.then(|| unsafe {
        (std::slice::from_raw_parts(input, count), outputs.map(|output| std::slice::from_raw_parts_mut(output, count)))
    })
}

/// The arrays of one call. Outputs are claimed first; an input that shares memory with one is copied.
pub struct Arrays {
    outputs: [Range<usize>; 4],
    claimed: usize,
}

impl Arrays {
    /// Starts a call's arrays.
    ///
    /// # Safety
    /// Each pointer that is given to the result must be NULL or good for its count, until the call ends.
    #[inline]
    pub unsafe fn new() -> Self {
        Self { outputs: [const { 0..0 }; 4], claimed: 0 }
    }

    #[inline]
    fn overlaps(&self, range: &Range<usize>) -> bool {
        self.outputs[..self.claimed].iter().any(|output| output.start < range.end && range.start < output.end)
    }

    #[inline]
    pub fn output<'a, T>(&mut self, name: &str, pointer: *mut T, count: usize) -> Result<&'a mut [T]> {
        let range = addresses(name, pointer, count)?;
        if count == 0 {
            return Ok(&mut []);
        }
        if self.overlaps(&range) {
            return Err(Error::new(ErrorKind::InvalidArgument, format_args!("{name} overlaps another output")));
        }
        self.outputs[self.claimed] = range;
        self.claimed += 1;
        // SAFETY: the pointer is good for `count` values, is aligned, and is shared with no other slice.
        Ok(unsafe { std::slice::from_raw_parts_mut(pointer, count) })
    }

    pub fn optional_output<'a, T>(&mut self, name: &str, pointer: *mut T, count: usize) -> Result<Option<&'a mut [T]>> {
        (!pointer.is_null()).then(|| self.output(name, pointer, count)).transpose()
    }

    #[inline]
    pub fn input<'a, T: Copy>(&self, name: &str, pointer: *const T, count: usize) -> Result<Cow<'a, [T]>> {
        let range = addresses(name, pointer, count)?;
        if count == 0 {
            return Ok(Cow::Borrowed(&[]));
        }
        if self.overlaps(&range) {
            // SAFETY: the pointer is good for `count` values and aligned; no output has been written yet.
            return check::collect((0..count).map(|index| unsafe { pointer.add(index).read() }), name).map(Cow::Owned);
        }
        // SAFETY: the pointer is good for `count` values, is aligned, and is shared with no output.
        Ok(Cow::Borrowed(unsafe { std::slice::from_raw_parts(pointer, count) }))
    }

    pub fn optional_input<'a, T: Copy>(
        &self,
        name: &str,
        pointer: *const T,
        count: usize,
    ) -> Result<Option<Cow<'a, [T]>>> {
        (!pointer.is_null()).then(|| self.input(name, pointer, count)).transpose()
    }

    pub fn text<'a>(&self, name: &str, pointer: *const c_char) -> Result<&'a CStr> {
        // SAFETY: a text that is not NULL is a C string.
        required(name, (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }))
    }

    pub fn file_path<'a>(&self, pointer: *const c_char) -> Result<&'a Path> {
        let text = self.text("path", pointer)?;
        #[cfg(unix)]
        return Ok(Path::new(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(text.to_bytes())));
        #[cfg(not(unix))]
        return text.to_str().map(Path::new).map_err(|_| Error::argument("path", text, "UTF-8"));
    }
}

/// Runs an exported function's body with its [`Arrays`], and gives its status.
macro_rules! with_arrays {
    (|$arrays:ident| $body:expr) => {
        $crate::ffi::status::status(move || {
            #[allow(unused_mut)]
            // SAFETY: this is the header's contract, which makes each function that uses this macro unsafe.
            let mut $arrays = unsafe { $crate::ffi::arrays::Arrays::new() };
            $body
        })
    };
}
pub(super) use with_arrays;
