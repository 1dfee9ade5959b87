//! Finds a program's compilation units, its main procedure, and an order in which to elaborate them.

mod contents;
mod files;
mod graph;
mod loader;
mod order;
mod project;
mod search;

use std::collections::HashMap;

use graph::Graph;
pub use loader::Loader;

use super::diagnostic::{Error, Result};
use super::source::Source;
use super::syntax::{Pragma, Unit};

/// A whole program, as trees.
pub struct Plan<'a> {
    /// The library units' declarations and bodies, in the order of their elaboration. Standard is the first.
    pub order: Vec<&'a Unit>,
    /// The body of the main procedure.
    pub main: &'a Unit,
    /// By full name in lower case, as `parent.child`.
    pub subunits: HashMap<String, &'a Unit>,
    /// The configuration pragmas that are in no unit's context.
    pub pragmas: Vec<&'a Pragma>,
    /// An error for each mention of a predefined unit that is not built in. The plan leaves those units out.
    pub refused: Vec<Error>,
    pub sources: &'a [Source],
}

/// Loads all that the main procedure among the files given needs.
pub fn plan(loader: &mut Loader) -> Result<Plan<'_>> {
    let graph = Graph::gather(loader)?;
    let loader = &*loader;
    let unit = |node: usize| loader.unit(graph.nodes[node].unit);
    Ok(Plan {
        order: order::elaboration_order(&graph, unit)?.into_iter().map(unit).collect(),
        main: unit(graph.main),
        subunits: graph.subunits.into_iter().map(|(key, id)| (key, loader.unit(id))).collect(),
        pragmas: loader.files.pragmas().collect(),
        refused: graph.refused,
        sources: &loader.files.sources,
    })
}
