//! The model as a test oracle, with no Ada and no threads: it lists what a small program may do, and a test of
//! some other implementation would then check that whatever it sees is in the list.

use std::collections::{BTreeSet, HashSet};
use std::time::Duration;

use rendez_spec::{
    Alternative, CallKind, Config, Entry, Expiry, Master, Misuse, Reply, Request, State, TaskId,
};

const CALLER: TaskId = TaskId::MAIN;
const SERVER: TaskId = TaskId(1);
const PING: Entry = Entry::single(0);
const SOON: Expiry = Expiry::After(Duration::from_millis(1));

/// The program: a timed call races a select with a delay. Each task acts on the replies that it has had.
fn next_request(task: TaskId, replies: &[Reply]) -> Request {
    match (task, replies) {
        (CALLER, []) => Request::Create { task: SERVER, master: Master { task, depth: 0 }, priority: None },
        (CALLER, [_]) => Request::Activate(vec![SERVER]),
        (CALLER, [_, _]) => Request::Call { callee: SERVER, entry: PING, kind: CallKind::Timed(SOON) },
        (SERVER, [Reply::Start]) => Request::Activated,
        (SERVER, [_, _]) => Request::Select(vec![Alternative::Accept(PING), Alternative::Delay(SOON)]),
        (SERVER, [.., Reply::Accepted { .. }]) => Request::EndAccept { raised: false },
        _ => Request::Complete { raised: false },
    }
}

/// For each way in which the program can end: what the caller heard, and whether the body ran.
fn allowed() -> Result<BTreeSet<(String, bool)>, Misuse> {
    let mut start = State::new(Config::default());
    start.submit(CALLER, next_request(CALLER, &[]))?;
    let mut work: Vec<(State, [Vec<Reply>; 2])> = vec![(start, Default::default())];
    let (mut seen, mut outcomes) = (HashSet::new(), BTreeSet::new());
    while let Some((state, heard)) = work.pop() {
        if state.is_finished() {
            let body_ran = heard[1].iter().any(|reply| matches!(reply, Reply::Accepted { .. }));
            outcomes.insert((format!("{:?}", heard[0][2]), body_ran));
        }
        for step in state.steps() {
            let (mut state, mut heard) = (state.clone(), heard.clone());
            for (task, reply) in state.apply(step)?.replies {
                let replies = &mut heard[usize::from(task.0)];
                replies.push(reply);
                state.submit(task, next_request(task, replies))?;
            }
            if seen.insert((state.clone(), heard.clone())) {
                work.push((state, heard));
            }
        }
    }
    Ok(outcomes)
}

fn main() -> Result<(), Misuse> {
    let allowed = allowed()?;
    println!("{allowed:?}");
    // A lost rendezvous would be ("Cancelled", true).
    let expected = [("Cancelled", false), ("Served", true), ("TaskingError", false)];
    assert_eq!(allowed, expected.map(|(heard, body_ran)| (heard.to_owned(), body_ran)).into());
    Ok(())
}

#[test]
fn a_timed_call_is_served_exactly_when_its_body_runs() -> Result<(), Misuse> {
    main()
}
