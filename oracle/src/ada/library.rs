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
    "ada.calendar.arithmetic",
    "ada.calendar.formatting",
    "ada.calendar.time_zones",
    "ada.characters",
    "ada.characters.handling",
    "ada.characters.latin_1",
    "ada.command_line",
    "ada.containers",
    "ada.containers.checks",
    "ada.containers.doubly_linked_lists",
    "ada.containers.generic_array_sort",
    "ada.containers.generic_constrained_array_sort",
    "ada.containers.generic_sort",
    "ada.containers.hashed_maps",
    "ada.containers.hashed_sets",
    "ada.containers.indefinite_doubly_linked_lists",
    "ada.containers.indefinite_hashed_maps",
    "ada.containers.indefinite_hashed_sets",
    "ada.containers.indefinite_ordered_maps",
    "ada.containers.indefinite_ordered_sets",
    "ada.containers.indefinite_vectors",
    "ada.containers.ordered_maps",
    "ada.containers.ordered_sets",
    "ada.containers.sequences",
    "ada.containers.tables",
    "ada.containers.vectors",
    "ada.dispatching",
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
    "ada.numerics.elementary_functions",
    "ada.numerics.generic_elementary_functions",
    "ada.numerics.long_elementary_functions",
    "ada.numerics.long_long_elementary_functions",
    "ada.numerics.short_elementary_functions",
    "ada.real_time",
    "ada.short_float_text_io",
    "ada.short_integer_text_io",
    "ada.short_short_integer_text_io",
    "ada.strings",
    "ada.strings.bounded",
    "ada.strings.bounded.hash",
    "ada.strings.equal_case_insensitive",
    "ada.strings.fixed",
    "ada.strings.fixed.hash",
    "ada.strings.hash",
    "ada.strings.hash_case_insensitive",
    "ada.strings.less_case_insensitive",
    "ada.strings.maps",
    "ada.strings.maps.constants",
    "ada.strings.maps.tabulation",
    "ada.strings.unbounded",
    "ada.strings.unbounded.equal_case_insensitive",
    "ada.strings.unbounded.hash",
    "ada.strings.unbounded.hash_case_insensitive",
    "ada.strings.unbounded.less_case_insensitive",
    "ada.strings.unbounded.text_io",
    "ada.tags",
    "ada.task_identification",
    "ada.text_io",
    "ada.text_io.bounded_io",
    "ada.text_io.unbounded_io",
    "ada.unchecked_deallocation",
    "calendar",
    "gnat",
    "gnat.exception_traces",
    "impdef",
    "integer_text_io",
    "interfaces",
    "io_exceptions",
    "report",
    "standard",
    "system",
    "system.multiprocessors",
    "system.storage_elements",
    "text_io",
    "unchecked_deallocation",
}
