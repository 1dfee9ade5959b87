//! Whether two names differ by no more than a slip of the hand.

/// A name without its case, spaces, underscores and combining accents.
pub struct Spelling(Vec<char>);

impl Spelling {
    pub fn of(name: &str) -> Self {
        Self(
            name.chars()
                .filter(|&it| !it.is_whitespace() && !matches!(it, '_' | '\u{300}'..='\u{36f}'))
                .flat_map(char::to_lowercase)
                .collect(),
        )
    }

    /// Near enough to suggest for a name that is known to be wrong.
    pub fn is_near(&self, other: &Self) -> bool {
        self.0 == other.0 || self.slip(other, 3).is_some()
    }

    /// So near that one may be wrong, although both are in use. `Ping` and `Pong` are not, and nor are
    /// `Server_A` and `Server_B`.
    pub fn looks_like_a_slip_for(&self, other: &Self) -> bool {
        let is_label = |(one, another, rest): (&[char], &[char], &[char])| {
            matches!((one, another), ([a], [b]) if a.is_ascii() && b.is_ascii())
                && !rest.iter().any(|it| it.is_alphabetic())
        };
        self.0 == other.0 || self.slip(other, 5).is_some_and(|slip| !is_label(slip))
    }

    /// If one letter is added, dropped, changed or swapped with the next: the two parts that differ, and what
    /// follows them. A digit or a sign tells numbered names apart, so it is no slip.
    fn slip<'a>(&'a self, other: &'a Self, shortest: usize) -> Option<(&'a [char], &'a [char], &'a [char])> {
        let (one, another) = (&self.0[..], &other.0[..]);
        let start = one.iter().zip(another).take_while(|(a, b)| a == b).count();
        let end =
            one[start..].iter().rev().zip(another[start..].iter().rev()).take_while(|(a, b)| a == b).count();
        let parts = (&one[start..one.len() - end], &another[start..another.len() - end]);
        let is_slip = match parts {
            ([_], [] | [_]) | ([], [_]) => true,
            ([a, b], [c, d]) => a == d && b == c,
            _ => false,
        };
        let is_of_letters = || !parts.0.iter().chain(parts.1).any(|&it| it.is_numeric() || it == '-');
        (is_slip && is_of_letters() && one.len().max(another.len()) >= shortest)
            .then(|| (parts.0, parts.1, &one[one.len() - end..]))
    }
}
