use crate::world::*;

#[test]
fn a_call_on_an_open_entry_is_selected_and_closes_the_others() {
    let mut w = World::new(STANDARD);
    w.go(S, select(&[Accept(E), Accept(F)])).is(&[1], &[]);
    assert_eq!(w.status(S), Status::Accepting(&[Accept(E), Accept(F)]));
    w.go(A, call(F)).is(&[2, 8], &[(S, accepted(1, A))]);
    w.go(B, call(E)).is(&[3], &[]);
    assert_eq!((w.status(A), w.status(B)), (Status::InRendezvous(S, F), Status::Queued(S, E)));
    assert_eq!(w.0.steps(), []);
    w.go(S, END).is(&[7, 21], &[(S, Done), (A, Served)]);
}

#[test]
fn a_queue_is_served_oldest_first_and_count_leaves_out_the_call_being_served() {
    let mut w = World::new(STANDARD);
    w.go(MAIN, call(F));
    w.go(B, call(E));
    w.go(A, call(E));
    assert_eq!(w.queue(), [(E, B), (E, A), (F, MAIN)]);
    w.go(S, Request::Count(E)).is(&[37], &[(S, Reply::Count(2))]);
    w.go(S, Request::Accept(E)).is(&[6, 4, 5, 8], &[(S, accepted(0, B))]);
    w.go(S, Request::Count(E)).is(&[37], &[(S, Reply::Count(1))]);
    w.go(S, END).is(&[7], &[(S, Done), (B, Served)]);
}

#[test]
fn calls_to_different_entries_commute() {
    let (mut one, mut other) = (World::new(STANDARD), World::new(STANDARD));
    one.go(A, call(E));
    one.go(B, call(F));
    other.go(B, call(F));
    other.go(A, call(E));
    assert_eq!(one.0, other.0);
}

#[test]
fn members_of_a_family_have_their_own_queues() {
    let mut w = World::new(STANDARD);
    w.go(S, Request::Accept(Entry::family(0, 1))).is(&[1, 6], &[]);
    w.go(A, call(Entry::family(0, 2))).is(&[3, 9], &[]);
    w.go(B, call(Entry::family(0, 1))).is(&[2, 8, 9], &[(S, accepted(0, B))]);
}

#[test]
fn an_exception_reaches_the_caller_of_the_innermost_body() {
    let mut w = World::new(STANDARD);
    w.go(A, call(E));
    w.go(B, call(F));
    w.go(S, Request::Accept(E));
    w.go(S, Request::Accept(F)).is(&[6, 5, 8, 10], &[(S, accepted(0, B))]);
    assert!(w.0.task(S).unwrap().serving().eq([A, B]));
    w.go(S, Request::EndAccept { raised: true }).is(&[13], &[(S, Done), (B, Reply::Raised)]);
    w.go(S, END).is(&[7], &[(S, Done), (A, Served)]);
}

#[test]
fn a_simple_call_to_oneself_never_ends() {
    let mut w = World::new(STANDARD);
    w.go(S, call(E)).is(&[3, 12], &[]);
    assert_eq!(w.steps(S), []);
    assert!(!w.0.task(S).unwrap().has_expiry());
}

#[test]
fn a_timed_call_is_cancelled_only_after_its_expiry() {
    let mut w = World::new(STRICT);
    w.go(A, timed(E, 1)).is(&[3, 30], &[]);
    assert!(w.0.task(A).unwrap().has_expiry());
    assert_eq!(w.steps(A), [expire(A)]);
    w.step(expire(A)).is(&[32], &[]);
    assert_eq!(w.steps(A), [Step::Cancel(A)]);
    w.step(Step::Cancel(A)).is(&[33, 34], &[(A, Cancelled)]);
    assert_eq!(w.queue(), []);
}

#[test]
fn an_expired_call_can_still_be_accepted_and_is_then_served() {
    let mut w = World::new(STRICT);
    w.go(A, timed(E, 1));
    w.step(expire(A));
    w.go(S, select(&[Accept(E), Else])).is(&[19, 5, 8], &[(S, accepted(0, A))]);
    assert_eq!(w.steps(A), []);
    w.go(S, END).is(&[7, 21, 33, 34], &[(S, Done), (A, Served)]);
}

#[test]
fn immediate_calls_are_served_on_an_open_entry() {
    for (request, rules) in [(conditional(E), &[2, 8, 35][..]), (timed(E, 0), &[2, 8, 30, 31])] {
        let mut w = World::new(STRICT);
        w.go(S, Request::Accept(E));
        w.go(A, request).is(rules, &[(S, accepted(0, A))]);
        w.go(S, END).is(&[7, 34], &[(S, Done), (A, Served)]);
    }
}

#[test]
fn immediate_calls_never_queue_under_the_strict_profile() {
    let mut w = World::new(STRICT);
    w.offer(S, select(&[Accept(E), Delay(after(1))]));
    w.go(A, conditional(E)).is(&[35, 34], &[(A, Cancelled)]);
    w.go(A, timed(E, 0)).is(&[35, 30, 31, 34], &[(A, Cancelled)]);
}

#[test]
fn a_select_with_else_can_catch_a_conditional_call_under_the_standard_profile() {
    let mut w = World::new(STANDARD);
    w.offer(S, select(&[Accept(E), Else]));
    w.go(A, conditional(E)).is(&[3, 35, 36], &[]);
    w.go(B, call(F)).is(&[3], &[]);
    assert_eq!(w.0.steps(), [take(S, 0), Step::Cancel(A)]);
    w.step(take(S, 0)).is(&[19, 5, 8, 36], &[(S, accepted(0, A))]);
}
