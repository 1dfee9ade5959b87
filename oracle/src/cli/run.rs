//! `rendez run`: one run of a program on the reference, on real threads.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::options::Time;
use super::program::ProgramArgs;
use super::{Error, Status};
use crate::machine::{Location, Program};
use crate::outcome::End;
use crate::run::{self, Event, Halt, Options, Waiting, Whereabouts};

const EXAMPLES: &str = "\
Standard output holds what the program prints, and nothing else. A deadlock, a failed assertion, and an
exception that ends a task or the main program are reported on standard error.

Examples:
  rendez run main.adb
  rendez run --time ideal main.adb          do not wait for its delays
  rendez conform --run 'rendez run {}'      hold the reference against the model";

/// Run a program once on the reference, with a thread for each task
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// How time passes: `any` is the real clock, and `ideal` skips to the next expiry
    #[arg(long, value_enum, default_value_t)]
    time: Time,
}

/// Passes the run's events on to the user.
struct Console {
    program: Arc<Program>,
    assertion_failed: AtomicBool,
    write_error: OnceLock<io::Error>,
}

/// Runs the program.
pub fn run(args: Args) -> Result<Status, Error> {
    let program = Arc::new(args.program.load()?);
    let console =
        Arc::new(Console { program, assertion_failed: AtomicBool::new(false), write_error: OnceLock::new() });
    let listener = Arc::clone(&console);
    let options = Options::default().with_listener(move |event| listener.show(event));
    match run::on_threads(&console.program, args.time.into(), options) {
        Ok(run) => {
            if run.outcome.end == End::Deadlock {
                console.deadlock(&run.waiting);
            }
            let fine = run.outcome.end == End::Finished && !console.assertion_failed.load(Relaxed);
            Ok(if fine { Status::Fine } else { Status::Wrong })
        }
        Err(halt) => console.halted(halt),
    }
}

impl Console {
    fn show(&self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Print(text) => {
                let mut stdout = io::stdout().lock();
                if let Err(error) = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
                    self.write_error.get_or_init(|| error);
                    return ControlFlow::Break(());
                }
            }
            Event::Fault(Whereabouts { task, location }, message) => {
                self.assertion_failed.store(true, Relaxed);
                remark(&format!("assertion failed in {task} at {}: {message}", self.place(location)));
            }
            Event::Exception(Whereabouts { task, .. }, exception) => {
                remark(&format!("exception ends {task}: {exception}"));
            }
        }
        ControlFlow::Continue(())
    }

    fn deadlock(&self, waiting: &[Waiting]) {
        remark("deadlock: no task can go on");
        for Waiting { whereabouts: Whereabouts { task, location }, awaited } in waiting {
            remark(&format!("  {task} waits for {awaited}"));
            remark(&format!("      {}: {}", self.place(*location), self.program.place(*location).text));
        }
    }

    fn halted(&self, halt: Halt) -> Result<Status, Error> {
        match (halt, self.write_error.get()) {
            (Halt::Stuck(stuck), _) => {
                let message = format!("{}: {stuck}", self.place(stuck.location));
                if !stuck.kind.is_limit() {
                    return Err(Error::new(message));
                }
                remark(&format!("stopped: {message}"));
            }
            // The reader has seen enough, and the program might never end.
            (_, Some(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
            (_, Some(error)) => return Err(Error::new(format!("cannot write to standard output: {error}"))),
            (halt, None) => remark(&format!("stopped: {halt}")),
        }
        Ok(if self.assertion_failed.load(Relaxed) { Status::Wrong } else { Status::CutOff })
    }

    fn place(&self, location: Location) -> String {
        let place = self.program.place(location);
        format!("{}:{}", place.file, place.line)
    }
}

fn remark(line: &str) {
    // With standard error closed, the exit status is all that is left to say it.
    let _ = writeln!(io::stderr(), "{line}");
}
