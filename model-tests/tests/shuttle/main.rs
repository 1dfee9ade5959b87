//! Crowds of 8 to 16 tasks on the typed API, under shuttle's random and PCT schedulers.
//!
//! A seed fixes a crowd and its schedules. `SHUTTLE_SEEDS=FIRST..END` says which seeds run, so it scales the run
//! up, splits it across machines, and replays a failure.

mod crowd;
mod programs;

use std::collections::BTreeSet;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use rendez::shuttle::Checker;
use shuttle::scheduler::{PctScheduler, RandomScheduler, Scheduler};

use crowd::Sight;

const DEFAULT_SEEDS: Range<u64> = 0..60;

/// PCT learns from the first of them how long a run is.
const SCHEDULES_PER_SEED: usize = 10;

fn parse_seeds(text: &str) -> Option<Range<u64>> {
    let (first, end) = text.split_once("..")?;
    Some(first.trim().parse().ok()?..end.trim().parse().ok()?).filter(|seeds| !seeds.is_empty())
}

fn seeds() -> Range<u64> {
    let Some(text) = std::env::var_os("SHUTTLE_SEEDS") else { return DEFAULT_SEEDS };
    let seeds = text.to_str().and_then(parse_seeds);
    seeds.unwrap_or_else(|| panic!("SHUTTLE_SEEDS is {text:?}, and must be a range such as 0..1000"))
}

fn check<S: Scheduler + 'static>(test: &str, scheduler: impl Fn(u64) -> S) {
    let seen = Arc::new(Mutex::new(BTreeSet::new()));
    for seed in seeds() {
        let seen = seen.clone();
        // A spurious wake-up can make up for a lost one, so only every other seed has them.
        let checker = Checker::new().spurious_wakeups(seed % 2 == 1);
        let run = || checker.check(scheduler(seed), move || seen.lock().unwrap().extend(crowd::run(seed)));
        if catch_unwind(AssertUnwindSafe(run)).is_err() {
            let setting = format!("SHUTTLE_SEEDS={seed}..{}", seed + 1);
            panic!("replay with: {setting} cargo test --features loom --test shuttle {test}");
        }
    }
    if seeds().end - seeds().start >= DEFAULT_SEEDS.end {
        let missed: Vec<Sight> = Sight::all().filter(|it| !seen.lock().unwrap().contains(it)).collect();
        assert_eq!(missed, [], "what no crowd ever did");
    }
}

#[test]
fn random() {
    check("random", |seed| RandomScheduler::new_from_seed(seed, SCHEDULES_PER_SEED));
}

#[test]
fn pct() {
    let depth = |seed| 2 + (seed / 2 % 5) as usize;
    check("pct", |seed| PctScheduler::new_from_seed(seed, depth(seed), SCHEDULES_PER_SEED));
}

#[test]
fn a_setting_that_would_run_nothing_is_refused() {
    assert_eq!(parse_seeds("500..1000"), Some(500..1000));
    for text in ["", "1000", "7..7", "9..2", "-1..5", "0..=5"] {
        assert_eq!(parse_seeds(text), None, "{text}");
    }
}
