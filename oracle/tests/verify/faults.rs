//! A planted fault for each check, beside the nearest history that a recorder's slack explains.

use crate::shorthand::{STRICT, gaps, judge, legal, refused};

const PRIORITY: &str = "history queuing=priority";

#[test]
fn a_lost_rendezvous() {
    refused(34, &[1, 3], "A call 1 S.E timed; S wait E; A return 1 cancelled; S begin 1");
    refused(33, &[1, 3], "A call 1 S.E timed; S wait E; S begin 1; A return 1 cancelled");
    refused(33, &[1, 4], "A call 1 S.E timed; S wait E; S begin 1; S end 1; A return 1 cancelled");
    legal("A call 1 S.E timed; S wait E; A return 1 cancelled");
}

#[test]
fn a_return_before_the_body_ends() {
    refused(7, &[1], "A call 1 S.E; S wait E; A return 1 served");
    refused(7, &[1, 3], "A call 1 S.E; S wait E; S begin 1; A return 1 served");
    refused(7, &[1, 5], "A call 1 S.E; S wait E; S begin 1; S end 1; A return 1 served; A return 1 served");
    refused(7, &[1], "A call 1 S.E timed; B return 1 cancelled");
    refused(7, &[1], "A call 1 S.E; A call 2 S.E");
}

#[test]
fn a_body_for_the_wrong_call() {
    refused(6, &[], "S wait E; S begin 1");
    refused(6, &[3], "A call 1 S.E; S wait E else; S give_up; S begin 1");
    refused(5, &[1, 4], "A call 1 S.E; S wait E; S begin 1; S end 1; S wait E; S begin 1");
    refused(10, &[1], "A call 1 S.E; T wait E; T begin 1");
    refused(18, &[1, 2], "A call 1 S.E(1); S wait E(2),F; S begin 1");
}

#[test]
fn a_wait_takes_one_of_its_alternatives() {
    refused(6, &[1], "S wait E; S give_up");
    refused(6, &[1], "S wait E terminate; S give_up");
    refused(6, &[1], "S wait E; S wait E");
    refused(1, &[1], "S wait E else; S blocked");
    refused(38, &[1], "S complete; S wait E");
    legal("S wait -; S wait - else; S give_up; S wait E; S blocked; S blocked");
}

#[test]
fn nested_bodies_end_innermost_first() {
    let nest = "A call 1 S.E; B call 2 S.F; S wait E; S begin 1; S wait F; S begin 2";
    legal(&format!("{nest}; S end 2; B return 2 served; S end 1; A return 1 served"));
    refused(10, &[1, 6], &format!("{nest}; S end 1"));
}

#[test]
fn a_simple_call_is_never_cancelled() {
    refused(34, &[1], "A call 1 S.E simple; A return 1 cancelled");
    legal("A call 1 S.E simple; M abort A; A return 1 cancelled");
}

#[test]
fn tasking_error_comes_from_a_completed_task() {
    refused(14, &[1], "A call 1 S.E; A return 1 tasking_error");
    refused(7, &[1, 4], "A call 1 S.E; S wait E; S begin 1; S end 1; S complete; A return 1 tasking_error");
    legal("A call 1 S.E; S wait E; S begin 1; S complete; A return 1 tasking_error");
    legal("S wait E terminate; S complete; A call 1 S.E conditional; A return 1 tasking_error");
}

#[test]
fn a_completed_task_refuses_no_call_quietly() {
    legal("S complete; A call 1 S.E timed; A return 1 cancelled");
    let failed = "S complete; B call 2 S.E; B return 2 tasking_error";
    refused(14, &[1, 3, 4], &format!("{failed}; A call 1 S.E timed; A return 1 cancelled"));
    legal(&format!("A call 1 S.E timed; {failed}; A return 1 cancelled"));
}

#[test]
fn queue_order() {
    legal("A call 1 S.E; B call 2 S.E; S wait E; S begin 2");
    legal("A call 1 S.E; B call 2 S.E; A queued 1; B queued 2; S wait E; S begin 2");
    legal("A call 1 S.E; A queued 1; B call 2 S.F; S wait E,F; S begin 2");
    refused(4, &[1, 2, 3, 4], "A call 1 S.E; A queued 1; B call 2 S.E; S wait E; S begin 2");
}

#[test]
fn queue_order_follows_from_earlier_choices() {
    // Call 1 overlaps both others. Being served after call 3, it cannot also be ahead of call 2.
    let calls = "A call 1 S.E; B call 2 S.E timed; B queued 2; C call 3 S.E; A queued 1";
    let served = "S wait E; S begin 3; S end 3; S wait E; S begin 1; S end 1";
    legal(&format!("{calls}; {served}; B return 2 cancelled"));
    refused(4, &[2, 3, 4, 6, 7], &format!("{calls}; {served}; S wait E; S begin 2"));
    refused(4, &[2, 3, 4, 6, 7], &format!("{calls}; {served}; S complete; B return 2 tasking_error"));
}

