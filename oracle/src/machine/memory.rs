//! The instructions that name, read and write variables and their parts.

use std::sync::Arc;

use super::Value;
use super::code::Variable;
use super::program::Home;
use super::step::Run;
use super::store::Cell;
use super::value::{Bounds, ILLEGAL, Reference, Root, Trap, same_lengths};

impl Run<'_> {
    fn cell(&self, level: usize) -> Result<Cell, Trap> {
        self.machine.frame.display.get(level).copied().flatten().ok_or(ILLEGAL)
    }

    pub fn get(&self, variable: Variable) -> Result<Value, Trap> {
        let value = match self.program.homes[variable.index()] {
            Home::Nowhere => None,
            Home::Local(slot) => self.machine.frame.locals.get(slot),
            Home::Stored { level, slot } => self.store.get(self.cell(level)?)?.parts().get(slot),
        };
        Ok(value.cloned().unwrap_or_default())
    }

    pub fn set(&mut self, variable: Variable) -> Result<(), Trap> {
        let value = self.pop()?;
        match self.program.homes[variable.index()] {
            Home::Nowhere => {}
            Home::Local(slot) => *self.follow_mut(Root::Local(slot), &[])? = value,
            Home::Stored { level, slot } => *self.follow_mut(Root::Cell(self.cell(level)?), &[slot])? = value,
        }
        Ok(())
    }

    pub fn address(&self, variable: Variable) -> Result<Value, Trap> {
        match self.program.homes[variable.index()] {
            Home::Nowhere => Err(ILLEGAL),
            Home::Local(slot) => Ok(place(Root::Local(slot), Vec::new())),
            Home::Stored { level, slot } => Ok(place(Root::Cell(self.cell(level)?), vec![slot])),
        }
    }

    pub fn allocate(&mut self) -> Result<Value, Trap> {
        let value = self.pop()?;
        Ok(place(Root::Cell(self.store.allocate(self.machine.task, value)?), Vec::new()))
    }

    pub fn forget(&mut self, first: Variable) -> Result<(), Trap> {
        let routine = self.program.routine(self.machine.frame.routine);
        let start = routine.stored.partition_point(|variable| *variable < first);
        let mut work = routine.stored.len() - start;
        let variables = self.store.get_mut(self.cell(routine.level)?)?;
        variables.parts_mut(&mut work).get_mut(start..).ok_or(ILLEGAL)?.fill(Value::Unset);
        self.burn(work);
        Ok(())
    }

    pub fn read(&mut self) -> Result<Value, Trap> {
        let Value::Reference(reference) = self.pop()? else { return Err(ILLEGAL) };
        let whole = self.follow(&reference)?;
        let Some((start, bounds)) = reference.window else { return Ok(whole.clone()) };
        let mut slice = cut(whole, start, bounds)?;
        slice.slide(&[&[bounds], &reference.rows[..]].concat())?;
        self.burn(if reference.rows.is_empty() { bounds.length() } else { slice.size()? });
        Ok(slice)
    }

    pub fn write(&mut self) -> Result<(), Trap> {
        let [Value::Reference(reference), mut value] = self.operands()? else { return Err(ILLEGAL) };
        let mut work = value.parts().len();
        let whole = self.follow_mut(reference.root, &reference.path)?;
        if let Some((start, bounds)) = reference.window {
            let rows = whole.shape().into_iter().skip(1);
            value.slide(&[bounds].into_iter().chain(rows).collect::<Vec<_>>())?;
            let items = whole.parts_mut(&mut work).get_mut(start..start + bounds.length());
            items.ok_or(ILLEGAL)?.clone_from_slice(value.parts());
        } else {
            whole.assign(value)?;
        }
        self.burn(work);
        Ok(())
    }

    pub fn field(&mut self, position: usize) -> Result<Value, Trap> {
        let record = self.pop()?;
        component(record, position)
    }

    pub fn index(&mut self) -> Result<Value, Trap> {
        let [array, index] = self.operands()?;
        let (start, bounds) = self.window(&array)?;
        component(array, start + bounds.position(index.int()?)?)
    }

    pub fn slice(&mut self) -> Result<Value, Trap> {
        let part = self.pop_bounds()?;
        let array = self.pop()?;
        let (start, bounds) = self.window(&array)?;
        self.narrow(array, start + bounds.start_of(part)?, part)
    }

    pub fn slide(&mut self, dimensions: usize) -> Result<Value, Trap> {
        let mut shape = (0..dimensions).map(|_| self.pop_bounds()).collect::<Result<Vec<_>, _>>()?;
        shape.reverse();
        let mut array = self.pop()?;
        let Value::Reference(reference) = &array else {
            self.burn(array.size()?);
            array.slide(&shape)?;
            return Ok(array);
        };
        let (start, bounds) = self.window(&array)?;
        let (&outer, inner) = shape.split_first().ok_or(ILLEGAL)?;
        let own_rows = &*self.follow(reference)?.array()?.rows;
        if bounds.length() != outer.length() || !same_lengths(own_rows, inner) {
            return Err(Trap::Check("length check failed"));
        } else if bounds == outer && reference.rows.is_empty() && own_rows == inner {
            return Ok(array);
        }
        let view =
            Reference { window: Some((start, outer)), rows: inner.to_vec(), ..Reference::clone(reference) };
        Ok(Value::Reference(view.into()))
    }

    /// Where an array value or place starts within the array that holds it, and its bounds.
    fn window(&self, array: &Value) -> Result<(usize, Bounds), Trap> {
        match array {
            Value::Reference(reference) => match reference.window {
                Some(window) => Ok(window),
                None => Ok((0, self.follow(reference)?.array()?.bounds)),
            },
            _ => Ok((0, array.array()?.bounds)),
        }
    }

    fn narrow(&mut self, array: Value, start: usize, bounds: Bounds) -> Result<Value, Trap> {
        if let Value::Reference(mut reference) = array {
            Arc::make_mut(&mut reference).window = Some((start, bounds));
            return Ok(Value::Reference(reference));
        }
        self.burn(bounds.length());
        cut(&array, start, bounds)
    }

    fn follow(&self, reference: &Reference) -> Result<&Value, Trap> {
        let root = match reference.root {
            Root::Local(slot) => self.machine.frame.locals.get(slot).unwrap_or(&Value::Unset),
            Root::Cell(cell) => self.store.get(cell)?,
        };
        reference.path.iter().try_fold(root, |value, &position| value.parts().get(position).ok_or(ILLEGAL))
    }

    fn follow_mut(&mut self, root: Root, path: &[usize]) -> Result<&mut Value, Trap> {
        let mut value = match root {
            Root::Local(slot) => {
                let locals = &mut self.machine.frame.locals;
                locals.resize(locals.len().max(slot + 1), Value::Unset);
                &mut locals[slot]
            }
            Root::Cell(cell) => self.store.get_mut(cell)?,
        };
        let mut work = 0;
        for &position in path {
            value = value.parts_mut(&mut work).get_mut(position).ok_or(ILLEGAL)?;
        }
        self.fuel = self.fuel.saturating_sub(work);
        Ok(value)
    }
}

fn place(root: Root, path: Vec<usize>) -> Value {
    Value::Reference(Arc::new(Reference { root, path, window: None, rows: Vec::new() }))
}

fn component(whole: Value, position: usize) -> Result<Value, Trap> {
    let Value::Reference(mut reference) = whole else {
        return whole.parts().get(position).cloned().ok_or(ILLEGAL);
    };
    let part = Arc::make_mut(&mut reference);
    part.path.push(position);
    part.window = (!part.rows.is_empty()).then(|| (0, part.rows.remove(0)));
    Ok(Value::Reference(reference))
}

fn cut(array: &Value, start: usize, bounds: Bounds) -> Result<Value, Trap> {
    let items = array.parts().get(start..start + bounds.length()).ok_or(ILLEGAL)?;
    Ok(Value::new_array(bounds, items.to_vec()))
}
