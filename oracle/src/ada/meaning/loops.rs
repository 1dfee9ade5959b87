//! Loops. Those over arrays and containers are written out as plain ones (RM 5.5, 5.5.2, 5.7).

use super::Analyser;
use super::callable::Callable;
use super::callees::callables;
use super::choices::among;
use super::names::last_name;
use super::program::*;
use super::scopes::Entity;
use super::statements::Construct;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Iteration, Name};

/// Emits the statements of one round.
type Round<'a, 's> = &'a mut dyn FnMut(&mut Analyser<'s>) -> Result<()>;

/// The same, given the loop parameter.
type Step<'a, 's> = &'a mut dyn FnMut(&mut Analyser<'s>, Expr) -> Result<()>;

impl<'s> Analyser<'s> {
    pub(super) fn loop_statement(
        &mut self,
        name: Option<&Name>,
        scheme: &'s syntax::Scheme,
        list: &'s [syntax::Statement],
    ) -> Result<()> {
        let (end, text) = (self.new_label(), name.map_or("", |name| &name.text));
        self.constructs.push(Construct::Loop { key: text.to_lowercase(), end });
        let scheme = match scheme {
            syntax::Scheme::Forever => Some(Scheme::Forever),
            syntax::Scheme::While(condition) => Some(Scheme::While(self.condition(condition)?)),
            syntax::Scheme::For(iteration) => {
                self.iterate(iteration, text, end, &mut |this| {
                    let statements = this.statements(list);
                    this.out.extend(statements);
                    Ok(())
                })?;
                None
            }
        };
        if let Some(scheme) = scheme {
            let statements = self.statements(list);
            self.emit(StatementKind::Loop(scheme, statements));
            self.emit(StatementKind::Label(end));
        }
        self.constructs.pop();
        Ok(())
    }

    pub(super) fn exit(
        &mut self,
        name: Option<&'s syntax::Expr>,
        condition: Option<&'s syntax::Expr>,
    ) -> Result<()> {
        let wanted = name.and_then(last_name);
        let end = self.enclosing(|construct| match construct {
            Construct::Loop { key, end } if wanted.is_none_or(|name| name.key == *key) => Some(*end),
            _ => None,
        });
        let kind = StatementKind::Goto(end.ok_or_else(|| self.span.error("this is within no such loop"))?);
        match condition.map(|condition| self.condition(condition)).transpose()? {
            Some(condition) => self.emit_if(condition, vec![Statement { kind, span: self.span }]),
            None => self.emit(kind),
        }
        Ok(())
    }

    /// Emits a loop with this name, and the label of its `end`.
    pub(super) fn iterate(
        &mut self,
        iteration: &'s Iteration,
        name: &str,
        end: LabelId,
        round: Round<'_, 's>,
    ) -> Result<()> {
        let round = &mut |this: &mut Self, parameter: Expr| {
            this.scopes.enter(name);
            this.declare(&iteration.name, Entity::Value(parameter))?;
            let filter = iteration.filter.as_ref().map(|filter| this.condition(filter)).transpose()?;
            let (statements, ()) = this.collect(|this| round(this))?;
            this.scopes.close();
            match filter {
                Some(filter) => this.emit_if(filter, statements),
                None => this.out.extend(statements),
            }
            Ok(())
        };
        if !iteration.of && self.complete(|this| this.is_range(&iteration.domain))? {
            let subtype = self.discrete_range(&iteration.domain, None)?;
            self.count_through(&iteration.name.text, &subtype, iteration.reverse, round)?;
        } else {
            // What it goes through lasts until the loop is left.
            let (mut declarations, ()) = self.collect(|this| this.traverse(iteration, round))?;
            let statements = declarations.pop().into_iter().collect();
            self.emit(StatementKind::Block(Body {
                declarations,
                statements,
                begin: self.span,
                end: self.span,
                ..Body::default()
            }));
        }
        self.emit(StatementKind::Label(end));
        Ok(())
    }

    fn count_through(
        &mut self,
        name: &str,
        subtype: &Subtype,
        reverse: bool,
        round: Step<'_, 's>,
    ) -> Result<()> {
        let parameter = self.new_object(name, subtype.clone(), ObjectKind::Constant);
        let (mut statements, ()) = self.collect(|this| round(this, this.name_of(parameter)))?;
        let mut range = self.program.range(subtype);
        if !self.program.limits(subtype).predicates.is_empty() {
            let values = self
                .values(subtype)
                .ok_or_else(|| self.span.unsupported("a loop over a subtype with this predicate"))?;
            let (low, high) = (values.iter().map(|it| it.0).min(), values.iter().map(|it| it.1).max());
            range = Range::between(low.unwrap_or(1), high.unwrap_or(0), subtype.ty);
            let kind = StatementKind::If(
                vec![(self.span, among(&self.name_of(parameter), &values), statements)],
                Vec::new(),
            );
            statements = vec![Statement { kind, span: self.span }];
        }
        self.emit(StatementKind::Loop(Scheme::For { parameter, range, reverse }, statements));
        Ok(())
    }

