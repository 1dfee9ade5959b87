//! The reduced search against the plain one. `RENDEZ_REDUCTION_PROGRAMS` sets how many random programs are tried.

use rendez_oracle::explore::{Exploration, FindingKind, MAX_FINDINGS, Options, Outcome, explore};
use rendez_oracle::{ada, generate};
use rendez_spec::{Profile, Time, corpus};

const SWITCHES: [(Time, Profile); 4] = [
    (Time::Any, Profile::Standard),
    (Time::Ideal, Profile::Strict),
    (Time::Any, Profile::Strict),
    (Time::Ideal, Profile::Standard),
];

/// All that a user is told, but for the schedules.
fn told(found: &Exploration) -> (&[Outcome], Vec<(FindingKind, &str)>, bool) {
    let is_capped = |kind| found.findings.iter().filter(|it| it.kind == kind).count() == MAX_FINDINGS;
    let message = |kind, message| if is_capped(kind) { "" } else { message };
    let mut findings: Vec<_> =
        found.findings.iter().map(|it| (it.kind, message(it.kind, it.message.as_str()))).collect();
    findings.sort();
    (&found.outcomes, findings, found.can_loop)
}

#[derive(Debug, Default)]
struct Tally {
    /// Whether a scaled-up run compares every program, however large.
    exhaustive: bool,
    shuffles: u64,
    compared: usize,
    too_large: usize,
    plain_states: usize,
    reduced_states: usize,
}

impl Tally {
    fn compare(&mut self, name: &str, source: &str, switches: &[(Time, Profile)]) {
        let program =
            ada::load_text(name, source.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{source}"));
        for &(time, profile) in switches {
            let mut options = Options::new(time, profile);
            options.limits.states = match scale() {
                None => 10_000,
                Some(_) if self.exhaustive => usize::MAX,
                Some(_) => 200_000,
            };
            let plain = explore(&program, &Options { reduce: false, ..options }).unwrap();
            if !plain.is_complete() || plain.outcomes_truncated {
                self.too_large += 1;
                continue;
            }
            // A missing dependency shows only if the set that lacks it is picked, so try several picks.
            for shuffle in (0..self.shuffles).map(Some).chain([None]) {
                let reduced = explore(&program, &Options { shuffle, ..options }).unwrap();
                assert_eq!(
                    told(&reduced),
                    told(&plain),
                    "{name}, {time:?}, {profile:?}, {shuffle:?}:\n{source}"
                );
                self.reduced_states += if shuffle.is_none() { reduced.states } else { 0 };
            }
            self.compared += 1;
            self.plain_states += plain.states;
        }
    }

    fn check(&self) {
        println!("{self:?}");
        assert!(self.compared > self.too_large, "too few programs were small enough to compare");
        assert!(self.reduced_states * 4 < self.plain_states * 3, "the reduction hardly reduced");
    }
}

fn scale() -> Option<u64> {
    std::env::var("RENDEZ_REDUCTION_PROGRAMS").ok().map(|count| count.parse().unwrap())
}

fn compare_random(name: &str, source: impl Fn(u64) -> String) {
    let mut tally = Tally { shuffles: 1, ..Tally::default() };
    for (seed, switches) in (0..scale().unwrap_or(24)).zip(SWITCHES.into_iter().cycle()) {
        tally.compare(name, &source(seed), &[switches]);
    }
    tally.check();
}

#[test]
fn the_reduction_is_exact_on_the_corpus() {
    let mut tally = Tally { exhaustive: true, shuffles: 1, ..Tally::default() };
    for litmus in corpus::ALL {
        tally.compare(litmus.name, litmus.source, &SWITCHES);
    }
    tally.check();
    assert!(scale().is_none() || tally.too_large == 0, "a scaled-up run leaves out no litmus program");
}

#[test]
fn the_reduction_is_exact_on_generated_programs() {
    compare_random("generated.adb", |index| generate::Program::new(6, index).to_string());
}

#[test]
fn the_reduction_is_exact_on_crowds_of_like_tasks() {
    compare_random("crowd.adb", crate::crowd::program);
}

#[test]
fn the_reduction_is_exact_on_races_aimed_at_its_clauses() {
    let mut tally = Tally { shuffles: 12, ..Tally::default() };
    for (name, source) in crate::races::programs() {
        tally.compare(name, &source, &SWITCHES[..1]);
    }
    assert_eq!(tally.too_large, 0);
}
