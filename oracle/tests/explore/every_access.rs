//! The analysis of sharing against the long way, in which every access to memory is a step.
//!
//! `cargo test -p rendez-oracle --test explore -- --ignored` compares all 2,000 generated programs, and
//! `RENDEZ_ALIAS_PROGRAMS` sets another number.

use std::collections::BTreeSet;
use std::ops::Range;

use rendez_oracle::ada;
use rendez_oracle::explore::{FindingKind, Options, Outcome, explore};
use rendez_oracle::machine::{Program, StuckKind};
use rendez_spec::{Profile, Time, corpus};

/// What a search comes to. Which of several faults stops it first is a matter of order.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    Complete(Vec<Outcome>, BTreeSet<FindingKind>),
    Erroneous,
}

impl Verdict {
    /// What each outcome prints, with its lines run together.
    pub fn outputs(&self) -> Vec<String> {
        let Self::Complete(outcomes, _) = self else { panic!("the program is erroneous") };
        outcomes.iter().map(|outcome| outcome.output.concat()).collect()
    }
}

pub fn verdict(program: &Program, options: &Options<'_>) -> (Verdict, usize) {
    let mut options = *options;
    options.limits.outcomes = usize::MAX;
    match explore(program, &options) {
        Ok(found) => {
            assert!(found.is_complete() && !found.outcomes_truncated, "cut off: {:?}", found.cut_off);
            (
                Verdict::Complete(found.outcomes, found.findings.iter().map(|it| it.kind).collect()),
                found.states,
            )
        }
        Err(stuck) => {
            assert!(matches!(stuck.kind, StuckKind::Undefined(_) | StuckKind::Uninitialised), "{stuck}");
            (Verdict::Erroneous, 0)
        }
    }
}

/// A main procedure, from its declarations and statements.
pub fn main_with(declarations: &str, statements: &str) -> String {
    format!(
        "with Ada.Text_IO, Ada.Calendar, Ada.Unchecked_Deallocation; use Ada.Text_IO, Ada.Calendar;
         procedure Main is {declarations} begin {statements} end Main;"
    )
}

pub fn read(source: &str) -> Program {
    ada::load_text("main.adb", source.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{source}"))
}

/// Holds the two ways against each other, and gives the verdict and the states of each.
pub fn compare(source: &str, options: &Options<'_>) -> (Verdict, [usize; 2]) {
    let program = read(source);
    let (short, short_states) = verdict(&program, options);
    let (long, long_states) = verdict(&program, &Options { every_access: true, shuffle: None, ..*options });
    assert_eq!(short, long, "the short way, and then the long one, with {:?}:\n{source}", options.shuffle);
    (short, [short_states, long_states])
}

/// As [`compare`], and also against the search with no reduction, which takes no two addresses to be apart.
pub fn compare_thoroughly(source: &str, options: &Options<'_>) -> (Verdict, [usize; 2]) {
    let (short, states) = compare(source, options);
    let (plain, _) = verdict(&read(source), &Options { reduce: false, ..*options });
    assert_eq!(short, plain, "with the reduction, and then without, with {:?}:\n{source}", options.shuffle);
    (short, states)
}

fn compare_generated(seeds: Range<u64>) {
    let (mut racy, mut erroneous, mut states) = (0, 0, [0, 0]);
    for seed in seeds.clone() {
        let options = Options { shuffle: Some(seed), ..Options::new(Time::Any, Profile::Standard) };
        let (verdict, [short, long]) = compare_thoroughly(&crate::aliases::program(seed), &options);
        states = [states[0] + short, states[1] + long];
        match verdict {
            Verdict::Complete(outcomes, _) => racy += u64::from(outcomes.len() > 1),
            Verdict::Erroneous => erroneous += 1,
        }
    }
    println!("{seeds:?}: {racy} with several outcomes, {erroneous} erroneous, states {states:?}");
    let programs = seeds.end - seeds.start;
    assert!(racy > programs / 3 && erroneous < programs / 8, "too few programs can show a difference");
    assert!(states[0] < states[1] * 3 / 4, "the two ways hardly differ");
}

#[test]
fn the_two_ways_agree_on_the_corpus() {
    for litmus in corpus::ALL {
        for (time, profile) in [(Time::Any, Profile::Standard), (Time::Ideal, Profile::Strict)] {
            compare(litmus.source, &Options::new(time, profile));
        }
    }
}

#[test]
fn the_two_ways_agree_on_some_programs_with_aliases() {
    compare_generated(0..200);
}

#[test]
#[ignore = "takes minutes"]
fn the_two_ways_agree_on_all_programs_with_aliases() {
    compare_generated(
        0..std::env::var("RENDEZ_ALIAS_PROGRAMS").map_or(2_000, |count| count.parse().unwrap()),
    );
}
