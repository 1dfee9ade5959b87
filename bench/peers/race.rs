//! Finds each peer's best form for a case, and times it beside the library.

use crate::channels::{Channel, Crossbeam, Flume, Kanal, Mpsc};
use crate::forms::Form;
use crate::gnat::Gnat;
use crate::ours;
use crate::trial::{Case, Figures, Length};

/// The short rounds that every form runs.
const HEATS: usize = 3;
/// Short rounds can misjudge two forms that are close, so more than one of each library goes on.
const FINALISTS: usize = 2;
const ROUNDS: usize = 7;

pub struct Contestant<'a> {
    pub name: &'static str,
    /// `None` unless it is a channel library.
    pub form: Option<Form>,
    pub rounds: Vec<Figures>,
    run: Box<dyn Fn(Case, Length) -> Figures + 'a>,
}

impl<'a> Contestant<'a> {
    fn new(name: &'static str, form: Option<Form>, run: impl Fn(Case, Length) -> Figures + 'a) -> Self {
        Self { name, form, rounds: Vec::new(), run: Box::new(run) }
    }

    fn run_round(&mut self, case: Case, length: Length) {
        self.rounds.push((self.run)(case, length));
    }

    pub fn median(&self) -> Figures {
        let mut rounds = self.rounds.clone();
        rounds.sort_by(|a, b| a.wall.total_cmp(&b.wall));
        rounds[rounds.len() / 2]
    }
}

fn fastest<'r, 'a>(contestants: &'r [Contestant<'a>]) -> &'r Contestant<'a> {
    contestants.iter().min_by(|a, b| a.median().wall.total_cmp(&b.median().wall)).expect("somebody ran")
}

fn finalists<'a, C: Channel>(name: &'static str, case: Case) -> Vec<Contestant<'a>> {
    let enter =
        |form: Form| Contestant::new(name, Some(form), move |case, length| form.run::<C>(case, length));
    let mut forms: Vec<Contestant> = Form::all::<C>(case).into_iter().map(enter).collect();
    for _ in 0..HEATS {
        forms.iter_mut().for_each(|form| form.run_round(case, Length::SHORT));
    }
    forms.sort_by(|a, b| a.median().wall.total_cmp(&b.median().wall));
    forms.truncate(FINALISTS);
    forms.iter_mut().for_each(|form| form.rounds.clear());
    forms
}

pub struct Race<'a> {
    pub case: Case,
    pub ours: Contestant<'a>,
    /// The forms of one peer are adjacent.
    peers: Vec<Contestant<'a>>,
}

impl<'a> Race<'a> {
    fn after_heats(case: Case, gnat: Option<&'a Gnat>) -> Self {
        eprintln!("trying the peers' forms: {}", case.title);
        let mut peers = finalists::<Kanal>("kanal", case);
        peers.extend(finalists::<Crossbeam>("crossbeam", case));
        peers.extend(finalists::<Flume>("flume", case));
        peers.extend(finalists::<Mpsc>("std", case));
        peers.extend(gnat.map(|gnat| Contestant::new("GNAT", None, |case, length| gnat.run(case, length))));
        Self { case, ours: Contestant::new("rendez", None, ours::run), peers }
    }

    /// Each peer in its best form.
    pub fn peers(&self) -> impl Iterator<Item = &Contestant<'a>> {
        self.peers.chunk_by(|a, b| a.name == b.name).map(fastest)
    }

    pub fn fastest_peer(&self) -> &Contestant<'a> {
        fastest(&self.peers)
    }

    /// Our median time over that of the fastest peer.
    pub fn ratio(&self) -> f64 {
        self.ours.median().wall / self.fastest_peer().median().wall
    }
}

pub fn run(cases: impl Iterator<Item = Case>, gnat: Option<&Gnat>) -> Vec<Race<'_>> {
    let mut races: Vec<Race> = cases.map(|case| Race::after_heats(case, gnat)).collect();
    // A round goes through every case, so that a few seconds of outside load cannot move a median.
    for round in 1..=ROUNDS {
        eprintln!("round {round} of {ROUNDS}");
        for Race { case, ours, peers } in &mut races {
            [ours].into_iter().chain(peers).for_each(|each| each.run_round(*case, Length::FULL));
        }
    }
    races
}
