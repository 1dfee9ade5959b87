//! Gathers the units that a main procedure needs (RM 10.2), and what each needs of the others.

use std::collections::HashMap;

use super::contents;
use super::files::UnitId;
use super::loader::{Loader, is_predefined};
use crate::ada::diagnostic::{Error, Result};
use crate::ada::syntax::{Name, Role};

/// A library unit's declaration, or its body with all its subunits. It names others by their positions.
pub struct Node {
    pub unit: UnitId,
    /// The declarations that must come before it, in the order of its with clauses.
    pub needs: Vec<usize>,
    pub body: Option<usize>,
    /// The declarations that it names in pragmas Elaborate.
    pub elaborate: Vec<usize>,
    /// Those that it names in pragmas Elaborate_All.
    pub elaborate_all: Vec<usize>,
}

#[derive(Default)]
pub struct Graph {
    /// The first is Standard.
    pub nodes: Vec<Node>,
    /// The body of the main procedure.
    pub main: usize,
    /// The declarations that limited with clauses name.
    pub limited: Vec<usize>,
    pub subunits: HashMap<String, UnitId>,
    pub refused: Vec<Error>,
    /// The node that declares each name that has been looked for.
    declarations: HashMap<String, Option<usize>>,
}

impl Graph {
    pub fn gather(loader: &mut Loader) -> Result<Self> {
        let mut graph = Self::default();
        let main = loader.main()?;
        let name = loader.unit(main).full_name();
        graph.require(loader, &Name::new("Standard", name.span))?;
        graph.require(loader, &name)?;
        let position = graph.nodes.iter().position(|node| node.unit == main);
        graph.main =
            position.ok_or_else(|| name.span.error(format!("`{name}` cannot be a main procedure")))?;
        let mut next = 0;
        while let Some(node) = graph.nodes.get(next) {
            graph.follow(loader, next, node.unit)?;
            next += 1;
        }
        Ok(graph)
    }

    fn add(&mut self, unit: UnitId, needs: Vec<usize>) -> usize {
        self.nodes.push(Node { unit, needs, body: None, elaborate: Vec::new(), elaborate_all: Vec::new() });
        self.nodes.len() - 1
    }

    /// The node that declares a library unit, unless the unit is refused.
    fn require(&mut self, loader: &mut Loader, name: &Name) -> Result<Option<usize>> {
        if !self.declarations.contains_key(&name.key) {
            let node = loader.declaration(name)?.map(|unit| self.add_with_body(loader, unit)).transpose()?;
            self.declarations.insert(name.key.clone(), node);
        }
        let node = self.declarations[&name.key];
        if node.is_none() {
            if !is_predefined(name) {
                return Err(loader.not_found(name, Role::Declaration));
            }
            self.refused.push(name.span.unsupported(format_args!("the library unit {name}")));
        }
        Ok(node)
    }

    fn add_with_body(&mut self, loader: &mut Loader, declaration: UnitId) -> Result<usize> {
        let node = self.add(declaration, Vec::new());
        self.nodes[node].body = loader.body(declaration)?.map(|body| self.add(body, vec![node]));
        Ok(node)
    }

    /// Adds to a node what one of its units needs, and what that unit's subunits do.
    fn follow(&mut self, loader: &mut Loader, node: usize, id: UnitId) -> Result<()> {
        for name in contents::needs(loader.unit(id)).collect::<Vec<_>>() {
            let needed = self.require(loader, &name)?;
            self.nodes[node].needs.extend(needed);
        }
        for name in contents::withed(loader.unit(id), true).collect::<Vec<_>>() {
            let named = self.require(loader, &name)?;
            self.limited.extend(named);
        }
        let named_by = |pragma| {
            let keys = contents::named_by_pragma(loader.unit(id), pragma);
            keys.into_iter().filter_map(|key| *self.declarations.get(&key)?)
        };
        self.nodes[node].elaborate.extend(named_by("elaborate"));
        self.nodes[node].elaborate_all.extend(named_by("elaborate_all"));

        let parent = loader.unit(id).full_name();
        for stub in contents::stubs(loader.unit(id)) {
            let name = Name::new(&format!("{parent}.{stub}"), stub.span);
            let subunit = loader.subunit(id, &name)?;
            let subunit = subunit.ok_or_else(|| loader.not_found(&name, Role::Subunit))?;
            if self.subunits.insert(name.key, subunit).is_some() {
                return Err(stub.span.error(format!("there are two stubs for `{stub}`")));
            }
            self.follow(loader, node, subunit)?;
        }
        Ok(())
    }
}
