//! Core types as arguments and results.

use numpy::ndarray::Dimension;
use numpy::prelude::*;
use numpy::{Element, PyArray, PyArray2, PyReadonlyArray1, PyReadwriteArray, PyUntypedArray};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use trilattice::walk::{Chances, Law};
use trilattice::{Count, Lattice, Level};

pub fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// Must come before the first use of an array. The `numpy` crate would load NumPy by itself, but
/// that runs Python code, and it panics if Ctrl-C arrives there.
pub fn load_numpy(py: Python<'_>) -> PyResult<()> {
    numpy::get_array_module(py).map(drop)
}

/// `array`, or else a copy of it, that is aligned, in C order and in this machine's byte order.
///
/// Every array that is read passes through here, and is then read with `as_slice`. That alone
/// would take Fortran order for C order, and `as_array` does not check the alignment.
pub fn readable<'py>(array: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    load_numpy(array.py())?;
    let untyped = array.cast::<PyUntypedArray>()?;
    let dtype = untyped.dtype();
    if untyped.is_aligned()
        && untyped.is_c_contiguous()
        && dtype.is_native_byteorder() != Some(false)
    {
        return Ok(array.clone());
    }
    array.call_method1("astype", (dtype.call_method1("newbyteorder", ("=",))?, "C"))
}

/// Borrows an array to write to with `as_slice_mut`. A copy would not do, so it may be refused.
pub fn writable<'py, T: Element, D: Dimension>(
    array: &Bound<'py, PyArray<T, D>>,
) -> PyResult<PyReadwriteArray<'py, T, D>> {
    if !(array.is_aligned() && array.is_c_contiguous()) {
        return Err(value_error("an array to write to must be aligned and C-contiguous"));
    }
    Ok(array.try_readwrite()?)
}

/// A Python `int` that is not negative, of any size.
pub struct Natural(pub Count);

impl FromPyObject<'_, '_> for Natural {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(small) = object.extract::<u64>() {
            return Ok(Self(small.into()));
        }
        let int = object.cast::<PyInt>()?;
        let bits: usize = int.call_method0("bit_length")?.extract()?;
        let bytes = int.call_method1("to_bytes", (bits.div_ceil(8), "little"))?;
        Ok(Self(Count::from_le_bytes(bytes.extract()?)))
    }
}

impl<'py> IntoPyObject<'py> for Natural {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        if let Ok(small) = u64::try_from(&self.0) {
            return Ok(small.into_pyobject(py)?.into_any());
        }
        let bytes = PyBytes::new(py, &self.0.to_le_bytes());
        py.get_type::<PyInt>().call_method1("from_bytes", (bytes, "little"))
    }
}

/// `(depth, floor, ceiling)`, with the bounds counted from the start.
pub struct LatticeArg(pub Lattice);

impl FromPyObject<'_, '_> for LatticeArg {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (depth, floor, ceiling): (usize, Level, Level) = object.extract()?;
        let lattice = || Lattice::new(depth)?.with_floor(floor)?.with_ceiling(ceiling);
        lattice().map(Self).map_err(value_error)
    }
}

/// `(lattice, up, stay, down)`, each array with one chance a level from the floor.
pub struct LawArg(pub Law);

impl FromPyObject<'_, '_> for LawArg {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        type Column<'py> = PyReadonlyArray1<'py, f64>;
        load_numpy(object.py())?;
        let (LatticeArg(lattice), up, stay, down): (_, Column, Column, Column) =
            object.extract()?;
        let (up, stay, down) =
            (by_level(lattice, up)?, by_level(lattice, stay)?, by_level(lattice, down)?);
        let chances = |level| Chances { up: up(level), stay: stay(level), down: down(level) };
        Ok(Self(Law::new(lattice, chances)))
    }
}

/// The function of the level that `table` lists, from the floor to the ceiling.
pub fn by_level<T: Element + Copy>(
    lattice: Lattice,
    table: PyReadonlyArray1<T>,
) -> PyResult<impl Fn(Level) -> T + use<T>> {
    let table: PyReadonlyArray1<T> = readable(&table)?.extract()?;
    let (floor, entries) = (lattice.floor(), table.as_slice()?.to_vec());
    if entries.len() != (lattice.ceiling() - floor + 1) as usize {
        return Err(value_error("a table needs one entry for each level"));
    }
    Ok(move |level| entries[(level - floor) as usize])
}

/// A 2-D array of any [`Cell`](trilattice::Cell) type.
#[derive(FromPyObject)]
pub enum Batch<'py> {
    I8(Bound<'py, PyArray2<i8>>),
    I16(Bound<'py, PyArray2<i16>>),
    I32(Bound<'py, PyArray2<i32>>),
    I64(Bound<'py, PyArray2<i64>>),
}
