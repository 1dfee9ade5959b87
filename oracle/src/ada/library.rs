//! The predefined packages, and ACATS's two. They are written in Ada, over a few primitives.
//!
//! Only these texts may use:
//!
//! - the aspect `Primitive`, which makes a subprogram a few instructions;
//! - the aspect `Epoch`, which says where the model's clock starts on a time type's scale;
//! - the aspect `Template`, which makes a package generic in the type `Num`;
//! - the pragma `Lacks`, whose names are refused as unsupported, not as unknown.

use crate::machine::Format;
use crate::machine::code::{Op, Tasking};

/// A predefined instance of one of Ada.Text_IO's generic packages.
macro_rules! instance {
    ($ty:literal, $generic:literal) => {
        concat!("with Ada.Text_IO; package Ada.", $ty, "_Text_IO is new Text_IO.", $generic, " (", $ty, ");")
    };
}

/// The text that holds a built-in unit.
pub fn text(key: &str) -> Option<&'static str> {
    Some(match key {
        "standard" => include_str!("library/standard.ada"),
        "system" => include_str!("library/system.ada"),
        "ada" => "package Ada is end;",
        "ada.assertions" => include_str!("library/assertions.ada"),
        "ada.calendar" => include_str!("library/calendar.ada"),
        "ada.characters" => "package Ada.Characters is end;",
        "ada.characters.handling" => include_str!("library/handling.ada"),
        "ada.characters.latin_1" => include_str!("library/latin_1.ada"),
        "ada.dynamic_priorities" => include_str!("library/dynamic_priorities.ada"),
        "ada.exceptions" => include_str!("library/exceptions.ada"),
        "ada.float_text_io" => instance!("Float", "Float_IO"),
        "ada.integer_text_io" => instance!("Integer", "Integer_IO"),
        "ada.long_float_text_io" => instance!("Long_Float", "Float_IO"),
        "ada.long_integer_text_io" => instance!("Long_Integer", "Integer_IO"),
        "ada.long_long_integer_text_io" => instance!("Long_Long_Integer", "Integer_IO"),
        "ada.real_time" => include_str!("library/real_time.ada"),
        "ada.strings" | "ada.strings.fixed" => include_str!("library/strings.ada"),
        "ada.strings.unbounded" => include_str!("library/unbounded.ada"),
        "ada.task_identification" => include_str!("library/task_identification.ada"),
        "ada.text_io" => include_str!("library/text_io.ada"),
        "calendar" => "with Ada.Calendar; package Calendar renames Ada.Calendar;",
        "text_io" => "with Ada.Text_IO; package Text_IO renames Ada.Text_IO;",
        "integer_text_io" => "with Ada.Integer_Text_IO; package Integer_Text_IO renames Ada.Integer_Text_IO;",
        "impdef" => include_str!("library/impdef.ada"),
        "report" => include_str!("library/report.ada"),
        _ => return None,
    })
}

/// Whether one of Ada.Text_IO's generic packages takes scalars of this kind.
pub fn suits(generic: &str, format: &Format) -> bool {
    matches!(
        (generic, format),
        ("integer_io", Format::Integer)
            | ("enumeration_io", Format::Enumeration(_) | Format::Character)
            | ("float_io", Format::Float(_))
            | ("fixed_io", Format::Fixed { .. })
    )
}

/// What a primitive does to its arguments.
pub fn primitive(key: &str) -> Option<Vec<Op>> {
    Some(match key {
        "same" => Vec::new(),
        "print" => vec![Op::Print],
        "fault" => vec![Op::Fault],
        "decimal" => vec![Op::Decimal(Format::Float(15))],
        "fixed_decimal" => vec![Op::Decimal(duration_format())],
        "exception_image" => vec![Op::Image(Format::Exception)],
        "raise_new" => vec![Op::Occurrence, Op::Raise],
        "raise_again" => vec![Op::Raise],
        "clock" => vec![Op::Task(Tasking::Clock)],
        "current_task" => vec![Op::CurrentTask],
        "callable" => vec![Op::Task(Tasking::Callable)],
        "terminated" => vec![Op::Task(Tasking::Terminated)],
        "abort_task" => vec![Op::Pack(1), Op::Task(Tasking::Abort)],
        "set_priority" => vec![Op::Task(Tasking::SetPriority)],
        "get_priority" => vec![Op::Task(Tasking::GetPriority)],
        _ => return None,
    })
}

/// How a duration is written.
pub fn duration_format() -> Format {
    Format::Fixed {
        small: num_rational::BigRational::new(1.into(), crate::machine::number::SECOND.into()),
        aft: 9,
    }
}
