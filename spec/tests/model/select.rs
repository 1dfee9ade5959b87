use crate::world::*;

fn timeout(alternative: usize) -> Step {
    Step::Expire { task: S, alternative: Some(alternative) }
}

#[test]
fn any_open_alternative_with_a_call_may_be_taken() {
    let mut w = World::new(STANDARD);
    w.go(A, call(E));
    w.go(B, call(F));
    let steps =
        w.offer(S, select(&[Accept(F), Closed, Accept(E), Accept(Entry::single(2)), Accept(E), Else]));
    assert_eq!(steps, [take(S, 0), take(S, 2), take(S, 4)]);
    w.step(take(S, 4)).is(&[19, 5, 8, 18, 20], &[(S, accepted(4, A))]);
}

#[test]
fn a_call_may_wake_either_twin() {
    let mut w = World::new(STANDARD);
    w.go(S, select(&[Accept(E), Accept(F), Accept(E)]));
    assert_eq!(w.offer(A, call(E)), [take(A, 0), take(A, 2)]);
}

#[test]
fn with_no_call_else_is_taken_and_with_nothing_open_program_error_is_raised() {
    let mut w = World::new(STANDARD);
    w.go(S, select(&[Accept(E), Else])).is(&[22], &[(S, Chose(1))]);
    w.go(S, select(&[Closed, Else])).is(&[22, 18], &[(S, Chose(1))]);
    w.go(S, select(&[Closed, Closed])).is(&[23, 18], &[(S, Reply::ProgramError)]);
    w.go(S, select(&[Closed, Terminate])).is(&[1, 18], &[]);
}

#[test]
fn the_earliest_delays_tie() {
    let mut w = World::new(STANDARD);
    w.go(S, select(&[Accept(E), Delay(after(2)), Delay(after(1))]));
    assert_eq!(w.steps(S), [timeout(2)]);
    w.step(timeout(2)).is(&[24], &[(S, Chose(2))]);
    w.go(S, select(&[Accept(E), Delay(after(1)), Delay(after(2)), Delay(after(1))]));
    assert_eq!(w.steps(S), [timeout(1), timeout(3)]);
    w.step(timeout(3)).is(&[24, 25], &[(S, Chose(3))]);
}

#[test]
fn a_due_delay_does_not_block_but_loses_to_a_queued_call() {
    let mut w = World::new(STANDARD);
    let poll = select(&[Delay(after(0)), Delay(after(1)), Accept(E)]);
    w.go(S, poll.clone()).is(&[24], &[(S, Chose(0))]);
    assert_eq!(w.offer(S, select(&[Accept(E), Delay(after(0)), Delay(after(0))])), [take(S, 1), take(S, 2)]);
    w.step(take(S, 2)).is(&[24, 25], &[(S, Chose(2))]);
    w.go(A, call(E));
    w.go(S, poll).is(&[19, 5, 8, 26], &[(S, accepted(2, A))]);
}

#[test]
fn the_longest_delay_is_open_and_never_expires() {
    let mut w = World::new(STANDARD);
    w.go(S, select(&[Closed, Delay(Expiry::After(std::time::Duration::MAX))])).is(&[1, 18], &[]);
    assert_eq!(w.steps(S), []);
}
