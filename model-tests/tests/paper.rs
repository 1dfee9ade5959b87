//! The errata of docs/paper.md. For each, loom finds the bad outcome in the printed code, under exactly the
//! readings of ACTIVATE that the test names, and never in the reference. The page must show its shortest schedule.

mod scenario;

use std::time::Duration;

use scenario::Alternative::{Accept, Closed, Delay, Else};
use scenario::CallKind::{Conditional, Normal, Timed};
use scenario::Reading::{Counted, Dropped, Remembered};
use scenario::Seen::{Body, GaveUp, Hang, NotServed, Raised, Served};
use scenario::Statement::{Call, Count, Enter, Leave, Select};
use scenario::{Exception, Outcome, Program, Reading, Seen, TaskName, printed, reference};

const S: TaskName = 0;
const A: TaskName = 1;
const B: TaskName = 2;
const SHORT: Duration = Duration::from_secs(1);
const LONG: Duration = Duration::from_secs(10);
const ALL: &[Reading] = &Reading::ALL;

/// Checks one fault, and returns its shortest schedule under the last of the `readings`.
#[track_caller]
fn fault(program: Program, readings: &[Reading], bad: impl Fn(&Outcome) -> bool) -> String {
    let repaired = reference(program);
    assert_eq!(repaired.keys().find(|outcome| bad(outcome)), None, "the reference has the fault");
    let shortest = |reading| {
        let schedules = printed(program, reading).into_iter().filter(|(outcome, _)| bad(outcome));
        Some((reading, schedules.map(|(_, schedule)| (schedule.len(), schedule)).min()?.1))
    };
    let (found, mut schedules): (Vec<Reading>, Vec<_>) =
        Reading::ALL.into_iter().filter_map(shortest).unzip();
    assert_eq!(found, readings, "the readings under which the printed code has the fault");
    schedules.pop().unwrap().join("\n")
}

#[track_caller]
fn documented(erratum: &str, schedule: String) {
    let page = include_str!("../../docs/paper.md").replace('\r', "");
    let section = page.split("\n### ").find(|section| section.starts_with(&format!("{erratum}:")));
    let shown = section.is_some_and(|section| section.contains(&format!("```text\n{schedule}\n```")));
    assert!(shown, "docs/paper.md should show this under {erratum}:\n{schedule}");
}

fn lost(outcome: &Outcome, caller: TaskName) -> bool {
    outcome[S].contains(&Body(caller)) && matches!(outcome[caller][..], [NotServed { .. }])
}

fn hangs_after_its_body(outcome: &Outcome) -> bool {
    outcome[S] == [Body(A)] && outcome[A] == [Hang]
}

fn served(outcome: &Outcome) -> bool {
    outcome[A] == [Served]
}

const TIMED_CALL_AND_ACCEPT: Program = &[&[Enter(0), Leave], &[Call(0, Timed(SHORT))]];

#[test]
fn e1_the_body_runs_and_the_caller_reports_a_timeout() {
    documented("E1", fault(TIMED_CALL_AND_ACCEPT, ALL, |outcome| lost(outcome, A)));
}

#[test]
fn e2_a_timed_call_never_succeeds_on_a_select() {
    const PROGRAM: Program = &[&[Select(&[Accept(0), Accept(1)]), Leave], &[Call(0, Timed(SHORT))]];
    documented("E2", fault(PROGRAM, ALL, hangs_after_its_body));
    fault(PROGRAM, ALL, |outcome| lost(outcome, A));
    for reading in Reading::ALL {
        assert!(!printed(PROGRAM, reading).keys().any(served));
    }
    assert!(reference(PROGRAM).keys().any(served));
}

#[test]
fn e3_one_caller_takes_the_success_of_another() {
    const PROGRAM: Program = &[&[Enter(0), Leave, Enter(0), Leave], &[Call(0, Normal)], &[Call(0, Normal)]];
    documented("E3", fault(PROGRAM, ALL, |outcome| lost(outcome, A) || lost(outcome, B)));
}

/// A simple call's translation never looks at SUCCESSFUL. A conditional call's does, and takes its else part.
#[test]
fn e3_reaches_a_conditional_caller_too() {
    const PROGRAM: Program =
        &[&[Enter(0), Leave, Enter(0), Leave], &[Call(0, Conditional)], &[Call(0, Normal)]];
    fault(PROGRAM, ALL, |outcome| lost(outcome, A));
}

#[test]
fn e4_a_conditional_call_blocks_for_ever() {
    const PROGRAM: Program = &[&[Select(&[Accept(0), Delay(LONG)]), Leave], &[Call(0, Conditional)]];
    documented("E4", fault(PROGRAM, ALL, |outcome| outcome[A] == [Hang]));
}

#[test]
fn e5_the_two_wake_ups_of_a_timed_caller_merge() {
    documented("E5", fault(TIMED_CALL_AND_ACCEPT, &[Dropped, Remembered], hangs_after_its_body));
}

