//! Writes small tasking programs from a seed, and smaller versions of them.
//!
//! A seed and an index give a tree (`compose`), which is printed as Ada (`print`) and can be cut down
//! (`shrink`). The tree can only express legal programs that end or deadlock, and that have no erroneous
//! execution: a task notes what each of its statements did in an atomic variable of that statement's
//! own, and the main program prints those once every task has terminated.

mod compose;
mod dice;
mod print;
mod shrink;
mod tree;

use std::fmt;

/// A generated program. Both `Display` and `Debug` give its Ada text.
#[derive(Clone, PartialEq, Eq)]
pub struct Program {
    name: String,
    priority_queuing: bool,
    main: tree::Block,
}

impl Program {
    /// Program number `index` of the series that `seed` names. It is the same on every platform.
    pub fn new(seed: u64, index: u64) -> Self {
        let (main, priority_queuing) = compose::main_program(dice::Dice::new(seed, index));
        Self { name: format!("Gen_{seed}_{index}"), priority_queuing, main }
    }

    /// The program whose text this is, if it is one that [`Program::new`] gives.
    pub fn recognise(text: &str) -> Option<Self> {
        let name = text.lines().find_map(|line| line.strip_prefix("procedure Gen_")?.strip_suffix(" is"))?;
        let (seed, index) = name.split_once('_')?;
        let program = Self::new(seed.parse().ok()?, index.parse().ok()?);
        program.to_string().lines().eq(text.lines()).then_some(program)
    }

    /// The name that GNAT expects the program's file to have.
    pub fn file_name(&self) -> String {
        format!("{}.adb", self.name.to_lowercase())
    }

    /// The programs that are one cut or one simplification away, the larger cuts first.
    ///
    /// Each is legal, and following them always comes to an end.
    pub fn smaller(&self) -> Vec<Self> {
        let cut = shrink::block(&self.main).into_iter().map(|main| Self { main, ..self.clone() });
        let fifo = self.priority_queuing.then(|| Self { priority_queuing: false, ..self.clone() });
        let mut smaller: Vec<Self> = cut.chain(fifo).collect();
        smaller.sort_by_cached_key(|program| program.to_string().len());
        smaller.dedup();
        smaller
    }
}

impl fmt::Display for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&print::ada(self))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}
