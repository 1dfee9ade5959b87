//! `rendez verify` as its users see it.

use std::fs::{self, File};
use std::io::BufReader;
use std::process::Command;

use rendez_oracle::verify;
use serde_json::{Value, json};

use crate::shorthand::expand;

pub const LEGAL: &str = "S wait Put,Get delay; A call 1 S.Put timed; S begin 1; S end 1; A return 1 served";
pub const LOST: &str = "A call 1 S.Put timed; S wait Put; S begin 1; A return 1 cancelled";

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
    /// What `page.html` holds afterwards.
    pub page: String,
}

/// Runs `rendez` in a folder of its own. `input` is there as the file `name`, and is its standard input too.
pub fn rendez(name: &str, input: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    fs::write(&file, &input).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_rendez"));
    let output =
        command.current_dir(&folder).args(arguments).stdin(File::open(&file).unwrap()).output().unwrap();
    assert!(fs::read(&file).unwrap() == input.as_ref(), "the input was changed");
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let page = fs::read_to_string(folder.path().join("page.html")).unwrap_or_default();
    Run { status: output.status.code().unwrap(), stdout, stderr, page }
}

pub fn verify(history: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    rendez("h.jsonl", history, &[&["verify", "h.jsonl"], flags].concat())
}

#[track_caller]
fn assert_refused(run: Run, message: &str) {
    assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(message), "{run:?}");
}

#[test]
fn the_manual_shows_what_is_printed() {
    let manual = include_str!("../../../docs/histories.md");
    let block_after = |start: &str| manual.split_once(start).unwrap().1.split_once("```").unwrap().0;
    let history = block_after("```jsonl\n");
    let lost = verify(history, &[]);
    assert_eq!((lost.status, &*lost.stdout), (1, block_after("$ rendez verify lost.jsonl\n")));
    let three_lines: String = history.split_inclusive('\n').take(3).collect();
    let legal = rendez("h", three_lines, &["verify", "-"]);
    assert_eq!((legal.status, &*legal.stdout), (0, block_after("$ head -3 lost.jsonl | rendez verify -\n")));
    let stuck = verify(block_after("`stuck.jsonl`:\n\n```jsonl\n"), &["--finished"]);
    assert_eq!((stuck.status, &*stuck.stdout), (1, block_after("$ rendez verify stuck.jsonl --finished\n")));
}

#[test]
fn json_has_the_verdict_the_rule_and_the_causes() {
    let json = |story, flags: &[&str]| {
        let run = verify(expand(story), &[&["--json"], flags].concat());
        (run.status, serde_json::from_str::<Value>(&run.stdout).unwrap())
    };
    let (status, mut legal) = json(LEGAL, &[]);
    let checks = legal["checks"].take();
    let expected = json!({"version": 1, "legal": true, "limit": null, "profile": "standard", "queuing": "fifo",
        "events": 5, "tasks": 2, "pending_calls": 0, "checks": null, "violation": null,
        "finished": false, "waiting": [], "warnings": []});
    assert_eq!((status, legal), (0, expected));
    let order = json!({"name": "queue_order", "summary": "queues are served in order", "rules": [4],
        "checked": false, "needs": "`queued` events"});
    assert_eq!(checks[3], order);

    let (status, lost) = json(LOST, &[]);
    let violation = &lost["violation"];
    assert_eq!((status, &lost["legal"], &violation["line"]), (1, &json!(false), &json!(4)));
    assert_eq!((&violation["rule"], &violation["clause"]), (&json!(33), &json!("9.5.3(20)")));
    let begins = json!({"line": 3, "text": expand("S begin 1").trim(), "message": "its body begins"});
    assert_eq!((&violation["causes"][0]["line"], &violation["causes"][1]), (&json!(1), &begins));

    let (status, cut_off) = json("A call 1 S.E; B call 2 S.E; A return 1 served", &["--max-tasks", "2"]);
    assert_eq!((status, &cut_off["legal"], &cut_off["limit"]), (3, &json!(false), &json!("tasks")));
}

#[test]
fn the_flag_overrides_the_headers_profile() {
    let status = |header: &str, flags: &[&str]| {
        verify(expand(&format!("{header}; A call 1 S.E conditional; S wait E else; S begin 1")), flags).status
    };
    assert_eq!([status("", &[]), status("", &["--profile", "strict"])], [0, 1]);
    let strict = "history profile=strict";
    assert_eq!([status(strict, &[]), status(strict, &["--profile", "standard"])], [1, 0]);
}

