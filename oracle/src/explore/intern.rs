//! Tables that keep each distinct value once and name it by a small number.
//!
//! Values are compared whole: a hash only finds the place to look.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Numbers values from zero, in the order in which they are first seen.
pub struct Interner<T> {
    values: Vec<T>,
    numbers: HashTable<u32>,
    heap_bytes: usize,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: HashTable::new(), heap_bytes: 0 }
    }
}

impl<T: Hash + Eq> Interner<T> {
    pub fn intern(&mut self, value: T) -> u32 {
        self.intern_weighing(value, |value| {
            let mut counter = ByteCounter(0);
            value.hash(&mut counter);
            counter.0 * ByteCounter::OVERHEAD
        })
    }

    /// As [`Self::intern`], where `weigh` tells how much memory a new value holds beside itself.
    pub fn intern_weighing(&mut self, value: T, weigh: impl FnOnce(&T) -> usize) -> u32 {
        let hash = FxBuildHasher.hash_one(&value);
        if let Some(&number) = self.numbers.find(hash, |&number| self[number] == value) {
            return number;
        }
        self.heap_bytes += weigh(&value);
        let values = &mut self.values;
        let number = values.len() as u32;
        values.push(value);
        self.numbers.insert_unique(hash, number, |&number| FxBuildHasher.hash_one(&values[number as usize]));
        number
    }

    pub fn find(&self, value: &T) -> Option<u32> {
        self.numbers.find(FxBuildHasher.hash_one(value), |&number| self[number] == *value).copied()
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> usize {
        self.values.capacity() * size_of::<T>() + self.numbers.allocation_size() + self.heap_bytes
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    fn index(&self, number: u32) -> &T {
        &self.values[number as usize]
    }
}

/// Weighs a value by the bytes that it hashes.
struct ByteCounter(usize);

impl ByteCounter {
    /// Allows for padding, spare capacity and the allocator's headers.
    const OVERHEAD: usize = 2;
}

impl Hasher for ByteCounter {
    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.len();
    }

    fn finish(&self) -> u64 {
        0
    }
}

/// Numbers sequences of small numbers, packed seven bits to a byte, end to end.
#[derive(Default)]
pub struct Sequences {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    numbers: HashTable<u32>,
}

impl Sequences {
    pub fn intern(&mut self, sequence: impl IntoIterator<Item = u32>) -> u32 {
        let Self { bytes, ends, numbers } = self;
        let start = bytes.len();
        for mut item in sequence {
            while item >= 0x80 {
                bytes.push(item as u8 | 0x80);
                item >>= 7;
            }
            bytes.push(item as u8);
        }
        let hash = FxBuildHasher.hash_one(&bytes[start..]);
        if let Some(&number) = numbers.find(hash, |&number| packed(bytes, ends, number) == &bytes[start..]) {
            bytes.truncate(start);
            return number;
        }
        let number = ends.len() as u32;
        ends.push(bytes.len());
        numbers.insert_unique(hash, number, |&number| FxBuildHasher.hash_one(packed(bytes, ends, number)));
        number
    }

    pub fn get(&self, number: u32) -> impl Iterator<Item = u32> {
        let items = packed(&self.bytes, &self.ends, number).split_inclusive(|byte| byte & 0x80 == 0);
        items.map(|item| item.iter().rev().fold(0, |value, byte| value << 7 | u32::from(byte & 0x7f)))
    }

    pub fn bytes(&self) -> usize {
        self.bytes.len() + size_of_val(&self.ends[..]) + self.numbers.allocation_size()
    }
}

fn packed<'a>(bytes: &'a [u8], ends: &[usize], number: u32) -> &'a [u8] {
    let number = number as usize;
    &bytes[number.checked_sub(1).map_or(0, |before| ends[before])..ends[number]]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sequences_come_back_whole_and_are_stored_once() {
        let all: [&[u32]; 5] = [&[], &[0], &[0, 0], &[127, 128, 1 << 14, u32::MAX], &[128, 127]];
        let mut sequences = Sequences::default();
        for _ in 0..2 {
            for (number, sequence) in (0..).zip(all) {
                assert_eq!(sequences.intern(sequence.iter().copied()), number);
                assert_eq!(sequences.get(number).collect::<Vec<_>>(), sequence);
            }
        }
    }
}
