//! Finds the accesses that a task has been run ahead through in vain, because another may write there first.
//!
//! Start by trusting every access, and doubt one as soon as another task's outlook reaches a write that conflicts
//! with it. The rest can be trusted: in any real run, the first access to find something other than was foreseen
//! would follow a write by a task that was still on its foreseen course, or on one in doubt, and that is reached.

use std::collections::VecDeque;

use super::{Act, Outlook, Stages};
use crate::machine::Access;

/// For each of these outlooks, the stages that are in doubt.
pub fn doubts(outlooks: &[Option<&Outlook>]) -> Vec<Stages> {
    let mut doubts = vec![0; outlooks.len()];
    let mut seen: Vec<Stages> = vec![0; outlooks.len()];
    let mut writes: Vec<(usize, &Act)> = Vec::new();
    let mut trusted: Vec<(usize, usize, &Access)> = Vec::new();
    // Taking turns finds the conflicts early, before the lists are long.
    let mut work: VecDeque<(usize, usize)> = (0..outlooks.len()).map(|task| (task, 0)).collect();
    while let Some((task, position)) = work.pop_front() {
        let Some(stage) = outlooks[task].map(|outlook| &outlook.stages[position]) else { continue };
        if seen[task] >> position & 1 == 1 {
            continue;
        }
        seen[task] |= 1 << position;
        let mut doubted = Vec::new();
        for act in stage.acts.iter().filter(|act| act.writes()) {
            writes.push((task, act));
            doubted.extend(
                trusted.extract_if(.., |&mut (other, _, access)| other != task && act.conflicts_with(access)),
            );
        }
        let mut next = stage.next;
        if let [Act::Access(access)] = &*stage.acts {
            if writes.iter().any(|&(other, act)| other != task && act.conflicts_with(access)) {
                doubted.push((task, position, access));
                next = 0;
            } else {
                trusted.push((task, position, access));
            }
        }
        work.extend(members(next).map(|next| (task, next)));
        for (task, position, _) in doubted {
            doubts[task] |= 1 << position;
            let instead = outlooks[task].map_or(0, |outlook| outlook.stages[position].in_doubt);
            work.extend(members(instead).map(|next| (task, next)));
        }
    }
    doubts
}

fn members(mut stages: Stages) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (stages != 0).then(|| stages.trailing_zeros() as usize)?;
        stages &= stages - 1;
        Some(lowest)
    })
}
