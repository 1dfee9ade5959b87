//! Planted faults around an abort, each beside the nearest legal history.

use serde_json::{Value, json};

use crate::command::verify;
use crate::shorthand::{STRICT, expand, gaps, legal, refused};

#[test]
fn a_victim_stops_but_sees_its_rendezvous_out() {
    let aborted = "M abort S; M complete";
    legal("M abort S; A call 1 S.E; S wait E; S begin 1; S end 1; A return 1 served");
    legal("A call 1 S.E; S wait E; S begin 1; S end 1; M abort S; S complete; A return 1 tasking_error");
    legal(&format!("S wait E; A call 1 S.E; {aborted}; S begin 1; S complete; A return 1 tasking_error"));
    legal("S wait E; A call 1 S.E; M abort S; A return 1 tasking_error; S begin 1; S complete");
    refused(44, &[1, 2, 4], &format!("{aborted}; A call 1 S.E; S wait E; S begin 1"));
    refused(
        44,
        &[4, 5, 6],
        &format!("A call 1 S.E; S wait E; S begin 1; {aborted}; S end 1; A return 1 served"),
    );
    refused(46, &[1, 3], "A call 1 S.E; S wait E; S begin 1; M abort A; A return 1 cancelled");
    refused(14, &[2, 3, 4], "D create S; M abort S; M complete; A call 1 S.E timed; A return 1 cancelled");
}

#[test]
fn an_abort_may_cut_another_short() {
    let story = "M abort A; A abort S; A wait E; B call 1 S.E; S wait E; S begin 1";
    legal(story);
    refused(44, &[3, 4, 6], &format!("{STRICT}; {story}"));
}

#[test]
fn an_aborted_task_leaves_its_masters_from_anywhere() {
    legal("T create S 1; S wait E; M abort S; S await 1; T complete; S complete");
    refused(6, &[2], "T create S 1; S wait E; S await 1");
}

#[test]
fn abort_takes_a_queued_call_out_at_once_under_the_strict_profile() {
    let story = "A call 1 S.E; A queued 1; M abort A; M complete; S wait E; S begin 1";
    legal(story);
    refused(45, &[2, 4, 5, 6], &format!("{STRICT}; {story}"));
}

#[test]
fn a_victim_gets_no_further_than_the_start_of_one_operation() {
    let in_vain = "M abort A; M complete; A call 1 S.E; A return 1 cancelled";
    legal(&format!("{in_vain}; A complete"));
    refused(44, &[1, 2, 3], &format!("{in_vain}; A call 2 S.E"));
    legal("A call 1 S.E; M abort A; M complete; A return 1 cancelled; A call 2 S.E");
    refused(44, &[1, 2], "A abort A; A abort B; A wait E");
    // Had the call arrived, the open entry would have taken it.
    refused(
        44,
        &[3, 4, 5],
        "S wait E; S blocked; M abort A; A call 1 S.E timed; A return 1 cancelled; A wait F",
    );
}

#[test]
fn a_victim_may_record_the_end_of_a_body_whose_call_has_failed() {
    for end in ["S end 1", "S requeue 1 T.F"] {
        let failed = format!("A call 1 S.E; S wait E; S begin 1; M abort S; A return 1 tasking_error; {end}");
        legal(&format!("{failed}; S complete"));
        refused(44, &[4, 5, 6], &format!("{failed}; S wait E"));
    }
}

#[test]
fn a_call_that_an_abort_has_ended_cannot_fail_later() {
    refused(45, &[2, 3, 4], "S complete; M abort A; M complete; A call 1 S.E; A return 1 tasking_error");
    let queued = "A call 1 S.E; A queued 1; M abort A; M complete; S complete; A return 1 tasking_error";
    legal(queued);
    refused(45, &[2, 4, 5, 6], &format!("{STRICT}; {queued}"));
}

#[test]
fn a_cancelled_call_shows_that_its_caller_has_stopped() {
    let late = "B call 2 A.E timed; B return 2 cancelled";
    legal(&format!("A call 1 S.E timed; M abort A; A return 1 cancelled; {late}"));
    refused(14, &[2, 3, 4], &format!("A call 1 S.E; M abort A; A return 1 cancelled; {late}"));
    let passed_over = "A call 1 S.E; A queued 1; M abort A; S wait E else; S give_up";
    refused(14, &[3, 5, 6], &format!("{passed_over}; {late}"));
}

#[test]
fn a_victim_that_aborts_may_be_finalizing_so_that_is_not_judged() {
    let fails = "M abort A; M complete; A abort S; A abort T; B call 1 S.E; B return 1 tasking_error";
    assert_eq!(gaps(fails), [("abort", 3)]);
}

#[test]
fn an_abort_that_is_cut_short_does_not_come_back() {
    let spared = "A abort A,S; A wait E; B call 1 S.E; S wait E; S begin 1";
    legal(&format!("{spared}; S end 1; B return 1 served"));
    refused(44, &[1, 2, 4], &format!("{spared}; B return 1 tasking_error"));
    refused(44, &[3, 4, 5], "D create A; D wait -; A abort A; A wait E; D wait E else; D give_up");
}

#[test]
fn an_abort_reaches_a_dependent_that_has_yet_to_do_anything() {
    let serves = "A call 1 D.E; D wait E; D begin 1";
    refused(44, &[2, 3, 5], &format!("D create S; M abort S; M complete; {serves}"));
    // The finalization of S may start a task.
    legal(&format!("M abort S; M complete; D create S; {serves}"));
}

#[test]
fn a_master_waits_for_a_victims_rendezvous() {
    let aborted = "A create M 1; A call 1 S.E; S wait E; S begin 1; M abort A; M await 1";
    legal(&format!("{aborted}; S end 1; M complete"));
    refused(46, &[2, 4, 5, 6], &format!("{aborted}; M complete"));
    refused(40, &[2, 5, 6, 7], &format!("{aborted}; S requeue 1 S.F; M complete"));
    let queued = "A create M 1; A call 1 S.E; A queued 1; M abort A; M await 1; M complete";
    refused(45, &[2, 4, 5, 6], &format!("{queued}; S wait E; S begin 1"));
}

#[test]
fn where_the_judge_cannot_tell_every_form_of_the_verdict_says_so() {
    // Did the delay end the wait, or did the abort keep the call from arriving?
    let story = "S wait E delay; S blocked; M abort A; A call 1 S.E timed; A return 1 cancelled";
    assert_eq!(gaps(story), [("abort", 5)]);
    assert_eq!(gaps(&story.replace(" delay", "")), []);

    let run = verify(expand(story), &["--html", "page.html"]);
    for shown in [&run.stdout, &run.page] {
        let (checked, not_checked) = shown.split_once("Not checked").unwrap();
        assert!(!checked.contains("an aborted task stops"), "{shown}");
        assert!(not_checked.contains("(rules 44, 45, 46): only in part, from line 5: A can have"), "{shown}");
    }
    let json: Value = serde_json::from_str(&verify(expand(story), &["--json"]).stdout).unwrap();
    let abort = json["checks"].as_array().unwrap().iter().find(|check| check["name"] == "abort").unwrap();
    assert_eq!([&abort["checked"], &abort["gap"]["line"]], [&json!(false), &json!(5)]);
}
