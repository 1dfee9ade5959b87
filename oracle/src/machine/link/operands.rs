//! Follows a routine's operand stack, to tell where each operand of each instruction comes from.

use std::ops::Range;

use super::order::Order;
use crate::machine::Value;
use crate::machine::code::{Instruction, Routine, Variable};
use crate::machine::effect::{Callee, Effect, Gives, Memory, Recipient, Selector};

/// Names a value on the stack, for all the times that it is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Datum(pub usize);

/// Stands for all the values that hold no place, closure or tag, and are not constants.
const INERT: Datum = Datum(0);

/// Where a datum comes from. Only a merge can depend on later data.
pub enum Source {
    Inert,
    /// The routine's argument in this position.
    Argument(usize),
    /// The instruction at `pc` pushes it, after so many others.
    Pushed {
        pc: u32,
        position: usize,
    },
    /// It is the parcel of a call of this entry.
    Parcel(u32),
    /// It is a component of such a parcel, counted from the last.
    Parameter {
        entry: u32,
        from_end: usize,
    },
    /// It is one of these, or a component of one.
    Merge(Vec<Datum>),
}

/// The data of one routine.
pub struct Operands {
    pub order: Order,
    pub sources: Vec<Source>,
    /// For each datum, the variable whose place it is, or a part of that, if the routine shows it directly.
    roots: Vec<Option<Variable>>,
    taken: Vec<Datum>,
    /// For each instruction, where its operands are in `taken`.
    spans: Vec<Range<usize>>,
}

impl Operands {
    pub fn of(routine: &Routine, routines: &[Routine]) -> Self {
        let (order, size) = (Order::of(&routine.code), routine.code.len());
        let operands = Self {
            order,
            sources: vec![Source::Inert],
            roots: vec![None],
            taken: Vec::new(),
            spans: vec![0..0; size],
        };
        Walk {
            routine,
            routines,
            operands,
            links: Vec::new(),
            arrivals: vec![None; size],
            visited: vec![false; size],
        }
        .run()
    }

    /// The operands of an instruction, the topmost last.
    pub fn at(&self, pc: u32) -> &[Datum] {
        &self.taken[self.spans[pc as usize].clone()]
    }

    pub fn root(&self, datum: Datum) -> Option<Variable> {
        self.roots[datum.0]
    }

    /// The variables that an instruction is seen to touch: by their names, or by a place made from one.
    pub fn named<'a>(&'a self, pc: u32, memory: Memory<'a>) -> &'a [Variable] {
        match memory {
            Memory::Variables(variables) => variables,
            Memory::Place => self.roots[self.at(pc)[0].0].as_slice(),
        }
    }

    /// The components of a datum, if it is a record that is seen to be packed.
    pub fn components(&self, datum: Datum, code: &[Instruction]) -> Option<&[Datum]> {
        let Source::Pushed { pc, .. } = self.sources[datum.0] else { return None };
        matches!(code[pc as usize].op.effect().gives, Gives::Record).then(|| self.at(pc))
    }

    /// The way from its root to a place, as far as it is plain: positions of fields, and constant indices.
    pub fn path(&self, mut place: Datum, code: &[Instruction]) -> Box<[Option<i64>]> {
        let giver = |datum: Datum| match self.sources[datum.0] {
            Source::Pushed { pc, .. } => Some((pc, code[pc as usize].op.effect().gives)),
            _ => None,
        };
        let mut path = Vec::new();
        while let Some((pc, Gives::Part(selector))) = giver(place) {
            match selector {
                Selector::Field(position) => path.push(Some(position as i64)),
                Selector::Element => path.push(match giver(self.at(pc)[1]) {
                    Some((_, Gives::Constant(&Value::Int(index)))) => Some(index),
                    _ => None,
                }),
                Selector::View => path.clear(),
            }
            place = self.at(pc)[0];
        }
        path.into_iter().rev().collect()
    }
}

