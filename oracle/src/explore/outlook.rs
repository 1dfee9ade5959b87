//! What a task may still do that concerns others: an over-estimate, for the reduction.
//!
//! The plain estimate is read off the instructions that the task can reach. It knows which entries are called but
//! not whose, and which arrays are used but not where. So a task is also run ahead, for as long as its course
//! depends on nothing but the fates of its own calls, and on memory that may turn out to be left alone.

mod acts;
mod doubt;

use std::rc::Rc;

use rendez_spec::{CallKind, Reply, Request, TaskId};
use rustc_hash::FxHashMap;

use super::system::{System, World};
use crate::machine::{Pause, Program};
pub use acts::Act;
use acts::{Acts, Onwards};
pub use doubt::doubts;

/// How many stages an outlook has before its task is run no further ahead.
const STAGES_AHEAD: usize = 64;
/// How many times a search runs a task ahead. A program that needs more has too much data for it to pay.
const RUNS_AHEAD: usize = 20_000;
/// How much memory a search spends on that, unless it is more than an eighth of its limit.
const BYTES_AHEAD: usize = 64 << 20;

/// A set of positions in an outlook.
pub type Stages = u128;

/// A task's future, as a small graph that starts at its present pause.
pub struct Outlook {
    stages: Vec<Stage>,
}

#[derive(Default)]
struct Stage {
    acts: Rc<[Act]>,
    /// A simple call gets no further while this task stands still.
    awaits: Option<TaskId>,
    next: Stages,
    /// What follows an access instead, if another task may write there first.
    in_doubt: Stages,
}

impl Outlook {
    pub fn discerns(&self) -> bool {
        self.stages.iter().any(|stage| stage.acts.contains(&Act::Discern))
    }

    /// Whether it has been run ahead through an access, so that its [`doubts`] matter.
    pub fn counts_on_memory(&self) -> bool {
        self.stages.iter().any(|stage| stage.in_doubt != 0)
    }

    /// Whether the task can get to an act that `matters` without an answer from a task that `blocks`. If it has
    /// `started` on its present pause, that is behind it.
    pub fn reaches(
        &self,
        started: bool,
        doubts: Stages,
        matters: impl Fn(&Act) -> bool,
        blocks: impl Fn(TaskId) -> bool,
    ) -> bool {
        let mut open = if started && self.stages[0].next != 0 { self.stages[0].next } else { 1 };
        let mut seen = open;
        while open != 0 {
            let position = open.trailing_zeros();
            let stage = &self.stages[position as usize];
            open &= open - 1;
            if stage.acts.iter().any(&matters) {
                return true;
            }
            if !stage.awaits.is_some_and(&blocks) {
                let next = if doubts >> position & 1 == 1 { stage.in_doubt } else { stage.next };
                open |= next & !seen;
                seen |= next;
            }
        }
        false
    }
}

/// What a stage stands for. Threads and stores are numbers in the system's tables.
#[derive(Clone, Copy, PartialEq)]
enum Key {
    /// The pause of a thread, with the store that it finds.
    Pause { thread: u32, store: u32 },
    /// All the code that a thread can reach.
    Code { thread: u32, onwards: Onwards },
}

/// Makes outlooks, and remembers them.
pub struct Outlooks {
    acts: Acts,
    /// By thread.
    plain: FxHashMap<u32, Rc<Outlook>>,
    /// By thread and store.
    run_ahead: FxHashMap<(u32, u32), Rc<Outlook>>,
    /// How much more memory running ahead may take.
    allowance: usize,
    stages_made: usize,
}

