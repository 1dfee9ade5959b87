//! Weighs machines and stores, for a search that must stay within a limit.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::value::{Array, Record, Reference, Scoped};
use super::{Frame, Machine, Pause, Store, Value};

/// What the allocator adds to a block, with the counts of an [`Arc`].
const OVERHEAD: usize = 32;
/// Values with fewer components than this are cheaper to count again than to remember.
const WORTH_REMEMBERING: usize = 16;

/// Counts bytes. Large values are shared between copies of a machine, so each counts only the first time. What
/// has been weighed must be kept for as long as the scales are.
#[derive(Default)]
pub struct Scales<'a> {
    /// Where the components of the large values are.
    seen: FxHashSet<*const Value>,
    earlier: Option<&'a Scales<'a>>,
}

/// How much more memory a machine may take before its next pause.
#[derive(Clone, Copy)]
pub struct Room<'a> {
    /// The amount.
    pub bytes: usize,
    /// What these have weighed does not count.
    pub scales: &'a Scales<'a>,
}

impl Room<'_> {
    pub(super) fn holds(self, machine: &Machine, store: &Store) -> bool {
        let mut scales = Scales { seen: FxHashSet::default(), earlier: Some(self.scales) };
        scales.machine(machine) + scales.store(store) <= self.bytes
    }
}

impl Scales<'_> {
    /// What a machine holds, beside itself.
    pub fn machine(&mut self, machine: &Machine) -> usize {
        let mut frame = |frame: &Frame| self.values(&frame.locals) + block(&frame.display);
        machine.frames().map(&mut frame).sum::<usize>()
            + block(&machine.callers)
            + self.values(&machine.stack)
            + machine.name.len()
    }

    /// What a pause holds, beside itself.
    pub fn pause(&mut self, pause: &Pause) -> usize {
        OVERHEAD
            + match pause {
                Pause::Request(_, parcel) => self.value(&parcel.0),
                Pause::Print(text) | Pause::Fault(text) => text.capacity(),
                Pause::Shared(access) => size_of_val(&**access) + size_of_val(&*access.path),
                Pause::Create { .. } | Pause::Column => 0,
            }
    }

    /// What a store holds, beside itself.
    pub fn store(&mut self, store: &Store) -> usize {
        2 * OVERHEAD + store.table_bytes() + store.values().map(|value| self.value(value)).sum::<usize>()
    }

    fn value(&mut self, value: &Value) -> usize {
        match value {
            Value::Unset
            | Value::Null
            | Value::Int(_)
            | Value::Large(_)
            | Value::Real(_)
            | Value::Task(_) => 0,
            Value::Reference(place) => {
                OVERHEAD + size_of::<Reference>() + block(&place.path) + block(&place.rows)
            }
            Value::Closure(closure) => scoped(closure),
            Value::Tag(tag) => scoped(tag),
            _ if value.parts().len() >= WORTH_REMEMBERING && !self.is_new(value.parts().as_ptr()) => 0,
            Value::Array(array) => OVERHEAD + size_of::<Array>() + self.values(&array.items),
            Value::Record(record) => OVERHEAD + size_of::<Record>() + self.values(&record.fields),
        }
    }

    fn values(&mut self, values: &Vec<Value>) -> usize {
        block(values) + values.iter().map(|value| self.value(value)).sum::<usize>()
    }

    fn is_new(&mut self, components: *const Value) -> bool {
        self.earlier.is_none_or(|earlier| !earlier.seen.contains(&components)) && self.seen.insert(components)
    }
}

fn block<T>(items: &Vec<T>) -> usize {
    if items.capacity() == 0 { 0 } else { OVERHEAD / 2 + items.capacity() * size_of::<T>() }
}

fn scoped<Id>(code: &Arc<Scoped<Id>>) -> usize {
    2 * OVERHEAD + size_of_val(&*code.display)
}
