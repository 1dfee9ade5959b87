//! The published JSON Schema takes just the lines that the reader takes.

use std::collections::BTreeSet;

use rendez_oracle::verify::{Options, verify};
use serde_json::{Value, json};

use crate::shorthand::expand;

const SCHEMA: &str = include_str!("../../../docs/history.schema.json");
const MANUAL: &str = include_str!("../../../docs/histories.md");

const ONE_OF_EACH: &str = "history; A call 1 S.E; S wait E; S begin 1; S give_up; S end 1; A return 1 served; \
    S complete; S requeue 1 T.F; A abort S; S create A; A await; A queued 1; S blocked; A reorder 1";

/// Knows the keywords that the schema uses, and panics at any other.
fn conforms(value: &Value, schema: &Value, root: &Value) -> bool {
    let integer = |it: &Value| it.as_u64().map(i128::from).or_else(|| it.as_f64().map(|it| it as i128));
    let is = |kind: &Value| match kind.as_str().unwrap() {
        "null" => value.is_null(),
        "boolean" => value.is_boolean(),
        "integer" => value.as_f64().is_some_and(|number| number.fract() == 0.0),
        "number" => value.is_number(),
        "string" => value.is_string(),
        "array" => value.is_array(),
        "object" => value.is_object(),
        other => panic!("unknown type {other}"),
    };
    let equals = |other: &Value| other == value || (value.is_number() && other.as_f64() == value.as_f64());
    schema.as_object().unwrap().iter().all(|(keyword, term)| {
        let mut terms = term.as_array().map_or(std::slice::from_ref(term), Vec::as_slice).iter();
        match keyword.as_str() {
            "$schema" | "$defs" | "title" | "description" => true,
            "$ref" => conforms(value, root.pointer(&term.as_str().unwrap()[1..]).unwrap(), root),
            "type" => terms.any(is),
            "const" | "enum" => terms.any(equals),
            "minimum" => integer(value).is_none_or(|number| Some(number) >= integer(term)),
            "maximum" => integer(value).is_none_or(|number| Some(number) <= integer(term)),
            "required" => terms.all(|field| value.get(field.as_str().unwrap()).is_some()),
            "items" => value.as_array().into_iter().flatten().all(|item| conforms(item, term, root)),
            "oneOf" => terms.filter(|choice| conforms(value, choice, root)).count() == 1,
            "properties" => (term.as_object().unwrap().iter())
                .all(|(field, schema)| value.get(field).is_none_or(|it| conforms(it, schema, root))),
            other => panic!("unknown keyword {other}"),
        }
    })
}

/// Every value that the schema has under this keyword.
fn find<'a>(schema: &'a Value, keyword: &str) -> Vec<&'a Value> {
    let children = schema.as_object().into_iter().flat_map(|it| it.values());
    let children = children.chain(schema.as_array().into_iter().flatten());
    children.flat_map(|child| find(child, keyword)).chain(schema.get(keyword)).collect()
}

fn fields(schema: &Value) -> BTreeSet<&str> {
    let properties = find(schema, "properties").into_iter();
    properties.flat_map(|it| it.as_object().unwrap().keys().map(String::as_str)).collect()
}

#[test]
fn any_value_in_any_field_of_any_event_gets_the_same_answer() {
    let schema: Value = serde_json::from_str(SCHEMA).unwrap();
    let odd = json!([
        null,
        true,
        0,
        1,
        1.0,
        1.5,
        -1,
        2147483647,
        2147483648_u32,
        -2147483649_i64,
        u64::MAX,
        1e18,
        1e30,
        "",
        "1",
        "word",
        [],
        ["E"],
        [1],
        {}
    ]);
    let words = find(&schema, "enum").into_iter().chain([&odd]).flat_map(|it| it.as_array().unwrap());
    let values: Vec<Option<&Value>> = words.chain(find(&schema, "const")).map(Some).chain([None]).collect();
    let mut answers = [0, 0];
    for sample in expand(ONE_OF_EACH).lines() {
        let sample: Value = serde_json::from_str(sample).unwrap();
        assert!(conforms(&sample, &schema, &schema), "{sample}");
        for field in fields(&schema).into_iter().chain(["unknown"]) {
            for value in &values {
                let mut line = sample.clone();
                match value {
                    Some(value) => line[field] = (*value).clone(),
                    None => drop(line.as_object_mut().unwrap().remove(field)),
                }
                let read = verify(line.to_string().as_bytes(), Options::DEFAULT);
                assert_eq!(conforms(&line, &schema, &schema), read.is_ok(), "{line}\n{read:?}");
                answers[usize::from(read.is_ok())] += 1;
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 1_000), "{answers:?}");
}

#[test]
fn schema_reader_and_manual_name_the_same_things() {
    let schema: Value = serde_json::from_str(SCHEMA).unwrap();
    let in_schema = find(&schema, "const").into_iter().filter_map(Value::as_str).collect::<BTreeSet<_>>();
    let refusal = verify(&br#"{"event":"?"}"#[..], Options::DEFAULT).unwrap_err().problem;
    let in_reader = refusal.split_once("the events are ").unwrap().1.replace(" and ", ", ");
    assert_eq!(in_schema, in_reader.split(", ").chain(["history"]).collect());
    assert_eq!(in_schema.len(), expand(ONE_OF_EACH).lines().count());
    let checks = crate::shorthand::judge("").checks;
    for word in in_schema.into_iter().chain(fields(&schema)).chain(checks.iter().map(|check| check.name)) {
        assert!(MANUAL.contains(&format!("`{word}`")), "the manual lacks `{word}`");
    }
}
