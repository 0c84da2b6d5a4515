use super::*;
use crate::order::counted::measure;
use crate::{Count, Cursor, Order};

#[test]
fn the_worst_step_does_the_same_work_however_many_excursions_there_are() {
    for excursions in [20, 100, 1000, 15_000] {
        let family = Gray::new(&[1, -1].repeat(excursions)).unwrap();
        let mut works = Vec::new();
        for bit in [3, 16, 17, excursions / 2, excursions - 1] {
            let mut cursor = family.cursor(&((Count::ONE << bit) - 3u8)).unwrap();
            let (changes, work): (Vec<_>, Vec<_>) =
                (0..40).map(|_| measure(|| cursor.advance().unwrap())).unzip();
            assert_eq!(changes[2].first, 2 * (excursions - bit) - 1);
            works.extend(work);
        }
        works.sort_unstable();
        works.dedup();
        // The near steps as one vector; and for a far excursion, four focus pointers and two steps.
        assert_eq!(works, [NEAR, NEAR + 6], "{excursions} excursions");
    }
}
