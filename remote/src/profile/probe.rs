//! Finds out what one part of a type asks of serde, by pretending to be its input.

use std::any::type_name;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, EnumAccess, Error as _, IntoDeserializer};
use serde::de::{Deserializer, VariantAccess, Visitor};

/// A made-up value of a recursive type might have no end.
const MOST_DEPTH: usize = 64;

type Names = &'static [&'static str];

#[derive(Clone, Copy)]
pub enum Node {
    /// A variant with nothing in it has an empty name.
    Leaf(&'static str),
    Newtype,
    Option,
    Sequence,
    Map,
    Tuple(usize),
    Struct(Names),
    Enum(Names),
}

/// The part of `T` at the end of `path`, and the name of its visitor. It is `None` if the part lies behind another, in a
/// tuple or a map, that will not take a made-up value.
pub fn find<T: DeserializeOwned>(path: &[usize]) -> Option<(Node, &'static str)> {
    let found = Cell::new(None);
    _ = catch_unwind(AssertUnwindSafe(|| {
        T::deserialize(Probe { path: Some(path), depth: 0, found: &found })
    }));
    found.get()
}

#[derive(Clone, Copy)]
struct Probe<'a> {
    /// Off the path, it makes up values.
    path: Option<&'a [usize]>,
    depth: usize,
    found: &'a Cell<Option<(Node, &'static str)>>,
}

impl Probe<'_> {
    /// Stops at the end of the path. Otherwise it gives the part into which the path goes on, if it does.
    fn meet<V>(self, node: Node) -> Result<Option<usize>, Error> {
        match self.path {
            Some([next, ..]) => return Ok(Some(*next)),
            None if self.depth < MOST_DEPTH => return Ok(None),
            None => {}
            Some([]) => self.found.set(Some((node, type_name::<V>()))),
        }
        Err(Error::custom("the probe has ended"))
    }

    fn part(self, position: usize) -> Self {
        let path = self.path.and_then(|path| path.strip_prefix(&[position]));
        Self { path, depth: self.depth + 1, ..self }
    }

    fn parts<'de, V: Visitor<'de>>(self, count: usize, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_seq(SeqDeserializer::new((0..count).map(|position| self.part(position))))
    }
}

macro_rules! leaves {
    ($($method:ident $name:literal $visit:ident($($value:expr)?);)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            self.meet::<V>(Node::Leaf($name))?;
            visitor.$visit($($value)?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Error;

    // Numbers are not zero, and bytes are as long as a UUID, since those are what types check most.
    leaves! {
        deserialize_bool "bool" visit_bool(false);
        deserialize_u8 "u8" visit_u8(1);
        deserialize_u16 "u16" visit_u16(1);
        deserialize_u32 "u32" visit_u32(1);
        deserialize_u64 "u64" visit_u64(1);
        deserialize_u128 "u128" visit_u128(1);
        deserialize_i8 "i8" visit_i8(1);
        deserialize_i16 "i16" visit_i16(1);
        deserialize_i32 "i32" visit_i32(1);
        deserialize_i64 "i64" visit_i64(1);
        deserialize_i128 "i128" visit_i128(1);
        deserialize_f32 "f32" visit_f32(1.0);
        deserialize_f64 "f64" visit_f64(1.0);
        deserialize_char "char" visit_char('1');
        deserialize_str "str" visit_str("1");
        deserialize_string "str" visit_str("1");
        deserialize_identifier "str" visit_str("1");
        deserialize_bytes "bytes" visit_bytes(&[1; 16]);
        deserialize_byte_buf "bytes" visit_bytes(&[1; 16]);
        deserialize_unit "()" visit_unit();
        deserialize_any "any" visit_unit();
        deserialize_ignored_any "any" visit_unit();
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Error> {
        self.meet::<V>(Node::Newtype)?;
        visitor.visit_newtype_struct(self.part(0))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.meet::<V>(Node::Option)? {
            Some(_) => visitor.visit_some(self.part(0)),
            None => visitor.visit_none(),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.parts(self.meet::<V>(Node::Sequence)?.into_iter().count(), visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Error> {
        self.meet::<V>(Node::Tuple(length))?;
        self.parts(length, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let pair = self.meet::<V>(Node::Map)?.map(|_| (self.part(0), self.part(1)));
        visitor.visit_map(MapDeserializer::new(pair.into_iter()))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.meet::<V>(Node::Struct(fields))? {
            Some(field) => {
                visitor.visit_map(MapDeserializer::new([(fields[field], self.part(field))].into_iter()))
            }
            None => self.parts(fields.len(), visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let variant = self.meet::<V>(Node::Enum(variants))?.unwrap_or(0);
        visitor.visit_enum(Variant(variants.get(variant).unwrap_or(&""), self.part(variant)))
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

impl IntoDeserializer<'_> for Probe<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

struct Variant<'a>(&'static str, Probe<'a>);

impl<'de, 'a> EnumAccess<'de> for Variant<'a> {
    type Error = Error;
    type Variant = Probe<'a>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Probe<'a>), Error> {
        Ok((seed.deserialize(self.0.into_deserializer())?, self.1))
    }
}

impl<'de> VariantAccess<'de> for Probe<'_> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        self.meet::<()>(Node::Leaf("")).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_struct("", fields, visitor)
    }
}