#[test]
fn priority_order() {
    let queued =
        format!("{PRIORITY}; A call 1 S.E priority=1; A queued 1; B call 2 S.E priority=2; B queued 2");
    legal(&format!("{queued}; S wait E; S begin 2"));
    legal(&format!("{queued}; B reorder 2; S wait E; S begin 1"));
    legal(&format!("{queued}; A reorder 1; S wait E; S begin 1"));
    refused(47, &[2, 4, 5, 6], &format!("{queued}; S wait E; S begin 1"));
    let equals = format!("{PRIORITY}; A call 1 S.E; A queued 1; B call 2 S.F; B queued 2");
    legal(&format!("{equals}; S wait F,E; S begin 2"));
    refused(49, &[2, 3, 4, 6], &format!("{equals}; S wait E,F; S begin 2"));
}

#[test]
fn a_queued_call_is_not_missed() {
    refused(22, &[1, 2, 3], "A call 1 S.E; A queued 1; S wait E else; S give_up");
    refused(24, &[1, 2, 3], "A call 1 S.E; A queued 1; S wait E delay; S give_up");
    refused(19, &[1, 2, 3], "A call 1 S.E; A queued 1; S wait E; S blocked");
    legal("A call 1 S.E; S wait E else; A queued 1; S give_up");
    legal("A call 1 S.E; S wait E; A queued 1; S blocked; S begin 1");
    legal("S wait E delay; S blocked; A call 1 S.E; A queued 1; S give_up");
}

#[test]
fn an_open_entry_refuses_no_call() {
    let refusal = "A call 1 S.E conditional; A return 1 cancelled";
    refused(2, &[1, 2, 3], &format!("S wait E; S blocked; {refusal}"));
    legal(&format!("S wait E; {refusal}"));
    legal("S wait E; A call 1 S.E conditional; S blocked; A return 1 cancelled");
    legal(&format!("S wait E delay; S blocked; {refusal}; S give_up"));
    legal(&format!("S wait E,F; S blocked; B call 2 S.F; {refusal}; S begin 2"));
    refused(2, &[1, 2, 3, 4, 5], &format!("S wait E delay; S blocked; {refusal}; B call 2 S.E; S begin 2"));
}

#[test]
fn an_open_entry_takes_the_first_call() {
    refused(
        2,
        &[1, 2, 3, 4, 5],
        "S wait E,F; S blocked; A call 1 S.E timed; A queued 1; B call 2 S.F; S begin 2",
    );
}

#[test]
fn a_strict_conditional_call_never_queues() {
    for call in ["A call 1 S.E conditional", "A call 1 S.E timed timeout_ns=-5"] {
        legal(&format!("{call}; S wait E else; S begin 1"));
        legal(&format!("{STRICT}; {call}; S wait E; S begin 1"));
        refused(36, &[2, 3], &format!("{STRICT}; {call}; S wait E else; S begin 1"));
        refused(36, &[2, 3], &format!("{STRICT}; {call}; S wait E delay timeout_ns=0; S begin 1"));
        refused(35, &[2, 3, 4], &format!("{STRICT}; {call}; A queued 1; S wait E; S begin 1"));
        refused(
            35,
            &[2, 3, 4],
            &format!("{STRICT}; {call}; A queued 1; S complete; A return 1 tasking_error"),
        );
    }
}

#[test]
fn nothing_expires_early() {
    let (call, wait) =
        ("A call 1 S.E timed time_ns=10 timeout_ns=90", "S wait E delay time_ns=10 timeout_ns=90");
    refused(29, &[1], &format!("{call}; A return 1 cancelled time_ns=99"));
    refused(29, &[1], &format!("{wait}; S give_up time_ns=99"));
    refused(29, &[1], "S wait E delay time_ns=1 timeout_ns=1e30; S give_up time_ns=99");
    legal(&format!("{call}; {wait}; A return 1 cancelled time_ns=100; S give_up time_ns=100"));
    legal(&format!("S wait E delay time_ns=5 timeout_ns={0}; S give_up time_ns={0}", i64::MAX));
    legal(&format!("{call}; S wait E time_ns=500; S begin 1 time_ns=600"));
}

#[test]
fn an_expiry_that_is_not_due_excuses_nothing() {
    let overtake = "A call 1 S.E timed time_ns=10 timeout_ns=90; A queued 1; B call 2 S.E; S wait E";
    refused(4, &[1, 2, 3, 4], &format!("{overtake}; S begin 2 time_ns=99"));
    legal(&format!("{overtake}; S begin 2 time_ns=100"));
    let blocked = "S wait E delay time_ns=10 timeout_ns=90; S blocked";
    refused(2, &[1, 2, 3], &format!("{blocked}; A call 1 S.E conditional; A return 1 cancelled time_ns=99"));
    refused(24, &[1, 2, 3, 4], &format!("{blocked}; A call 1 S.E; A queued 1 time_ns=99; S give_up"));
    legal(&format!("{blocked}; A call 1 S.E; A queued 1 time_ns=100; S give_up"));
}

