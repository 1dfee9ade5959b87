//! The order in which library units are elaborated.

use super::{assert_refused, body, directory, main_needing, package, printed, spec};

fn elaborated(parts: &[&str]) -> Result<String, String> {
    printed(&directory(&[("all.ada", &parts.concat())]).0, &["all.ada"], &[])
}

#[test]
fn it_is_that_of_the_with_clauses() {
    assert_eq!(elaborated(&[&package("A", "a"), &package("B", "b"), &main_needing("B, A")]).unwrap(), "b a");
}

/// A's body must wait for B's declaration, and so B's body would come first.
fn with_late_body(a: &str, before_b: &str) -> Result<String, String> {
    elaborated(&[
        a,
        "with B;",
        &body("A", "a"),
        "with A;",
        &spec("B"),
        before_b,
        &body("B", "b"),
        &main_needing("Text_IO, B"),
    ])
}

#[test]
fn pragma_elaborate_brings_a_body_forward() {
    assert_eq!(with_late_body(&spec("A"), "").unwrap(), "b a");
    assert_eq!(with_late_body(&spec("A"), "with A; pragma Elaborate (A);").unwrap(), "a b");
}

#[test]
fn a_generic_body_comes_before_the_units_that_see_it() {
    let a = "package A is procedure Op; generic package G is end; end;";
    assert_eq!(with_late_body(a, "").unwrap(), "a b");
}

#[test]
fn pragmas_that_cannot_be_obeyed_are_refused() {
    let (a, b) = (body("A", "a"), body("B", "b"));
    let parts =
        [&*spec("A"), &spec("B"), "with B; pragma Elaborate (B);", &a, "with A; pragma Elaborate (A);", &b];
    assert_refused(
        elaborated(&[&parts.concat(), &main_needing("A")]),
        "all.ada:4:14: `A` depends on itself through with clauses and pragmas",
    );
}

#[test]
fn elaborate_all_reaches_through_bodies() {
    // A's body needs B, and so B's body is asked to precede itself.
    let refusal = with_late_body(&spec("A"), "with A; pragma Elaborate_All (A);");
    assert_refused(refusal, "all.ada:6:14: `B` depends on itself");
}

#[test]
fn a_limited_with_is_refused_by_name_and_not_as_a_cycle() {
    let parts = ["limited with B;", &package("A", "a"), "with A;", &package("B", "b"), &main_needing("A")];
    assert_refused(elaborated(&parts), "all.ada:1:14: not supported: limited with clauses");
}
