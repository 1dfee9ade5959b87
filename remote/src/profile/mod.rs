//! What the two sides must agree on about an entry: its name, and the shapes of its arguments and its result.
//!
//! A shape is what a type asks of serde. So it is the same under any compiler and whatever the type is called, and a
//! program in another language can state it.

mod probe;

use probe::Node;
use rendez::{Std, TaskType, relay};

use crate::protocol::Exported;
use crate::{Error, ErrorKind, Value};

/// Beyond these, the rest of a shape is `?`.
const MOST_PARTS: usize = 1000;
const MOST_DEPTH: usize = 32;

/// Describes the entry that `pick` takes, and then the members that follow it in its family, if it has one.
pub fn describe<T: TaskType, A: Value, R: Value>(
    pick: impl FnOnce(&T::As<Std>) -> &rendez::Entry<A, R>,
) -> Result<impl Fn(usize) -> Exported + 'static, Error> {
    let invalid = |text: String| Error::new(ErrorKind::Invalid, text);
    let (name, member) = relay::name_of::<T, A, R>(pick).ok_or_else(|| {
        invalid(format!("the closure must give an entry of the {} that it is given", T::NAME))
    })?;
    let profile = shape::<A>().and_then(|arguments| Ok(format!("{arguments} -> {}", shape::<R>()?)));
    let profile =
        profile.map_err(|why| invalid(format!("{}.{name} cannot be called remotely: {why}", T::NAME)))?;
    Ok(move |offset: usize| Exported {
        name: member.map_or_else(|| name.into(), |member| format!("{name}({})", member + offset)),
        profile: profile.clone(),
    })
}

fn shape<V: Value>() -> Result<String, String> {
    Survey { probe: probe::find::<V>, path: Vec::new(), visitors: Vec::new(), parts: 0 }.shape()
}

/// A walk over the parts of a type.
struct Survey {
    probe: fn(&[usize]) -> Option<(Node, &'static str)>,
    path: Vec<usize>,
    /// Those of the parts that lead here. To meet one again is to have found a recursive type.
    visitors: Vec<&'static str>,
    parts: usize,
}

impl Survey {
    fn shape(&mut self) -> Result<String, String> {
        self.parts += 1;
        let is_within_limits = self.parts <= MOST_PARTS && self.path.len() <= MOST_DEPTH;
        let Some((node, visitor)) = is_within_limits.then(|| (self.probe)(&self.path)).flatten() else {
            return Ok("?".into());
        };
        if self.visitors.contains(&visitor) {
            return Ok("rec".into());
        }
        self.visitors.push(visitor);
        let shape = match node {
            Node::Leaf(name) => name.into(),
            Node::Newtype => self.part(0)?,
            Node::Option => match self.part(0)? {
                inner if inner == "()" || inner.starts_with("option<") => {
                    return Err(format!("in option<{inner}>, `Some` could arrive as `None`, so use an enum"));
                }
                inner => format!("option<{inner}>"),
            },
            Node::Sequence => format!("[{}]", self.part(0)?),
            Node::Map => format!("map<{}, {}>", self.part(0)?, self.part(1)?),
            Node::Tuple(length) => {
                let parts = (0..length.min(MOST_PARTS)).map(|position| self.part(position));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                format!("({}{})", parts.join(", "), if length < 2 { "," } else { "" })
            }
            Node::Struct(fields) => self.named_parts(fields)?,
            Node::Enum(variants) => format!("enum {}", self.named_parts(variants)?),
        };
        self.visitors.pop();
        Ok(shape)
    }

    fn part(&mut self, position: usize) -> Result<String, String> {
        self.path.push(position);
        let shape = self.shape();
        self.path.pop();
        shape
    }

    /// They travel by name, so the order in which they are declared does not matter.
    fn named_parts(&mut self, names: &[&str]) -> Result<String, String> {
        let mut named = Vec::from_iter(names.iter().zip(0..));
        named.sort_unstable();
        let parts = named.into_iter().map(|(name, position)| {
            self.part(position)
                .map(|shape| if shape.is_empty() { (*name).into() } else { format!("{name}: {shape}") })
        });
        Ok(format!("{{{}}}", parts.collect::<Result<Vec<_>, _>>()?.join(", ")))
    }
}
