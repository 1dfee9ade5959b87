//! Times one call and its reply, beside channels and GNAT: `cargo bench --bench peers`.
//!
//! Standard output is the tables of docs/performance.md. Words after `--` keep only the cases whose titles have them
//! all, as in `cargo bench --bench peers -- "8 callers" "one core"`.

mod channels;
mod costs;
mod forms;
mod gnat;
mod machine;
mod ours;
mod race;
mod tables;
mod trial;

use std::env;
use std::process::{Command, Stdio};

use race::Race;
use trial::{Case, Shape};

const CASES: [Case; 5] = [
    Case { title: "1 caller", callers: 1, shape: Shape::Simple },
    Case { title: "8 callers", callers: 8, shape: Shape::Simple },
    Case { title: "64 callers", callers: 64, shape: Shape::Simple },
    Case { title: "select over 4 entries", callers: 4, shape: Shape::Select },
    Case { title: "timed calls", callers: 1, shape: Shape::Timed },
];

const WORST_RATIO: &str = "worst ratio to the fastest peer: ";

/// Tells a child process, in words, how many cores it has been pinned to.
const CORES: &str = "RENDEZ_PEERS_CORES";

fn print_worst(ratios: impl IntoIterator<Item = f64>) {
    if let Some(worst) = ratios.into_iter().reduce(f64::max) {
        println!("{WORST_RATIO}{worst:.2}");
    }
}

fn races(cores: &str, wanted: impl Fn(&str) -> bool) {
    let mut cases = CASES.into_iter().filter(|case| wanted(&format!("{}; {cores}", case.title))).peekable();
    if cases.peek().is_none() {
        return;
    }
    eprintln!("on {cores}");
    let gnat = gnat::Gnat::build();
    let races = race::run(cases, gnat.as_ref());
    tables::print_races(cores, &races);
    print_worst(races.iter().map(Race::ratio));
}

/// Has a new process run the races, because libraries count the cores once. Passes its tables on, and returns its
/// worst ratio.
fn races_apart(cores: &str, words: &[String]) -> Option<f64> {
    let mut command = Command::new(env::current_exe().unwrap());
    let output = command.args(words).env(CORES, cores).stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success(), "a race failed");
    let (tables, worst) = str::from_utf8(&output.stdout).unwrap().split_once(WORST_RATIO)?;
    print!("{tables}");
    Some(worst.trim().parse().unwrap())
}

fn main() {
    let words: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let wanted = |title: &str| words.iter().all(|word| title.contains(word));
    if let Ok(cores) = env::var(CORES) {
        return races(&cores, wanted);
    }

    let machine = machine::Machine::new();
    let mut ratios = Vec::new();
    for (count, cores) in [(2, "two cores"), (1, "one core")] {
        if machine.confine_to(count) {
            ratios.extend(races_apart(cores, &words));
        } else {
            eprintln!("left out: this process cannot be pinned to {cores}");
        }
    }
    if machine.confine_to(2) {
        costs::print(wanted);
    }
    print_worst(ratios);
}
