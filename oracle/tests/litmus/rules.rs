//! The tables of `RULES.md`, held to the model and the programs.

use rendez_spec::Rule;

use crate::{CASES, Case, assert_none};

/// The rules that are not the run time's to keep.
const KEPT_ELSEWHERE: [(Rule, &str); 3] =
    [(Rule::OwnerAccepts, "compiler"), (Rule::SelectShape, "compiler"), (Rule::PriorityInherited, "kernel")];

struct Row {
    rule: Rule,
    manual: &'static str,
    kept_by: &'static str,
    programs: Vec<&'static str>,
}

fn rows() -> Vec<Row> {
    let row = |line: &'static str| {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        let number: u8 = cells.get(1)?.parse().ok()?;
        let ["", _, _, manual, kept_by, programs, ""] = cells[..] else { panic!("not five cells: {line}") };
        let rule = Rule::from_number(number).unwrap_or_else(|| panic!("the model has no rule {number}"));
        Some(Row { rule, manual, kept_by, programs: programs.split('`').skip(1).step_by(2).collect() })
    };
    include_str!("../../../spec/RULES.md").lines().filter_map(row).collect()
}

fn shows(case: &Case, rule: Rule) -> bool {
    case.expectation.rules.contains(&rule)
}

/// The run-time rules for which none of `cases` both names the rule and takes a step that follows it.
fn untested(cases: &[&Case]) -> Vec<Rule> {
    let takes = |case: &Case, rule| case.explorations.iter().any(|found| found.rules.contains(rule));
    let rules = rows().into_iter().filter(|row| row.kept_by == "run time").map(|row| row.rule);
    rules.filter(|&rule| !cases.iter().any(|case| shows(case, rule) && takes(case, rule))).collect()
}

#[test]
fn each_run_time_rule_has_a_program_that_takes_its_step() {
    assert_none(untested(&CASES.iter().collect::<Vec<_>>()).iter().map(|rule| format!("untested: {rule}")));
}

#[test]
fn a_rule_is_untested_if_its_program_is_gone_or_only_names_it() {
    let rule = Rule::RequeueOfAborted;
    let mut cases: Vec<&Case> = CASES.iter().filter(|case| !shows(case, rule)).collect();
    assert_eq!(untested(&cases), [rule]);

    let expectation = r#"{"version": 1, "rules": [42], "outcomes": [], "forbidden": []}"#;
    let idle = Case::new("idle", "procedure Idle is begin null; end Idle;", expectation);
    cases.push(&idle);
    assert_eq!(untested(&cases), [rule]);
}

#[test]
fn the_tables_have_the_model_s_rules_and_clauses() {
    let rows = rows();
    assert_eq!(rows.iter().map(|row| row.rule).collect::<Vec<_>>(), Rule::ALL);
    for Row { rule, manual, kept_by, .. } in rows {
        assert_eq!(manual.split(", ").next(), Some(rule.clause()), "{rule}");
        let elsewhere = KEPT_ELSEWHERE.iter().find(|(other, _)| *other == rule);
        assert_eq!(kept_by, elsewhere.map_or("run time", |(_, keeper)| keeper), "{rule}");
    }
}

#[test]
fn each_row_lists_the_programs_that_name_its_rule() {
    assert_none(rows().into_iter().filter_map(|Row { rule, programs, .. }| {
        let names: Vec<&str> = CASES.iter().filter(|case| shows(case, rule)).map(|case| case.name).collect();
        (programs != names).then(|| format!("rule {} must list `{}`", rule.number(), names.join("`, `")))
    }));
    let unlisted = CASES.iter().filter(|case| case.expectation.rules.is_empty());
    assert_none(unlisted.map(|case| format!("{} names no rule", case.name)));
}
