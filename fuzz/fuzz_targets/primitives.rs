//! Sequences of requests on the real primitives, with the model following. The input is the schedule too.
#![no_main]

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    rendez_model_tests::lockstep::check(script);
});
