//! Reads the file `NAME.json` that stands beside a litmus program. `docs/litmus.md` describes the format.

use std::collections::BTreeSet;
use std::fmt;

use rendez_spec::{Profile, Rule, Time};
use serde::Deserialize;

use crate::outcome::{End, Outcome};

const VERSION: u32 = 1;

/// What the rules say of one program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expectation {
    /// The rules that the program is there to show.
    pub rules: Vec<Rule>,
    allowed: Vec<Allowed>,
    forbidden: Vec<(Outcome, Rule)>,
}

/// What it takes for an outcome to occur, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reach {
    /// It is possible even if computing takes no time.
    Ideal,
    /// It needs a task to be slow or late.
    Late,
    /// It is impossible.
    Never,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Allowed {
    outcome: Outcome,
    standard: Reach,
    strict: Reach,
    /// The rule whose strict reading forbids it.
    rule: Option<Rule>,
}

/// Why a text is no expectation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed(String);

impl Expectation {
    /// Reads and checks the text of an expectation file.
    pub fn parse(text: &str) -> Result<Self, Malformed> {
        let text = text.trim_start_matches('\u{feff}');
        // The version comes first, so that a newer file is not refused for some field that it has gained.
        let file::Header { version } = serde_json::from_str(text)?;
        if version != VERSION {
            return Err(Malformed(format!("version {version} is not known: only {VERSION} is")));
        }
        let file::Body { rules, outcomes, forbidden } = serde_json::from_str(text)?;
        let expectation = Self {
            rules: rules.into_iter().map(|rule| rule.0).collect(),
            allowed: outcomes.into_iter().map(Allowed::from).collect(),
            forbidden: forbidden.into_iter().map(file::Forbidden::into_pair).collect(),
        };
        expectation.check()?;
        Ok(expectation)
    }

    /// Every outcome that is possible under these switches.
    pub fn allowed(&self, time: Time, profile: Profile) -> BTreeSet<Outcome> {
        let most = if time == Time::Ideal { Reach::Ideal } else { Reach::Late };
        let possible = self.allowed.iter().filter(|allowed| allowed.under(profile) <= most);
        possible.map(|allowed| allowed.outcome.clone()).collect()
    }

    /// What it takes for `outcome` to occur under `profile`.
    pub fn reach(&self, outcome: &Outcome, profile: Profile) -> Reach {
        self.find(outcome).map_or(Reach::Never, |allowed| allowed.under(profile))
    }

    /// The rule that forbids `outcome` under `profile`, if it is impossible and the file says why.
    pub fn forbidding_rule(&self, outcome: &Outcome, profile: Profile) -> Option<Rule> {
        match self.find(outcome) {
            Some(allowed) => allowed.rule.filter(|_| allowed.under(profile) == Reach::Never),
            None => self.forbidden.iter().find(|(listed, _)| listed == outcome).map(|&(_, rule)| rule),
        }
    }

    fn find(&self, outcome: &Outcome) -> Option<&Allowed> {
        self.allowed.iter().find(|allowed| allowed.outcome == *outcome)
    }

    fn check(&self) -> Result<(), Malformed> {
        let mut seen = BTreeSet::new();
        let allowed = self.allowed.iter().map(|allowed| &allowed.outcome);
        let mut listed = allowed.chain(self.forbidden.iter().map(|(outcome, _)| outcome));
        if let Some(outcome) = listed.find(|&outcome| !seen.insert(outcome)) {
            return Err(Malformed(format!("the outcome {outcome} is listed twice")));
        }
        for Allowed { outcome, standard, strict, rule } in &self.allowed {
            let fault = if *standard == Reach::Never {
                "is never possible, so it belongs under \"forbidden\""
            } else if strict < standard {
                "cannot be easier to reach under the strict profile than under the standard one"
            } else if rule.is_some() != (*strict == Reach::Never) {
                "must have a \"rule\" if the strict profile forbids it, and only then"
            } else {
                continue;
            };
            return Err(Malformed(format!("the outcome {outcome} {fault}")));
        }
        Ok(())
    }
}

impl Allowed {
    fn under(&self, profile: Profile) -> Reach {
        if profile == Profile::Strict { self.strict } else { self.standard }
    }
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Malformed {}

impl From<serde_json::Error> for Malformed {
    fn from(error: serde_json::Error) -> Self {
        Self(error.to_string())
    }
}

/// The shape of the JSON.
mod file {
    use super::{Allowed, Deserialize, End, Outcome, Reach, Rule};

