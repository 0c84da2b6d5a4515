//! Random walks on the tree.

mod law;

pub use law::{Chances, Law};
