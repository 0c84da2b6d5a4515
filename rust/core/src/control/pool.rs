//! Stores equal things once, and numbers them.

use std::collections::HashMap;

#[derive(Clone, Debug)]
pub(super) struct Pool<T> {
    pub items: Vec<T>,
    /// Two things that share a fingerprint are told apart, but may be stored again.
    by_fingerprint: HashMap<u64, u32>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self { items: Vec::new(), by_fingerprint: HashMap::new() }
    }
}

impl<T> Pool<T> {
    /// The number of an item with this fingerprint that `is_it`.
    pub fn find(&self, fingerprint: u64, is_it: impl FnOnce(&T) -> bool) -> Option<u32> {
        let number = *self.by_fingerprint.get(&fingerprint)?;
        is_it(&self.items[number as usize]).then_some(number)
    }

    pub fn push(&mut self, fingerprint: u64, item: T) -> u32 {
        let number = self.items.len() as u32;
        self.items.push(item);
        self.by_fingerprint.insert(fingerprint, number);
        number
    }

    /// The number of `item`, which is stored if it is new.
    pub fn add(&mut self, fingerprint: u64, item: T) -> u32
    where
        T: PartialEq,
    {
        let found = self.find(fingerprint, |other| *other == item);
        found.unwrap_or_else(|| self.push(fingerprint, item))
    }
}

/// A quick hash, which is all that a [`Pool`] needs.
pub(super) fn fingerprint(words: impl IntoIterator<Item = u64>) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    words.into_iter().fold(1, mix)
}

/// Two numbers as one word of a fingerprint.
pub(super) fn word(high: i32, low: u32) -> u64 {
    (high as u64) << 32 | u64::from(low)
}