    /// Emits some declarations, and then one loop.
    fn traverse(&mut self, iteration: &'s Iteration, round: Step<'_, 's>) -> Result<()> {
        let domain = &iteration.domain;
        let ty = self
            .complete(|this| this.sole_type(domain, "an array, a container or an iterator", |_, _| true))?;
        let whole = self.resolve_variable(domain, &Subtype::base(ty))?;
        let whole = self.dereference(whole);
        let whole = self.hold(whole);
        if !iteration.of {
            return self.follow(whole, iteration, round);
        } else if self.array(whole.ty()).is_some() {
            return self.components_of(&whole, Vec::new(), iteration, round);
        }
        let refusal = || domain.span.error("expected an array or a container");
        let (name, _) = self.type_aspect(whole.ty(), "default_iterator").ok_or_else(refusal)?;
        let needs_nothing =
            |it: &Callable| it.parameters[1..].iter().all(|parameter| parameter.default.is_some());
        let start = self
            .prefixed_operations(whole.ty(), name)
            .into_iter()
            .find(|it| needs_nothing(it))
            .ok_or_else(refusal)?;
        let iterator = self.call_with(&start, vec![whole.clone()])?;
        let iterator = self.hold(iterator);
        self.follow(iterator, iteration, &mut |this, cursor| {
            let functions = this.indexing_functions(whole.ty(), this.is_variable(&whole));
            let takes_it = |it: &&std::rc::Rc<Callable>| {
                it.parameters
                    .get(1)
                    .is_some_and(|it| this.program.real(it.subtype.ty) == this.program.real(cursor.ty()))
            };
            let index = functions.iter().find(takes_it).ok_or_else(refusal)?;
            let (declarations, element) = this.collect(|this| {
                let mut element = this.call_with(index, vec![whole.clone(), cursor])?;
                if this.reference_discriminant(element.ty()).is_some() {
                    let reference = this.hold(element);
                    element = this.through_reference(reference);
                }
                this.loop_element(iteration, element)
            })?;
            let (statements, ()) = this.collect(|this| round(this, element))?;
            this.emit(StatementKind::Block(Body {
                declarations,
                statements,
                begin: this.span,
                end: this.span,
                ..Body::default()
            }));
            Ok(())
        })
    }

    /// The loop parameter that stands for an element.
    fn loop_element(&mut self, iteration: &'s Iteration, element: Expr) -> Result<Expr> {
        let view = self.rename(&iteration.name.text, element);
        let Some(mark) = &iteration.subtype else { return Ok(view) };
        let ty = self.subtype_indication(mark)?.ty;
        Ok(Expr { subtype: self.retyped(&view.subtype, ty), ..view })
    }

    fn components_of(
        &mut self,
        array: &Expr,
        indices: Vec<Expr>,
        iteration: &'s Iteration,
        round: Step<'_, 's>,
    ) -> Result<()> {
        let class = self.array(array.ty()).ok_or_else(|| self.span.error("expected an array"))?;
        if indices.len() == class.indices.len() {
            let component = Expr::new(ExprKind::Index(array.clone(), indices), class.component.clone());
            let element = self.loop_element(iteration, component)?;
            return round(self, element);
        }
        let whole = (array.subtype.clone(), Some(array.clone()));
        let [low, high] =
            [Bound::First, Bound::Last].map(|bound| self.bound(&whole, indices.len(), bound, self.span));
        let range = Range { low: self.keep(low?), high: self.keep(high?) };
        self.count_through(
            "an index",
            &Subtype::ranging(range.low.ty(), range),
            iteration.reverse,
            &mut |this, index| this.components_of(array, [&indices[..], &[index]].concat(), iteration, round),
        )
    }

    /// A call with these first arguments, and defaults for the rest.
    fn call_with(&mut self, callable: &Callable, mut values: Vec<Expr>) -> Result<Expr> {
        values.extend(
            callable.parameters.iter().skip(values.len()).filter_map(|parameter| parameter.default.clone()),
        );
        self.apply(callable, values, self.span)
    }

    /// The loop over the cursors that an iterator gives.
    fn follow(&mut self, iterator: Expr, iteration: &'s Iteration, round: Step<'_, 's>) -> Result<()> {
        let refusal = || iteration.domain.span.error("expected a range or an iterator");
        let operation = |key| {
            self.prefixed_operations(iterator.ty(), &Name::new(key, self.span))
                .into_iter()
                .next()
                .ok_or_else(refusal)
        };
        let [first, next] =
            if iteration.reverse { ["Last", "Previous"] } else { ["First", "Next"] }.map(operation);
        let mut instances =
            self.program.ancestry(iterator.ty()).into_iter().rev().map(|ty| self.facts(ty).region);
        let has_element = instances
            .find_map(|region| callables(self.scopes.formals(region, "has_element")).next())
            .ok_or_else(refusal)?;

        let (start, next) = (self.call_with(&*first?, vec![iterator.clone()])?, next?);
        let cursor = self.new_object(
            &iteration.name.text,
            Subtype::base(self.program.real(start.ty())),
            ObjectKind::Variable,
        );
        self.initialise(cursor, Some(start));
        let cursor = self.name_of(cursor);
        let goes_on = self.call_with(&has_element, vec![cursor.clone()])?;
        let (statements, ()) = self.collect(|this| {
            round(this, cursor.clone())?;
            let following = this.call_with(&next, vec![iterator, cursor.clone()])?;
            this.emit(StatementKind::Assign(cursor, following));
            Ok(())
        })?;
        self.emit(StatementKind::Loop(Scheme::While(goes_on), statements));
        Ok(())
    }
}
