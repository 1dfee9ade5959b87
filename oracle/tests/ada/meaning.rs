//! What programs do. GNAT printed each `.out` file in `programs/`, and `.ci/ada` checks that it still does.

use std::path::Path;

use rendez_oracle::ada::load;
use rendez_oracle::machine::StuckKind;

use crate::{main_with, outputs, read, search};

macro_rules! agree_with_gnat {
    ($($name:ident: $path:literal,)*) => {$(
        #[test]
        fn $name() {
            let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ada/programs").join($path);
            let expected = std::fs::read_to_string(path.with_extension("out")).unwrap();
            let program = load(&[path]).unwrap_or_else(|diagnostic| panic!("{diagnostic}"));
            assert_eq!(outputs(&program), [expected.strip_suffix('\n').unwrap()]);
        }
    )*};
}

agree_with_gnat! {
    arrays: "arrays.adb",
    contracts: "contracts.adb",
    corners: "corners.adb",
    dispatching: "dispatching.adb",
    exceptions: "exceptions.adb",
    finalization: "finalization.adb",
    generics: "generics.adb",
    library: "library.adb",
    mechanisms: "mechanisms.adb",
    numbers: "numbers.adb",
    records: "records.adb",
    scalars: "scalars.adb",
    shapes: "shapes.adb",
    subprograms: "subprograms.adb",
    tasks: "tasks.adb",
    units_found_by_their_file_names: "units/units.adb",
    views: "views.adb",
}

/// Two tasks run `increment` once each, and then the main program prints `total`.
fn race(declarations: &str, increment: &str, total: &str) -> Vec<String> {
    let tasks = format!("task type T; task body T is begin {increment} end T; A, B : T;");
    let statements = format!("declare {tasks} begin null; end; Put_Line (Integer'Image ({total}));");
    outputs(&read(&main_with(declarations, &statements)))
}

#[test]
fn an_update_can_be_lost_however_the_variable_is_reached() {
    let pair = "type Pair is record L, R : Integer := 0; end record; P : Pair;";
    let by_reference = format!("{pair} procedure Add (Q : in out Pair) is begin Q.L := Q.L + 1; end;");
    let passed_on = format!("{by_reference} procedure Outer (Q : in out Pair) is begin Add (Q); end;");
    for (declarations, increment, total) in [
        ("X : Integer := 0;", "X := X + 1;", "X"),
        ("X : Integer := 0; procedure Add is begin X := X + 1; end;", "Add;", "X"),
        ("X : Integer := 0; procedure Add (N : in out Integer) is begin N := N + 1; end;", "Add (X);", "X"),
        ("X : array (1 .. 2) of Integer := (0, 0); Y : Integer renames X (2);", "Y := Y + 1;", "X (2)"),
        ("X : array (1 .. 1) of Integer := (1 => 0);", "for E of X loop E := E + 1; end loop;", "X (1)"),
        ("X : constant access Integer := new Integer'(0);", "X.all := X.all + 1;", "X.all"),
        ("X : aliased Integer := 0; P : constant access Integer := X'Access;", "P.all := X + 1;", "X"),
        ("package P is X : Integer := 0; end;", "P.X := P.X + 1;", "P.X"),
        (&by_reference, "Add (P);", "P.L"),
        (&passed_on, "Outer (P);", "P.L"),
    ] {
        assert_eq!(race(declarations, increment, total), [" 1", " 2"], "{declarations}");
    }
}

