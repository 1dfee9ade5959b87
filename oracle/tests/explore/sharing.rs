//! Races that go through another name for the same memory, and accesses that must not cost a step.

use rendez_oracle::explore::Options;
use rendez_oracle::machine::Program;
use rendez_spec::{Profile, Time};

use crate::every_access::{Verdict, compare_thoroughly, main_with, read, verdict};

const TYPES: &str = "type Pair is limited record Left, Right : aliased Integer := 0; end record;
    type Pair_Ref is access all Pair;
    type Ref is access all Integer;
    procedure Show (P : Pair) is begin Put (P.Left'Image & P.Right'Image); end Show;";

fn options() -> Options<'static> {
    Options::new(Time::Any, Profile::Standard)
}

/// The verdict, on which all ways agree.
fn judge(declarations: &str, statements: &str) -> Verdict {
    compare_thoroughly(&main_with(&format!("{TYPES} {declarations}"), statements), &options()).0
}

fn outputs(declarations: &str, statements: &str) -> Vec<String> {
    judge(declarations, statements).outputs()
}

fn shared(program: &Program) -> Vec<&str> {
    (0..program.shared_variables() as u32).map(|object| program.variable_name(object)).collect()
}

#[test]
fn an_abort_falls_between_two_writes_by_any_route() {
    let torn = [" 0 0", " 1 0", " 1 1"];
    let fill = |name: &str| format!("{name}.Left := 1; {name}.Right := 1;");
    for (parameter, actual, body) in [
        ("in out Pair", "Mine", fill("P")),
        ("in out Pair", "Mine", "Fill (P);".to_owned()),
        ("Pair_Ref", "Mine'Unchecked_Access", fill("P")),
    ] {
        let bank = format!(
            "procedure Fill (Q : in out Pair) is begin {} end Fill;
             task Bank is entry Move (P : {parameter}); end Bank;
             task body Bank is begin accept Move (P : {parameter}) do {body} end Move; end Bank;
             task Killer; task body Killer is begin abort Bank; end Killer;
             Mine : aliased Pair;",
            fill("Q")
        );
        let call =
            format!("begin Bank.Move ({actual}); exception when Tasking_Error => null; end; Show (Mine);");
        assert_eq!(outputs(&bank, &call), torn, "{body}");
    }
    for (name, actual) in [("Mine", "null"), ("D", "Mine'Access"), ("Heap", "null")] {
        let victim = format!(
            "Mine : aliased Pair; Heap : constant Pair_Ref := new Pair;
             task type Victim (D : Pair_Ref); task body Victim is begin {} end Victim;",
            fill(name)
        );
        let shown = if name == "Heap" { "Heap.all" } else { "Mine" };
        let statements = format!("declare V : Victim ({actual}); begin abort V; end; Show ({shown});");
        assert_eq!(outputs(&victim, &statements), torn, "{name}");
    }
}

#[test]
fn a_pointer_taken_from_a_parameter_designates_the_actual() {
    for take in [
        "Kept := P.Left'Unchecked_Access;",
        "declare Alias : Pair renames P; begin Kept := Alias.Left'Unchecked_Access; end;",
        "declare Copy : constant Ref := P.Left'Unchecked_Access; begin Kept := Copy; end;",
    ] {
        let declarations =
            format!("Mine : Pair; Kept : Ref; procedure Keep (P : in out Pair) is begin {take} end Keep;");
        let statements = "Keep (Mine);
            declare task T; task body T is begin Put (\"t\"); Kept.all := 1; end T; begin Put (Mine.Left'Image); end;";
        assert_eq!(outputs(&declarations, statements), [" 0t", "t 0", "t 1"], "{take}");
    }
}

#[test]
fn an_acceptor_that_keeps_a_pointer_races_with_its_caller() {
    let server = "task S is entry Lend (P : in out Pair); end S;
        task body S is Kept : Ref; begin
           accept Lend (P : in out Pair) do Kept := P.Left'Unchecked_Access; end Lend;
           Kept.all := 1;
        end S;
        Mine : Pair;";
    assert_eq!(outputs(server, "S.Lend (Mine); Put (Mine.Left'Image);"), [" 0", " 1"]);
    let short_lived = "declare Brief : Pair; begin S.Lend (Brief); end;";
    assert_eq!(judge(server, short_lived), Verdict::Erroneous);
}

#[test]
fn a_variable_of_the_next_time_round_is_another_object() {
    let statements = "for I in 1 .. 2 loop
           declare N : aliased Integer := I; begin
              if I = 1 then Kept := N'Unchecked_Access; else Put (Kept.all'Image); end if;
           end;
        end loop;";
    assert_eq!(judge("Kept : Ref;", statements), Verdict::Erroneous);
}

