//! Finds each peer's best form for a case, and times it beside the library.

use crate::trial::{Case, Figures, Length};

/// The short rounds that every form runs.
const HEATS: usize = 3;
/// Short rounds can misjudge two forms that are close, so more than one of each peer goes on.
const FINALISTS: usize = 2;
const ROUNDS: usize = 7;

pub struct Contestant<'a> {
    pub name: &'static str,
    /// In words, if it has several.
    pub form: Option<String>,
    pub rounds: Vec<Figures>,
    run: Box<dyn Fn(Case, Length) -> Figures + 'a>,
}

impl<'a> Contestant<'a> {
    pub fn new(name: &'static str, form: Option<String>, run: impl Fn(Case, Length) -> Figures + 'a) -> Self {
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

/// The fastest of one peer's `forms`.
fn finalists(case: Case, mut forms: Vec<Contestant<'_>>) -> Vec<Contestant<'_>> {
    if forms.len() <= FINALISTS {
        return forms;
    }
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
    /// Each of `peers` is all the forms of one.
    pub fn after_heats(
        case: Case,
        ours: fn(Case, Length) -> Figures,
        peers: Vec<Vec<Contestant<'a>>>,
    ) -> Self {
        eprintln!("trying the peers' forms: {}", case.title);
        let peers = peers.into_iter().flat_map(|forms| finalists(case, forms)).collect();
        Self { case, ours: Contestant::new("rendez", None, ours), peers }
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

pub fn run(races: &mut [Race<'_>]) {
    // A round goes through every case, so that a few seconds of outside load cannot move a median.
    for round in 1..=ROUNDS {
        eprintln!("round {round} of {ROUNDS}");
        for Race { case, ours, peers } in &mut *races {
            [ours].into_iter().chain(peers).for_each(|each| each.run_round(*case, Length::FULL));
        }
    }
}