#[test]
fn files_as_editors_and_windows_save_them_read_alike() {
    let clean = expand(&LOST.replace('A', "Zoë𝄞"));
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let windows = format!("\u{feff}{}\u{1a}", clean.replace('\n', "\r\n"));
    let variants = [
        windows.clone().into_bytes(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(&clean, u16::to_le_bytes),
        utf16(&clean, u16::to_be_bytes),
        [utf16(&clean.replace('\n', "\r"), u16::to_le_bytes), vec![0x1a]].concat(),
        utf16(&format!(" {clean}"), u16::to_be_bytes),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', "\r\r\n").into(),
        clean.replacen('\n', "\r", 1).replacen('\n', "\r\n\u{feff}", 1).into(),
        clean.trim_end().into(),
        clean.replace('\n', " \t\n  ").into(),
    ];
    let expected = verify(&clean, &[]);
    assert!(expected.stdout.starts_with("Violation at line 4: call 1 (Zoë𝄞 to S.Put)"), "{expected:?}");
    for variant in variants {
        assert_eq!(verify(&variant, &[]), expected);
        // A pipe may hand over one byte at a time.
        let trickled = verify::verify(BufReader::with_capacity(1, &variant[..]), verify::Options::DEFAULT);
        assert_eq!(trickled.unwrap().to_string(), expected.stdout);
    }
    for blank in ["\n\r\n", "\r\r"] {
        let spaced = verify(format!("\n{}", clean.replace('\n', blank)), &[]);
        assert!(spaced.stdout.starts_with("Violation at line 8:"), "{spaced:?}");
    }
}

#[test]
fn a_bad_line_gets_its_number_and_its_cause() {
    let cases: &[(&[u8], &str)] = &[
        (br#"{"task":"A","event":"ca"#, "the line is truncated"),
        (b"{\"task\":\"\xc3", "the line is truncated"),
        (b"{\"task\":\"\xe9\"}", "byte 10 is not UTF-8"),
        (br#"{"task":"A",}"#, "malformed JSON at column 13: trailing comma"),
        (br#"{"task":"A","task":"B"}"#, "malformed JSON at column 23: duplicate field `task`"),
        (b"{} {}", "malformed JSON at column 4: trailing characters; each event needs a line of its own"),
        (b"[1, 2]", "expected one JSON object on each line, found `[1, 2]`; `jq -c '.[]'` splits"),
        (br#"{"value":-Infinity}"#, "malformed JSON at column 11: invalid number; JSON has no NaN"),
        (br#"{"value":[NaN]}"#, "malformed JSON at column 11: expected value; JSON has no NaN"),
        (br#"{"task":"A"}"#, "the field `event` is missing"),
        (br#"{"task":"A","event":"Call"}"#, "unknown event `Call`; the events are call, wait,"),
        (br#"{"task":"A","event":"begin","id":"7"}"#, "`id` must be a whole number"),
        (br#"{"task":"A","event":"return","id":1,"result":"ok"}"#, "`result` must be one of served,"),
        (br#"{"event":"history","version":1}"#, "a header must be the first line"),
        (br#"{"event":"history","version":2}"#, "the history is version 2, and this rendez reads version 1"),
        (
            br#"{"task":"B","event":"call","id":1,"to":"S","entry":"E"}"#,
            "the id 1 belongs to the pending call",
        ),
        (br#"{"task":"A","event":"create","parent":"M"}"#, "the task A exists already"),
    ];
    for (line, problem) in cases {
        let history = [expand("A call 1 S.E").as_bytes(), b"\n", line].concat();
        assert_refused(verify(history, &[]), &format!("error: h.jsonl: line 3: {problem}"));
    }
    assert_refused(verify(b"\xff\xfe{\0}", &[]), "line 1: the line is truncated");
    assert_refused(verify(b"\xff\xfe\0\0{\0\0\0", &[]), "line 1: the file is UTF-32");
}

#[test]
fn a_long_line_is_refused_and_deep_nesting_is_harmless() {
    let padded =
        |length: usize| format!("{:1$}\n", r#"{"task":"A","event":"complete"}"#, 40) + &" ".repeat(length);
    assert_eq!(verify(padded(1 << 20), &[]).status, 0);
    assert_refused(
        verify(padded((1 << 20) + 1), &[]),
        "line 2: the line is longer than the limit of 1048576 bytes",
    );
    let nested = |core| format!("{}{core}{}", "[".repeat(100_000), "]".repeat(100_000));
    let history = expand("A call 1 S.E value=X; S wait E; S begin 1 value=Y");
    assert_eq!(verify(history.replace("\"X\"", &nested("1")).replace("\"Y\"", &nested(" 1")), &[]).status, 0);
}

#[test]
fn a_path_that_will_not_do_is_named() {
    assert_refused(rendez("h", "", &["verify", "absent.jsonl"]), "cannot read absent.jsonl");
    assert_refused(rendez("h", "", &["verify", "."]), ". is a directory");
    assert_refused(verify(expand(LEGAL), &["--html", "./h.jsonl"]), "--html would overwrite the input");
    let unwritable = verify(expand(LEGAL), &["--html", "absent/page.html"]);
    assert!(unwritable.stdout.starts_with("Legal"), "the verdict must not be lost");
    assert!(unwritable.status == 2 && unwritable.stderr.contains("cannot write absent/page.html"));
}

#[test]
fn an_empty_history_says_so() {
    let run = verify("\n\n", &[]);
    assert_eq!((run.status, run.stdout.lines().count()), (0, 1));
    assert!(run.stdout.contains("nothing was checked"), "{run:?}");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let run = verify(expand(&LOST.replace('A', "\u{1b}[2J\u{9b}")), &[]);
    assert!(run.status == 1 && !run.stdout.contains(['\u{1b}', '\u{9b}']), "{run:?}");
}
