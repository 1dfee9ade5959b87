use std::thread;

use super::*;
use crate::ada::{Diagnostic, STACK_SIZE};

/// The tree of a text, or the first line of its error.
fn parsed(text: &str) -> Result<File, String> {
    let sources = [Source::decode("t", text.as_bytes()).unwrap()];
    let first_line =
        |error| Diagnostic::new(vec![error], &sources).to_string().lines().next().unwrap().into();
    parse(&sources[0], 0).map_err(first_line)
}

fn declarations(text: &str) -> Vec<Declaration> {
    match parsed(&format!("package P is {text} end;")).unwrap().units.remove(0).item.kind {
        DeclarationKind::Package(package) => package.visible,
        other => panic!("{other:?}"),
    }
}

fn statements(text: &str) -> Vec<Statement> {
    match parsed(&format!("procedure P is begin {text} end;")).unwrap().units.remove(0).item.kind {
        DeclarationKind::Subprogram(_, Implementation::Body(body)) => body.statements,
        other => panic!("{other:?}"),
    }
}

fn expression(text: &str) -> Expr {
    match declarations(&format!("X : constant := {text};")).remove(0).kind {
        DeclarationKind::Number(value) => value,
        other => panic!("{other:?}"),
    }
}

/// The name of a value's variant.
fn variant(value: &impl std::fmt::Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphabetic).collect()
}

/// An expression in prefix form. The kinds that no test looks into are just named.
fn shape(expr: &Expr) -> String {
    let list = |associations: &[Association]| -> String {
        let choices =
            |it: &Association| it.choices.iter().map(|choice| shape(choice) + ":").collect::<String>();
        associations.iter().map(|it| format!(" {}{}", choices(it), shape(&it.value))).collect()
    };
    match &expr.kind {
        ExprKind::Name(name) => name.text.clone(),
        ExprKind::String(text, _) => format!("<{text}>"),
        ExprKind::Operator(operator, operands) => format!("({operator}{})", list(operands)),
        ExprKind::Apply(prefix, arguments) => format!("(apply {}{})", shape(prefix), list(arguments)),
        ExprKind::Aggregate(None, associations) => format!("(aggregate{})", list(associations)),
        ExprKind::Selected(prefix, name) => format!("{}.{name}", shape(prefix)),
        ExprKind::Attribute(prefix, name) => format!("{}'{name}", shape(prefix)),
        ExprKind::Parenthesized(inner) | ExprKind::Allocator(inner) => {
            format!("({} {})", variant(&expr.kind), shape(inner))
        }
        ExprKind::Qualified(left, right)
        | ExprKind::AndThen(left, right)
        | ExprKind::Range(left, right)
        | ExprKind::Ranged(left, right) => {
            format!("({} {} {})", variant(&expr.kind), shape(left), shape(right))
        }
        ExprKind::Unsupported(what) => format!("no {what}"),
        other => variant(other),
    }
}