#[test]
fn e6_a_call_with_no_delay_is_never_tried() {
    const PROGRAM: Program = &[&[Enter(0), Leave], &[Call(0, Timed(Duration::ZERO))]];
    documented("E6", fault(PROGRAM, ALL, |outcome| outcome[A] == [NotServed { acceptor_waited: true }]));
    assert!(reference(PROGRAM).keys().any(served));
}

#[test]
fn e7_each_expired_call_puts_off_the_timeout() {
    const SERVER: &[scenario::Statement] = &[Select(&[Accept(0), Delay(LONG)]), Leave];
    const ONE: Program = &[SERVER, &[Call(0, Timed(SHORT))]];
    const TWO: Program = &[SERVER, &[Call(0, Timed(SHORT)); 2]];
    let put_off = |least| move |outcome: &Outcome| matches!(outcome[S][..], [GaveUp { put_off, .. }] if put_off >= least);
    documented("E7", fault(ONE, ALL, put_off(Duration::from_nanos(1))));
    fault(TWO, ALL, put_off(2 * SHORT));
}

#[test]
fn e8_a_selected_conditional_call_is_rejected_by_its_twin() {
    const PROGRAM: Program = &[&[Select(&[Accept(0), Accept(0)]), Leave], &[Call(0, Conditional)]];
    documented("E8", fault(PROGRAM, ALL, |outcome| lost(outcome, A)));
    fault(PROGRAM, ALL, |outcome| outcome[S] == [Raised(Exception::ConstraintError)]);
}

#[test]
fn e9_a_call_being_served_still_counts() {
    const PROGRAM: Program = &[&[Enter(0), Count(0), Leave], &[Call(0, Normal)]];
    documented("E9", fault(PROGRAM, ALL, |outcome| !outcome[S].contains(&Seen::Counted(0))));
}

#[test]
fn e9_an_expired_call_still_counts() {
    const PROGRAM: Program = &[&[Enter(1), Leave, Count(0)], &[Call(0, Timed(SHORT)), Call(1, Normal)]];
    documented("E9", fault(PROGRAM, ALL, |outcome| !outcome[S].contains(&Seen::Counted(0))));
}

fn ends_early(outcome: &Outcome) -> bool {
    matches!(outcome[S].last(), Some(GaveUp { after, .. }) if *after < LONG)
}

#[test]
fn e10_a_spare_wake_up_ends_a_later_wait_early() {
    const PROGRAM: Program =
        &[&[Enter(0), Leave, Select(&[Closed, Delay(LONG)])], &[Call(0, Normal)], &[Call(0, Normal)]];
    documented("E10", fault(PROGRAM, &[Counted], ends_early));
}

/// It takes only one caller, and one remembered wake-up, if the call comes just after a select's alarm.
#[test]
fn e10_needs_no_counting_after_a_timeout() {
    const PROGRAM: Program =
        &[&[Select(&[Accept(0), Delay(LONG)]), Leave, Select(&[Closed, Delay(LONG)])], &[Call(0, Normal)]];
    documented("E10", fault(PROGRAM, &[Remembered, Counted], ends_early));
}

#[test]
fn e11_the_longest_delay_counts_as_closed() {
    const PROGRAM: Program = &[&[Select(&[Closed, Delay(Duration::MAX)])]];
    documented("E11", fault(PROGRAM, ALL, |outcome| outcome[S] == [Raised(Exception::ProgramError)]));
}

/// The other half of E11 is refuted: a delay that is ignored cannot be told from one that outlasts the clock.
#[test]
fn e11_does_no_harm_beside_an_open_accept() {
    const SERVER: &[scenario::Statement] = &[Select(&[Accept(0), Delay(Duration::MAX)]), Leave];
    agree(&[SERVER]);
    agree(&[SERVER, &[Call(0, Normal)]]);
}

#[track_caller]
fn agree(program: Program) {
    let repaired: Vec<Outcome> = reference(program).into_keys().collect();
    for reading in Reading::ALL {
        assert_eq!(printed(program, reading).into_keys().collect::<Vec<_>>(), repaired, "{reading:?}");
    }
}

/// The faults above are the paper's, not those of a transcription that works nowhere.
#[test]
fn the_printed_code_is_right_on_the_plain_cases() {
    agree(&[&[Enter(0), Leave], &[Call(0, Normal)]]);
    agree(&[&[Enter(0), Leave], &[Call(0, Conditional)]]);
    agree(&[&[Select(&[Accept(0), Else]), Leave], &[Call(0, Normal)]]);
    agree(&[&[Select(&[Accept(0), Accept(1)]), Leave], &[Call(0, Normal)], &[Call(1, Normal)]]);
    agree(&[&[Select(&[Closed, Delay(LONG), Delay(SHORT)]), Select(&[Closed, Closed])]]);
}
