//! Loom shows whatever a program on the typed API can do: on threads, under shuttle, and under loom without its
//! shortcuts. Otherwise it must refuse the program. `.ci/planted` shows that this catches each way of falling short.
//!
//! `RENDEZ_SEEDS` is the range of programs, as in `0..2000`.

#[path = "../deadline/watch.rs"]
mod deadline;
mod program;
mod run;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::{env, mem};

use program::{Program, Theme};
use rendez::Std;
use rendez::loom::{Checker, Gap, Loom};
use rendez::shuttle::{Checker as Sampler, Shuttle};
use run::{Outcome, Stage, WRONG, run};
use shuttle::scheduler::{DfsScheduler, PctScheduler, RandomScheduler, Scheduler};

/// Loom's search is cut off at the first of these by which it has shown all that the other runs have.
const EXECUTIONS: [u64; 2] = [600, if cfg!(debug_assertions) { 4_000 } else { 100_000 }];
/// The search without shortcuts is cut off here.
const LONG_EXECUTIONS: u64 = 1_500;
const DEPTH_FIRST_EXECUTIONS: u64 = 3_000;
const SAMPLES: usize = 40;

#[derive(Default)]
struct Seen {
    outcomes: BTreeSet<Outcome>,
    /// Whether loom found a data race.
    raced: bool,
    executions: u64,
    is_whole: bool,
}

/// Collects the outcomes of `check`, or else its complaint.
fn collect(check: impl FnOnce(Arc<Mutex<Seen>>) -> (u64, bool)) -> Result<Seen, String> {
    let seen = Arc::<Mutex<Seen>>::default();
    let (executions, is_whole) = catch_unwind(AssertUnwindSafe(|| check(seen.clone())))
        .map_err(|payload| payload.downcast::<String>().map_or("a panic".into(), |text| *text))?;
    Ok(Seen { executions, is_whole, ..mem::take(&mut seen.lock().unwrap()) })
}

fn under_loom(program: &Program, checker: Checker) -> Result<Seen, String> {
    let program = program.clone();
    let writes = format!("{program:?}").contains("Write");
    collect(|seen| {
        // No task of these programs yields more often.
        let coverage = checker.yield_bound(9).search(move || {
            let (cell, races) = (Mutex::new(writes.then(|| loom::cell::UnsafeCell::new(()))), seen.clone());
            let write = Arc::new(move || {
                let write =
                    || cell.lock().unwrap_or_else(|it| it.into_inner()).as_ref().unwrap().with_mut(|_| ());
                let raced = catch_unwind(AssertUnwindSafe(write)).is_err();
                races.lock().unwrap().raced |= raced;
            });
            let stage = Stage { write, quiet: false };
            let outcome = if program.theme == Theme::WrongKernel {
                run::<Std>(&program, stage)
            } else {
                run::<Loom>(&program, stage)
            };
            seen.lock().unwrap().outcomes.insert(outcome);
        });
        let is_cut = |gap: &Gap| matches!(gap, Gap::Executions | Gap::Preemptions(_) | Gap::Polling(_));
        (coverage.executions, !coverage.gaps.iter().any(is_cut))
    })
}

fn under_shuttle(
    program: &Program,
    checker: Sampler,
    scheduler: impl Scheduler + 'static,
) -> Result<Seen, String> {
    let program = program.clone();
    collect(|seen| {
        let executions = checker.check(scheduler, move || {
            let outcome = run::<Shuttle>(&program, Stage { write: Arc::new(|| ()), quiet: false });
            seen.lock().unwrap().outcomes.insert(outcome);
        });
        (executions, false)
    })
}

fn on_threads(program: &Program) -> Seen {
    let _deadline = deadline::start(format!(", on {program:?}"));
    let outcomes = (0..SAMPLES).map(|_| run::<Std>(program, Stage { write: Arc::new(|| ()), quiet: true }));
    Seen { outcomes: outcomes.collect(), ..Seen::default() }
}

/// The search without shortcuts, with as many preemptions as the size of the program leaves room for.
fn the_long_way(executions: u64) -> Checker {
    let checker = Checker::new().shortcuts(false).execution_bound(LONG_EXECUTIONS);
    match executions {
        ..=2 => checker,
        3..=12 => checker.preemption_bound(2),
        _ => checker.preemption_bound(1),
    }
}

