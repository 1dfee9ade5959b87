//! Decides which file each unit comes from.
//!
//! A unit is taken from the first of these that has it: the files given, a file with GNAT's name for it, the
//! built-in library, and any other file in the directories.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::contents;
use super::files::{Files, UnitId, given_twice};
use super::project::{Project, is_project_file};
use super::search::{Scope, Search, gnat_name};
use crate::ada::diagnostic::{Error, Result};
use crate::ada::library;
use crate::ada::syntax::{DeclarationKind, Heading, Name, Role, Unit};

/// The library units that a compiler supplies, and whose children it supplies.
const PREDEFINED: [&str; 10] = [
    "ada",
    "direct_io",
    "gnat",
    "interfaces",
    "io_exceptions",
    "machine_code",
    "sequential_io",
    "system",
    "unchecked_conversion",
    "unchecked_deallocation",
];

pub fn is_predefined(name: &Name) -> bool {
    name.key.split('.').next().is_some_and(|root| PREDEFINED.contains(&root))
}

/// Reads a program's units as they are asked for.
#[derive(Default)]
pub struct Loader {
    pub files: Files,
    /// The units of the files given, in order.
    given: Vec<UnitId>,
    /// Those, and all units of the files that were found under exactly GNAT's names.
    known: HashMap<Heading, UnitId>,
    search: Search,
    project: Option<Project>,
}

impl Loader {
    pub fn unit(&self, id: UnitId) -> &Unit {
        self.files.unit(id)
    }

    /// Takes the files that the user names, and further directories to look in.
    pub fn give_files(&mut self, paths: &[PathBuf], include: &[PathBuf]) -> Result<()> {
        let (projects, paths): (Vec<_>, Vec<_>) = paths.iter().partition(|path| is_project_file(path));
        match projects[..] {
            [] => paths.iter().try_for_each(|path| self.give_file(path))?,
            [project] => self.give_project(project, &paths)?,
            [_, second, ..] => {
                let message = format!("{}: a second project file: give one at a time", second.display());
                return Err(Error::general(message));
            }
        }
        for directory in include {
            directory.read_dir().map_err(|error| {
                Error::general(format!("cannot read the directory {}: {error}", directory.display()))
            })?;
            self.search.add_directory(directory);
        }
        Ok(())
    }

    fn give_project(&mut self, path: &Path, others: &[&PathBuf]) -> Result<()> {
        let project = Project::new(self.files.read_project(path)?, path)?;
        project.source_directories.iter().for_each(|directory| self.search.add_directory(directory));
        for &other in others {
            // As with gprbuild, a bare name will do for one of the project's sources.
            let source = if other.is_file() { None } else { project.source_file(other) };
            self.give_file(source.as_ref().unwrap_or(other))?;
        }
        if self.main_candidates().is_empty() {
            self.give_file(&project.main_file()?)?;
        }
        for pragmas in project.configuration_files()? {
            self.files.read(&pragmas)?;
        }
        self.project = Some(project);
        Ok(())
    }

    fn give_file(&mut self, path: &Path) -> Result<()> {
        let file = self.files.read(path)?;
        self.search.add_directory(path.parent().unwrap_or(path));
        self.give(file)
    }

    pub fn give_text(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let file = self.files.add_text(name, bytes)?;
        self.give(file)
    }

    fn give(&mut self, file: usize) -> Result<()> {
        for (heading, id) in self.files.units_in(file) {
            match self.known.insert(heading.clone(), id) {
                None => self.given.push(id),
                Some(earlier) if earlier == id => {}
                Some(_) => return Err(given_twice(self.unit(id))),
            }
        }
        Ok(())
    }

    /// The procedures without parameters in the files given that no unit there names.
    fn main_candidates(&self) -> Vec<UnitId> {
        let units = || self.given.iter().map(|&id| self.unit(id));
        let generics = units().filter(|unit| matches!(unit.item.kind, DeclarationKind::Generic(..)));
        let excluded = units().flat_map(contents::needs).chain(generics.map(Unit::full_name));
        let excluded: HashSet<_> = excluded.map(|name| name.key).collect();
        let is_main = |unit: &Unit| {
            contents::is_parameterless_procedure_body(unit) && !excluded.contains(&unit.full_name().key)
        };
        self.given.iter().copied().filter(|&id| is_main(self.unit(id))).collect()
    }

    /// The main procedure: the last candidate, provided that all are in one file.
    pub fn main(&self) -> Result<UnitId> {
        match self.main_candidates()[..] {
            [first, .., last] if first.file != last.file => {
                Err(self.unit(last).full_name().span.error(format!(
                    "a second main procedure, after the one in {}: give one program at a time",
                    self.files.sources[first.file].name
                )))
            }
            [.., last] => Ok(last),
            [] => {
                let names: Vec<_> = self.files.sources.iter().map(|source| &*source.name).collect();
                let message = format!("{}: there is no main procedure without parameters", names.join(", "));
                Err(Error::general(message))
            }
        }
    }

