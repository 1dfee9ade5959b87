//! The calls that may be in one entry's queue, and what is known of their order.

use std::collections::BTreeMap;
use std::ops::RangeBounds;

use rendez_spec::{Priority, Rule};

use super::call::CallKey;
use crate::verify::mark::{After, Mark};

/// Calls of one rank are served in order of arrival. One whose place is not judged has none.
pub type Rank = Option<Priority>;

/// Any call still to be served arrived after this, or a wait that is over would have gone otherwise.
#[derive(Clone)]
pub struct Floor {
    pub after: After,
    /// The rule that such a call would have had on its side.
    pub rule: Rule,
    pub wait: Mark,
    /// How that wait went: its `begin`, `give_up`, `blocked` or `complete`.
    pub outcome: Mark,
}

#[derive(Default)]
pub struct Queue {
    ranks: BTreeMap<Rank, Peers>,
}

/// One floor serves all calls of a rank: it lies in the past, so it says nothing of those sent later.
#[derive(Default)]
struct Peers {
    floor: Option<Floor>,
    /// By the line that sent them.
    sent: BTreeMap<u64, CallKey>,
    /// Those known to have arrived, by the line that shows it.
    arrived: BTreeMap<u64, (CallKey, Mark)>,
}

impl Queue {
    pub fn is_empty(&self) -> bool {
        self.ranks.is_empty()
    }

    pub fn insert(&mut self, rank: Rank, sent: &Mark, call: CallKey) {
        self.ranks.entry(rank).or_default().sent.insert(sent.line, call);
    }

    pub fn note_arrival(&mut self, rank: Rank, arrived: &Mark, call: CallKey) {
        self.ranks.entry(rank).or_default().arrived.insert(arrived.line, (call, arrived.clone()));
    }

    /// Takes a call out, and gives the floor that it was under.
    pub fn remove(&mut self, rank: Rank, sent: &Mark, arrived: Option<&Mark>) -> Option<Floor> {
        let peers = self.ranks.get_mut(&rank)?;
        peers.sent.remove(&sent.line);
        if let Some(arrived) = arrived {
            peers.arrived.remove(&arrived.line);
        }
        match peers.sent.is_empty() {
            true => self.ranks.remove(&rank)?.floor,
            false => peers.floor.clone(),
        }
    }

    pub fn floor(&self, rank: Rank) -> Option<&Floor> {
        self.ranks.get(&rank)?.floor.as_ref()
    }

    /// Raises the floor of these ranks, and lists the calls that are known to have arrived below it.
    pub fn raise(&mut self, ranks: impl RangeBounds<Rank>, floor: &Floor, below: &mut Vec<CallKey>) {
        for (_, peers) in self.ranks.range_mut(ranks) {
            let mut after = peers.floor.as_ref().unwrap_or(floor).after.clone();
            if after.raise(&floor.after) || peers.floor.is_none() {
                peers.floor = Some(Floor { after, ..floor.clone() });
            }
            let early = peers.arrived.values().take_while(|(_, arrived)| !floor.after.precedes(arrived));
            below.extend(early.map(|&(call, _)| call));
        }
    }

    /// The calls in it that were sent before this record.
    pub fn sent_before(&self, record: &Mark) -> impl Iterator<Item = CallKey> {
        self.ranks.values().flat_map(|peers| peers.sent.range(..record.line).map(|(_, &call)| call))
    }
}
