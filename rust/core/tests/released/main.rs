//! A program written against 0.1.0, which uses every public item of that release.
//!
//! It must compile and pass as it stands, so never edit it to follow the crate. Structs are built
//! and taken apart without `..`, enums are matched without `_`, and each trait is implemented, so
//! that a new field, variant or required method breaks it as it would break a user's program.
#![allow(deprecated)]

mod orders;
mod pricing;
mod traits;
mod walks;

use trilattice::Interrupted;

fn never() -> Result<(), Interrupted> {
    Ok(())
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}
