//! `--max-memory` holds for the whole process, whatever it is that grows.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::process::Command;
use std::time::Duration;

use serde_json::Value;

use crate::every_access::main_with;

const LIMIT_IN_MIB: usize = 16;
/// Room for the program's own code and for the parser, beside twice the limit.
const MOST_IN_MIB: usize = 2 * LIMIT_IN_MIB + 24;
const BLOCK: &str = "type Block is array (1 .. 100_000) of Integer;";

/// Explores in a process of its own, and checks the most memory that it has had.
fn summary(declarations: &str, statements: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let (source, result) = (folder.path().join("main.adb"), folder.path().join("result.json"));
    fs::write(&source, main_with(&format!("{BLOCK} {declarations}"), statements)).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_rendez"));
    command.arg("explore").arg(source).args(["--json", "--max-outcomes", "1000000"]);
    command.args(["--max-memory", &LIMIT_IN_MIB.to_string()]).stdout(File::create(&result).unwrap());
    let (mut child, mut peak) = (command.spawn().unwrap(), 0);
    // The kernel keeps the peak, so a late look loses nothing but the process's last moment.
    while child.try_wait().unwrap().is_none() {
        peak = peak_in_mib(child.id()).unwrap_or(peak);
        std::thread::sleep(Duration::from_millis(1));
    }
    assert!(peak <= MOST_IN_MIB, "{peak} MiB");
    serde_json::from_slice(&fs::read(result).unwrap()).unwrap()
}

fn peak_in_mib(process: u32) -> Option<usize> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB"))?;
    kib.parse().ok().map(|kib: usize| kib >> 10)
}

#[test]
fn one_step_that_starts_many_large_tasks_meets_the_limit() {
    let tasks = "task type T is entry E; end T;
        task body T is Own : Block := (others => 0); begin accept E; Put (Own (1)'Image); end T;
        All_Of_Them : array (1 .. 300) of T;";
    assert_eq!(summary(tasks, "null;")["limit"], "memory");
}

#[test]
fn one_task_that_grows_without_a_pause_meets_the_limit() {
    let recursion = "procedure Dive (Depth : Natural) is Own : Block := (others => 0); begin
           if Depth > 0 then Dive (Depth - 1); end if;
           Put (Own (1)'Image);
        end Dive;";
    assert_eq!(summary(recursion, "Dive (100);")["limit"], "memory");
    let heap = "type Ref is access Block; Kept : array (1 .. 100) of Ref;";
    let statements = "delay 1.0; for R of Kept loop R := new Block'(others => 0); end loop;";
    assert_eq!(summary(heap, statements)["limit"], "memory");
}

#[test]
fn many_versions_of_a_large_variable_meet_the_limit() {
    let tasks = "Shared : Block := (others => 0);
        task type T; task body T is begin for N of Shared loop N := N + 1; end loop; end T;
        A, B : T;";
    assert_eq!(summary(tasks, "null;")["limit"], "memory");
}

#[test]
fn a_large_value_that_never_changes_counts_once() {
    let summary = summary(
        "Table : Block := (others => 0);",
        "for I in 1 .. 30 loop delay 1.0; Put (Table (I)'Image); end loop;",
    );
    assert_eq!(summary["complete"], true);
}

#[test]
fn long_outcomes_are_cut_short() {
    let tasks = "task type T (C : Character);
        task body T is Line : constant String (1 .. 500) := (others => C); begin
           for I in 1 .. 9 loop Put_Line (Line); end loop;
        end T;
        A : T ('a'); B : T ('b');";
    let summary = summary(tasks, "null;");
    assert_eq!((&summary["complete"], &summary["outcomes_truncated"]), (&true.into(), &true.into()));
}

#[test]
fn a_long_schedule_keeps_its_ends() {
    let server = "task T is entry E; end T; task body T is begin loop accept E; end loop; end T;";
    let summary = summary(server, "for I in 1 .. 2_000 loop T.E; end loop;");
    let steps = summary["findings"][0]["schedule"]["steps"].as_array().unwrap();
    let count =
        |text: &str| steps.iter().filter(|step| step["text"].as_str().unwrap().contains(text)).count();
    assert_eq!((count("activates T"), count("left out"), count("waits for T to terminate")), (1, 1, 1));
}
