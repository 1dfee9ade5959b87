//! Decides, from the address that an instruction is about to use, whether it must pause first.

use super::Value;
use super::access::{Access, AccessKind, Footprint, Reach, SharedObject, Turn};
use super::code::Op;
use super::effect::{Memory, Touch};
use super::link::Steps;
use super::step::Run;
use super::store::{Cell, Origin};
use super::value::{Reference, Root, Trap};

/// What lies along the path of a place.
struct Survey<'a> {
    turns: Vec<Turn>,
    /// Whether it ends in a mutable record, or within one.
    in_mutable: bool,
    /// What is there now, if anything.
    part: Option<&'a Value>,
}

impl Run<'_> {
    /// The access that an instruction with this footprint is about to make, if that is a step.
    pub fn access(&mut self, op: &Op, footprint: &Footprint) -> Result<Option<Access>, Trap> {
        let effect = op.effect();
        let (place, touch) = match effect.touches {
            Some((Memory::Variables(&[variable]), touch)) => (Some(self.address(variable)?), touch),
            Some((_, touch)) => (self.machine.stack.iter().rev().nth(effect.pops - 1).cloned(), touch),
            None => return Ok(None),
        };
        let Some(Value::Reference(place)) = place else { return Ok(None) };
        Ok(self.access_to(&place, touch, footprint))
    }

    fn access_to(
        &self,
        place: &Reference,
        touch: Touch,
        &Footprint { kind, ref reach }: &Footprint,
    ) -> Option<Access> {
        let Root::Cell(cell) = place.root else { return None };
        // An access through a place that already dangles needs no pause to fail.
        let (origin, contents) = (self.store.origin(cell).ok()?, self.store.get(cell).ok()?);
        let (number, whole, path) = match origin {
            Origin::Frame(routine) => {
                let (&slot, path) = place.path.split_first()?;
                let variable = self.program.routine(routine).stored.get(slot)?;
                (self.program.shared_variables[variable.index()]?, contents.parts().get(slot)?, path)
            }
            Origin::Variable(variable) => {
                (self.program.shared_variables[variable.index()]?, contents, &place.path[..])
            }
            Origin::Heap(number) => (number?, contents, &place.path[..]),
        };
        let SharedObject { class, hazards, .. } = self.program.shared_objects[number as usize];
        let mortal = hazards.mortal && !matches!(reach, Reach::Variable { strays: false, .. });
        let access = Access {
            kind,
            reshapes: false,
            object: number,
            class,
            cell,
            path: Box::default(),
            slice: None,
            mortal,
        };
        if self.program.steps == Steps::EveryAccess {
            return Some(access);
        }
        let (survey, mortal) = (survey(whole, path), mortal && !self.is_outlived_by(cell));
        let races = match kind {
            AccessKind::Shape => hazards.freed || (hazards.reads && survey.in_mutable),
            AccessKind::Read => hazards.reads,
            AccessKind::Write => hazards.writes,
        };
        (races || mortal).then(|| Access {
            reshapes: touch == Touch::Free
                || (kind == AccessKind::Write && survey.part.is_none_or(holds_mutable)),
            path: survey.turns.into(),
            slice: place
                .window
                .filter(|_| touch != Touch::Free)
                .map(|(start, bounds)| start..start + bounds.length()),
            mortal,
            ..access
        })
    }

    /// Whether no other task can end the life of these variables while this one runs: they are its own, or those
    /// of a call around its body, which waits for it.
    fn is_outlived_by(&self, cell: Cell) -> bool {
        cell.creator == self.machine.task
            || self.machine.frames().next().is_some_and(|body| body.display.contains(&Some(cell)))
    }
}

fn survey<'a>(whole: &'a Value, path: &[usize]) -> Survey<'a> {
    let mut survey = Survey { turns: Vec::new(), in_mutable: whole.is_mutable(), part: Some(whole) };
    for &position in path {
        let key = match survey.part {
            Some(Value::Record(_)) => Some(position as i64),
            Some(Value::Array(array)) if !survey.in_mutable => array.bounds.low.checked_add(position as i64),
            _ => None,
        };
        survey.turns.push(Turn { position, key });
        survey.part = survey.part.and_then(|part| part.parts().get(position));
        survey.in_mutable |= survey.part.is_some_and(Value::is_mutable);
    }
    survey
}

fn holds_mutable(value: &Value) -> bool {
    value.is_mutable() || value.parts().iter().any(holds_mutable)
}
