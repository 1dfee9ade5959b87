//! The generator's programs are readable by the oracle, stable, varied, and shrink to nothing.

use std::collections::BTreeSet;

use rendez_oracle::ada;
use rendez_oracle::explore::{Exploration, Options, explore};
use rendez_oracle::generate::Program;
use rendez_oracle::outcome::End;
use rendez_spec::{Profile, Time};

fn series(count: u64) -> impl Iterator<Item = Program> {
    (1..=count).map(|index| Program::new(0, index))
}

fn explored(program: &Program) -> Exploration {
    let loaded = ada::load_text("generated.adb", program.to_string().as_bytes());
    let loaded = loaded.unwrap_or_else(|error| panic!("{error}\n{program}"));
    explore(&loaded, &Options::new(Time::Any, Profile::Standard))
        .unwrap_or_else(|stuck| panic!("{stuck}\n{program}"))
}

/// A program of some size in which a simple call gets an exception from the accept body on every schedule.
pub fn with_exception_in_a_sure_call() -> Program {
    let is_sure = |program: &Program| {
        let outcomes = explored(program).outcomes;
        let has_it = |line: &String| line.contains("simple call") && line.ends_with("GOT_OOPS");
        outcomes.iter().all(|outcome| outcome.output.len() > 4 && outcome.output.iter().any(has_it))
    };
    // Those with an abort or a timer have many states, and few sure calls.
    let is_promising = |program: &Program| {
        let text = program.to_string();
        text.contains("raise") && !text.contains("abort") && !text.contains("timed")
    };
    series(500).filter(is_promising).find(is_sure).unwrap()
}

/// Bug reports name programs by seed and index, so a change here needs a new series, not a new number.
#[test]
fn a_seed_keeps_its_programs() {
    let text: String =
        series(500).chain([Program::new(u64::MAX, 1)]).map(|program| program.to_string()).collect();
    let hash = text.bytes().fold(0u64, |hash, byte| hash.wrapping_mul(1_000_003).wrapping_add(byte.into()));
    assert_eq!(hash, 7_752_834_819_165_759_473);
}

#[test]
fn only_an_unedited_program_is_recognised() {
    let program = Program::new(3, 14);
    let text = program.to_string();
    assert_eq!(Program::recognise(&text), Some(program.clone()));
    assert_eq!(Program::recognise(&text.replace('\n', "\r\n")), Some(program));
    assert_eq!(Program::recognise(&text.replace("Nothing", "Naught")), None);
}

#[test]
fn every_feature_meets_every_other() {
    let features = [
        "simple call",
        "conditional call",
        "timed call",
        ":= Accepted",
        "Else_Part",
        "Delay_1",
        "Delay_2",
        "terminate;",
        "end loop;",
        "when False",
        "'Count = 0",
        "Program_Error",
        "raise Oops",
        "requeue T",
        "requeue F;",
        " with abort;",
        "abort T",
        "task T5",
        "accept G (",
        "'Count is",
        "'Callable",
        "'Terminated",
        "Priority_Queuing",
        "Set_Priority",
    ];
    let mut unmet: BTreeSet<_> =
        features.iter().flat_map(|one| features.iter().map(move |other| (one, other))).collect();
    for text in series(5000).map(|program| program.to_string()) {
        let present: Vec<_> = features.iter().filter(|feature| text.contains(**feature)).collect();
        unmet.retain(|(one, other)| !(present.contains(one) && present.contains(other)));
        if unmet.is_empty() {
            return;
        }
    }
    panic!("{unmet:?}");
}

#[test]
fn programs_are_searched_to_the_end_and_few_can_deadlock() {
    let searches: Vec<Exploration> = series(16).map(|program| explored(&program)).collect();
    assert!(searches.iter().all(|search| search.is_complete() && !search.can_loop));
    let can_deadlock =
        |search: &&Exploration| search.outcomes.iter().any(|outcome| outcome.end == End::Deadlock);
    assert!(searches.iter().filter(can_deadlock).count() <= 4);
}

#[test]
fn shrinking_keeps_programs_readable_and_ends_at_the_empty_one() {
    for (turn, mut program) in series(6).enumerate() {
        while let smaller @ [_, ..] = &program.smaller()[..] {
            program = smaller[turn * 7 % smaller.len()].clone();
            let loaded = ada::load_text("shrunk.adb", program.to_string().as_bytes());
            assert!(loaded.is_ok(), "{}\n{program}", loaded.unwrap_err());
        }
        assert!(!program.to_string().contains("task"), "{program}");
    }
}
