//! Each way of being right or wrong gets its verdict, and the reports say why.

use serde_json::json;

use crate::Desk;

const SERVED: &str = "echo calling; echo served";
const LATE: &str = "echo calling; echo timed out";

#[test]
fn an_allowed_outcome_passes_and_the_others_are_listed() {
    let ran = Desk::new().planted("timed.adb", SERVED, &[]);
    let report = r#"pass timed.adb (2 runs)
       2 allowed    finished ["calling", "served"]
   never late       finished ["calling", "timed out"]
1 program, 2 runs: 1 passed
"#;
    assert_eq!(ran.expect(0, &[]).stdout, report);
}

#[test]
fn lateness_is_pointed_out_only_if_nothing_else_was_seen() {
    let desk = Desk::new();
    desk.planted("timed.adb", LATE, &["--quiet"])
        .expect(0, &["2 late", "every run needed a slow or late task"]);
    let late_once = format!("if mkdir {{dir}}/ran; then {LATE}; else {SERVED}; fi");
    let ran = desk.planted("timed.adb", &late_once, &["--quiet"]);
    assert_eq!(ran.expect(0, &[]).stdout, "1 program, 2 runs: 1 passed\n");
}

#[test]
fn one_wrong_run_among_many_fails() {
    let script =
        "echo >> {dir}/runs; echo calling; [ $(wc -l < {dir}/runs) = 7 ] && echo lost || echo served";
    let phrases =
        ["1 FORBIDDEN", "8 allowed", r#"line 2 cannot be "lost""#, r#""served" or "timed out""#, "rule"];
    Desk::new().planted("timed.adb", script, &["--runs", "9"]).expect(1, &phrases);
}

#[test]
fn the_right_lines_with_the_wrong_end_fail() {
    let desk = Desk::new();
    for (ending, end) in [
        ("exit 1", "exception"),
        ("echo deadlock: nobody can move >&2; exit 1", "deadlock"),
        ("exit 3", "crash"),
        ("kill -SEGV $$", "crash"),
        ("kill -KILL $$", "crash"),
    ] {
        let ran = desk.planted("timed.adb", &format!("{SERVED}; {ending}"), &[]);
        ran.expect(1, &[&format!("FORBIDDEN  {end} ["), &format!("not this end ({end})")]);
    }
    desk.planted("timed.adb", "echo calling", &[]).expect(1, &["not this end (finished)"]);
}

#[test]
fn a_crash_is_not_taken_for_the_exception_that_the_program_may_raise() {
    let desk = Desk::new();
    desk.planted("exception_leaves_main", "exit 1", &[]).expect(0, &[]);
    desk.planted("exception_leaves_main", "kill -ABRT $$", &[]).expect(1, &["crash []", "SIGABRT"]);
    desk.planted("exception_leaves_main", "sh -c 'kill -ABRT $$'; exit", &[]).expect(1, &["crash []"]);
}

#[test]
fn a_litmus_program_names_the_broken_rule() {
    let ran = Desk::new().planted("exception_leaves_main", "echo served", &["--json"]);
    let report = ran.expect(1, &[]).json();
    assert_eq!((&report["version"], &report["verdict"]), (&json!(1), &json!("fail")));
    let program = &report["programs"][0];
    assert_eq!(program["never_seen"], json!([{"end": "exception", "output": [], "late": false}]));
    let seen = &program["seen"][0];
    assert_eq!((&seen["output"], &seen["count"]), (&json!(["served"]), &json!(2)));
    assert_eq!(seen["standing"], "forbidden");
    assert_eq!(seen["cause"]["rule"]["number"], 13);
    assert_eq!(seen["cause"]["rule"]["clause"], "9.5.2(24)");
}

#[test]
fn the_strict_profile_forbids_more() {
    let desk = Desk::new();
    desk.write(
        "poll.adb",
        r#"with Ada.Text_IO; use Ada.Text_IO;
        procedure Poll is
           task Server is entry Ping; end Server;
           task body Server is begin select accept Ping do Put_Line ("met"); end; else null; end select; end;
        begin
           select Server.Ping; else null; end select;
        exception
           when Tasking_Error => null;
        end Poll;"#,
    );
    desk.planted("poll.adb", "echo met", &[]).expect(0, &[]);
    desk.planted("poll.adb", "echo met", &["--profile", "strict"]).expect(1, &["FORBIDDEN"]);
}

#[test]
fn a_search_that_is_cut_off_neither_passes_nor_fails() {
    let desk = Desk::new();
    for script in [SERVED, "echo nonsense"] {
        desk.planted("timed.adb", script, &["--max-states", "2"]).expect(3, &["UNDECIDED", "--max-states"]);
    }
}

#[test]
fn a_known_failure_excuses_only_what_it_names() {
    let desk = Desk::new();
    let with_list = |list: &str, script: &str| {
        desk.write("known.txt", list);
        desk.planted("timed.adb", script, &["--known", "known.txt"])
    };
    let one_outcome = "\u{feff}# a comment\r\n\r\ntimed: finished [\"lost\"]\r\n";
    with_list(one_outcome, "echo lost").expect(0, &["known timed.adb", "1 failed in known ways"]);
    with_list(one_outcome, "echo other").expect(1, &["FAIL"]);
    with_list(one_outcome, "echo lost; exit 1").expect(1, &["FAIL"]);
    with_list(one_outcome, SERVED).expect(0, &["did not fail this time"]);
    with_list("# a comment\rother\rtimed\r", "exit 9").expect(0, &["known timed.adb"]);
    with_list("timed", "exit 9").expect(0, &["known timed.adb"]);
    with_list(r#""tim\u0065d" : crash []"#, "exit 9").expect(0, &["known timed.adb"]);
    with_list("\"timed", SERVED).expect(2, &["known.txt:1", "JSON string"]);
    with_list("time", "exit 9").expect(1, &["FAIL"]);
    with_list("\ntimed: hang []", SERVED).expect(2, &["known.txt:2", "\"hang\""]);
    with_list("timed: finished [lost]", SERVED).expect(2, &["known.txt:1"]);
}

#[test]
fn junit_has_a_case_for_each_program_and_keeps_text_as_text() {
    let desk = Desk::new();
    desk.write("a<&\">.adb", crate::TIMED);
    desk.write("broken.adb", "procedure");
    let script = format!(r"case {{}} in *timed.adb) {SERVED};; *) printf ']]></failure>\033\377';; esac");
    desk.planted(".", &script, &["--junit", "out.xml"])
        .expect(1, &["1 passed, 1 could not be tried, 1 failed"]);
    let xml = desk.read("out.xml");
    assert!(xml.contains(r#"tests="3" failures="1" errors="1" skipped="0""#), "{xml}");
    assert!(xml.contains(r#"name="./a&lt;&amp;&quot;&gt;.adb""#), "{xml}");
    assert!(xml.contains(r"]]&gt;&lt;/failure&gt;\u001bÿ"), "{xml}");
    assert_eq!((xml.matches("<testcase ").count(), xml.matches("</failure>").count()), (3, 1));
}

#[test]
fn the_reference_passes_as_a_command() {
    let programs = ["timed.adb", "exception_leaves_main", "self_call_deadlocks"];
    let options = ["--run", "\"$RENDEZ\" run {}", "--profile", "strict", "--runs", "2"];
    Desk::new().rendez(&[&["conform"], &programs[..], &options].concat()).expect(0, &["3 passed"]);
}

#[test]
fn an_assertion_that_fails_in_a_task_is_no_fault_of_the_implementation() {
    let desk = Desk::new();
    let task = "task T; task body T is begin pragma Assert (False); end;";
    desk.write("rash.adb", &format!("procedure Rash is {task} begin null; end Rash;"));
    desk.planted("rash.adb", "\"$RENDEZ\" run {}", &[]).expect(0, &["2 allowed    finished"]);
    desk.planted("rash.adb", "exit 1", &[]).expect(1, &["FORBIDDEN  exception"]);
}

#[test]
fn a_failing_generated_program_is_shrunk_to_its_cause() {
    let desk = Desk::new();
    let program = crate::generator::with_exception_in_a_sure_call();
    desk.write(&program.file_name(), &program.to_string());
    let lose_exceptions = "sed 's/raise Oops;/null;/' {} > {dir}/main.adb";
    let run = "\"$RENDEZ\" run {dir}/main.adb";
    let ran = desk.rendez(&[
        "conform",
        &program.file_name(),
        "--build",
        lose_exceptions,
        "--run",
        run,
        "--runs",
        "2",
        "--json",
    ]);
    let report = ran.expect(1, &[]).json();
    let small = report["programs"][0]["shrunk"]["source"].as_str().unwrap();
    assert!(small.contains("raise Oops;"), "{small}");
    assert_eq!(small.matches("Put_Line").count(), 2, "one call and one accept are enough:\n{small}");
    assert!(program.to_string().matches("Put_Line").count() > 4);
}
