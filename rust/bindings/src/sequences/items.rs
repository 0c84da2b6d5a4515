//! The iterator over a sequence's items.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::critical_section::with_critical_section;
use pyo3::types::PyTuple;

use super::order::Order;
use super::rows::{Ranks, Rows};
use super::tuples::{Blank, LANES, Tuples};

/// Rows are read ahead in runs that double up to this many cells, which stay in the cache.
const BUFFER_CELLS: usize = 8192;

#[pyclass(frozen, module = "trilattice._native.sequences")]
pub struct Items {
    /// What a pickle of this iterator restarts from.
    sequence: Py<PyAny>,
    width: usize,
    /// Whether entries may be past 16 bits. Each item is then read alone, into a new tuple.
    is_far: bool,
    state: Guarded,
}

/// A mutex would cost more than all the rest of a step.
struct Guarded(RefCell<State>);

// SAFETY: it is reached through `with_state` alone, under the GIL or the object's own lock,
// and nothing in there detaches or runs Python code.
unsafe impl Sync for Guarded {}

struct State {
    rows: Rows,
    /// The two rows before the run, then the run, then `LANES` spare cells.
    buffer: Vec<i16>,
    /// The rows in the run, and how many of them are given out.
    run: usize,
    given: usize,
    tuples: Tuples,
}

impl State {
    /// Reads the next run, if this one is used up. False at the end.
    fn has_row(&mut self, width: usize) -> bool {
        if self.given == self.run {
            let wanted = (2 * self.run).clamp(1, BUFFER_CELLS.div_ceil(width.max(1)));
            self.buffer.copy_within(self.run * width..(self.run + 2) * width, 0);
            self.buffer.resize((wanted + 2) * width + LANES, 0);
            (self.run, self.given) = (self.rows.read(0, wanted, &mut self.buffer[2 * width..]), 0);
        }
        self.given < self.run
    }

    fn position(&self) -> u64 {
        self.rows.taken() - (self.run - self.given) as u64
    }
}

impl Items {
    #[inline(always)]
    fn with_state<T>(this: &Bound<'_, Self>, work: impl FnOnce(&mut State) -> T) -> T {
        with_critical_section(this, || work(&mut this.get().state.0.borrow_mut()))
    }

    /// The next item, if its row is at hand and a tuple is free.
    #[inline(always)]
    fn recycled<'py>(this: &Bound<'py, Self>) -> Option<Bound<'py, PyTuple>> {
        let width = this.get().width;
        Self::with_state(this, |state| {
            if state.given == state.run {
                return None;
            }
            let old = &state.buffer[state.given * width..];
            let tuple = state.tuples.recycle(this.py(), old, &old[2 * width..])?;
            state.given += 1;
            Some(tuple)
        })
    }

    /// Puts [`next_slot`] in front of PyO3's, whose bookkeeping costs as much as a step.
    pub fn install_slot(py: Python<'_>) {
        let class = py.get_type::<Self>().as_type_ptr();
        // SAFETY: the type is ours and has no subclass, and the two slots give the same items.
        FULL_SLOT.get_or_init(|| unsafe { (*class).tp_iternext.replace(next_slot) });
    }
}

/// The slot that PyO3 made for `__next__`.
static FULL_SLOT: OnceLock<Option<ffi::iternextfunc>> = OnceLock::new();

unsafe extern "C" fn next_slot(object: *mut ffi::PyObject) -> *mut ffi::PyObject {
    // SAFETY: CPython calls a slot while attached, on a live instance of the slot's type.
    let this = unsafe { Borrowed::from_ptr(Python::assume_attached(), object).cast_unchecked() };
    if let Ok(Some(tuple)) = catch_unwind(AssertUnwindSafe(|| Items::recycled(&this))) {
        return tuple.into_ptr();
    }
    // SAFETY: this is the call that CPython would have made.
    FULL_SLOT.wait().map_or(std::ptr::null_mut(), |full_slot| unsafe { full_slot(object) })
}

#[pymethods]
impl Items {
    /// Every entry, counted from the start if it is a level, lies in `lowest..=highest`.
    #[new]
    fn new(
        sequence: Bound<'_, PyAny>,
        order: &Order,
        ranks: Ranks,
        lowest: i64,
        highest: i64,
    ) -> Self {
        let near = i16::try_from(lowest).ok().zip(i16::try_from(highest).ok());
        let (lowest, highest) = near.unwrap_or((0, 0));
        let width = order.listing.width();
        let state = State {
            rows: Rows::new(order.clone(), ranks),
            buffer: vec![0; 2 * width],
            run: 0,
            given: 0,
            tuples: Tuples::new(sequence.py(), lowest, highest, order.origin),
        };
        let state = Guarded(RefCell::new(state));
        Self { sequence: sequence.unbind(), width, is_far: near.is_none(), state }
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__<'py>(this: &Bound<'py, Self>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        let (py, width) = (this.py(), this.get().width);
        // A loop in C, such as `max`, sees Ctrl-C only if its iterator looks.
        if Self::with_state(this, |state| state.given == state.run) {
            py.check_signals()?;
        }
        let blank = (!this.get().is_far).then(|| Blank::new(py, width)).transpose()?;
        while !Self::with_state(this, |state| state.rows.catch_up()) {
            py.check_signals()?;
        }
        let Some(blank) = blank else {
            let mut row = vec![0i64; width];
            let has_row = Self::with_state(this, |State { rows, .. }| {
                rows.read(rows.order.origin, 1, &mut row) == 1
            });
            return has_row.then(|| PyTuple::new(py, row)).transpose();
        };
        Ok(Self::with_state(this, |state| {
            if !state.has_row(width) {
                return None;
            }
            state.given += 1;
            Some(state.tuples.fill(py, blank, &state.buffer[(state.given + 1) * width..][..width]))
        }))
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let iter = this.py().import("builtins")?.getattr("iter")?;
        let position = Self::with_state(this, |state| state.position());
        (iter, (&this.get().sequence,), position).into_pyobject(this.py())
    }

    fn __setstate__(this: &Bound<'_, Self>, position: u64) -> PyResult<()> {
        // The sequence refuses a table of ranks that would not fit, and builds it under Ctrl-C.
        if Self::with_state(this, |state| state.rows.unranks_at(position)) {
            this.get().sequence.call_method0(this.py(), "_require_ranks")?;
        }
        Self::with_state(this, |state| {
            state.rows.seek(position);
            state.tuples.forget();
            (state.run, state.given) = (0, 0);
        });
        Ok(())
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        let position = Self::with_state(this, |state| state.position());
        Ok(format!(
            "<iterator over {}, at {position}>",
            this.get().sequence.bind(this.py()).repr()?
        ))
    }
}
