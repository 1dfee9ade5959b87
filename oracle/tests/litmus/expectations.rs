//! What the rules say of each program is what the model says.

use std::collections::BTreeSet;
use std::process::Command;

use rendez_oracle::explore::FindingKind;
use rendez_spec::corpus;

use crate::{CASES, Case, MODES, assert_none, path_of};

fn disagreements(case: &Case) -> Vec<String> {
    let mut complaints = Vec::new();
    for (time, profile) in MODES {
        let mut complain =
            |text: String| complaints.push(format!("{} ({time:?}, {profile:?}): {text}", case.name));
        let (expected, found) = (case.expectation.allowed(time, profile), case.explored(time, profile));
        let outcomes: BTreeSet<_> = found.outcomes.iter().cloned().collect();
        expected.difference(&outcomes).for_each(|it| complain(format!("the model lacks {it}")));
        outcomes.difference(&expected).for_each(|it| complain(format!("the model adds {it}")));
        // An expectation cannot speak of these, so a litmus program must not have them.
        let unspeakable = [FindingKind::Assertion, FindingKind::Endless];
        for finding in found.findings.iter().filter(|finding| unspeakable.contains(&finding.kind)) {
            complain(finding.message.clone());
        }
    }
    complaints
}

#[test]
fn each_expectation_equals_the_model_in_all_four_modes() {
    assert_none(CASES.iter().flat_map(disagreements));
}

#[test]
fn a_wrong_expectation_is_caught_in_just_the_modes_that_it_is_wrong_in() {
    let litmus = corpus::find("conditional_call_meets_else").unwrap();
    let wrong = litmus
        .expectation
        .replace(r#""standard": "ideal", "strict": "never""#, r#""standard": "late", "strict": "never""#);
    let complaints = disagreements(&Case::new(litmus.name, litmus.source, &wrong));
    assert!(
        matches!(&complaints[..], [only] if only.contains("(Ideal, Standard): the model adds")),
        "{complaints:?}"
    );

    let wrong = litmus.expectation.replace(r#""strict": "never", "rule": 36"#, r#""strict": "late""#);
    let complaints = disagreements(&Case::new(litmus.name, litmus.source, &wrong));
    assert!(
        matches!(&complaints[..], [only] if only.contains("(Any, Strict): the model lacks")),
        "{complaints:?}"
    );
}

#[test]
fn the_corpus_has_the_faults_that_other_runtimes_have_shipped() {
    for name in [
        "timed_call_races_accept",
        "deadline_passes_in_body",
        "zero_delay_call_is_tried",
        "negative_delay_call_is_tried",
        "conditional_calls_race_on_select",
        "conditional_call_races_select_timeout",
        "two_callers_get_own_results",
        "acceptor_ends_after_serving",
        "timed_calls_do_not_postpone_timeout",
    ] {
        assert!(corpus::find(name).is_some(), "{name} is missing");
    }
    assert!(corpus::ALL.len() >= 80);
}

#[test]
#[ignore = "needs GNAT"]
fn gnatmake_builds_each_program_unchanged() {
    let folder = tempfile::tempdir().unwrap();
    assert_none(corpus::ALL.iter().filter_map(|litmus| {
        let mut gnatmake = Command::new("gnatmake");
        let built =
            gnatmake.current_dir(&folder).arg("-q").arg(path_of(litmus.name)).output().expect("gnatmake");
        let works = built.status.success() && folder.path().join(litmus.name).exists();
        (!works).then(|| format!("{}: {}", litmus.name, String::from_utf8_lossy(&built.stderr)))
    }));
}
