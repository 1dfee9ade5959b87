//! The real state machines, a task, and a network in which a message, once sent, can arrive at any time and any number
//! of times, or never. The clock stands still, and any timer that is set can fire.

use std::sync::Arc;
use std::time::Duration;

use rendez_remote::protocol::*;

use crate::scenario::{Fault, Kind, Scenario};
use crate::shared::Shared;
use crate::task::{Job, Task};

const NOW: Duration = Duration::ZERO;
const LEASE: Duration = Duration::from_secs(32);

#[derive(Clone, Debug, PartialEq, Hash)]
pub struct World {
    host: Shared<Host>,
    pub task: Shared<Task>,
    /// Each is `None` once it has left.
    callers: Vec<Option<Shared<Client>>>,
    network: Vec<Shared<Packet>>,
    pub books: Shared<Vec<Record>>,
    host_restarts: u8,
    caller_restarts: u8,
    is_closing: bool,
    pub last_session: u64,
}

#[derive(Clone, Debug, Hash)]
struct Client {
    id: Id,
    machine: Caller,
    is_bound: bool,
    /// The calls that it has yet to make, and the one that is open.
    jobs: std::ops::Range<Job>,
    open: Option<Job>,
}

/// For a caller, or else for whichever host is alive.
#[derive(Clone, PartialEq, Hash)]
pub struct Packet(Option<Id>, Arc<[u8]>);

impl std::fmt::Debug for Packet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        decode(&self.1).fmt(f)
    }
}

/// What has truly become of a call, and what its caller was told.
#[derive(Clone, Debug, Default, Hash)]
pub struct Record {
    pub has_left: bool,
    pub was_withdrawn: bool,
    /// How often a host has made it as a local call.
    pub starts: usize,
    /// Bodies that were begun by tasks that have since crashed.
    earlier_runs: usize,
    /// How the local call ended.
    pub fate: Option<Status>,
    pub told: Option<Ending>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Deliver(Packet),
    Call(usize),
    Withdraw(usize),
    Leave(usize),
    CallerTimer(usize, CallerTimer),
    /// Only with the planted fault.
    OwnTimeout(usize),
    RestartCaller(usize),
    HostTimer(HostTimer),
    HostHears(usize),
    TaskSteps,
    Close,
    RestartHost,
}

impl World {
    pub fn new(scenario: &Scenario) -> Self {
        let mut world = Self {
            host: new_host(scenario, 0),
            task: Shared::new(Task::new()),
            callers: vec![None; scenario.callers.len()],
            network: Vec::new(),
            books: Shared::new(vec![Record::default(); scenario.callers.concat().len()]),
            host_restarts: 0,
            caller_restarts: 0,
            is_closing: false,
            last_session: 0,
        };
        let mut first = 0;
        for (place, calls) in scenario.callers.iter().enumerate() {
            world.start_caller(place, first..first + calls.len() as Job, 0);
            first += calls.len() as Job;
            while let Some(packet) = scenario.starts_bound.then(|| world.network.pop()).flatten() {
                world.deliver(scenario, &packet);
            }
        }
        world
    }

    /// How many bodies have begun on this call.
    pub fn runs(&self, job: Job) -> usize {
        self.books[usize::from(job)].earlier_runs
            + self.task.past.iter().filter(|&&it| it == Some(job)).count()
    }

    pub fn actions(&self, scenario: &Scenario, actions: &mut Vec<Action>) {
        let mut offer = |is_possible: bool, action: Action| actions.extend(is_possible.then_some(action));
        self.network.iter().for_each(|packet| offer(true, Action::Deliver(Packet::clone(packet))));
        for (place, client) in self.callers.iter().enumerate() {
            let Some(client) = client else { continue };
            let (is_free, kind) =
                (client.is_bound && client.open.is_none(), client.open.map(|it| scenario.kind(it)));
            offer(is_free, if client.jobs.is_empty() { Action::Leave(place) } else { Action::Call(place) });
            offer(kind == Some(Kind::Withdrawn), Action::Withdraw(place));
            let decides = scenario.planted == Some(Fault::CallerDecidesTimeout);
            offer(kind == Some(Kind::Timed) && decides, Action::OwnTimeout(place));
            offer(self.caller_restarts < scenario.caller_restarts, Action::RestartCaller(place));
            for timer in client.machine.timers() {
                let can_fire = match timer {
                    CallerTimer::Knock => scenario.renews,
                    CallerTimer::Silence => scenario.leases_end,
                    CallerTimer::Call(_) => true,
                };
                offer(can_fire, Action::CallerTimer(place, timer));
            }
        }
        for timer in self.host.timers() {
            offer(scenario.leases_end || matches!(timer, HostTimer::Expiry(_)), Action::HostTimer(timer));
        }
        (0..self.task.ended.len()).for_each(|position| offer(true, Action::HostHears(position)));
        offer(true, Action::TaskSteps);
        offer(scenario.host_closes && !self.is_closing, Action::Close);
        offer(self.host_restarts < scenario.host_restarts, Action::RestartHost);
    }

