//! The cases in other languages: builds and runs `peer.adb` or `peer.go`, which measure as `trial.rs` does.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::race::Contestant;
use crate::trial::{Case, Figures, Length, SAMPLE_EVERY};

pub struct Foreign {
    name: &'static str,
    program: PathBuf,
}

impl Foreign {
    pub fn gnat() -> Option<Self> {
        Self::build("GNAT", ("peer.adb", include_str!("peer.adb")), &["gnatmake", "-q", "-O2", "-gnatn"])
    }

    #[cfg(feature = "tokio")]
    pub fn go() -> Option<Self> {
        Self::build("Go", ("peer.go", include_str!("peer.go")), &["go", "build"])
    }

    /// `None` if the compiler is not installed.
    fn build(name: &'static str, (file, source): (&str, &str), compile: &[&str]) -> Option<Self> {
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::create_dir_all(&directory).unwrap();
        std::fs::write(directory.join(file), source).unwrap();
        match Command::new(compile[0]).args(&compile[1..]).arg(file).current_dir(&directory).status() {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                eprintln!("left out: {name}, as there is no `{}`", compile[0]);
                None
            }
            status => {
                assert!(status.unwrap().success(), "`{}` failed", compile[0]);
                Some(Self { name, program: directory.join("peer") })
            }
        }
    }

    pub fn contestant(&self, form: Option<&'static str>) -> Contestant<'_> {
        Contestant::new(self.name, form.map(String::from), move |case, length| self.run(case, length, form))
    }

    fn run(&self, case: Case, Length { warm_up, measured }: Length, form: Option<&str>) -> Figures {
        let settings = [case.callers as u128, warm_up.as_millis(), measured.as_millis(), SAMPLE_EVERY.into()];
        let mut command = Command::new(&self.program);
        command.arg(format!("{:?}_Calls", case.shape)).args(settings.map(|setting| setting.to_string()));
        let output = command.args(form).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let text = String::from_utf8(output.stdout).unwrap();
        let (calls, times) = text.trim().split_once(char::is_whitespace).unwrap();
        let times: Vec<Duration> =
            times.split_whitespace().map(|time| Duration::from_secs_f64(time.parse().unwrap())).collect();
        Figures::new(calls.parse().unwrap(), times[0], times[1], times[2..].to_vec())
    }
}
