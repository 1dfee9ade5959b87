//! Follows a run in the model.
//!
//! A request takes effect at some unseen moment before its reply, so the judge keeps every state that explains
//! the run so far. It takes steps only when a reply or a standstill calls for them.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, DefaultHasher};

use rendez_spec::{Config, Reply, Request, State, Step, TaskId};

use super::TASKS;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Explanation {
    state: State,
    /// The replies that the model has given and the reference has yet to.
    owed: [Option<Reply>; TASKS],
}

/// What can be seen of a task while nothing runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    pub callable: bool,
    pub terminated: bool,
    pub alarm_set: bool,
}

/// No run of the model does what the reference did.
#[derive(Debug, PartialEq, Eq)]
pub struct Unexplained;

pub struct Judge {
    explanations: Vec<Explanation>,
    /// Whose delay has passed. The model itself would let a timer fire at any time.
    pub due: [bool; TASKS],
}

impl Judge {
    pub fn new(config: Config) -> Self {
        let start = Explanation { state: State::new(config), owed: [None; TASKS] };
        Self { explanations: vec![start], due: [false; TASKS] }
    }

    /// Submits the request unless it may be a misuse, and says whether it did.
    pub fn submit(&mut self, task: TaskId, request: &Request) -> bool {
        let submit = |it: &Explanation| {
            let mut it = it.clone();
            it.state.submit(task, request.clone()).ok().map(|()| it)
        };
        let submitted: Option<Vec<Explanation>> = self.explanations.iter().map(submit).collect();
        submitted.map(|submitted| self.explanations = submitted).is_some()
    }

    pub fn reply(&mut self, task: TaskId, reply: Reply) -> Result<(), Unexplained> {
        let task = usize::from(task.0);
        self.advance(|it| it.owed[task].is_some());
        self.explanations.retain_mut(|it| it.owed[task].take() == Some(reply));
        self.verdict()
    }

    /// Nothing can run in the reference, so the model must have nothing left but timers that are set there too.
    pub fn standstill(&mut self, looks: &[(TaskId, Look)]) -> Result<(), Unexplained> {
        let timer_set = |step: &Step| matches!(step, Step::Expire { task, .. } if looks.iter().any(|(id, it)| id == task && it.alarm_set));
        let owes = |it: &Explanation| it.owed.iter().any(Option::is_some);
        self.advance(|it| owes(it) || it.state.steps().iter().all(timer_set));
        self.explanations.retain(|it| !owes(it) && looks.iter().all(|&(id, look)| it.agrees(id, look)));
        self.verdict()
    }

    /// Replaces the explanations by the nearest states at which `arrived` holds.
    fn advance(&mut self, arrived: impl Fn(&Explanation) -> bool) {
        let mut seen = HashSet::with_hasher(BuildHasherDefault::<DefaultHasher>::new());
        let mut frontier = std::mem::take(&mut self.explanations);
        while let Some(it) = frontier.pop() {
            if arrived(&it) {
                if !self.explanations.contains(&it) {
                    self.explanations.push(it);
                }
                continue;
            }
            let mut steps = it.state.steps();
            steps.retain(|step| !matches!(step, Step::Expire { task, .. } if !self.due[usize::from(task.0)]));
            // Hashing costs more than stepping, and only a fork can make the search grow.
            if steps.len() < 2 || seen.insert(it.clone()) {
                frontier.extend(steps.into_iter().map(|step| it.after(step)));
            }
        }
    }

    fn verdict(&self) -> Result<(), Unexplained> {
        if self.explanations.is_empty() { Err(Unexplained) } else { Ok(()) }
    }
}

impl Explanation {
    fn after(&self, step: Step) -> Self {
        let mut next = self.clone();
        for (task, reply) in next.state.apply(step).expect("the step is enabled").replies {
            next.owed[usize::from(task.0)] = Some(reply);
        }
        next
    }

    fn agrees(&self, id: TaskId, look: Look) -> bool {
        let task = self.state.task(id);
        look.callable == task.is_some_and(|task| task.is_callable())
            && look.terminated == task.is_none_or(|task| task.status() == rendez_spec::Status::Terminated)
            && (!look.alarm_set || task.is_some_and(|task| task.has_expiry()))
    }
}

#[cfg(test)]
mod tests {
    use rendez_spec::{CallKind, Entry, Expiry};

    use super::*;

    const MAIN: TaskId = TaskId::MAIN;

    fn after_a_timed_call(due: bool) -> Judge {
        let kind = CallKind::Timed(Expiry::After(std::time::Duration::from_secs(1)));
        let mut judge = Judge::new(Config::default());
        assert!(judge.submit(MAIN, &Request::Call { callee: MAIN, entry: Entry::single(0), kind }));
        judge.due[0] = due;
        judge
    }

    #[test]
    fn a_wrong_or_early_reply_is_unexplained() {
        assert_eq!(after_a_timed_call(true).reply(MAIN, Reply::Cancelled), Ok(()));
        assert_eq!(after_a_timed_call(true).reply(MAIN, Reply::Served), Err(Unexplained));
        assert_eq!(after_a_timed_call(false).reply(MAIN, Reply::Cancelled), Err(Unexplained));
    }

    #[test]
    fn a_wait_that_should_end_is_unexplained() {
        let look = |alarm_set| [(MAIN, Look { callable: true, terminated: false, alarm_set })];
        assert_eq!(after_a_timed_call(false).standstill(&look(true)), Ok(()));
        assert_eq!(after_a_timed_call(false).standstill(&look(false)), Err(Unexplained));
        assert_eq!(after_a_timed_call(true).standstill(&look(false)), Err(Unexplained));
    }
}
