//! The value that is received is the one that was sent, to the last digit and at any depth.

use rendez_oracle::verify::{Options, verify};

use crate::shorthand::expand;

#[derive(Debug, PartialEq)]
enum Judged {
    Same,
    SameWithWarning,
    Different,
}

/// Passes the pair both ways round, as arguments and as results, and wraps it in other values.
#[track_caller]
fn assert_all(expected: &Judged, pairs: &[[&str; 2]]) {
    let stories = [
        "A call 1 S.E value=X; S wait E; S begin 1 value=Y",
        "A call 1 S.E; S wait E; S begin 1; S end 1 value=Y; A return 1 served value=X",
    ];
    for pair in pairs {
        for (story, wrapper) in stories.iter().flat_map(|it| [(it, "@"), (it, r#"{"a":[0,{"b":@}],"c":1}"#)])
        {
            let [one, other] = pair.map(|value| wrapper.replace('@', value));
            let history = expand(story).replace("\"X\"", &one).replace("\"Y\"", &other);
            let verdict = verify(history.as_bytes(), Options::DEFAULT).unwrap();
            let judged = match (verdict.violation.map(|it| it.rule.number()), &verdict.warnings[..]) {
                (None, []) => Judged::Same,
                (None, [only]) if only.kind == "rounded_value" => Judged::SameWithWarning,
                (Some(8), []) => Judged::Different,
                other => panic!("{other:?}"),
            };
            assert_eq!(&judged, expected, "{pair:?}");
        }
    }
}

#[test]
fn numbers_differ_in_any_digit() {
    assert_all(
        &Judged::Different,
        &[
            ["36893488147419103233", "36893488147419103234"],
            ["-9223372036854775809", "-9223372036854775810"],
            ["18446744073709551616", "18446744073709552000"],
            ["9007199254740993", "9007199254740992.0"],
            ["100000000000000000000001", "1e23"],
            ["0.3", "0.30000000000000004"],
            ["1.00000000000000000001", "1.00000000000000000002"],
            ["0.1", "0.10000000000000000001"],
            ["1e400", "2e400"],
            ["1e-400", "0"],
            ["1e99999999999999999999", "1e99999999999999999998"],
            ["5", "-5"],
            ["10", "1"],
        ],
    );
}

#[test]
fn the_notation_of_a_number_does_not_count() {
    assert_all(
        &Judged::Same,
        &[
            ["1", "1.0"],
            ["1200", "1.2E+3"],
            ["0.05", "50e-3"],
            ["0", "-0.0"],
            ["1e400", "10e399"],
            ["36893488147419103233", "3.6893488147419103233e19"],
        ],
    );
}

#[test]
fn one_float_printed_to_two_precisions_gets_a_warning() {
    assert_all(
        &Judged::SameWithWarning,
        &[["0.1", "0.10000000000000001"], ["18446744073709551616", "1.8446744073709552e19"]],
    );
}

#[test]
fn spacing_escapes_and_the_order_of_keys_do_not_count() {
    assert_all(
        &Judged::Same,
        &[
            [r#"{"x":1,"y":[true,null]}"#, r#"{ "y": [ true, null ], "\u0078": 1 }"#],
            [r#""é𝄞/\n\"""#, r#""\u00E9\ud834\udd1e\/\u000a\u0022""#],
        ],
    );
}

#[test]
fn anything_else_does() {
    assert_all(
        &Judged::Different,
        &[
            ["[1,2]", "[2,1]"],
            ["[[1],2]", "[[1,2]]"],
            ["[]", "{}"],
            ["1", r#""1""#],
            ["null", "false"],
            ["true", "1"],
            [r#"{"x":1,"y":2}"#, r#"{"x":2,"y":1}"#],
            [r#"{"x":"y"}"#, r#"{"y":"x"}"#],
            [r#"{"x":1}"#, r#"{"x":1,"y":null}"#],
            [r#"{"x":1,"x":3}"#, r#"{"x":2,"x":3}"#],
            [r#""a b""#, r#""a  b""#],
            [r#""\\n""#, r#""\n""#],
            [r#""\ud800""#, r#""\ud801""#],
        ],
    );
}

#[test]
fn depth_is_no_limit() {
    let nested = |core| format!("{}{core}{}", "[".repeat(1_000), "]".repeat(1_000));
    assert_all(&Judged::Different, &[[&nested("1"), &nested("2")]]);
    assert_all(&Judged::Same, &[[&nested("1"), &nested("1.0")]]);
}
