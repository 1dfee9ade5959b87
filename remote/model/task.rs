//! The called task, with one entry. It stands in for the library, and knows nothing of the protocol.

use rendez_remote::protocol::{Status, Ticket};

/// Names a call throughout a run. It is also the call's arguments, and its result.
pub type Job = u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Statement {
    Accept,
    /// A select with a delay alternative.
    AcceptOrDelay,
    /// An accept whose body raises an exception.
    AcceptAndRaise,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    Running,
    Waiting,
    InBody(Ticket, Job),
    Completed,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Task {
    pub phase: Phase,
    /// For each statement that it has got through or is in the body of, the call that it has accepted.
    pub past: Vec<Option<Job>>,
    queue: Vec<(Ticket, Job)>,
    /// Calls that are over. The host hears of each in a step of its own.
    pub ended: Vec<(Ticket, Job, Status)>,
}

impl Task {
    pub fn new() -> Self {
        Self { phase: Phase::Running, past: Vec::new(), queue: Vec::new(), ended: Vec::new() }
    }

    pub fn call(&mut self, ticket: Ticket, job: Job, is_conditional: bool) {
        match self.phase {
            Phase::Completed => self.end(ticket, job, Status::TaskingError),
            Phase::Waiting => self.begin_body(ticket, job),
            _ if is_conditional => self.end(ticket, job, Status::Cancelled),
            _ => self.queue.push((ticket, job)),
        }
    }

    pub fn withdraw(&mut self, ticket: Ticket) {
        if let Some(position) = self.queue.iter().position(|&(queued, _)| queued == ticket) {
            let (_, job) = self.queue.remove(position);
            self.end(ticket, job, Status::Cancelled);
        }
    }

    /// Takes its next step, if it has one.
    pub fn step(&mut self, body: &[Statement]) {
        match (self.phase, body.get(self.past.len())) {
            (Phase::Running, None) => {
                self.phase = Phase::Completed;
                for (ticket, job) in std::mem::take(&mut self.queue) {
                    self.end(ticket, job, Status::TaskingError);
                }
            }
            (Phase::Running, Some(_)) if self.queue.is_empty() => self.phase = Phase::Waiting,
            (Phase::Running, Some(_)) => {
                let (ticket, job) = self.queue.remove(0);
                self.begin_body(ticket, job);
            }
            (Phase::Waiting, Some(Statement::AcceptOrDelay)) => {
                self.past.push(None);
                self.phase = Phase::Running;
            }
            (Phase::InBody(ticket, job), _) => {
                let raises = body[self.past.len() - 1] == Statement::AcceptAndRaise;
                self.end(ticket, job, if raises { Status::Raised } else { Status::Served });
                self.phase = Phase::Running;
            }
            (Phase::Waiting | Phase::Completed, _) => {}
        }
    }

    fn begin_body(&mut self, ticket: Ticket, job: Job) {
        self.past.push(Some(job));
        self.phase = Phase::InBody(ticket, job);
    }

    fn end(&mut self, ticket: Ticket, job: Job, status: Status) {
        self.ended.push((ticket, job, status));
        self.ended.sort_unstable();
    }
}
