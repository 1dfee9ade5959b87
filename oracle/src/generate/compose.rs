//! Composes a random program, one meeting at a time.
//!
//! A meeting is some calls of an entry, a statement that accepts them, and perhaps an abort or a look at
//! an attribute. Call kind, acceptor form, accept body and ending are drawn independently, so each is
//! crossed with all the others. Three habits keep most programs clear of deadlock:
//!
//! - calls that wait for ever, and requeues, go only to later tasks, or to a task's own later entries;
//! - a select with a terminate alternative is its task's last, and accepts all that may be waiting;
//! - the main program ends by calling each accept that might otherwise wait for ever.

use std::mem;

use super::dice::Dice;
use super::tree::*;

const MAIN: TaskName = 0;
const PAUSES: [Microseconds; 4] = [0, 1000, 1000, 2000];
const TIMEOUTS: [Microseconds; 6] = [-1000, 0, 50, 1000, 1000, 3000];
const URGENCIES: [Urgency; 3] = [-1, 1, 2];

/// The main program's block, and whether the program uses priority queuing.
pub fn main_program(mut dice: Dice) -> (Block, bool) {
    let tasks = 2 + dice.below(2);
    let mut composer = Composer {
        priority_queuing: dice.one_in(5),
        fuel: 3 + dice.below(4),
        dice,
        bodies: vec![Vec::new(); tasks + 1],
        last_name: tasks,
        retired: Vec::new(),
        callers: Vec::new(),
        awaited: Vec::new(),
        waits: Vec::new(),
        dependents: Vec::new(),
        has_abort: false,
    };
    while composer.fuel > 0 {
        composer.meeting();
    }
    composer.finish()
}

struct Composer {
    dice: Dice,
    priority_queuing: bool,
    /// Roughly how many more calls and accepts the program may have.
    fuel: usize,
    /// The statements so far of the main program and of each of its own tasks.
    bodies: Vec<Vec<Statement>>,
    last_name: TaskName,
    /// Tasks that have reached a terminate alternative, and take no more statements.
    retired: Vec<TaskName>,
    /// Each entry that is called, with a task that calls it or whose dependent does.
    callers: Vec<(Entry, TaskName)>,
    /// Entries on which a call may wait for ever.
    awaited: Vec<Entry>,
    /// Accepts that wait for ever, and what is known of their callers.
    waits: Vec<(Entry, Caller)>,
    /// Tasks declared in the bodies of other tasks, each with the task that declares it.
    dependents: Vec<(TaskName, Task)>,
    has_abort: bool,
}

/// Whether an accept can count on a call.
#[derive(Clone, Copy, PartialEq)]
enum Caller {
    Comes,
    MayNotCome,
}

/// Where an accept stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    TaskBody,
    AcceptBody,
    /// In a dependent of another task, which the main program cannot call.
    Dependent,
}

impl Composer {
    fn meeting(&mut self) {
        let Some(owner) = self.live_task(|task| task != MAIN) else {
            self.fuel = 0;
            return;
        };
        let name = self.dice.pick(&[EntryName::E, EntryName::E, EntryName::F, EntryName::G(1)]);
        let entry = Entry { owner, name };
        let mut caller = self.add_call(entry);
        if self.dice.one_in(if self.priority_queuing { 1 } else { 3 }) {
            if self.add_call(entry) == Caller::Comes {
                caller = Caller::Comes;
            }
            // The order of service can be judged only if both calls were seen in the queue.
            self.bodies[owner].extend([Statement::Delay(2000), Statement::Count(entry)]);
        } else {
            self.maybe_pause(owner);
        }
        self.interfere();
        self.add_acceptor(entry, caller);
    }

    fn finish(mut self) -> (Block, bool) {
        for (entry, caller) in mem::take(&mut self.waits) {
            if caller == Caller::MayNotCome || self.has_abort {
                self.bodies[MAIN].push(Statement::Call { entry, kind: CallKind::Simple, handled: true });
            }
        }
        let mut bodies = mem::take(&mut self.bodies).into_iter();
        let body = bodies.next().unwrap_or_default();
        let tasks = (1..).zip(bodies).map(|(name, body)| self.task(name, body)).collect();
        (Block { tasks, body }, self.priority_queuing)
    }

    fn task(&mut self, name: TaskName, body: Vec<Statement>) -> Task {
        let tasks =
            self.dependents.extract_if(.., |(master, _)| *master == name).map(|(_, task)| task).collect();
        let priority = self.priority_queuing.then(|| self.dice.pick(&URGENCIES));
        Task { name, priority, block: Block { tasks, body } }
    }

    fn new_name(&mut self) -> TaskName {
        self.last_name += 1;
        self.last_name
    }

