//! Handles for Fortran 77, which has no pointers: each is known by a number.

use std::any::{Any, type_name};
use std::mem::MaybeUninit;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use super::arguments::{Integer, Stat};
use crate::ffi::arrays::required;
use crate::ffi::status::status;
use crate::{Error, ErrorKind, Result, check};

type Entry = (i32, Arc<dyn Any + Send + Sync>);

/// The last number given out, and the handles that live. No number is used twice, so a stale one is refused.
static HANDLES: Mutex<(i32, Vec<Entry>)> = Mutex::new((0, Vec::new()));

fn handles() -> MutexGuard<'static, (i32, Vec<Entry>)> {
    HANDLES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Only the handle is locked during a call, so threads with plans of their own run at once.
pub struct Shared<T>(RwLock<Box<T>>);

impl<T> Shared<T> {
    pub fn read(&self) -> RwLockReadGuard<'_, Box<T>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn write(&self) -> RwLockWriteGuard<'_, Box<T>> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }
}

fn place<T: 'static>(entries: &[Entry], number: i64) -> Option<usize> {
    entries
        .binary_search_by_key(&number, |entry| entry.0.into())
        .ok()
        .filter(|&index| entries[index].1.is::<Shared<T>>())
}

pub fn find<T: Send + Sync + 'static>(name: &str, number: Integer) -> Result<Arc<Shared<T>>> {
    let (entries, number, kind) =
        (&handles().1, number.get(), type_name::<T>().rsplit("sivf_").next().unwrap_or_default());
    let found = place::<T>(entries, number).and_then(|index| entries[index].1.clone().downcast().ok());
    found.ok_or_else(|| {
        Error::argument(name, number, format_args!("the number of a {kind} that has been made, and not freed"))
    })
}

/// Gives the handle that `make` makes a number, and returns the status of `make`.
pub fn register<T: Send + Sync + 'static>(
    name: &str,
    number: Stat,
    make: impl FnOnce(Option<&mut MaybeUninit<*mut T>>) -> i32,
) -> Result<i32> {
    let (number, mut slot) = (required(name, Some(number).filter(|number| !number.is_null()))?, MaybeUninit::uninit());
    let made = make(Some(&mut slot));
    if made == 0 {
        // SAFETY: on success the slot holds a new handle.
        let (handle, (last, entries)) = (unsafe { Box::from_raw(slot.assume_init()) }, &mut *handles());
        *last = last
            .checked_add(1)
            .ok_or_else(|| Error::new(ErrorKind::Limit, "no numbers are left for handles; reuse them"))?;
        check::reserve(entries, 1, "the handle")?;
        entries.push((*last, Arc::new(Shared(RwLock::new(handle)))));
        number.set(*last);
    }
    Ok(made)
}

/// A number that is no handle of this kind is allowed, and frees nothing.
pub fn release<T: 'static>(number: Integer) {
    status(|| {
        let entries = &mut handles().1;
        if let Some(index) = place::<T>(entries, number.get()) {
            entries.remove(index);
        }
        // Nothing may stay on the heap once the library is unloaded.
        entries.shrink_to_fit();
        Ok(())
    });
}
