//! Seeded random scripts on the real primitives, with the model following. `LOCKSTEP_SCRIPTS` scales the run.

use std::collections::HashSet;
use std::mem::discriminant;
use std::panic::{catch_unwind, set_hook, take_hook};

use rendez_model_tests::lockstep::{Event, MOVE, check};
use rendez_spec::{Reply, TaskId};

/// Verbs that only matter together: rendezvous, queues in order of priority, and the lives of tasks.
const THEMES: [&str; 4] = ["cse", "cse", "ccccccppppppaaaeee", "nnnnAAAAvvzl"];

/// Each script keeps to a few verbs and operands of its own, so that rare ones meet.
fn script(seed: u64) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    let theme = THEMES[random.usize(..THEMES.len())];
    let verbs: Vec<u8> = (0..10).map(|_| random.u8(..)).chain(theme.bytes()).collect();
    // To a select, `0` means that every guard is false.
    let firsts: Vec<u8> = (0..7).map(|_| random.u8(..)).chain(*b"0").collect();
    let mut script = vec![random.u8(..)];
    for _ in 0..150 {
        let (verb, first) = (verbs[random.usize(..verbs.len())], firsts[random.usize(..firsts.len())]);
        script.extend([random.u8(..), verb, first, random.u8(..), random.u8(..)]);
    }
    script
}

fn shrink(mut script: Vec<u8>, futures: u8) -> Vec<u8> {
    // Only the last of the many failures is worth reading.
    let hook = take_hook();
    set_hook(Box::new(|_| {}));
    for start in (1..script.len()).step_by(MOVE).rev() {
        let shorter = [&script[..start], &script[start + MOVE..]].concat();
        if catch_unwind(|| check(&shorter, futures)).is_err() {
            script = shorter;
        }
    }
    set_hook(hook);
    script
}

#[test]
fn the_model_explains_every_run_of_threads() {
    explain_runs(|_| 0);
}

#[test]
fn the_model_explains_every_run_of_futures() {
    explain_runs(|_| u8::MAX);
}

#[test]
fn the_model_explains_every_run_of_threads_beside_futures() {
    explain_runs(|seed| seed as u8);
}

fn explain_runs(futures: fn(u64) -> u8) {
    let scripts =
        std::env::var("LOCKSTEP_SCRIPTS").map_or(1_000, |count| count.parse().expect("LOCKSTEP_SCRIPTS"));
    let mut heard = HashSet::new();
    for seed in 0..scripts {
        let futures = futures(seed);
        let Ok(events) = catch_unwind(|| check(&script(seed), futures)) else {
            let shrunk = shrink(script(seed), futures);
            eprintln!("seed {seed} fails, and shrinks to b\"{}\"", shrunk.escape_ascii());
            check(&shrunk, futures);
            panic!("seed {seed} fails only at times");
        };
        heard.extend(events.iter().filter_map(|event| match event {
            Event::Heard(_, reply) => Some(discriminant(reply)),
            _ => None,
        }));
    }
    use Reply::*;
    let accepted = Accepted { alternative: 0, caller: TaskId::MAIN };
    for reply in [Start, Served, Raised, Cancelled, TaskingError, ProgramError, accepted, Chose(0), Count(0)]
    {
        assert!(heard.contains(&discriminant(&reply)), "no script reached {reply:?}");
    }
}

/// Each seed is written to reach one corner, such as a priority that is inherited.
#[test]
fn the_model_explains_the_seeds_of_the_fuzzer() {
    let corpus =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../fuzz/corpus/primitives")).unwrap();
    let paths = corpus.map(|file| file.unwrap().path());
    let seeds: Vec<_> = paths.filter(|path| path.extension().is_some()).collect();
    assert!(!seeds.is_empty());
    for seed in seeds {
        eprintln!("{}", seed.display());
        for futures in [0, u8::MAX] {
            let events = check(&std::fs::read(&seed).unwrap(), futures);
            assert!(events.iter().any(|event| matches!(event, Event::Heard(..))), "it does nothing");
        }
    }
}
