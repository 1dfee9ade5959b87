//! Callers that are still waiting when the history ends, with and without `--finished`.

use rendez_oracle::verify::{Options, Verdict, verify};
use serde_json::{Value, json};

use crate::command::{self, LEGAL};
use crate::shorthand::{expand, judge};

fn finished(story: &str) -> Verdict {
    verify(expand(story).as_bytes(), Options { is_finished: true, ..Options::DEFAULT }).unwrap()
}

/// The history is legal so far, and a violation of this rule once it is over. Both verdicts have these words.
#[track_caller]
fn hangs(kind: &str, rule: u8, words: &str, story: &str) {
    let so_far = judge(story);
    let text = so_far.to_string();
    assert!(so_far.is_legal() && text.starts_with("Legal so far") && text.contains(words), "{text}");
    assert_eq!(so_far.waiting[0].kind, kind);
    let over = finished(story);
    assert!(over.headline().contains(words), "{over}");
    let violation = over.violation.unwrap();
    assert_eq!(violation.rule.number(), rule);
    assert!(violation.causes.iter().all(|cause| cause.line() < violation.event.line()), "{violation}");
}

#[test]
fn a_lost_wake_up_names_the_open_entry() {
    let words = "call 1 (A to S.Get) has not returned, although S waits with Get open";
    hangs("open_entry", 2, words, "S wait Put,Get; S blocked; A call 1 S.Get; A queued 1");
    hangs("open_entry", 2, words, "B call 2 S.Stop; A call 1 S.Get timed; S wait Get terminate");
    hangs("open_entry", 2, words, "A call 1 R.E; R wait E; R begin 1; R requeue 1 S.Get; S wait Get");
}

#[test]
fn every_other_wait_has_its_reason() {
    let begun = "A call 1 S.E; S wait E; S begin 1";
    hangs("body_ended", 7, "although its body has ended", &format!("{begun}; S end 1"));
    hangs("owner_stopped", 15, "although S has completed", &format!("{begun}; S complete"));
    hangs("owner_stopped", 15, "although S is aborted", "A call 1 S.E; S wait E; M abort S");
    hangs("caller_aborted", 45, "although A is aborted", "A call 1 S.E; M abort A");
    hangs("not_cancelled", 32, "although it is timed", "A call 1 S.E timed; S call 2 A.E");
    hangs("owner_busy", 7, "as S has not ended its body", begun);
    hangs("owner_busy", 7, "as S waits for other calls", "A call 1 S.E; S wait F");
    hangs("owner_busy", 7, "as S waits for the dependents", "A create S; A call 1 S.E; S await");
    hangs(
        "owner_busy",
        7,
        "(S to T.F) has not returned, as T has not accepted it",
        "A call 1 S.E; S call 2 T.F",
    );
}

#[test]
fn a_cycle_of_any_length_is_named_once() {
    for length in [1, 2, 3, 40] {
        let next = |task| (task + 1) % length;
        let calls: String = (0..length).map(|it| format!("T{it} call {it} T{}.E;", next(it))).collect();
        let waits = Vec::from_iter((0..length).map(|it| format!("T{it} waits for T{}.E", next(it))));
        let story = format!("Outsider call 99 T0.E; {calls}");
        hangs("cycle", 7, &format!("deadlocked: {}", waits.join(", ")), &story);
        assert_eq!(Vec::from_iter(judge(&story).waiting.iter().map(|it| it.kind)), ["cycle", "owner_busy"]);
    }
    let long: String = (0..3_000).map(|it| format!("T{it} call {it} T{}.E;", (it + 1) % 3_000)).collect();
    assert!(finished(&long).headline().ends_with("T99 waits for T100.E, and so on through 2900 more."));
}

#[test]
fn a_cycle_may_pass_through_bodies_and_requeues() {
    let words = "A waits for S.E, S waits for A.F";
    hangs("cycle", 7, words, "A call 1 S.E timed; S wait E; S begin 1; S call 2 A.F");
    hangs("cycle", 7, words, "A call 1 R.G timed; R wait G; R begin 1; R requeue 1 S.E; S call 2 A.F");
    // The requeue takes the call out of what would have been one.
    let story = "A call 1 R.G; R wait G; R begin 1; R requeue 1 S.E; R call 2 A.F";
    assert!(judge(story).waiting.iter().all(|it| it.kind != "cycle"));
    let two = judge("A call 1 B.E; C call 2 D.E; B call 3 A.E; D call 4 C.E");
    assert_eq!(Vec::from_iter(two.waiting.iter().map(|it| it.kind)), ["cycle"; 2]);
}

#[test]
fn a_victim_that_has_completed_and_an_idle_server_are_not_left_waiting() {
    for story in [
        "A call 1 S.E; M abort A; A complete",
        "A create P; A call 1 S.E timed; A queued 1; M abort P; A complete; B call 1 S.E timed; B return 1 cancelled",
        "A call 1 S.E; S wait E; M abort A; A complete; S begin 1; S end 1",
        "A call 1 S.E; A complete",
        &format!("{LEGAL}; S wait Put; S blocked"),
    ] {
        let verdict = finished(story);
        assert!(verdict.is_legal() && verdict.pending_calls == 0 && verdict.waiting.is_empty(), "{verdict}");
    }
}

#[test]
fn the_flag_changes_the_status_the_json_and_the_page() {
    let history = expand("A call 1 B.E; A queued 1; B call 2 A.E; B queued 2");
    let json = |history: &str, flags: &[&str]| {
        let run = command::verify(history, &[&["--json"], flags].concat());
        (run.status, serde_json::from_str::<Value>(&run.stdout).unwrap())
    };
    let (status, so_far) = json(&history, &[]);
    assert_eq!((status, &so_far["legal"], &so_far["waiting"][0]["kind"]), (0, &json!(true), &json!("cycle")));
    let (status, over) = json(&history, &["--finished"]);
    assert_eq!((status, &over["legal"], &over["finished"]), (1, &json!(false), &json!(true)));
    assert_eq!([&over["violation"]["causes"][0]["line"], &over["violation"]["line"]], [&json!(1), &json!(3)]);

    let page = command::verify(&history, &["--finished", "--html", "page.html"]).page;
    assert!(page.contains("B waits for A.E") && !page.contains("<tr class=\"unjudged\""), "{page}");
    for (flags, is_checked) in [(&[][..], false), (&["--finished"], true)] {
        let (status, legal) = json(&expand(LEGAL), flags);
        let hangs = legal["checks"].as_array().unwrap().iter().find(|it| it["name"] == "hangs").unwrap();
        assert_eq!((status, &hangs["checked"]), (0, &json!(is_checked)));
    }
    // A history that was not read to its end is not over.
    assert_eq!(command::verify(&history, &["--finished", "--max-tasks", "1"]).status, 3);
}
