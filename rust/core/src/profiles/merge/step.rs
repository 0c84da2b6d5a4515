//! From one layer to the next.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::ops::Range;

use super::forecast::Forecast;
use super::trellis::Move;
use super::{Layer, MergeError, Merger, Weight};
use crate::Poll;

/// Keys are merged this many words at a time, and get their new visit while still in the cache.
const BLOCK_WORDS: usize = 1 << 12;

impl<W: Weight> Merger<W> {
    fn empty_layer(&self, time: usize) -> Layer<W> {
        let packing = self.packing.clone();
        Layer { packing, time, ends: Vec::new(), keys: Vec::new(), weights: Vec::new() }
    }

    fn column(&self, moves: &[Move<W>]) -> usize {
        self.levels().partition_point(|&level| level < moves[0].to)
    }

    pub(super) fn first_layer(&self) -> Layer<W> {
        let (mut layer, words) = (self.empty_layer(0), self.packing.words());
        for (class, start) in self.trellis.arrivals(0).enumerate() {
            layer.keys.resize((class + 1) * words, 0);
            self.packing.add_visit(&mut layer.keys[class * words..], self.column(start));
            layer.weights.push(start[0].weight.clone());
            layer.ends.push((start[0].to, class..class + 1));
        }
        layer
    }

    /// The layer after `layer`, while earlier ones take `held` bytes.
    pub(super) fn step(
        &self,
        layer: &Layer<W>,
        held: usize,
        forecast: &mut Forecast,
        poll: Poll<'_>,
    ) -> Result<Layer<W>, MergeError> {
        let (mut next, words) = (self.empty_layer(layer.time + 1), self.packing.words());
        let (held, class_bytes) = (held + layer.bytes(), 8 * words + size_of::<W>());
        let moves = self.trellis.arrivals(next.time).flatten();
        let unmerged: usize = moves.map(|one| layer.ends[one.from].1.len()).sum();
        let refusal =
            || forecast.refusal(held.saturating_add(unmerged.saturating_mul(class_bytes)));
        // Pages that merging leaves unused are never touched, and are given back below.
        let room = unmerged.min(self.budget.saturating_sub(held) / class_bytes);
        next.keys.try_reserve_exact(room * words).map_err(|_| refusal())?;
        next.weights.try_reserve_exact(room).map_err(|_| refusal())?;

        let (mut blocks, block) = (0usize, BLOCK_WORDS.div_ceil(words));
        for moves in self.trellis.arrivals(next.time) {
            let first = next.len();
            let mut lists = SortedLists::new(layer, moves);
            while !lists.is_empty() {
                if blocks % 64 == 0 {
                    poll()?;
                }
                let (done, limit) = (next.len(), block.min(room - next.len()));
                if limit == 0 {
                    return Err(refusal());
                }
                lists.merge_into(&mut next, limit);
                self.packing.add_visit(&mut next.keys[done * words..], self.column(moves));
                blocks += 1;
            }
            next.ends.push((moves[0].to, first..next.len()));
        }
        next.keys.shrink_to_fit();
        next.weights.shrink_to_fit();
        forecast.record(next.len())?;
        Ok(next)
    }
}

impl<W: Weight> Layer<W> {
    /// Appends some `classes` of another layer, with their weights times `factor`.
    #[inline(always)]
    fn extend_from(&mut self, other: &Self, classes: Range<usize>, factor: &W) {
        let words = other.packing.words();
        self.keys.extend_from_slice(&other.keys[classes.start * words..classes.end * words]);
        self.weights.extend(other.weights[classes].iter().map(|weight| weight.times(factor)));
    }
}

/// A key in a form that is quick to compare.
trait Key<'a>: Copy + Ord {
    fn read<W>(layer: &'a Layer<W>, class: usize) -> Self;
    fn push_to(self, keys: &mut Vec<u64>);
}

impl Key<'_> for u64 {
    #[inline(always)]
    fn read<W>(layer: &Layer<W>, class: usize) -> Self {
        layer.keys[class]
    }
    #[inline(always)]
    fn push_to(self, keys: &mut Vec<u64>) {
        keys.push(self);
    }
}

impl Key<'_> for u128 {
    #[inline(always)]
    fn read<W>(layer: &Layer<W>, class: usize) -> Self {
        let [high, low] = layer.keys.as_chunks().0[class];
        Self::from(high) << 64 | Self::from(low)
    }
    #[inline(always)]
    fn push_to(self, keys: &mut Vec<u64>) {
        keys.extend([(self >> 64) as u64, self as u64]);
    }
}

impl<'a> Key<'a> for &'a [u64] {
    #[inline(always)]
    fn read<W>(layer: &'a Layer<W>, class: usize) -> Self {
        layer.key(class)
    }
    #[inline(always)]
    fn push_to(self, keys: &mut Vec<u64>) {
        keys.extend_from_slice(self);
    }
}

/// The classes that are still to move to one level: a list for each move, and none empty.
struct SortedLists<'a, W> {
    layer: &'a Layer<W>,
    lists: Vec<(Range<usize>, &'a W)>,
}

impl<'a, W: Weight> SortedLists<'a, W> {
    fn new(layer: &'a Layer<W>, moves: &'a [Move<W>]) -> Self {
        let lists = moves.iter().map(|one| (layer.ends[one.from].1.clone(), &one.weight));
        Self { layer, lists: lists.collect() }
    }

    fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }

    /// Appends the greatest profiles that are left: at least one, and at most `limit`.
    fn merge_into(&mut self, next: &mut Layer<W>, limit: usize) {
        match self.layer.packing.words() {
            1 => self.merge_by_heap::<u64>(next, limit),
            2 => self.merge_by_heap::<u128>(next, limit),
            _ => self.merge_by_heap::<&[u64]>(next, limit),
        }
        self.lists.retain(|(classes, _)| !classes.is_empty());
    }

    fn merge_by_heap<K: Key<'a>>(&mut self, next: &mut Layer<W>, limit: usize) {
        let (layer, lists) = (self.layer, &mut self.lists);
        let heads = lists.iter().map(|(classes, _)| K::read(layer, classes.start));
        let mut heads: BinaryHeap<(K, usize)> = heads.zip(0..).collect();
        let full = next.len() + limit;
        while next.len() < full
            && let Some(&(key, list)) = heads.peek()
        {
            // The second greatest of a binary heap is a child of the greatest.
            let rival = heads.as_slice()[1..].iter().take(2).map(|head| head.0).max();
            if rival != Some(key) {
                let (classes, factor) = &mut lists[list];
                let room = classes.start..classes.end.min(classes.start + full - next.len());
                let run = room.take_while(|&class| Some(K::read(layer, class)) > rival).count();
                next.extend_from(layer, classes.start..classes.start + run, factor);
                classes.start += run;
                heads.pop();
                heads.extend(classes.clone().next().map(|class| (K::read(layer, class), list)));
                continue;
            }
            let mut sum = None;
            while let Some(mut head) = heads.peek_mut().filter(|head| head.0 == key) {
                let (classes, factor) = &mut lists[head.1];
                let weight = layer.weights[classes.start].times(factor);
                sum = Some(match sum {
                    Some(sum) => weight.plus(sum),
                    None => weight,
                });
                classes.start += 1;
                if classes.start < classes.end {
                    head.0 = K::read(layer, classes.start);
                } else {
                    PeekMut::pop(head);
                }
            }
            key.push_to(&mut next.keys);
            next.weights.extend(sum);
        }
    }
}
