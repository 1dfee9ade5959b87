//! Finds a program's compilation units, its main procedure, and an order in which to elaborate them.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::diagnostic::{Error, Result};
use super::library;
use super::source::{Source, Span};
use super::syntax::{self, Name, Node};

/// How many bytes of source one program may have.
const MAX_BYTES: usize = 1 << 20;
/// How many compilation units one program may have.
const MAX_UNITS: usize = 500;

/// A library unit's declaration, its body, or a subunit.
pub struct Unit {
    /// The full name in lower case, as `parent.child`.
    pub key: String,
    /// The with clauses, use clauses and pragmas that come before it.
    pub context: Vec<Node>,
    pub item: Node,
    /// The units that it names in with clauses, and its parent.
    needs: Vec<Name>,
}

/// What to lower, as positions in [`Library::units`].
pub struct Plan {
    pub order: Vec<usize>,
    pub main: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Declaration,
    Body,
    Subunit,
}

#[derive(Default)]
pub struct Library {
    pub sources: Vec<Source>,
    pub units: Vec<Unit>,
    /// The pragmas that follow the last unit of a file.
    pub pragmas: Vec<Node>,
    index: HashMap<(String, Role), usize>,
    directories: Vec<PathBuf>,
    files: HashSet<PathBuf>,
    bytes: usize,
}

/// The units already put in order, and those on their way.
#[derive(Default)]
struct Ordering {
    done: Vec<usize>,
    started: Vec<usize>,
    bodies: Vec<usize>,
}

/// `A.B.C` as one name.
pub fn join(path: &[Name]) -> Name {
    let text = path.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(".");
    Name::new(&text, path.iter().map(|name| name.span).reduce(Span::to).unwrap_or_default())
}

/// The units that a with clause names.
pub fn withed(clause: &Node) -> Result<Vec<Name>> {
    if clause.has("limited") {
        return Err(clause.span.unsupported("limited with clauses"));
    }
    let names = clause.after("with").ok_or_else(|| clause.refusal())?.list(",")?;
    names.iter().map(|name| Ok(join(&name.path().ok_or_else(|| clause.refusal())?))).collect()
}

impl Library {
    pub fn find(&self, key: &str, role: Role) -> Option<usize> {
        self.index.get(&(key.to_owned(), role)).copied()
    }

    /// The unit that declares a name: a subprogram's body may be its only declaration.
    pub fn declaration(&self, key: &str) -> Option<usize> {
        let subprogram = |&body: &usize| self.units[body].item.kind == "subprogram_body";
        self.find(key, Role::Declaration).or(self.find(key, Role::Body).filter(subprogram))
    }

    pub fn add_file(&mut self, path: &Path) -> Result<()> {
        if !self.files.insert(path.canonicalize().unwrap_or_else(|_| path.into())) {
            return Ok(());
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::general(format!("cannot read {}: {error}", path.display())))?;
        let directory = path.parent().unwrap_or(path).to_owned();
        if !self.directories.contains(&directory) {
            self.directories.push(directory);
        }
        self.add_text(&path.to_string_lossy(), &bytes)
    }

    pub fn add_text(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        self.bytes += bytes.len();
        if self.bytes > MAX_BYTES {
            return Err(Error::general(format!(
                "{name}: the program has more than {MAX_BYTES} bytes, the limit"
            )));
        }
        self.add_source(Source::decode(name, bytes)?)
    }

    fn add_source(&mut self, source: Source) -> Result<()> {
        let file = self.sources.len();
        self.sources.push(source);
        let tree = syntax::parse(&self.sources[file], file)?;
        let mut context = Vec::new();
        for node in tree.children.into_iter().flat_map(|unit| unit.children) {
            match node.kind {
                "with_clause" | "use_clause" | "pragma_g" => context.push(node),
                "private" => {}
                _ => self.add_unit(std::mem::take(&mut context), node)?,
            }
        }
        self.pragmas.extend(context.into_iter().filter(|node| node.kind == "pragma_g"));
        Ok(())
    }

    fn add_unit(&mut self, context: Vec<Node>, mut item: Node) -> Result<()> {
        let mut path = Vec::new();
        let role = match item.kind {
            "package_body" | "subprogram_body" => Role::Body,
            "package_declaration"
            | "subprogram_declaration"
            | "package_renaming_declaration"
            | "subprogram_renaming_declaration"
            | "generic_instantiation" => Role::Declaration,
            "subunit" => {
                path = item.full_name()?;
                item = item.children.pop().ok_or_else(|| item.refusal())?;
                Role::Subunit
            }
            _ => return Err(item.span.error("syntax error: expected a procedure, a function or a package")),
        };
        path.extend(item.full_name()?);
        let name = join(&path);
        if self.index.insert((name.key.clone(), role), self.units.len()).is_some() {
            return Err(name.span.error(format!("`{name}` is given twice")));
        } else if self.units.len() == MAX_UNITS {
            return Err(name.span.error(format!("the program has more than {MAX_UNITS} units, the limit")));
        }
        let mut needs = Vec::new();
        if role != Role::Subunit && path.len() > 1 {
            needs.push(join(&path[..path.len() - 1]));
        }
        for clause in context.iter().filter(|node| node.kind == "with_clause") {
            needs.extend(withed(clause)?);
        }
        self.units.push(Unit { key: name.key, context, item, needs });
        Ok(())
    }

