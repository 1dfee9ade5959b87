//! On small random histories, the judge agrees with a brute-force search of the model.
//!
//! A history grows by one legal event at a time. At each length, every plausible next event, right or
//! wrong, is put to both. That covers any mutation of a legal history, which is a legal start and then
//! a first wrong event.

use std::collections::BTreeMap;

use fastrand::Rng;
use rendez_oracle::verify::{Options, verify};
use rendez_spec::{Alternative, CallKind, Config, Profile, Queuing, Reply, TaskId, Time};

use crate::brute_force::{CLIENTS, Event, Explanations, LATER, NOW, SERVERS, Words, tasks};
use crate::scale;
use crate::shorthand::expand;

const LENGTH: usize = 24;

#[derive(Clone, Copy, Default)]
struct Features {
    requeue: bool,
    abort: bool,
    masters: bool,
}

/// Proposes events that follow from what each task has recorded, with no thought for the rules.
struct Author {
    dice: Rng,
    features: Features,
    profile: Profile,
    /// The second server often stays out, so that calls crowd at the first.
    servers: usize,
    history: Vec<(TaskId, Event)>,
}

impl Author {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.dice.choice(choices).unwrap().clone()
    }

    /// Each with its weight, in case it is legal.
    fn proposals(&mut self, task: TaskId) -> Vec<(usize, Event)> {
        let own: Vec<Event> = self.history.iter().filter(|it| it.0 == task).map(|it| it.1.clone()).collect();
        let calls = self
            .history
            .iter()
            .filter_map(|(_, it)| if let Event::Call { id, .. } = it { Some(*id) } else { None });
        let recent: Vec<u64> = calls.rev().take(5).collect();
        let doing = own.iter().rfind(|it| !matches!(it, Event::Queued(_) | Event::Blocked));
        let mut events = Vec::new();
        if let Some(Event::Call { id, .. } | Event::Requeue { id, .. }) = own.last() {
            events.push((12, Event::Queued(*id)));
        }
        match doing {
            Some(Event::Complete) => return vec![(0, Event::Wait { open: vec![0], or: None })],
            Some(&Event::Call { id, .. }) => {
                let replies = [Reply::Served, Reply::Raised, Reply::Cancelled, Reply::TaskingError];
                events.extend(replies.map(|reply| (4, Event::Return(id, reply))));
            }
            Some(Event::Wait { .. }) => {
                events.extend(recent.iter().map(|&id| (5, Event::Begin(id))));
                events.push((2, Event::GiveUp));
                events.extend((own.last() != Some(&Event::Blocked)).then_some((12, Event::Blocked)));
            }
            _ => return self.when_running(task, &recent, events),
        }
        // In the middle of an operation, that stands for an abort or for a terminate alternative. Only with
        // masters does the search know when the latter can be taken.
        let may_terminate = matches!(doing, Some(Event::Wait { or: Some(Alternative::Terminate), .. }));
        let is_judged = self.features.masters || (self.features.abort && !may_terminate);
        events.extend(is_judged.then_some((1, Event::Complete)));
        events
    }

    fn when_running(
        &mut self,
        task: TaskId,
        recent: &[u64],
        mut events: Vec<(usize, Event)>,
    ) -> Vec<(usize, Event)> {
        let (to, entry) = (self.pick(&SERVERS[..self.servers]), self.pick(&[0, 0, 1]));
        let is_server = SERVERS.contains(&task);
        let (simple, timed) = (CallKind::Simple, CallKind::Timed(LATER));
        let kind =
            self.pick(&[simple, simple, simple, timed, timed, CallKind::Conditional, CallKind::Timed(NOW)]);
        let id = self.history.len() as u64;
        events.push((if is_server { 1 } else { 6 }, Event::Call { id, to, entry, kind }));
        events.push((if self.features.masters && !is_server { 8 } else { 1 }, Event::Complete));
        if self.features.abort {
            events.push((1, Event::Abort(self.pick(&Vec::from_iter(tasks())))));
        }
        if is_server {
            // Under the standard profile the judge lets a zero delay block, for clocks that round.
            let soon = Alternative::Delay(if self.profile == Profile::Strict { NOW } else { LATER });
            let or = [Alternative::Terminate, Alternative::Else, Alternative::Delay(LATER), soon].map(Some);
            let or = self.pick(
                &[&or[..], &[None, None], &[or[0]; 6][..if self.features.masters { 6 } else { 0 }]].concat(),
            );
            let open = self.pick(&[&[0][..], &[0], &[1], &[0, 1], &[1, 0], &[0, 1, 0]]).to_vec();
            events.push((8, Event::Wait { open, or }));
            for &id in recent {
                events.push((20, Event::End { id, raised: self.pick(&[None, Some(false), Some(false)]) }));
                events.extend(
                    self.features
                        .requeue
                        .then(|| (40, Event::Requeue { id, to, entry, with_abort: self.dice.bool() })),
                );
            }
        }
        events
    }
}

