//! `rendez run`, as its users see it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use rendez_oracle::outcome::{End, Outcome};
use rendez_spec::{Profile, Time};
use tempfile::TempDir;

use crate::{CASES, assert_none, path_of};

/// The exit status, standard output and standard error.
type Seen = (i32, String, String);

fn rendez_run() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rendez"));
    command.arg("run");
    command
}

fn see(command: &mut Command) -> Seen {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// A folder with `procedure Main is <rest>`, whose first line is line 2, and the command that runs it.
fn prepare(rest: &str) -> (TempDir, Command) {
    let folder = tempfile::tempdir().unwrap();
    let head = "with Ada.Text_IO, Ada.Calendar; use Ada.Text_IO, Ada.Calendar; procedure Main is";
    std::fs::write(folder.path().join("main.adb"), format!("{head}\n{rest}")).unwrap();
    let mut command = rendez_run();
    command.current_dir(&folder).arg("main.adb");
    (folder, command)
}

#[track_caller]
fn assert_run(rest: &str, flags: &[&str], (status, stdout, stderr): (i32, &str, &str)) {
    let (_folder, mut command) = prepare(rest);
    let seen = see(command.args(flags));
    let remarks_fit = seen.2.contains(stderr) && seen.2.is_empty() == stderr.is_empty();
    assert!((seen.0, &*seen.1) == (status, stdout) && remarks_fit, "{}\n{}{}", seen.0, seen.1, seen.2);
}

/// Neither set depends on how fast the machine is: `any` has every late outcome, and `ideal` has no real clock.
fn corpus_runs_as_explored(flags: &[&str], time: Time) {
    assert_none(CASES.iter().filter_map(|case| {
        let (status, stdout, stderr) = see(rendez_run().arg(path_of(case.name)).args(flags));
        let end = match status {
            0 => End::Finished,
            1 if stderr.lines().any(|line| line.starts_with("deadlock")) => End::Deadlock,
            1 => End::Exception,
            _ => return Some(format!("{}: exit status {status}: {stderr}", case.name)),
        };
        let outcome = Outcome::new(end, &stdout);
        let listed = case.explored(time, Profile::Strict).outcomes.contains(&outcome);
        (!listed).then(|| format!("{}: the model does not list {outcome}", case.name))
    }));
}

#[test]
fn each_litmus_program_gives_an_outcome_that_explore_lists() {
    corpus_runs_as_explored(&[], Time::Any);
}

#[test]
fn on_the_ideal_clock_no_outcome_needs_a_late_task() {
    corpus_runs_as_explored(&["--time", "ideal"], Time::Ideal);
}

#[test]
fn the_ideal_clock_skips_a_day_and_keeps_the_order_of_expiries() {
    let program = r#"Start : constant Time := Clock;
        task T; task body T is begin delay 3_600.0; Put_Line ("hour"); end T;
        begin delay 86_400.0; Put_Line (Boolean'Image (Clock - Start = 86_400.0)); end Main;"#;
    assert_run(program, &["--time", "ideal"], (0, "hour\nTRUE\n", ""));
}

#[test]
fn a_deadlock_says_who_waits_for_whom() {
    let program = r#"task A is entry First; entry Second; end A;
        task B is entry Never; entry Other; end B;
        task Done; task body Done is begin null; end Done;
        task Client; task body Client is begin
           A.First;
        end Client;
        task body A is begin
           accept First do requeue Second; end First;
           accept Second do
              B.Other;
           end Second;
        end A;
        task body B is begin
           select accept Never; or terminate; end select;
        end B;
        begin Put ("so far");
        end Main;"#;
    let report = "\
deadlock: no task can go on
  Main waits for A, B and Client to terminate
      main.adb:18: end Main;
  A waits for B to accept Other
      main.adb:11: B.Other;
  B waits for a call of Never or its master's end
      main.adb:15: select accept Never; or terminate; end select;
  Client waits for A to finish the body of Second
      main.adb:6: A.First;
";
    assert_run(program, &[], (1, "so far", report));
}

#[test]
fn a_deadlock_can_hold_up_an_activation_or_a_completed_master() {
    let program = "task Quick; task body Quick is begin null; end Quick;
        task Slow is entry E; end Slow;
        function Stuck return Integer is begin Slow.E; return 0; end Stuck;
        task body Slow is X : Integer := Stuck; begin accept E; end Slow;
        begin null; end Main;";
    assert_run(program, &[], (1, "", "Main waits for Slow to finish activating\n"));
    let program = "task Outer; task body Outer is
           task Inner is entry E; end Inner; task body Inner is begin accept E; end Inner;
        begin null; end Outer;
        begin null; end Main;";
    assert_run(program, &[], (1, "", "Main waits for Outer to terminate\n"));
    assert_run(program, &[], (1, "", "Outer waits for Inner to terminate\n"));
}

#[test]
fn a_task_that_sleeps_is_no_deadlock() {
    let program = r#"task T is entry E; end T; task body T is begin delay 0.2; accept E; end T;
        begin T.E; Put_Line ("served"); end Main;"#;
    assert_run(program, &[], (0, "served\n", ""));
}

#[test]
fn a_failed_assertion_or_an_exception_in_the_main_program_fails_the_run() {
    assert_run(
        "begin raise Constraint_Error; end Main;",
        &[],
        (1, "", "exception ends Main: Constraint_Error"),
    );
    let program = r#"task T; task body T is begin pragma Assert (False, "no"); end T; begin null; end Main;"#;
    assert_run(program, &[], (1, "", "assertion failed in T at main.adb:2: no"));
    let program = "task T; task body T is begin raise Program_Error; end T; begin null; end Main;";
    assert_run(program, &[], (0, "", "exception ends T: Program_Error"));
}

#[test]
fn bad_input_is_status_2() {
    assert_run("begin Nonsense; end Main;", &[], (2, "", "main.adb:2"));
    assert_run(
        "X : Integer; begin Put_Line (Integer'Image (X)); end Main;",
        &[],
        (2, "", "main.adb:2: a variable is used"),
    );
    let (status, _, stderr) = see(rendez_run().arg("no such file.adb"));
    assert!(status == 2 && stderr.contains("no such file.adb"), "{stderr}");
}

#[test]
fn a_limit_ends_every_task_and_is_status_3() {
    let program = "procedure Again is begin Again; end Again;
        task Sleeper; task body Sleeper is begin delay 86_400.0; end Sleeper;
        task Waiter is entry E; end Waiter; task body Waiter is begin accept E do Again; end E; end Waiter;
        begin Waiter.E; end Main;";
    assert_run(program, &[], (3, "", "stopped: main.adb:2: recursion is more than"));
    let program = "task type T; task body T is begin null; end T;
        Crowd : array (1 .. 5_000) of T; begin null; end Main;";
    assert_run(program, &[], (3, "", "more than 2000 tasks"));
}

#[test]
fn tasks_that_are_gone_do_not_count_towards_the_limit() {
    let program = "task type T; task body T is begin null; end T;
        begin for I in 1 .. 21 loop declare Crowd : array (1 .. 100) of T; begin null; end; end loop; end Main;";
    assert_run(program, &[], (0, "", ""));
}

#[test]
fn an_endless_program_prints_as_it_goes_and_stops_when_nobody_reads() {
    let (_folder, mut command) = prepare(r#"begin loop Put_Line ("tick"); end loop; end Main;"#);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!((&*first, child.wait().unwrap().code()), ("tick", Some(3)));
}
