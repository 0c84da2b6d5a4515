//! Turns rows into tuples, reusing those that the caller has let go.
//!
//! A `for` loop still holds the last item when it asks for the next, but not the one before.
//! So the last two are kept, and if nobody else has the older one, the few entries in which it
//! differs are replaced. Nobody can see that happen, so an item that is kept never changes.

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple};
use wide::i16x16;

/// From 3.14 a tuple caches its hash, and without the GIL a count of 1 proves nothing.
const RECYCLES: bool = cfg!(not(any(Py_3_14, Py_GIL_DISABLED)));

/// Rows are compared this many cells at a time, so their buffer needs as many to spare.
pub const LANES: usize = 32;

/// A tuple that has no entries yet, and so must not reach Python.
pub struct Blank(Py<PyTuple>);

impl Blank {
    /// This can start the garbage collector, and so run any Python code.
    pub fn new(py: Python<'_>, width: usize) -> PyResult<Self> {
        // SAFETY: the thread is attached, and `PyTuple_New` gives a new tuple or sets an error.
        // Untracked, it is hidden from `gc.get_objects`; a tuple of ints is in no cycle.
        unsafe {
            let tuple = Bound::from_owned_ptr_or_err(py, ffi::PyTuple_New(width as isize))?;
            ffi::PyObject_GC_UnTrack(tuple.as_ptr().cast());
            Ok(Self(tuple.cast_into_unchecked().unbind()))
        }
    }
}

pub struct Tuples {
    /// The int for each entry from `lowest` up.
    ints: Vec<Py<PyInt>>,
    lowest: i16,
    /// The last two tuples that were given out, the older first.
    recent: [Option<Py<PyTuple>>; 2],
}

impl Tuples {
    /// For rows whose entries lie in `lowest..=highest`, and stand for `origin` more.
    pub fn new(py: Python<'_>, lowest: i16, highest: i16, origin: i64) -> Self {
        let int = |entry: i16| PyInt::new(py, origin.wrapping_add(entry.into())).unbind();
        Self { ints: (lowest..=highest).map(int).collect(), lowest, recent: [None, None] }
    }

    /// Called when the next row does not follow the last.
    pub fn forget(&mut self) {
        self.recent = [None, None];
    }

    /// The tuple of `row`.
    pub fn fill<'py>(&mut self, py: Python<'py>, blank: Blank, row: &[i16]) -> Bound<'py, PyTuple> {
        let tuple = blank.0.into_bound(py);
        assert_eq!(tuple.len(), row.len());
        for (column, &entry) in row.iter().enumerate() {
            // SAFETY: the tuple is ours alone, and this slot of it is empty.
            unsafe { ffi::PyTuple_SET_ITEM(tuple.as_ptr(), column as isize, self.int(py, entry)) };
        }
        self.recent = [self.recent[1].take(), RECYCLES.then(|| tuple.clone().unbind())];
        tuple
    }

    /// The tuple of the row that `new` starts with, if the tuple of the row before last, which
    /// `old` starts with, is free. Both run on for [`LANES`] cells.
    #[inline(always)]
    pub fn recycle<'py>(
        &mut self,
        py: Python<'py>,
        old: &[i16],
        new: &[i16],
    ) -> Option<Bound<'py, PyTuple>> {
        let tuple = self.recent[0].as_ref()?.bind(py);
        // SAFETY: we hold a reference, so the tuple is alive.
        if unsafe { ffi::Py_REFCNT(tuple.as_ptr()) } != 1 {
            return None;
        }
        let (width, mut first) = (tuple.len(), 0);
        while first < width {
            let inside = u32::MAX >> LANES.saturating_sub(width - first);
            let mut changed = differences(&old[first..], &new[first..]) & inside;
            while changed != 0 {
                let column = first + changed.trailing_zeros() as usize;
                changed &= changed - 1;
                let int = self.int(py, new[column]);
                // SAFETY: the column is inside a full tuple that is ours alone. Its entry is an
                // int, which runs no Python code when released.
                unsafe {
                    let replaced = ffi::PyTuple_GET_ITEM(tuple.as_ptr(), column as isize);
                    ffi::PyTuple_SET_ITEM(tuple.as_ptr(), column as isize, int);
                    ffi::Py_DECREF(replaced);
                }
            }
            first += LANES;
        }
        let tuple = tuple.clone();
        self.recent.swap(0, 1);
        Some(tuple)
    }

    /// A new reference to the int for `entry`.
    #[inline(always)]
    fn int(&self, py: Python<'_>, entry: i16) -> *mut ffi::PyObject {
        self.ints[usize::from(entry.abs_diff(self.lowest))].bind(py).clone().into_ptr()
    }
}

/// One bit for each of the first [`LANES`] cells, set where they differ.
#[inline(always)]
fn differences(old: &[i16], new: &[i16]) -> u32 {
    let halves = |cells: &[i16]| -> [i16x16; 2] {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&cells[..LANES]))
    };
    let ([old_low, old_high], [new_low, new_high]) = (halves(old), halves(new));
    !(old_low.simd_eq(new_low).to_bitmask() | old_high.simd_eq(new_high).to_bitmask() << 16)
}
