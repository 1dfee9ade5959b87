//! Objects, named numbers, and the constants that hold what must be evaluated only once (RM 3.3).

use super::Analyser;
use super::aspects::is_volatile;
use super::program::*;
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Declaration, DeclarationKind, Name};

impl<'s> Analyser<'s> {
    pub(super) fn new_object(&mut self, name: &str, subtype: Subtype, kind: ObjectKind) -> ObjectId {
        let place = &self.scopes.place;
        let owner = (!self.in_expression).then_some(place.subprogram);
        self.program.objects.push(Object {
            name: name.to_owned(),
            subtype,
            kind,
            volatile: false,
            owner,
            level: place.level,
        });
        ObjectId(self.program.objects.len() - 1)
    }

    pub(super) fn name_of(&self, object: ObjectId) -> Expr {
        Expr::new(ExprKind::Object(object), self.program[object].subtype.clone())
    }

    pub(super) fn initialise(&mut self, object: ObjectId, value: Option<Expr>) {
        self.emit(StatementKind::Declare(object, value, self.scopes.place.group));
    }

    /// A value that can be used again without being evaluated again.
    pub(super) fn keep(&mut self, value: Expr) -> Expr {
        match *value.kind {
            ExprKind::Static(_) => value,
            ExprKind::Object(object) if self.program[object].kind == ObjectKind::Constant => value,
            _ => {
                let kept = self.new_object("a temporary value", value.subtype.clone(), ObjectKind::Constant);
                self.initialise(kept, Some(value));
                self.name_of(kept)
            }
        }
    }

    /// As `keep`, but a composite object is not copied.
    pub(super) fn hold(&mut self, value: Expr) -> Expr {
        match *value.kind {
            _ if self.program[value.ty()].class.is_elementary() => self.keep(value),
            ExprKind::Object(_) => value,
            _ => self.rename("a temporary name", value),
        }
    }

    /// Another name for an object, or for a value that is kept.
    pub(super) fn rename(&mut self, name: &str, object: Expr) -> Expr {
        if matches!(*object.kind, ExprKind::Static(_) | ExprKind::Object(_)) {
            return object;
        }
        let object = self.with_root_kept(&object).unwrap_or(object);
        let kind = ObjectKind::View { variable: self.is_variable(&object) };
        let view = self.new_object(name, object.subtype.clone(), kind);
        self.program[view].level = self.level(&object).unwrap_or(self.scopes.place.level);
        self.program[view].volatile = self.program.is_volatile(&object);
        self.emit(StatementKind::Rename(view, object));
        self.name_of(view)
    }

    pub(super) fn object_declaration(&mut self, name: &'s Name, declaration: &'s Declaration) -> Result<()> {
        let (object, value) = self.described_object(name, declaration)?;
        let Object { kind, subtype, .. } = &self.program[object];
        let (constant, subtype) = (*kind == ObjectKind::Constant, subtype.clone());
        let aliased = matches!(declaration.kind, DeclarationKind::Object { aliased: true, .. });
        if let Some(Entity::Value(earlier)) = self.scopes.local(&name.key).first()
            && let ExprKind::Object(deferred) = *earlier.kind
            && self.deferred.remove(&deferred).is_some()
        {
            self.program[deferred].subtype = subtype;
            let known = value.as_ref().and_then(|value| self.static_constant(value));
            self.initialise(deferred, value);
            self.scopes.declare(&name.key, Entity::Value(known.unwrap_or(self.name_of(deferred))));
            return Ok(());
        }
        match value {
            None if constant => drop(self.deferred.insert(object, name)),
            Some(ref value)
                if constant
                    && !aliased
                    && let Some(known) = self.static_constant(value) =>
            {
                return self.declare(name, Entity::Value(known));
            }
            _ => {
                self.note_tasks(subtype.ty);
                self.initialise(object, value);
            }
        }
        self.declare(name, Entity::Value(self.name_of(object)))
    }

    /// The object that a declaration describes, and its first value.
    pub(super) fn described_object(
        &mut self,
        name: &Name,
        declaration: &'s Declaration,
    ) -> Result<(ObjectId, Option<Expr>)> {
        let DeclarationKind::Object { constant, subtype, initial, .. } = &declaration.kind else {
            return Err(declaration.span.error("expected the declaration of an object"));
        };
        let subtype = self.subtype_indication(subtype)?;
        let value = initial.as_ref().map(|initial| self.expect(initial, &subtype)).transpose()?;
        if value.is_none() && !constant && !self.program.is_definite(&subtype) {
            return Err(name.span.error(format!("`{name}` needs a constraint or an initial value")));
        }
        let kind = if *constant { ObjectKind::Constant } else { ObjectKind::Variable };
        let object = self.new_object(&name.text, subtype, kind);
        self.program[object].volatile = is_volatile(declaration);
        Ok((object, value))
    }

    /// The value that a constant with this first value has, if that is static and within its type's range.
    pub(super) fn static_constant(&self, value: &Expr) -> Option<Expr> {
        let class = &self.program[value.ty()].class;
        let (number, (low, high)) = (class.machine_number(value.exact()?), class.base_range());
        (low <= number && number <= high).then(|| Expr::new(ExprKind::Static(number), value.subtype.clone()))
    }

    pub(super) fn number_declaration(&mut self, names: &[Name], expr: &'s syntax::Expr) -> Result<()> {
        let value = self.alone(expr, "a number", Class::is_numeric)?;
        let ty = if self.view(value.ty()).is_integer() { UNIVERSAL_INTEGER } else { UNIVERSAL_REAL };
        let value = match value.exact() {
            Some(number) => Expr::number(number.clone(), ty),
            // 'Width is static, but only the running program works it out.
            None if value.ty() == UNIVERSAL_INTEGER => self.keep(value),
            None => return Err(expr.span.error("expected a static value")),
        };
        names.iter().try_for_each(|name| self.declare(name, Entity::Value(value.clone())))
    }

    /// A part of a function's result, where the whole result is kept for as long as the part (RM 7.6.1(13)).
    fn with_root_kept(&mut self, part: &Expr) -> Option<Expr> {
        let mut root = |whole: &Expr| match *whole.kind {
            ExprKind::Call(_) => Some(self.rename("a result", whole.clone())),
            _ => self.with_root_kept(whole),
        };
        let kind = match &*part.kind {
            ExprKind::Component(whole, position) => ExprKind::Component(root(whole)?, *position),
            ExprKind::Index(whole, indices) => ExprKind::Index(root(whole)?, indices.clone()),
            ExprKind::Slice(whole, range) => ExprKind::Slice(root(whole)?, range.clone()),
            _ => return None,
        };
        Some(Expr::new(kind, part.subtype.clone()))
    }
}
