//! Odd file names stay text, and bad input is an error that names its cause.

use crate::{Desk, Ran, TIMED};

#[test]
fn file_names_are_never_read_as_shell_code() {
    let desk = Desk::new();
    let names = ["two words.adb", "it's \"so\".ada", "$(touch hit);`touch hit`.a", "-n {dir} {}\n*.ADB"];
    names.iter().for_each(|name| desk.write(name, TIMED));
    for file in ["{}", "'{}'", "\"{}\""] {
        let run = format!("grep -q Timed {file} && echo calling && echo served");
        desk.rendez(&["conform", ".", "--run", &run, "--runs", "1"]).expect(0, &["5 passed"]);
    }
    assert!(!desk.0.path().join("hit").exists());
}

#[test]
fn a_missing_compiler_is_an_error() {
    let desk = Desk::new();
    desk.rendez(&["conform", "--run", "no-such-ada {}"]).expect(2, &["cannot start the run", "no-such-ada"]);

    let tools = desk.0.path().join("tools");
    std::fs::create_dir(&tools).unwrap();
    let link = "ln -s \"$(command -v cp)\" .";
    assert!(
        std::process::Command::new("sh").args(["-c", link]).current_dir(&tools).status().unwrap().success()
    );
    let mut without_gnat = desk.command(&["conform", "--gnat"]);
    without_gnat.env("PATH", tools);
    Ran::of(without_gnat).expect(2, &["gnatchop", "install the package gnat"]);
}

#[test]
fn a_failed_build_is_an_error_and_nothing_is_run() {
    let desk = Desk::new();
    let build = "echo no such unit >&2; : {}; exit 4";
    let ran = desk.rendez(&["conform", "timed.adb", "--build", build, "--run", "touch ran {dir}"]);
    ran.expect(2, &["ERROR timed.adb", "the build failed (exit status: 4)", "| no such unit"]);
    assert!(!desk.0.path().join("ran").exists());
}

#[test]
fn bad_arguments_are_refused() {
    let desk = Desk::new();
    desk.write("broken.adb", "procedure Broken is\nbegin\n   Missing;\nend Broken;\n");
    desk.write("stale.adb", TIMED);
    desk.write("stale.json", "{\"version\": 7}");
    for (arguments, message) in [
        (&["timed.adb"][..], "--gnat"),
        (&["--gnat", "--run", "cat {}"], "cannot be used with"),
        (&["--run", "true"], "--run needs a {}"),
        (&["--build", "make", "--run", "{dir}/main"], "--build needs a {}"),
        (&["--build", "make {}", "--run", "./main"], "--run needs a {dir}"),
        (&["--gnat", "absent.adb"], "cannot read absent.adb"),
        (&["--gnat", "tools"], "cannot read tools"),
        (&["--gnat", "--runs", "0"], "--runs"),
        (&["--gnat", "--timeout", "nan"], "--timeout"),
        (&["--gnat", "--known", "absent.txt"], "cannot read absent.txt"),
        (&["--gnat", "--junit", "absent/out.xml"], "cannot write absent/out.xml"),
        (&["--run", "true {}", "broken.adb"], "broken.adb:3"),
        (&["--run", "true {}", "stale.adb"], "version 7 is not known"),
        (&["--run", "true {}", "tmp"], "no main program"),
    ] {
        desk.rendez(&[&["conform"], arguments].concat()).expect(2, &[message]);
    }
}

#[test]
fn generate_can_be_repeated_but_overwrites_no_edits() {
    let desk = Desk::new();
    let generate = || desk.rendez(&["generate", "--seed", "7", "--count", "2", "--out", "new/programs"]);
    generate().expect(0, &["wrote 2 programs"]);
    assert!(desk.read("new/programs/gen_7_2.adb").contains("procedure Gen_7_2 is"));
    generate().expect(0, &[]);
    desk.write("new/programs/gen_7_2.adb", "mine");
    generate().expect(2, &["gen_7_2.adb", "holds something else"]);
    assert_eq!(desk.read("new/programs/gen_7_2.adb"), "mine");
}
