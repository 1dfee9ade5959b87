//! Finds the objects that tasks share, and the instructions that may touch them. Only those pause.
//!
//! An object is a variable, or all that one instruction allocates. An access to it is charged to the task that
//! named it or made its place, whoever does the work: a subprogram, or an acceptor while that task waits. Once the
//! place may have gone to a task that runs meanwhile, the access is charged to several. There is a race if two
//! tasks are charged, and one with a write.

use rustc_hash::FxHashMap;

use super::flow::{Node, Uses, Ways};
use super::homes::{Home, Mentions};
use super::operands::Operands;
use super::points_to::PointsTo;
use super::runners::{Runners, Tasks};
use super::{Plan, instructions, routines_behind};
use crate::machine::Program;
use crate::machine::access::{AccessKind, Footprint, Hazards, Reach, SharedObject};
use crate::machine::code::{RoutineId, Variable};
use crate::machine::effect::{Concern, Effect, Gives, Memory, Touch};

/// How often closures and tags are found to reach further tasks before all of them are taken to.
const ROUNDS: usize = 4;

/// Who is charged with the accesses to one object.
#[derive(Clone, Copy, Default)]
struct Charges {
    all: Tasks,
    writers: Tasks,
    /// What is done through places that have travelled.
    indirect: Uses,
}

impl Charges {
    fn add(&mut self, tasks: Tasks, write: bool) {
        self.all = self.all.union(tasks);
        if write {
            self.writers = self.writers.union(tasks);
        }
    }

    /// Whether an access by these tasks may race with another.
    fn races(&self, by: Tasks, write: bool) -> bool {
        let rivals = if write { self.all } else { self.writers };
        rivals != Tasks::None && rivals.union(by).are_several()
    }
}

struct Analysis<'a> {
    program: &'a Program,
    operands: &'a [Operands],
    mentions: &'a [Mentions],
    points_to: PointsTo,
    runners: Runners,
    /// By the objects' nodes.
    charges: FxHashMap<Node, Charges>,
    aborts: bool,
}

pub fn plan(program: &Program, operands: &[Operands], mentions: &[Mentions]) -> Plan {
    let mut analysis = Analysis {
        program,
        operands,
        mentions,
        points_to: PointsTo::of(program, operands),
        runners: Runners::of(program, operands),
        charges: FxHashMap::default(),
        aborts: program.has(Concern::Abort),
    };
    analysis.find_uses();
    analysis.charge();
    let mut plan = Plan::default();
    let classes = analysis.list_objects(&mut plan);
    analysis.list_footprints(&mut plan, &classes);
    analysis.list_dangling(&mut plan);
    let mut bodies = program.routines().iter().zip((0..).map(RoutineId)).filter(|(routine, _)| routine.task);
    plan.has_like_tasks = bodies.any(|(_, id)| analysis.runners.is_repeated(id));
    plan
}

impl<'a> Analysis<'a> {
    fn instructions(&self) -> impl Iterator<Item = (RoutineId, u32, Effect<'a>)> + use<'a> {
        instructions(self.program.routines(), self.operands)
    }

    fn gives(&self, routine: RoutineId, pc: u32) -> Gives<'a> {
        self.program.routine(routine).code[pc as usize].op.effect().gives
    }

    /// Who may reach a variable from this routine, if it is in the store.
    fn tasks(&self, routine: RoutineId, variable: Variable) -> Option<Tasks> {
        let Home::Stored { level, .. } = self.program.homes[variable.index()] else { return None };
        Some(self.runners.tasks(routine, level))
    }

