//! Quickcheck holds the entry queue against a plain list. `QUICKCHECK_TESTS` scales the run.

use quickcheck::{Arbitrary, Gen, QuickCheck};
use rendez_model_tests::queue::{self, Operation};

#[derive(Clone, Debug)]
struct Any(Operation);

impl Arbitrary for Any {
    fn arbitrary(random: &mut Gen) -> Self {
        // More arrivals than departures and few closes, so that queues grow; few priorities, so that they tie.
        Self(match u8::arbitrary(random) % 64 {
            0..3 => Operation::PutBack(*random.choose(&[-1, 0, 1]).unwrap()),
            3..32 => Operation::Insert(*random.choose(&[i32::MIN, -1, 0, 0, 0, 1, i32::MAX]).unwrap()),
            32..42 => Operation::Take,
            42..52 => Operation::Expire(u8::arbitrary(random).into()),
            52..63 => Operation::Cancel((u8::arbitrary(random) % 16).into()),
            _ => Operation::Close,
        })
    }
}

fn hold(property: fn(Vec<Any>)) {
    let tests =
        std::env::var("QUICKCHECK_TESTS").map_or(2_000, |tests| tests.parse().expect("QUICKCHECK_TESTS"));
    QuickCheck::new().rng(Gen::from_size_and_seed(200, 1)).tests(tests).max_tests(tests).quickcheck(property);
}

#[test]
fn a_priority_queue_is_a_sorted_list() {
    hold(|operations| queue::check(operations.into_iter().map(|any| any.0)));
}

#[test]
fn a_fifo_queue_is_a_plain_list() {
    hold(|operations| {
        queue::check(operations.into_iter().map(|any| match any.0 {
            Operation::Insert(_) => Operation::Insert(0),
            Operation::PutBack(_) => Operation::PutBack(0),
            other => other,
        }));
    });
}
