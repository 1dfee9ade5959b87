//! Runs a program on any kernel, and says what each task saw.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rendez::{CallError, Owner, Scope, Tasking, Time, select, task};

use crate::program::{Kind, Or, Program, Statement, Theme};

task! { type Worker { entry ping(); } }

const MOMENT: Duration = Duration::from_micros(40);

/// What each task saw, in order.
pub type Outcome = BTreeMap<String, Vec<&'static str>>;

/// How a sight begins that no schedule allows.
pub const WRONG: &str = "WRONG";

/// What differs between threads and the checkers.
#[derive(Clone)]
pub struct Stage {
    pub write: Arc<dyn Fn() + Send + Sync>,
    /// Whether to panic past the hook, which on threads would print.
    pub quiet: bool,
}

struct Shared<K: Tasking> {
    stage: Stage,
    tasks: Vec<Worker<K>>,
    start: Option<Time>,
    outcome: Arc<Mutex<Outcome>>,
}

struct Actor<'a, K: Tasking> {
    name: String,
    shared: Arc<Shared<K>>,
    entries: Option<&'a Worker<Owner<K>>>,
    outer: Option<&'a Scope<'static, 'static, K>>,
}

pub fn run<K: Tasking>(program: &Program, stage: Stage) -> Outcome {
    let outcome = Arc::<Mutex<Outcome>>::default();
    let start = matches!(program.theme, Theme::Clock | Theme::Everything).then(K::now);
    let whole = || {
        K::scope(|s| {
            let created: Vec<_> = program.tasks.iter().map(|_| s.create::<Worker>()).collect();
            let tasks = created.iter().map(|task| Worker::clone(task)).collect();
            let shared = Arc::new(Shared { stage, tasks, start, outcome: outcome.clone() });
            for (number, (task, block)) in created.into_iter().zip(program.tasks.clone()).enumerate() {
                let (name, shared) = (number.to_string(), shared.clone());
                task.activate(move |me| {
                    Actor { name, shared, entries: Some(&me), outer: None }.block(&block)
                });
            }
            Actor { name: "main".into(), shared, entries: None, outer: Some(s) }.block(&program.main);
        });
    };
    if let Err(payload) = catch_unwind(AssertUnwindSafe(whole)) {
        let planned = payload.downcast::<Planned>().unwrap_or_else(|payload| resume_unwind(payload));
        outcome.lock().unwrap().entry(planned.0).or_default().push("its panic left the scope");
    }
    outcome.lock().unwrap().clone()
}

/// The panic of the task with this name.
struct Planned(String);

struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

impl<K: Tasking> Actor<'_, K> {
    fn see(&self, sight: &'static str) {
        self.shared.outcome.lock().unwrap().entry(self.name.clone()).or_default().push(sight);
    }

    /// Makes the actor of a task that this one starts, on that task's thread.
    fn child(&self, suffix: &str) -> impl FnOnce() -> Actor<'static, K> + Send + use<K> {
        let (name, shared) = (format!("{}.{suffix}", self.name), self.shared.clone());
        move || Actor { name, shared, entries: None, outer: None }
    }

    fn block(&self, block: &[Statement]) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&self, statement: &Statement) {
        let tasks = &self.shared.tasks;
        match *statement {
            Statement::Call(task, kind) => self.see(match call(&tasks[task], kind) {
                Ok(()) => "served",
                Err(CallError::Cancelled(())) => "cancelled",
                Err(CallError::Raised) => "raised",
                Err(_) => "tasking error",
            }),
            Statement::Retry(task, tries) => {
                let refused =
                    |_| call(&tasks[task], Kind::Conditional).inspect_err(|_| K::yield_now()).is_err();
                self.see(if (0..tries).all(refused) { "gave up" } else { "got through" });
            }
            Statement::Serve(or, ref body) => self.serve(or, body),
            Statement::Abort(task) => tasks[task].abort(),
            Statement::Terminated(task) => {
                self.see(if tasks[task].terminated() { "terminated" } else { "alive" })
            }
            Statement::Delay => K::delay(2 * MOMENT),
            Statement::Sleep => {
                K::delay(Duration::MAX);
                self.see("WRONG: it woke from an endless delay");
            }
            Statement::Clock => {
                self.see(if K::now() < self.shared.start.unwrap() + MOMENT { "early" } else { "late" })
            }
            Statement::Write => (self.shared.stage.write)(),
            Statement::Panic if self.shared.stage.quiet => {
                resume_unwind(Box::new(Planned(self.name.clone())))
            }
            Statement::Panic => std::panic::panic_any(Planned(self.name.clone())),
            Statement::Catch(ref block) => {
                let payload = catch_unwind(AssertUnwindSafe(|| self.block(block))).unwrap_err();
                self.see(if payload.is::<Planned>() { "caught its panic" } else { "caught its abort" });
            }
            Statement::Guard { ref body, ref destructor, deferred } => {
                let finalize = || self.block(destructor);
                let _guard = OnDrop(|| if deferred { K::defer_abort(finalize) } else { finalize() });
                self.block(body);
            }
            Statement::Scope(ref block) => K::scope(|s| {
                if let Some(block) = block.clone() {
                    let child = self.child("child");
                    s.spawn(move || child().block(&block));
                }
            }),
            Statement::Lend(ref block) => self.lend(block),
        }
    }

    fn serve(&self, or: Or, body: &[Statement]) {
        let me = self.entries.unwrap();
        self.see(match or {
            Or::Terminate => select! { accept me.ping() { self.block(body) } => { "accepted" } or terminate => { "released" } },
            Or::Delay => select! { accept me.ping() { self.block(body) } => { "accepted" } or delay MOMENT => { "expired" } },
            Or::Else => select! { accept me.ping() { self.block(body) } => { "accepted" } else { "nobody" } },
            Or::Twin => select! { accept me.ping() => { "first" } or accept me.ping() => { "second" } or terminate => { "released" } },
        });
    }

    fn lend(&self, block: &[Statement]) {
        let ended = Arc::new(AtomicBool::new(false));
        let _end = OnDrop(|| ended.store(true, SeqCst));
        K::scope(|inner| {
            let (inner, ended, borrower, guest) =
                (inner.clone(), ended.clone(), self.child("borrower"), self.child("guest"));
            self.outer.unwrap().spawn(move || {
                let sight = move || if ended.load(SeqCst) { "WRONG: it ran after its scope" } else { "ran" };
                let started = catch_unwind(AssertUnwindSafe(|| inner.spawn(move || guest().see(sight()))));
                borrower().see(if started.is_ok() { "started a task" } else { "program error" });
            });
            self.block(block);
        });
    }
}

fn call<K: Tasking>(task: &Worker<K>, kind: Kind) -> Result<(), CallError<()>> {
    match kind {
        Kind::Simple => task.ping(),
        Kind::Conditional => task.ping.try_call(()),
        Kind::Timed => task.ping.call_timeout((), MOMENT),
    }
}
