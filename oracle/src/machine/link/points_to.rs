//! Builds the [`Flow`] graph of a program from the table of effects.

use rustc_hash::FxHashMap;

use super::flow::{Flow, Node, Ways};
use super::homes::Home;
use super::liveness::{self, Slots};
use super::operands::{Datum, Operands, Source};
use crate::machine::Program;
use crate::machine::code::{RoutineId, Variable};
use crate::machine::effect::{Callee, Effect, Gives, Memory, Recipient, Touch};

/// An instruction that makes a place, a closure or a tag.
pub struct Maker {
    pub routine: RoutineId,
    pub pc: u32,
    /// The node for what it makes.
    pub made: Node,
    /// For a place, the object that it designates.
    pub object: Option<Node>,
}

/// Where the places of a program may go.
#[derive(Default)]
pub struct PointsTo {
    pub flow: Flow,
    pub makers: Vec<Maker>,
    /// By routine and datum. What is inert has no node.
    nodes: Vec<Vec<Option<Node>>>,
}

impl PointsTo {
    pub fn of(program: &Program, operands: &[Operands]) -> Self {
        let mut builder = Builder { program, found: Self::default(), ports: FxHashMap::default() };
        for home in &program.homes {
            let contents = builder.found.flow.node();
            if matches!(home, Home::Stored { .. }) {
                builder.make_lasting(contents);
            }
        }
        let mut locals = vec![Vec::new(); operands.len()];
        for (variable, declaration) in (0..).map(Variable).zip(&program.variables) {
            if let Home::Local(_) = program.homes[variable.index()] {
                locals[declaration.owner.index()].push(variable);
            }
        }
        for (operands, id) in operands.iter().zip((0..).map(RoutineId)) {
            builder.add_routine(id, operands);
            builder.gate_survivors(id, operands, &locals[id.index()]);
        }
        builder.join_indirect_calls();
        builder.found.flow.find_targets();
        builder.found
    }

    /// The node for a variable's contents, which also names it as an object.
    pub fn variable(variable: Variable) -> Node {
        Node(variable.index())
    }

    pub fn node(&self, routine: RoutineId, datum: Datum) -> Option<Node> {
        self.nodes[routine.index()][datum.0]
    }
}

/// A node through which values pass between routines.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Port {
    Argument(Callee, usize),
    Result(Callee, usize),
    Discriminants(RoutineId),
    /// Anything in the parcels of an entry.
    Parcel(u32),
    /// One component of them, counted from the last.
    Parameter(u32, usize),
    /// Those of its parcels whose components cannot be told apart.
    Jumble(u32),
    Reply,
}

struct Builder<'a> {
    program: &'a Program,
    found: PointsTo,
    ports: FxHashMap<Port, Node>,
}

