//! The cell names that may not be given out: those in use, and those that a dangling place may still hold.

use rendez_spec::TaskId;

use super::Cell;

/// A set of names, as runs of numbers in rising order. A loop that allocates and frees only lengthens one run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Names(Vec<Run>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Run {
    first: Cell,
    length: u32,
}

impl Run {
    fn after(self) -> Cell {
        Cell { number: self.first.number + self.length, ..self.first }
    }
}

impl Names {
    pub fn len(&self) -> usize {
        self.0.iter().map(|run| run.length as usize).sum()
    }

    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<Run>()
    }

    /// Adds the creator's lowest name that is not in the set, and gives it.
    pub fn take_lowest(&mut self, creator: TaskId) -> Cell {
        let zero = Cell { creator, number: 0 };
        let at = self.0.partition_point(|run| run.first < zero);
        if self.0.get(at).is_none_or(|run| run.first != zero) {
            self.0.insert(at, Run { first: zero, length: 0 });
        }
        let name = self.0[at].after();
        self.0[at].length += 1;
        if self.0.get(at + 1).is_some_and(|next| next.first == self.0[at].after()) {
            self.0[at].length += self.0.remove(at + 1).length;
        }
        name
    }

    /// Takes out a name that is in the set.
    pub fn remove(&mut self, name: Cell) {
        let at = self.0.partition_point(|run| run.after() <= name);
        let whole = self.0[at];
        let below = Run { length: name.number - whole.first.number, ..whole };
        let above =
            Run { first: Cell { number: name.number + 1, ..name }, length: whole.length - below.length - 1 };
        self.0.splice(at..=at, [below, above].into_iter().filter(|run| run.length > 0));
    }

    /// The set of these names, which are in rising order.
    pub fn of(names: impl IntoIterator<Item = Cell>) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for name in names {
            match runs.last_mut() {
                Some(run) if run.after() == name => run.length += 1,
                _ => runs.push(Run { first: name, length: 1 }),
            }
        }
        Self(runs)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn runs_behave_as_a_set_and_have_one_form() {
        let (mut names, mut set, mut rng) = (Names::default(), BTreeSet::new(), fastrand::Rng::with_seed(1));
        for _ in 0..2_000 {
            if let Some(&name) = rng.choice(&set).filter(|_| rng.u8(..9) < 4) {
                names.remove(name);
                set.remove(&name);
            } else {
                let creator = TaskId(rng.u16(..3));
                let lowest = (0..).map(|number| Cell { creator, number }).find(|&name| set.insert(name));
                assert_eq!(Some(names.take_lowest(creator)), lowest);
            }
            assert_eq!(names, Names::of(set.iter().copied()));
        }
    }
}