#[test]
fn expressions_have_the_shapes_that_the_manual_gives() {
    for (text, expected) in [
        ("-A * B + C", "(+ (- (* A B)) C)"),
        ("A - B - C", "(- (- A B) C)"),
        ("-A ** B mod C", "(- (mod (** A B) C))"),
        ("not A and abs B /= C", "(and (not A) (/= (abs B) C))"),
        ("A and then B and then C", "(AndThen (AndThen A B) C)"),
        ("A not in B .. C | D or E", "(or Membership E)"),
        (r#""+" (A, P."-" (B))"#, "(apply <+> A (apply P.- B))"),
        ("A (T range L .. H)", "(apply A (Ranged T (Range L H)))"),
        ("A'Range (N) & B.all'Access", "(& (apply A'Range N) All'Access)"),
        (
            "Character'('(') & ''' & T'(')', ',')",
            "(& (& (Qualified Character '(') ''') (Qualified T (aggregate ')' ',')))",
        ),
        ("(A ! B => %5%%%, others => <>)", "(aggregate A:B:<5%> Others:Box)"),
        ("(A) + [A] + []", "(+ (+ (Parenthesized A) (aggregate A)) (aggregate))"),
        (
            "F (if A then B) + (raise E with M) + ((case A is when B => C))",
            "(+ (+ (apply F If) Raise) (Parenthesized Case))",
        ),
        ("(for some I in R => I) or (for Some in R => Some)", "(or Quantified (aggregate R:Some))"),
        ("new T (A) = new T'(A)", "(= (Allocator (apply T A)) (Allocator (Qualified T A)))"),
        ("(A with delta B => C)", "no delta aggregates"),
        ("(declare A : constant T := B; begin A)", "no declare expressions"),
        (r#"[for A of B => A]'Reduce ("+", 0)"#, "no reduction expressions"),
    ] {
        assert_eq!(shape(&expression(text)), expected, "{text}");
    }
}

#[test]
fn numbers_keep_their_digits() {
    for (text, expected) in [
        ("1_0", (vec![1, 0], 10, 0, false)),
        ("1.25E+3", (vec![1, 2, 5], 10, 1, true)),
        ("16#e.F#e-2", (vec![14, 15], 16, -3, true)),
        ("2:10:E5000", (vec![1, 0], 2, 5000, false)),
    ] {
        let ExprKind::Number(Number { digits, base, exponent, real }) = expression(text).kind else {
            panic!()
        };
        assert_eq!((digits, base, exponent, real), expected, "{text}");
    }
}

#[test]
fn the_forms_of_select_are_told_apart() {
    for (text, expected) in [
        ("pragma Page; when A => accept E (I) (X, Y : T); or terminate; pragma Page;", "Select"),
        ("delay 1.0; null; or accept E do null; end E;", "Select"),
        ("T.E; or delay until X;", "CancellableCall"),
        ("T.E; null; else null;", "CancellableCall"),
        ("T.E; then abort null;", "AsynchronousSelect"),
        ("delay 1.0; then abort null;", "AsynchronousSelect"),
    ] {
        assert_eq!(variant(&statements(&format!("select {text} end select;"))[0].kind), expected, "{text}");
    }
}

#[test]
fn words_reserved_since_2005_are_also_identifiers() {
    let found = declarations(
        "Overriding, Some : Interface; type Interface is synchronized interface and Synchronized;
         not overriding procedure Parallel; pragma Interface (C, Parallel);",
    );
    let kinds: Vec<_> = found.iter().map(|declaration| variant(&declaration.kind)).collect();
    assert_eq!(kinds, ["Object", "Type", "Subprogram", "Pragma"]);
    let found = statements("Parallel (1); parallel (2) for I in R loop null; end loop;");
    let calls = found.iter().map(|statement| match &statement.kind {
        StatementKind::Call(call) => shape(call),
        other => panic!("{other:?}"),
    });
    assert!(calls.eq(["(apply Parallel Number)", "no parallel constructs"]));
}

const UNITS: &str = "limited private with A.B; private package A.C is procedure Inner; end A.C;
generic with procedure Formal;
procedure A.G;
procedure A.G is\n procedure Inner is separate; begin null; end A.G;
separate (A.G) procedure Inner is begin null; end;
function I is new A.G;";

#[test]
fn a_text_has_the_same_outline_when_it_is_broken() {
    for text in [UNITS.into(), UNITS.replace("null;", "nul ?")] {
        let found = outline(&Source::decode("t", text.as_bytes()).unwrap());
        let found: Vec<_> =
            found.iter().map(|heading| format!("{} {:?}", heading.key, heading.role)).collect();
        assert_eq!(
            found,
            ["a.c Declaration", "a.g Declaration", "a.g Body", "a.g.inner Subunit", "i Declaration"]
        );
    }
}

#[test]
fn errors_give_their_cause_and_place() {
    for (text, column, message) in [
        ("X := A and B or C;", 14, "different logical operators"),
        ("X := 16#FG#;", 6, "not a number in base 16"),
        ("X := 17#1#;", 6, "from 2 to 16"),
        ("X := 1__0;", 6, "not a number in base 10"),
        ("X := 1E-1;", 6, "negative exponent"),
        ("X := 1.0E-5001;", 6, "beyond 5000"),
        ("X := 1E99999999999;", 6, "beyond 5000"),
        ("X := (others);", 13, "unexpected `)`; expected `=>`"),
        ("X := $Y;", 6, "not supported: preprocessor"),
        (r#"X := '["03C0"]';"#, 6, "not supported: characters in brackets"),
        (r#"X := "["A3"]";"#, 6, "not supported: characters in brackets"),
        ("L : loop null; end loop M;", 25, "expected `L`"),
        ("loop end loop;", 6, "expected a statement"),
        ("X := 1 -- one\nnull;", 7, "missing `;`"),
        ("select X := 1; else null; end select;", 8, "expected an accept, a delay or an entry call"),
        ("case X is pragma Assert (Y); when others => null; end case;", 11, "not supported: pragma Assert"),
    ] {
        let error = parsed(&format!("procedure P is begin\n{text}\nend;")).unwrap_err();
        assert!(error.starts_with(&format!("t:2:{column}: ")) && error.contains(message), "{text}: {error}");
    }
}

#[test]
fn a_text_that_is_cut_anywhere_gets_a_tree_or_an_error() {
    let text =
        format!("{UNITS} procedure \u{C9} is X : T := (16#F#E1, '\u{E9}', \"\u{1F980}\"); begin null; end;");
    for (end, _) in text.char_indices() {
        let _ = parsed(&text[..end]);
        outline(&Source::decode("t", &text.as_bytes()[..end]).unwrap());
    }
}

#[test]
fn every_way_to_nest_meets_a_limit() {
    let refuse_all = || {
        for (start, repeated) in [
            ("X : T := ", "("),
            ("X : T := ", "["),
            ("X : T := ", "F ("),
            ("X : T := A", ".B"),
            ("X : T := A", " and then A"),
            ("X : T := ", "new T range "),
            ("X : ", "access function return "),
            ("X : ", "array (T) of "),
            ("X : ", "not null "),
            ("type T is record ", "case D is when 1 => "),
            ("", "package P is "),
            ("", "generic package P is "),
            ("begin ", "if A then "),
            ("begin ", "select accept E do "),
            ("begin ", "null; exception when others => begin "),
        ] {
            let error = parsed(&format!("procedure P is {start}{}", repeated.repeat(5_000))).unwrap_err();
            assert!(error.contains("the limit"), "{repeated}: {error}");
        }
        let tall = format!("{}1{}", "1 + (".repeat(3), format!("){}", " + 1".repeat(400)).repeat(3));
        assert!(
            parsed(&format!("function F return T is ({tall});"))
                .unwrap_err()
                .contains("nests more than 1000")
        );
        // Breadth is not height.
        expression(&format!("({}1)", "1 + 1, ".repeat(5_000)));
    };
    thread::Builder::new().stack_size(STACK_SIZE).spawn(refuse_all).unwrap().join().unwrap();
}
