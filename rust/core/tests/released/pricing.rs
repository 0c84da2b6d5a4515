//! Trees and prices.

use std::num::NonZeroUsize;

use trilattice::Interrupted;
use trilattice::pricing::asian::{self, Bounds, Fixings, Mean};
use trilattice::pricing::{self, Barrier, Market, Payoff, Side, Tree};
use trilattice::walk::Chances;

use crate::{assert_near, never};

const MARKET: Market = Market { rate: 0.05, dividend: 0.01, vol: 0.2, maturity: 1.0 };
const EVERY_STEP: NonZeroUsize = NonZeroUsize::MIN;

#[track_caller]
fn assert_prices(found: &[f64], recorded: &[f64]) {
    assert_eq!(found.len(), recorded.len(), "{found:?}");
    found.iter().zip(recorded).for_each(|(found, recorded)| assert_near(*found, *recorded, 1e-11));
}

#[test]
fn trees() -> Result<(), Interrupted> {
    let mut found = vec![];
    for tree in [Tree::standard(MARKET, 12), Tree::level(MARKET, 12), Tree::gliding(MARKET, 12)] {
        let Chances { up, stay, down } = tree.chances();
        assert_near(up + stay + down, 1.0, 1e-15);
        found.extend([tree.spacing(), pricing::european(&tree, Payoff::call(1.0), &mut never)?]);
    }
    // 0.1.0 took every step of this tree to be its first, and gave 0.1068. The limit is 0.09826.
    let uneven = Tree::gliding_through(MARKET, 12, 3, 0.3);
    assert_near(uneven.spacing(), 0.10954451150103323, 1e-11);
    assert_near(pricing::european(&uneven, Payoff::call(1.0), &mut never)?, 0.09826, 2e-4);
    found.push(pricing::american(&Tree::standard(MARKET, 12), Payoff::put(1.0), &mut never)?);
    assert_prices(
        &found,
        &[
            0.08164965809277261,
            0.09744672916190444,
            0.10001388792451667,
            0.09824833019036935,
            0.1,
            0.09824844626282209,
            0.06289571355208397,
        ],
    );
    Ok(())
}

#[test]
fn barriers_and_extremes() -> Result<(), Interrupted> {
    let mut found = vec![];
    for tree in [Tree::standard(MARKET, 12), Tree::level(MARKET, 12)] {
        for (side, every) in [(Side::Up, None), (Side::Down, Some(EVERY_STEP))] {
            let price = match side {
                Side::Up => 1.3,
                Side::Down => 0.85,
            };
            let barrier = Barrier { price, side, every, if_hit: 0.02, if_missed: 0.01 };
            found.push(pricing::knock_out(&tree, Payoff::call(1.0), barrier, &mut never)?);
            found.push(pricing::extremum(&tree, side, 1.0, every, &mut never)?);
        }
    }
    assert_prices(
        &found,
        &[
            0.05987136232367521,
            1.096512655962206,
            0.10656368477470726,
            0.8543134254355539,
            0.041113902119921476,
            1.1374886173061671,
            0.10778897273860687,
            0.8608006910284072,
        ],
    );
    Ok(())
}

#[test]
fn asians() -> Result<(), Interrupted> {
    let (tree, gliding) = (Tree::standard(MARKET, 8), Tree::gliding(MARKET, 8));
    let (call, poll) = (Payoff::call(1.0), &mut never);
    let fixings = Fixings { first: 0, every: EVERY_STEP, past_count: 0, past_sum: 0.0 };
    let exact = asian::exact(&tree, call, fixings, poll)?;
    let Bounds { lower, upper } = asian::bracket(&tree, call, fixings, 1e-5, poll)?;
    assert!(lower - 1e-12 <= exact && exact <= upper + 1e-12 && upper - lower <= 1e-5);
    let early: Bounds = asian::american(&tree, call, fixings, 1e-5, poll)?;
    assert!(exact < early.lower && early.upper - early.lower <= 1e-5);
    let mut found = vec![
        exact,
        asian::geometric(&tree, call, fixings, poll)?,
        asian::american_geometric(&tree, call, fixings, poll)?,
        asian::smooth(&gliding, call, fixings, true, poll)?,
    ];
    for mean in [Mean::Arithmetic, Mean::Geometric] {
        let continuous = match mean {
            Mean::Arithmetic => true,
            Mean::Geometric => false,
        };
        found.push(asian::american_smooth(&gliding, call, fixings, mean, continuous, poll)?);
    }
    assert_prices(
        &found,
        &[
            0.05381730744725223,
            0.05151483196611729,
            0.053856438564854066,
            0.05474017524906857,
            0.0555710324593629,
            0.05312767179415144,
        ],
    );
    Ok(())
}
