//! Where a walk spends its time, which tells a search what levels it can leave out.

use crate::Interrupted;
use crate::engine::{Engine, Mass};
use crate::model::Model;

/// The mean number of visits to each of the model's levels.
///
/// # Errors
/// If the engine is interrupted.
pub fn mean_visits(model: &Model, engine: &mut Engine) -> Result<Vec<f64>, Interrupted> {
    let (levels, mut mass) = (model.levels(), Mass::new(model));
    let mut visits = vec![0.0; levels.len()];
    let mut add = |_, mass: &mut Mass| {
        mass.alive().for_each(|level| visits[(level - levels.start) as usize] += mass[level]);
        Ok(())
    };
    add(0, &mut mass)?;
    engine.forward(model.transitions(), 0..model.depth(), &mut mass, add)?;
    Ok(visits)
}
