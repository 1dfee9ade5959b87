//! Choices of data, which loom does not have: it is run once for each way to answer those that it meets.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::vec;
use std::vec::Vec;

/// Names a choice in a way that does not depend on the schedule.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice {
    /// Which child it is of which child of the first thread, and so on.
    pub ancestry: Vec<usize>,
    pub count: usize,
    /// How many choices among as many the thread has made before.
    pub earlier: usize,
}

type Script = BTreeMap<Choice, usize>;

#[derive(Default)]
struct Choices {
    script: Script,
    /// Met in this run of loom, and answered with 0.
    unscripted: BTreeSet<Choice>,
}

std::thread_local!(static CHOICES: RefCell<Choices> = RefCell::default());

pub fn answer(choice: Choice) -> usize {
    CHOICES.with_borrow_mut(|choices| {
        choices.script.get(&choice).copied().unwrap_or_else(|| {
            choices.unscripted.insert(choice);
            0
        })
    })
}

/// Calls `search` for every script, until it fails.
pub fn for_each<E>(mut search: impl FnMut() -> Result<(), E>) -> Result<(), E> {
    let mut scripts = vec![Script::new()];
    while let Some(mut script) = scripts.pop() {
        CHOICES.set(Choices { script: script.clone(), unscripted: BTreeSet::new() });
        search()?;
        for choice in CHOICES.take().unscripted {
            for answer in 1..choice.count {
                scripts.push(script.clone().into_iter().chain([(choice.clone(), answer)]).collect());
            }
            script.insert(choice, 0);
        }
    }
    Ok(())
}