#[test]
fn an_acceptor_races_with_a_third_task_for_what_is_passed_by_reference() {
    let declarations = "type Pair is record L, R : Integer := 0; end record; P : Pair;
        task S is entry First (Q : in out Pair); entry Second (Q : in out Pair); end;
        task body S is begin
            accept First (Q : in out Pair) do requeue Second; end;
            accept Second (Q : in out Pair) do Q.L := Q.L + 1; end;
        end;";
    let statements = "declare task T; task body T is begin P.L := P.L + 1; end; begin S.First (P); end;
        Put_Line (P.L'Image);";
    assert_eq!(outputs(&read(&main_with(declarations, statements))), [" 1", " 2"]);
}

#[test]
fn only_variables_that_can_race_are_scheduling_points() {
    let declarations = "Fixed : Integer := 1; Racy : Integer := 0; task type T; A, B : T;
        task body T is Own : Integer := Fixed; begin Own := Own + 1; Racy := Racy + Own; end;";
    let program = read(&main_with(declarations, "null;"));
    assert_eq!((program.shared_variables(), program.variable_name(0)), (1, "Racy"));
}

#[test]
fn a_failed_assertion_counts_even_when_its_exception_is_handled() {
    for statements in [
        "begin pragma Assert (1 = 2); exception when others => null; end;",
        "declare task T; task body T is begin pragma Assert (False, \"in a task\"); end; begin null; end;",
        "Report.Test (\"T\", \"planted\"); Report.Failed (\"planted\"); Report.Result;",
    ] {
        let program = read(&format!("with Report; {}", main_with("", statements)));
        assert!(search(&program).unwrap().found_wrong(), "{statements}");
    }
    assert!(!search(&read(&main_with("", "pragma Assert (1 < 2);"))).unwrap().found_wrong());
}

#[test]
fn what_has_no_known_meaning_or_passes_a_limit_stops_the_search() {
    for (declarations, statements, kind) in [
        ("X : Integer;", "Put_Line (X'Image);", StuckKind::Uninitialised),
        ("S : String (1 .. 2);", "Put_Line (S);", StuckKind::Uninitialised),
        ("procedure P is begin P; end;", "P;", StuckKind::EndlessRecursion),
        (
            "S, T : String (1 .. 100_000) := (others => ' ');",
            "while S = T loop null; end loop;",
            StuckKind::EndlessLoop,
        ),
        ("X : array (1 .. 2**30) of Integer;", "null;", StuckKind::TooMuchMemory),
        ("X : access Integer;", "loop X := new Integer; end loop;", StuckKind::TooMuchMemory),
    ] {
        let stuck = search(&read(&main_with(declarations, statements))).err();
        assert_eq!(stuck.map(|stuck| stuck.kind), Some(kind), "{declarations}");
    }
}

#[test]
fn a_discriminant_may_bound_an_entry_family() {
    let declarations = "task type T (Size : Positive) is entry E (1 .. Size); end;
        task body T is begin accept E (Size); end; X : T (2);";
    let statements =
        "begin X.E (3); exception when Constraint_Error => Put (\"out of range\"); end; X.E (2);";
    assert_eq!(outputs(&read(&main_with(declarations, statements))), ["out of range"]);
}

#[test]
fn a_running_task_races_with_the_elaboration_of_what_it_calls() {
    let declarations = "procedure Late; package P is task T; end;
        package body P is
            task body T is begin Late; exception when Program_Error => Put (\"too soon\"); end;
        end;
        procedure Late is begin Put (\"in time\"); end;";
    assert_eq!(outputs(&read(&main_with(declarations, "null;"))), ["in time", "too soon"]);
}

#[test]
fn a_main_procedure_takes_its_priority_from_its_own_constant() {
    let text = "with Ada.Dynamic_Priorities, Ada.Text_IO;
        procedure Main is Level : constant := 12; pragma Priority (Level);
        begin Ada.Text_IO.Put (Ada.Dynamic_Priorities.Get_Priority'Image); end;";
    assert_eq!(outputs(&read(text)), [" 12"]);
}

#[test]
fn a_task_in_a_record_can_be_told_of_that_record() {
    let declarations = "type Cell; task type Keeper (Home : access Cell);
        type Cell (Id : Integer) is limited record Worker : Keeper (Cell'Access); Twice : Integer := 2 * Id; end record;
        task body Keeper is begin Put_Line (Home.Twice'Image); end;
        Declared : Cell (1); type Link is access Cell; Allocated : Link := new Cell (2);";
    assert_eq!(outputs(&read(&main_with(declarations, "null;"))), [" 2\n 4", " 4\n 2"]);
}

#[test]
fn a_type_with_an_atomic_or_volatile_part_is_passed_by_reference() {
    let look = "S : T := (others => 0); procedure Look (X : T) is begin S := (others => 1); Put (Boolean'Image (X = S)); end;";
    for (definition, is_same) in [
        ("type T is record A : Integer with Atomic; end record;", "TRUE"),
        ("type T is record A : Integer; pragma Volatile (A); end record;", "TRUE"),
        ("type T is array (1 .. 2) of Integer with Atomic_Components;", "TRUE"),
        ("type T is array (1 .. 2) of Integer; pragma Volatile_Components (T);", "TRUE"),
        ("type N is new Integer with Atomic; type T is array (1 .. 2) of N;", "TRUE"),
        ("type P is record A : Integer; end record with Volatile; type T is new P;", "TRUE"),
        ("type T is tagged record A : Integer; end record;", "TRUE"),
        ("type T is record A : Integer; end record;", "FALSE"),
    ] {
        assert_eq!(
            outputs(&read(&main_with(&format!("{definition} {look}"), "Look (S);"))),
            [is_same],
            "{definition}"
        );
    }
}

#[test]
fn a_failed_contract_counts_unless_a_handler_names_its_exception() {
    let declarations = "procedure P (N : Integer) is null with Pre => N > 0;
        task type T; task body T is begin P (0); end;";
    let expected = "begin P (0); exception when Ada.Assertions.Assertion_Error => null; end;";
    let swallowed = "begin P (0); exception when others => null; end;";
    let in_a_task = "declare X : T; begin null; end;";
    for (statements, is_wrong) in [
        (vec!["P (1);"], false),
        (vec![swallowed], true),
        (vec![in_a_task], true),
        (vec![expected], false),
        (vec![expected, swallowed], true),
        (vec![expected, in_a_task], true),
    ] {
        let program =
            read(&format!("with Ada.Assertions; {}", main_with(declarations, &statements.concat())));
        assert_eq!(search(&program).unwrap().found_wrong(), is_wrong, "{statements:?}");
    }
}

#[test]
fn an_old_value_keeps_its_tag() {
    let declarations = "package P is
           type T is tagged null record; function Kind (X : T) return Integer is (1);
           procedure Touch (X : in out T) is null with Post => T'Class (X'Old).Kind = 2;
           type D is new T with null record; function Kind (X : D) return Integer is (2);
        end; Y : P.D;";
    assert_eq!(outputs(&read(&main_with(declarations, "Y.Touch; Put ('.');"))), ["."]);
}

#[test]
fn scheduling_pragmas_rule_nothing_out_and_the_result_says_so() {
    let declarations = "task A with CPU => 1, Priority => 90; task body A is begin Put (\"a\"); end;";
    let context = "pragma Task_Dispatching_Policy (FIFO_Within_Priorities); pragma Profile (Ravenscar);";
    let program = read(&format!("{context} {}", main_with(declarations, "Put (\"m\");")));
    assert_eq!(outputs(&program), ["am", "ma"]);
    let named: Vec<_> = program.remarks().iter().filter_map(|remark| remark.split('`').nth(1)).collect();
    assert_eq!(named, ["Task_Dispatching_Policy", "Profile", "CPU"]);
}

#[test]
fn a_suppressed_check_is_made_and_the_result_says_so() {
    let statements = "N := N - 1; exception when Constraint_Error => Put (\"checked\");";
    let program = read(&main_with("pragma Suppress (All_Checks); N : Natural := 0;", statements));
    assert_eq!(outputs(&program), ["checked"]);
    assert!(program.remarks()[0].starts_with("`Suppress` was not obeyed"));
}

#[test]
fn a_named_number_of_any_size_has_an_image() {
    let program = read(&main_with(
        "Big : constant := 2**70; Less : constant := -Big;",
        "Put (Big'Image & Less'Image);",
    ));
    assert_eq!(outputs(&program), [" 1180591620717411303424-1180591620717411303424"]);
}

#[test]
fn an_allocated_object_of_a_private_type_may_change_its_hidden_discriminants() {
    let declarations = "package P is type T is private; procedure Grow (X : in out T);
            private type T (Big : Boolean := False) is null record; end;
        package body P is procedure Grow (X : in out T) is begin X := (Big => True); Put (X.Big'Image); end; end;
        X : constant access P.T := new P.T;";
    assert_eq!(outputs(&read(&main_with(declarations, "P.Grow (X.all);"))), ["TRUE"]);
}

#[test]
fn each_component_that_shares_an_iterated_aggregate_has_its_own_index() {
    let declarations = "type Row is array (1 .. 2) of Integer; type Pair is record A, B : Row; end record;
        X : constant Pair := (others => (for I in 1 .. 2 => 10 * I));";
    assert_eq!(outputs(&read(&main_with(declarations, "Put (X.B (1)'Image & X.B (2)'Image);"))), [" 10 20"]);
}
