//! Times one call and its reply: `cargo bench --bench peers --all-features`.
//!
//! Threads are timed beside channels and GNAT. With the feature `tokio`, futures are timed beside async channels and Go.
//! Standard output is the tables of docs/performance.md. Words after `--` keep only the cases whose titles have them
//! all, as in `cargo bench --bench peers -- "8 callers" "one core"`.

mod channels;
mod costs;
mod foreign;
mod forms;
#[cfg(feature = "tokio")]
mod futures;
mod machine;
mod ours;
mod race;
mod tables;
mod trial;

use std::env;
use std::process::{Command, Stdio};

use channels::{Crossbeam, Flume, Kanal, Mpsc};
use foreign::Foreign;
use forms::Form;
use race::Race;
use trial::{Case, Shape};

const CASES: [Case; 5] = [
    Case { title: "1 caller", callers: 1, shape: Shape::Simple },
    Case { title: "8 callers", callers: 8, shape: Shape::Simple },
    Case { title: "64 callers", callers: 64, shape: Shape::Simple },
    Case { title: "select over 4 entries", callers: 4, shape: Shape::Select },
    Case { title: "timed calls", callers: 1, shape: Shape::Timed },
];

/// Races that have one worst ratio.
struct League {
    /// On two cores, and on one.
    settings: [&'static str; 2],
    worst: &'static str,
    cases: [Case; 5],
    foreign: fn() -> Option<Foreign>,
    race: fn(Case, Option<&Foreign>) -> Race<'_>,
}

const LEAGUES: &[League] = &[
    League {
        settings: ["threads on two cores", "threads on one core"],
        worst: "worst ratio to the fastest peer: ",
        cases: CASES,
        foreign: Foreign::gnat,
        race: race_of_threads,
    },
    #[cfg(feature = "tokio")]
    League {
        settings: ["async on two workers", "async on one worker"],
        worst: "worst async ratio: ",
        cases: futures::CASES,
        foreign: Foreign::go,
        race: futures::race,
    },
];

/// Tells a child process which of the settings it has been pinned for.
const SETTING: &str = "RENDEZ_PEERS_SETTING";

fn race_of_threads(case: Case, gnat: Option<&Foreign>) -> Race<'_> {
    let peers = vec![
        Form::contestants::<Kanal>("kanal", case),
        Form::contestants::<Crossbeam>("crossbeam", case),
        Form::contestants::<Flume>("flume", case),
        Form::contestants::<Mpsc>("std", case),
        gnat.iter().map(|gnat| gnat.contestant(None)).collect(),
    ];
    Race::after_heats(case, ours::run, peers)
}

impl League {
    fn print_worst(&self, ratios: impl IntoIterator<Item = f64>) {
        if let Some(worst) = ratios.into_iter().reduce(f64::max) {
            println!("{}{worst:.2}", self.worst);
        }
    }

    fn races(&self, setting: &str, wanted: impl Fn(&str) -> bool) {
        let cases: Vec<Case> =
            self.cases.into_iter().filter(|case| wanted(&format!("{}; {setting}", case.title))).collect();
        if cases.is_empty() {
            return;
        }
        eprintln!("{setting}");
        let foreign = (self.foreign)();
        let mut races: Vec<Race> =
            cases.into_iter().map(|case| (self.race)(case, foreign.as_ref())).collect();
        race::run(&mut races);
        tables::print_races(setting, &races);
        self.print_worst(races.iter().map(Race::ratio));
    }

    /// Has a new process run the races, because libraries count the cores once. Passes its tables on, and returns its
    /// worst ratio.
    fn races_apart(&self, setting: &str, words: &[String]) -> Option<f64> {
        let mut command = Command::new(env::current_exe().unwrap());
        let output = command.args(words).env(SETTING, setting).stderr(Stdio::inherit()).output().unwrap();
        assert!(output.status.success(), "a race failed");
        let (tables, worst) = str::from_utf8(&output.stdout).unwrap().split_once(self.worst)?;
        print!("{tables}");
        Some(worst.trim().parse().unwrap())
    }
}

fn main() {
    let words: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let wanted = |title: &str| words.iter().all(|word| title.contains(word));
    if let Ok(setting) = env::var(SETTING) {
        let league = LEAGUES.iter().find(|league| league.settings.contains(&&*setting)).unwrap();
        return league.races(&setting, wanted);
    }

    let machine = machine::Machine::new();
    let ratios = |league: &League| {
        let mut ratios = Vec::new();
        for (cores, setting) in [2, 1].into_iter().zip(league.settings) {
            if machine.confine_to(cores) {
                ratios.extend(league.races_apart(setting, &words));
            } else {
                eprintln!("left out: {setting}, as this process cannot be pinned so");
            }
        }
        ratios
    };
    let ratios: Vec<Vec<f64>> = LEAGUES.iter().map(ratios).collect();
    if machine.confine_to(2) {
        costs::print(wanted);
    }
    LEAGUES.iter().zip(ratios).for_each(|(league, ratios)| league.print_worst(ratios));
}
