//! GNAT project files.

use super::{assert_refused, directory, main_needing, package, printed};

/// What is printed given `p.gpr` and these other files. Its declarations are on its second line.
fn with_project(context: &str, declarations: &str, others: &[&str]) -> Result<String, String> {
    let (directory, _) = directory(&[
        ("p.gpr", &format!("{context} project P is\n{declarations}\nend P;")),
        ("src/Main.adb", &main_needing("A")),
        ("src/second.adb", &main_needing("B")),
        ("src/b.ada", &package("B", "b")),
        ("lib/deep/er/a.ada", &package("A", "a")),
        ("top.adb", &(package("C", "c") + &main_needing("C"))),
        ("broken.adc", "pragma ;"),
    ]);
    printed(&directory, &[&["p.gpr"], others].concat(), &[])
}

const DIRECTORIES: &str = r#"for Source_Dirs use ("src", "lib/**");"#;
const MAIN: &str = r#"for Main use ("main.adb");"#;

#[test]
fn source_directories_and_the_main_are_followed() {
    for (declarations, expected) in [
        (&*format!("{DIRECTORIES} {MAIN}"), "a"),
        (r#"for Source_Dirs use ("./**"); for Main use ("second");"#, "b"),
        (
            r#"FOR SOURCE_DIRS USE ("src\", "lib\deep\er"); for Main use ("x"); for Main use ("Main.adb");"#,
            "a",
        ),
        (r#"for Main use ("top.adb");"#, "c"),
    ] {
        assert_eq!(with_project("", declarations, &[]).unwrap(), expected, "{declarations}");
    }
}

#[test]
fn what_does_not_matter_is_passed_over() {
    let rest = r#"type Modes is ("a", "b"); Mode : Modes := external ("MODE", "a"); for Object_Dir use "obj/" & Mode;
        package Compiler is case Mode is
           when "a" | "c" => for Default_Switches ("ada") use Compiler'Switches & ("-g"); when others => null;
        end case; end Compiler;
        package Binder renames Other.Binder; 
        package Naming is for Casing use "MixedCase"; for Spec_Suffix ("Ada") use ".ads"; end Naming;"#;
    assert_eq!(with_project(r#"with "other";"#, &format!("{DIRECTORIES} {MAIN} {rest}"), &[]).unwrap(), "a");
}

#[test]
fn an_alire_crate_need_not_have_been_built() {
    let project = r#"with "config/p_config.gpr";
        project P is for Source_Dirs use ("src/", "config/"); for Main use ("p.adb"); end P;"#;
    let main = package("A", "a") + &main_needing("A");
    let with = |other| {
        let (directory, _) = directory(&[("p.gpr", project), ("src/p.adb", &main), (other, "")]);
        printed(&directory, &["p.gpr"], &[])
    };
    assert_eq!(with("alire.toml").unwrap(), "a");
    assert_refused(with("notes.txt"), "p.gpr:2:51: cannot read the directory config");
}

#[test]
fn a_file_after_the_project_chooses_the_main() {
    let several = format!(r#"for Main use ("main.adb", "second.adb"); {DIRECTORIES}"#);
    assert_eq!(with_project("", &several, &["src/second.adb"]).unwrap(), "b");
    assert_eq!(
        with_project("", &format!("for Main use Mains; {DIRECTORIES}"), &["src/Main.adb"]).unwrap(),
        "a"
    );
    assert_refused(with_project("", &several, &[]), "p.gpr:2:15: the project has several mains");
    assert_refused(with_project("", &several, &["p.gpr"]), "p.gpr: a second project file");
}

#[test]
fn what_matters_and_cannot_be_followed_is_refused() {
    for (declarations, start) in [
        (
            r#"for Source_Dirs use ("src/" & Mode);"#,
            "p.gpr:2:5: not supported: a variable or an expression as Source_Dirs",
        ),
        (
            r#"case M is when "a" => for Main use ("a"); end case;"#,
            "p.gpr:2:27: not supported: Main within a case",
        ),
        (
            r#"for Source_Files use ("a.adb");"#,
            "p.gpr:2:5: not supported: the project attribute Source_Files",
        ),
        (
            r#"package Naming is for Body ("A") use "x"; end Naming;"#,
            "p.gpr:2:23: not supported: the project attribute Body",
        ),
        (
            r#"package Naming is for Body_Suffix ("Ada") use ".2.ada"; end Naming;"#,
            "p.gpr:2:23: not supported: the project attribute Body_Suffix",
        ),
        (
            r#"package Compiler is for Switches (others) use ("-gnatec=x"); end;"#,
            "p.gpr:2:48: not supported: the switch",
        ),
        (r#"for Source_Dirs use ("absent");"#, "p.gpr:2:22: cannot read the directory absent"),
        (MAIN, "p.gpr:2:15: cannot find main.adb"),
        ("", "p.gpr:1:10: the project has no Main"),
        (r#"for Main use ("top.adb")"#, "p.gpr:2:25: syntax error: missing `;`"),
        (
            r#"for Main use ("top"); package Builder is for Global_Configuration_Pragmas use "broken.adc"; end;"#,
            "broken.adc:1:8: syntax error",
        ),
    ] {
        assert_refused(with_project("", declarations, &[]), start);
    }
    let needs_other =
        with_project(r#"with "lib.gpr";"#, &format!(r#"for Source_Dirs use ("src"); {MAIN}"#), &[]);
    assert_refused(
        needs_other,
        "p.gpr:1:6: not supported: with of another project, such as lib.gpr, which may hold `A`",
    );
    assert_refused(with_project("aggregate", "", &[]), "p.gpr:1:1: not supported: aggregate projects");
}
