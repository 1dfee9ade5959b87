//! The entry queue against a plain list. An operation is a letter and an operand, so that seeds are text.
#![no_main]

use rendez_model_tests::queue::{self, Operation};

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    queue::check(script.as_chunks().0.iter().map(|&[letter, operand]| {
        let operand = operand.wrapping_sub(b'0');
        match letter {
            b't' => Operation::Take,
            b'e' => Operation::Expire(operand.into()),
            b'c' => Operation::Cancel(operand.into()),
            b'p' => Operation::PutBack(operand.cast_signed().into()),
            b'x' => Operation::Close,
            _ => Operation::Insert(operand.cast_signed().into()),
        }
    }));
});
