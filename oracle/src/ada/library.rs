//! The predefined units, and ACATS's two. They are written in Ada, one to a file, and `docs/library.md` lists them.
//!
//! Only these texts may use:
//!
//! - the aspect `Primitive`, which makes a subprogram a few instructions;
//! - the aspect `Epoch`, which says where the model's clock starts on a time type's scale;
//! - the pragma `Lacks`, whose names are refused as unsupported, not as unknown;
//! - the attribute `Unrestricted_Access`;
//! - a record component of an indefinite subtype, which takes a new length or shape when the whole record is
//!   assigned. Strings and containers are thus plain values, with no heap and no finalization.
//!
//! A package's objects are part of every state of a program that names it, so there are as few as can be.

macro_rules! units {
    ($($key:literal,)*) => {
        /// The text of a built-in unit, given its full name in lower case.
        pub fn text(key: &str) -> Option<&'static str> {
            match key {
                $($key => Some(include_str!(concat!("library/", $key, ".ada"))),)*
                _ => None,
            }
        }
    };
}

units! {
    "ada",
    "ada.assertions",
    "ada.calendar",
    "ada.characters",
    "ada.characters.handling",
    "ada.characters.latin_1",
    "ada.dynamic_priorities",
    "ada.exceptions",
    "ada.finalization",
    "ada.float_text_io",
    "ada.integer_text_io",
    "ada.io_exceptions",
    "ada.iterator_interfaces",
    "ada.long_float_text_io",
    "ada.long_integer_text_io",
    "ada.long_long_float_text_io",
    "ada.long_long_integer_text_io",
    "ada.numerics",
    "ada.real_time",
    "ada.short_float_text_io",
    "ada.short_integer_text_io",
    "ada.short_short_integer_text_io",
    "ada.strings",
    "ada.strings.fixed",
    "ada.strings.unbounded",
    "ada.tags",
    "ada.task_identification",
    "ada.text_io",
    "ada.unchecked_deallocation",
    "calendar",
    "impdef",
    "integer_text_io",
    "io_exceptions",
    "report",
    "standard",
    "system",
    "text_io",
    "unchecked_deallocation",
}
