//! Keeps a schedule within its share of memory, by leaving out the middle of one that is too long.

use std::collections::VecDeque;

use super::{Arrow, Move, Queue};

/// What the allocator adds to the blocks of one step.
const OVERHEAD: usize = 128;

/// The first and the last steps of a schedule.
#[derive(Default)]
pub struct Abridged {
    /// How many bytes each end may take.
    room: usize,
    first: Vec<Move>,
    first_bytes: usize,
    last: VecDeque<Move>,
    last_bytes: usize,
    /// Stands for the steps between, if there are any.
    gap: Option<(usize, Move)>,
}

impl Abridged {
    pub fn new(room: usize) -> Self {
        Self { room: room / 2, ..Self::default() }
    }

    pub fn push(&mut self, step: Move) {
        if self.last.is_empty() && self.first_bytes + bytes(&step) <= self.room {
            self.first_bytes += bytes(&step);
            return self.first.push(step);
        }
        self.last_bytes += bytes(&step);
        self.last.push_back(step);
        while self.last_bytes > self.room
            && self.last.len() > 1
            && let Some(mut dropped) = self.last.pop_front()
        {
            self.last_bytes -= bytes(&dropped);
            let (count, earlier) =
                self.gap.take().map_or((0, Vec::new()), |(count, gap)| (count, gap.phases));
            let unchanged = |&(task, _): &(usize, _)| dropped.phases.iter().all(|&(other, _)| other != task);
            let kept: Vec<_> = earlier.into_iter().filter(unchanged).collect();
            dropped.phases.extend(kept);
            self.gap = Some((count + 1, dropped));
        }
    }

    pub fn finish(self) -> Vec<Move> {
        let gap = self.gap.map(|(count, last)| Move {
            task: None,
            text: format!("steps left out for lack of memory (--max-memory): {count}"),
            source: None,
            rule: None,
            keyword: "skip",
            entry: None,
            arrows: Vec::new(),
            ..last
        });
        self.first.into_iter().chain(gap).chain(self.last).collect()
    }
}

fn bytes(step: &Move) -> usize {
    let source = step.source.as_ref().map_or(0, |source| source.file.len() + source.text.len());
    let queues =
        step.queues.iter().map(|it| size_of::<Queue>() + it.entry.len() + size_of_val(&it.callers[..]));
    let picture =
        size_of_val(&step.phases[..]) + step.arrows.len() * size_of::<Arrow>() + queues.sum::<usize>();
    size_of::<Move>() + OVERHEAD + step.text.len() + source + picture
}
