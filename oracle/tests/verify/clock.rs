//! Logs that were kept thread by thread, and joined end to end.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use rendez_oracle::verify::{Options, verify};

use crate::command::rendez;
use crate::shorthand::{expand, judge};

/// The server is waiting when the first call is refused, which only the merged logs show.
const FAULTY: [&str; 3] = [
    "S wait E time_ns=10; S blocked time_ns=11; S begin 2 time_ns=31; S end 2 time_ns=32",
    "A call 1 S.E conditional time_ns=20; A return 1 cancelled time_ns=21",
    "B call 2 S.E time_ns=30; B return 2 served time_ns=33",
];
/// A correct run, in which no single log makes sense.
const CORRECT: [&str; 3] = [
    "S wait E time_ns=10; S begin 1 time_ns=21; S end 1 time_ns=22",
    "A call 1 S.E time_ns=20; A return 1 served time_ns=23",
    "M wait E else time_ns=14; M give_up time_ns=15",
];
const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

fn merged(logs: [&str; 3]) -> String {
    let mut events = Vec::from_iter(logs.iter().flat_map(|log| log.split(';')));
    events.sort_by_key(|event| event.split_once("time_ns=").map(|(_, time)| time));
    events.join(";")
}

#[test]
fn in_any_order_they_get_no_verdict_but_a_way_to_merge_them() {
    for (logs, order) in [FAULTY, CORRECT].iter().flat_map(|logs| ORDERS.map(|order| (logs, order))) {
        let history = expand(&order.map(|log| logs[log]).join(";"));
        for source in ["h.jsonl", "-"] {
            let run = rendez("h.jsonl", &history, &["verify", source]);
            let says = |words| run.stderr.contains(words);
            assert!(
                run.status == 2 && says("`time_ns` runs backwards") && says("sort_by(.time_ns)"),
                "{history}{run:?}"
            );
        }
    }
    assert_eq!(judge(&merged(FAULTY)).violation.map(|it| it.rule.number()), Some(2));
    let correct = judge(&merged(CORRECT));
    assert!(correct.is_legal() && correct.warnings.is_empty(), "{correct}");
}

#[test]
fn so_do_logs_that_hold_several_tasks_or_headers_or_masters() {
    let clients =
        "A call 1 S.E timed time_ns=20; B call 2 S.E timed time_ns=21; A return 1 cancelled time_ns=22";
    let server = "S wait E time_ns=10; S blocked time_ns=11";
    let created = format!("S create M time_ns=1; {clients}; {server}");
    for story in [format!("{clients}; {server}"), format!("history; {clients}; history; {server}"), created] {
        let bad = verify(expand(&story).as_bytes(), Options::DEFAULT).unwrap_err();
        assert!(bad.problem.contains("runs backwards, to 10 from 22"), "{bad}");
    }
}

#[test]
fn a_clock_that_is_read_outside_the_lock_gets_only_a_warning() {
    let verdict = judge("S wait E time_ns=11; A call 1 S.E time_ns=10; S begin 1 time_ns=12");
    assert!(verdict.is_legal());
    assert_eq!(
        Vec::from_iter(verdict.warnings.iter().map(|it| (it.kind, it.line))),
        [("time_runs_backwards", Some(2))]
    );
    let late_starter =
        judge("A call 1 S.E timed time_ns=11; A return 1 cancelled time_ns=12; S wait E time_ns=10");
    assert!(
        late_starter.is_legal() && late_starter.warnings.iter().any(|it| it.kind == "time_runs_backwards")
    );
    // A coarse clock does not run backwards.
    assert!(judge("A call 1 S.E time_ns=5; S wait E time_ns=5; S begin 1 time_ns=5").warnings.is_empty());
}

#[test]
fn a_header_can_vouch_for_the_order() {
    let verdict =
        judge(&format!("history ordered=true; {}; S wait E time_ns=1; S blocked time_ns=2", FAULTY[1]));
    assert!(verdict.is_legal() && verdict.warnings.iter().all(|it| it.kind != "time_runs_backwards"));
}

#[test]
fn a_violation_is_reported_while_the_recorder_still_runs() {
    let story = "A call 1 S.E timed time_ns=1; S wait E time_ns=2; S begin 1 time_ns=3; A return 1 cancelled time_ns=4";
    let mut command = Command::new(env!("CARGO_BIN_EXE_rendez"));
    let mut child =
        command.args(["verify", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut recorder = child.stdin.take().unwrap();
    recorder.write_all(expand(story).replace('\n', "\r").as_bytes()).unwrap();
    let headline = BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert!(headline.starts_with("Violation at line 4"), "{headline}");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}
