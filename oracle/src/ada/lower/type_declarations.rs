//! Type declarations (RM 3.2 to 3.10), but for records and tasks.

use std::rc::Rc;

use super::Lowerer;
use super::callable::{Callable, Target};
use super::code::Code;
use super::scope::Entity;
use super::term::{Form, Range};
use super::types::{Access, Array, Class, Constraint, DURATION, Subtype, Type, TypeId};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Expr, ExprKind, Name, Node};
use crate::machine::code::RoutineId;
use crate::machine::number::Domain;

impl Lowerer<'_> {
    pub(super) fn new_type(&mut self, name: &str, class: Class) -> TypeId {
        let ty = TypeId(self.types.all.len());
        self.types.all.push(Type {
            name: name.to_owned(),
            class,
            root: ty,
            first: Constraint::None,
            discriminants: Rc::new([]),
            home: self.scopes.current(),
            private_to: None,
            pool: self.draft.declare(&format!("a designated {name}"), RoutineId::ENVIRONMENT),
            epoch: None,
            own_equality: false,
            not_null: false,
        });
        ty
    }

    /// The type that a declaration completes, or else a new one.
    pub(super) fn declare_type(&mut self, name: &Name) -> Result<TypeId> {
        if let [Entity::Subtype(Subtype { ty, .. })] = self.local(name)[..]
            && matches!(self.types[ty].class, Class::Opaque)
            && self.types[ty].home == self.scopes.current()
        {
            return Ok(ty);
        }
        let ty = self.new_type(&name.text, Class::Opaque);
        self.declare(name, Entity::Subtype(Subtype::first(ty)))?;
        Ok(ty)
    }

    pub(super) fn partial_type(&mut self, node: &Node) -> Result<()> {
        let ty = self.declare_type(&node.declared_name()?)?;
        self.types[ty].private_to = node.has("private").then(|| self.scopes.current());
        self.scopes.enter(None);
        self.discriminant_part(node, ty)?;
        self.scopes.close();
        Ok(())
    }

    pub(super) fn type_declaration(&mut self, node: &Node) -> Result<()> {
        let ty = self.declare_type(&node.declared_name()?)?;
        let mut definitions = node.children.iter().filter(|child| child.kind.ends_with("_definition"));
        let definition = definitions.next().ok_or_else(|| node.refusal())?;
        if node.has("known_discriminant_part") && definition.kind != "record_type_definition" {
            return Err(node.span.unsupported("discriminants on types other than records and tasks"));
        }
        match definition.kind {
            "enumeration_type_definition" => {
                let literals =
                    definition.children.iter().filter(|child| !matches!(child.kind, "(" | "," | ")"));
                self.enumeration(ty, &literals.map(Node::name).collect::<Vec<_>>())?;
            }
            "signed_integer_type_definition" => self.integer_type(ty, definition)?,
            "modular_type_definition" => {
                let last = self.static_integer(&definition.expression_after("mod")?)?.saturating_sub(1);
                let last = i64::try_from(last).ok().filter(|last| *last >= 0);
                let last = last.ok_or_else(|| definition.span.unsupported("a modulus outside 1 .. 2**63"))?;
                self.types[ty].class = Class::Integer(Domain::Modular(last.cast_unsigned()));
            }
            "floating_point_definition" => self.float_type(ty, definition)?,
            "array_type_definition" => self.array_type(ty, definition)?,
            "record_type_definition" => self.record_type(ty, node, definition)?,
            "access_to_object_definition" => self.access_type(ty, definition, node.has("null_exclusion"))?,
            "derived_type_definition" => self.derived_type(ty, &definition.expression_after("new")?)?,
            _ => return Err(definition.refusal()),
        }
        if let Some(epoch) = self.aspect(node, "epoch")? {
            self.types[ty].epoch = self.expect(&epoch, DURATION)?.form.integer().map(|start| start as i64);
        }
        if self.types.any_part(ty, |part| part == ty) {
            return Err(node.span.error("this type contains itself"));
        }
        Ok(())
    }

    pub(super) fn enumeration(&mut self, ty: TypeId, literals: &[Name]) -> Result<()> {
        self.types[ty].class =
            Class::Enumeration(literals.iter().map(|literal| literal.text.clone()).collect());
        for (position, name) in literals.iter().enumerate() {
            let (result, target) = (Some(ty.into()), Target::Literal(position));
            let literal =
                Callable { name: name.clone(), parameters: Vec::new(), result, target, inherited: false };
            self.declare(name, Entity::Callable(literal.into()))?;
        }
        Ok(())
    }

    /// Its base range is the least that GNAT would choose.
    fn integer_type(&mut self, ty: TypeId, definition: &Node) -> Result<()> {
        let (low, high) = bounds(&*definition.expression_after("range")?)?;
        let (low, high) = (self.static_integer(&low)?, self.static_integer(&high)?);
        let mut classes = [8, 16, 32, 64].into_iter().map(|bits| Class::Integer(Domain::Signed(bits)));
        let class = classes.find(|class| class.base_range().covers(&Range::of(low.min(high), high.max(low))));
        self.types[ty].class =
            class.ok_or_else(|| definition.span.unsupported("integers of more than 64 bits"))?;
        self.types[ty].first = Constraint::Range(Range::of(low, high).into());
        Ok(())
    }

    fn float_type(&mut self, ty: TypeId, definition: &Node) -> Result<()> {
        let digits @ 1..=15 = self.static_integer(&definition.expression_after("digits")?)? else {
            return Err(definition.span.unsupported("floating point types of more than 15 digits"));
        };
        self.types[ty].class = Class::Float(digits as usize);
        if let Some(range) = definition.child("real_range_specification") {
            let (low, high) = bounds(&*range.expression_after("range")?)?;
            let mut bound = |expr| {
                let value = self
                    .alone(expr, "a real value", |class| matches!(class, Class::Fixed | Class::Float(_)))?;
                let value = self.convert(value, &ty.into()).form.number();
                value.map(Form::Static).ok_or_else(|| expr.span.error("expected a static value"))
            };
            self.types[ty].first = Constraint::Range(Range { low: bound(&low)?, high: bound(&high)? }.into());
        }
        Ok(())
    }

    pub(super) fn array_type(&mut self, ty: TypeId, definition: &Node) -> Result<()> {
        let (mut setup, mut indices) = (Code::default(), Vec::new());
        for index in definition.rest("(")?.list(",")? {
            indices.push(self.discrete_range(&index, None, &mut setup)?);
        }
        self.emit(setup)?;
        let component = self.component_subtype(definition)?;
        let bounded = !definition.has("index_subtype_definition");
        if bounded {
            self.types[ty].first =
                Constraint::Indices(indices.iter().map(|index| self.types.range(index)).collect());
        }
        self.types[ty].class = Class::Array(Array { indices, component, bounded }.into());
        Ok(())
    }

    pub(super) fn component_subtype(&mut self, owner: &Node) -> Result<Subtype> {
        let mut parts = owner.part("component_definition")?.cursor();
        parts.eat("aliased");
        self.elaborate(&parts.expression()?)
    }

    fn access_type(&mut self, ty: TypeId, definition: &Node, not_null: bool) -> Result<()> {
        let mut parts = definition.rest("access")?;
        let constant = parts.take("general_access_modifier").is_some_and(|modifier| modifier.has("constant"));
        let mut setup = Code::default();
        let target = self.subtype_indication(&parts.expression()?, &mut setup)?;
        let master = Some(self.collection_master(target.ty, &mut setup));
        self.types[ty].class = Class::Access(Access { target, constant, anonymous: false, master }.into());
        self.types[ty].not_null = not_null;
        self.emit(setup)
    }

    fn derived_type(&mut self, ty: TypeId, parent: &Rc<Expr>) -> Result<()> {
        let subtype = self.elaborate(parent)?;
        let Type { name, home, private_to, pool, .. } = self.types[ty].clone();
        let (first, source) = (self.types.constraint(&subtype).clone(), self.types[subtype.ty].clone());
        if matches!(source.class, Class::Opaque) {
            return Err(parent.span.error("a parent type must be complete"));
        }
        let hidden = source.private_to.filter(|_| matches!(self.view(subtype.ty), Class::Opaque));
        self.types[ty] = Type { name, home, private_to: hidden.or(private_to), pool, first, ..source };
        self.inherit(subtype.ty, ty)
    }
}

fn bounds(range: &Expr) -> Result<(Rc<Expr>, Rc<Expr>)> {
    match &range.kind {
        ExprKind::Range(low, high) => Ok((low.clone(), high.clone())),
        _ => Err(range.span.error("expected two bounds")),
    }
}
