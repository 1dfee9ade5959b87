//! Reads and parses files within the limits, and decides which file each unit comes from.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::contents;
use super::search::{Scope, Search};
use crate::ada::diagnostic::{Error, Result};
use crate::ada::library;
use crate::ada::source::{self, MAX_BYTES, Source};
use crate::ada::syntax::{self, DeclarationKind, Heading, Name, Pragma, Role, Unit};

/// How many compilation units one program may have.
const MAX_UNITS: usize = 500;

/// A unit, by its file and its position there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct UnitId {
    file: usize,
    position: usize,
}

/// A file's tree, and the heading of each unit in it.
struct Parsed {
    tree: syntax::File,
    headings: Vec<Heading>,
}

/// Owns every source and tree of a program.
#[derive(Default)]
pub struct Loader {
    sources: Vec<Source>,
    /// By the numbers of their sources.
    parsed: HashMap<usize, Parsed>,
    by_path: HashMap<PathBuf, usize>,
    by_built_in_text: HashMap<&'static str, usize>,
    /// The units of the files given, in order.
    given: Vec<UnitId>,
    /// Those, and all units of the files that were found under GNAT's names.
    known: HashMap<Heading, UnitId>,
    search: Search,
    bytes: usize,
    units: usize,
}

impl Loader {
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.parsed[&id.file].tree.units[id.position]
    }

    /// The pragmas that follow the last unit of a file.
    pub fn pragmas(&self) -> impl Iterator<Item = &Pragma> {
        (0..self.sources.len()).filter_map(|file| self.parsed.get(&file)).flat_map(|file| &file.tree.pragmas)
    }

    /// Takes the files that the user names, and further directories to look in.
    pub fn give_files(&mut self, paths: &[PathBuf], include: &[PathBuf]) -> Result<()> {
        for path in paths {
            let file = self.read(path)?;
            self.give(file)?;
            self.search.add_directory(path.parent().unwrap_or(path));
        }
        for directory in include {
            directory.read_dir().map_err(|error| {
                Error::general(format!("cannot read the directory {}: {error}", directory.display()))
            })?;
            self.search.add_directory(directory);
        }
        Ok(())
    }

    pub fn give_text(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let file = self.add_text(name, bytes)?;
        self.give(file)
    }

    fn give(&mut self, file: usize) -> Result<()> {
        for (position, heading) in self.parsed[&file].headings.iter().enumerate() {
            let id = UnitId { file, position };
            match self.known.insert(heading.clone(), id) {
                None => self.given.push(id),
                Some(earlier) if earlier == id => {}
                Some(_) => return Err(given_twice(self.unit(id))),
            }
        }
        Ok(())
    }

    /// The number of the source at a path, which is read only once.
    fn read(&mut self, path: &Path) -> Result<usize> {
        let canonical = path.canonicalize().unwrap_or_else(|_| path.into());
        if let Some(&file) = self.by_path.get(&canonical) {
            return Ok(file);
        }
        let file = self.add_text(&path.to_string_lossy(), &source::read(path)?)?;
        self.by_path.insert(canonical, file);
        Ok(file)
    }

    fn decode(&mut self, name: &str, bytes: &[u8]) -> Result<Source> {
        self.bytes += bytes.len();
        if self.bytes > MAX_BYTES {
            let message = format!("{name}: the program has more than {MAX_BYTES} bytes, the limit");
            return Err(Error::general(message));
        }
        Source::decode(name, bytes)
    }

    fn add_text(&mut self, name: &str, bytes: &[u8]) -> Result<usize> {
        let source = self.decode(name, bytes)?;
        let file = self.parse(source)?;
        let Parsed { tree, headings } = &self.parsed[&file];
        let mut seen = HashSet::new();
        for (unit, heading) in tree.units.iter().zip(headings) {
            self.units += 1;
            if !seen.insert(heading) {
                return Err(given_twice(unit));
            } else if self.units > MAX_UNITS {
                let message = format!("the program has more than {MAX_UNITS} units, the limit");
                return Err(unit.full_name().span.error(message));
            }
        }
        Ok(file)
    }

    fn parse(&mut self, source: Source) -> Result<usize> {
        let file = self.sources.len();
        self.sources.push(source);
        let tree = syntax::parse(&self.sources[file], file)?;
        self.parsed.insert(file, Parsed { headings: tree.units.iter().map(Unit::heading).collect(), tree });
        Ok(file)
    }

    /// The main procedure: the last one in the files given that no unit there names.
    pub fn main(&self) -> Result<UnitId> {
        let units = || self.given.iter().map(|&id| self.unit(id));
        let generics = units().filter(|unit| matches!(unit.item.kind, DeclarationKind::Generic(..)));
        let excluded = units().flat_map(contents::needs).chain(generics.map(Unit::full_name));
        let excluded: HashSet<_> = excluded.map(|name| name.key).collect();
        let is_main = |unit: &Unit| {
            contents::is_parameterless_procedure_body(unit) && !excluded.contains(&unit.full_name().key)
        };
        let candidates: Vec<_> = self.given.iter().filter(|&&id| is_main(self.unit(id))).collect();
        match (candidates.first(), candidates.last()) {
            (Some(first), Some(&&last)) if first.file == last.file => Ok(last),
            (Some(first), Some(&&last)) => Err(self.unit(last).full_name().span.error(format!(
                "a second main procedure, after the one in {}: give one program at a time",
                self.sources[first.file].name
            ))),
            _ => {
                let names: Vec<_> = self.sources.iter().map(|source| &*source.name).collect();
                let message = format!("{}: there is no main procedure without parameters", names.join(", "));
                Err(Error::general(message))
            }
        }
    }

    /// The unit that declares a library unit. A subprogram's body may be its only declaration.
    pub fn declaration(&mut self, name: &Name) -> Result<Option<UnitId>> {
        if let Some(found) = self.declaration_within(name, Scope::GnatName)? {
            return Ok(Some(found));
        }
        match self.built_in(name)? {
            Some(found) => Ok(Some(found)),
            None => self.declaration_within(name, Scope::AnyName),
        }
    }

    fn declaration_within(&mut self, name: &Name, scope: Scope) -> Result<Option<UnitId>> {
        if let Some(declaration) = self.find(name, Role::Declaration, scope)? {
            return Ok(Some(declaration));
        }
        let body = self.find(name, Role::Body, scope)?;
        Ok(body.filter(|&body| matches!(self.unit(body).item.kind, DeclarationKind::Subprogram(..))))
    }

    fn built_in(&mut self, name: &Name) -> Result<Option<UnitId>> {
        let Some(text) = library::text(&name.key) else { return Ok(None) };
        if !self.by_built_in_text.contains_key(text) {
            let mut source = Source::decode(&format!("built-in {name}"), text.as_bytes())?;
            source.built_in = true;
            let file = self.parse(source)?;
            self.by_built_in_text.insert(text, file);
        }
        let file = self.by_built_in_text[text];
        Ok(self.in_file(file, name, Role::Declaration).or_else(|| self.in_file(file, name, Role::Body)))
    }

    /// The body of a library unit, if it has one.
    pub fn body(&mut self, declaration: UnitId) -> Result<Option<UnitId>> {
        let unit = self.unit(declaration);
        if unit.role() == Role::Body {
            return Ok(None);
        }
        // A body that nothing calls for, in a file of any name, is more likely part of another program.
        let is_sought = contents::requires_body(&unit.item) && !self.sources[declaration.file].built_in;
        self.completion(declaration, &unit.full_name(), Role::Body, is_sought)
    }

    /// The subunit of a body that has this full name.
    pub fn subunit(&mut self, parent: UnitId, name: &Name) -> Result<Option<UnitId>> {
        self.completion(parent, name, Role::Subunit, true)
    }

    fn completion(&mut self, of: UnitId, name: &Name, role: Role, is_sought: bool) -> Result<Option<UnitId>> {
        match self.find(name, role, Scope::GnatName)?.or_else(|| self.in_file(of.file, name, role)) {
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
            let file = self.read(&path)?;
            for (position, heading) in self.parsed[&file].headings.iter().enumerate() {
                self.known.entry(heading.clone()).or_insert(UnitId { file, position });
            }
        }
        if let Some(&found) = self.known.get(&heading) {
            return Ok(Some(found));
        }
        let holders = self.search.holders(&heading, scope).map_err(|limit| {
            name.span.error(format!("cannot look for `{name}`: {limit}; give its file, or use GNAT's name"))
        })?;
        match &holders[..] {
            [] => Ok(None),
            [path] => self.read(path).map(|file| self.in_file(file, name, role)),
            [first, second, ..] => {
                let what = if role == Role::Body { "the body of " } else { "" };
                let (first, second) = (first.display(), second.display());
                Err(name
                    .span
                    .error(format!("{what}`{name}` is in both {first} and {second}: give the one to use")))
            }
        }
    }

    fn in_file(&self, file: usize, name: &Name, role: Role) -> Option<UnitId> {
        let mut headings = self.parsed[&file].headings.iter();
        let position = headings.position(|heading| heading.key == name.key && heading.role == role)?;
        Some(UnitId { file, position })
    }
}

fn given_twice(unit: &Unit) -> Error {
    let name = unit.full_name();
    name.span.error(format!("`{name}` is given twice"))
}
