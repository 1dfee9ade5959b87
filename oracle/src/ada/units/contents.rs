//! What a compilation unit's own text says about the other units that it needs.

use std::collections::HashSet;

use crate::ada::syntax::{
    Declaration, DeclarationKind as Kind, Expr, ExprKind, Implementation, Name, Package, TypeDefinition, Unit,
};

/// The units that a unit's with clauses name, with `limited` or without.
pub fn withed(unit: &Unit, limited_ones: bool) -> impl Iterator<Item = Name> {
    let clauses = unit.context.iter().filter_map(move |clause| match &clause.kind {
        Kind::With { limited, units } if *limited == limited_ones => Some(units),
        _ => None,
    });
    clauses.flatten().map(|path| Name::join(path))
}

/// The library units that must be declared before a unit: its parent, and those in its with clauses.
pub fn needs(unit: &Unit) -> impl Iterator<Item = Name> {
    let parent = (!unit.is_subunit && !unit.parent.is_empty()).then(|| Name::join(&unit.parent));
    parent.into_iter().chain(withed(unit, false))
}

/// The keys of the units named by the pragmas of this name in a unit's context.
pub fn named_by_pragma(unit: &Unit, key: &str) -> Vec<String> {
    let arguments = unit.context.iter().filter_map(|clause| match &clause.kind {
        Kind::Pragma(pragma) if pragma.name.key == key => Some(&pragma.arguments),
        _ => None,
    });
    arguments.flatten().filter_map(|argument| full_key(&argument.value)).collect()
}

fn full_key(name: &Expr) -> Option<String> {
    match &name.kind {
        ExprKind::Name(name) => Some(name.key.clone()),
        ExprKind::Selected(prefix, name) => Some(format!("{}.{}", full_key(prefix)?, name.key)),
        _ => None,
    }
}

/// The names of a body's stubs, which may stand only in its outermost declarative part (RM 10.1.3(13)).
pub fn stubs(unit: &Unit) -> Vec<Name> {
    let declarations = match &unit.item.kind {
        Kind::Subprogram(_, Implementation::Body(body)) | Kind::PackageBody(body) | Kind::TaskBody(body) => {
            &body.declarations[..]
        }
        _ => &[],
    };
    let is_stub =
        |item: &&Declaration| matches!(item.kind, Kind::Stub | Kind::Subprogram(_, Implementation::Separate));
    declarations.iter().filter(is_stub).flat_map(|stub| stub.names.clone()).collect()
}

pub fn is_parameterless_procedure_body(unit: &Unit) -> bool {
    matches!(&unit.item.kind, Kind::Subprogram(profile, Implementation::Body(_))
        if !unit.is_subunit && profile.parameters.is_empty() && profile.result.is_none())
}

fn items(package: &Package) -> impl Iterator<Item = &Declaration> {
    package.visible.iter().chain(&package.private)
}

/// Whether a declaration, or one within it, is completed by a body (RM 7.2(4)).
pub fn requires_body(declaration: &Declaration) -> bool {
    match &declaration.kind {
        Kind::Subprogram(_, Implementation::Later) | Kind::Task(_) | Kind::Protected(_) => true,
        Kind::Generic(_, unit) => requires_body(unit),
        Kind::Package(package) => {
            asks_for_early_body(declaration) || items(package).any(requires_body) || defers_a_type(package)
        }
        _ => false,
    }
}

/// Whether a private part leaves an incomplete type for the body to complete.
fn defers_a_type(package: &Package) -> bool {
    let mut incomplete = HashSet::new();
    for item in &package.private {
        match (&item.kind, &item.names[..]) {
            (Kind::Type(_, TypeDefinition::Incomplete), [name]) => incomplete.insert(&name.key),
            (_, [name]) => incomplete.remove(&name.key),
            _ => continue,
        };
    }
    !incomplete.is_empty()
}

/// Whether a package has the pragma or aspect Elaborate_Body.
pub fn asks_for_early_body(declaration: &Declaration) -> bool {
    let Kind::Package(package) = &declaration.kind else { return false };
    let pragmas = items(package).filter_map(|item| match &item.kind {
        Kind::Pragma(pragma) => Some(&pragma.name),
        _ => None,
    });
    pragmas
        .chain(declaration.aspects.iter().map(|aspect| &aspect.name))
        .any(|name| name.key == "elaborate_body")
}

pub fn declares_a_generic(declaration: &Declaration) -> bool {
    match &declaration.kind {
        Kind::Generic(..) => true,
        Kind::Package(package) => items(package).any(declares_a_generic),
        _ => false,
    }
}
