//! Sums and binomial rows.

use proptest::prelude::*;

use super::assert_close;
use crate::Cpu;
use crate::testing::seeded;
use crate::weights::binomials::Binomials;
use crate::weights::weighted_sum;

proptest! {
    #![proptest_config(seeded(1, 96))]

    #[test]
    fn weighted_sums_are_exact_for_integers(
        terms in prop::collection::vec((-1i64 << 50..1 << 50, 0..8i64), 0..100),
    ) {
        let (values, weights): (Vec<_>, Vec<_>) =
            terms.iter().map(|&(value, weight)| (value as f64, weight as f64)).unzip();
        let (total, weight) = weighted_sum(Cpu::best(), &values, &weights, 2.0);
        assert_eq!((total, weight), weighted_sum(Cpu::PORTABLE, &values, &weights, 2.0));
        let exact: i64 = terms.iter().map(|(value, weight)| 2 * value * weight).sum();
        assert_eq!(total.sum as i64 + total.error as i64, exact);
        assert_eq!(weight.sum, 2.0 * weights.iter().sum::<f64>());
    }
}

#[test]
fn kept_and_long_binomial_rows_follow_pascals_rule() {
    for (chosen, rest) in [(0.6, 0.4), (0.0, 0.9), (0.9, 0.0)] {
        let (mut binomials, mut expected) = (Binomials::new(0.5, chosen, rest), vec![0.5]);
        for n in 0..530 {
            for terms in [n / 2 + 1, n + 1] {
                let row = binomials.row(n, terms);
                assert_eq!(row.len(), terms);
                row.iter().zip(&expected).for_each(|(&it, &right)| assert_close(it, right, 1e-11));
            }
            let pairs = expected.iter().chain(&[0.0]).zip([0.0].iter().chain(&expected));
            expected = pairs.map(|(same, fewer)| rest * same + chosen * fewer).collect();
        }
    }
}
