//! What a program means: every name is resolved, every generic expanded, and every expression has a subtype.
//!
//! This is all that lowering sees. It has no scopes and no overloads, and says nothing of instructions.

mod expression;
mod statement;
mod types;

use std::ops::{Index, IndexMut};

pub use expression::*;
pub use statement::*;
pub use types::*;

use crate::ada::source::Span;
pub use crate::ada::syntax::Mode;

/// Declares the name of a position in one of the program's tables.
macro_rules! table {
    ($($(#[$doc:meta])* $id:ident in $table:ident: $item:ty;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub usize);

        impl Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.0]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$table[id.0]
            }
        }
    )*};
}

table! {
    TypeId in types: Type;
    ObjectId in objects: Object;
    SubprogramId in subprograms: Subprogram;
    EntryId in entries: Entry;
    /// Names the elaboration of an instance's body, which may be known only after the code around it.
    InstanceId in instances: Vec<Statement>;
}

impl SubprogramId {
    /// The body of the environment task, which encloses all the others.
    pub const ENVIRONMENT: Self = Self(0);
}

#[derive(Default)]
pub struct Program {
    pub types: Vec<Type>,
    pub objects: Vec<Object>,
    pub subprograms: Vec<Subprogram>,
    pub entries: Vec<Entry>,
    pub instances: Vec<Vec<Statement>>,
    /// Their full names. The first are [`PREDEFINED_EXCEPTIONS`].
    pub exceptions: Vec<String>,
    pub priority_queuing: bool,
    /// Whether a handler names `Assertion_Error`, and so expects a contract to fail.
    pub expects_failed_contracts: bool,
    /// What the user should know about how the program was read.
    pub remarks: Vec<String>,
}

/// The first is `Null_Id`.
pub const PREDEFINED_EXCEPTIONS: [&str; 6] = [
    "",
    "Constraint_Error",
    "Program_Error",
    "Storage_Error",
    "Tasking_Error",
    "Ada.Assertions.Assertion_Error",
];
pub const CONSTRAINT_ERROR: usize = 1;
pub const PROGRAM_ERROR: usize = 2;
pub const ASSERTION_ERROR: usize = 5;

pub struct Object {
    pub name: String,
    pub subtype: Subtype,
    pub kind: ObjectKind,
    /// Whether it is declared atomic or volatile, or renames what is.
    pub volatile: bool,
    /// The subprogram of which each call has its own. There is none for an object that lives within one
    /// expression, since a default expression is evaluated in many.
    pub owner: Option<SubprogramId>,
    /// How many bodies and blocks enclose it (RM 3.10.2).
    pub level: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ObjectKind {
    Variable,
    Constant,
    Parameter {
        mode: Mode,
        aliased: bool,
    },
    /// Another name for an object.
    View {
        variable: bool,
    },
}

/// Whatever runs in a frame of its own: a subprogram, a task body or a predicate.
#[derive(Default)]
pub struct Subprogram {
    pub name: String,
    pub span: Span,
    pub parent: SubprogramId,
    pub parameters: Vec<ObjectId>,
    /// The constant that `'Result` denotes, for a function.
    pub result: Option<ObjectId>,
    /// The type whose body it is, for a task.
    pub task: Option<TypeId>,
    /// None if it is abstract, or built in and never named.
    pub body: Option<Body>,
    /// Preconditions, and the constants that `'Old` denotes.
    pub on_entry: Vec<Statement>,
    /// Postconditions and invariants.
    pub on_return: Vec<Statement>,
    /// Whether it is declared ahead of its body, so that [`StatementKind::Elaborated`] tells when it may run.
    pub declared_ahead: bool,
    pub never_returns: bool,
    /// Whether a call that cannot name it may come before its body, so that it must check for itself.
    pub checks_elaboration: bool,
}

pub struct Entry {
    pub name: String,
    pub task: TypeId,
    /// The subtype of its index. That may depend on the task's discriminants.
    pub family: Option<Subtype>,
}