    #[derive(Deserialize)]
    pub struct Header {
        pub version: u32,
    }

    #[derive(Deserialize)]
    pub struct Body {
        pub rules: Vec<Numbered>,
        pub outcomes: Vec<Possible>,
        pub forbidden: Vec<Forbidden>,
    }

    #[derive(Deserialize)]
    pub struct Possible {
        end: End,
        output: Vec<String>,
        standard: Reach,
        strict: Reach,
        rule: Option<Numbered>,
    }

    #[derive(Deserialize)]
    pub struct Forbidden {
        end: End,
        output: Vec<String>,
        rule: Numbered,
    }

    #[derive(Deserialize)]
    #[serde(try_from = "u8")]
    pub struct Numbered(pub Rule);

    impl TryFrom<u8> for Numbered {
        type Error = String;

        fn try_from(number: u8) -> Result<Self, String> {
            Rule::from_number(number).map(Self).ok_or_else(|| format!("there is no rule {number}"))
        }
    }

    impl From<Possible> for Allowed {
        fn from(Possible { end, output, standard, strict, rule }: Possible) -> Self {
            Self { outcome: Outcome { end, output }, standard, strict, rule: rule.map(|rule| rule.0) }
        }
    }

    impl Forbidden {
        pub fn into_pair(self) -> (Outcome, Rule) {
            (Outcome { end: self.end, output: self.output }, self.rule.0)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = r#"{"version": 1, "rules": [36], "outcomes": [
        {"end": "finished", "output": ["refused"], "standard": "ideal", "strict": "ideal"},
        {"end": "finished", "output": ["slow"], "standard": "late", "strict": "late"},
        {"end": "finished", "output": ["served"], "standard": "ideal", "strict": "never", "rule": 36}],
        "forbidden": [{"end": "deadlock", "output": [], "rule": 35}]}"#;

    fn finished(line: &str) -> Outcome {
        Outcome::new(End::Finished, line)
    }

    #[test]
    fn each_setting_has_its_own_set() {
        let sample = Expectation::parse(SAMPLE).unwrap();
        let set = |lines: &[&str]| lines.iter().map(|line| finished(line)).collect::<BTreeSet<_>>();
        assert_eq!(sample.allowed(Time::Any, Profile::Standard), set(&["refused", "slow", "served"]));
        assert_eq!(sample.allowed(Time::Ideal, Profile::Standard), set(&["refused", "served"]));
        assert_eq!(sample.allowed(Time::Any, Profile::Strict), set(&["refused", "slow"]));
        assert_eq!(sample.allowed(Time::Ideal, Profile::Strict), set(&["refused"]));
        assert_eq!(sample.reach(&finished("slow"), Profile::Strict), Reach::Late);
        assert_eq!(sample.reach(&finished("other"), Profile::Standard), Reach::Never);
    }

    #[test]
    fn only_an_impossible_outcome_has_a_rule_against_it() {
        let sample = Expectation::parse(SAMPLE).unwrap();
        let rule = |outcome, profile| sample.forbidding_rule(&outcome, profile).map(Rule::number);
        assert_eq!(rule(finished("served"), Profile::Strict), Some(36));
        assert_eq!(rule(finished("served"), Profile::Standard), None);
        assert_eq!(rule(Outcome::new(End::Deadlock, ""), Profile::Standard), Some(35));
        assert_eq!(rule(finished("other"), Profile::Standard), None);
    }

    #[test]
    fn a_slip_is_named() {
        for (right, wrong, message) in [
            (r#""version": 1, "rules""#, r#""version": 2, "laws""#, "version 2 is not known"),
            ("[36]", "[51]", "there is no rule 51 at line 1"),
            ("deadlock", "hang", "unknown variant `hang`"),
            (r#"["slow"]"#, r#"["refused"]"#, "listed twice"),
            (r#""deadlock", "output": []"#, r#""finished", "output": ["slow"]"#, "listed twice"),
            (r#""standard": "late""#, r#""standard": "never""#, "belongs under"),
            (r#""strict": "late""#, r#""strict": "ideal""#, "cannot be easier"),
            (r#", "rule": 36"#, "", "must have a \"rule\""),
        ] {
            let error = Expectation::parse(&SAMPLE.replace(right, wrong)).unwrap_err().to_string();
            assert!(error.contains(message), "{wrong}: {error}");
        }
    }
}
