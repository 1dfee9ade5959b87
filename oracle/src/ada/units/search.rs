//! Looks through directories for the files that hold a unit.
//!
//! Each step is taken only when the one before has failed, and only once: a directory is listed, its files are
//! read, and those that mention the unit's name are parsed. A file that cannot be read holds nothing.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use crate::ada::source::{self, MAX_BYTES, Source};
use crate::ada::syntax::{self, Heading, Role};

/// The endings of the files that are looked into, in any case.
const ENDINGS: [&str; 4] = ["ads", "adb", "ada", "a"];
/// How many files one program's search may look into.
const MAX_FILES: usize = 20_000;
/// How many MiB those may have together.
const MAX_MIB: u64 = 64;

/// Which files are looked into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// Those that have GNAT's name for the unit, in any case.
    GnatName,
    AnyName,
}

/// The search has reached a limit in this directory.
pub struct TooMuch(PathBuf);

impl fmt::Display for TooMuch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let directory = self.0.display();
        write!(f, "with {directory} there are more than {MAX_FILES} Ada files or {MAX_MIB} MiB, the limit")
    }
}

/// The directories to look in, earliest first.
#[derive(Default)]
pub struct Search {
    directories: Vec<Directory>,
    canonical: HashSet<PathBuf>,
}

struct Directory {
    /// Empty for the current directory, so that its files are shown by their bare names.
    path: PathBuf,
    files: OnceCell<Vec<Candidate>>,
}

struct Candidate {
    path: PathBuf,
    lower_case_name: String,
    size: OnceCell<Option<u64>>,
    /// In lower case, for a quick search.
    source: OnceCell<Option<Source>>,
    headings: OnceCell<Vec<Heading>>,
}

/// The name of the file that GNAT keeps a unit in.
pub fn gnat_name(key: &str, role: Role) -> String {
    format!("{}.{}", key.replace('.', "-"), if role == Role::Declaration { "ads" } else { "adb" })
}

/// The parent of a bare file name is the empty path, which cannot be opened.
pub fn or_current(directory: &Path) -> &Path {
    if directory.as_os_str().is_empty() { Path::new(".") } else { directory }
}

impl Search {
    pub fn add_directory(&mut self, path: &Path) {
        if self.canonical.insert(or_current(path).canonicalize().unwrap_or_else(|_| path.into())) {
            self.directories.push(Directory { path: path.into(), files: OnceCell::new() });
        }
    }

    /// The first file that has exactly GNAT's name for a unit, whatever it holds.
    pub fn under_exact_name(&self, heading: &Heading) -> Option<PathBuf> {
        let name = gnat_name(&heading.key, heading.role);
        self.directories.iter().map(|directory| directory.path.join(&name)).find(|path| path.is_file())
    }

    /// The files that hold a unit, in the first directory that has any.
    pub fn holders(&self, heading: &Heading, scope: Scope) -> Result<Vec<PathBuf>, TooMuch> {
        let name = gnat_name(&heading.key, heading.role);
        let (mut count, mut bytes) = (0, 0);
        for directory in &self.directories {
            let files = directory.files().iter();
            let files = files.filter(|file| scope == Scope::AnyName || file.lower_case_name == name);
            for size in files.clone().filter_map(Candidate::size) {
                (count, bytes) = (count + 1, bytes + size);
                if count > MAX_FILES || bytes > MAX_MIB << 20 {
                    return Err(TooMuch(or_current(&directory.path).into()));
                }
            }
            // A link and its target are one file.
            let mut seen = HashSet::new();
            let holders =
                files.filter(|file| file.holds(heading) && seen.insert(file.path.canonicalize().ok()));
            let holders: Vec<_> = holders.map(|file| file.path.clone()).collect();
            if !holders.is_empty() {
                return Ok(holders);
            }
        }
        Ok(Vec::new())
    }
}

impl Directory {
    fn files(&self) -> &[Candidate] {
        self.files.get_or_init(|| {
            let entries = fs::read_dir(or_current(&self.path)).into_iter().flatten().flatten();
            let mut files: Vec<_> =
                entries.filter_map(|entry| Candidate::new(self.path.join(entry.file_name()))).collect();
            files.sort_by(|one, other| one.path.cmp(&other.path));
            files
        })
    }
}

impl Candidate {
    fn new(path: PathBuf) -> Option<Self> {
        let lower_case_name = path.file_name()?.to_string_lossy().to_lowercase();
        let (_, ending) = lower_case_name.rsplit_once('.')?;
        let (size, source, headings) = Default::default();
        ENDINGS.contains(&ending).then_some(Self { path, lower_case_name, size, source, headings })
    }

    /// `None` unless it is a plain file, which cannot block a reader, and small enough to be part of a program.
    fn size(&self) -> Option<u64> {
        *self.size.get_or_init(|| {
            let metadata = self.path.metadata().ok().filter(fs::Metadata::is_file)?;
            Some(metadata.len()).filter(|&size| size <= MAX_BYTES as u64)
        })
    }

    fn source(&self) -> Option<&Source> {
        let read = || {
            self.size()?;
            let mut source = Source::decode(&self.lower_case_name, &source::read(&self.path).ok()?).ok()?;
            source.text.make_ascii_lowercase();
            Some(source)
        };
        self.source.get_or_init(read).as_ref()
    }

    fn holds(&self, heading: &Heading) -> bool {
        let Some(source) = self.source() else { return false };
        let mentioned = |part: &str| !part.is_ascii() || source.text.contains(part);
        (self.headings.get().is_some() || heading.key.rsplit('.').all(mentioned))
            && self.headings.get_or_init(|| syntax::outline(source)).contains(heading)
    }
}