    fn live_task(&mut self, suits: impl Fn(TaskName) -> bool) -> Option<TaskName> {
        self.dice
            .pick_from((0..self.bodies.len()).filter(|task| suits(*task) && !self.retired.contains(task)))
    }

    fn spend(&mut self) {
        self.fuel = self.fuel.saturating_sub(1);
    }

    fn maybe_pause(&mut self, task: TaskName) {
        if self.dice.one_in(4) {
            self.bodies[task].push(Statement::Delay(self.dice.pick(&PAUSES)));
        }
    }

    fn handled(&mut self, task: TaskName) -> bool {
        task == MAIN || !self.dice.one_in(5)
    }

    fn call_kind(&mut self) -> CallKind {
        match self.dice.below(7) {
            0..3 => CallKind::Simple,
            3 => CallKind::Conditional,
            _ => CallKind::Timed(self.dice.pick(&TIMEOUTS)),
        }
    }

    fn call(&mut self, from: TaskName, entry: Entry, kind: CallKind) -> (Statement, Caller) {
        self.spend();
        self.callers.push((entry, from));
        let call = Statement::Call { entry, kind, handled: self.handled(from) };
        if kind != CallKind::Simple {
            return (call, Caller::MayNotCome);
        }
        self.awaited.push(entry);
        (call, Caller::Comes)
    }

    /// Has some task call the entry, itself or through a dependent.
    fn add_call(&mut self, entry: Entry) -> Caller {
        let kind = self.call_kind();
        let from_anywhere = kind != CallKind::Simple && self.dice.one_in(4);
        let from = self.live_task(|task| from_anywhere || task < entry.owner).unwrap_or(MAIN);
        self.maybe_pause(from);
        let (mut statement, caller) = self.call(from, entry, kind);
        if self.dice.one_in(10) {
            let name = self.new_name();
            statement =
                Statement::Block(Block { tasks: vec![self.task(name, vec![statement])], body: vec![] });
        }
        self.bodies[from].push(statement);
        caller
    }

    /// Perhaps has one task abort, reprioritise or look at another.
    fn interfere(&mut self) {
        let tasks = self.bodies.len() - 1;
        let target = 1 + self.dice.below(tasks);
        let statement = match self.dice.below(12) {
            0..3 => Statement::Abort(vec![target]),
            3 => Statement::Abort(vec![target, target % tasks + 1]),
            4 => Statement::Callable(target),
            5 => Statement::Terminated(target),
            6..10 if self.priority_queuing => Statement::SetPriority(target, self.dice.pick(&URGENCIES)),
            _ => return,
        };
        self.spend();
        let on_itself = self.dice.one_in(8);
        let task = self.live_task(|task| (task == target) == on_itself).unwrap_or(MAIN);
        if self.dice.one_in(2) {
            self.bodies[task].push(Statement::Delay(1000));
        }
        let aborts = matches!(statement, Statement::Abort(_));
        self.has_abort |= aborts;
        self.bodies[task].push(statement);
        if aborts && self.dice.one_in(3) {
            self.bodies[task].push(Statement::Callable(target));
        }
    }

    /// Has the entry's owner accept it, or now and then go on without doing so.
    fn add_acceptor(&mut self, entry: Entry, caller: Caller) {
        if self.dice.one_in(10) {
            return;
        }
        // Composing the statement may add others to this task, and they belong after it.
        let position = self.bodies[entry.owner].len();
        let statement = self.acceptor(entry, caller, Place::TaskBody);
        self.bodies[entry.owner].insert(position, statement);
    }

    fn acceptor(&mut self, entry: Entry, caller: Caller, place: Place) -> Statement {
        self.spend();
        let otherwise = self.otherwise(place);
        if otherwise == Otherwise::Nothing {
            self.waits.push((entry, caller));
            self.awaited.push(entry);
        }
        let terminates = matches!(otherwise, Otherwise::Terminate | Otherwise::TerminateInLoop);
        if terminates {
            self.retired.push(entry.owner);
        }
        let handled = self.handled(entry.owner);
        let accept = if place == Place::TaskBody { self.accept(entry) } else { self.leaf_accept(entry) };
        if otherwise == Otherwise::Nothing && !self.dice.one_in(4) {
            return Statement::Accept { accept, handled };
        }
        let guard = if terminates || !self.dice.one_in(4) { Guard::Open } else { self.guard(entry.owner) };
        let mut alternatives = vec![(guard, accept)];
        if terminates {
            let others = EntryName::ALL.map(|name| Entry { name, ..entry });
            let waiting = others.into_iter().filter(|other| *other != entry && self.awaited.contains(other));
            alternatives.extend(waiting.map(|other| (Guard::Open, Accept::plain(other))));
        }
        if place == Place::TaskBody && self.dice.one_in(3) {
            let other = Entry { name: self.dice.pick(&EntryName::ALL), ..entry };
            if self.fuel > 0 {
                self.add_call(other);
            }
            let position = self.dice.below(2);
            alternatives.insert(position, (Guard::Open, Accept::plain(other)));
        }
        Statement::Select { select: Select { alternatives, otherwise }, handled }
    }

