//! European and American options.

use super::exercise::time_value;
use super::rollback::Cone;
use super::row::Row;
use super::{Payoff, Tree};
use crate::{Interrupted, Poll};

/// The price of `payoff` at expiry.
pub fn european(tree: &Tree, payoff: Payoff, poll: Poll<'_>) -> Result<f64, Interrupted> {
    let cone = Cone::new(tree);
    Ok(cone.roll_back(at_expiry(&cone, payoff), tree.step(0).weights(), |_, _, _| (), poll)?[0])
}

/// The price of `payoff` at a date of the holder's choice, the start included. On a
/// [`Tree::gliding`] the holder may also exercise between dates.
pub fn american(tree: &Tree, payoff: Payoff, poll: Poll<'_>) -> Result<f64, Interrupted> {
    let cone = Cone::new(tree);
    let prices = cone.row(|level| tree.log_price(0, level as f64).exp());
    // The share that the underlying and the strike each lose by coming a step later.
    let discount = tree.step(0).discount;
    let [of_price, of_strike] =
        if tree.for_limit { [1.0 - discount * tree.growth(0), 1.0 - discount] } else { [0.0; 2] };
    let row = cone.roll_back(
        at_expiry(&cone, payoff),
        tree.step(0).weights(),
        #[inline(always)]
        |date, levels, row| {
            let glide = tree.log_price(date, 0.0).exp();
            for (value, price) in row[levels.clone()].iter_mut().zip(&prices[levels]) {
                let price = glide * price;
                let paid = payoff.sign * (price - payoff.strike);
                let loss = payoff.sign * (of_price * price - of_strike * payoff.strike);
                // A mended kink leaves values under 0 out of the money, which must stay.
                if paid > 0.0 {
                    *value = paid + time_value(*value - paid, loss).0;
                }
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