    /// A variable that two tasks name passes places between them. If a closure or a tag goes that way, more tasks
    /// name the variables that it sees, and so on.
    fn find_uses(&mut self) {
        let namings = self.namings();
        for round in 1.. {
            let mut namers = vec![Tasks::None; self.program.homes.len()];
            for &(routine, variable) in &namings {
                let known = &mut namers[variable.index()];
                *known = known.union(self.tasks(routine, variable).unwrap_or_default());
                self.points_to.flow.gates(PointsTo::variable(variable)).publishes |= known.are_several();
            }
            self.points_to.flow.find_uses();
            let mut is_settled = true;
            for maker in &self.points_to.makers {
                let uses = self.points_to.flow.uses(maker.made);
                if round >= ROUNDS || (uses.foreign | uses.lent).meets(Ways::CALL) {
                    for routine in routines_behind(self.program, self.gives(maker.routine, maker.pc)) {
                        is_settled &= !self.runners.open_to_all(routine);
                    }
                }
            }
            if is_settled {
                return;
            }
        }
    }

    /// The routines that may put a place into a variable, or take one out.
    fn namings(&self) -> Vec<(RoutineId, Variable)> {
        let carries =
            self.points_to.flow.downstream(self.points_to.makers.iter().map(|it| it.made).collect());
        let naming = |(id, pc, effect): (RoutineId, u32, Effect<'_>)| match (effect.gives, effect.touches) {
            (Gives::Place(variable), _) => Some((id, variable)),
            (_, Some((Memory::Variables(&[variable]), Touch::Make))) => {
                let value = self.points_to.node(id, self.operands[id.index()].at(pc)[0])?;
                carries[value.0].then_some((id, variable))
            }
            (_, Some((Memory::Variables(&[variable]), touch))) => {
                (touch != Touch::Forget).then_some((id, variable))
            }
            _ => None,
        };
        self.instructions().filter_map(naming).collect()
    }

    /// The variable in the store that an instruction is seen to access, with how, and by whom.
    fn named_access(
        &self,
        id: RoutineId,
        pc: u32,
        effect: Effect<'_>,
    ) -> Option<(Variable, AccessKind, Tasks)> {
        let (memory, touch) = effect.touches?;
        let &variable = self.operands[id.index()].named(pc, memory).first()?;
        Some((variable, AccessKind::of(touch)?, self.tasks(id, variable)?))
    }

    fn charge(&mut self) {
        for (id, pc, effect) in self.instructions() {
            if let Some((variable, kind, tasks)) = self.named_access(id, pc, effect) {
                self.charges
                    .entry(PointsTo::variable(variable))
                    .or_default()
                    .add(tasks, kind == AccessKind::Write);
            }
        }
        for maker in &self.points_to.makers {
            let uses = self.points_to.flow.uses(maker.made);
            let Some(object) = maker.object.filter(|_| uses.all.meets(Ways::ACCESS)) else { continue };
            let tasks = match self.gives(maker.routine, maker.pc) {
                Gives::Place(variable) => self.tasks(maker.routine, variable).unwrap_or_default(),
                _ => Tasks::One(maker.routine),
            };
            let charges = self.charges.entry(object).or_default();
            charges.indirect = charges.indirect.union(uses);
            charges.add(tasks, uses.all.meets(Ways::CHANGE));
            if uses.foreign.meets(Ways::ACCESS) {
                charges.add(Tasks::Several, uses.foreign.meets(Ways::CHANGE));
            }
        }
    }

    /// What an object is to the search, if any access to it is a step.
    fn shared_object(&mut self, object: Node, variable: Option<Variable>) -> Option<SharedObject> {
        let charges = self.charges.get(&object)?;
        let (races, indirect) = (charges.races(charges.all, false), charges.indirect);
        let ends = |variable: Variable| {
            self.mentions[variable.index()].forgotten
                || self.program.variables[variable.index()].owner != RoutineId::ENVIRONMENT
        };
        let hazards = Hazards {
            reads: races,
            // The lender sees how far an acceptor had got when it was aborted.
            writes: races || (self.aborts && indirect.lent.meets(Ways::CHANGE)),
            freed: races && variable.is_none() && indirect.all.meets(Ways::FREE),
            mortal: (indirect.foreign.meets(Ways::ACCESS) || charges.all == Tasks::Strays)
                && variable.is_some_and(ends),
        };
        let class = indirect.all.meets(Ways::ACCESS).then(|| self.points_to.flow.class(object).0);
        (hazards != Hazards::default()).then_some(SharedObject { variable, class, hazards })
    }