/// An operand stack. Stacks share their lower parts, so that two are merged at the cost of their difference.
#[derive(Clone, Copy)]
struct Stack {
    /// A position in [`Walk::links`].
    top: Option<usize>,
    /// Whatever lies below the last link. That is how a record of unknown length is unpacked.
    floor: Datum,
    /// What more is known of the floor, if that record is a parcel.
    parcel: Option<Unpacked>,
}

#[derive(Clone, Copy, PartialEq)]
struct Unpacked {
    entry: u32,
    /// How many values have been taken from the floor since.
    taken: usize,
    /// Whatever was below it.
    below: Datum,
}

const EMPTY: Stack = Stack { top: None, floor: INERT, parcel: None };

struct Walk<'a> {
    routine: &'a Routine,
    routines: &'a [Routine],
    operands: Operands,
    /// Each with the link below it.
    links: Vec<(Datum, Option<usize>)>,
    /// The stack on reaching each instruction.
    arrivals: Vec<Option<Stack>>,
    visited: Vec<bool>,
}

impl Walk<'_> {
    fn run(mut self) -> Operands {
        let arguments: Vec<_> =
            (0..self.routine.parameters).map(|it| self.datum(Source::Argument(it), None)).collect();
        let (start, occurrence) = (self.push(EMPTY, arguments), self.push(EMPTY, [INERT]));
        let loop_heads = self.operands.order.loop_heads();
        for pc in self.operands.order.visits.clone() {
            let mut stack = self.arrivals[pc as usize].unwrap_or(start);
            if loop_heads[pc as usize] {
                stack = self.leave_open(stack);
                self.arrivals[pc as usize] = Some(stack);
            }
            self.visited[pc as usize] = true;
            let instruction = &self.routine.code[pc as usize];
            self.visit(pc, instruction.op.effect(), stack);
            instruction.handler.into_iter().for_each(|handler| self.arrive(handler, occurrence));
        }
        self.operands
    }

    fn visit(&mut self, pc: u32, effect: Effect<'_>, mut stack: Stack) {
        let (passed, results) = match effect.sends {
            Some(Recipient::Callee(Callee::Routine(id))) => {
                (self.routines[id.index()].parameters, self.routines[id.index()].results)
            }
            Some(Recipient::Callee(Callee::Closure(arity) | Callee::Method(_, arity))) => {
                (arity.parameters, arity.results)
            }
            Some(Recipient::Task(body)) => (self.routines[body.index()].parameters - 1, 0),
            Some(Recipient::Caller) => (self.routine.results, 0),
            Some(Recipient::Acceptor { .. } | Recipient::Client) | None => (0, 0),
        };
        let start = self.operands.taken.len();
        for _ in 0..passed + effect.pops {
            let operand = self.pop(&mut stack);
            self.operands.taken.push(operand);
        }
        self.operands.taken[start..].reverse();
        self.operands.spans[pc as usize] = start..self.operands.taken.len();
        if effect.ends_rendezvous() {
            // The machine sees to it that nothing else is on the stack here.
            stack = EMPTY;
        }
        for (target, gives) in effect.exits(pc) {
            let stack = self.give(pc, gives, results, stack);
            self.arrive(target, stack);
        }
    }

    fn give(&mut self, pc: u32, gives: Gives<'_>, results: usize, stack: Stack) -> Stack {
        let operand = |position: usize| self.operands.at(pc)[position];
        let (count, root) = match gives {
            Gives::Inert(count) => return self.push(stack, std::iter::repeat_n(INERT, count)),
            Gives::Operands(positions) => {
                return self.push(stack, Vec::from_iter(positions.iter().map(|&it| operand(it))));
            }
            Gives::Components => return self.unpack(operand(0), stack),
            Gives::Accepted(entry) => {
                let parcel = self.datum(Source::Parcel(entry), None);
                return self.push(stack, [parcel, INERT]);
            }
            Gives::Results => (results, None),
            Gives::Place(variable) => (1, Some(variable)),
            Gives::Part(_) => (1, self.operands.root(operand(0))),
            Gives::Constant(_)
            | Gives::Blend
            | Gives::Record
            | Gives::Contents
            | Gives::Allocation
            | Gives::Closure(_)
            | Gives::Tag(_)
            | Gives::Reply => (1, None),
        };
        (0..count).fold(stack, |stack, position| {
            let datum = self.datum(Source::Pushed { pc, position }, root);
            self.push(stack, [datum])
        })
    }

    fn unpack(&mut self, record: Datum, stack: Stack) -> Stack {
        let below =
            self.datum(Source::Merge([stack.floor].into_iter().chain(self.data(stack)).collect()), None);
        let parcel = match self.operands.sources[record.0] {
            Source::Parcel(entry) => Some(Unpacked { entry, taken: 0, below }),
            _ => None,
        };
        Stack { top: None, floor: self.either((record, below)), parcel }
    }

    fn arrive(&mut self, pc: u32, stack: Stack) {
        match self.arrivals[pc as usize] {
            Some(head) if self.visited[pc as usize] => self.close_loop(head, stack),
            Some(other) => self.arrivals[pc as usize] = Some(self.merge(other, stack)),
            None => self.arrivals[pc as usize] = Some(stack),
        }
    }

    fn merge(&mut self, mut one: Stack, mut other: Stack) -> Stack {
        let mut merged = Vec::new();
        while one.top != other.top {
            let pair = (self.pop(&mut one), self.pop(&mut other));
            merged.push(self.either(pair));
        }
        let floor = self.either((one.floor, other.floor));
        self.push(
            Stack { top: one.top, floor, parcel: one.parcel.filter(|_| one.parcel == other.parcel) },
            merged.into_iter().rev(),
        )
    }

    fn either(&mut self, (one, other): (Datum, Datum)) -> Datum {
        if one == other { one } else { self.datum(Source::Merge(vec![one, other]), None) }
    }

    /// A stack of merges, to which the ways round a loop can still add.
    fn leave_open(&mut self, stack: Stack) -> Stack {
        let data = self.data(stack);
        let mut open = |datum| self.datum(Source::Merge(vec![datum]), None);
        let (floor, data): (_, Vec<_>) = (open(stack.floor), data.into_iter().rev().map(open).collect());
        self.push(Stack { floor, ..EMPTY }, data)
    }

    fn close_loop(&mut self, mut head: Stack, mut tail: Stack) {
        // The head's floor stands for all of the tail's, not only for its next value.
        tail.parcel = None;
        loop {
            let at_floors = head.top.is_none() && tail.top.is_none();
            let (merge, datum) = (self.pop(&mut head), self.pop(&mut tail));
            let Source::Merge(inputs) = &mut self.operands.sources[merge.0] else {
                unreachable!("the stack at the head of a loop was left open");
            };
            inputs.push(datum);
            if at_floors {
                return;
            }
        }
    }

    fn datum(&mut self, source: Source, root: Option<Variable>) -> Datum {
        self.operands.sources.push(source);
        self.operands.roots.push(root);
        Datum(self.operands.sources.len() - 1)
    }

    /// What is above the floor, the topmost first.
    fn data(&self, stack: Stack) -> Vec<Datum> {
        std::iter::successors(stack.top, |&link| self.links[link].1).map(|link| self.links[link].0).collect()
    }

    fn push(&mut self, mut stack: Stack, data: impl IntoIterator<Item = Datum>) -> Stack {
        for datum in data {
            self.links.push((datum, stack.top));
            stack.top = Some(self.links.len() - 1);
        }
        stack
    }

    fn pop(&mut self, stack: &mut Stack) -> Datum {
        if let Some(link) = stack.top {
            stack.top = self.links[link].1;
            return self.links[link].0;
        }
        let Some(Unpacked { entry, taken, below }) = &mut stack.parcel else { return stack.floor };
        let parameter = self.datum(Source::Parameter { entry: *entry, from_end: *taken }, None);
        *taken += 1;
        self.either((parameter, *below))
    }
}
