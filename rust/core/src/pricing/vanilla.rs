//! European and American options.

use super::payoff::larger;
use super::rollback::Cone;
use super::row::Row;
use super::{Payoff, Tree};
use crate::{Interrupted, Poll};

/// The price of `payoff` at expiry.
pub fn european(tree: &Tree, payoff: Payoff, poll: Poll<'_>) -> Result<f64, Interrupted> {
    let cone = Cone::new(tree);
    Ok(cone.roll_back(at_expiry(&cone, payoff), tree.step(0).weights(), |_, _, _| (), poll)?[0])
}

/// The price of `payoff` at a date of the holder's choice, the start included.
pub fn american(tree: &Tree, payoff: Payoff, poll: Poll<'_>) -> Result<f64, Interrupted> {
    let cone = Cone::new(tree);
    let prices = cone.row(|level| tree.log_price(0, level as f64).exp());
    let row = cone.roll_back(
        at_expiry(&cone, payoff),
        tree.step(0).weights(),
        #[inline(always)]
        |date, levels, row| {
            let glide = tree.log_price(date, 0.0).exp();
            for (value, price) in row[levels.clone()].iter_mut().zip(&prices[levels]) {
                // Not `payoff.of`: a mended kink has values under 0, which must stay.
                let exercised = payoff.sign * (glide * price - payoff.strike);
                *value = if exercised > 0.0 { larger(*value, exercised) } else { *value };
            }
        },
        poll,
    )?;
    Ok(row[0])
}

fn at_expiry(cone: &Cone, payoff: Payoff) -> Row {
    let tree = cone.tree;
    let mut row = cone.row(|level| payoff.of(tree.log_price(tree.depth, level as f64).exp()));
    if tree.for_limit {
        row.mend_kink(tree, payoff, 0.0, i64::MAX);
    }
    row
}
