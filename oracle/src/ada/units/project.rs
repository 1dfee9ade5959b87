//! What a GNAT project file says about where a program is. What might change that, and is not followed, is refused.

use std::fs;
use std::path::{Path, PathBuf};

use super::search::or_current;
use crate::ada::diagnostic::{Error, Result};
use crate::ada::source::Span;
use crate::ada::syntax::project::{self, Attribute, Literal};

/// How many source directories a project may have.
const MAX_DIRECTORIES: usize = 2_000;

const CHOOSE_A_MAIN: &str = "give the main procedure's file after the project file";

/// The attributes that keep some of the files in the source directories out of a project.
const FILTERS: [&str; 7] = [
    "excluded_source_dirs",
    "excluded_source_files",
    "excluded_source_list_file",
    "ignore_source_sub_dirs",
    "locally_removed_files",
    "source_files",
    "source_list_file",
];

pub fn is_project_file(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gpr"))
}

pub struct Project {
    tree: project::Project,
    /// The directory of the project file, from which its paths start.
    home: PathBuf,
    pub source_directories: Vec<PathBuf>,
}

impl Project {
    pub fn new(tree: project::Project, path: &Path) -> Result<Self> {
        tree.attributes.iter().try_for_each(refuse_if_not_followed)?;
        let home = path.parent().unwrap_or(path).to_owned();
        let mut project = Self { tree, home, source_directories: Vec::new() };
        project.source_directories = match project.value(None, "source_dirs")? {
            Some(patterns) => project.directories(patterns)?,
            None => vec![project.home.clone()],
        };
        Ok(project)
    }

    /// The value that an attribute ends up with, if it is given one.
    fn value(&self, package: Option<&str>, key: &str) -> Result<Option<&[Literal]>> {
        let is_it = |attribute: &&Attribute| package_key(attribute) == package && attribute.name.key == key;
        let remedy = if key == "main" { CHOOSE_A_MAIN } else { "give the files themselves, with -I" };
        match self.tree.attributes.iter().rfind(is_it) {
            Some(Attribute { name, is_conditional: true, .. }) => {
                Err(name.span.unsupported(format_args!("{name} within a case construction; {remedy}")))
            }
            Some(Attribute { name, is_plain: false, .. }) => {
                Err(name.span.unsupported(format_args!("a variable or an expression as {name}; {remedy}")))
            }
            found => Ok(found.map(|attribute| &attribute.literals[..])),
        }
    }

    /// A path as a project file writes it, which on Windows may be with backslashes.
    fn path(&self, written: &str) -> PathBuf {
        let path = self.home.join(written.replace('\\', "/"));
        path.components().filter(|part| part.as_os_str() != ".").collect()
    }

    fn directories(&self, patterns: &[Literal]) -> Result<Vec<PathBuf>> {
        let mut directories = Vec::new();
        for Literal { text, span } in patterns {
            let tree = text.trim_end_matches(['/', '\\']).strip_suffix("**");
            let mut pending = vec![self.path(tree.unwrap_or(text))];
            pending.retain(|directory| !self.is_yet_to_be_generated(directory));
            while let Some(directory) = pending.pop() {
                let entries = fs::read_dir(or_current(&directory)).map_err(|error| {
                    span.error(format!("cannot read the directory {}: {error}", directory.display()))
                })?;
                if tree.is_some() {
                    pending.extend(subdirectories(entries).iter().rev().map(|name| directory.join(name)));
                }
                directories.push(directory);
                if directories.len() + pending.len() > MAX_DIRECTORIES {
                    return Err(
                        span.error(format!("more than {MAX_DIRECTORIES} source directories, the limit"))
                    );
                }
            }
        }
        Ok(directories)
    }

    /// Alire makes this directory at a crate's first build, so a fresh checkout lacks it.
    fn is_yet_to_be_generated(&self, directory: &Path) -> bool {
        directory == self.path("config") && !directory.exists() && self.path("alire.toml").exists()
    }

    /// The files of configuration pragmas that it names.
    pub fn configuration_files(&self) -> Result<Vec<PathBuf>> {
        let global = self.value(Some("builder"), "global_configuration_pragmas")?;
        let local = self.value(Some("compiler"), "local_configuration_pragmas")?;
        Ok(global.into_iter().chain(local).flatten().map(|file| self.path(&file.text)).collect())
    }

    /// A source by its bare name, in any case, which may lack its `.adb`.
    pub fn source_file(&self, name: &Path) -> Option<PathBuf> {
        let names = [name.to_owned(), name.with_added_extension("adb")];
        let directories = || self.source_directories.iter();
        let exact = directories().flat_map(|directory| names.iter().map(|name| directory.join(name)));
        let in_any_case = directories().flat_map(|directory| {
            let entries = fs::read_dir(or_current(directory)).into_iter().flatten().flatten();
            let found = entries.map(|entry| entry.file_name());
            found
                .filter(|found| names.iter().any(|name| found.eq_ignore_ascii_case(name)))
                .map(|found| directory.join(found))
        });
        exact.chain(in_any_case).find(|path| path.is_file())
    }

    /// The file of its one main procedure.
    pub fn main_file(&self) -> Result<PathBuf> {
        let choose = |span: Span, fault: &str| span.error(format!("{fault}; {CHOOSE_A_MAIN}"));
        match self.value(None, "main")?.unwrap_or_default() {
            [] => Err(choose(self.tree.name.span, "the project has no Main")),
            [Literal { text, span }] => self
                .source_file(Path::new(text))
                .ok_or_else(|| span.error(format!("cannot find {text} in the project's source directories"))),
            [first, .., last] => Err(choose(first.span.to(last.span), "the project has several mains")),
        }
    }

    /// The refusal of the other projects that it names, if any, for when a unit is in none of its own directories.
    pub fn refuse_imports(&self, unit: &str) -> Option<Error> {
        let Literal { text, span } = self.tree.imports.first()?;
        Some(span.unsupported(format_args!(
            "with of another project, such as {text}, which may hold {unit}; give its directory with -I"
        )))
    }
}

fn package_key(attribute: &Attribute) -> Option<&str> {
    attribute.package.as_ref().map(|package| package.key.as_str())
}

fn refuse_if_not_followed(attribute: &Attribute) -> Result<()> {
    let Attribute { name, literals, .. } = attribute;
    let selects_files = match package_key(attribute) {
        None => FILTERS.contains(&name.key.as_str()),
        // Units are found by what files hold, however the names of those are spelt.
        Some("naming") => match (name.key.as_str(), &literals[..]) {
            ("casing" | "dot_replacement", _) => false,
            ("spec_suffix", [suffix]) => suffix.text != ".ads",
            ("body_suffix" | "separate_suffix", [suffix]) => suffix.text != ".adb",
            _ => true,
        },
        Some(_) => false,
    };
    if selects_files {
        return Err(name.span.unsupported(format_args!("the project attribute {name}")));
    }
    match literals.iter().find(|switch| switch.text.starts_with("-gnatec")) {
        Some(switch) => Err(switch.span.unsupported("the switch -gnatec, which names configuration pragmas")),
        None => Ok(()),
    }
}

/// Their names, in order. Links are left out, since they may form a cycle, and so are hidden ones such as `.git`.
fn subdirectories(entries: fs::ReadDir) -> Vec<PathBuf> {
    let directories = entries.flatten().filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    let names = directories.map(|entry| entry.file_name());
    let mut names: Vec<_> =
        names.filter(|name| !name.as_encoded_bytes().starts_with(b".")).map(PathBuf::from).collect();
    names.sort();
    names
}
