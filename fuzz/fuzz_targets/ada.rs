//! The Ada reader gives a program or a diagnostic for any bytes, and never panics or hangs.
#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};

fuzz_target!(|source: &[u8]| {
    if let Err(diagnostic) = rendez_oracle::ada::load_text("fuzz.adb", source) {
        assert!(
            diagnostic.to_string().starts_with("fuzz.adb") || diagnostic.to_string().starts_with("built-in")
        );
    }
});

// Changing bytes seldom gets past the parser, so most changes put one word or line in another's place.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let seed = u64::from(seed).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let [kind, target, source] = [56, 36, 16].map(|shift| (seed >> shift) as usize & 0xF_FFFF);
    let text = &data[..size];
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let mut pieces: Vec<&[u8]> = match kind % 8 {
        0 | 1 => return fuzzer_mutate(data, size, max_size),
        2..=4 => text.split_inclusive(|byte| *byte == b'\n').collect(),
        _ => text.chunk_by(|one, next| is_word(one) == is_word(next)).collect(),
    };
    let count = pieces.len().max(1);
    let Some(&piece) = pieces.get(source % count) else { return fuzzer_mutate(data, size, max_size) };
    match kind % 8 {
        2 => drop(pieces.remove(target % count)),
        3 => pieces.insert(target % count, piece),
        4 => pieces[target % count] = piece,
        // Words and what lies between them alternate.
        _ => pieces[(target % count / 2 * 2 + source % count % 2).min(count - 1)] = piece,
    }
    let changed = pieces.concat();
    let size = changed.len().min(max_size);
    data[..size].copy_from_slice(&changed[..size]);
    size
});