impl Builder<'_> {
    fn port(&mut self, port: Port) -> Node {
        *self.ports.entry(port).or_insert_with(|| {
            let node = self.found.flow.node();
            let gates = self.found.flow.gates(node);
            match port {
                Port::Argument(..) | Port::Jumble(_) => {}
                Port::Result(..) => gates.outlasts_scope = true,
                Port::Parcel(_) | Port::Parameter(..) => gates.lends = true,
                Port::Discriminants(_) | Port::Reply => gates.publishes = true,
            }
            node
        })
    }

    fn make_lasting(&mut self, object: Node) {
        let gates = self.found.flow.gates(object);
        (gates.outlasts_scope, gates.outlasts_rendezvous) = (true, true);
    }

    fn connect(&mut self, from: Option<Node>, to: Node) {
        from.into_iter().for_each(|from| self.found.flow.connect(from, to));
    }

    fn send(&mut self, from: Option<Node>, port: Port) {
        if let Some(from) = from {
            let to = self.port(port);
            self.found.flow.connect(from, to);
        }
    }

    fn add_routine(&mut self, id: RoutineId, operands: &Operands) {
        let routine = self.program.routine(id);
        self.found.nodes.push(Vec::with_capacity(operands.sources.len()));
        for source in &operands.sources {
            let node = match *source {
                Source::Inert => None,
                Source::Argument(_) if routine.task => Some(self.port(Port::Discriminants(id))),
                Source::Argument(position) => Some(self.port(Port::Argument(Callee::Routine(id), position))),
                Source::Pushed { pc, position } => self.pushed(id, operands, pc, position),
                Source::Parcel(entry) => Some(self.port(Port::Parcel(entry))),
                Source::Parameter { entry, from_end } => {
                    let jumble = self.port(Port::Jumble(entry));
                    self.send(Some(jumble), Port::Parameter(entry, from_end));
                    Some(self.port(Port::Parameter(entry, from_end)))
                }
                Source::Merge(_) => Some(self.found.flow.node()),
            };
            self.found.nodes[id.index()].push(node);
        }
        for (datum, source) in (0..).map(Datum).zip(&operands.sources) {
            if let (Source::Merge(inputs), Some(merge)) = (source, self.found.node(id, datum)) {
                inputs.iter().for_each(|&input| self.connect(self.found.node(id, input), merge));
            }
        }
        for &pc in &operands.order.visits {
            let effect = routine.code[pc as usize].op.effect();
            if let Some((memory, touch)) = effect.touches {
                self.touch(operands.named(pc, memory), touch, &self.taken(id, operands, pc));
            }
            if let Some(recipient) = effect.sends {
                self.hand_over(id, operands, pc, recipient);
            }
        }
    }

    fn taken(&self, id: RoutineId, operands: &Operands, pc: u32) -> Vec<Option<Node>> {
        operands.at(pc).iter().map(|&datum| self.found.node(id, datum)).collect()
    }

    /// The node for one of an instruction's results.
    fn pushed(&mut self, routine: RoutineId, operands: &Operands, pc: u32, position: usize) -> Option<Node> {
        let Effect { gives, touches, sends, .. } =
            self.program.routine(routine).code[pc as usize].op.effect();
        let taken = self.taken(routine, operands, pc);
        let object = match gives {
            Gives::Place(variable) => Some(PointsTo::variable(variable)),
            Gives::Allocation => {
                let object = self.found.flow.node();
                self.make_lasting(object);
                self.connect(taken[0], object);
                Some(object)
            }
            Gives::Closure(_) | Gives::Tag(_) => None,
            Gives::Part(_) => return taken[0],
            Gives::Blend | Gives::Record => return self.blend(taken.into_iter().flatten().collect()),
            Gives::Contents => return self.contents(operands.named(pc, touches?.0), &taken),
            Gives::Reply => return Some(self.port(Port::Reply)),
            Gives::Results => {
                let Some(Recipient::Callee(callee)) = sends else {
                    unreachable!("results come from a callee")
                };
                return Some(self.port(Port::Result(callee, position)));
            }
            Gives::Constant(_) => return None,
            Gives::Inert(_) | Gives::Operands(_) | Gives::Components | Gives::Accepted(_) => {
                unreachable!("what these give has another source")
            }
        };
        let made = match object {
            Some(object) => self.found.flow.place_of(object),
            None => self.found.flow.node(),
        };
        self.found.makers.push(Maker { routine, pc, made, object });
        Some(made)
    }

    fn blend(&mut self, parts: Vec<Node>) -> Option<Node> {
        if parts.len() <= 1 {
            return parts.first().copied();
        }
        let whole = self.found.flow.node();
        parts.into_iter().for_each(|part| self.found.flow.connect(part, whole));
        Some(whole)
    }

    fn contents(&mut self, named: &[Variable], taken: &[Option<Node>]) -> Option<Node> {
        if let Some(&variable) = named.first() {
            return Some(PointsTo::variable(variable));
        }
        let (place, contents) = (taken[0]?, self.found.flow.node());
        self.found.flow.load(place, contents);
        Some(contents)
    }

    /// Only a touch that names no variable counts as a use of its place. The others are counted where they stand.
    fn touch(&mut self, named: &[Variable], touch: Touch, taken: &[Option<Node>]) {
        let (ways, stores) = match touch {
            Touch::Shape | Touch::Read => (Ways::READ, false),
            Touch::Make => (Ways::NONE, true),
            Touch::Replace | Touch::Change => (Ways::WRITE, true),
            Touch::Free => (Ways::FREE, false),
            Touch::Forget => return,
        };
        let stored = taken.last().copied().flatten().filter(|_| stores);
        if let Some(&variable) = named.first() {
            self.connect(stored, PointsTo::variable(variable));
        } else if let Some(place) = taken[0] {
            self.found.flow.note_use(place, ways);
            stored.into_iter().for_each(|value| self.found.flow.store(place, value));
        }
    }

    fn hand_over(&mut self, id: RoutineId, operands: &Operands, pc: u32, recipient: Recipient) {
        let taken = &self.taken(id, operands, pc)[..];
        match recipient {
            Recipient::Callee(callee) => {
                let mut arguments = taken;
                if let (Callee::Closure(_) | Callee::Method(..), [others @ .., code]) = (callee, taken) {
                    code.iter().for_each(|&code| self.found.flow.note_use(code, Ways::CALL));
                    arguments = others;
                }
                arguments
                    .iter()
                    .enumerate()
                    .for_each(|(at, &node)| self.send(node, Port::Argument(callee, at)));
            }
            Recipient::Caller => {
                taken
                    .iter()
                    .enumerate()
                    .for_each(|(at, &node)| self.send(node, Port::Result(Callee::Routine(id), at)));
            }
            Recipient::Task(body) => {
                taken.iter().for_each(|&node| self.send(node, Port::Discriminants(body)))
            }
            Recipient::Acceptor { entry, .. } => {
                self.send(taken[2], Port::Parcel(entry));
                let Some(components) =
                    operands.components(operands.at(pc)[2], &self.program.routine(id).code)
                else {
                    return self.send(taken[2], Port::Jumble(entry));
                };
                for (from_end, &component) in components.iter().rev().enumerate() {
                    self.send(self.found.node(id, component), Port::Parameter(entry, from_end));
                }
            }
            Recipient::Client => self.send(taken[0], Port::Reply),
        }
    }

    /// Marks those of a routine's `locals`, in the order of their slots, that live on when a scope or a
    /// rendezvous ends.
    fn gate_survivors(&mut self, id: RoutineId, operands: &Operands, locals: &[Variable]) {
        let code = &self.program.routine(id).code;
        let (mut past_scope, mut past_rendezvous) = (Slots::default(), Slots::default());
        for &pc in &operands.order.visits {
            let effect = code[pc as usize].op.effect();
            if effect.ends_rendezvous() {
                past_rendezvous = past_rendezvous.union(liveness::after(code, pc));
            } else if let Some((Memory::Variables(_), Touch::Forget)) = effect.touches {
                past_scope = past_scope.union(liveness::after(code, pc));
            }
        }
        for (slot, &variable) in locals.iter().enumerate() {
            let gates = self.found.flow.gates(PointsTo::variable(variable));
            (gates.outlasts_scope, gates.outlasts_rendezvous) =
                (past_scope.contains(slot), past_rendezvous.contains(slot));
        }
    }

    fn join_indirect_calls(&mut self) {
        for (&callee, routines) in &self.program.indirect_callees {
            for &id in routines {
                let (routine, direct) = (self.program.routine(id), Callee::Routine(id));
                let arguments = (0..routine.parameters)
                    .map(|at| (Port::Argument(callee, at), Port::Argument(direct, at)));
                let results =
                    (0..routine.results).map(|at| (Port::Result(direct, at), Port::Result(callee, at)));
                for (from, to) in arguments.chain(results) {
                    let from = self.port(from);
                    self.send(Some(from), to);
                }
            }
        }
    }
}
