//! Reads Ada and lowers it to the machine's instructions.
#![allow(missing_docs)]

use std::path::PathBuf;

use crate::machine::Program;

#[derive(Debug)]
pub struct Diagnostic(());

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Ada is not read yet")
    }
}

impl std::error::Error for Diagnostic {}

pub fn load(_: &[PathBuf]) -> Result<Program, Diagnostic> {
    Err(Diagnostic(()))
}
pub fn load_text(_: &str, _: &[u8]) -> Result<Program, Diagnostic> {
    Err(Diagnostic(()))
}