impl Outlooks {
    pub fn new(program: &Program, memory_limit: usize) -> Self {
        let pays = program.has_like_tasks() || program.shared_variables() > 0;
        Self {
            acts: Acts::new(program),
            plain: FxHashMap::default(),
            run_ahead: FxHashMap::default(),
            allowance: if pays { BYTES_AHEAD.min(memory_limit / 8) } else { 0 },
            stages_made: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        let per_stage = 2 * size_of::<Stage>() + size_of::<Act>();
        let per_outlook = 2 * size_of::<((u32, u32), Rc<Outlook>, Outlook)>();
        let outlooks = self.plain.capacity() + self.run_ahead.capacity();
        self.acts.bytes() + self.stages_made * per_stage + outlooks * per_outlook
    }

    /// Whether any part of the program has an act that `matters`.
    pub fn any(&self, matters: impl Fn(&Act) -> bool) -> bool {
        self.acts.whole_program.iter().any(matters)
    }

    pub fn of(&mut self, system: &mut System<'_>, world: &World, task: TaskId) -> Rc<Outlook> {
        let thread = world.thread(task).expect("a task that has not terminated has a thread");
        if let Some(outlook) = self.run_ahead.get(&(thread, world.store)) {
            return outlook.clone();
        }
        if self.allowance > 0 && self.run_ahead.len() < RUNS_AHEAD && foresee(system, thread).is_some() {
            let outlook = self.build(system, Key::Pause { thread, store: world.store });
            self.run_ahead.insert((thread, world.store), outlook.clone());
            return outlook;
        }
        if !self.plain.contains_key(&thread) {
            let outlook = self.build(system, Key::Code { thread, onwards: Onwards::FromPause });
            self.plain.insert(thread, outlook);
        }
        self.plain[&thread].clone()
    }

    fn build(&mut self, system: &mut System<'_>, start: Key) -> Rc<Outlook> {
        let (mut keys, mut stages) = (vec![start], Vec::new());
        while let Some(&key) = keys.get(stages.len()) {
            stages.push(match key {
                Key::Pause { thread, store } => self
                    .run_ahead(system, thread, store, &mut keys)
                    .unwrap_or_else(|| self.code(system, thread, Onwards::FromPause)),
                Key::Code { thread, onwards } => self.code(system, thread, onwards),
            });
        }
        self.stages_made += stages.len();
        Rc::new(Outlook { stages })
    }

    fn code(&mut self, system: &System<'_>, thread: u32, onwards: Onwards) -> Stage {
        Stage {
            acts: self.acts.ahead(system.program, &system.threads[thread].machine, onwards),
            ..Stage::default()
        }
    }

    /// The stage for a thread's pause, if what follows can be foreseen. That is added to `keys`.
    fn run_ahead(
        &mut self,
        system: &mut System<'_>,
        thread: u32,
        store: u32,
        keys: &mut Vec<Key>,
    ) -> Option<Stage> {
        let Foresight { act, awaits, replies } =
            foresee(system, thread).filter(|_| keys.len() < STAGES_AHEAD && self.allowance > 0)?;
        let before = system.bytes();
        let following: Option<Vec<_>> =
            replies.iter().map(|&reply| system.run(thread, store, reply, Some(thread)).ok()).collect();
        self.allowance = self.allowance.saturating_sub(system.bytes() - before);
        let mut stage_for = |key: Key| -> Stages {
            1 << keys.iter().position(|&other| other == key).unwrap_or_else(|| {
                keys.push(key);
                keys.len() - 1
            })
        };
        let mut next = following?
            .into_iter()
            .fold(0, |next, (thread, store)| next | stage_for(Key::Pause { thread, store }));
        let mut in_doubt = 0;
        match act {
            Some(Act::Call { .. }) => next |= stage_for(Key::Code { thread, onwards: Onwards::FromHandler }),
            Some(Act::Access(_)) => in_doubt = stage_for(Key::Code { thread, onwards: Onwards::AfterPause }),
            _ => {}
        }
        Some(Stage { acts: act.into_iter().collect(), awaits, next, in_doubt })
    }
}

/// A pause whose replies are all known, but for the exceptions that a call can end in.
struct Foresight {
    act: Option<Act>,
    awaits: Option<TaskId>,
    replies: &'static [Reply],
}

fn foresee(system: &System<'_>, thread: u32) -> Option<Foresight> {
    let done = |act| Foresight { act, awaits: None, replies: &[Reply::Done] };
    Some(match system.threads[thread].pause.as_ref()? {
        Pause::Print(_) => done(Some(Act::Output)),
        Pause::Shared(access) if !system.program.pauses_at_every_access() => {
            done(Some(Act::Access(access.clone())))
        }
        Pause::Request(Request::Delay(_) | Request::Activated, _) => done(None),
        &Pause::Request(Request::Call { callee, entry, kind }, ref parcel) if parcel.is_empty() => {
            let impatient = kind != CallKind::Simple;
            let act = Some(Act::Call { callee: Some(callee), name: entry.name, impatient });
            match impatient {
                true => Foresight { act, awaits: None, replies: &[Reply::Served, Reply::Cancelled] },
                false => Foresight { act, awaits: Some(callee), replies: &[Reply::Served] },
            }
        }
        _ => return None,
    })
}
