//! Warnings: a legal history that checks less than its recorder meant it to.

use serde_json::{Value, json};

use crate::command::{LEGAL, verify};
use crate::shorthand::{expand, judge};

/// Follows a rendezvous of `Client` with `Server.Store`, so that nothing else calls for a warning.
fn warnings(more: &str) -> Vec<String> {
    let meeting =
        "Client call 1 Server.Store; Server wait Store; Server begin 1; Server end 1; Client return 1 served";
    judge(&format!("{meeting}; {more}")).warnings.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn warns(words: &[&str], more: &str) {
    let warnings = warnings(more);
    assert!(matches!(&warnings[..], [only] if words.iter().all(|it| only.contains(it))), "{warnings:?}");
}

#[test]
fn a_history_with_no_rendezvous_says_so() {
    for story in
        ["A complete", "S wait E else; S give_up", "S complete; A call 1 S.E; A return 1 tasking_error"]
    {
        assert_eq!(Vec::from_iter(judge(story).warnings.iter().map(|it| it.kind)), ["no_rendezvous"]);
    }
    assert_eq!(warnings(""), [""; 0]);
}

#[test]
fn a_task_that_nobody_is_named_after_is_pointed_out() {
    for name in ["server", "SERVER", "Sever", "Servre", "Serveur", "Ser_ver"] {
        let words = [&format!("line 6: nobody is named `{name}`"), "did you mean `Server`?"];
        warns(&words, &format!("Client call 2 {name}.Store timed; Client return 2 cancelled"));
        warns(&words, &format!("Client abort {name}"));
        warns(&words, &format!("Child create {name}"));
    }
    warns(&["`Backend`", "the tasks are `Client`, `Server`"], "Client call 2 Backend.Store");
    warns(
        &["line 9: nobody is named `server`"],
        "Client call 2 Server.Store; Server wait Store; Server begin 2; Server requeue 2 server.Store",
    );
    assert_eq!(warnings("Idle create Client; Client call 2 Idle.Store"), [""; 0]);
}

#[test]
fn an_entry_that_no_wait_has_is_pointed_out() {
    warns(&["line 6: `store` is called", "did you mean `Store`?"], "Client call 2 Server.store");
    warns(&["`Save` is called", "Server's entries are `Store`"], "Client call 2 Server.Save");
}

#[test]
fn a_slip_in_the_owners_own_events_is_pointed_out() {
    warns(&["line 6", "`Server` and `Srever`"], "Srever wait Store; Srever blocked");
    warns(&["`Server` and `Server.`"], "Server. complete");
    warns(&["line 7", "is one misspelt?"], "Andr\u{e9} wait Store; Andre\u{301} complete");
    warns(&["line 6", "`Store` and `Stor`"], "Server wait Stor; Server blocked");
}

#[test]
fn names_that_are_meant_to_differ_pass_quietly() {
    let tasks = "Client1 complete; Client2 complete; Client12 complete; Worker_A complete; Worker_B complete";
    let entries = "Server wait Get,Set,Ping,Pong,Slot(1),Slot(-1),Slot(a),Slot(b)";
    assert_eq!(warnings(&format!("{tasks}; {entries}")), [""; 0]);
}

#[test]
fn a_violation_that_a_slip_causes_comes_with_the_hint() {
    let text = judge("Server wait Store; Client call 1 server.Store; Server begin 1").to_string();
    assert!(text.starts_with("Violation at line 3") && text.contains("did you mean `Server`?"), "{text}");
    // The task's events may come after the violation.
    assert!(judge("Client call 1 Server.Store; Client return 1 served").warnings.is_empty());
}

#[test]
fn an_abort_that_was_not_recorded_is_pointed_out() {
    warns(&["line 7: Client completes in the middle"], "Client call 2 Server.Store; Client complete");
}

#[test]
fn a_victim_that_seems_to_leave_its_rendezvous_is_pointed_out() {
    let aborted = "Client call 2 Server.Store; Server wait Store; Server begin 2; Main abort Client";
    warns(&["line 10: Client completes while an abort cannot"], &format!("{aborted}; Client complete"));
    assert_eq!(warnings(&format!("{aborted}; Server end 2; Client complete")), [""; 0]);
}

#[test]
fn warnings_are_in_every_form_of_the_verdict_and_leave_the_status_alone() {
    let history = expand(&format!("{LEGAL}; A call 2 s.Put conditional; A return 2 cancelled"));
    let run = verify(&history, &["--html", "page.html"]);
    let warning = "Warning: line 6: nobody is named `s`";
    assert!(run.status == 0 && run.stdout.contains(warning) && run.page.contains(warning), "{run:?}");
    let json: Value = serde_json::from_str(&verify(&history, &["--json"]).stdout).unwrap();
    assert_eq!(
        [&json["warnings"][0]["kind"], &json["warnings"][0]["line"]],
        [&json!("unknown_task"), &json!(6)]
    );
}