#[derive(Debug, Default)]
struct Tally {
    legal: usize,
    /// The wrong events that the judge refused, by rule.
    refused: BTreeMap<u8, usize>,
    /// The wrong events that it let pass from a task that was being aborted.
    excused: usize,
    /// The other wrong events that it let pass.
    missed: Vec<String>,
}

fn grow(seed: u64, features: Features, tally: &mut Tally) {
    let (profile, profile_name) =
        [(Profile::Standard, "standard"), (Profile::Strict, "strict")][seed as usize % 2];
    let (queuing, queuing_name) =
        [(Queuing::Fifo, "fifo"), (Queuing::Priority, "priority")][seed as usize / 2 % 2];
    let mut story = format!("history profile={profile_name} queuing={queuing_name}");
    if features.masters {
        // An empty wait shows that the task was activated, as the search assumes.
        story.extend(tasks().map(|task| format!("; T{0} create T0 1; T{0} wait -", task.0)));
    }
    let mut json = expand(&story);
    let mut dice = Rng::with_seed(seed);
    let servers = if features.masters { 2 } else { dice.usize(1..=2) };
    let mut author = Author { dice, features, profile, servers, history: Vec::new() };
    let mut explanations =
        Explanations::new(Config::new(Time::Any, profile).with_queuing(queuing), features.masters);
    for _ in 0..LENGTH {
        let mut proposals = Vec::new();
        for &task in SERVERS[..servers].iter().chain(&CLIENTS) {
            proposals.extend(author.proposals(task).into_iter().map(|(weight, event)| (weight, task, event)));
        }
        if features.masters {
            let awaits = author.history.contains(&(TaskId::MAIN, Event::Await));
            proposals.push(if awaits {
                (0, TaskId::MAIN, Event::Complete)
            } else {
                (8, TaskId::MAIN, Event::Await)
            });
        }
        let mut legal = Vec::new();
        for (weight, task, event) in proposals {
            let words = Words(task, &event).to_string();
            let verdict = verify((json.clone() + &expand(&words)).as_bytes(), Options::DEFAULT).unwrap();
            match (explanations.allow(task, &event), verdict.violation) {
                (true, None) => {
                    tally.legal += 1;
                    legal.extend(std::iter::repeat_n((task, event), weight));
                }
                (true, Some(violation)) => panic!("a false alarm: {story}; {words}\n{violation}"),
                (false, Some(violation)) => *tally.refused.entry(violation.rule.number()).or_default() += 1,
                (false, None) if author.history.iter().any(|it| it.1 == Event::Abort(task)) => {
                    tally.excused += 1;
                }
                (false, None) => tally.missed.push(format!("{story}; {words}")),
            }
        }
        let Some((task, event)) = author.dice.choice(legal) else { return };
        explanations.extend(task, &event);
        let words = Words(task, &event).to_string();
        json += &expand(&words);
        story += &format!("; {words}");
        author.history.push((task, event));
    }
}

/// No legal event may be refused, and these rules must each refuse some wrong one.
fn compare(features: Features, histories: u64, rules: &[u8]) -> Tally {
    let mut tally = Tally::default();
    (0..histories * scale()).for_each(|seed| grow(seed, features, &mut tally));
    tally.missed.sort_by_key(String::len);
    let Tally { legal, refused, excused, missed } = &tally;
    let wrong: usize = refused.values().sum();
    println!(
        "{legal} legal, {wrong} refused, {excused} excused, {} missed; refused by rule: {refused:?}",
        missed.len()
    );
    missed.iter().take(4).for_each(|story| println!("missed: {story}"));
    assert!(rules.iter().all(|rule| refused.contains_key(rule)), "too poor a sample: {refused:?}");
    tally
}

#[test]
fn exactly_on_calls_and_waits() {
    assert_eq!(compare(Features::default(), 60, &[1, 2, 4, 7, 14, 19, 22, 33, 34]).missed.first(), None);
}

#[test]
fn exactly_with_requeue() {
    assert_eq!(
        compare(Features { requeue: true, ..Features::default() }, 30, &[39, 40]).missed.first(),
        None
    );
}

#[test]
fn exactly_with_termination() {
    assert_eq!(
        compare(Features { masters: true, ..Features::default() }, 20, &[27, 38]).missed.first(),
        None
    );
}

/// Where an abort leaves a choice, the judge keeps only what holds either way, and so misses a few faults.
#[test]
fn with_no_false_alarm_under_abort() {
    let tally = compare(Features { requeue: true, abort: true, masters: false }, 20, &[44, 45]);
    let refused: usize = tally.refused.values().sum();
    assert!(tally.excused < refused / 25 && tally.missed.len() < refused / 100, "too many were let pass");
}
