//! On small random histories, the judge agrees with a brute-force search of the model.
//!
//! A history grows by one legal event at a time. At each length, every plausible next event, right or
//! wrong, is put to both. That covers any mutation of a legal history, which is a legal start and then
//! a first wrong event.
//!
//! The judge may never refuse a legal event. It may pass a wrong one only with a verdict that has a gap, which
//! lists abort as not checked, and that must be rare.

use std::collections::BTreeMap;

use fastrand::Rng;
use rendez_oracle::verify::{Options, Verdict, verify};
use rendez_spec::{Config, Profile, Queuing, TaskId, Time};

use crate::author::{Author, Features};
use crate::brute_force::Explanations;
use crate::cast::{CLIENTS, Event, History, SERVERS, Setting, Words};
use crate::scale;
use crate::shorthand::expand;

const LENGTH: usize = 24;

fn gap(verdict: &Verdict) -> Option<&'static str> {
    verdict.checks.iter().find_map(|check| Some(check.gap.as_ref()?.kind))
}

/// A pass is no claim where the verdict says that it has not checked everything.
fn differs(verdict: &Verdict, is_legal: bool) -> bool {
    if verdict.is_legal() { !is_legal && gap(verdict).is_none() } else { is_legal }
}

/// Whether the search explains all but the last event, and the judge differs from it on that one alone.
fn is_disputed(setting: Setting, history: &[(TaskId, Event)]) -> bool {
    let Some(((task, last), start)) = history.split_last() else { return false };
    let judge = |history| verify(expand(&setting.story(history)).as_bytes(), Options::DEFAULT);
    let mut explanations = Explanations::new(setting);
    judge(start).is_ok_and(|verdict| verdict.is_legal())
        && start.iter().all(|(task, event)| explanations.extend(*task, event))
        && judge(history).is_ok_and(|verdict| differs(&verdict, explanations.allow(*task, last)))
}

/// Drops a whole call, or a few events of one task, for as long as the dispute stands.
fn shrink(setting: Setting, history: History) -> History {
    let without = |is_dropped: &dyn Fn(usize) -> bool| -> History {
        (0..history.len()).filter(|&place| !is_dropped(place)).map(|place| history[place].clone()).collect()
    };
    let calls = history.iter().filter_map(|(_, event)| event.id());
    let runs = (0..history.len()).flat_map(|first| {
        let own =
            Vec::from_iter((first..history.len()).filter(|&place| history[place].0 == history[first].0));
        [3, 2, 1].map(|length| without(&|place| own.iter().take(length).any(|&it| it == place)))
    });
    let mut shorter = calls.map(|id| without(&|place| history[place].1.id() == Some(id))).chain(runs);
    match shorter.find(|shorter| is_disputed(setting, shorter)) {
        Some(shorter) => shrink(setting, shorter),
        None => history,
    }
}

#[derive(Debug, Default)]
struct Tally {
    legal: usize,
    /// How many of the legal events had a verdict with a gap.
    legal_with_gap: usize,
    /// The wrong events that the judge refused, by rule.
    refused: BTreeMap<u8, usize>,
    /// The wrong events that it let pass, saying that it had not checked everything, by the gap's kind.
    wrong_with_gap: BTreeMap<&'static str, usize>,
}

fn grow(seed: u64, features: Features, tally: &mut Tally) {
    let profile = [Profile::Standard, Profile::Strict][seed as usize % 2];
    let queuing = [Queuing::Fifo, Queuing::Priority][seed as usize / 2 % 2];
    let config = Config::new(Time::Any, profile).with_queuing(queuing);
    let setting =
        Setting { config, has_masters: features.masters, is_nested: features.masters && seed % 3 == 2 };
    let mut json = expand(&setting.story(&[]));
    let mut dice = Rng::with_seed(seed);
    let servers = if features.masters { 2 } else { dice.usize(1..=2) };
    let mut author = Author { dice, features, profile, servers, history: Vec::new() };
    let mut explanations = Explanations::new(setting);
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
            let longer = json.clone() + &expand(&Words(task, &event).to_string());
            let verdict = verify(longer.as_bytes(), Options::DEFAULT).unwrap();
            let is_legal = explanations.allow(task, &event);
            if differs(&verdict, is_legal) {
                author.history.push((task, event));
                let fault = if is_legal { "alarm" } else { "pass" };
                panic!("a false {fault}: {}", setting.story(&shrink(setting, author.history)));
            }
            match &verdict.violation {
                Some(violation) => *tally.refused.entry(violation.rule.number()).or_default() += 1,
                None if !is_legal => *tally.wrong_with_gap.entry(gap(&verdict).unwrap()).or_default() += 1,
                None => {
                    tally.legal += 1;
                    tally.legal_with_gap += usize::from(gap(&verdict).is_some());
                    legal.extend(std::iter::repeat_n((task, event), weight));
                }
            }
        }
        let Some((task, event)) = author.dice.choice(legal) else { return };
        explanations.extend(task, &event);
        json += &expand(&Words(task, &event).to_string());
        author.history.push((task, event));
    }
}

/// The judge must agree on every event, and these rules must each refuse some wrong one.
fn compare(features: Features, histories: u64, rules: &[u8]) {
    let mut tally = Tally::default();
    (0..histories * scale()).for_each(|seed| grow(seed, features, &mut tally));
    let refused: usize = tally.refused.values().sum();
    println!("{refused} refused: {tally:?}");
    assert!(rules.iter().all(|rule| tally.refused.contains_key(rule)), "too poor a sample");
    // A judge that always owned to a gap would agree too.
    assert!(tally.legal_with_gap <= if features.abort { tally.legal / 12 } else { 0 }, "too many gaps");
    // No history can settle the other kind, where a victim aborts.
    assert!(tally.wrong_with_gap.get("open_stop").is_none_or(|&passed| passed <= refused / 500));
}

#[test]
fn exactly_on_calls_and_waits() {
    compare(Features::default(), 60, &[1, 2, 4, 7, 14, 19, 22, 33, 34]);
}

#[test]
fn exactly_with_requeue() {
    compare(Features { requeue: true, ..Features::default() }, 30, &[39, 40]);
}

#[test]
fn exactly_with_termination() {
    compare(Features { masters: true, ..Features::default() }, 20, &[27, 38]);
}

#[test]
fn under_abort_wherever_it_claims_to_have_checked() {
    compare(Features { requeue: true, abort: true, masters: false }, 20, &[44, 45]);
}

#[test]
fn under_abort_with_masters_wherever_it_claims_to_have_checked() {
    compare(Features { requeue: true, abort: true, masters: true }, 6, &[27, 38, 44]);
}
