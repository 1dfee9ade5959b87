//! The litmus programs against the model, `RULES.md`, GNAT and `rendez run`.

mod expectations;
mod rules;
mod run;

use std::sync::LazyLock;

use rendez_oracle::ada;
use rendez_oracle::expectation::Expectation;
use rendez_oracle::explore::{Exploration, Options, explore};
use rendez_spec::{Profile, Time, corpus};

const MODES: [(Time, Profile); 4] = [
    (Time::Any, Profile::Standard),
    (Time::Any, Profile::Strict),
    (Time::Ideal, Profile::Standard),
    (Time::Ideal, Profile::Strict),
];

/// A litmus program, and what the model makes of it in each of the `MODES`.
struct Case {
    name: &'static str,
    expectation: Expectation,
    explorations: [Exploration; 4],
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    corpus::ALL.iter().map(|litmus| Case::new(litmus.name, litmus.source, litmus.expectation)).collect()
});

impl Case {
    fn new(name: &'static str, source: &str, expectation: &str) -> Self {
        let program = ada::load_text(&format!("{name}.adb"), source.as_bytes());
        let program = program.unwrap_or_else(|error| panic!("{error}"));
        let explorations = MODES.map(|(time, profile)| {
            let found = explore(&program, &Options::new(time, profile));
            let found = found.unwrap_or_else(|stuck| panic!("{name}: {stuck}"));
            assert!(found.is_complete() && !found.outcomes_truncated, "{name}: the search was cut off");
            found
        });
        let expectation =
            Expectation::parse(expectation).unwrap_or_else(|error| panic!("{name}.json: {error}"));
        Self { name, expectation, explorations }
    }

    fn explored(&self, time: Time, profile: Profile) -> &Exploration {
        &self.explorations[MODES.iter().position(|&mode| mode == (time, profile)).unwrap()]
    }
}

#[track_caller]
fn assert_none(complaints: impl IntoIterator<Item = String>) {
    let complaints: Vec<String> = complaints.into_iter().collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

fn path_of(name: &str) -> String {
    format!("{}/../spec/litmus/{name}.adb", env!("CARGO_MANIFEST_DIR"))
}
