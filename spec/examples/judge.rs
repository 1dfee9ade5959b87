//! The model as a test oracle: whatever an implementation does with this program must be in the list.

use std::time::Duration;

use rendez_spec::{
    Alternative, CallKind, Config, Entry, Expiry, Program, Reply, Request, SearchError, TaskId,
};

fn main() -> Result<(), SearchError> {
    let (caller, server, ping) = (TaskId(1), TaskId(2), Entry::single(0));
    let soon = Expiry::After(Duration::from_millis(1));
    // A timed call races a select with a delay.
    let outcomes = Program::new(Config::default())
        .task(caller, [Request::Call { callee: server, entry: ping, kind: CallKind::Timed(soon) }])
        .task(server, [Request::Select(vec![Alternative::Accept(ping), Alternative::Delay(soon)])])
        .outcomes()?;
    for outcome in &outcomes {
        let (heard, selected) = (outcome.replies(caller)[0], outcome.replies(server)[0]);
        println!("the caller hears {heard:?}, the server {selected:?}");
        assert_eq!(heard == Reply::Served, matches!(selected, Reply::Accepted { .. }), "a lost rendezvous");
    }
    assert_eq!(outcomes.len(), 3);
    Ok(())
}

#[test]
fn a_timed_call_is_served_exactly_when_its_body_runs() -> Result<(), SearchError> {
    main()
}
