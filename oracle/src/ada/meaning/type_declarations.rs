//! Type declarations: scalar, array and access types, and the partial views of all (RM 3.2, 3.5, 3.6, 3.10, 7.3).

use std::rc::Rc;

use num_traits::{Signed, ToPrimitive};

use super::Analyser;
use super::callable::{Callable, Target};
use super::program::*;
use super::scopes::Entity;
use super::views::Privacy;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{
    self, Declaration, Discriminants, ExprKind as Syntax, Extension, Name, TypeDefinition,
};

/// The fewest of 8, 16, 32 and 64 bits that hold both integers.
fn width(low: &Exact, high: &Exact) -> Option<u32> {
    [8, 16, 32, 64].into_iter().find(|&bits| {
        let (least, most) = Class::Integer { bits }.base_range();
        [low, high].into_iter().all(|bound| (&least..=&most).contains(&bound))
    })
}

impl<'s> Analyser<'s> {
    /// A new type, or the one whose partial view this declaration completes.
    pub(super) fn declare_type(&mut self, name: &Name) -> Result<TypeId> {
        if let Some(Entity::Subtype(Subtype { ty, .. })) = self.scopes.local(&name.key).first()
            && let Privacy::Pending { private } = self.facts(*ty).privacy
        {
            self.facts[ty.0].privacy =
                if private { Privacy::Private(self.scopes.stamp()) } else { Privacy::Public };
            return Ok(*ty);
        }
        let ty = self.new_type(&name.text, Class::Opaque);
        self.declare(name, Entity::Subtype(Subtype::first(ty)))?;
        Ok(ty)
    }

    pub(super) fn constrain(&mut self, ty: TypeId, constraint: Constraint) {
        Rc::make_mut(&mut self.program[ty].limits).constraint = constraint;
    }

    pub(super) fn type_declaration(
        &mut self,
        declaration: &'s Declaration,
        discriminants: &'s Discriminants,
        definition: &'s TypeDefinition,
    ) -> Result<()> {
        let ty = self.declare_type(&declaration.names[0])?;
        let predicates = std::mem::take(&mut self.program[ty].limits).predicates.clone();
        self.program[ty].discriminants = Rc::default();
        self.program[ty].components = Rc::default();
        self.program[ty].has_unknown_discriminants |= matches!(discriminants, Discriminants::Unknown);
        match definition {
            TypeDefinition::Incomplete | TypeDefinition::Private(_) => {
                let private = matches!(definition, TypeDefinition::Private(_));
                self.facts[ty.0].privacy = Privacy::Pending { private };
                self.program[ty].hides_discriminants =
                    private && matches!(discriminants, Discriminants::Known(list) if list.is_empty());
                self.facts[ty.0].limited_view =
                    matches!(definition, TypeDefinition::Private(traits) if traits.limited);
                self.root_record(
                    ty,
                    discriminants,
                    matches!(definition, TypeDefinition::Private(traits) if traits.tagged),
                )?;
                self.leave_record();
            }
            TypeDefinition::Enumeration(literals) => self.enumeration(ty, literals)?,
            TypeDefinition::Integer(range) => {
                let (low, high) = self.static_range(range, Class::is_integer)?;
                let bits = width(&low, &high)
                    .ok_or_else(|| range.span.unsupported("integers of more than 64 bits"))?;
                self.scalar(ty, Class::Integer { bits }, Some((low, high)));
            }
            TypeDefinition::Modular(modulus) => {
                let last = (self.static_value(modulus, Class::is_integer)? - exact(1)).to_integer().to_u64();
                let class = Class::Modular {
                    last: last.ok_or_else(|| modulus.span.unsupported("integers of more than 64 bits"))?,
                };
                self.scalar(ty, class.clone(), Some(class.base_range()));
            }
            TypeDefinition::Float { digits, range } => {
                let accuracy = self.static_value(digits, Class::is_integer)?;
                let count = accuracy.to_integer().to_usize().filter(|count| (1..=15).contains(count));
                let digits = count
                    .ok_or_else(|| digits.span.unsupported("floating point types of more than 15 digits"))?;
                let range =
                    range.as_ref().map(|range| self.static_range(range, Class::is_real)).transpose()?;
                let fits = |(low, high): &(Exact, Exact)| {
                    low.abs().max(high.abs()) <= Class::Float { digits }.base_range().1
                };
                self.scalar(
                    ty,
                    Class::Float { digits: if range.as_ref().is_none_or(fits) { digits } else { 15 } },
                    range,
                );
                Rc::make_mut(&mut self.program[ty].limits).accuracy = Some(accuracy);
            }
            TypeDefinition::Fixed { delta, digits, range } => {
                self.fixed_type(ty, delta, digits.as_ref(), range.as_ref())?
            }
            TypeDefinition::Constructed(definition) => self.construct(ty, definition, true)?,
            TypeDefinition::Record(traits, list) => {
                (self.program[ty].class, self.program[ty].limited) = (Class::Record, traits.limited);
                let mut components = self.root_record(ty, discriminants, traits.tagged)?;
                self.components(list, &mut components, &[])?;
                self.program[ty].components = components.into();
                self.leave_record();
            }
            TypeDefinition::Interface(_, interfaces) => {
                self.program[ty].class = Class::Record;
                self.root_record(ty, discriminants, true)?;
                self.leave_record();
                self.implement_interfaces(ty, interfaces)?;
            }
            TypeDefinition::Derived { parent, interfaces, extension, traits } => {
                self.derived_type(ty, discriminants, parent, interfaces, extension)?;
                self.program[ty].limited |= traits.limited;
                if matches!(extension, Extension::Private) {
                    self.facts[ty.0].privacy = Privacy::Pending { private: true };
                }
            }
            TypeDefinition::FormalScalar => {
                return Err(declaration.span.error("`<>` belongs in a generic formal part"));
            }
        }
        if !predicates.is_empty() {
            Rc::make_mut(&mut self.program[ty].limits).predicates.extend(predicates);
        }
        self.type_aspects(ty, declaration)
    }

