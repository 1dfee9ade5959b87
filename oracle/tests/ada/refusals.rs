//! Bad and unsupported input gets its cause and its place.

use rendez_oracle::ada::load_text;

use crate::main_with;

fn diagnostic(text: &str) -> String {
    load_text("main.adb", text.as_bytes()).map(drop).expect_err(text).to_string()
}

/// Each case is the declarations, the statements, the line, and a part of the message.
fn assert_refused(cases: &[(&str, &str, u32, &str)]) {
    for (declarations, statements, line, message) in cases {
        let found = diagnostic(&main_with(declarations, statements));
        let first = found.lines().next().unwrap();
        assert!(
            first.starts_with(&format!("main.adb:{line}:")) && first.contains(message),
            "{message}: {found}"
        );
    }
}

#[test]
fn a_diagnostic_shows_the_line_and_marks_the_place() {
    assert_eq!(
        diagnostic("procedure Main is\nbegin\n\tTotal := 1;\nend Main;\n"),
        "main.adb:3:2: unknown name `Total`\n 3 |  Total := 1;\n   |  ^^^^^"
    );
}

#[test]
fn syntax_errors() {
    assert_refused(&[
        ("X : Integer := 1", "null;", 2, "missing `;`"),
        ("", "if True null; end if;", 3, "unexpected `null`"),
        ("", "if True then null; end;", 3, "unexpected `;`"),
        ("Delay : Integer;", "null;", 2, "unexpected `Delay`"),
        ("", "Put_Line (\"open);", 3, "does not end on its line"),
        ("", "Put_Line (\u{201C}curly\u{201D});", 3, "U+201C"),
        ("procedure P is begin null; end Q;", "null;", 2, "expected `P`"),
    ]);
    assert!(diagnostic("procedure Main is\nbegin\n   null;\n").contains("the file ends too soon"));
    assert!(diagnostic("").contains("no main procedure"));
}

#[test]
fn unsupported_constructs_are_named() {
    assert_refused(&[
        ("protected P is end P;", "null;", 2, "not supported: protected objects"),
        ("", "select delay 1.0; then abort null; end select;", 3, "not supported: asynchronous select"),
        (
            "procedure P is null with Contract_Cases => (True => True);",
            "null;",
            2,
            "not supported: the aspect Contract_Cases",
        ),
        ("", "pragma Debug (New_Line);", 3, "not supported: pragma Debug"),
        (
            "type R is null record; X : Integer := R'Size;",
            "null;",
            2,
            "not supported: this use of the attribute 'Size",
        ),
        (
            "X : Integer; Y : Integer; for Y'Address use X'Address;",
            "null;",
            2,
            "not supported: specifying 'Address",
        ),
        ("type T is range 0 .. 2**64;", "null;", 2, "not supported: integers of more than 64 bits"),
        ("C : Wide_Character;", "null;", 2, "not supported: Wide_Character"),
        (
            "task type T; task body T is begin null; end; type R is record W : T; end record; X : R := (W => <>);",
            "null;",
            2,
            "not supported: aggregates that hold tasks",
        ),
        (
            "type A is access all Integer; function F (X : access Integer) return A is (A (X));",
            "null;",
            2,
            "not supported: turning an access parameter",
        ),
        (
            "type A is access all Integer; Kept : A;",
            "declare X : aliased Integer; P : access Integer := X'Access; begin Kept := A (P); end;",
            3,
            "not supported: turning an object of an anonymous access type",
        ),
        (
            "type Base is tagged record N : Integer := 1; end record; \
             package P is type T is new Base with private with Type_Invariant => T.N > 0; \
             private type T is new Base with null record; end;",
            "null;",
            2,
            "not supported: an invariant on a type that inherits components",
        ),
        ("F : File_Type;", "Open (F, In_File, \"data\");", 3, "not supported: Ada.Text_IO.Open"),
    ]);
    let random = diagnostic("with Ada.Numerics.Float_Random; procedure Main is begin null; end;");
    assert!(random.contains("not supported: the library unit Ada.Numerics.Float_Random"));
}

#[test]
fn one_refusal_lists_all_that_is_unsupported() {
    let found = diagnostic(
        "with Ada.Numerics.Float_Random, GNAT.Sockets, Ada.Text_IO; use GNAT.Sockets, Ada.Text_IO;
        procedure Main is
           protected Lock is procedure Take; end Lock;
           protected body Lock is procedure Take is C : Wide_Character; begin null; end; end Lock;
           procedure Serve (S : Socket_Type) is begin
              while Is_Open (S) loop select delay 1.0; then abort Lock.Take; end select; end loop;
           end Serve;
           pragma Debug (New_Line);
        begin Reset (Sockets); Serve (No_Socket); end Main;",
    );
    let causes: Vec<_> = found
        .lines()
        .filter_map(|line| line.split_once(": not supported: "))
        .map(|(_, cause)| cause)
        .collect();
    let expected = [
        "the library unit Ada.Numerics.Float_Random",
        "the library unit GNAT.Sockets",
        "protected objects (and in 1 more place)",
        "Wide_Character",
        "asynchronous select",
        "pragma Debug",
    ];
    assert_eq!(causes, expected, "{found}");
    assert!(!found.contains("unknown name"), "{found}");
}

