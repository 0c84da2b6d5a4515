//! Rows of integers as CSV text.
//!
//! Levels and visit counts are nearly always small, so their text comes from a table: a cell
//! costs one load and one store, and no branch on its number of digits.

use crate::Cell;

const LEAST: i64 = -128;
const TABLED: usize = 1024;

/// The text of `LEAST + index` and a comma, with their length in the last byte.
static TEXTS: [[u8; 8]; TABLED] = {
    let mut texts = [[0; 8]; TABLED];
    let mut index = 0;
    while index < TABLED {
        texts[index] = tabled_text(LEAST + index as i64);
        index += 1;
    }
    texts
};

const fn tabled_text(value: i64) -> [u8; 8] {
    let mut text = [b'-'; 8];
    let mut rest = value.unsigned_abs();
    let comma = (value < 0) as usize + 1 + (rest >= 10) as usize + (rest >= 100) as usize;
    let mut at = comma;
    while at > (value < 0) as usize {
        at -= 1;
        text[at] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    text[comma] = b',';
    text[7] = comma as u8 + 1;
    text
}

/// Builds CSV text, a row at a time.
///
/// ```
/// let mut csv = trilattice::csv::Text::default();
/// csv.push_row(&[0i8, -1, 12]);
/// csv.push_row_and(&[0i8, 1], u128::MAX);
/// assert_eq!(csv.as_bytes(), b"0,-1,12\n0,1,340282366920938463463374607431768211455\n");
/// ```
#[derive(Debug, Default)]
pub struct Text {
    /// The text is `buffer[..length]`. What follows is room for whole table entries.
    buffer: Vec<u8>,
    length: usize,
}

impl Text {
    /// Appends a line.
    pub fn push_row<T: Cell>(&mut self, row: &[T]) {
        self.push_cells(row);
        self.length -= usize::from(!row.is_empty());
        self.push_bytes(b"\n");
    }

    /// Appends a line that ends in one more cell, of any size.
    pub fn push_row_and<T: Cell>(&mut self, row: &[T], last: impl ToString) {
        self.push_cells(row);
        self.push_bytes(last.to_string().as_bytes());
        self.push_bytes(b"\n");
    }

    /// The lines so far.
    pub fn as_bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    /// Drops the lines and keeps their memory.
    pub fn clear(&mut self) {
        self.length = 0;
    }

    /// Appends each cell with a comma after it.
    fn push_cells<T: Cell>(&mut self, row: &[T]) {
        // The longest cell is `i64::MIN` and its comma.
        let room = self.room(21 * row.len());
        let mut at = 0;
        for &cell in row {
            let value: i64 = cell.into();
            if (LEAST..LEAST + TABLED as i64).contains(&value) {
                let text = &TEXTS[(value - LEAST) as usize];
                room[at..at + 8].copy_from_slice(text);
                at += usize::from(text[7]);
            } else {
                let mut digits = itoa::Buffer::new();
                let text = digits.format(value).as_bytes();
                room[at..at + text.len()].copy_from_slice(text);
                room[at + text.len()] = b',';
                at += text.len() + 1;
            }
        }
        self.length += at;
    }

    #[inline]
    fn push_bytes(&mut self, bytes: &[u8]) {
        self.room(bytes.len()).copy_from_slice(bytes);
        self.length += bytes.len();
    }

    #[inline]
    fn room(&mut self, bytes: usize) -> &mut [u8] {
        let end = self.length + bytes;
        if self.buffer.len() < end {
            self.buffer.resize(end.next_multiple_of(1 << 12), 0);
        }
        &mut self.buffer[self.length..end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(row: &[i64]) -> String {
        row.iter().map(i64::to_string).collect::<Vec<_>>().join(",") + "\n"
    }

    #[test]
    fn rows_read_as_the_standard_library_prints_them() {
        let around_the_table: Vec<i64> = (-1100..1100).collect();
        let mut csv = Text::default();
        let mut expected = String::new();
        for row in [&around_the_table[..], &[], &[i64::MIN; 300], &[7], &[i64::MAX, 0]] {
            csv.push_row(row);
            expected += &plain(row);
        }
        assert_eq!(csv.as_bytes(), expected.as_bytes());
    }

    #[test]
    fn cleared_text_leaves_no_trace() {
        let mut csv = Text::default();
        csv.push_row(&[i8::MIN, i8::MAX, 100]);
        csv.clear();
        csv.push_row_and::<i16>(&[], 5);
        assert_eq!(csv.as_bytes(), b"5\n");
    }
}
