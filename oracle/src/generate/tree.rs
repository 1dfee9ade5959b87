//! The shape of a generated program: tasking statements and nothing else.

/// Task `T1`, `T2` and so on. Number 0 is the main program, which has no entries.
pub type TaskName = usize;

pub type Microseconds = i32;

/// A distance from `System.Default_Priority`.
pub type Urgency = i32;

/// The members of the family `G` are numbered from 1 to this.
pub const FAMILY_SIZE: u8 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EntryName {
    E,
    F,
    G(u8),
}

impl EntryName {
    pub const ALL: [Self; 4] = [Self::E, Self::F, Self::G(1), Self::G(FAMILY_SIZE)];

    pub fn identifier(self) -> char {
        match self {
            Self::E => 'E',
            Self::F => 'F',
            Self::G(_) => 'G',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub owner: TaskName,
    pub name: EntryName,
}

/// A block statement or a task body: it declares tasks, and waits for them when its statements are done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub tasks: Vec<Task>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Task {
    pub name: TaskName,
    pub priority: Option<Urgency>,
    pub block: Block,
}

/// A statement that is `handled` catches its own exceptions. The others let them end the enclosing
/// accept body or task.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Call { entry: Entry, kind: CallKind, handled: bool },
    Accept { accept: Accept, handled: bool },
    Select { select: Select, handled: bool },
    Delay(Microseconds),
    Abort(Vec<TaskName>),
    Count(Entry),
    Callable(TaskName),
    Terminated(TaskName),
    SetPriority(TaskName, Urgency),
    Block(Block),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Simple,
    Conditional,
    Timed(Microseconds),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Accept {
    pub entry: Entry,
    pub body: Vec<Statement>,
    pub ending: Ending,
}

impl Accept {
    pub fn plain(entry: Entry) -> Self {
        Self { entry, body: Vec::new(), ending: Ending::Return }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The accept has no `do` part, which runtimes like to treat as a special case. Its body is empty.
    Immediate,
    Return,
    Raise,
    Requeue {
        target: Entry,
        with_abort: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Select {
    /// Never empty.
    pub alternatives: Vec<(Guard, Accept)>,
    pub otherwise: Otherwise,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    Open,
    Closed,
    /// Open if nobody is queued on this entry.
    NobodyOn(Entry),
}

/// What a select has besides its accept alternatives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Otherwise {
    Nothing,
    Else,
    /// Never empty.
    Delays(Vec<Microseconds>),
    Terminate,
    /// A terminate alternative, and a loop around the select.
    TerminateInLoop,
}

impl Statement {
    /// The accept statements that this statement is, or has as alternatives.
    pub fn accepts(&self) -> Vec<&Accept> {
        match self {
            Self::Accept { accept, .. } => vec![accept],
            Self::Select { select, .. } => select.alternatives.iter().map(|(_, accept)| accept).collect(),
            _ => Vec::new(),
        }
    }

    /// The entries that this statement names, leaving out the statements inside it.
    pub fn entries(&self) -> Vec<Entry> {
        let mut entries = match self {
            Self::Call { entry, .. } | Self::Count(entry) => vec![*entry],
            Self::Select { select, .. } => select.counted().collect(),
            _ => Vec::new(),
        };
        for accept in self.accepts() {
            entries.push(accept.entry);
            if let Ending::Requeue { target, .. } = accept.ending {
                entries.push(target);
            }
        }
        entries
    }
}

impl Select {
    fn counted(&self) -> impl Iterator<Item = Entry> {
        self.alternatives.iter().filter_map(|(guard, _)| match guard {
            Guard::NobodyOn(entry) => Some(*entry),
            Guard::Open | Guard::Closed => None,
        })
    }
}

impl Block {
    /// Every statement in the block and in its tasks, however deep.
    pub fn statements(&self) -> Vec<&Statement> {
        let in_tasks = self.tasks.iter().flat_map(|task| task.block.statements());
        in_tasks.chain(self.body.iter().flat_map(with_inner_statements)).collect()
    }
}

fn with_inner_statements(statement: &Statement) -> Vec<&Statement> {
    let mut all = vec![statement];
    all.extend(
        statement.accepts().into_iter().flat_map(|accept| &accept.body).flat_map(with_inner_statements),
    );
    if let Statement::Block(block) = statement {
        all.extend(block.statements());
    }
    all
}