#[test]
fn the_bounds_of_an_object_are_not_safe_from_a_task_that_frees_it() {
    let declarations =
        "type Text is access String; procedure Free is new Ada.Unchecked_Deallocation (String, Text);
        Word : constant Text := new String'(\"word\");
        task T; task body T is Copy : Text := Word; begin Free (Copy); end T;";
    assert_eq!(judge(declarations, "Put (Word'Length'Image);"), Verdict::Erroneous);
}

#[test]
fn a_subprogram_that_goes_to_another_task_takes_its_variables_along() {
    let declarations = "type Code is access procedure;
        Count : Integer := 0;
        procedure Bump is begin Count := Count + 1; end Bump;
        Chosen : constant Code := Bump'Access;
        task T; task body T is begin Chosen.all; end T;";
    assert_eq!(outputs(declarations, "Put (Count'Image);"), [" 0", " 1"]);
}

#[test]
fn an_abort_falls_between_two_writes_of_a_subprogram_that_is_lent() {
    let declarations = "type Code is access procedure;
        Mine : Pair;
        procedure Fill is begin Mine.Left := 1; Mine.Right := 1; end Fill;
        task S is entry Run (F : Code); end S;
        task body S is begin accept Run (F : Code) do F.all; end Run; end S;
        task Killer; task body Killer is begin abort S; end Killer;";
    let statements = "begin S.Run (Fill'Access); exception when Tasking_Error => null; end; Show (Mine);";
    assert_eq!(outputs(declarations, statements), [" 0 0", " 1 0", " 1 1"]);
}

#[test]
fn tasks_that_one_instruction_creates_race_with_each_other() {
    let tasks = "N : Integer := 0; task type T; task body T is begin N := N + 1; Put (N'Image); end T;";
    for (objects, statements) in [
        ("Both : array (1 .. 2) of T;", "null;"),
        ("type Handle is access T; H : Handle;", "for I in 1 .. 2 loop H := new T; end loop;"),
        (
            "type Handle is access T; H : Handle; procedure Start is begin H := new T; end Start;",
            "Start; Start;",
        ),
    ] {
        assert_eq!(
            outputs(&format!("{tasks} {objects}"), statements),
            [" 1 1", " 1 2", " 2 1", " 2 2"],
            "{objects}"
        );
    }
}

