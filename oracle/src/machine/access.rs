//! Accesses to shared memory: what one touches, what an instruction may touch, and when two conflict.

use std::ops::Range;

use rendez_spec::TaskId;

use super::code::Variable;
use super::effect::Touch;
use super::store::Cell;

/// What an access does, as far as another task can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AccessKind {
    /// It reads what changes only when a mutable record is assigned as a whole, or an object is freed.
    Shape,
    /// It reads.
    Read,
    /// It writes, or frees.
    Write,
}

impl AccessKind {
    /// Nothing races with a first value, and the end of a variable is seen to by [`Access::keeper`].
    pub(super) fn of(touch: Touch) -> Option<Self> {
        match touch {
            Touch::Shape => Some(Self::Shape),
            Touch::Read => Some(Self::Read),
            Touch::Replace | Touch::Change | Touch::Free => Some(Self::Write),
            Touch::Make | Touch::Forget => None,
        }
    }
}

/// A variable, or what some instructions allocate, to which some accesses are steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SharedObject {
    pub variable: Option<Variable>,
    /// The objects that a place may equally designate, if any place that has travelled may designate this one.
    pub class: Option<usize>,
    pub hazards: Hazards,
}

/// Which accesses to an object are steps, when they come through a place that has travelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Hazards {
    pub reads: bool,
    pub writes: bool,
    /// Another task may free it, so even its shape is not safe to read.
    pub freed: bool,
    /// It is a variable, and its task may leave its scope while another has its place, or a closure or tag that sees it.
    pub mortal: bool,
}

impl Hazards {
    pub fn union(self, other: Self) -> Self {
        Self {
            reads: self.reads || other.reads,
            writes: self.writes || other.writes,
            freed: self.freed || other.freed,
            mortal: self.mortal || other.mortal,
        }
    }

    pub fn may_pause(self, kind: AccessKind) -> bool {
        self.mortal || if kind == AccessKind::Write { self.writes } else { self.reads }
    }
}

/// All the shared memory that one instruction may touch, whenever it runs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Footprint {
    pub(super) kind: AccessKind,
    pub(super) reach: Reach,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reach {
    /// Within the part of a variable that has these [`Turn::key`]s, as far as they are known.
    Variable {
        object: u32,
        path: Box<[Option<i64>]>,
        /// Whether the task that names it may outlive it.
        strays: bool,
    },
    /// Anywhere in the objects of this class.
    Class(usize),
}

impl Footprint {
    /// Whether the instruction writes.
    pub fn writes(&self) -> bool {
        self.kind == AccessKind::Write
    }
}

/// One access, with its real address.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub(super) kind: AccessKind,
    /// Whether it is a write that may change the shape of something.
    pub(super) reshapes: bool,
    pub(super) object: u32,
    pub(super) class: Option<usize>,
    pub(super) cell: Cell,
    /// The way from the whole object to the part.
    pub(super) path: Box<[Turn]>,
    /// For a slice of that part, the positions of its elements.
    pub(super) slice: Option<Range<usize>>,
    pub(super) mortal: bool,
}

/// The choice of one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Turn {
    pub position: usize,
    /// How an instruction would say it: a field's position, or an element's index unless the bounds can change.
    pub key: Option<i64>,
}

impl Access {
    /// The number of the shared object. Accesses with different numbers never touch the same memory.
    pub fn object(&self) -> u32 {
        self.object
    }

    /// Whether it changes memory.
    pub fn writes(&self) -> bool {
        self.kind == AccessKind::Write
    }

    /// The task that may end the variable's life, in any of its steps, before this access is made.
    pub fn keeper(&self) -> Option<TaskId> {
        self.mortal.then_some(self.cell.creator)
    }

    /// Whether the order of the two can matter.
    pub fn conflicts(&self, other: &Self) -> bool {
        (self.disturbs(other.kind) || other.disturbs(self.kind)) && self.overlaps(other)
    }

    /// Whether its order can matter against any access by an instruction with this footprint.
    pub fn may_conflict(&self, footprint: &Footprint) -> bool {
        let same_way =
            |(turn, key): (&Turn, &Option<i64>)| turn.key.zip(*key).is_none_or(|(one, other)| one == other);
        (footprint.writes() || self.disturbs(footprint.kind))
            && match &footprint.reach {
                Reach::Variable { object, path, .. } => {
                    *object == self.object && self.path.iter().zip(path).all(same_way)
                }
                Reach::Class(class) => self.class == Some(*class),
            }
    }

    fn disturbs(&self, other: AccessKind) -> bool {
        if other == AccessKind::Shape { self.reshapes } else { self.writes() }
    }

    fn overlaps(&self, other: &Self) -> bool {
        let depth = self.path.len().min(other.path.len());
        let intersect =
            |(one, other): (Range<usize>, Range<usize>)| one.start < other.end && other.start < one.end;
        (self.object, self.cell) == (other.object, other.cell)
            && self.path.iter().zip(&other.path).all(|(one, other)| one.position == other.position)
            && self.span(depth).zip(other.span(depth)).is_none_or(intersect)
    }

    /// The components that it touches of the part at this depth, unless it touches the part as a whole.
    fn span(&self, depth: usize) -> Option<Range<usize>> {
        self.path.get(depth).map(|turn| turn.position..turn.position + 1).or_else(|| self.slice.clone())
    }
}
