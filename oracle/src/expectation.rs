//! Reads the file `NAME.json` that stands beside a litmus program. `docs/litmus.md` describes the format.

use std::collections::BTreeSet;
use std::fmt;

use rendez_spec::{Profile, Rule, Time};
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::encoding::{decode_utf16, marked_utf16};
use crate::outcome::{End, Outcome};

const VERSION: u32 = 1;
const NOT_TEXT: &str = "this is not UTF-8; save the file in that encoding";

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
    /// Reads and checks an expectation file, which is UTF-8, or UTF-16 with a byte-order mark.
    pub fn read(bytes: &[u8]) -> Result<Self, Malformed> {
        let Some(encoding) = marked_utf16(bytes) else {
            let end = str::from_utf8(bytes).err().map(|error| error.valid_up_to());
            return match bytes.iter().position(|&byte| byte == 0).into_iter().chain(end).min() {
                None => Self::parse(&String::from_utf8_lossy(bytes)),
                Some(end) => Err(Malformed::after(&bytes[..end], NOT_TEXT)),
            };
        };
        match decode_utf16(encoding, bytes) {
            Ok(text) if bytes.len().is_multiple_of(2) && !text.contains('\0') => Self::parse(&text),
            Ok(text) | Err(text) => {
                let end = text.find('\0').unwrap_or(text.len());
                Err(Malformed::after(&text.as_bytes()[..end], NOT_TEXT))
            }
        }
    }

    /// Reads and checks the text of an expectation file.
    pub fn parse(text: &str) -> Result<Self, Malformed> {
        let text = text.trim_start_matches('\u{feff}');
        // The version comes first, so that a newer file is not refused for some field that it has gained.
        let file::Header { version } = serde_json::from_str(text)?;
        let refuse = |part: &RawValue, why: &str| {
            let offset = part.get().as_ptr().addr() - text.as_ptr().addr();
            Err(Malformed::after(&text.as_bytes()[..offset], why))
        };
        if version.get() != VERSION.to_string() {
            return refuse(version, &format!("version {version} is not known: only {VERSION} is"));
        }
        let file::Body { rules, outcomes, forbidden } = serde_json::from_str(text)?;
        let expectation = Self {
            rules: rules.into_iter().map(|rule| rule.0).collect(),
            allowed: outcomes.into_iter().map(Allowed::from).collect(),
            forbidden: forbidden.into_iter().map(file::Forbidden::into_pair).collect(),
        };
        let Some((position, why)) = expectation.first_slip() else { return Ok(expectation) };
        let file::Places { outcomes, forbidden } = serde_json::from_str(text)?;
        refuse([outcomes, forbidden].concat()[position], &why)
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

    /// What is wrong with the first outcome that makes no sense, and its position among all of them.
    fn first_slip(&self) -> Option<(usize, String)> {
        let allowed = self.allowed.iter().map(|allowed| (&allowed.outcome, allowed.slip()));
        let listed = allowed.chain(self.forbidden.iter().map(|(outcome, _)| (outcome, None)));
        let mut seen = BTreeSet::new();
        listed.enumerate().find_map(|(position, (outcome, slip))| {
            let slip = if !seen.insert(outcome) {
                "is listed twice"
            } else if outcome.output.iter().any(|line| line.contains('\n')) {
                "must have one string for each line"
            } else {
                slip?
            };
            Some((position, format!("the outcome {outcome} {slip}")))
        })
    }
}

impl Allowed {
    fn slip(&self) -> Option<&'static str> {
        if self.standard == Reach::Never {
            Some("is never possible, so it belongs under \"forbidden\"")
        } else if self.strict < self.standard {
            Some("cannot be easier to reach under the strict profile than under the standard one")
        } else if self.rule.is_some() != (self.strict == Reach::Never) {
            Some("must have a \"rule\" if the strict profile forbids it, and only then")
        } else {
            None
        }
    }

    fn under(&self, profile: Profile) -> Reach {
        if profile == Profile::Strict { self.strict } else { self.standard }
    }
}

impl Malformed {
    /// A fault in what follows the text `before`.
    fn after(before: &[u8], why: &str) -> Self {
        Self(format!("line {}: {why}", before.split(|&byte| byte == b'\n').count()))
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
        let (line, column, text) = (error.line(), error.column(), error.to_string());
        Self(format!("line {line}: {}", text.trim_end_matches(&format!(" at line {line} column {column}"))))
    }
}

/// The shape of the JSON.
mod file {
    use serde::de::{DeserializeOwned, Deserializer, IntoDeserializer};

    use super::{Allowed, Deserialize, End, Outcome, RawValue, Reach, Rule};