    pub fn apply(&mut self, scenario: &Scenario, action: Action) {
        let job_of = |place: usize| self.callers[place].as_ref().and_then(|client| client.open).unwrap();
        match action {
            Action::Deliver(packet) => self.deliver(scenario, &packet),
            Action::Call(place) => self.at_caller(place, |client, out| {
                let job = client.jobs.next().unwrap();
                let timeout = match scenario.kind(job) {
                    Kind::Simple | Kind::Withdrawn => None,
                    Kind::Conditional => Some(Duration::ZERO),
                    Kind::Timed => Some(Duration::from_secs(1)),
                };
                client.open = Some(job);
                client.machine.call(
                    NOW,
                    job.into(),
                    Request { entry: 0, priority: 0, timeout, arguments: vec![job] },
                    out,
                );
            }),
            Action::Withdraw(place) => {
                let job = job_of(place);
                self.record(job, |record| record.was_withdrawn = true);
                self.at_caller(place, |client, out| client.machine.withdraw(NOW, job.into(), out));
            }
            Action::Leave(place) => {
                self.at_caller(place, |client, out| client.machine.leave(out));
                self.remove_caller(place);
            }
            Action::CallerTimer(place, timer) => {
                self.at_caller(place, |client, out| client.machine.fire(NOW, timer, out));
            }
            Action::OwnTimeout(place) => {
                self.record(job_of(place), |record| {
                    record.told = Some(Ending::Told(Status::Cancelled.into()))
                });
                self.remove_caller(place);
            }
            Action::RestartCaller(place) => {
                let jobs = self.remove_caller(place).jobs.clone();
                self.caller_restarts += 1;
                if !jobs.is_empty() {
                    self.start_caller(place, jobs, self.caller_restarts);
                }
            }
            Action::HostTimer(timer) => self.at_host(|host, out| host.fire(timer, out)),
            Action::HostHears(position) => {
                let (ticket, job, status) = self.task.ended[position];
                self.task.change(|task| _ = task.ended.remove(position));
                self.record(job, |record| record.fate = Some(status));
                self.at_host(|host, out| host.finish(ticket, Outcome { status, payload: vec![job] }, out));
            }
            Action::TaskSteps => self.task.change(|task| task.step(&scenario.body)),
            Action::Close => {
                self.is_closing = true;
                self.at_host(Host::close);
            }
            Action::RestartHost => {
                for &job in self.task.clone().past.iter().flatten() {
                    self.record(job, |record| record.earlier_runs += 1);
                }
                self.host_restarts += 1;
                (self.host, self.task) = (new_host(scenario, self.host_restarts), Shared::new(Task::new()));
                (self.is_closing, self.last_session) = (false, 0);
            }
        }
    }

    /// The search's one shortcut: it takes at once every step that does nothing but send. No message has to arrive, so
    /// the result can do all that this state could. That spares the search each subset of those messages.
    pub fn send_all_that_can_be(&mut self, scenario: &Scenario) {
        for place in 0..self.callers.len() {
            if scenario.renews && self.callers[place].is_some() {
                self.apply(scenario, Action::CallerTimer(place, CallerTimer::Knock));
            }
        }
        // Only the host ever just answers.
        for packet in self.network.clone().iter().filter(|packet| packet.0.is_none()) {
            let mut next = self.clone();
            next.deliver(scenario, packet);
            if next.host == self.host && next.task == self.task {
                *self = next;
            }
        }
    }

    fn deliver(&mut self, scenario: &Scenario, Packet(to, bytes): &Packet) {
        let Some(to) = *to else {
            let renumbered =
                (scenario.planted == Some(Fault::RepeatRunsAgain)).then(|| self.as_if_new(bytes));
            let bytes = renumbered.as_ref().and_then(Option::as_deref).unwrap_or(bytes);
            return self.at_host(|host, out| host.receive(NOW, bytes, out));
        };
        let place = self.place_of(to).unwrap();
        self.at_caller(place, |client, out| {
            client.machine.receive(NOW, bytes, out);
            for effect in out.iter_mut().filter(|_| scenario.planted == Some(Fault::LapsedMeansCancelled)) {
                if let CallerEffect::End(_, ending @ Ending::Unknown) = effect {
                    *ending = Ending::Told(Status::Cancelled.into());
                }
            }
        });
    }

