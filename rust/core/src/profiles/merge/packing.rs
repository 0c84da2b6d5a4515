//! Packs a profile into a *key*: a few words, the most significant first.
//!
//! Of two profiles with as many visits, the one that is greater when compared from the top level
//! down has the greater key. The empty profile is all zeros. A *column* is the index of a level
//! among those that some path visits.

use crate::Level;

/// Each is the shortest for some shape of tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    /// A field for each column, with its visits. For few levels and many steps.
    Counts { bits: usize },
    /// Stars and bars: from the lowest bit, a one for each visit and a zero after each column.
    Unary,
    /// A field for each visit, with its column plus 1, sorted. For many levels and few steps.
    Columns { bits: usize },
}

#[derive(Clone, Debug)]
pub(super) struct Packing {
    levels: Vec<Level>,
    code: Code,
    words: usize,
}

impl Packing {
    /// The shortest packing of at most `visits` to these sorted `levels`.
    pub fn new(levels: Vec<Level>, visits: usize) -> Self {
        let bits = |most: usize| most.max(1).ilog2() as usize + 1;
        let codes = [
            Code::Counts { bits: bits(visits) },
            Code::Unary,
            Code::Columns { bits: bits(levels.len()) },
        ];
        let words = |code: Code| match code {
            Code::Counts { bits } => levels.len().div_ceil(64 / bits),
            Code::Unary => (visits + levels.len() - 1).div_ceil(64),
            Code::Columns { bits } => visits.div_ceil(64 / bits),
        };
        let code = codes.into_iter().min_by_key(|&code| words(code)).unwrap_or(Code::Unary);
        Self { words: words(code).max(1), code, levels }
    }

    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    pub fn words(&self) -> usize {
        self.words
    }

    #[cfg(test)]
    pub fn code(&self) -> Code {
        self.code
    }

    pub fn column(&self, level: Level) -> Option<usize> {
        self.levels.binary_search(&level).ok()
    }

    /// Adds a visit to `column` to each of the `keys`.
    pub fn add_visit(&self, keys: &mut [u64], column: usize) {
        let each = keys.chunks_exact_mut(self.words);
        match self.code {
            Code::Counts { bits } => {
                let (word, shift) =
                    (self.words - 1 - column / (64 / bits), column % (64 / bits) * bits);
                each.for_each(|key| key[word] += 1 << shift);
            }
            // With a constant length, the loops over words vanish.
            Code::Unary if self.words == 1 => insert_ones::<1>(keys, column),
            Code::Unary if self.words == 2 => insert_ones::<2>(keys, column),
            Code::Unary => each.for_each(|key| insert_one(key, column)),
            Code::Columns { bits } => {
                each.for_each(|key| insert_field(key, bits, column as u64 + 1))
            }
        }
    }

    /// The lowest visited column.
    #[inline]
    pub fn bottom(&self, key: &[u64]) -> usize {
        let empty = key.iter().rev().take_while(|&&word| word == 0).count();
        let word = key[key.len() - 1 - empty];
        let zeros = word.trailing_zeros() as usize;
        match self.code {
            Code::Counts { bits } => empty * (64 / bits) + zeros / bits,
            Code::Unary => empty * 64 + zeros,
            Code::Columns { bits } => (word >> (zeros / bits * bits) & mask(bits)) as usize - 1,
        }
    }

    /// Calls `visit(level, visits)` for the visited levels, in no set order. A level may come
    /// several times in a row, and then its visits add up.
    #[inline(always)]
    pub fn unpack(&self, key: &[u64], mut visit: impl FnMut(Level, usize)) {
        let mut column = 0;
        for mut word in key.iter().rev().copied() {
            match self.code {
                Code::Counts { bits } => {
                    for &level in self.levels[column..].iter().take(64 / bits) {
                        if word & mask(bits) != 0 {
                            visit(level, (word & mask(bits)) as usize);
                        }
                        (word, column) = (word >> bits, column + 1);
                    }
                }
                Code::Unary => {
                    let mut ones = 0;
                    while word != 0 {
                        visit(self.levels[column + word.trailing_zeros() as usize - ones], 1);
                        (word, ones) = (word & (word - 1), ones + 1);
                    }
                    column += 64 - ones;
                }
                Code::Columns { bits } => {
                    while word != 0 {
                        if let Some(column) = (word & mask(bits)).checked_sub(1) {
                            visit(self.levels[column as usize], 1);
                        }
                        word >>= bits;
                    }
                }
            }
        }
    }
}

fn mask(bits: usize) -> u64 {
    (1 << bits) - 1
}

/// Inserts `value` among fields that descend, and of which the last is free.
fn insert_field(key: &mut [u64], bits: usize, mut value: u64) {
    for word in key {
        for shift in (0..64 / bits).rev().map(|field| field * bits) {
            let field = *word >> shift & mask(bits);
            *word ^= (field ^ field.max(value)) << shift;
            value = field.min(value);
        }
    }
}

fn insert_ones<const WORDS: usize>(keys: &mut [u64], column: usize) {
    keys.as_chunks_mut::<WORDS>().0.iter_mut().for_each(|key| insert_one(key, column));
}

/// Inserts a one just under the zero that has `zeros` others under it.
#[inline(always)]
fn insert_one(key: &mut [u64], mut zeros: usize) {
    let mut words = key.iter_mut().rev();
    let mut carry = 0;
    for word in words.by_ref() {
        let running = running_counts(!*word);
        if let Some(left) = zeros.checked_sub((running >> 56) as usize) {
            zeros = left;
            continue;
        }
        let bit = select(!*word, running, zeros as u64);
        carry = *word >> 63;
        *word = word.wrapping_add((*word >> bit | 1) << bit);
        break;
    }
    for word in words {
        (*word, carry) = (*word << 1 | carry, *word >> 63);
    }
}

const EACH_BYTE: u64 = u64::MAX / 255;

/// In each byte, the number of ones in it and in the bytes under it.
#[inline(always)]
fn running_counts(word: u64) -> u64 {
    let pairs = word - (word >> 1 & (0x55 * EACH_BYTE));
    let nibbles = (pairs & (0x33 * EACH_BYTE)) + (pairs >> 2 & (0x33 * EACH_BYTE));
    ((nibbles + (nibbles >> 4)) & (0x0f * EACH_BYTE)).wrapping_mul(EACH_BYTE)
}

/// The position of the one that has `rank` others under it (Vigna's broadword selection).
#[inline(always)]
fn select(word: u64, running: u64, rank: u64) -> u32 {
    static IN_A_BYTE: [[u8; 8]; 256] = {
        let (mut table, mut index) = ([[0; 8]; 256], 0usize);
        while index < 256 * 8 {
            let (byte, bit) = (index / 8, index % 8);
            // The last bit with so many ones under it is the one that is set.
            table[byte][(byte % (1 << bit)).count_ones() as usize] = bit as u8;
            index += 1;
        }
        table
    };
    let is_past = (running + (127 - rank) * EACH_BYTE) & (0x80 * EACH_BYTE);
    let shift = is_past.trailing_zeros() & 56;
    let left = rank - (running << 8 >> shift & 255);
    shift + u32::from(IN_A_BYTE[(word >> shift & 255) as usize][left as usize % 8])
}