    fn otherwise(&mut self, place: Place) -> Otherwise {
        loop {
            return match self.dice.below(12) {
                0..4 if place != Place::Dependent => Otherwise::Nothing,
                4..6 => Otherwise::Else,
                6..8 => Otherwise::Delays(vec![self.dice.pick(&TIMEOUTS)]),
                8 => Otherwise::Delays(vec![self.dice.pick(&TIMEOUTS), self.dice.pick(&TIMEOUTS)]),
                9 if place != Place::AcceptBody => Otherwise::Terminate,
                10..12 if place != Place::AcceptBody => Otherwise::TerminateInLoop,
                _ => continue,
            };
        }
    }

    /// A select gets at most one of these, since guards may be evaluated in any order (RM 9.7.1(15)).
    fn guard(&mut self, owner: TaskName) -> Guard {
        if self.dice.one_in(2) {
            return Guard::Closed;
        }
        Guard::NobodyOn(Entry { owner, name: self.dice.pick(&[EntryName::E, EntryName::F]) })
    }

    fn leaf_accept(&mut self, entry: Entry) -> Accept {
        let ending = self.dice.pick(&[Ending::Return, Ending::Return, Ending::Immediate, Ending::Raise]);
        Accept { ending, ..Accept::plain(entry) }
    }

    fn accept(&mut self, entry: Entry) -> Accept {
        let body: Vec<Statement> = self.accept_body(entry).into_iter().collect();
        let ending = match self.dice.below(10) {
            0..2 => Ending::Raise,
            2..5 => Ending::Requeue { target: self.requeue_target(entry), with_abort: self.dice.one_in(2) },
            5..7 if body.is_empty() => Ending::Immediate,
            _ => Ending::Return,
        };
        Accept { entry, body, ending }
    }

    fn accept_body(&mut self, entry: Entry) -> Option<Statement> {
        match self.dice.below(12) {
            0..2 => Some(Statement::Delay(2000)),
            2 => Some(Statement::Count(entry)),
            3 if self.fuel > 0 => {
                // Accepts of one entry or one family may not nest (RM 9.5.2(15)).
                let others =
                    EntryName::ALL.into_iter().filter(|name| name.identifier() != entry.name.identifier());
                let inner = Entry { name: self.dice.pick_from(others)?, ..entry };
                let caller = self.add_call(inner);
                Some(self.acceptor(inner, caller, Place::AcceptBody))
            }
            4..6 if self.fuel > 0 => {
                let inner = Entry { owner: self.live_task(|task| task > entry.owner)?, name: EntryName::E };
                let kind = self.call_kind();
                let (call, _) = self.call(entry.owner, inner, kind);
                self.add_acceptor(inner, Caller::MayNotCome);
                Some(call)
            }
            // An abort from elsewhere would seldom find the caller in the rendezvous.
            6..10 => {
                let &(_, caller) =
                    self.callers.iter().rfind(|(called, from)| *called == entry && *from != MAIN)?;
                self.has_abort = true;
                Some(Statement::Abort(vec![caller]))
            }
            _ => None,
        }
    }

    /// An entry to requeue on, with a statement that accepts it. No chain of requeues has a cycle.
    fn requeue_target(&mut self, from: Entry) -> Entry {
        let later_task = self.live_task(|task| task > from.owner).map(|owner| Entry { owner, ..from });
        let later_names = EntryName::ALL.into_iter().filter(|name| *name > from.name);
        let later_entry = self.dice.pick_from(later_names).map(|name| Entry { name, ..from });
        let chosen = match self.dice.below(6) {
            0 => None,
            1..4 => later_task.or(later_entry),
            _ => later_entry,
        };
        let Some(target) = chosen else {
            let accepted = Entry { owner: self.new_name(), name: EntryName::E };
            let body = vec![self.acceptor(accepted, Caller::MayNotCome, Place::Dependent)];
            let task = self.task(accepted.owner, body);
            self.dependents.push((from.owner, task));
            // A call on an entry that stays closed fails when the dependent ends.
            return Entry { name: self.dice.pick(&[EntryName::E, EntryName::E, EntryName::F]), ..accepted };
        };
        self.awaited.push(target);
        if !self.retired.contains(&target.owner) {
            self.maybe_pause(target.owner);
            self.add_acceptor(target, Caller::MayNotCome);
        }
        target
    }
}
