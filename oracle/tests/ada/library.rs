//! The built-in units. What the `library_*` programs must print is what they print with GNAT's own library.

use std::fs;
use std::path::{Path, PathBuf};

use rendez_oracle::ada::{Settings, load_with};
use rendez_oracle::machine::Program;
use tempfile::TempDir;

use crate::{main_with, outputs, read, search};

fn programs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ada/programs")
}

fn load(path: PathBuf, settings: &Settings) -> Program {
    load_with(&[path], settings).unwrap_or_else(|diagnostic| panic!("{diagnostic}"))
}

fn read_with(text: &str, settings: &Settings) -> Program {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("main.adb");
    fs::write(&path, text).unwrap();
    load(path, settings)
}

fn with_input(input: impl Into<Vec<u8>>) -> Settings {
    Settings { input: Some(input.into()), ..Settings::default() }
}

fn assert_prints(name: &str, settings: &Settings, expected_extension: &str) {
    let path = programs().join(format!("library_{name}.adb"));
    let expected = fs::read_to_string(path.with_extension(expected_extension)).unwrap();
    assert_eq!(outputs(&load(path, settings)), [expected.strip_suffix('\n').unwrap()]);
}

fn assert_gives_up(text: &str, reason: &str) {
    let stuck = search(&read(text)).err().unwrap_or_else(|| panic!("the search ended: {text}"));
    assert!(stuck.to_string().contains(reason), "{stuck}");
}

macro_rules! agree_with_gnat {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            assert_prints(stringify!($name), &Settings::default(), "out");
        }
    )*};
}

agree_with_gnat!(
    elements, identities, indefinite, lists, maps, numerics, sets, strings, text_io, time, unbounded, vectors
);

#[test]
fn input() {
    assert_prints("input", &with_input(fs::read(programs().join("library_input.in")).unwrap()), "expected");
}

#[test]
fn every_unit_can_be_read() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/ada/library");
    for file in fs::read_dir(folder).unwrap() {
        let path = file.unwrap().path();
        let unit = path.file_stem().unwrap().to_str().unwrap();
        if unit != "standard" {
            assert_eq!(
                outputs(&read(&format!("with {unit}; {}", main_with("", "Put ('.');")))),
                ["."],
                "{unit}"
            );
        }
    }
}

#[test]
fn the_last_line_of_input_needs_no_line_feed() {
    let text = main_with("", "while not End_Of_File loop Put ('[' & Get_Line & ']'); end loop; Put ('.');");
    for (input, expected) in [("a\nb", "[a][b]."), ("a\nb\n", "[a][b]."), ("\n\nb", "[][][b]."), ("", ".")] {
        assert_eq!(outputs(&read_with(&text, &with_input(input))), [expected], "{input:?}");
    }
}

#[test]
fn tasks_race_for_the_input() {
    let declarations = "task T; task body T is S : constant String := Get_Line; begin null; end;
        task U; task body U is begin Put (Get_Line); end;";
    assert_eq!(outputs(&read_with(&main_with(declarations, "null;"), &with_input("a\nb\n"))), ["a", "b"]);
}

