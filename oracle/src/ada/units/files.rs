//! Reads and parses a program's files, each once, within the limits.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::ada::diagnostic::{Error, Result};
use crate::ada::source::{self, MAX_BYTES, Source};
use crate::ada::syntax::{self, Heading, Name, Pragma, Role, Unit, project};

/// How many compilation units one program may have.
const MAX_UNITS: usize = 500;

/// A unit, by the number of its source and its position there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct UnitId {
    pub file: usize,
    position: usize,
}

/// A file's tree, and the heading of each unit in it.
struct Parsed {
    tree: syntax::File,
    headings: Vec<Heading>,
}

/// Owns every source and tree of a program.
#[derive(Default)]
pub struct Files {
    pub sources: Vec<Source>,
    /// By the numbers of their sources.
    parsed: BTreeMap<usize, Parsed>,
    by_path: HashMap<PathBuf, usize>,
    by_built_in_text: HashMap<&'static str, usize>,
    /// What the user's files have used of the limits.
    bytes: usize,
    units: usize,
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

pub fn given_twice(unit: &Unit) -> Error {
    let name = unit.full_name();
    name.span.error(format!("`{name}` is given twice"))
}

impl Files {
    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.parsed[&id.file].tree.units[id.position]
    }

    pub fn units_in(&self, file: usize) -> impl Iterator<Item = (&Heading, UnitId)> {
        let headings = self.parsed[&file].headings.iter().enumerate();
        headings.map(move |(position, heading)| (heading, UnitId { file, position }))
    }

    pub fn find_in(&self, file: usize, name: &Name, role: Role) -> Option<UnitId> {
        self.units_in(file)
            .find(|(heading, _)| heading.key == name.key && heading.role == role)
            .map(|(_, id)| id)
    }

    /// The pragmas that follow the last unit of a file.
    pub fn pragmas(&self) -> impl Iterator<Item = &Pragma> {
        self.parsed.values().flat_map(|file| &file.tree.pragmas)
    }

    pub fn has_read(&self, path: &Path) -> bool {
        self.by_path.contains_key(&canonical(path))
    }

    /// The number of the source at a path.
    pub fn read(&mut self, path: &Path) -> Result<usize> {
        let canonical = canonical(path);
        if let Some(&file) = self.by_path.get(&canonical) {
            return Ok(file);
        }
        let file = self.add_text(&path.to_string_lossy(), &source::read(path)?)?;
        self.by_path.insert(canonical, file);
        Ok(file)
    }

    pub fn read_project(&mut self, path: &Path) -> Result<project::Project> {
        let file = self.add_source(&path.to_string_lossy(), &source::read(path)?)?;
        project::parse(&self.sources[file], file)
    }

    pub fn add_text(&mut self, name: &str, bytes: &[u8]) -> Result<usize> {
        let file = self.add_source(name, bytes)?;
        self.parse(file)?;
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

    /// The number of a built-in text, which is named after the first unit that it is wanted for.
    pub fn add_built_in(&mut self, name: &Name, text: &'static str) -> Result<usize> {
        if let Some(&file) = self.by_built_in_text.get(text) {
            return Ok(file);
        }
        let (file, mut source) =
            (self.sources.len(), Source::decode(&format!("built-in {name}"), text.as_bytes())?);
        source.built_in = true;
        self.sources.push(source);
        self.parse(file)?;
        self.by_built_in_text.insert(text, file);
        Ok(file)
    }

    fn add_source(&mut self, name: &str, bytes: &[u8]) -> Result<usize> {
        self.bytes += bytes.len();
        if self.bytes > MAX_BYTES {
            let message = format!("{name}: the program has more than {MAX_BYTES} bytes, the limit");
            return Err(Error::general(message));
        }
        self.sources.push(Source::decode(name, bytes)?);
        Ok(self.sources.len() - 1)
    }

    fn parse(&mut self, file: usize) -> Result<()> {
        let tree = syntax::parse(&self.sources[file], file)?;
        self.parsed.insert(file, Parsed { headings: tree.units.iter().map(Unit::heading).collect(), tree });
        Ok(())
    }
}
