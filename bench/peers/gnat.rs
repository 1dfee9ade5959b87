//! The cases on GNAT: builds and runs `peer.adb`, which measures as `trial.rs` does.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::trial::{Case, Figures, Length, SAMPLE_EVERY};

pub struct Gnat {
    program: PathBuf,
}

impl Gnat {
    /// `None` if GNAT is not installed.
    pub fn build() -> Option<Self> {
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(directory.join("peer.adb"), include_str!("peer.adb")).unwrap();
        match Command::new("gnatmake")
            .args(["-q", "-O2", "-gnatn", "peer.adb"])
            .current_dir(directory)
            .status()
        {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                eprintln!("left out: GNAT, as there is no gnatmake");
                None
            }
            status => {
                assert!(status.unwrap().success(), "gnatmake failed");
                Some(Self { program: directory.join("peer") })
            }
        }
    }

    pub fn run(&self, case: Case, Length { warm_up, measured }: Length) -> Figures {
        let settings = [case.callers as u128, warm_up.as_millis(), measured.as_millis(), SAMPLE_EVERY.into()];
        let mut command = Command::new(&self.program);
        command.arg(format!("{:?}_Calls", case.shape)).args(settings.map(|setting| setting.to_string()));
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let text = String::from_utf8(output.stdout).unwrap();
        let (calls, times) = text.trim().split_once(char::is_whitespace).unwrap();
        let times: Vec<Duration> =
            times.split_whitespace().map(|time| Duration::from_secs_f64(time.parse().unwrap())).collect();
        Figures::new(calls.parse().unwrap(), times[0], times[1], times[2..].to_vec())
    }
}