    /// Numbers the shared objects, and gives the hazards of each class that has any.
    fn list_objects(&mut self, plan: &mut Plan) -> FxHashMap<usize, Hazards> {
        for variable in (0..self.program.homes.len() as u32).map(Variable) {
            let object = self.shared_object(PointsTo::variable(variable), Some(variable));
            let number = object.map(|object| plan.add_object(object));
            plan.variables.push(number);
        }
        let is_site =
            |&(routine, pc, _): &(RoutineId, u32, Node)| matches!(self.gives(routine, pc), Gives::Allocation);
        let sites: Vec<_> = self
            .points_to
            .makers
            .iter()
            .filter_map(|it| Some((it.routine, it.pc, it.object?)))
            .filter(is_site)
            .collect();
        // Sites that cannot be told apart get one number, or states would differ by where an object was made.
        let mut numbers = FxHashMap::default();
        for (routine, pc, node) in sites {
            if let Some(object) = self.shared_object(node, None) {
                let number = *numbers.entry(object).or_insert_with(|| plan.add_object(object));
                plan.sites.push((routine, pc, number));
            }
        }
        let mut classes = FxHashMap::<usize, Hazards>::default();
        for (class, hazards) in plan.objects.iter().filter_map(|object| Some((object.class?, object.hazards)))
        {
            classes.entry(class).and_modify(|known| *known = known.union(hazards)).or_insert(hazards);
        }
        classes
    }

    fn list_footprints(&mut self, plan: &mut Plan, classes: &FxHashMap<usize, Hazards>) {
        for (id, pc, effect) in self.instructions() {
            let Some((memory, kind)) =
                effect.touches.and_then(|(memory, touch)| Some((memory, AccessKind::of(touch)?)))
            else {
                continue;
            };
            let operands = &self.operands[id.index()];
            let reach = if operands.named(pc, memory).is_empty() {
                let class =
                    self.points_to.node(id, operands.at(pc)[0]).and_then(|it| self.points_to.flow.target(it));
                class
                    .filter(|class| classes.get(&class.0).is_some_and(|it| it.may_pause(kind)))
                    .map(|it| Reach::Class(it.0))
            } else {
                self.named_access(id, pc, effect).and_then(|(variable, _, tasks)| {
                    let object = plan.variables[variable.index()]?;
                    let path = match memory {
                        Memory::Variables(_) => Box::default(),
                        Memory::Place => operands.path(operands.at(pc)[0], &self.program.routine(id).code),
                    };
                    let races =
                        self.charges[&PointsTo::variable(variable)].races(tasks, kind == AccessKind::Write);
                    let strays = tasks == Tasks::Strays && plan.objects[object as usize].hazards.mortal;
                    (races || strays).then_some(Reach::Variable { object, path, strays })
                })
            };
            plan.footprints.extend(reach.map(|reach| (id, pc, Footprint { kind, reach })));
        }
    }

    /// Finds the variables, and the calls, to which something may still refer when they have ended.
    fn list_dangling(&self, plan: &mut Plan) {
        plan.dangling_variables
            .extend(plan.objects.iter().filter(|it| it.hazards.mortal).filter_map(|it| it.variable));
        for maker in &self.points_to.makers {
            let uses = self.points_to.flow.uses(maker.made);
            let outlasting = uses.stale | uses.foreign;
            match self.gives(maker.routine, maker.pc) {
                Gives::Place(variable) if outlasting.meets(Ways::ACCESS) => {
                    plan.dangling_variables.push(variable)
                }
                // A task that a lent routine makes can outlive the loan, if the acceptor is aborted.
                Gives::Closure(_) | Gives::Tag(_) if (outlasting | uses.lent).meets(Ways::CALL) => {
                    let around =
                        std::iter::successors(Some(maker.routine), |&id| self.program.routine(id).parent);
                    plan.dangling_routines.extend(around);
                }
                _ => {}
            }
        }
    }
}
