//! The litmus programs, as text: small Ada programs, each with the outcomes that the rules give it.
//!
//! ```
//! let race = rendez_spec::corpus::find("timed_call_races_accept").unwrap();
//! assert!(race.source.contains("procedure Timed_Call_Races_Accept"));
//! assert!(race.expectation.contains("timed out"));
//! ```

/// One litmus program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Litmus {
    /// The name of its main procedure, in lower case. GNAT wants the source in a file `NAME.adb`.
    pub name: &'static str,
    /// The whole program.
    pub source: &'static str,
    /// Its allowed and its notable forbidden outcomes, as JSON with a `version`.
    pub expectation: &'static str,
}

macro_rules! litmus {
    ($name:literal) => {
        Litmus {
            name: $name,
            source: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/litmus/", $name, ".adb")),
            expectation: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/litmus/", $name, ".json")),
        }
    };
}

/// Every litmus program, in order of name.
pub static ALL: &[Litmus] = include!(concat!(env!("OUT_DIR"), "/corpus.rs"));

/// The program with this name.
pub fn find(name: &str) -> Option<&'static Litmus> {
    ALL.iter().find(|litmus| litmus.name == name)
}