#[test]
fn a_task_that_names_a_parameter_touches_the_actual() {
    for (writes, reads) in [("P", "Mine"), ("Mine", "P"), ("P", "Q")] {
        let run = format!(
            "Mine : Pair;
             procedure Run (P, Q : in out Pair) is
                task Worker; task body Worker is begin {writes}.Left := 1; end Worker;
             begin Put ({reads}.Left'Image); end Run;"
        );
        assert_eq!(outputs(&run, "Run (Mine, Mine);"), [" 0", " 1"], "{writes}, {reads}");
    }
}

#[test]
fn bounds_that_depend_on_a_discriminant_are_read_in_a_step() {
    let message = "subtype Size is Natural range 0 .. 2;
        type Message (Last : Size := 0) is record Text : String (1 .. Last); end record;
        type Post is array (1 .. 2) of Message;
        Box : Post;
        task Writer; task body Writer is begin Box (2) := (2, \"xy\"); end Writer;";
    for attribute in ["Text'Length", "Text'Last", "Last"] {
        assert_eq!(outputs(message, &format!("Put (Integer'Image (Box (2).{attribute}));")), [" 0", " 2"]);
    }
    let slice = "Put (Box (2).Text (1 .. 2)); exception when Constraint_Error => Put (\"short\");";
    assert_eq!(outputs(message, slice), ["short", "xy"]);
}

#[test]
fn a_parameter_with_atomic_parts_sees_the_writes_of_other_tasks() {
    for sensor in [
        "record Value : Integer := 0 with Atomic; end record",
        "record Value : Integer := 0 with Volatile; end record",
        "record Value : Integer := 0; end record with Volatile",
    ] {
        let declarations = format!(
            "type Sensor is {sensor};
             S : Sensor;
             procedure Watch (Seen : Sensor) is begin Put (Seen.Value'Image); Put (Seen.Value'Image); end Watch;
             task T; task body T is begin S.Value := 1; end T;"
        );
        assert_eq!(outputs(&declarations, "Watch (S);"), [" 0 0", " 0 1", " 1 1"], "{sensor}");
    }
}

#[test]
fn a_volatile_object_is_copied_to_a_plain_parameter_and_can_lose_an_update() {
    for (aspect, totals) in [("with Volatile", &[" 1", " 2", " 3"][..]), ("", &[" 3"])] {
        let declarations = format!(
            "type Row is array (1 .. 5) of Integer;
             R : Row := (others => 0) {aspect};
             procedure Mark (Given : in out Row; N : Integer) is begin Given (N) := N; end Mark;"
        );
        let statements = "declare task T; task body T is begin Mark (R, 1); end T; begin Mark (R, 2); end;
            Put (Integer'Image (R (1) + R (2)));";
        assert_eq!(outputs(&declarations, statements), totals, "{aspect}");
    }
}

#[test]
fn a_parameter_that_is_only_read_sees_other_tasks_unless_it_is_small() {
    let changing = [" 0 0", " 0 1", " 1 1"];
    for (length, call, seen) in [
        (5, "Watch (R);", &changing[..]),
        (4, "S.Watch (R);", &changing),
        (4, "Watch (R);", &[" 0 0", " 1 1"]),
    ] {
        let declarations = format!(
            "type Row is array (1 .. {length}) of Integer;
             R : Row := (others => 0);
             procedure Watch (Seen : Row) is begin Put (Seen (1)'Image); Put (Seen (1)'Image); end Watch;
             task S is entry Watch (Seen : Row); end S;
             task body S is begin
                select accept Watch (Seen : Row) do Put (Seen (1)'Image); Put (Seen (1)'Image); end Watch;
                or terminate; end select;
             end S;
             task T; task body T is begin R (1) := 1; end T;"
        );
        assert_eq!(outputs(&declarations, call), seen, "{length}, {call}");
    }
}

#[test]
fn what_no_two_tasks_race_for_is_never_a_step() {
    let declarations = "Table : array (1 .. 3) of Integer := (1, 2, 3);
        Only_Hers, Racy : Pair;
        procedure Bump (P : in out Pair; By : Integer) is begin P.Left := P.Left + Table (By); end Bump;
        task Server is entry Fill (P : in out Pair; N : in out Integer); end Server;
        task body Server is begin
           loop select accept Fill (P : in out Pair; N : in out Integer) do Bump (P, N); end Fill; or terminate; end select; end loop;
        end Server;
        task type Client; task body Client is Own : Pair; N : Integer := 1; Node : constant Pair_Ref := new Pair; begin
           Bump (Own, 2); Server.Fill (Own, N); Show (Own); Bump (Node.all, 3); Bump (Racy, 1);
        end Client;
        Clients : array (1 .. 2) of Client;
        task Loner; task body Loner is begin Bump (Only_Hers, 1); Show (Only_Hers); end Loner;";
    let program = read(&main_with(&format!("{TYPES} {declarations}"), "null;"));
    assert_eq!(shared(&program), ["Racy"]);
}

#[test]
fn a_task_s_own_container_is_never_a_step() {
    let program = read(
        "with Ada.Containers.Vectors;
         procedure Main is
            package Vectors is new Ada.Containers.Vectors (Positive, Integer);
            Racy : Vectors.Vector;
            task type T; task body T is Own : Vectors.Vector; Sum : Integer := 0; begin
               Own.Append (1); Own (1) := 2;
               for N of Own loop Sum := Sum + N; end loop;
               Racy.Append (Sum);
            end T;
            A, B : T;
         begin null; end Main;",
    );
    assert_eq!(shared(&program), ["Racy"]);
}

#[test]
fn elements_fields_and_slices_are_separate_locations() {
    let states = |declarations: &str| {
        let source =
            main_with(&format!("{TYPES} type Row is array (1 .. 8) of Integer; {declarations}"), "null;");
        verdict(&read(&source), &options()).1
    };
    let workers = |variable: &str, statement: &str| {
        states(&format!(
            "{variable}; task type Worker (Id : Integer);
             task body Worker is begin for I in 1 .. 3 loop {statement} end loop; end Worker;
             A : Worker (1); B : Worker (2); C : Worker (3); D : Worker (4);"
        ))
    };
    // With no choice to make, there is a state for each step.
    let steps = workers("N : Integer := 0", "null;") + 4 * 3 * 2;
    assert!(workers("R : Row := (others => 0)", "R (Id) := R (Id) + 1;") <= steps);
    assert!(workers("R : Row := (others => 0)", "R (2 * Id - 1 .. 2 * Id) := (I, I);") <= steps);
    assert!(workers("R : constant access Row := new Row'(others => 0)", "R (Id) := R (Id) + 1;") <= steps);
    assert!(workers("R : Row := (others => 0)", "R (1) := Id;") > 4 * steps);

    let pair = |second: &str| {
        states(&format!(
            "P : Pair;
             task A; task body A is begin for I in 1 .. 99 loop P.Left := P.Left + 1; end loop; end A;
             task B; task body B is begin for I in 1 .. 99 loop {second} end loop; end B;"
        ))
    };
    assert!(pair("P.Right := P.Right + 1;") < 500);
}
