//! Why a check fails, and how it says so.

use std::any::Any;
use std::boxed::Box;
use std::panic::resume_unwind;
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{env, eprintln, format, thread, vec};

use super::{World, replay, world};
pub(super) use crate::typed::end::text_of;

pub enum Failure {
    /// Nobody caught this.
    Panic(Box<dyn Any + Send>),
    Deadlock,
    /// The check cannot explore the program, for this reason.
    Refusal(String),
    /// It cannot tell whether this thread was unwinding.
    Doubt(usize),
}

/// The complaint about the `Std` kernel under a checker.
pub fn real_threads(checker: &str, kernel: &str) -> String {
    format!(
        "{checker} cannot explore tasks on real threads. Inside `rendez::{checker}::model`, write \
         `{kernel}::scope` for `rendez::scope`, and the same for `delay`, `now` and the others"
    )
}

impl Failure {
    /// Takes the failure of the execution that has just ended with `payload`. `explain` knows the checker's own
    /// complaints. `None` if a replay has only lost its way.
    pub fn take(payload: Box<dyn Any + Send>, explain: fn(&str) -> Option<Self>) -> Option<Self> {
        let last_complaint = text_of(&*payload).and_then(explain);
        let failure = world(|world| world.failure.take()).unwrap_or(Self::Panic(payload));
        world(|world| {
            let complaint = match &failure {
                // Once a checker has complained, whatever else goes wrong comes from that.
                Self::Panic(first) => {
                    world.journal.panics().chain(text_of(&**first)).find_map(explain).or(last_complaint)
                }
                _ => None,
            };
            if complaint.is_some() {
                world.journal.forget_panics_from(|text| explain(text).is_some());
            }
            // A wrong guess can lead to any failure.
            let failure = world.unwinding.doubtful.map(Self::Doubt).or(complaint).unwrap_or(failure);
            (!world.guide.as_ref().is_some_and(|guide| guide.caused(&failure))).then_some(failure)
        })
    }

    /// Prints the report, and fails the test: with the user's own panic, or else with the report.
    pub fn raise(self, checker: &str, execution: u64) -> ! {
        let report = world(|world| {
            if let Self::Panic(payload) = &self {
                world.journal.caught(0, &**payload);
            }
            world.report(checker, &self, execution)
        });
        eprintln!("{report}");
        match self {
            Self::Panic(payload) => resume_unwind(payload),
            _ => resume_unwind(Box::new(report)),
        }
    }
}

impl World {
    /// What has gone wrong in `which` execution.
    pub fn headline(&self, failure: &Failure, which: &str) -> String {
        match failure {
            Failure::Panic(_) => format!("a panic in {which}"),
            Failure::Deadlock => format!("deadlock in {which}"),
            Failure::Refusal(why) => format!("cannot explore {which}: {why}"),
            Failure::Doubt(thread) => format!(
                "cannot explore {which}: {} is aborted, and catches or resumes a panic while another task unwinds. \
                 That hides where it must stop. Put its tasking operations near that panic inside `defer_abort`",
                self.journal.thread_name(*thread)
            ),
        }
    }

    fn report(&self, checker: &str, failure: &Failure, execution: u64) -> String {
        let which = if self.guide.is_some() { "the replay".into() } else { format!("execution {execution}") };
        let mut lines = vec![format!("rendez::{checker}: {}", self.headline(failure, &which))];
        lines.extend(self.journal.schedule());
        if matches!(failure, Failure::Deadlock) {
            lines.push("Who waits for whom:".into());
            lines.extend(self.journal.waits(|thread| self.stall.is_asleep(thread)));
        }
        lines.push(format!("Replay: {}={} {}", replay::VARIABLE, self.trail, command()));
        lines.join("\n")
    }

    /// For when a panic leaves a destructor that was running for another, which no check survives.
    pub(super) fn last_words(&self, checker: &str) -> String {
        let mut lines =
            vec![format!("rendez::{checker}: a destructor has panicked while its thread was unwinding")];
        lines.extend(self.journal.schedule());
        lines.join("\n")
    }
}

/// The shell command that runs this test, or this program, again.
fn command() -> String {
    let program = env::current_exe().unwrap_or_default();
    let mut arguments: Vec<String> = env::args_os().skip(1).map(|it| it.to_string_lossy().into()).collect();
    // Cargo keeps test programs in `deps`, and their harness names each thread after its test.
    if program.parent().is_some_and(|folder| folder.ends_with("deps"))
        && let Some(test) = thread::current().name().filter(|&name| name != "main")
    {
        arguments.retain(|argument| argument == "--ignored" || argument == "--include-ignored");
        arguments.extend(["--exact".into(), test.into()]);
    }
    let relative =
        env::current_dir().ok().and_then(|here| Some(Path::new(".").join(program.strip_prefix(here).ok()?)));
    let words = [relative.unwrap_or(program).display().to_string()].into_iter().chain(arguments);
    words.map(|word| quoted(&word)).collect::<Vec<_>>().join(" ")
}

fn quoted(word: &str) -> String {
    let is_plain =
        !word.is_empty() && word.chars().all(|it| it.is_ascii_alphanumeric() || "_-./:".contains(it));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

#[cfg(test)]
mod tests {
    use super::quoted;

    #[test]
    fn a_word_stays_one_word_in_the_shell() {
        let words = ["tests::a_1", "", "two words", "$(it's)"].map(quoted);
        assert_eq!(words, ["tests::a_1", "''", "'two words'", r"'$(it'\''s)'"]);
    }
}
