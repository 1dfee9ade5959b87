//! Clients and servers that act at random, and check what they can see of each call.
//!
//! A server calls and requeues only to those started before it, so no crowd may deadlock.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use fastrand::Rng;
use rendez::shuttle::{Shuttle, detect_deadlock};
use rendez::{CallError, Entry, Owner, Queuing, Rendezvous, Select, Task, Tasking};

rendez::task! {
    type Server {
        entry work[2](job: Job) -> u64;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Simple,
    Conditional,
    Timed,
}

/// What some run must show, or the checks have had nothing to bite on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sight {
    Served(Kind),
    Cancelled(Kind),
    Raised,
    TaskingError,
    CallerAborted,
    ServedAfterItsDeadline,
    ServedAfterRequeue,
    CancelledAfterRequeue,
    CalledFromBody,
    TimedOut,
    TookElse,
    Terminated,
}

impl Sight {
    pub fn all() -> impl Iterator<Item = Self> {
        use {Kind::*, Sight::*};
        let fates = [Raised, TaskingError, CallerAborted, Cancelled(Conditional), Cancelled(Timed)];
        let calls = [ServedAfterItsDeadline, ServedAfterRequeue, CancelledAfterRequeue, CalledFromBody];
        let served = [Simple, Conditional, Timed].map(Served);
        served.into_iter().chain(fates).chain(calls).chain([TimedOut, TookElse, Terminated])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Issued,
    InBody,
    Requeued { with_abort: bool },
    Replied(u64),
    Raised,
}

/// What the caller and the bodies have noted of one call.
#[derive(Clone)]
struct Record {
    stage: Stage,
    /// The server that it was last sent to.
    holder: Task<Shuttle>,
    /// The server that last requeued it.
    requeuer: Option<Task<Shuttle>>,
    caller_waits: bool,
}

#[derive(Clone)]
struct Job {
    record: Arc<Mutex<Record>>,
    /// Its reference count shows whether a job has leaked.
    crowd: Arc<Crowd>,
}

impl Job {
    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap()
    }
}

/// Notes that a caller has gone on, even if an abort has unwound it.
struct Waiting<'a>(&'a Job);

impl Drop for Waiting<'_> {
    fn drop(&mut self) {
        if let Ok(mut record) = self.0.record.lock() {
            record.caller_waits = false;
        }
        if std::thread::panicking() {
            self.0.crowd.see(Sight::CallerAborted);
        }
    }
}

#[derive(Default)]
struct Crowd {
    seen: Mutex<BTreeSet<Sight>>,
    aborted: Mutex<Vec<Task<Shuttle>>>,
}

impl Crowd {
    fn see(&self, sight: Sight) {
        self.seen.lock().unwrap().insert(sight);
    }

    fn abort(&self, victim: &Task<Shuttle>) {
        self.aborted.lock().unwrap().push(victim.clone());
        victim.abort();
    }
}

type Target = (Task<Shuttle>, Entry<Job, u64, Shuttle>);

struct Member {
    crowd: Arc<Crowd>,
    random: Rng,
    targets: Vec<Target>,
}

impl Member {
    fn target(&mut self) -> Option<Target> {
        self.random.choice(&self.targets).cloned()
    }

    fn patience(&mut self) -> Duration {
        Duration::from_secs(self.random.u64(0..4))
    }

    fn call_around(mut self) {
        for _ in 0..self.random.u8(2..6) {
            let target = self.target().expect("every client knows a server");
            self.call(target);
        }
    }

    fn call(&mut self, (holder, entry): Target) {
        let record = Record { stage: Stage::Issued, holder, requeuer: None, caller_waits: true };
        let job = Job { record: Arc::new(Mutex::new(record)), crowd: self.crowd.clone() };
        let (patience, waiting) = (self.patience(), Waiting(&job));
        let deadline = Shuttle::now() + patience;
        let (kind, result) = match self.random.u8(..6) {
            0 | 1 => (Kind::Simple, entry.call(job.clone())),
            2 | 3 => (Kind::Conditional, entry.try_call(job.clone())),
            4 => (Kind::Timed, entry.call_timeout(job.clone(), patience)),
            _ => (Kind::Timed, entry.call_until(job.clone(), deadline)),
        };
        drop(waiting);

        let due = Shuttle::now() >= deadline;
        let record = job.record().clone();
        let (stage, requeued) = (record.stage, record.requeuer.is_some());
        let see_if = |happened: bool, sight| happened.then(|| self.crowd.see(sight));
        match &result {
            Ok(reply) => {
                assert_eq!(stage, Stage::Replied(*reply), "a caller got a reply that no body gave it");
                self.crowd.see(Sight::Served(kind));
                see_if(requeued, Sight::ServedAfterRequeue);
                see_if(kind == Kind::Timed && due && !patience.is_zero(), Sight::ServedAfterItsDeadline);
            }
            Err(CallError::Cancelled(_)) => {
                let cancellable = matches!(stage, Stage::Issued | Stage::Requeued { with_abort: true });
                assert!(cancellable, "a call was cancelled at the stage {stage:?}");
                assert!(kind == Kind::Conditional || (kind == Kind::Timed && due), "a call gave up early");
                self.crowd.see(Sight::Cancelled(kind));
                see_if(requeued, Sight::CancelledAfterRequeue);
            }
            Err(CallError::Raised) => {
                assert_eq!(stage, Stage::Raised, "a caller got an exception that no body raised");
                self.crowd.see(Sight::Raised);
            }
            Err(_) => self.judge_tasking_error(record),
        }
        let back = result.err().and_then(CallError::into_arguments);
        assert!(back.is_some() || stage != Stage::Issued, "a call that no body saw lost its arguments");
        assert!(back.is_none_or(|back| Arc::ptr_eq(&back.record, &job.record)), "a caller got another's job");
    }

