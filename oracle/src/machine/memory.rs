//! The instructions that name, read and write variables and their parts.

use std::sync::Arc;

use super::code::Variable;
use super::link::Home;
use super::step::Run;
use super::store::{Cell, Origin};
use super::value::{Bounds, ILLEGAL, Reference, Root, Trap, same_lengths};
use super::{StuckKind, Value};

impl Run<'_> {
    fn cell(&self, level: usize) -> Result<Cell, Trap> {
        self.machine.frame.display.get(level).copied().flatten().ok_or(ILLEGAL)
    }

    /// Where a variable is, if anywhere: at a root, or in one component of it.
    fn locate(&mut self, variable: Variable) -> Result<Option<(Root, Option<usize>)>, Trap> {
        Ok(Some(match self.program.homes[variable.index()] {
            Home::Nowhere => return Ok(None),
            Home::Local(slot) => (Root::Local(slot), None),
            Home::Stored { level, slot } => (Root::Cell(self.cell(level)?), Some(slot)),
            Home::Boxed { level, slot } => {
                (Root::Cell(self.box_of(variable, self.cell(level)?, slot)?), None)
            }
        }))
    }

    /// The cell of a variable that has one to itself. It is made when it is first needed.
    fn box_of(&mut self, variable: Variable, frame: Cell, slot: usize) -> Result<Cell, Trap> {
        if let Some(cell) = self.follow(Root::Cell(frame), &[slot])?.cell() {
            return Ok(cell);
        }
        let cell = self.store.allocate(frame.creator, Origin::Variable(variable), Value::Unset)?;
        *self.follow_mut(Root::Cell(frame), &[slot])? = place(Root::Cell(cell), Vec::new());
        Ok(cell)
    }

    pub fn get(&mut self, variable: Variable) -> Result<Value, Trap> {
        let Some((root, slot)) = self.locate(variable)? else { return Ok(Value::Unset) };
        self.follow(root, slot.as_slice()).cloned()
    }

    pub fn set(&mut self, variable: Variable, value: Value) -> Result<(), Trap> {
        if let Some((root, slot)) = self.locate(variable)? {
            *self.follow_mut(root, slot.as_slice())? = value;
        }
        Ok(())
    }

    pub fn address(&mut self, variable: Variable) -> Result<Value, Trap> {
        let (root, slot) = self.locate(variable)?.ok_or(ILLEGAL)?;
        Ok(place(root, Vec::from_iter(slot)))
    }

    pub fn allocate(&mut self) -> Result<Value, Trap> {
        let (value, origin) =
            (self.pop()?, Origin::Heap(self.machine.frame.instruction(self.program).allocates));
        Ok(place(Root::Cell(self.store.allocate(self.machine.task, origin, value)?), Vec::new()))
    }

    pub fn free(&mut self) -> Result<(), Trap> {
        let Value::Reference(reference) = self.pop()? else { return Err(ILLEGAL) };
        match reference.root {
            Root::Cell(cell)
                if matches!(self.store.origin(cell)?, Origin::Heap(_)) && reference.path.is_empty() =>
            {
                self.store.retire(cell);
                Ok(())
            }
            _ => {
                Err(Trap::Stuck(StuckKind::Undefined("erroneous execution: no allocator made what is freed")))
            }
        }
    }

    pub fn forget(&mut self, variable: Variable) -> Result<(), Trap> {
        let Home::Boxed { level, slot } = self.program.homes[variable.index()] else {
            return self.set(variable, Value::Unset);
        };
        if let Some(cell) = std::mem::take(self.follow_mut(Root::Cell(self.cell(level)?), &[slot])?).cell() {
            self.store.retire(cell);
        }
        Ok(())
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
        self.set(variable, list)
    }

    pub fn bounds(&mut self, dimension: usize) -> Result<Bounds, Trap> {
        let array = self.pop()?;
        let (own, shown) = match &array {
            Value::Reference(reference) => (self.designated(reference)?, &reference.rows[..]),
            value => (value, &[][..]),
        };
        match dimension.checked_sub(1) {
            None => Ok(self.window(&array)?.1),
            Some(row) => shown.get(row).or(own.array()?.rows.get(row)).copied().ok_or(ILLEGAL),
        }
    }

    pub fn constrained(&mut self) -> Result<Value, Trap> {
        let mutable = match self.pop()? {
            Value::Reference(reference) => self.designated(&reference)?.is_mutable(),
            record => record.is_mutable(),
        };
        Ok((!mutable).into())
    }

    pub fn read(&mut self) -> Result<Value, Trap> {
        let Value::Reference(reference) = self.pop()? else { return Err(ILLEGAL) };
        let whole = self.designated(&reference)?;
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
        let own_rows = &*self.designated(reference)?.array()?.rows;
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
                None => Ok((0, self.designated(reference)?.array()?.bounds)),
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

    fn designated(&self, reference: &Reference) -> Result<&Value, Trap> {
        self.follow(reference.root, &reference.path)
    }

    fn follow(&self, root: Root, path: &[usize]) -> Result<&Value, Trap> {
        let root = match root {
            Root::Local(slot) => self.machine.frame.locals.get(slot).unwrap_or(&Value::Unset),
            Root::Cell(cell) => self.store.get(cell)?,
        };
        path.iter().try_fold(root, |value, &position| value.parts().get(position).ok_or(ILLEGAL))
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
