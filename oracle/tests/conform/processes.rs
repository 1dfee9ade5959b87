//! Hangs, floods and signals: every process is ended, and nothing is left behind.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::thread;

use rustix::process::{Pid, Signal, kill_process};

use crate::Desk;

/// Leaves a child in the background that holds the pipe `alive` open, and speaks up if it survives.
const STRAGGLER: &str = "exec 3> alive; (trap '' TERM INT HUP; sleep 100; echo survived >&3) &";

/// Calls `meanwhile` once the straggler has started, and waits until it is gone.
fn watch_straggler(desk: &Desk, meanwhile: impl FnOnce()) {
    let mut pipe = File::open(desk.0.path().join("alive")).unwrap();
    meanwhile();
    let mut said = String::new();
    pipe.read_to_string(&mut said).unwrap();
    assert_eq!(said, "");
}

fn desk_with_pipe() -> Desk {
    let desk = Desk::new();
    assert!(Command::new("mkfifo").arg(desk.0.path().join("alive")).status().unwrap().success());
    desk
}

#[test]
fn the_whole_group_is_ended_after_a_hang_and_after_an_exit() {
    for (script, status, end) in [("wait", 1, "deadlock [\"calling\"]"), ("echo served", 0, "finished")] {
        let desk = desk_with_pipe();
        thread::scope(|scope| {
            scope.spawn(|| watch_straggler(&desk, || ()));
            let script = format!("echo calling; {STRAGGLER} {script}");
            desk.planted("timed.adb", &script, &["--runs", "1", "--timeout", "1"]).expect(status, &[end]);
        });
    }
}

#[test]
fn a_signal_ends_every_run_and_removes_the_scratch_files() {
    let desk = desk_with_pipe();
    let run = format!(": {{}}; {STRAGGLER} wait");
    let mut rendez =
        desk.command(&["conform", "timed.adb", "--run", &run, "--timeout", "1000"]).spawn().unwrap();
    watch_straggler(&desk, || kill_process(Pid::from_child(&rendez), Signal::TERM).unwrap());
    assert_eq!(rendez.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    desk.assert_tidy();
}

#[test]
fn a_hang_passes_only_where_the_program_can_deadlock_or_never_end() {
    let desk = Desk::new();
    let polling = |flag: &str| {
        format!(
            "procedure Poll is
                task T; task body T is begin null; end;
             begin
                while {flag} loop delay 0.001; end loop;
             end Poll;"
        )
    };
    desk.write("endless.adb", &polling("True"));
    desk.write("polling.adb", &polling("T'Callable"));
    let options = ["--timeout", "0.1", "--runs", "50"];
    desk.planted("endless.adb", "sleep 100", &options).expect(0, &["(3 runs)"]);
    desk.planted("polling.adb", "sleep 100", &options).expect(1, &["FORBIDDEN  deadlock", "--timeout"]);
    desk.planted("polling.adb", "while :; do :; done", &options).expect(1, &["FORBIDDEN  deadlock"]);
    desk.planted("polling.adb", "exec >&- 2>&-; sleep 100", &options).expect(1, &["FORBIDDEN  deadlock"]);
}

#[test]
fn a_flood_is_stopped_and_the_report_stays_short() {
    let desk = Desk::new();
    let ran = desk.planted("timed.adb", "yes calling", &[]);
    assert!(ran.expect(1, &["flood [", "line 2 cannot be"]).stdout.len() < 5000);
    let noisy = "yes | head -c 3000000 >&2; echo calling; echo served";
    desk.planted("timed.adb", noisy, &[]).expect(0, &[]);
}

#[test]
fn the_build_runs_once_for_all_runs() {
    let desk = Desk::new();
    let build = "echo built >> log; : {}; printf 'calling\\nserved\\n' > {dir}/output";
    let run = "echo ran >> log; cat {dir}/output";
    desk.rendez(&["conform", "timed.adb", "--build", build, "--run", run, "--runs", "3"]).expect(0, &[]);
    assert_eq!(desk.read("log"), "built\nran\nran\nran\n");
}

#[test]
#[cfg(target_os = "linux")]
fn runs_alternate_between_all_processors_and_one() {
    let desk = Desk::new();
    let script = "sed -n 's/Cpus_allowed_list:\\s*//p' /proc/self/status >> log; echo calling; echo served";
    desk.planted("timed.adb", script, &["--runs", "6"]).expect(0, &[]);
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let all = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:")).unwrap().trim();
    let log = desk.read("log");
    assert_eq!(log.lines().step_by(2).collect::<Vec<_>>(), [all; 3]);
    assert_eq!(log.lines().skip(1).step_by(2).filter(|list| list.parse::<u32>().is_ok()).count(), 3, "{log}");
}
