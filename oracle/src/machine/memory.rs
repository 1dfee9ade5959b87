//! The instructions that name, read and write variables and their parts.

use std::sync::Arc;

use super::code::{Op, Variable};
use super::program::Home;
use super::step::Run;
use super::store::{Cell, Origin};
use super::value::{Bounds, ILLEGAL, Reference, Root, Trap, same_lengths};
use super::{StuckKind, Value};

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

    /// Whether an instruction that is marked as shared touches the store this time.
    pub fn may_race(&self, op: &Op) -> bool {
        let (depth, shape_only) = match op {
            Op::Read | Op::Free => (0, false),
            Op::Write => (1, false),
            Op::Peek | Op::Bounds(_) | Op::Constrained => (0, true),
            Op::Index => (1, true),
            Op::Slice => (2, true),
            Op::Slide(dimensions) => (2 * dimensions, true),
            _ => return true,
        };
        let Some(Value::Reference(reference)) = self.machine.stack.iter().rev().nth(depth) else {
            return false;
        };
        let Root::Cell(cell) = reference.root else { return false };
        let mut parts = reference.path.iter().scan(self.store.get(cell).ok(), |whole, &position| {
            *whole = (*whole)?.parts().get(position);
            *whole
        });
        !shape_only
            || self.store.origin(cell).is_ok_and(|it| it == Origin::Heap)
            || parts.any(Value::is_mutable)
    }

    pub fn allocate(&mut self) -> Result<Value, Trap> {
        let value = self.pop()?;
        Ok(place(Root::Cell(self.store.allocate(self.machine.task, Origin::Heap, value)?), Vec::new()))
    }

    pub fn free(&mut self) -> Result<(), Trap> {
        let Value::Reference(reference) = self.pop()? else { return Err(ILLEGAL) };
        match reference.root {
            Root::Cell(cell) if self.store.origin(cell)? == Origin::Heap && reference.path.is_empty() => {
                self.store.retire(cell);
                Ok(())
            }
            _ => {
                Err(Trap::Stuck(StuckKind::Undefined("erroneous execution: no allocator made what is freed")))
            }
        }
    }

    pub fn forget(&mut self, variable: Variable) -> Result<(), Trap> {
        self.machine.stack.push(Value::Unset);
        self.set(variable)
    }

    /// Changes the array in a variable by the value on the stack.
    pub fn change_list(
        &mut self,
        variable: Variable,
        change: fn(&mut Vec<Value>, Value),
    ) -> Result<(), Trap> {
        let (item, list) = (self.pop()?, self.get(variable)?);
        let mut items = list.parts().to_vec();
        change(&mut items, item);
        let bounds = Bounds::starting_at(list.array().map_or(1, |array| array.bounds.low), items.len())?;
        let list = Value::new_array(bounds, items);
        self.burn(list.size()?);
        self.machine.stack.push(list);
        self.set(variable)
    }

    pub fn bounds(&mut self, dimension: usize) -> Result<Bounds, Trap> {
        let array = self.pop()?;
        let (own, shown) = match &array {
            Value::Reference(reference) => (self.follow(reference)?, &reference.rows[..]),
            value => (value, &[][..]),
        };
        match dimension.checked_sub(1) {
            None => Ok(self.window(&array)?.1),
            Some(row) => shown.get(row).or(own.array()?.rows.get(row)).copied().ok_or(ILLEGAL),
        }
    }

    pub fn constrained(&mut self) -> Result<Value, Trap> {
        let mutable = match self.pop()? {
            Value::Reference(reference) => self.follow(&reference)?.is_mutable(),
            record => record.is_mutable(),
        };
        Ok((!mutable).into())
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

    /// Puts a value in a place. Unless that is a slice, `assign` says how.
    pub fn write(&mut self, assign: fn(&mut Value, Value) -> Result<(), Trap>) -> Result<(), Trap> {
        let [Value::Reference(reference), mut value] = self.operands()? else { return Err(ILLEGAL) };
        let mut work = value.parts().len();
        let whole = self.follow_mut(reference.root, &reference.path)?;
        if let Some((start, bounds)) = reference.window {
            let rows = whole.shape().into_iter().skip(1);
            value.slide(&[bounds].into_iter().chain(rows).collect::<Vec<_>>())?;
            let items = whole.parts_mut(&mut work).get_mut(start..start + bounds.length());
            items.ok_or(ILLEGAL)?.clone_from_slice(value.parts());
        } else {
            assign(whole, value)?;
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
