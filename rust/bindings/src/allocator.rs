//! The system's allocator, with a count of the bytes in use and huge pages behind large blocks.
//!
//! NumPy asks for huge pages too. Long lists of sums are written once and dropped, so page faults
//! are a part of their cost.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;

const PAGE: usize = 4 << 10;
const LARGE: usize = 4 << 20;
/// A thread reports to the shared count in steps of this size, so that threads seldom meet there.
const REPORTED_STEP: usize = 64 << 10;

static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);
static REGROWN: AtomicIsize = AtomicIsize::new(0);

thread_local! {
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
}

/// About how many bytes are allocated.
pub fn held() -> isize {
    HELD.load(Relaxed)
}

/// The most that was [`held`] since [`reset_peak`].
pub fn peak() -> isize {
    PEAK.load(Relaxed)
}

/// The bytes by which large blocks have ever been lengthened, as a `Vec` is when it doubles.
pub fn regrown() -> isize {
    REGROWN.load(Relaxed)
}

pub fn reset_peak() {
    PEAK.store(held(), Relaxed);
}

#[inline]
fn count(change: isize) {
    UNREPORTED.with(|unreported| {
        let change = unreported.take() + change;
        if change.unsigned_abs() < REPORTED_STEP {
            unreported.set(change);
        } else {
            PEAK.fetch_max(HELD.fetch_add(change, Relaxed) + change, Relaxed);
        }
    });
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Takes note of a `block` of `size` bytes that replaces one of `old_size`.
#[inline]
fn noted(block: *mut u8, size: usize, old_size: usize) -> *mut u8 {
    if block.is_null() {
        return block;
    }
    count(size as isize - old_size as isize);
    if size >= LARGE {
        let lead = block.addr() % PAGE;
        // SAFETY: these are the pages of the block, and the advice changes no contents.
        unsafe { libc::madvise(block.wrapping_sub(lead).cast(), lead + size, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: every block is the system allocator's.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        noted(unsafe { System.alloc(layout) }, layout.size(), 0)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        noted(unsafe { System.alloc_zeroed(layout) }, layout.size(), 0)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if size >= layout.size() + REPORTED_STEP {
            REGROWN.fetch_add((size - layout.size()) as isize, Relaxed);
        }
        // SAFETY: the caller's promises are passed on.
        noted(unsafe { System.realloc(block, layout, size) }, size, layout.size())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}