    /// A call that has been seen before, under a number that has not.
    fn as_if_new(&self, bytes: &[u8]) -> Option<Vec<u8>> {
        let (header, mut message) = decode(bytes).ok()?;
        let Message::Call { call, arguments, .. } = &mut message else { return None };
        call.number += 10 * u64::from(self.runs(arguments[0]) > 0);
        Some(encode(header, &message))
    }

    fn at_host(&mut self, step: impl FnOnce(&mut Host, &mut Vec<HostEffect>)) {
        let mut effects = Vec::new();
        self.host.change(|host| step(host, &mut effects));
        for effect in effects {
            match effect {
                HostEffect::Send(to, bytes) => {
                    if let Ok((header, Message::Bound(_))) = decode(&bytes) {
                        self.last_session = self.last_session.max(header.session);
                    }
                    if self.place_of(to).is_some() {
                        self.send(Packet(Some(to), bytes.into()));
                    }
                }
                HostEffect::Start { ticket, is_conditional, arguments, .. } => {
                    self.record(arguments[0], |record| record.starts += 1);
                    self.task.change(|task| task.call(ticket, arguments[0], is_conditional));
                }
                HostEffect::Withdraw(ticket) => self.task.change(|task| task.withdraw(ticket)),
                HostEffect::Count(_) => {}
            }
        }
    }

    fn at_caller(&mut self, place: usize, step: impl FnOnce(&mut Client, &mut Vec<CallerEffect>)) {
        let (mut client, mut effects) = (Client::clone(self.callers[place].as_ref().unwrap()), Vec::new());
        step(&mut client, &mut effects);
        self.take_effects(place, client, effects);
    }

    fn take_effects(&mut self, place: usize, mut client: Client, effects: Vec<CallerEffect>) {
        for effect in effects {
            match effect {
                CallerEffect::Send(bytes) => {
                    if let Ok((_, Message::Call { arguments, .. })) = decode(&bytes) {
                        self.record(arguments[0], |record| record.has_left = true);
                    }
                    self.send(Packet(None, bytes.into()));
                }
                CallerEffect::Bound(result) => client.is_bound = result.is_ok(),
                CallerEffect::End(key, ending) => {
                    assert_eq!(client.open.take(), Some(key as Job), "each call ends once");
                    self.record(key as Job, |record| record.told = Some(ending));
                }
                CallerEffect::Count(_) => {}
            }
        }
        self.callers[place] = Some(Shared::new(client));
    }

    fn start_caller(&mut self, place: usize, jobs: std::ops::Range<Job>, life: u8) {
        let (id, mut effects) = (Id(10 * (place as u128 + 1) + u128::from(life)), Vec::new());
        let machine = Caller::new(id, NOW, LEASE, &mut effects);
        self.take_effects(place, Client { id, machine, is_bound: false, jobs, open: None }, effects);
    }

    /// Nobody listens at its address any more.
    fn remove_caller(&mut self, place: usize) -> Shared<Client> {
        let client = self.callers[place].take().unwrap();
        self.network.retain(|packet| packet.0 != Some(client.id));
        client
    }

    fn place_of(&self, id: Id) -> Option<usize> {
        self.callers.iter().position(|client| client.as_ref().is_some_and(|client| client.id == id))
    }

    fn send(&mut self, packet: Packet) {
        let packet = Shared::new(packet);
        if let Err(position) = self.network.binary_search_by_key(&packet.fingerprint(), Shared::fingerprint) {
            self.network.insert(position, packet);
        }
    }

    fn record(&mut self, job: Job, change: impl FnOnce(&mut Record)) {
        self.books.change(|books| change(&mut books[usize::from(job)]));
    }
}

fn new_host(scenario: &Scenario, life: u8) -> Shared<Host> {
    let life = if scenario.planted == Some(Fault::RestartKeepsIncarnation) { 0 } else { life };
    let terms = Terms { lease: LEASE, slots: 1, max_message: 1000, entries: Vec::new() };
    let limits = Limits { callers: 9, calls: if scenario.is_cramped { 1 } else { 9 }, bytes: 1000 };
    Shared::new(Host::new(Id(1 + u128::from(life)), terms, limits))
}
