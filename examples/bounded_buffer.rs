//! A producer and a consumer share a buffer of four items. Guards close `put` when it is full, and `get` when it
//! is empty.

use std::collections::VecDeque;

use rendez::{Owner, scope, select, task};

const CAPACITY: usize = 4;

task! {
    type Buffer<T> {
        entry put(item: T);
        entry get() -> T;
    }
}

fn buffer<T: Send + 'static>(me: Buffer<T, Owner>) {
    let mut items = VecDeque::new();
    loop {
        select! {
            when items.len() < CAPACITY => accept me.put(item) { items.push_back(item) }
            or when !items.is_empty() => accept me.get() { items.pop_front().unwrap() }
            or terminate
        }
    }
}

fn squares() -> Vec<u32> {
    scope(|s| {
        let buffer = s.task::<Buffer<u32>>(buffer);
        let put = buffer.put.clone();
        s.spawn(move || (1..=10).for_each(|n| put.call(n * n).unwrap()));
        (1..=10).map(|_| buffer.get().unwrap()).collect()
    })
}

fn main() {
    println!("{:?}", squares());
}

#[test]
fn items_arrive_in_order() {
    assert_eq!(squares(), [1, 4, 9, 16, 25, 36, 49, 64, 81, 100]);
}

#[test]
fn a_full_buffer_hands_the_item_back() {
    scope(|s| {
        let buffer = s.task::<Buffer<usize>>(buffer);
        (0..CAPACITY).for_each(|n| buffer.put(n).unwrap());
        let refused = buffer.put.call_timeout(99, std::time::Duration::from_millis(5));
        assert_eq!(refused, Err(rendez::CallError::Cancelled(99)));
    });
}
