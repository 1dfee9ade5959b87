//! Finds the programs to try: the built-in corpus, or the files and directories that the user names.

use std::fs;
use std::io;
use std::path::{self, Path, PathBuf};

use rendez_spec::corpus::{self, Litmus};

use crate::expectation::Expectation;
use crate::generate;

const ENDINGS: [&str; 3] = ["adb", "ada", "a"];

/// A program to try.
pub struct Subject {
    /// What reports call it: a litmus program's name, or a path as the user gave it.
    pub(super) name: String,
    /// An absolute path, which no command can take for an option.
    pub(super) source: PathBuf,
}

impl Subject {
    /// The programs that `paths` name, or the whole corpus. Built-in ones are written under `scratch`.
    pub fn find(paths: &[PathBuf], scratch: &Path) -> Result<Vec<Self>, String> {
        if paths.is_empty() {
            return corpus::ALL.iter().map(|litmus| Self::built_in(litmus, scratch)).collect();
        }
        let mut subjects = Vec::new();
        for path in paths {
            // A compiled program often has the name of its source, and is not what the user means.
            match path.to_str().and_then(corpus::find).filter(|_| !path.is_dir()) {
                Some(litmus) => subjects.push(Self::built_in(litmus, scratch)?),
                None => subjects.extend(
                    Self::on_disk(path)
                        .map_err(|error| format!("cannot read {}: {error}", path.display()))?,
                ),
            }
        }
        Ok(subjects)
    }

    fn built_in(litmus: &Litmus, scratch: &Path) -> Result<Self, String> {
        let source = scratch.join(format!("{}.adb", litmus.name));
        fs::write(&source, litmus.source)
            .and_then(|()| fs::write(source.with_extension("json"), litmus.expectation))
            .map_err(|error| format!("cannot write {}: {error}", source.display()))?;
        Ok(Self { name: litmus.name.to_owned(), source })
    }

    fn on_disk(path: &Path) -> io::Result<Vec<Self>> {
        let files = if fs::metadata(path)?.is_dir() { programs_in(path)? } else { vec![path.to_owned()] };
        let subject =
            |file: PathBuf| Ok(Self { name: file.display().to_string(), source: path::absolute(file)? });
        files.into_iter().map(subject).collect()
    }

    /// Its file's name without the ending, which is how a list of known failures names it.
    pub(super) fn stem(&self) -> String {
        self.source.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The expectation file beside it, if there is one.
    pub(super) fn expectation(&self) -> Result<Option<Expectation>, String> {
        let path = self.source.with_extension("json");
        let cannot =
            |why: &dyn std::fmt::Display| format!("cannot read the expectation {}: {why}", path.display());
        match fs::read(&path) {
            Ok(bytes) => Expectation::read(&bytes).map(Some).map_err(|error| cannot(&error)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(cannot(&error)),
        }
    }

    /// The generator's tree for it, if `rendez generate` wrote it and nobody has edited it since.
    pub fn generated(&self) -> Option<generate::Program> {
        generate::Program::recognise(&fs::read_to_string(&self.source).ok()?)
    }
}

/// The Ada files in a directory, but for bodies of specifications there. `gen_2` comes before `gen_10`.
fn programs_in(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files =
        fs::read_dir(directory)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    files.retain(|file| {
        let is_ada =
            file.extension().is_some_and(|ending| ENDINGS.iter().any(|ada| ending.eq_ignore_ascii_case(ada)));
        is_ada && !file.is_dir() && !file.with_extension("ads").exists()
    });
    files.sort_by_cached_key(|file| {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        (stem.trim_end_matches(|last: char| last.is_ascii_digit()).to_owned(), stem.len(), file.clone())
    });
    if files.is_empty() {
        return Err(io::Error::other("it holds no main program in a file that ends in .adb, .ada or .a"));
    }
    Ok(files)
}
