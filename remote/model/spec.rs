//! A scenario as a program of `rendez-spec`, in which the callers are local.

use std::collections::BTreeSet;
use std::time::Duration;

use rendez_remote::protocol::Ending;
use rendez_spec::{
    Alternative, CallKind, Config, Entry, Expiry, Profile, Program, Reply, Request, TaskId, Time,
};

use crate::scenario::{Kind, Scenario};
use crate::task::{Phase, Statement};
use crate::world::World;

const SERVER: TaskId = TaskId(9);
const ENTRY: Entry = Entry::single(0);
const SOON: Expiry = Expiry::After(Duration::from_secs(1));

/// How a program has ended.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Summary {
    /// The end of each call.
    told: Vec<String>,
    /// For each statement of the task, the caller that it has accepted.
    accepted: Vec<Option<usize>>,
    is_left_waiting: bool,
}

/// `None` until every caller has been told, and the task can go no further.
pub fn summarize(scenario: &Scenario, world: &World) -> Option<Summary> {
    let task = &world.task;
    let is_left_waiting =
        task.phase == Phase::Waiting && scenario.body[task.past.len()] != Statement::AcceptOrDelay;
    (is_left_waiting || task.phase == Phase::Completed).then_some(())?;
    let told = world.books.iter().map(|record| match record.told.as_ref()? {
        Ending::Told(outcome) => Some(format!("{:?}", outcome.status)),
        other => Some(format!("{other:?}")),
    });
    let callers =
        scenario.callers.iter().enumerate().flat_map(|(place, calls)| calls.iter().map(move |_| place));
    let accepted = task.past.iter().map(|job| callers.clone().nth(usize::from((*job)?)));
    Some(Summary { told: told.collect::<Option<_>>()?, accepted: accepted.collect(), is_left_waiting })
}

/// The ends that the Reference Manual allows.
pub fn allowed(scenario: &Scenario, profile: Profile) -> BTreeSet<Summary> {
    let mut program = Program::new(Config::new(Time::Any, profile)).task_with(SERVER, |replies| {
        let begun = replies.iter().filter(|reply| **reply != Reply::Done).count();
        if let Some(Reply::Accepted { .. }) = replies.last() {
            return Some(Request::EndAccept {
                raised: scenario.body[begun - 1] == Statement::AcceptAndRaise,
            });
        }
        Some(match scenario.body.get(begun)? {
            Statement::AcceptOrDelay => {
                Request::Select(vec![Alternative::Accept(ENTRY), Alternative::Delay(SOON)])
            }
            Statement::Accept | Statement::AcceptAndRaise => Request::Accept(ENTRY),
        })
    });
    let callers = Vec::from_iter((1..).map(TaskId).zip(&scenario.callers));
    for &(id, calls) in &callers {
        let kinds = calls.iter().map(|kind| match kind {
            Kind::Simple => CallKind::Simple,
            Kind::Conditional => CallKind::Conditional,
            Kind::Timed => CallKind::Timed(SOON),
            Kind::Withdrawn => panic!("Ada's way to withdraw a call is not in the model"),
        });
        program = program.task(id, kinds.map(|kind| Request::Call { callee: SERVER, entry: ENTRY, kind }));
    }
    let summaries = program.outcomes().unwrap().into_iter().map(|outcome| Summary {
        told: callers.iter().flat_map(|&(id, _)| outcome.replies(id)).map(|it| format!("{it:?}")).collect(),
        accepted: Vec::from_iter(outcome.replies(SERVER).iter().filter_map(|reply| match reply {
            Reply::Accepted { caller, .. } => Some(Some(usize::from(caller.0) - 1)),
            Reply::Chose(_) => Some(None),
            _ => None,
        })),
        is_left_waiting: outcome.waiting().contains(&SERVER),
    });
    summaries.collect()
}
