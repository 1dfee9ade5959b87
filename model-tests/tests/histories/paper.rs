//! Of the paper's runs, recorded from outside, `verify` rejects just those in which a caller is misinformed.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fastrand::Rng;
use rendez::Kernel;
use rendez::shuttle::{Checker, Shuttle, detect_deadlock};
use rendez_model_tests::paper::{Alternative, CallKind, Caller, Exception, Paper, Reading};
use serde_json::{Value, json};
use shuttle::scheduler::RandomScheduler;

use crate::{judge, scale};

const NAMES: [&str; 4] = ["S", "A", "B", "C"];
const SERVER: usize = 0;
const DELAY: Duration = Duration::from_secs(1);

/// What became of one call, noted apart from the history.
#[derive(Default)]
struct Account {
    is_simple: bool,
    bodies_begun: usize,
    bodies_ended: usize,
    /// Whether the caller was told that it was served, and how many bodies had ended by then.
    told: Option<(bool, usize)>,
}

impl Account {
    /// A hang is no wrong result: in a history it is a call still pending.
    fn is_wrong(&self) -> bool {
        match self.told {
            Some((true, ended)) => ended != 1 || self.bodies_begun != 1,
            Some((false, _)) => self.is_simple || self.bodies_begun > 0,
            None => self.bodies_begun > 1,
        }
    }
}

#[derive(Default)]
struct Log {
    history: String,
    accounts: BTreeMap<u64, Account>,
}

struct Run {
    paper: Paper<Shuttle>,
    log: Mutex<Log>,
}

impl Run {
    /// Other tasks may run on either side of a record, as with any recorder outside the runtime's lock.
    fn note(&self, task: usize, mut event: Value, book: impl FnOnce(&mut Account)) {
        Shuttle::yield_now();
        event["task"] = NAMES[task].into();
        let mut log = self.log.lock().unwrap();
        log.history += &format!("{event}\n");
        if let Some(id) = event["id"].as_u64() {
            book(log.accounts.entry(id).or_default());
        }
        drop(log);
        Shuttle::yield_now();
    }

    fn call(&self, task: usize, id: u64, dice: &mut Rng) {
        let kinds = [
            (CallKind::Normal, "simple"),
            (CallKind::Conditional, "conditional"),
            (CallKind::Timed(DELAY), "timed"),
        ];
        let ((kind, word), entry) = (dice.choice(kinds).unwrap(), dice.usize(..3) / 2);
        let call = json!({"event": "call", "id": id, "to": "S", "entry": format!("E{entry}"), "kind": word});
        self.note(task, call, |account| account.is_simple = kind == CallKind::Normal);
        let served = self.paper.call(SERVER, entry, Caller { task, message: id, kind });
        let result =
            json!({"event": "return", "id": id, "result": if served { "served" } else { "cancelled" }});
        self.note(task, result, |account| account.told = Some((served, account.bodies_ended)));
    }

    fn serve(&self, dice: &mut Rng) -> Result<(), Exception> {
        let (entry, call) = if dice.bool() {
            self.note(SERVER, json!({"event": "wait", "open": ["E0"]}), |_| {});
            (0, Some(self.paper.acc_enter(SERVER, 0)?))
        } else {
            let ends = [
                (Alternative::Closed, None),
                (Alternative::Else, Some("else")),
                (Alternative::Delay(DELAY), Some("delay")),
            ];
            let (last, or) = dice.choice(ends).unwrap();
            self.note(SERVER, json!({"event": "wait", "open": ["E0", "E1"], "or": or}), |_| {});
            let selected =
                self.paper.select(SERVER, &[Alternative::Accept(0), Alternative::Accept(1), last])?;
            (selected.alternative, selected.call)
        };
        let Some(Caller { message: id, .. }) = call else {
            self.note(SERVER, json!({"event": "give_up"}), |_| {});
            return Ok(());
        };
        self.note(SERVER, json!({"event": "begin", "id": id}), |account| account.bodies_begun += 1);
        self.note(SERVER, json!({"event": "end", "id": id}), |account| account.bodies_ended += 1);
        self.paper.acc_leave(SERVER, entry)
    }
}

/// A server waits four times, and one to three clients call twice each.
fn run(seed: u64, reading: Reading) -> Log {
    let run = Arc::new(Run { paper: Paper::new(reading, &NAMES, 2), log: Mutex::default() });
    let mut dice = Rng::with_seed(seed);
    let _ = detect_deadlock(|| {
        for task in 0..=dice.usize(1..NAMES.len()) {
            let (run, mut dice) = (run.clone(), dice.fork());
            Shuttle::spawn(Box::new(move || match task {
                SERVER => drop((0..4).try_for_each(|_| run.serve(&mut dice))),
                _ => (0..2).for_each(|call| run.call(task, 2 * task as u64 + call, &mut dice)),
            }));
        }
    });
    std::mem::take(&mut run.log.lock().unwrap())
}

#[test]
fn a_history_is_rejected_if_and_only_if_it_shows_a_wrong_result() {
    for reading in Reading::ALL {
        // By the rule that they break; `None` for the legal ones.
        let tally = Arc::new(Mutex::new(BTreeMap::<Option<u8>, u64>::new()));
        let shared = tally.clone();
        Checker::new().check(RandomScheduler::new_from_seed(0, 500 * scale()), move || {
            let seed = shared.lock().unwrap().values().sum();
            let Log { history, accounts } = run(seed, reading);
            let verdict = judge(&history);
            assert_eq!(verdict.is_legal(), !accounts.values().any(Account::is_wrong), "{history}{verdict}");
            *shared.lock().unwrap().entry(verdict.violation.map(|it| it.rule.number())).or_default() += 1;
        });
        let tally = tally.lock().unwrap();
        println!("{reading:?}: {tally:?}");
        assert!([None, Some(33), Some(34)].iter().all(|verdict| tally.contains_key(verdict)), "{tally:?}");
    }
}
