//! The order in which to visit a routine's instructions, and which of them lie in loops.

use crate::machine::code::Instruction;

const UNREACHED: u32 = u32::MAX;

/// The instructions that can be reached, each before its successors unless an edge closes a loop.
pub struct Order {
    pub visits: Vec<u32>,
    /// Each instruction's position in `visits`.
    ranks: Vec<u32>,
    /// The edges that lead back, from and to.
    back_edges: Vec<(u32, u32)>,
}

impl Order {
    pub fn of(code: &[Instruction]) -> Self {
        let (mut visits, mut seen) = (Vec::new(), vec![false; code.len()]);
        let mut work = Vec::from_iter((!code.is_empty()).then_some((0, false)));
        while let Some((pc, done)) = work.pop() {
            if done {
                visits.push(pc);
            } else if !std::mem::replace(&mut seen[pc as usize], true) {
                work.push((pc, true));
                work.extend(code[pc as usize].successors(pc).map(|next| (next, false)));
            }
        }
        visits.reverse();
        let mut ranks = vec![UNREACHED; code.len()];
        visits.iter().zip(0..).for_each(|(&pc, rank)| ranks[pc as usize] = rank);
        let back_edges =
            edges(code, &visits).filter(|&(from, to)| ranks[to as usize] <= ranks[from as usize]).collect();
        Self { visits, ranks, back_edges }
    }

    /// For each instruction, whether it is visited before one of its predecessors.
    pub fn loop_heads(&self) -> Vec<bool> {
        let mut heads = vec![false; self.ranks.len()];
        self.back_edges.iter().for_each(|&(_, head)| heads[head as usize] = true);
        heads
    }

    /// For each instruction, whether one call may run it more than once.
    ///
    /// However instructions are lined up, one on a cycle lies between the ends of an edge that leads back. Two
    /// line-ups together leave few others.
    pub fn repeats(&self, code: &[Instruction]) -> Vec<bool> {
        let rank = |pc: u32| self.ranks[pc as usize];
        let by_rank = spanned(code.len(), self.back_edges.iter().map(|&(from, to)| (rank(from), rank(to))));
        let by_position = spanned(code.len(), edges(code, &self.visits).filter(|(from, to)| to <= from));
        let in_both = |(spanned, &rank): (bool, &u32)| spanned && by_rank.get(rank as usize) == Some(&true);
        by_position.into_iter().zip(&self.ranks).map(in_both).collect()
    }
}

fn edges(code: &[Instruction], from: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    from.iter().flat_map(|&pc| code[pc as usize].successors(pc).map(move |next| (pc, next)))
}

/// For each point, whether it lies within one of these spans, which are given by their last and first points.
fn spanned(points: usize, spans: impl Iterator<Item = (u32, u32)>) -> Vec<bool> {
    let mut changes = vec![0_isize; points + 1];
    for (last, first) in spans {
        changes[first as usize] += 1;
        changes[last as usize + 1] -= 1;
    }
    let mut open = 0;
    let within = changes[..points].iter().map(|change| {
        open += change;
        open > 0
    });
    within.collect()
}