    fn judge_tasking_error(&self, Record { stage, holder, requeuer, .. }: Record) {
        let aborted = self.crowd.aborted.lock().unwrap().clone();
        let justified = match stage {
            Stage::Issued => !holder.callable(),
            // A server that has been aborted fails the call in place of passing it on.
            Stage::Requeued { .. } => !holder.callable() || requeuer.is_some_and(|it| aborted.contains(&it)),
            Stage::InBody | Stage::Replied(_) | Stage::Raised => aborted.contains(&holder),
        };
        assert!(justified, "Tasking_Error from a task that is alive, at the stage {stage:?}");
        self.crowd.see(Sight::TaskingError);
    }

    fn body(&mut self, job: Job, call: Rendezvous<Job, u64, Shuttle>) {
        let before = std::mem::replace(&mut job.record().stage, Stage::InBody);
        assert!(matches!(before, Stage::Issued | Stage::Requeued { .. }), "a call was accepted twice");
        let holder = job.record().holder.clone();
        assert_eq!(holder, Shuttle::current_task(), "a call reached the wrong task");
        let deed = self.random.u8(..10);
        if let (0..3, Some(target)) = (deed, self.target()) {
            self.call(target);
            self.crowd.see(Sight::CalledFromBody);
        }
        let caller_waits = job.record().caller_waits;
        assert!(caller_waits, "a body runs, and its caller has gone on");
        match (deed, self.target()) {
            (2..5, Some((next, entry))) => {
                let with_abort = self.random.bool();
                let stage = Stage::Requeued { with_abort };
                *job.record() = Record { stage, holder: next, requeuer: Some(holder), caller_waits };
                _ = if with_abort { call.requeue_with_abort(&entry, job) } else { call.requeue(&entry, job) };
            }
            (5, _) => job.record().stage = Stage::Raised,
            _ => {
                let reply = self.random.u64(..);
                job.record().stage = Stage::Replied(reply);
                call.reply(reply);
            }
        }
    }

    /// Serves until it takes a terminate alternative, or has had enough.
    fn serve(mut self, me: &Server<Owner<Shuttle>>) {
        let selects = if self.random.u8(..4) == 0 { self.random.u32(..6) } else { u32::MAX };
        for _ in 0..selects {
            let terminates = self.random.bool();
            // A closed entry must open again while its callers wait.
            let open = if terminates || self.random.bool() { &me.work[..] } else { &me.work[..1] };
            let mut select = Select::new();
            open.iter().for_each(|entry| _ = select.accept(entry));
            let (patience, start) = (self.patience(), Shuttle::now());
            let other = if terminates { select.terminate() } else { select.delay(patience) };

            let selected = select.wait().unwrap();
            let position = selected.position();
            if position != other {
                let (job, call) = selected.enter(&open[position]);
                self.body(job, call);
            } else if terminates {
                return self.crowd.see(Sight::Terminated);
            } else {
                assert!(Shuttle::now() >= start + patience, "a select gave up early");
                self.crowd.see(if patience.is_zero() { Sight::TookElse } else { Sight::TimedOut });
            }
        }
    }
}

/// Runs the crowd that `seed` picks, and returns what it did.
pub fn run(seed: u64) -> BTreeSet<Sight> {
    let crowd = Arc::new(Crowd::default());
    let mut random = Rng::with_seed(seed);
    let (tasks, servers) = (random.usize(8..=16), random.usize(2..=4));
    let queuing = if random.bool() { Queuing::Priority } else { Queuing::Fifo };
    let mut dice = random.fork();
    let mut member =
        |targets: &[Target]| Member { crowd: crowd.clone(), random: dice.fork(), targets: targets.to_vec() };

    let ending = detect_deadlock(|| {
        Shuttle::scope(|outer| {
            // The last server of every chain has plain accepts, which only an abort ends.
            let mut me = member(&[]);
            let last = outer.task::<Server>(move |owner| {
                loop {
                    let (job, call) = owner.work[0].enter();
                    me.body(job, call);
                }
            });
            let mut targets = vec![(Task::clone(&last), last.work[0].clone())];
            Shuttle::scope(|scope| {
                let mut everyone = Vec::new();
                for _ in 0..servers {
                    let me = member(&targets);
                    let server = scope.with_queuing(queuing).task::<Server>(move |owner| me.serve(&owner));
                    targets.extend(server.work.iter().map(|entry| (Task::clone(&server), entry.clone())));
                    everyone.push(Task::clone(&server));
                }
                // This task and the last server count too.
                while everyone.len() + 2 < tasks {
                    let me = member(&targets);
                    everyone.push(scope.with_priority(random.i32(47..50)).spawn(move || me.call_around()));
                }
                for _ in 0..random.u8(..6) {
                    Shuttle::delay(Duration::from_secs(1));
                    let task = random.choice(&everyone).unwrap();
                    if random.u8(..3) == 0 {
                        crowd.abort(task)
                    } else {
                        task.set_priority(random.i32(47..50))
                    }
                }
            });
            crowd.abort(&last);
        });
    });
    assert_eq!(ending, Ok(()));
    Arc::into_inner(crowd).expect("a job has leaked").seen.into_inner().unwrap()
}