    /// Reads the file that GNAT would keep a unit in, if there is one.
    fn look_beside(&mut self, key: &str, role: Role) -> Result<()> {
        let ending = if role == Role::Declaration { "ads" } else { "adb" };
        let name = format!("{}.{ending}", key.replace('.', "-"));
        let found =
            self.directories.iter().map(|directory| directory.join(&name)).find(|path| path.is_file());
        match found {
            Some(path) if self.find(key, role).is_none() => self.add_file(&path),
            _ => Ok(()),
        }
    }

    /// Reads a library unit and its body, and returns the unit that declares it.
    fn fetch(&mut self, name: &Name) -> Result<usize> {
        let key = &name.key;
        self.look_beside(key, Role::Declaration)?;
        self.look_beside(key, Role::Body)?;
        if self.declaration(key).is_none()
            && let Some(text) = library::text(key)
        {
            let mut source = Source::decode(&format!("built-in {name}"), text.as_bytes())?;
            source.built_in = true;
            self.add_source(source)?;
        }
        self.declaration(key).ok_or_else(|| match key.split('.').next() {
            Some(
                "ada"
                | "system"
                | "interfaces"
                | "gnat"
                | "unchecked_conversion"
                | "unchecked_deallocation"
                | "direct_io"
                | "sequential_io"
                | "io_exceptions",
            ) => name.span.unsupported(format_args!("the library unit {name}")),
            _ => name.span.error(format!(
                "cannot find `{name}`: it is not in the files given, nor in {}.ads beside them",
                key.replace('.', "-")
            )),
        })
    }

    /// What a unit and its subunits need elaborated first.
    fn prerequisites(&mut self, unit: usize) -> Result<Vec<usize>> {
        let Unit { key, item, needs, .. } = &self.units[unit];
        let (key, needs) = (key.clone(), needs.clone());
        let declarations = item.all("non_empty_declarative_part").flat_map(|part| &part.children);
        let stubs = declarations.filter(|node| node.kind == "body_stub").flat_map(|stub| &stub.children);
        let stubs = stubs.map(Node::declared_name).collect::<Result<Vec<_>>>()?;

        let mut found = needs.iter().map(|name| self.fetch(name)).collect::<Result<Vec<_>>>()?;
        for stub in stubs {
            let key = format!("{key}.{}", stub.key);
            self.look_beside(&key, Role::Subunit)?;
            let missing = || {
                stub.span.error(format!("cannot find the subunit `{stub}` in {}.adb", key.replace('.', "-")))
            };
            found.extend(self.prerequisites(self.find(&key, Role::Subunit).ok_or_else(missing)?)?);
            found.sort_unstable();
            found.dedup();
        }
        Ok(found)
    }

    /// The main procedure: the last one in the files given that no unit names.
    fn main(&self) -> Result<usize> {
        let needed: HashSet<_> =
            self.units.iter().flat_map(|unit| &unit.needs).map(|name| &name.key).collect();
        let is_main = |&at: &usize| {
            let Unit { key, item, .. } = &self.units[at];
            let parameterless =
                item.child("procedure_specification").is_some_and(|head| !head.has("formal_part"));
            parameterless && self.find(key, Role::Body) == Some(at) && !needed.contains(key)
        };
        let candidates: Vec<_> = (0..self.units.len()).filter(is_main).collect();
        let file = |unit: usize| self.units[unit].item.span.file;
        match (candidates.first(), candidates.last()) {
            (Some(&first), Some(&last)) if file(first) == file(last) => Ok(last),
            (Some(&first), Some(&last)) => Err(self.units[last].item.declared_name()?.span.error(format!(
                "a second main procedure, after the one in {}: give one program at a time",
                self.sources[file(first)].name
            ))),
            _ => {
                let names: Vec<_> = self.sources.iter().map(|source| &*source.name).collect();
                Err(Error::general(format!(
                    "{}: there is no main procedure without parameters",
                    names.join(", ")
                )))
            }
        }
    }

    pub fn plan(&mut self) -> Result<Plan> {
        let main = self.main()?;
        let mut ordering = Ordering::default();
        for key in ["standard", &self.units[main].key.clone()] {
            let unit = self.fetch(&Name::new(key, self.units[main].item.span))?;
            self.place(unit, &mut ordering)?;
        }
        Ok(Plan { order: ordering.done, main })
    }

    /// Puts a unit after what it needs, and then each waiting body as early as it can go.
    fn place(&mut self, unit: usize, ordering: &mut Ordering) -> Result<()> {
        if ordering.done.contains(&unit) {
            return Ok(());
        } else if ordering.started.contains(&unit) {
            let name = self.units[unit].item.declared_name()?;
            return Err(name.span.error(format!("`{name}` depends on itself through with clauses")));
        }
        ordering.started.push(unit);
        for needed in self.prerequisites(unit)? {
            self.place(needed, ordering)?;
        }
        ordering.started.pop();
        ordering.done.push(unit);
        ordering.bodies.extend(self.find(&self.units[unit].key, Role::Body).filter(|&body| body != unit));
        for body in ordering.bodies.clone().into_iter().rev() {
            if ordering.bodies.contains(&body) && !self.waits(body, ordering)? {
                ordering.bodies.retain(|&other| other != body);
                self.place(body, ordering)?;
            }
        }
        Ok(())
    }

    /// Whether a body needs a unit that is itself still waiting to be placed.
    fn waits(&mut self, body: usize, ordering: &Ordering) -> Result<bool> {
        let (mut seen, mut pending) = (HashSet::new(), vec![body]);
        while let Some(unit) = pending.pop() {
            if ordering.started.contains(&unit) {
                return Ok(true);
            } else if seen.insert(unit) && !ordering.done.contains(&unit) {
                pending.extend(self.prerequisites(unit)?);
            }
        }
        Ok(false)
    }
}
