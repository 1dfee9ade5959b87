//! The protocol's own state machines under stateright. Each search visits every state of a small scenario, so it is a
//! proof for those callers, calls, restarts and sessions, and for no more. `--nocapture` shows the sizes.

mod contract;
mod scenario;
mod shared;
mod spec;
mod task;
mod world;

use std::collections::BTreeSet;

use contract::{AT_MOST_ONCE, CANCELLED, counterexample, search};
use rendez_spec::Profile;
use scenario::Kind::{Conditional, Simple, Timed, Withdrawn};
use scenario::{Fault, Kind, Scenario};
use task::Statement::{self, Accept, AcceptAndRaise, AcceptOrDelay};

/// Nobody crashes, and no lease ends.
fn in_time(callers: &[&[Kind]], body: &[Statement]) -> Scenario {
    let callers = callers.iter().map(|calls| calls.to_vec()).collect();
    Scenario { callers, body: body.into(), starts_bound: true, ..Scenario::default() }
}

/// Each side restarts once, and any lease can end.
fn with_crashes(callers: &[&[Kind]], body: &[Statement]) -> Scenario {
    Scenario { leases_end: true, host_restarts: 1, caller_restarts: 1, ..in_time(callers, body) }
}

/// The contract holds, and callers are told just these things, so that no row holds for want of a case.
#[track_caller]
fn holds(scenario: Scenario, endings: &[&str]) {
    let seen = search(&scenario);
    println!("{} states in {scenario:?}", seen.states);
    assert_eq!(seen.endings, BTreeSet::from_iter(endings.iter().map(|&it| it.to_owned())));
}

#[test]
fn the_contract_holds_for_two_callers_when_either_side_restarts() {
    let scenario = with_crashes(&[&[Timed], &[Simple]], &[Accept]);
    holds(scenario, &["Served", "Cancelled", "TaskingError", "NotSent", "Unknown"]);
}

#[test]
#[ignore = "it takes minutes: run it with --release"]
fn the_contract_holds_for_two_callers_who_renew_when_either_side_restarts() {
    let scenario = Scenario { renews: true, ..with_crashes(&[&[Timed], &[Simple]], &[Accept]) };
    holds(scenario, &["Served", "Cancelled", "TaskingError", "NotSent", "Unknown"]);
}

#[test]
fn the_contract_holds_for_two_callers_who_renew() {
    let scenario = Scenario {
        renews: true,
        leases_end: true,
        ..in_time(&[&[Conditional], &[Timed]], &[AcceptAndRaise])
    };
    holds(scenario, &["Raised", "Cancelled", "TaskingError", "NotSent", "Unknown"]);
}

#[test]
fn the_contract_holds_for_two_callers_who_bind_while_either_side_restarts() {
    let scenario = Scenario {
        starts_bound: false,
        leases_end: false,
        ..with_crashes(&[&[Timed], &[Simple]], &[Accept])
    };
    holds(scenario, &["Served", "Cancelled", "TaskingError"]);
}

#[test]
fn the_contract_holds_for_a_caller_who_binds_again() {
    let scenario = Scenario {
        starts_bound: false,
        renews: true,
        spare_sessions: 1,
        ..with_crashes(&[&[Timed]], &[Accept])
    };
    holds(scenario, &["Served", "Cancelled", "NotSent", "Unknown"]);
}

#[test]
fn the_contract_holds_when_a_slot_is_used_again() {
    let scenario = in_time(&[&[Withdrawn, Timed]], &[Accept, Accept]);
    let scenario =
        Scenario { starts_bound: false, renews: true, leases_end: true, spare_sessions: 1, ..scenario };
    holds(scenario, &["Served", "Cancelled", "NotSent", "Unknown"]);
}

#[test]
fn the_contract_holds_when_the_host_is_full_or_closes() {
    let scenario =
        Scenario { is_cramped: true, host_closes: true, ..in_time(&[&[Timed], &[Withdrawn]], &[Accept]) };
    holds(scenario, &["Served", "Cancelled", "TaskingError", "Busy", "Closed", "NotSent", "Unknown"]);
}

/// They are exactly those of the strict profile, which the library follows, and so among those that the manual allows.
#[test]
fn where_messages_arrive_in_time_the_outcomes_are_those_of_local_callers() {
    let kinds = [Simple, Conditional, Timed];
    let bodies: [&[Statement]; 4] =
        [&[Accept], &[AcceptOrDelay], &[AcceptAndRaise, Accept], &[Accept, AcceptOrDelay]];
    let pairs = (0..3).flat_map(|one| (one..3).map(move |other| (kinds[one], kinds[other])));
    let singles = pairs.flat_map(|(one, other)| bodies.map(|body| in_time(&[&[one], &[other]], body)));
    for scenario in singles.chain([in_time(&[&[Timed, Conditional], &[Simple]], &[Accept, AcceptOrDelay])]) {
        let found = search(&scenario).summaries;
        assert!(found.is_subset(&spec::allowed(&scenario, Profile::Standard)), "{scenario:?}");
        assert_eq!(found, spec::allowed(&scenario, Profile::Strict), "{scenario:?}");
    }
}

#[test]
fn each_tempting_fault_is_caught() {
    let faults = [
        (Fault::CallerDecidesTimeout, CANCELLED),
        (Fault::RepeatRunsAgain, AT_MOST_ONCE),
        (Fault::RestartKeepsIncarnation, AT_MOST_ONCE),
        (Fault::LapsedMeansCancelled, CANCELLED),
    ];
    for (fault, property) in faults {
        let scenario = with_crashes(&[&[Timed]], &[Accept, Accept]);
        let steps =
            counterexample(&Scenario { starts_bound: false, planted: Some(fault), ..scenario }, property);
        println!(
            "{fault:?} is caught in {} steps",
            steps.unwrap_or_else(|| panic!("{fault:?} is missed")).len()
        );
    }
}

#[test]
fn the_shortcut_finds_all_that_the_long_way_does() {
    let scenarios = [
        Scenario { renews: true, ..with_crashes(&[&[Timed]], &[Accept]) },
        Scenario { renews: true, ..in_time(&[&[Withdrawn, Simple]], &[Accept]) },
        Scenario { is_cramped: true, host_closes: true, ..in_time(&[&[Timed], &[Simple]], &[Accept]) },
    ];
    for scenario in scenarios {
        let short = search(&scenario);
        let long = search(&Scenario { takes_the_long_way: true, ..scenario });
        assert!(short.states < long.states);
        assert_eq!(short.facts, long.facts);
    }
}
