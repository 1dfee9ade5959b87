//! What the task and its callers write down, in files that outlive them, and the audit of those.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

pub const ACCOUNTS: usize = 16;

/// A transfer's number says what it moves, from where and to where.
pub fn terms(id: u64) -> (u8, u8, u32) {
    let mut chance = fastrand::Rng::with_seed(id);
    (chance.u8(..ACCOUNTS as u8), chance.u8(..ACCOUNTS as u8), chance.u32(1..1000))
}

pub fn balances(
    transfers: impl IntoIterator<Item = (u8, u8, u32)>,
    mut balances: [i64; ACCOUNTS],
) -> [i64; ACCOUNTS] {
    for (from, to, cents) in transfers {
        balances[usize::from(from)] -= i64::from(cents);
        balances[usize::from(to)] += i64::from(cents);
    }
    balances
}

/// What a caller knows of a transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Told {
    /// If nothing follows, the caller was killed.
    Nothing,
    Served,
    Cancelled,
    NotSent,
    Unknown,
}

const TOLD: [Told; 5] = [Told::Nothing, Told::Served, Told::Cancelled, Told::NotSent, Told::Unknown];

/// A file of pairs of numbers. Each pair is one write that crosses no page, so no kill can tear it.
pub struct Book(File);

impl Book {
    pub fn open(path: &Path) -> Self {
        Self(File::options().create(true).append(true).open(path).unwrap())
    }

    fn write(&self, first: u64, second: u64) {
        (&self.0).write_all(&(u128::from(first) << 64 | u128::from(second)).to_be_bytes()).unwrap();
    }

    /// In the task's journal.
    pub fn ran(&self, id: u64, (from, to, cents): (u8, u8, u32)) {
        self.write(id, u64::from(from) << 40 | u64::from(to) << 32 | u64::from(cents));
    }

    /// In the callers' log. `place` is that in the journal, if the transfer was served.
    pub fn told(&self, id: u64, told: Told, place: u64) {
        self.write(id, place << 8 | told as u64);
    }
}

/// The directory of the two files.
#[derive(Clone)]
pub struct Books(pub PathBuf);

impl Books {
    pub fn journal_path(&self) -> PathBuf {
        self.0.join("journal")
    }

    pub fn log_path(&self) -> PathBuf {
        self.0.join("log")
    }

    pub fn journal(&self) -> Vec<(u64, (u8, u8, u32))> {
        read(&self.journal_path(), |id, terms| (id, ((terms >> 40) as u8, (terms >> 32) as u8, terms as u32)))
    }

    pub fn log(&self) -> Vec<(u64, Told, u64)> {
        read(&self.log_path(), |id, rest| (id, TOLD[usize::from(rest as u8)], rest >> 8))
    }

    /// For each thing that callers were told, how many such transfers did not run, and how many ran once. The error is
    /// the first untruth.
    pub fn audit(&self) -> Result<BTreeMap<Told, [usize; 2]>, String> {
        let mut places = HashMap::new();
        for ((id, moved), place) in self.journal().into_iter().zip(1..) {
            if moved != terms(id) {
                return Err(format!("{id} ran with other arguments"));
            } else if places.insert(id, place).is_some() {
                return Err(format!("{id} ran twice"));
            }
        }
        let mut counts = BTreeMap::<Told, [usize; 2]>::new();
        let last_words: BTreeMap<_, _> =
            self.log().into_iter().map(|(id, told, place)| (id, (told, place))).collect();
        for (id, (told, place)) in last_words {
            let ran_at = places.remove(&id);
            let is_true = match told {
                Told::Served => ran_at == Some(place),
                Told::Cancelled | Told::NotSent => ran_at.is_none(),
                Told::Nothing | Told::Unknown => true,
            };
            if !is_true {
                return Err(format!("{id} was told {told:?}, and ran at {ran_at:?}"));
            }
            counts.entry(told).or_default()[usize::from(ran_at.is_some())] += 1;
        }
        places.keys().next().map_or(Ok(counts), |id| Err(format!("nobody made {id}")))
    }
}

fn read<T>(path: &Path, parse: impl Fn(u64, u64) -> T) -> Vec<T> {
    let bytes = fs::read(path).unwrap_or_default();
    let pairs = bytes.as_chunks().0.iter().map(|&pair| u128::from_be_bytes(pair));
    pairs.map(|pair| parse((pair >> 64) as u64, pair as u64)).collect()
}

pub fn the_audit_catches_each_untruth() {
    let audit = |journal: &[(u64, u64)], told: Told| {
        let directory = tempfile::tempdir().unwrap();
        let books = Books(directory.path().into());
        journal.iter().for_each(|&(id, terms_of)| Book::open(&books.journal_path()).ran(id, terms(terms_of)));
        Book::open(&books.log_path()).told(7, Told::Nothing, 0);
        Book::open(&books.log_path()).told(7, told, 1);
        books.audit().err().unwrap_or_default()
    };
    assert_eq!(audit(&[(7, 7)], Told::Served), "");
    assert_eq!(audit(&[], Told::Served), "7 was told Served, and ran at None");
    assert_eq!(audit(&[(7, 7)], Told::Cancelled), "7 was told Cancelled, and ran at Some(1)");
    assert_eq!(audit(&[(7, 7)], Told::NotSent), "7 was told NotSent, and ran at Some(1)");
    assert_eq!(audit(&[(7, 7), (7, 7)], Told::Unknown), "7 ran twice");
    assert_eq!(audit(&[(7, 8)], Told::Served), "7 ran with other arguments");
    assert_eq!(audit(&[(7, 7), (8, 8)], Told::Served), "nobody made 8");
}