#[test]
fn finalization_that_the_model_would_skip_is_refused() {
    let controlled = "package P is type C is new Ada.Finalization.Controlled with null record; procedure Finalize (X : in out C) is null; end;";
    for (declarations, statements, message) in [
        ("task T; task body T is begin declare X : P.C; begin null; end; end;", "abort T;", "abort in a program"),
        ("task T is entry E; end; task body T is X : P.C; begin accept E; end;", "T.E;", "a task that has entries"),
        ("task T; task body T is X : P.C; begin null; end;", "pragma Assert (T'Callable);", "where 'Callable is used"),
        (
            "task T is entry E; end;
             task body T is begin declare X : P.C; begin select accept E; or terminate; end select; end; end;",
            "null;",
            "a terminate alternative",
        ),
    ] {
        let found = diagnostic(&format!("with Ada.Finalization; {}", main_with(&format!("{controlled} {declarations}"), statements)));
        assert!(found.contains("not supported: ") && found.contains(message), "{found}");
    }
}

#[test]
fn a_generic_that_multiplies_its_instances_meets_a_limit() {
    let level = |n: u32| {
        format!("generic package G{n} is package A is new G{0}; package B is new G{0}; end; ", n - 1)
    };
    let doubling = format!(
        "generic package G0 is end; {} package Last is new G40;",
        (1..=40).map(level).collect::<String>()
    );
    let mutual = "generic procedure A; generic procedure B;
        procedure A is procedure Inner is new B; begin null; end; procedure B is procedure Inner is new A; begin null; end;
        procedure Go is new A;";
    assert_refused(&[
        (&doubling, "null;", 2, "more than 2000 instances"),
        (mutual, "null;", 3, "instances nest more than 50 deep"),
    ]);
}

#[test]
fn illegal_programs_that_would_mislead() {
    let server = "task T is entry E (N : Integer); end; task body T is begin accept E (N : Integer); end;";
    let select = |alternatives| {
        format!("task T is entry E; end; task body T is begin select {alternatives} end select; end;")
    };
    assert_refused(&[
        ("X : Integer := \"one\";", "null;", 2, "expected a value of type Integer, found String"),
        ("", "Put_Line (\"n\" & 1);", 3, "no operator `&` for String and universal integer"),
        ("", "delay 1;", 3, "expected a value of type Duration"),
        ("X : constant Integer := 1;", "X := 2;", 3, "not a variable"),
        ("X : Integer; X : Boolean;", "null;", 2, "already declared"),
        ("X : Natural := 1;", "case X is when 0 .. 9 => null; end case;", 3, "do not cover"),
        ("type A is (X); type B is (X);", "Put_Line (Boolean'Image (X = X));", 3, "ambiguous"),
        ("task T;", "null;", 2, "cannot find the body of `T`"),
        ("type R is record Next : R; end record;", "null;", 2, "contains itself"),
        ("", "Calendar.Split;", 3, "is a with clause missing?"),
        (server, "T.F;", 3, "the task has no such entry"),
        (server, "T.E (True);", 3, "expected a value of type Integer, found Boolean"),
        (server, "accept E (N : Integer);", 3, "not the body of a task with such an entry"),
        (server, "Put_Line (T.E'Count'Image);", 3, "'Count needs one entry"),
        (&select("delay 1.0; or delay 2.0;"), "null;", 2, "needs an accept alternative"),
        (&select("accept E; or terminate; else null;"), "null;", 2, "no mixture"),
        (&select("accept E do accept E; end;"), "null;", 2, "within another accept"),
    ]);
}

#[test]
fn input_past_a_limit_is_refused() {
    let nest = |open: &str, close: &str, depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
    let value = |expression: String| format!("X : Integer := {expression};");
    let doubling =
        (1..60).map(|n| format!("function F{n} (A, B : Integer := F{}) return Integer is (A); ", n - 1));
    let doubling =
        format!("function F0 return Integer is (0); {} X : Integer := F59;", doubling.collect::<String>());
    assert_refused(&[
        (&value(nest("(", ")", 100_000)), "null;", 2, "parentheses nest more than 100 deep"),
        (&value(nest("1 + ", "", 2_000)), "null;", 2, "chains more than 500"),
        (&value(nest("1 + (", &format!("){}", " + 1".repeat(400)), 5)), "null;", 2, "nests more than 1000"),
        (&value("7 ** 99_999".into()), "null;", 2, "more than 20000 bits"),
        (
            &format!(
                "type T0 is new Integer; {}",
                (1..200).map(|n| format!("type T{n} is new T{}; ", n - 1)).collect::<String>()
            ),
            "null;",
            2,
            "more than 100 ancestors",
        ),
        (&format!("{} : Integer;", "X".repeat(2_000)), "null;", 2, "longer than 1000 bytes"),
        (&doubling, "null;", 2, "too complex"),
        ("", &format!("{} null; {}", "begin ".repeat(1_000), "end; ".repeat(1_000)), 3, "nest too deep"),
    ]);
    assert!(diagnostic(&"-".repeat(2 << 20)).contains("more than 1048576 bytes"));
}

#[test]
fn input_just_within_the_limits_is_read() {
    let sum = format!(
        "X : Integer := 1; Y : Integer := {}X{}{};",
        "(".repeat(99),
        ")".repeat(99),
        " + X".repeat(499)
    );
    let blocks = format!("{} Put_Line (Y'Image); {}", "begin ".repeat(180), "end; ".repeat(180));
    assert_eq!(crate::outputs(&crate::read(&main_with(&sum, &blocks))), [" 500"]);
}
