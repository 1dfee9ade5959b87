//! The part of package Standard that Ada cannot express.

use std::rc::Rc;

use super::Lowerer;
use super::scope::Entity;
use super::term::Range;
use super::types::{Array, BOOLEAN, CHARACTER, Class, INTEGER, Subtype, UNIVERSAL_FIXED};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::Name;
use crate::machine::Exception;
use crate::machine::number::Domain;

impl Lowerer<'_> {
    pub(super) fn declare_standard(&mut self) -> Result<()> {
        let name = |text| Name::new(text, Span::default());
        let region = self.scopes.enter(Some(&name("Standard")));
        self.declare(&name("Standard"), Entity::Package(region))?;

        let indices = vec![Subtype::ranging(INTEGER, Range::of(1, i32::MAX))];
        let string = Array { indices, component: CHARACTER.into(), bounded: false };
        for (text, class) in [
            ("universal integer", Class::Integer(Domain::Signed(64))),
            ("universal real", Class::Float(15)),
            ("universal fixed", Class::Fixed),
            ("Boolean", Class::Opaque),
            ("Character", Class::Character),
            ("Integer", Class::Integer(Domain::Signed(32))),
            ("Duration", Class::Fixed),
            ("String", Class::Array(Rc::new(string))),
        ] {
            let ty = self.new_type(text, class);
            if ty > UNIVERSAL_FIXED {
                self.declare(&name(text), Entity::Subtype(ty.into()))?;
            }
        }
        self.enumeration(BOOLEAN, &[name("False"), name("True")])?;

        self.draft.exceptions = Exception::NAMES.map(String::from).into();
        for number in Exception::Constraint as usize..=Exception::Tasking as usize {
            self.declare(&name(Exception::NAMES[number]), Entity::Exception(number as i64))?;
        }
        Ok(())
    }
}