#[test]
fn values_arrive_unchanged() {
    refused(8, &[1], "A call 1 S.E value=[1,2]; S wait E; S begin 1 value=[1,3]");
    refused(8, &[4], "A call 1 S.E; S wait E; S begin 1; S end 1 value=null; A return 1 served value=0");
    legal("A call 1 S.E value=[1]; S wait E; S begin 1 value=[1.0]; S end 1; A return 1 served value=2");
}

#[test]
fn an_exception_reaches_the_caller() {
    let body = "A call 1 S.E; S wait E; S begin 1";
    refused(13, &[1, 4], &format!("{body}; S end 1 exception; A return 1 served"));
    refused(13, &[1, 4], &format!("{body}; S end 1 served; A return 1 exception"));
    legal(&format!("{body}; S end 1; A return 1 exception"));
    legal(&format!("{body}; S end 1 exception; A return 1 tasking_error"));
}

#[test]
fn requeue() {
    let body = "A call 1 S.E timed; S wait E; S begin 1";
    legal(&format!("{body}; S requeue 1 T.F; T wait F; T begin 1; T end 1; A return 1 served; S queued 1"));
    legal(&format!("{body}; S requeue 1 T.F true; A return 1 cancelled"));
    refused(40, &[1, 4], &format!("{body}; S requeue 1 T.F false; A return 1 cancelled"));
    refused(7, &[1, 4], &format!("{body}; S requeue 1 T.F; A return 1 served"));
    refused(39, &[1, 4], &format!("{body}; S requeue 1 T.E; S wait E; S begin 1"));
    refused(14, &[1, 4], &format!("{body}; S requeue 1 T.F; S complete; A return 1 tasking_error"));
    // The requeuer's next event shows that the call has arrived.
    refused(22, &[1, 4, 5, 6], &format!("{body}; S requeue 1 T.F; S complete; T wait F else; T give_up"));
    refused(22, &[1, 4, 5], &format!("{body}; S requeue 1 S.F; S wait F else; S give_up"));
    refused(3, &[1], "A call 1 S.E; S queued 1");
}

#[test]
fn a_queued_call_holds_off_terminate_even_where_no_master_is_recorded() {
    refused(28, &[1, 2, 3], "A call 1 S.E; A queued 1; S wait E terminate; S complete");
    legal("A call 1 S.E; S wait E terminate; A queued 1; S complete; A return 1 tasking_error");
    legal("A call 1 S.E; A queued 1; S wait E terminate; M abort S; S complete; A return 1 tasking_error");
}

#[test]
fn dependents_terminate_together() {
    let idle = "S create M 1; T create M 1; S wait E terminate";
    legal(&format!("{idle}; T wait E terminate; M await 1; S complete; T complete; M complete"));
    legal(&format!("{idle}; T complete; M complete; S complete"));
    legal(&format!("{idle}; T complete; M await 2; M await 1; S complete; M complete"));
    refused(27, &[3], &format!("{idle}; T complete; M await 2; S complete"));
    refused(27, &[3], &format!("{idle}; T wait E; M await 1; S complete"));
    refused(
        27,
        &[6, 7],
        &format!("{idle}; T wait E terminate; M await 1; S complete; A call 1 T.E; T begin 1"),
    );
    refused(38, &[5], &format!("{idle}; T complete; M await 1; M complete"));
    refused(
        28,
        &[2, 3, 4],
        "S create M; A call 1 S.E; A queued 1; S wait E terminate; M complete; S complete",
    );
    refused(6, &[2], "S create M; S wait E; M complete; S complete");
}

#[test]
fn the_verdict_says_what_could_be_checked() {
    let checked = |story| -> Vec<&str> {
        judge(story).checks.iter().filter(|it| it.checked).map(|it| it.name).collect()
    };
    assert_eq!(checked(""), [""; 0]);
    assert_eq!(checked("A call 1 S.E; S wait E"), ["rendezvous", "alternatives", "tasking_error"]);
    assert_eq!(
        checked("S wait E delay time_ns=1 timeout_ns=1; S blocked"),
        ["alternatives", "refused_calls", "timeouts"]
    );
    let everything = "history profile=strict; S create M; A call 1 S.E timed time_ns=1 timeout_ns=1 value=1; A queued 1; \
        S wait E; S begin 1 value=1; S requeue 1 S.E; S wait E; S begin 1; S end 1 served; S wait E; S blocked; M abort S";
    let unchecked = judge(everything).checks.into_iter().filter(|check| !check.checked);
    assert_eq!(Vec::from_iter(unchecked.map(|check| check.name)), ["hangs"]);
}

#[test]
fn a_rule_that_an_event_escapes_is_not_called_checked() {
    assert_eq!(gaps(&format!("{PRIORITY}; A call 1 S.E; A queued 1; A reorder 1")), [("queue_order", 4)]);
    assert_eq!(gaps("A call 1 S.E timed time_ns=1 timeout_ns=5; A return 1 cancelled"), [("timeouts", 2)]);
    assert_eq!(gaps("S wait E delay time_ns=1 timeout_ns=5; S give_up"), [("timeouts", 2)]);
    assert_eq!(gaps("S wait E delay time_ns=1 timeout_ns=5; S give_up time_ns=6; A reorder 1"), []);
}
