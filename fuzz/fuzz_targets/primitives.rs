//! Sequences of requests on the real primitives, with the model following. The input is the schedule too.
#![no_main]

use rendez_model_tests::lockstep::{MOVE, check};

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    check(script, 0);
    check(script, script.first().map_or(0, |policy| !policy >> 1));
});

// A byte more or less garbles every later move, so most mutations add, drop or shift whole ones.
libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut random = fastrand::Rng::with_seed(seed.into());
    if size == 0 || random.u8(..4) == 0 {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    }
    let mut moves: Vec<[u8; MOVE]> = data[1..size].as_chunks().0.to_vec();
    for _ in 0..random.u8(1..=4) {
        let old = (!moves.is_empty()).then(|| random.usize(..moves.len()));
        let new = match (random.u8(..4), old) {
            (0, Some(old)) => moves.remove(old),
            (1, Some(old)) => moves[old],
            _ => std::array::from_fn(|_| random.u8(..)),
        };
        if random.u8(..8) > 0 {
            moves.insert(random.usize(..=moves.len()), new);
        }
    }
    moves.truncate(max_size.saturating_sub(1) / MOVE);
    data[1..][..moves.len() * MOVE].copy_from_slice(moves.as_flattened());
    1 + moves.len() * MOVE
});
