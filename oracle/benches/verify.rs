//! Times the whole of `rendez verify FILE`, on legal histories of 64 tasks in two sizes.
//!
//! `cargo bench -p rendez-oracle --bench verify`

use std::collections::VecDeque;
use std::fmt::Arguments;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const SERVERS: usize = 8;
const TASKS: usize = 64;
const ENTRIES: [&str; 2] = ["Put", "Get"];
const RUNS: usize = 3;

#[derive(Clone, Copy)]
enum Doing {
    Nothing,
    /// A server has blocked, or a client's call has been taken.
    Waiting,
    Queued {
        server: usize,
        entry: usize,
        is_timed: bool,
    },
    Beginning {
        client: usize,
    },
    Serving {
        client: usize,
    },
    Returning,
}

/// Plays servers that select on both entries, and clients that make simple and timed calls, in random order.
struct Simulation<W> {
    out: W,
    /// Whether it records `queued`, `blocked`, times and values, as an instrumented runtime does.
    is_rich: bool,
    events: u64,
    dice: fastrand::Rng,
    doing: [Doing; TASKS],
    ids: [u64; TASKS],
    queues: [[VecDeque<usize>; 2]; SERVERS],
}

impl<W: Write> Simulation<W> {
    fn note(&mut self, task: usize, event: &str, fields: Arguments<'_>) {
        if self.is_rich || !matches!(event, "queued" | "blocked") {
            self.events += 1;
            write!(self.out, r#"{{"task":"Task {task}","event":"{event}"{fields}"#).unwrap();
            if self.is_rich {
                write!(self.out, r#","value":7,"time_ns":{}"#, 1_000_000_000_000 + self.events * 100)
                    .unwrap();
            }
            writeln!(self.out, "}}").unwrap();
        }
    }

    fn about_call(&mut self, task: usize, event: &str, client: usize, more: &str) {
        let id = self.ids[client];
        self.note(task, event, format_args!(r#","id":{id}{more}"#));
    }

    fn step(&mut self) {
        let task = self.dice.usize(..TASKS);
        self.doing[task] = match self.doing[task] {
            Doing::Nothing if task < SERVERS => self.select(task),
            Doing::Nothing => self.call(task),
            Doing::Queued { server, entry, is_timed: true } if self.dice.u8(..8) == 0 => {
                self.queues[server][entry].retain(|&client| client != task);
                self.about_call(task, "return", task, r#","result":"cancelled""#);
                Doing::Nothing
            }
            Doing::Beginning { client } => {
                self.about_call(task, "begin", client, "");
                Doing::Serving { client }
            }
            Doing::Serving { client } => {
                self.about_call(task, "end", client, "");
                self.doing[client] = Doing::Returning;
                Doing::Nothing
            }
            Doing::Returning => {
                self.about_call(task, "return", task, r#","result":"served""#);
                Doing::Nothing
            }
            blocked => blocked,
        };
    }

    fn select(&mut self, server: usize) -> Doing {
        self.note(server, "wait", format_args!(r#","open":{ENTRIES:?}"#));
        let first = self.dice.usize(..2);
        let queues = &mut self.queues[server];
        let Some(client) = queues[first].pop_front().or_else(|| queues[1 - first].pop_front()) else {
            self.note(server, "blocked", format_args!(""));
            return Doing::Waiting;
        };
        self.doing[client] = Doing::Waiting;
        Doing::Beginning { client }
    }

    fn call(&mut self, client: usize) -> Doing {
        let (server, entry, is_timed) = (self.dice.usize(..SERVERS), self.dice.usize(..2), self.dice.bool());
        let kind = if is_timed { r#""timed","timeout_ns":50"# } else { r#""simple""# };
        self.ids[client] = self.events;
        let fields = format!(r#","to":"Task {server}","entry":"{}","kind":{kind}"#, ENTRIES[entry]);
        self.about_call(client, "call", client, &fields);
        self.about_call(client, "queued", client, "");
        if let Doing::Waiting = self.doing[server] {
            self.doing[server] = Doing::Beginning { client };
            return Doing::Waiting;
        }
        self.queues[server][entry].push_back(client);
        Doing::Queued { server, entry, is_timed }
    }
}

/// Writes a history of this many events, or one more, and says how many.
fn write_history(out: impl Write, is_rich: bool, events: u64) -> u64 {
    let (dice, doing, ids) = (fastrand::Rng::with_seed(1), [Doing::Nothing; TASKS], [0; TASKS]);
    let out = BufWriter::new(out);
    let mut simulation = Simulation { out, is_rich, events: 0, dice, doing, ids, queues: Default::default() };
    while simulation.events < events {
        simulation.step();
    }
    simulation.out.flush().unwrap();
    simulation.events
}

/// The processor time that finished child processes have used, in seconds, where Linux tells it.
fn children_cpu_time() -> Option<f64> {
    const TICKS_A_SECOND: f64 = 100.0;
    let status = std::fs::read_to_string("/proc/self/stat").ok()?;
    let user_and_system = status.rsplit_once(") ")?.1.split(' ').skip(13).take(2);
    user_and_system.map(|ticks| Some(ticks.parse::<f64>().ok()? / TICKS_A_SECOND)).sum()
}

/// The seconds that one run takes, on the wall and on the processor.
fn time(history: &Path, events: u64) -> [f64; 2] {
    let (started, cpu_before) = (Instant::now(), children_cpu_time());
    let output = Command::new(env!("CARGO_BIN_EXE_rendez")).arg("verify").arg(history).output().unwrap();
    let wall = started.elapsed().as_secs_f64();
    let verdict = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && verdict.contains(&format!(": {events} events from {TASKS} tasks")),
        "{output:?}"
    );
    [wall, children_cpu_time().zip(cpu_before).map_or(f64::NAN, |(after, before)| after - before)]
}

fn main() {
    // `cargo test --benches` only wants to see it work.
    let small = if std::env::args().any(|argument| argument == "--bench") { 1_000_000 } else { 1_000 };
    println!("Median of {RUNS} runs, {TASKS} tasks.\n");
    println!("| Recorder | Events | Wall (s) | CPU (s) | Million events a second (wall, CPU) |");
    println!("|---|---|---|---|---|");
    for (recorder, is_rich) in [("outside", false), ("instrumented", true)] {
        for size in [small, 10 * small] {
            let file = tempfile::NamedTempFile::new().unwrap();
            let events = write_history(file.as_file(), is_rich, size);
            let mut runs = [(); RUNS].map(|()| time(file.path(), events));
            let [wall, cpu] = [0, 1].map(|clock| {
                runs.sort_by(|one, other| one[clock].total_cmp(&other[clock]));
                runs[RUNS / 2][clock]
            });
            let [by_wall, by_cpu] = [wall, cpu].map(|seconds| events as f64 / seconds / 1e6);
            println!("| {recorder} | {events} | {wall:.2} | {cpu:.2} | {by_wall:.2}, {by_cpu:.2} |");
        }
    }
}
