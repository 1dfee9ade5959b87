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
        ("generic procedure P;", "null;", 2, "not supported: generics"),
        ("procedure P is new Put_Line (1);", "null;", 2, "not supported: generics"),
        ("type T is tagged null record;", "null;", 2, "not supported: tagged types"),
        ("type T is access procedure;", "null;", 2, "not supported: access to subprograms"),
        ("type T is delta 0.1 range 0.0 .. 1.0;", "null;", 2, "not supported: fixed point types"),
        ("procedure P is null with Pre => True;", "null;", 2, "not supported: the aspect Pre"),
        ("pragma Suppress (All_Checks);", "null;", 2, "not supported: pragma Suppress"),
        ("X : Integer := Integer'Size;", "null;", 2, "not supported: this use of the attribute 'Size"),
        ("B : Boolean := 0.1 * 3 = 0.3;", "null;", 2, "not supported: comparing static reals"),
        ("package P is type T is new Q.R with private; end;", "null;", 2, "not supported: tagged types"),
        (
            "type A is access all Integer; function F (X : access Integer) return A is (A (X));",
            "null;",
            2,
            "not supported: turning an access parameter",
        ),
        ("S : String := Get_Line;", "null;", 2, "not supported: Text_IO.Get_Line"),
    ]);
    let random = diagnostic("with Ada.Numerics.Float_Random; procedure Main is begin null; end;");
    assert!(random.contains("not supported: the library unit Ada.Numerics.Float_Random"));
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
    let doubling = (1..60).map(|n| format!("type T{n} is record A, B : T{}; end record; ", n - 1));
    let doubling = format!("type T0 is new Integer; {} X : T59;", doubling.collect::<String>());
    assert_refused(&[
        (&value(nest("(", ")", 100_000)), "null;", 2, "parentheses nest more than 100 deep"),
        (&value(nest("1 + ", "", 2_000)), "null;", 2, "chains more than 500"),
        (&value(nest("1 + (", &format!("){}", " + 1".repeat(400)), 5)), "null;", 2, "nests more than 1000"),
        (&value("1E999".into()), "null;", 2, "more than 128 bits"),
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