    #[derive(Deserialize)]
    #[serde(expecting = "an object with a \"version\"")]
    pub struct Header<'a> {
        #[serde(borrow)]
        pub version: &'a RawValue,
    }

    /// The text of each outcome, to tell its line by.
    #[derive(Deserialize)]
    pub struct Places<'a> {
        #[serde(borrow)]
        pub outcomes: Vec<&'a RawValue>,
        #[serde(borrow)]
        pub forbidden: Vec<&'a RawValue>,
    }

    #[derive(Deserialize)]
    pub struct Body {
        pub rules: Vec<Numbered>,
        pub outcomes: Vec<Possible>,
        pub forbidden: Vec<Forbidden>,
    }

    #[derive(Deserialize)]
    #[serde(expecting = "an outcome, which is an object")]
    pub struct Possible {
        #[serde(deserialize_with = "word")]
        end: End,
        output: Vec<String>,
        #[serde(deserialize_with = "word")]
        standard: Reach,
        #[serde(deserialize_with = "word")]
        strict: Reach,
        rule: Option<Numbered>,
    }

    #[derive(Deserialize)]
    #[serde(expecting = "an outcome, which is an object")]
    pub struct Forbidden {
        #[serde(deserialize_with = "word")]
        end: End,
        output: Vec<String>,
        rule: Numbered,
    }

    /// Reads an enum from a string alone. Left to itself, serde_json takes an object too, and calls anything else
    /// a syntax error.
    fn word<'de, D: Deserializer<'de>, T: DeserializeOwned>(json: D) -> Result<T, D::Error> {
        T::deserialize(String::deserialize(json)?.into_deserializer())
    }

    #[derive(Deserialize)]
    #[serde(try_from = "serde_json::Value")]
    pub struct Numbered(pub Rule);

    impl TryFrom<serde_json::Value> for Numbered {
        type Error = String;

        fn try_from(number: serde_json::Value) -> Result<Self, String> {
            let rule = number.as_u64().and_then(|number| Rule::from_number(number.try_into().ok()?));
            rule.map(Self).ok_or_else(|| format!("there is no rule {number}"))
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
    fn marked_encodings_read_alike_and_others_are_refused() {
        let text = format!("\u{feff}{}", SAMPLE.replace("slow", "müde").replace('\n', "\r\n"));
        let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
        for bytes in [text.as_bytes(), &utf16(u16::to_le_bytes), &utf16(u16::to_be_bytes)] {
            assert_eq!(
                Expectation::read(bytes).unwrap().reach(&finished("müde"), Profile::Strict),
                Reach::Late
            );
        }
        let latin1: Vec<u8> = text.chars().skip(1).map(|character| character as u8).collect();
        let (unmarked, cut) = (&utf16(u16::to_le_bytes)[2..], &utf16(u16::to_le_bytes)[..9]);
        for (bytes, line) in [(&latin1[..], 3), (unmarked, 1), (cut, 1)] {
            assert_eq!(Expectation::read(bytes).unwrap_err().0, format!("line {line}: {NOT_TEXT}"));
        }
    }

    #[test]
    fn a_slip_is_named_with_its_line() {
        for (right, wrong, line, cause) in [
            (r#""version": 1, "rules""#, r#""version": 2, "laws""#, 1, "version 2 is not known"),
            ("[36]", "[51]", 1, "there is no rule 51"),
            ("[36]", "[300]", 1, "there is no rule 300"),
            ("deadlock", "hang", 5, "unknown variant `hang`"),
            (r#""deadlock""#, "null", 5, "null, expected a string"),
            (r#""finished""#, "0", 2, "integer `0`, expected a string"),
            (r#""standard": "late""#, r#""standard": true"#, 3, "`true`, expected a string"),
            (r#""never""#, r#"{"never": null}"#, 4, "map, expected a string"),
            (r#""outcomes": ["#, r#""outcomes": ["served","#, 1, "expected an outcome"),
            (r#""forbidden": ["#, r#""forbidden": [35,"#, 5, "expected an outcome"),
            (r#""forbidden""#, r#""forbiden""#, 5, "missing field `forbidden`"),
            (r#"["slow"]"#, r#"["slow",]"#, 3, "expected value"),
            (r#"["slow"]"#, r#"["refused"]"#, 3, "listed twice"),
            (r#""deadlock", "output": []"#, r#""finished", "output": ["slow"]"#, 5, "listed twice"),
            ("slow", r"slow\n", 3, "one string for each line"),
            (r#""standard": "late""#, r#""standard": "never""#, 3, "belongs under"),
            (r#""strict": "late""#, r#""strict": "ideal""#, 3, "cannot be easier"),
            (r#", "rule": 36"#, "", 4, "must have a \"rule\""),
        ] {
            let error = Expectation::parse(&SAMPLE.replace(right, wrong)).unwrap_err().to_string();
            assert!(
                error.starts_with(&format!("line {line}: ")) && error.contains(cause),
                "{wrong}: {error}"
            );
        }
    }
}
