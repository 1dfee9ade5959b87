//! The programs that get less than every schedule under loom, and the tests that keep this list honest.

use std::fmt;

use rendez::loom::Loom;
use rendez_spec::corpus;

use crate::{search, tie};

const EXCEPTIONS: &[(&str, Method)] = &[
    ("five_conditional_calls_race", Method::Shuttle),
    ("terminate_after_relay_of_five", Method::Shuttle),
    ("three_timed_calls_race", Method::Bounded(3)),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Exhaustive,
    /// Loom with this preemption bound, for a program that it does not finish without.
    Bounded(usize),
    /// For a program with more threads than loom allows.
    Shuttle,
}

pub fn of(name: &str) -> Method {
    EXCEPTIONS.iter().find(|(listed, _)| *listed == name).map_or(Method::Exhaustive, |&(_, method)| method)
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Exhaustive => "loom, no bound".to_owned(),
            Self::Bounded(bound) => format!("loom, at most {bound} preemptions"),
            Self::Shuttle => format!("shuttle, {} schedules", search::SHUTTLE_SCHEDULES),
        })
    }
}

/// Why loom, with no bound, cannot take each program whose method is `wanted`.
fn obstacles(wanted: impl Fn(Method) -> bool) -> impl Iterator<Item = String> {
    EXCEPTIONS.iter().filter(move |&&(_, method)| wanted(method)).map(|(name, _)| {
        let verdict = tie::<Loom>(corpus::find(name).expect(name), Method::Exhaustive);
        verdict.expect_err(&format!("{name} need not be an exception"))
    })
}

#[test]
fn the_manual_lists_the_exceptions() {
    let (_, section) = include_str!("../../../docs/litmus.md").split_once("\n## The tie\n").unwrap();
    let listed: Vec<&str> = section.lines().filter(|line| line.starts_with("| `")).collect();
    let rows: Vec<String> =
        EXCEPTIONS.iter().map(|(name, method)| format!("| `{name}` | {method} |")).collect();
    assert_eq!(listed, rows);
    assert!(section.contains(&format!("| The other {} |", corpus::ALL.len() - rows.len())));
    for &(name, method) in EXCEPTIONS {
        assert!(
            corpus::find(name).is_some() && matches!(method, Method::Bounded(3..) | Method::Shuttle),
            "{name}"
        );
    }
}

#[test]
fn only_programs_with_too_many_threads_run_under_shuttle() {
    obstacles(|method| method == Method::Shuttle).for_each(|why| assert!(why.contains("threads"), "{why}"));
}

#[test]
#[ignore = "takes minutes"]
fn only_programs_that_loom_does_not_finish_have_a_bound() {
    obstacles(|method| method != Method::Shuttle)
        .for_each(|why| assert!(why.contains(search::UNFINISHED), "{why}"));
}