    /// The unit that declares a library unit. A subprogram's body may be its only declaration.
    pub fn declaration(&mut self, name: &Name) -> Result<Option<UnitId>> {
        if let Some(found) = self.declaration_within(name, Scope::GnatName)? {
            Ok(Some(found))
        } else if let Some(text) = library::text(&name.key) {
            let file = self.files.add_built_in(name, text)?;
            Ok([Role::Declaration, Role::Body]
                .into_iter()
                .find_map(|role| self.files.find_in(file, name, role)))
        } else if is_predefined(name) {
            Ok(None)
        } else {
            self.declaration_within(name, Scope::AnyName)
        }
    }

    fn declaration_within(&mut self, name: &Name, scope: Scope) -> Result<Option<UnitId>> {
        let declaration = self.find(name, Role::Declaration, scope)?;
        let body = match declaration {
            None => self.find(name, Role::Body, scope)?,
            // A package that has the name of a subprogram given is part of another program.
            Some(id) if matches!(self.unit(id).item.kind, DeclarationKind::Package(_)) => self
                .known
                .get(&Heading { key: name.key.clone(), role: Role::Body })
                .copied()
                .filter(|body| self.given.contains(body) && !self.given.contains(&id)),
            Some(_) => None,
        };
        let is_subprogram =
            |&body: &UnitId| matches!(self.unit(body).item.kind, DeclarationKind::Subprogram(..));
        Ok(body.filter(is_subprogram).or(declaration))
    }

    /// The body of a library unit, if it has one.
    pub fn body(&mut self, declaration: UnitId) -> Result<Option<UnitId>> {
        let unit = self.unit(declaration);
        if unit.role() == Role::Body {
            return Ok(None);
        }
        // A body that nothing calls for, in a file of any name, is more likely part of another program.
        let is_sought = contents::requires_body(&unit.item) && !self.files.sources[declaration.file].built_in;
        self.completion(declaration, &unit.full_name(), Role::Body, is_sought)
    }

    /// The subunit of a body that has this full name.
    pub fn subunit(&mut self, parent: UnitId, name: &Name) -> Result<Option<UnitId>> {
        self.completion(parent, name, Role::Subunit, true)
    }

    fn completion(&mut self, of: UnitId, name: &Name, role: Role, is_sought: bool) -> Result<Option<UnitId>> {
        match self.find(name, role, Scope::GnatName)?.or_else(|| self.files.find_in(of.file, name, role)) {
            None if is_sought => self.find(name, role, Scope::AnyName),
            found => Ok(found),
        }
    }

    /// One of the user's units.
    fn find(&mut self, name: &Name, role: Role, scope: Scope) -> Result<Option<UnitId>> {
        let heading = Heading { key: name.key.clone(), role };
        if !self.known.contains_key(&heading)
            && let Some(path) = self.search.under_exact_name(&heading)
        {
            let file = self.files.read(&path)?;
            for (heading, id) in self.files.units_in(file) {
                self.known.entry(heading.clone()).or_insert(id);
            }
        }
        if let Some(&found) = self.known.get(&heading) {
            return Ok(Some(found));
        }
        let mut holders = self.search.holders(&heading, scope).map_err(|limit| {
            name.span.error(format!("cannot look for `{name}`: {limit}; give its file, or use GNAT's name"))
        })?;
        // A file that has supplied other units belongs to this program.
        if holders.iter().any(|path| self.files.has_read(path)) {
            holders.retain(|path| self.files.has_read(path));
        }
        match &holders[..] {
            [] => Ok(None),
            [path] => self.files.read(path).map(|file| self.files.find_in(file, name, role)),
            [first, second, ..] => Err(name.span.error(format!(
                "{} is in both {} and {}: give the one to use",
                describe(name, role),
                first.display(),
                second.display()
            ))),
        }
    }

    pub fn not_found(&self, name: &Name, role: Role) -> Error {
        let unit = describe(name, role);
        let imports = self.project.as_ref().filter(|_| role == Role::Declaration);
        imports.and_then(|project| project.refuse_imports(&unit)).unwrap_or_else(|| {
            name.span.error(format!(
                "cannot find {unit}: it is not in the files given, nor in {} beside them, nor in any other Ada \
                 file there; -I adds a directory",
                gnat_name(&name.key, role)
            ))
        })
    }
}

fn describe(name: &Name, role: Role) -> String {
    match role {
        Role::Declaration => format!("`{name}`"),
        Role::Body => format!("the body of `{name}`"),
        Role::Subunit => format!("the subunit `{name}`"),
    }
}
