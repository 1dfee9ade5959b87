//! Times one call and its reply, beside channels and GNAT: `cargo bench --bench peers`.
//!
//! Every contestant runs each case in turn, several times over, and its median round is shown. Words after `--`
//! keep only the cases whose titles have them all, as in `cargo bench --bench peers -- "8 callers" "one core"`.

mod channels;
mod costs;
mod gnat;
mod machine;
mod ours;
mod trial;

use std::env;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use trial::{Case, Figures, Shape};

const ROUNDS: usize = 7;

const CASES: [(&str, Case); 5] = [
    ("1 caller", Case { callers: 1, shape: Shape::Simple }),
    ("8 callers", Case { callers: 8, shape: Shape::Simple }),
    ("64 callers", Case { callers: 64, shape: Shape::Simple }),
    ("select over 4 entries, a caller for each", Case { callers: 4, shape: Shape::Select }),
    ("timed calls that succeed, one caller", Case { callers: 1, shape: Shape::Timed }),
];

const OURS: &str = "rendez";
const FLOOR: &str = "the floor";
const GNAT: &str = "GNAT";
const RATIO: &str = "  ratio to the fastest peer: ";

/// Tells a child process how many cores it has been pinned to.
const CORES: &str = "RENDEZ_PEERS_CORES";

type Contestant<'a> = (&'static str, &'a dyn Fn(Case) -> Figures);

/// Runs the contestants in turns, and prints each one's median round. Returns their times for a call.
fn race(title: &str, case: Case, contestants: &[Contestant]) -> Vec<(&'static str, f64)> {
    let mut rounds: Vec<Vec<Figures>> = vec![Vec::new(); contestants.len()];
    for _ in 0..ROUNDS {
        for ((_, run), rounds) in contestants.iter().zip(&mut rounds) {
            rounds.push(run(case));
        }
    }
    println!("\n{title:<52}{:>10}{:>20}{:>12}{:>10}", "ns a call", "best - worst round", "p99 ns", "CPU ns");
    let show = |((name, _), mut rounds): (&Contestant, Vec<Figures>)| {
        rounds.sort_by(|a, b| a.wall.total_cmp(&b.wall));
        let range = format!("{:.0} - {:.0}", rounds[0].wall, rounds[ROUNDS - 1].wall);
        let Figures { wall, p99, cpu } = rounds[ROUNDS / 2];
        println!("  {name:<50}{wall:>10.0}{range:>20}{p99:>12.0}{cpu:>10.0}");
        (*name, wall)
    };
    contestants.iter().zip(rounds).map(show).collect()
}

/// Runs the wanted cases on this many cores, and prints each one's ratio to its fastest peer.
fn races(cores: usize, cores_title: &str, wanted: impl Fn(&str) -> bool) {
    let gnat = gnat::Gnat::build().map(|gnat| move |case| gnat.run(case));
    for (title, case) in CASES.map(|(title, case)| (format!("{title}; {cores_title}"), case)) {
        if !wanted(&title) {
            continue;
        }
        let mut contestants: Vec<Contestant> = vec![
            (OURS, &ours::run),
            ("kanal", &channels::run::<channels::Kanal>),
            ("crossbeam-channel", &channels::run::<channels::Crossbeam>),
            ("flume", &channels::run::<channels::Flume>),
            ("std::sync::mpsc", &channels::run::<channels::Mpsc>),
        ];
        contestants.extend(gnat.as_ref().map(|gnat| (GNAT, gnat as _)));
        let headline = cores == 2 && case == CASES[0].1;
        contestants.extend(headline.then_some((FLOOR, &trial::floor as _)));

        let times = race(&title, case, &contestants);
        let ours = times[0].1;
        let peers = times[1..].iter().filter(|(name, _)| *name != FLOOR).map(|(_, time)| *time);
        println!("{RATIO}{:.2}", ours / peers.fold(f64::INFINITY, f64::min));
        for (name, time) in times.into_iter().filter(|_| headline) {
            match name {
                FLOOR => println!("  ratio to the floor: {:.2}", ours / time),
                GNAT => println!("  times faster than GNAT: {:.1}", time / ours),
                _ => {}
            }
        }
    }
}

/// Has a new process run the races, because libraries count the cores once. Passes its lines on, and returns its
/// ratios.
fn races_apart(cores: usize, words: &[String]) -> Vec<f64> {
    let mut command = Command::new(env::current_exe().unwrap());
    let mut child = command.args(words).env(CORES, cores.to_string()).stdout(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let ratios =
        lines.inspect(|line| println!("{line}")).filter_map(|line| line.strip_prefix(RATIO)?.parse().ok());
    let ratios = ratios.collect();
    assert!(child.wait().unwrap().success(), "a race failed");
    ratios
}

fn main() {
    let words: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let wanted = |title: &str| words.iter().all(|word| title.contains(word));
    let title = |cores| if cores == 1 { "one core" } else { "two cores" };
    if let Ok(cores) = env::var(CORES) {
        let cores = cores.parse().unwrap();
        return races(cores, title(cores), wanted);
    }

    let machine = machine::Machine::new();
    let mut ratios = Vec::new();
    for cores in [2, 1] {
        if machine.confine_to(cores) {
            ratios.extend(races_apart(cores, &words));
        } else {
            println!("\nleft out: this process cannot be pinned to {}", title(cores));
        }
    }
    machine.confine_to(2);
    if wanted("blocking") {
        costs::blocking();
    }
    if wanted("cancelling") {
        costs::cancelling();
    }
    if let Some(worst) = ratios.into_iter().reduce(f64::max) {
        println!("\nworst ratio to the fastest peer: {worst:.2}");
    }
}