#[test]
fn a_task_may_find_its_log_closed() {
    let statements = "Create (Log, Append_File, \"log.txt\");
        declare
           task T; task body T is begin
              Put_Line (Log, \"dropped\"); Put (\"written\");
           exception when Status_Error => Put (\"closed\");
           end;
        begin Close (Log); end;";
    assert_eq!(outputs(&read(&main_with("Log : File_Type;", statements))), ["closed", "written"]);
}

#[test]
fn a_task_can_wait_by_yielding() {
    let statements = "while not Done loop Ada.Dispatching.Yield; end loop; Put ('.');";
    let declarations = "Done : Boolean := False; task T; task body T is begin delay 1.0; Done := True; end;";
    assert_eq!(
        outputs(&read(&format!("with Ada.Dispatching; {}", main_with(declarations, statements)))),
        ["."]
    );
}

#[test]
fn arguments_are_those_given() {
    let statements = "for N in 1 .. Argument_Count + 1 loop Put ('[' & Argument (N) & ']'); end loop;
        exception when Constraint_Error => Put ('.');";
    let text = format!("with Ada.Command_Line; use Ada.Command_Line; {}", main_with("", statements));
    let settings = Settings { arguments: vec!["-n".into(), "".into(), "a b".into()], ..Settings::default() };
    assert_eq!(outputs(&read_with(&text, &settings)), ["[-n][][a b]."]);
}

#[test]
fn what_cannot_be_modelled_stops_the_search() {
    let context =
        "with Ada.Containers.Doubly_Linked_Lists, Ada.Containers.Ordered_Sets, System.Storage_Elements;
        use System, System.Storage_Elements;";
    let declarations = "A, B : aliased Integer := 0;
        package Lists is new Ada.Containers.Doubly_Linked_Lists (Integer); L : Lists.List; In_L : Lists.Cursor;
        package Sets is new Ada.Containers.Ordered_Sets (Integer); S : Sets.Set; In_S : Sets.Cursor;";
    for (statements, reason) in [
        ("Skip_Line;", "give it with --input FILE"),
        ("Set_Output (Standard_Error);", "Set_Output"),
        ("declare F : File_Type; begin Create (F, In_File); end;", "a file to be read"),
        (
            "declare F : File_Type; begin Create (F); Put (Ada.Text_IO.Name (F)); end;",
            "the name of a created file",
        ),
        ("Set_Line_Length (80);", "line length"),
        ("Put (Boolean'Image (A'Address < B'Address));", "order of two addresses"),
        ("Put (Boolean'Image (A'Address + 4 = B'Address));", "arithmetic on addresses"),
        ("L.Append (1); In_L := L.First; L.Clear; A := Lists.Element (In_L);", "no longer in its container"),
        ("S.Insert (1); In_S := S.First; S.Clear; A := Sets.Element (In_S);", "no longer in its container"),
    ] {
        assert_gives_up(&format!("{context} {}", main_with(declarations, statements)), reason);
    }
}

/// A container's unit, its actual parameters, and a call that adds the element `N` to the container `C`.
const CONTAINERS: [(&str, &str, &str); 6] = [
    ("Vectors", "Positive, Integer", "C.Append (N)"),
    ("Doubly_Linked_Lists", "Integer", "C.Append (N)"),
    ("Ordered_Maps", "Integer, Integer", "C.Insert (N, N)"),
    ("Hashed_Maps", "Integer, Integer, Hash, \"=\"", "C.Insert (N, N)"),
    ("Ordered_Sets", "Integer", "C.Insert (N)"),
    ("Hashed_Sets", "Integer, Hash, \"=\"", "C.Insert (N)"),
];

/// A program with a container `C`, and a procedure `Add (N)`.
fn with_container((unit, actuals, add): (&str, &str, &str), declarations: &str, statements: &str) -> Program {
    let declarations = format!(
        "function Hash (N : Integer) return Hash_Type is (Hash_Type (N));
        package P is new {unit} ({actuals}); C : P.{};
        procedure Add (N : Integer) is begin {add}; end; {declarations}",
        unit.rsplit('_').next().unwrap().trim_end_matches('s')
    );
    read(&format!("with Ada.Containers.{unit}; use Ada.Containers; {}", main_with(&declarations, statements)))
}

#[test]
fn tampering_raises_program_error() {
    let declarations = "procedure Visit (Position : P.Cursor) is begin Add (9); end;
        procedure Query (Element : Integer) is begin Add (9); end;
        procedure Query (Key, Element : Integer) is begin Add (9); end;";
    for container in CONTAINERS {
        for tampering in [
            "for E of C loop Add (9); end loop;",
            "for Position in C.Iterate loop C.Clear; end loop;",
            "for E of C loop C.Clear; exit; end loop;",
            "C.Iterate (Visit'Access);",
            "P.Query_Element (C.First, Query'Access);",
        ] {
            let statements =
                format!("Add (1); {tampering} exception when Program_Error => Put (\"noticed\");");
            let program = with_container(container, declarations, &statements);
            assert_eq!(outputs(&program), ["noticed"], "{}: {tampering}", container.0);
        }
    }
}

#[test]
fn ten_thousand_elements_are_within_the_limits() {
    let statements = "for N in 1 .. 10_000 loop Add (N); end loop;
        for E of C loop Sum := Sum + E; end loop; Put (Sum'Image);";
    for container in CONTAINERS {
        assert_eq!(outputs(&with_container(container, "Sum : Integer := 0;", statements)), [" 50005000"]);
    }
    let appends = "for N in 1 .. 10_000 loop Append (S, \"four\"); end loop; Put (Length (S)'Image);";
    let text = main_with("S : Unbounded_String;", appends);
    assert_eq!(
        outputs(&read(&format!("with Ada.Strings.Unbounded; use Ada.Strings.Unbounded; {text}"))),
        [" 40000"]
    );
}

#[test]
fn a_container_that_is_filled_and_drained_for_ever_has_finitely_many_states() {
    let declarations = "task T is entry E; end; task body T is begin loop accept E; end loop; end;
        Position : P.Cursor;";
    let statements = "loop
            Add (1); Add (2); T.E;
            while not C.Is_Empty loop Position := C.First; C.Delete (Position); end loop;
        end loop;";
    for container in CONTAINERS {
        assert!(search(&with_container(container, declarations, statements)).unwrap().is_complete());
    }
}

#[test]
fn a_hashed_container_is_walked_in_the_order_of_its_hash_codes() {
    let statements = "Add (70); Add (3); Add (1000); for E of C loop Put (E'Image); end loop;";
    assert_eq!(outputs(&with_container(CONTAINERS[5], "", statements)), [" 3 70 1000"]);
}