    fn static_range(&mut self, range: &'s syntax::Expr, suits: fn(&Class) -> bool) -> Result<(Exact, Exact)> {
        let Syntax::Range(low, high) = &range.kind else {
            return Err(range.span.error("expected `Low .. High`"));
        };
        Ok((self.static_value(low, suits)?, self.static_value(high, suits)?))
    }

    fn scalar(&mut self, ty: TypeId, class: Class, range: Option<(Exact, Exact)>) {
        if let Some((low, high)) = range {
            let (least, most) = class.base_range();
            let [low, high] =
                [low, high].map(|bound| class.machine_number(&bound).clamp(least.clone(), most.clone()));
            self.constrain(
                ty,
                Constraint::Range(Range { low: Expr::number(low, ty), high: Expr::number(high, ty) }),
            );
        }
        self.program[ty].class = class;
    }

    pub(super) fn enumeration(&mut self, ty: TypeId, literals: &[Name]) -> Result<()> {
        let class = Class::Enumeration(literals.iter().map(|literal| literal.text.clone()).collect());
        self.scalar(ty, class.clone(), Some(class.base_range()));
        for (position, literal) in literals.iter().enumerate() {
            let literal = Callable::new(
                literal.clone(),
                Vec::new(),
                Some(Subtype::first(ty)),
                Target::Literal(position),
            );
            let literal = self.add_primitive(ty, literal, Vec::new());
            self.scopes.declare(&literal.name.key.clone(), Entity::Callable(literal));
        }
        Ok(())
    }

    fn fixed_type(
        &mut self,
        ty: TypeId,
        delta: &'s syntax::Expr,
        digits: Option<&'s syntax::Expr>,
        range: Option<&'s syntax::Expr>,
    ) -> Result<()> {
        let (span, delta) = (delta.span, self.static_value(delta, Class::is_real)?);
        let digits = digits.map(|digits| self.static_value(digits, Class::is_integer)).transpose()?;
        let digits = digits.map(|digits| digits.to_integer().to_usize().unwrap_or(usize::MAX).min(40));
        let largest = digits.map(|digits| (exact(10).pow(digits as i32) - exact(1)) * &delta);
        let bounds = match (range, largest) {
            (Some(range), _) => self.static_range(range, Class::is_real)?,
            (None, Some(largest)) => (-largest.clone(), largest),
            (None, None) => return Err(span.error("a fixed point type needs a range")),
        };
        if !delta.is_positive() {
            return Err(span.error("a delta must be positive"));
        }
        let guess = delta.numer().bits() as i32 - delta.denom().bits() as i32;
        let power = [guess, guess - 1]
            .map(|exponent| exact(2).pow(exponent))
            .into_iter()
            .find(|power| *power <= delta);
        let small = power.filter(|_| digits.is_none()).unwrap_or(delta.clone());
        self.facts[ty.0].fixed_bounds = Some(bounds);
        self.set_small(ty, Fixed { small, delta, bits: 0, digits }, span)
    }

