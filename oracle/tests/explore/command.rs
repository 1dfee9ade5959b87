//! `rendez explore` as its users see it.

use std::process::Command;

use serde_json::{Value, json};

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }

    #[track_caller]
    fn says(&self, status: i32, texts: &[&str]) {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert!(
            self.status == status && texts.iter().all(|text| all.contains(text)),
            "{}:\n{all}",
            self.status
        );
    }
}

/// Explores `procedure Main is <rest>`, whose first line is line 2.
fn explore(rest: &str, flags: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let source =
        format!("with Ada.Text_IO, Ada.Calendar; use Ada.Text_IO, Ada.Calendar; procedure Main is\n{rest}");
    std::fs::write(folder.path().join("main.adb"), source).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_rendez"));
    let output = command.current_dir(&folder).args(["explore", "main.adb"]).args(flags).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

const IMPATIENT_SERVER: &str = "task Server is entry Ping; end Server;
    task body Server is begin
       accept Ping;
    end Server;
    begin
       select
          Server.Ping; Put_Line (\"served\");
       or delay 1.0;
       end select;
    end Main;";

#[test]
fn a_deadlock_comes_with_a_shortest_schedule_and_who_waits_for_whom() {
    let run = explore(IMPATIENT_SERVER, &[]);
    run.says(
        1,
        &["finished   \"served\"\n", "deadlock   no output  (needs a late task)\n", "A shortest schedule:"],
    );
    run.says(1, &["main.adb:8   Main    makes a timed call to Server.Ping: the call is queued"]);
    run.says(
        1,
        &[
            "Main waits for Server to terminate",
            "Server waits for a call of Ping\n      main.adb:4  accept Ping;",
        ],
    );
    explore(IMPATIENT_SERVER, &["--time", "ideal"]).says(0, &["1 outcome:", "No deadlock and no failure"]);
}

#[test]
fn json_has_the_fixed_fields() {
    let result = explore(IMPATIENT_SERVER, &["--json"]).json();
    assert_eq!((&result["version"], &result["complete"]), (&json!(1), &json!(true)));
    assert!(result["states"].as_u64().unwrap() > 1);
    let outcomes = json!([
        {"end": "finished", "output": ["served"], "late": false},
        {"end": "deadlock", "output": [], "late": true},
    ]);
    assert_eq!(result["outcomes"], outcomes);
    assert_eq!(result["findings"][0]["schedule"]["waiting"][0]["on"], json!([1]));
}

#[test]
fn a_lost_update_fails_its_assertion() {
    let program = "X : Integer := 0 with Atomic;
        begin
           declare
              task type T; task body T is begin X := X + 1; end T;
              A, B : T;
           begin null; end;
           pragma Assert (X = 2, \"lost\");
        end Main;";
    explore(program, &[])
        .says(1, &["an assertion fails: lost", "reads X", "writes X", "main.adb:8  pragma Assert"]);
}

#[test]
fn the_schedule_to_a_failure_leaves_out_the_tasks_that_have_no_part_in_it() {
    let program = "task A; task body A is begin for I in 1 .. 5 loop delay 1.0; end loop; end A;
        task B; task body B is begin delay 1.0; pragma Assert (False); end B;
        begin null; end Main;";
    let schedule = &explore(program, &["--json"]).json()["findings"][0]["schedule"];
    let movers: Vec<&Value> =
        schedule["steps"].as_array().unwrap().iter().map(|step| &step["task"]).collect();
    assert_eq!((&schedule["shortest"], json!(movers)), (&json!(true), json!([0, 2, 2, 2])));
}

#[test]
fn a_task_that_dies_is_reported_but_only_the_main_program_fails_the_run() {
    let program = "task T; task body T is begin raise Program_Error; end T; begin null; end Main;";
    explore(program, &[]).says(0, &["task T dies of Program_Error"]);
    explore("begin raise Constraint_Error; end Main;", &[])
        .says(1, &["exception  no output", "raises Constraint_Error"]);
}

#[test]
fn a_program_that_prints_for_ever_is_finite_and_never_ends() {
    explore("begin loop Put_Line (\"tick\"); delay 1.0; end loop; end Main;", &[])
        .says(0, &["No outcome: no run ends.", "the program never ends", "complete search"]);
}

#[test]
fn a_loop_that_can_be_left_is_not_endless_and_one_that_cannot_is() {
    let program = |wait: &str| {
        format!(
            "X : Integer := 0 with Atomic;
             task T; task body T is begin X := 1; X := 2; end T;
             begin while {wait} loop delay 1.0; end loop; end Main;"
        )
    };
    assert_eq!(explore(&program("X /= 2"), &["--json"]).json()["findings"], json!([]));
    explore(&program("X /= 1"), &[]).says(0, &["can get to where it never ends"]);
}

#[test]
fn a_task_that_spins_alone_hides_no_other_task_s_failure() {
    let program = "task A; task body A is begin loop delay 1.0; end loop; end A;
        task B; task body B is begin delay 1.0; delay 1.0; pragma Assert (False); end B;
        begin null; end Main;";
    explore(program, &[]).says(1, &["an assertion fails"]);
}

#[test]
fn a_search_that_is_cut_off_is_no_pass() {
    let counter = "N : Integer := 0; begin loop N := N + 1; delay 1.0; end loop; end Main;";
    explore(counter, &["--max-states", "100"]).says(3, &["limit of 100 states", "No verdict"]);
    explore(counter, &["--max-memory", "1"]).says(3, &["limit of 1 MiB", "No verdict"]);
    let result = explore(counter, &["--max-states", "100", "--json"]).json();
    assert_eq!((&result["complete"], &result["limit"]), (&json!(false), &json!("states")));
    explore(counter, &["--max-states", "0"]).says(2, &["--max-states"]);
}

#[test]
fn endless_outcomes_are_listed_shortest_first_up_to_the_limit() {
    let program = "task T; task body T is begin null; end T;
        begin while not T'Terminated loop Put_Line (\"not yet\"); end loop; end Main;";
    explore(program, &["--max-outcomes", "3"]).says(0, &["more outcomes than the 3 listed"]);
    let result = explore(program, &["--max-outcomes", "3", "--json"]).json();
    let lengths: Vec<usize> =
        (0..3).map(|it| result["outcomes"][it]["output"].as_array().unwrap().len()).collect();
    assert_eq!((lengths, &result["outcomes_truncated"]), (vec![0, 1, 2], &json!(true)));
}

#[test]
fn pieces_of_lines_interleave_and_equal_texts_are_one_outcome() {
    let program =
        "task T; task body T is begin Put (\"a\"); Put (\"b\"); end T; begin Put (\"ab\"); end Main;";
    let result = explore(program, &["--json"]).json();
    let outputs: Vec<&Value> =
        result["outcomes"].as_array().unwrap().iter().map(|it| &it["output"]).collect();
    assert_eq!(json!(outputs), json!([["aabb"], ["abab"]]));
}

#[test]
fn a_program_that_reads_the_clock_is_told_what_was_left_out() {
    let program =
        "Start : constant Time := Clock; begin delay 1.0; pragma Assert (Clock - Start >= 1.0); end Main;";
    explore(program, &[]).says(0, &["more behaviours than can be listed"]);
    assert_eq!(explore(program, &["--time", "ideal", "--json"]).json()["clock_sampled"], json!(false));
}

#[test]
fn a_busy_wait_for_time_gets_no_verdict() {
    let polls_task = "task T; task body T is begin delay 1.0; end T;
        begin while not T'Terminated loop null; end loop; pragma Assert (False); end Main;";
    explore(polls_task, &["--time", "ideal"]).says(3, &["waits for time to pass", "No verdict"]);
    explore(polls_task, &[]).says(1, &["an assertion fails"]);
    explore(&polls_task.replace("null", "delay 0.1"), &["--time", "ideal"]).says(1, &["an assertion fails"]);

    let polls_clock =
        "Later : constant Time := Clock + 1.0; begin while Clock < Later loop null; end loop; end Main;";
    assert_eq!(explore(polls_clock, &["--json"]).json()["limit"], json!("time_stands_still"));
}

#[test]
fn printed_control_characters_do_not_reach_the_terminal() {
    let long = "x".repeat(80);
    let run = explore(&format!("begin Put_Line (Character'Val (27) & \"[2J{long}\"); end Main;"), &[]);
    run.says(0, &["\\u{1b}[2J"]);
    assert!(!run.stdout.contains('\x1b'));
}

#[test]
fn philosophers_deadlock_unless_one_is_left_handed() {
    let source = include_str!("../../../bench/philosophers.adb");
    let rest =
        source.split_once("procedure Philosophers is").unwrap().1.replace("end Philosophers", "end Main");
    explore(&rest, &[]).says(0, &["the program never ends", "No deadlock"]);
    explore(&rest.replace("(1, N)", "(N, 1)"), &[])
        .says(1, &["Philosopher #1 waits for Forks(2) to accept Take"]);
}

#[test]
fn the_output_shown_in_the_docs_is_what_it_prints() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rendez"));
    let output = command.args(["explore", "../spec/litmus/timeout_strands_acceptor.adb"]).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    for page in [include_str!("../../../README.md"), include_str!("../../../docs/explore.md")] {
        let mut blocks = page.split("```text\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
        let shown = blocks.find(|block| block.contains(" outcomes:")).unwrap();
        for line in shown.lines().filter(|line| !line.starts_with(['$', '.'])) {
            assert!(printed.lines().any(|printed| printed == line), "{line:?} is not in:\n{printed}");
        }
    }
}

#[test]
fn every_access_finds_the_same_in_more_states() {
    let counter = "Count : Integer := 0;
        task T; task body T is begin for I in 1 .. 5 loop Count := Count + 1; end loop; Put (Count'Image); end T;
        begin null; end Main;";
    let (short, long) =
        (explore(counter, &["--json"]).json(), explore(counter, &["--json", "--every-access"]).json());
    assert_eq!(short["outcomes"], long["outcomes"]);
    assert!(long["states"].as_u64() > short["states"].as_u64().map(|states| states + 10));
}

#[test]
fn what_was_not_used_to_rule_out_schedules_is_noted() {
    let pinned = "task T is pragma CPU (1); end T; task body T is begin null; end T; begin null; end Main;";
    explore(pinned, &[]).says(0, &["Note: ", "CPU"]);
    assert_eq!(explore(pinned, &["--json"]).json()["remarks"].as_array().map(Vec::len), Some(1));
}
