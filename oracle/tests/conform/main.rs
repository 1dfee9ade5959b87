//! `rendez conform` and `rendez generate`, tried on implementations that are planted shell commands.
//!
//! GNAT itself is tried by `.ci/conform`.

#![cfg(unix)]

mod generator;
mod input;
mod processes;
mod verdicts;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const RENDEZ: &str = env!("CARGO_BIN_EXE_rendez");

/// Prints "served", or "timed out" if the server is late.
const TIMED: &str = r#"with Ada.Text_IO; use Ada.Text_IO;
procedure Timed is
   task Server is entry Ping; end Server;
   task body Server is
   begin
      select accept Ping; or terminate; end select;
   end Server;
begin
   Put_Line ("calling");
   select Server.Ping; Put_Line ("served"); or delay 1.0; Put_Line ("timed out"); end select;
end Timed;
"#;

/// A directory to run `rendez` in, which holds `timed.adb`.
struct Desk(TempDir);

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("timed.adb", TIMED);
        fs::create_dir(desk.0.path().join("tmp")).unwrap();
        desk
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(RENDEZ);
        command
            .args(arguments)
            .current_dir(&self.0)
            .env("RENDEZ", RENDEZ)
            .env("TMPDIR", self.0.path().join("tmp"));
        command
    }

    fn rendez(&self, arguments: &[&str]) -> Ran {
        let ran = Ran::of(self.command(arguments));
        self.assert_tidy();
        ran
    }

    /// Judges, on one program, an implementation that runs `script` whatever the program is.
    fn planted(&self, program: &str, script: &str, more: &[&str]) -> Ran {
        let run = format!(": {{}}; {script}");
        let runs: &[&str] = if more.contains(&"--runs") { &[] } else { &["--runs", "2"] };
        self.rendez(&[&["conform", program, "--run", &run], runs, more].concat())
    }

    fn assert_tidy(&self) {
        assert_eq!(fs::read_dir(self.0.path().join("tmp")).unwrap().count(), 0, "scratch files were left");
    }
}

impl Ran {
    fn of(mut command: Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    fn expect(&self, status: i32, phrases: &[&str]) -> &Self {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert_eq!(self.status, status, "{all}");
        for phrase in phrases {
            assert!(all.contains(phrase), "no {phrase:?} in:\n{all}");
        }
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