    /// Gives a fixed point type its small, and from that its size and range. A bound may be left out (RM 3.5.9(13)).
    pub(super) fn set_small(&mut self, ty: TypeId, fixed: Fixed, span: Span) -> Result<()> {
        let Some((low, high)) = self.facts(ty).fixed_bounds.clone().filter(|_| fixed.small.is_positive())
        else {
            return Err(span.unsupported("this small"));
        };
        let (least, most) = ((&low / &fixed.small).trunc(), (&high / &fixed.small).trunc());
        let bits = width(&least, &most).or_else(|| width(&(least + exact(1)), &(most - exact(1))));
        let bits = bits.ok_or_else(|| span.unsupported("fixed point types of more than 64 bits"))?;
        let bits = if fixed.digits.is_some() { 64 } else { bits };
        self.scalar(ty, Class::Fixed(Rc::new(Fixed { bits, ..fixed })), Some((low, high)));
        Ok(())
    }

    /// The type of an object, a component or a parameter that defines its own. Only what `collects` can own objects.
    pub(super) fn anonymous_type(&mut self, definition: &'s syntax::Expr, collects: bool) -> Result<Subtype> {
        let ty = self.new_type("an anonymous type", Class::Opaque);
        self.construct(ty, definition, collects)?;
        self.facts[ty.0].anonymous = self.program[ty].class.is_access();
        if let Class::Access(access) = &self.program[ty].class {
            self.program[ty].name = format!("access {}", self.type_name(access.target.ty));
        }
        Ok(Subtype::first(ty))
    }

    /// Defines an array or an access type.
    pub(super) fn construct(
        &mut self,
        ty: TypeId,
        definition: &'s syntax::Expr,
        collects: bool,
    ) -> Result<()> {
        self.program[ty].class = match &definition.kind {
            Syntax::NotNull(inner) => {
                Rc::make_mut(&mut self.program[ty].limits).not_null = true;
                return self.construct(ty, inner, collects);
            }
            Syntax::Array { indices, aliased, component } => {
                self.program[ty].has_aliased_components = *aliased;
                self.array_type(ty, indices, component)?
            }
            Syntax::Access(access) => match &**access {
                syntax::Access::Object { constant, target } => {
                    let target = self.subtype_indication(target)?;
                    if collects {
                        self.emit(StatementKind::Collection(ty));
                    }
                    Class::Access(Rc::new(Access {
                        target,
                        constant: *constant,
                        collection: collects.then_some(ty),
                    }))
                }
                syntax::Access::Subprogram { protected: true, .. } => {
                    return Err(definition.span.unsupported("protected objects"));
                }
                syntax::Access::Subprogram { profile, .. } => {
                    let name = Name::new(&self.program[ty].name, definition.span);
                    self.facts[ty.0].profile = Some(Rc::new(self.profile(&name, profile, true)?));
                    Class::AccessToSubprogram
                }
            },
            _ => return Err(definition.span.error("expected an array or an access type")),
        };
        Ok(())
    }

    fn array_type(
        &mut self,
        ty: TypeId,
        definitions: &'s [syntax::Expr],
        component: &'s syntax::Expr,
    ) -> Result<Class> {
        let (mut indices, mut bounded) = (Vec::new(), false);
        for definition in definitions {
            indices.push(match &definition.kind {
                Syntax::Ranged(mark, range) if matches!(range.kind, Syntax::Box) => {
                    self.subtype_mark(mark)?
                }
                _ => {
                    bounded = true;
                    self.discrete_range(definition, None)?
                }
            });
        }
        if bounded && self.program[ty].actual.is_none() {
            self.constrain(
                ty,
                Constraint::Index(indices.iter().map(|index| self.program.range(index)).collect()),
            );
        }
        let component = self.subtype_indication(component)?;
        Ok(Class::Array(Rc::new(Array { indices, component, bounded })))
    }
}