fn includes(name: &str, seen: &Seen, other_name: &str, other: &Seen) -> Result<(), String> {
    match other.outcomes.difference(&seen.outcomes).next() {
        Some(outcome) => Err(format!("{name} misses {outcome:?}, which {other_name} shows")),
        None if other.raced && !seen.raced => {
            Err(format!("{name} misses a data race, which {other_name} shows"))
        }
        None => Ok(()),
    }
}

/// What became of the program, or how the runs of it differ.
fn compare(program: &Program, seed: u64) -> Result<&'static str, String> {
    let [few, many] =
        EXECUTIONS.map(|most| move || under_loom(program, Checker::new().execution_bound(most)));
    let mut loom = few()?;
    let long = under_loom(program, the_long_way(loom.executions))?;
    let others = [
        ("a run on threads", &on_threads(program)),
        (
            "shuttle",
            &under_shuttle(
                program,
                Sampler::new().shortcuts(false),
                RandomScheduler::new_from_seed(seed, SAMPLES),
            )?,
        ),
        ("shuttle", &under_shuttle(program, Sampler::new(), PctScheduler::new_from_seed(seed, 3, SAMPLES))?),
        ("loom without shortcuts", &long),
    ];
    let includes_all =
        |loom: &Seen| others.iter().try_for_each(|(name, other)| includes("loom", loom, name, other));
    if !loom.is_whole && includes_all(&loom).is_err() {
        loom = many()?;
    }
    let is_wrong = |outcome: &&Outcome| outcome.values().flatten().any(|sight| sight.starts_with(WRONG));
    if let Some(wrong) = loom.outcomes.iter().find(is_wrong) {
        return Err(format!("loom shows {wrong:?}"));
    }
    match includes_all(&loom) {
        Err(_) if !loom.is_whole => return Ok(TOO_LARGE),
        verdict => verdict?,
    }
    if long.is_whole {
        includes("loom without shortcuts", &long, "loom", &loom)?;
    }
    // Late readings can make up for a race with the clock that is not seen.
    if program.theme == Theme::Clock {
        let on_time = under_loom(program, Checker::new().late_readings(0).execution_bound(EXECUTIONS[1]))?;
        let scheduler = RandomScheduler::new_from_seed(seed, SAMPLES);
        let sampled = under_shuttle(program, Sampler::new().late_readings(0), scheduler)?;
        if on_time.is_whole {
            includes("loom", &on_time, "shuttle, with no late reading,", &sampled)?;
        }
    }
    if program.theme == Theme::Choices && program.main.len() == 1 {
        let scheduler = DfsScheduler::new(Some(DEPTH_FIRST_EXECUTIONS as usize), true);
        let depth_first = under_shuttle(program, Sampler::new(), scheduler)?;
        if depth_first.executions < DEPTH_FIRST_EXECUTIONS {
            includes("shuttle's depth-first search", &depth_first, "loom", &loom)?;
        }
    }
    Ok("no difference")
}

const TOO_LARGE: &str = "too large";
const REFUSED: &str = "refused";

fn seeds() -> Range<u64> {
    let Ok(text) = env::var("RENDEZ_SEEDS") else { return 0..72 };
    let range = text.split_once("..").and_then(|(from, to)| Some(from.parse().ok()?..to.parse().ok()?));
    range.filter(|it| !it.is_empty()).expect("RENDEZ_SEEDS is a range such as 0..2000")
}

#[test]
fn loom_shows_all_that_a_program_can_do() {
    let mut tally = BTreeMap::<&str, usize>::new();
    for seed in seeds() {
        let program = program::draw(seed);
        let verdict = match compare(&program, seed) {
            Ok(verdict) => verdict,
            Err(why) if program.theme == Theme::WrongKernel && why.contains("cannot explore") => {
                "refused for its kernel"
            }
            Err(why) if why.contains("catches or resumes a panic while another task unwinds") => REFUSED,
            Err(why) => panic!("{why}\n{program:?}\nrun it alone with RENDEZ_SEEDS={seed}..{}", seed + 1),
        };
        println!("{seed}: {verdict}: {program:?}");
        *tally.entry(verdict).or_default() += 1;
    }
    println!("{tally:#?}");
    let passed_over: usize = [TOO_LARGE, REFUSED].iter().filter_map(|it| tally.get(it)).sum();
    assert!(10 * passed_over <= seeds().count().max(10), "too many programs were passed over");
}
