use crate::world::*;

const URGENT: Priority = DEFAULT_PRIORITY + 1;

fn with_urgent_b(config: Config) -> World {
    let mut w = World::new(config);
    w.go(MAIN, Request::SetPriority(B, URGENT)).is(&[48], &[(MAIN, Done)]);
    w
}

#[test]
fn only_priority_queuing_lets_a_call_overtake() {
    for (queuing, order) in [(Queuing::Fifo, [A, B, MAIN]), (Queuing::Priority, [B, A, MAIN])] {
        let mut w = with_urgent_b(STANDARD.with_queuing(queuing));
        for caller in [A, B, MAIN] {
            w.go(caller, call(E));
        }
        assert_eq!(w.queue(), order.map(|caller| (E, caller)));
    }
}

#[test]
fn a_select_takes_the_most_urgent_call_and_then_the_first_written() {
    let mut w = with_urgent_b(STANDARD.with_queuing(Queuing::Priority));
    w.go(A, call(E)).is(&[3, 47], &[]);
    w.go(MAIN, call(E));
    w.go(B, call(F));
    w.go(S, select(&[Accept(E), Accept(F), Accept(F)])).is(&[19, 5, 8, 20, 49, 50], &[(S, accepted(1, B))]);
    w.go(S, END);
    w.go(S, Request::Accept(E)).is(&[6, 5, 8], &[(S, accepted(0, A))]);
}

#[test]
fn a_new_priority_moves_a_queued_call_behind_its_equals() {
    for profile in [Profile::Strict, Profile::Standard] {
        let mut w = with_urgent_b(Config::new(Time::Any, profile).with_queuing(Queuing::Priority));
        w.go(B, call(E));
        w.go(A, call(E));
        w.go(MAIN, Request::SetPriority(B, DEFAULT_PRIORITY));
        if profile == Profile::Standard {
            assert_eq!(w.queue(), [(E, B), (E, A)]);
            w.step(Step::Reorder(B)).is(&[48, 47], &[]);
        }
        assert_eq!((w.queue(), w.0.steps()), (vec![(E, A), (E, B)], vec![]));
    }
}

#[test]
fn a_new_priority_moves_no_call_under_fifo_or_in_rendezvous() {
    let mut w = World::new(STANDARD);
    w.go(A, call(E));
    w.go(MAIN, Request::SetPriority(A, URGENT));
    assert_eq!(w.0.steps(), []);

    let mut w = World::new(STANDARD.with_queuing(Queuing::Priority));
    w.go(A, call(E));
    w.go(MAIN, Request::SetPriority(A, URGENT));
    w.go(S, Request::Accept(E));
    w.go(MAIN, Request::SetPriority(A, URGENT));
    assert_eq!(w.0.steps(), []);
}

#[test]
fn a_call_made_in_a_body_or_an_activation_inherits_priority() {
    let onward = Request::Call { callee: A, entry: E, kind: CallKind::Simple };
    let mut w = with_urgent_b(STANDARD);
    w.go(B, call(E));
    w.go(S, Request::Accept(E));
    w.go(S, create(NEW, BLOCK));
    w.go(MAIN, Request::GetPriority(NEW)).is(&[48], &[(MAIN, Reply::Priority(DEFAULT_PRIORITY))]);
    w.go(S, Request::Activate(vec![NEW]));
    w.go(NEW, onward).is(&[3, 50], &[]);
}

#[test]
fn a_terminated_task_has_no_priority() {
    let mut w = World::new(STANDARD);
    w.go(S, COMPLETE);
    w.step(Step::Terminate(S));
    w.go(A, Request::GetPriority(S)).is(&[48], &[(A, TaskingError)]);
    w.go(A, Request::SetPriority(S, URGENT)).is(&[48], &[(A, Done)]);
}

#[test]
fn tied_delays_go_to_the_first_written_unless_the_standard_has_an_accept_open() {
    let cases = [
        (STANDARD, Alternative::Closed, 1),
        (STANDARD, Alternative::Accept(E), 2),
        (STRICT, Alternative::Accept(E), 1),
    ];
    for (config, first, choices) in cases {
        for seconds in [0, 1] {
            let mut w = World::new(config.with_queuing(Queuing::Priority));
            let delay = Alternative::Delay(after(seconds));
            if w.offer(S, select(&[first, delay, delay])) == [perform(S)] {
                w.step(perform(S));
            }
            assert_eq!(w.steps(S).len(), choices, "{config:?} {first:?} {seconds}");
        }
    }
}
