//! Units are found by what files hold.

use std::fs;

use super::{assert_refused, body, directory, main_needing, package, printed, spec};

/// What a main procedure that needs `P` prints among these neighbours, with `one` and `two` given by `-I`.
fn among(neighbours: &[(&str, &str)]) -> Result<String, String> {
    let main = main_needing("P");
    let own = [("main.adb", &*main), ("one/empty.ada", ""), ("two/empty.ada", "")];
    printed(&directory(&[&own, neighbours].concat()).0, &["main.adb"], &["one", "two"])
}

#[test]
fn a_file_may_have_any_name_and_be_in_any_directory_given() {
    let (spec, body, both) = (spec("P"), body("P", "found"), package("P", "found"));
    for neighbours in [
        &[("P.ads", &*spec), ("P.ADB", &body)][..],
        &[("first.a", &spec), ("Second.Ada", &body)],
        &[("p.ads", &spec), ("two/p_body.adb", &body)],
        &[("one/p.ads", &spec), ("two/p.adb", &body)],
        &[("p.ads", "package Q is end;"), ("both.ads", &both)],
    ] {
        assert_eq!(among(neighbours).unwrap(), "found", "{neighbours:?}");
    }
    assert_refused(among(&[("p.txt", &both)]), "main.adb:1:6: cannot find `P`");
}

#[test]
fn gnats_name_wins_and_then_the_earlier_directory() {
    let (right, wrong) = (package("P", "right"), package("P", "wrong"));
    for (winner, loser) in
        [("two/p.ads", "a.ada"), ("two/P.ADS", "a.ada"), ("z.ada", "one/a.ada"), ("one/z.a", "two/a.a")]
    {
        assert_eq!(among(&[(winner, &right), (loser, &wrong)]).unwrap(), "right", "{winner}");
    }
}

#[test]
fn two_files_that_hold_a_unit_are_named() {
    let (spec, body) = (spec("P"), body("P", "either"));
    assert_refused(
        among(&[("a.ads", &spec), ("b.ads", &spec)]),
        "main.adb:1:6: `P` is in both a.ads and b.ads",
    );
    assert_refused(
        among(&[("p.ads", &spec), ("new.adb", &body), ("old.adb", &body)]),
        "p.ads:1:9: the body of `P` is in both new.adb and old.adb",
    );
}

#[test]
fn a_file_that_has_given_one_unit_gives_the_others() {
    let right = format!("{} with Q; package P is end;", package("Q", "right"));
    assert_eq!(among(&[("a.ada", &package("Q", "wrong")), ("b.ada", &right)]).unwrap(), "right");
}

#[test]
fn other_neighbours_do_no_harm() {
    let huge = package("P", "huge") + &"-".repeat(2 << 20);
    let neighbours = [
        ("right.ada", &*(package("P", "right") + &main_needing("Absent"))),
        ("huge.ada", &huge),
        ("broken.adb", "with P; procedure Broken is\n   package P is ?"),
        ("nested.adb", "procedure Other is\npackage P is end;\nbegin null; end;"),
        ("Main.ads", "package Main is end;"),
        ("libp.a", "!<arch>\n\0\u{1}package"),
        ("odd.ada", "p\0p"),
        ("folder.ada/inside", ""),
    ];
    assert_eq!(among(&neighbours).unwrap(), "right");
    // Nothing calls for a body, so this one is another program's.
    assert_eq!(among(&[("p.ads", "package P is end;"), ("other.ada", &package("P", "wrong"))]).unwrap(), "");
}

#[cfg(unix)]
#[test]
fn links_and_pipes_do_no_harm() {
    let (directory, _) = directory(&[("main.adb", &main_needing("P")), ("real.ada", &package("P", "found"))]);
    for (target, link) in [("real.ada", "link.ada"), ("absent", "dangling.ada"), ("loop.ada", "loop.ada")] {
        std::os::unix::fs::symlink(target, directory.path().join(link)).unwrap();
    }
    assert!(
        std::process::Command::new("mkfifo")
            .arg(directory.path().join("pipe.ada"))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(printed(&directory, &["main.adb"], &[]).unwrap(), "found");
}

#[test]
fn a_broken_file_that_holds_the_unit_gives_its_error() {
    assert_refused(
        among(&[("x.ads", "package P is\n   X : Integer\nend P;")]),
        "x.ads:2:15: syntax error: missing `;`",
    );
    let broken = package("Q", "q") + &body("P", "p").replace("begin", "?");
    assert_refused(among(&[("p.ads", &spec("P")), ("x.ada", &broken)]), "x.ada:5:41: syntax error");
}

#[test]
fn children_and_subunits_are_found_too() {
    let (directory, _) = directory(&[
        ("main.adb", "with P.Child; procedure Main is task T; task body T is separate; begin null; end;"),
        ("a.ada", "package P is end;"),
        ("b.ada", &package("P.Child", "child")),
        ("c.ada", "separate (Main) task body T is procedure Deep is separate; begin Deep; end;"),
        ("d.ada", "with Q; separate (Main.T) procedure Deep is begin null; end;"),
        ("e.ada", &package("Q", "q")),
    ]);
    assert_eq!(printed(&directory, &["main.adb"], &[]).unwrap(), "child q");
    fs::remove_file(directory.path().join("d.ada")).unwrap();
    assert_refused(
        printed(&directory, &["main.adb"], &[]),
        "c.ada:1:42: cannot find the subunit `Main.T.Deep`",
    );
}

#[test]
fn only_gnats_name_shadows_a_built_in_unit() {
    for (name, expected) in [("calendar.ads", "own"), ("Calendar.ads", "own"), ("other.ada", "")] {
        let files = [("main.adb", &*main_needing("Calendar")), (name, &package("Calendar", "own"))];
        assert_eq!(printed(&directory(&files).0, &["main.adb"], &[]).unwrap(), expected, "{name}");
    }
}

#[test]
fn thousands_of_neighbours_are_searched_up_to_a_limit() {
    let (directory, _) = directory(&[("main.adb", &main_needing("Unit_1234"))]);
    for n in 0..3_000 {
        fs::write(directory.path().join(format!("{n}.ada")), package(&format!("Unit_{n}"), "found")).unwrap();
    }
    assert_eq!(printed(&directory, &["main.adb"], &[]).unwrap(), "found");
    for n in 0..64 {
        fs::File::create(directory.path().join(format!("big{n}.ada"))).unwrap().set_len(1 << 20).unwrap();
    }
    assert_refused(printed(&directory, &["main.adb"], &[]), "main.adb:1:6: cannot look for `Unit_1234`");
    assert_eq!(printed(&directory, &["main.adb", "1234.ada"], &[]).unwrap(), "found");
}
