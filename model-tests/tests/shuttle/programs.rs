//! Whole programs from the generator of `rendez generate`, run on the reference and held against the model.
//!
//! proptest draws the programs and shrinks one that fails. `PROPTEST_CASES` says how many are drawn, and
//! `PROPTEST_RNG_SEED` from which series. With `--nocapture`, the test shows how often each rule was reached.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use proptest::prelude::*;
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use rendez::shuttle::{Checker, Shuttle, detect_deadlock};
use rendez_oracle::explore::{self, Outcome};
use rendez_oracle::generate::Program;
use rendez_oracle::run::{self, Runner};
use rendez_oracle::{ada, machine};
use rendez_spec::{Profile, Rule, Time};
use shuttle::scheduler::RandomScheduler;

const DEFAULT_CASES: u32 = 100;
const SCHEDULES: usize = 40;

/// A program with more states than this is counted and passed over, and another is drawn.
const MOST_STATES: usize = 10_000;

/// The rules that a compiler keeps, which no run need reach.
const KEPT_BY_COMPILER: [Rule; 2] = [Rule::OwnerAccepts, Rule::SelectShape];

#[derive(Debug)]
struct Programs;

/// Tries the cuts of the smallest failing program in turn, and starts afresh from each that fails too.
struct Cuts {
    current: Program,
    untried: std::vec::IntoIter<Program>,
    smallest_failure: Program,
}

impl Strategy for Programs {
    type Tree = Cuts;
    type Value = Program;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let current = Program::new(0, runner.rng().next_u32().into());
        Ok(Cuts { smallest_failure: current.clone(), current, untried: Vec::new().into_iter() })
    }
}

impl ValueTree for Cuts {
    type Value = Program;

    fn current(&self) -> Program {
        self.current.clone()
    }

    fn simplify(&mut self) -> bool {
        self.smallest_failure = self.current.clone();
        self.untried = self.current.smaller().into_iter();
        self.complicate()
    }

    fn complicate(&mut self) -> bool {
        let next = self.untried.next();
        let has_next = next.is_some();
        self.current = next.unwrap_or_else(|| self.smallest_failure.clone());
        has_next
    }
}

#[derive(Default)]
struct Tally {
    programs: usize,
    too_large: usize,
    allowed: usize,
    seen: usize,
    /// For each rule, the programs in which the model took a step that cites it.
    reached: BTreeMap<Rule, usize>,
}

fn load(text: &str) -> Arc<machine::Program> {
    Arc::new(ada::load_text("generated.adb", text.as_bytes()).unwrap_or_else(|error| panic!("{error}")))
}

fn outcomes_on_the_reference(program: Arc<machine::Program>) -> BTreeSet<Outcome> {
    let seen = Arc::new(Mutex::new(BTreeSet::new()));
    // A spurious wake-up can make up for a lost one, so only half of the schedules have them.
    for spurious in [false, true] {
        let (program, seen) = (program.clone(), seen.clone());
        let scheduler = RandomScheduler::new_from_seed(spurious.into(), SCHEDULES / 2);
        Checker::new().spurious_wakeups(spurious).check(scheduler, move || {
            let runner = Runner::<Shuttle>::new(&program, run::Options::default());
            let _ = detect_deadlock(|| runner.execute());
            seen.lock().unwrap().insert(runner.finish().unwrap().outcome);
        });
    }
    std::mem::take(&mut seen.lock().unwrap())
}

/// With a `fault`, the reference runs what that makes of each program.
fn check(cases: u32, fault: Option<fn(&str) -> String>) -> Result<Tally, TestError<Program>> {
    let mut config =
        Config { cases, failure_persistence: None, max_shrink_iters: 5_000, ..Config::default() };
    config.max_global_rejects = config.max_global_rejects.max(cases);
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(0);
    }
    let tally = RefCell::new(Tally::default());
    TestRunner::new(config).run(&Programs, |program| {
        let (text, mut tally) = (program.to_string(), tally.borrow_mut());
        let faulty = fault.map(|plant| plant(&text));
        if faulty.as_ref() == Some(&text) {
            return Ok(());
        }
        let mut options = explore::Options::new(Time::Any, Profile::Strict);
        options.limits.states = MOST_STATES;
        let model = explore::explore(&load(&text), &options).unwrap();
        tally.too_large += usize::from(!model.is_complete());
        prop_assume!(model.is_complete());

        let seen = outcomes_on_the_reference(load(faulty.as_ref().unwrap_or(&text)));
        for outcome in &seen {
            prop_assert!(model.has(outcome), "the model forbids {outcome}");
        }
        tally.programs += 1;
        tally.allowed += model.outcomes.len();
        tally.seen += seen.len();
        model.rules.iter().for_each(|rule| *tally.reached.entry(rule).or_default() += 1);
        Ok(())
    })?;
    Ok(tally.into_inner())
}

#[test]
fn the_model_allows_all_that_the_reference_does() {
    let cases =
        if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { DEFAULT_CASES };
    let tally = check(cases, None).unwrap_or_else(|failure| panic!("{failure}"));
    let Tally { programs, too_large, allowed, seen, reached } = tally;
    println!("{programs} programs under {SCHEDULES} schedules each; {too_large} more had too many states");
    println!("the reference showed {seen} of the {allowed} outcomes that the model listed");
    for rule in Rule::ALL {
        println!("{:>7} reached {rule}", reached.get(rule).unwrap_or(&0));
    }
    assert!(programs > 0, "no program was tried");
    // Another series may take many more programs to reach the rarest rules.
    let is_default_series = Config::default().rng_seed == RngSeed::Random;
    if cases >= DEFAULT_CASES * if is_default_series { 1 } else { 10 } {
        assert!(too_large * 2 < programs, "too many programs were passed over");
        let missed =
            Rule::ALL.iter().filter(|rule| !reached.contains_key(rule) && !KEPT_BY_COMPILER.contains(rule));
        assert_eq!(missed.collect::<Vec<_>>(), [] as [&Rule; 0], "rules that no program reached");
    }
}

#[test]
fn a_requeue_that_does_not_shield_its_call_is_caught_and_shrunk() {
    fn always_with_abort(text: &str) -> String {
        let is_shielding =
            |line: &str| line.trim_start().starts_with("requeue") && !line.contains("with abort");
        let unshielded =
            |line: &str| line.replace(';', if is_shielding(line) { " with abort;" } else { ";" });
        text.lines().map(|line| unshielded(line) + "\n").collect()
    }
    let Err(TestError::Fail(reason, smallest)) = check(1_000, Some(always_with_abort)) else {
        panic!("the planted fault was missed");
    };
    assert!(reason.message().contains("the model forbids"), "{reason}");
    let text = smallest.to_string();
    assert_eq!(text.matches("requeue ").count(), 1, "{text}");
    assert!(text.matches("Put_Line").count() <= 4, "a call and an accept or two are enough:\n{text}");
}
