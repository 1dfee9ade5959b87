//! `verify` accepts whatever the reference does, as it was recorded, and every fourth history also as a slack
//! recorder would have it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use rendez::History;
use rendez::shuttle::{Checker, Shuttle, detect_deadlock};
use rendez_oracle::run::{Options, Runner};
use rendez_oracle::{ada, generate};
use shuttle::scheduler::RandomScheduler;

use crate::{judge, judge_finished, scale};

/// The histories of this program under so many random schedules, and whether each run ended.
fn histories(source: &str, schedules: usize) -> Vec<(String, bool)> {
    let program = Arc::new(ada::load_text("program.adb", source.as_bytes()).unwrap());
    let recorded = Arc::new(Mutex::new(Vec::new()));
    let shared = recorded.clone();
    Checker::new().check(RandomScheduler::new_from_seed(0, schedules), move || {
        let history = History::new();
        let runner = Runner::<Shuttle>::new(&program, Options::default().with_history(&history));
        let has_ended = detect_deadlock(|| runner.execute()).is_ok();
        runner.finish().unwrap();
        shared.lock().unwrap().push((history.to_string(), has_ended));
    });
    std::mem::take(&mut recorded.lock().unwrap())
}

/// The text of a field of one of the reference's lines.
fn field<'a>(line: &'a str, name: &str) -> &'a str {
    line.split_once(name).map_or("", |(_, rest)| rest.split('"').nth(2).unwrap())
}

/// Drops some of the optional events, and moves others away from their effects, as far as the dice say.
///
/// The reference records under its locks, so a line's place is that of its effect. Another record can lie anywhere
/// between that and the neighbouring effect of its own task.
fn slacken(history: &str, dice: &mut Rng) -> String {
    let mut events: Vec<(f64, &str, &str)> = Vec::new();
    // For each task, its last event and that event's place.
    let mut last: BTreeMap<&str, (usize, f64)> = BTreeMap::new();
    let mut last_creation = 0.0;
    for (place, line) in (0_u32..).map(f64::from).zip(history.lines()) {
        let event = field(line, "\"event");
        if matches!(event, "queued" | "blocked") && dice.u8(..4) == 0 {
            continue;
        }
        let mut moved = place;
        if event == "create" {
            last_creation = place;
        } else if event != "reorder"
            && let Some((previous, start)) = last.insert(field(line, "\"task"), (events.len(), place))
        {
            let middle = start + (place - start) * dice.f64();
            if matches!(events[previous].1, "begin" | "give_up" | "return" | "queued" | "blocked") {
                events[previous].0 = middle;
            }
            // These two take effect up to the task's next event, and a task's creation is its parent's doing.
            let is_held_back = matches!(events[previous].1, "abort" | "await") || middle < last_creation;
            if matches!(event, "call" | "wait" | "end" | "requeue" | "abort" | "await") && !is_held_back {
                moved = middle;
            }
        }
        events.push((moved, event, line));
    }
    events.sort_by(|one, other| one.0.total_cmp(&other.0));
    events.iter().flat_map(|event| [event.2, "\n"]).collect()
}

/// Judges every history, and counts for each check the histories that were rich enough for it.
fn accept_all(sources: impl Iterator<Item = String>, schedules: usize) -> BTreeMap<&'static str, usize> {
    let (mut checked, mut count, mut events, mut gaps) = (BTreeMap::new(), 0, 0, 0);
    let mut dice = Rng::with_seed(0);
    for source in sources {
        for (history, has_ended) in histories(&source, schedules) {
            let verdict = if has_ended { judge_finished(&history) } else { judge(&history) };
            assert!(verdict.is_legal(), "{source}\n{history}\n{verdict}");
            gaps += usize::from(verdict.checks.iter().any(|it| it.name == "abort" && it.gap.is_some()));
            verdict
                .checks
                .iter()
                .for_each(|it| *checked.entry(it.name).or_default() += usize::from(it.checked));
            (count, events) = (count + 1, events + verdict.events);
            if count % 4 == 0 {
                let slack = slacken(&history, &mut dice);
                let verdict = judge(&slack);
                assert!(verdict.is_legal(), "{source}\n{history}\nslackened:\n{slack}\n{verdict}");
            }
        }
    }
    println!(
        "{count} histories, {events} events, {gaps} with a gap under abort; rich enough for {checked:?}"
    );
    checked
}

#[test]
fn ten_thousand_histories_of_generated_programs_are_legal() {
    let programs = (0..500 * scale() as u64).map(|index| generate::Program::new(0, index).to_string());
    let checked = accept_all(programs, 20);
    // The reference records no values.
    assert!(checked.iter().all(|(&name, &count)| count >= 500 || name == "values"), "{checked:?}");
}

#[test]
fn the_histories_of_the_litmus_programs_are_legal() {
    let programs = rendez_spec::corpus::ALL.iter().map(|litmus| litmus.source.to_owned());
    assert!(accept_all(programs, 10 * scale())["rendezvous"] >= 500);
}
