//! Three active tasks under one master, and short ways to drive them.

use std::time::Duration;

pub use rendez_spec::Alternative::{Accept, Closed, Delay, Else, Terminate};
pub use rendez_spec::Reply::{Cancelled, Chose, Done, Served, TaskingError};
pub use rendez_spec::*;

pub const MAIN: TaskId = TaskId::MAIN;
pub const S: TaskId = TaskId(1);
pub const A: TaskId = TaskId(2);
pub const B: TaskId = TaskId(3);
pub const NEW: TaskId = TaskId(5);
pub const E: Entry = Entry::single(0);
pub const F: Entry = Entry::single(1);
pub const BLOCK: Master = Master { task: MAIN, depth: 1 };
pub const END: Request = Request::EndAccept { raised: false };
pub const COMPLETE: Request = Request::Complete { raised: false };

pub const STANDARD: Config = Config::new(Time::Any, Profile::Standard);
pub const STRICT: Config = Config::new(Time::Any, Profile::Strict);
pub const IDEAL: Config = Config::new(Time::Ideal, Profile::Standard);

pub fn after(seconds: u64) -> Expiry {
    Expiry::After(Duration::from_secs(seconds))
}

pub fn call(entry: Entry) -> Request {
    Request::Call { callee: S, entry, kind: CallKind::Simple }
}

pub fn conditional(entry: Entry) -> Request {
    Request::Call { callee: S, entry, kind: CallKind::Conditional }
}

pub fn timed(entry: Entry, seconds: u64) -> Request {
    Request::Call { callee: S, entry, kind: CallKind::Timed(after(seconds)) }
}

pub fn select(alternatives: &[Alternative]) -> Request {
    Request::Select(alternatives.to_vec())
}

pub fn create(task: TaskId, master: Master) -> Request {
    Request::Create { task, master, priority: None }
}

pub fn accepted(alternative: usize, caller: TaskId) -> Reply {
    Reply::Accepted { alternative, caller }
}

pub fn take(task: TaskId, alternative: usize) -> Step {
    Step::Perform { task, alternative: Some(alternative) }
}

pub fn perform(task: TaskId) -> Step {
    Step::Perform { task, alternative: None }
}

pub fn expire(task: TaskId) -> Step {
    Step::Expire { task, alternative: None }
}

pub struct World(pub State);

pub struct Seen(pub Effects);

impl Seen {
    /// The rule that names the step comes first, then the others in order.
    #[track_caller]
    pub fn is(&self, rules: &[u8], replies: &[(TaskId, Reply)]) {
        let others = self.0.rules.iter().filter(|&rule| rule != self.0.rule);
        let cited: Vec<u8> = [self.0.rule].into_iter().chain(others).map(Rule::number).collect();
        assert!(self.0.rules.contains(self.0.rule));
        assert_eq!((&cited[..], &self.0.replies[..]), (rules, replies));
    }
}

impl World {
    pub fn new(config: Config) -> Self {
        let mut world = Self(State::new(config));
        for task in [S, A, B] {
            world.spawn(MAIN, task, BLOCK);
        }
        world
    }

    pub fn spawn(&mut self, creator: TaskId, task: TaskId, master: Master) {
        self.go(creator, create(task, master));
        self.go(creator, Request::Activate(vec![task]));
        self.go(task, Request::Activated);
        self.step(Step::Proceed(creator));
    }

    /// Submits a request, and gives the task's steps.
    #[track_caller]
    pub fn offer(&mut self, task: TaskId, request: Request) -> Vec<Step> {
        self.0.submit(task, request).unwrap();
        self.steps(task)
    }

    /// Carries out a request that leaves no choice.
    #[track_caller]
    pub fn go(&mut self, task: TaskId, request: Request) -> Seen {
        let steps = self.offer(task, request);
        assert_eq!(steps.len(), 1, "{steps:?}");
        self.step(steps[0])
    }

    #[track_caller]
    pub fn step(&mut self, step: Step) -> Seen {
        Seen(self.0.apply(step).unwrap())
    }

    pub fn steps(&self, task: TaskId) -> Vec<Step> {
        self.0.steps().into_iter().filter(|step| step.task() == Some(task)).collect()
    }

    #[track_caller]
    pub fn abort(&mut self, victim: TaskId) -> Seen {
        self.go(MAIN, Request::Abort(vec![victim])).is(&[43], &[]);
        let seen = self.step(Step::Abort { task: MAIN, victim });
        self.step(Step::Proceed(MAIN)).is(&[43], &[(MAIN, Done)]);
        seen
    }

    pub fn status(&self, task: TaskId) -> Status<'_> {
        self.0.task(task).unwrap().status()
    }

    pub fn queue(&self) -> Vec<(Entry, TaskId)> {
        self.0.task(S).unwrap().queued().collect()
    }
}
