//! Runs tree-sitter within limits, and refuses the constructs that are never read.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::LazyLock;

use tree_sitter::{Language, LogType, ParseOptions, ParseState, Parser, Tree};

use super::Node;
use crate::ada::diagnostic::{Error, Result};
use crate::ada::source::{Source, Span};

/// How deep parentheses may nest.
const MAX_PARENTHESES: usize = 100;
/// How deep the grammar's tree may be. A statement or a parenthesis takes two or three levels.
const MAX_DEPTH: usize = 600;
/// How long an identifier may be.
const MAX_NAME: usize = 1_000;

/// Ada 95's reserved words. The grammar takes them for identifiers wherever they make no other sense.
const RESERVED: &str = "abort abs abstract accept access aliased and array at begin body case constant declare \
    delay delta digits do else elsif end entry exception exit for function generic goto if in is limited loop \
    mod new not null of or others out package pragma private procedure protected raise range record rem renames \
    requeue return reverse select separate subtype tagged task terminate then type until use when while with xor";

static ADA: LazyLock<Language> = LazyLock::new(|| tree_sitter_ada::LANGUAGE.into());

/// The name under which a kind of node is refused.
fn refused(kind: &str) -> Option<&'static str> {
    Some(match kind {
        "protected_type_declaration"
        | "single_protected_declaration"
        | "protected_body"
        | "protected_body_stub" => "protected objects",
        "asynchronous_select" => "asynchronous select",
        "generic_formal_part" | "generic_renaming_declaration" => "generics",
        "tagged"
        | "abstract"
        | "record_extension_part"
        | "private_extension_declaration"
        | "interface_type_definition" => "tagged types",
        "access_to_subprogram_definition" => "access to subprograms",
        "ordinary_fixed_point_definition" | "decimal_fixed_point_definition" => {
            "fixed point types other than Duration"
        }
        "digits_constraint" | "delta_constraint" => "digits and delta constraints",
        "enumeration_representation_clause" | "record_representation_clause" | "at_clause" => {
            "representation clauses"
        }
        "extension_aggregate" => "extension aggregates",
        "record_delta_aggregate" | "array_delta_aggregate" => "delta aggregates",
        "iterated_element_association" => "iterated associations",
        "extended_return_statement" => "extended return statements",
        "declare_expression" => "declare expressions",
        "iterator_filter" | "procedural_iterator" => "iterator filters and procedural iterators",
        "parallel" => "parallel constructs",
        "target_name" => "the target name `@`",
        "subpool_specification" => "subpools",
        "finally_part" => "`finally`",
        "gnatprep_identifier" | "gnatprep_if_statement" | "gnatprep_declarative_if_statement" => {
            "preprocessor symbols and directives"
        }
        _ => return None,
    })
}

/// The syntax tree of a whole file.
pub fn parse(source: &Source, file: usize) -> Result<Node> {
    check_characters(&source.text, file)?;
    let tree = run(&mut Parser::new(), &source.text).ok_or_else(|| syntax_error(source, file))?;
    convert(tree.root_node(), source, file, 0)
}

/// Finds the faults that the grammar would report far from their cause, or only after long work.
fn check_characters(text: &str, file: usize) -> Result<()> {
    let (mut at, mut depth, mut after_name) = (0, 0, false);
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let here = Span { file, start: at, end: at + character.len_utf8() };
        let line = || rest.split('\n').next().unwrap_or(rest);
        let length = match character {
            '-' if rest.starts_with("--") => line().len(),
            '"' => match rest[1..].find(['"', '\n']) {
                Some(close) if rest[1 + close..].starts_with('"') => close + 2,
                _ => return Err(here.error("syntax error: this string does not end on its line")),
            },
            '\'' if !after_name && rest.chars().nth(2) == Some('\'') => {
                rest.chars().take(3).map(char::len_utf8).sum()
            }
            '(' | '[' if depth == MAX_PARENTHESES => {
                return Err(
                    here.error(format!("parentheses nest more than {MAX_PARENTHESES} deep, the limit"))
                );
            }
            '\\' => return Err(here.error("syntax error: unexpected `\\`")),
            ' '..='~' | '\n' | '\t' => 1,
            _ if character.is_alphanumeric() => character.len_utf8(),
            _ => {
                let code = u32::from(character);
                return Err(
                    here.error(format!("syntax error: the character U+{code:04X} is not allowed here"))
                );
            }
        };
        depth =
            (depth + usize::from("([".contains(character))).saturating_sub(")]".contains(character).into());
        after_name = character.is_alphanumeric() && rest[length..].starts_with("'(");
        at += length;
    }
    Ok(())
}

/// Parses a text that is free of errors. It gives up at the first, since recovery can take very long.
fn run(parser: &mut Parser, text: &str) -> Option<Tree> {
    parser.set_language(&ADA).expect("the grammar suits this version of tree-sitter");
    // The parser reports after each hundred steps. Real programs take about one step for each byte.
    let mut reports_left = 1000 + text.len() / 4;
    let mut give_up = |state: &ParseState| {
        reports_left = reports_left.saturating_sub(1);
        state.has_error() || reports_left == 0
    };
    let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
    let options = ParseOptions::new().progress_callback(&mut give_up);
    parser.parse_with_options(&mut read, None, Some(options)).filter(|tree| !tree.root_node().has_error())
}

/// Where each token and comment ends, up to the first error. The tree does not say, but the parser's log does.
fn accepted_ends(source: &Source, text: &str) -> Vec<usize> {
    let points = Rc::new(RefCell::new(Vec::new()));
    let (log, mut failed) = (Rc::clone(&points), false);
    let mut parser = Parser::new();
    parser.set_logger(Some(Box::new(move |kind, message| {
        failed |= message.starts_with("resume version");
        if kind == LogType::Parse && !failed && message.starts_with("process") {
            let mut numbers = message.rsplit([':', ',']).filter_map(|part| part.parse::<usize>().ok());
            log.borrow_mut().extend(numbers.next().zip(numbers.next()));
        }
    })));
    run(&mut parser, text);
    let offset = |(column, row)| source.offset(row, column).unwrap_or(source.text.len());
    let mut ends: Vec<_> = points.take().into_iter().map(offset).chain([0]).collect();
    ends.sort_unstable();
    ends.dedup();
    ends
}

fn syntax_error(source: &Source, file: usize) -> Error {
    let text = &source.text;
    let ends = accepted_ends(source, text);
    let is_comment = |pair: &[usize]| text[pair[0]..].trim_start().starts_with("--");
    let last_token = ends.windows(2).rfind(|pair| !is_comment(pair)).map_or(0, |pair| pair[1]);
    let rest = text[ends.last().copied().unwrap_or(0)..].trim_start();
    let start = text.len() - rest.len();

    let mended = format!("{};{}", &text[..last_token], &text[last_token..]);
    let ends_line = rest.is_empty() || text[last_token..start].contains('\n');
    let gets_further = || accepted_ends(source, &mended).last().is_some_and(|&end| end > start);
    if ends_line && (run(&mut Parser::new(), &mended).is_some() || gets_further()) {
        return Span { file, start: last_token, end: last_token }.error("syntax error: missing `;`");
    }
    let Some(first) = rest.chars().next() else {
        return Span { file, start: last_token, end: last_token }
            .error("syntax error: the file ends too soon");
    };
    let word = rest.chars().take_while(|character| character.is_alphanumeric() || *character == '_');
    let token: String = if first.is_alphanumeric() { word.take(40).collect() } else { first.into() };
    Span { file, start, end: start + token.len() }.error(format!("syntax error: unexpected `{token}`"))
}

fn convert(node: tree_sitter::Node<'_>, source: &Source, file: usize, depth: usize) -> Result<Node> {
    let (kind, span) = (node.kind(), Span { file, start: node.start_byte(), end: node.end_byte() });
    if let Some(what) = refused(kind) {
        return Err(span.unsupported(what));
    } else if depth > MAX_DEPTH {
        return Err(
            span.error(format!("constructs nest too deep: the limit is {MAX_DEPTH} levels of syntax"))
        );
    }
    let written = matches!(kind, "identifier" | "string_literal" | "character_literal" | "numeric_literal");
    let text = if written { source.text.get(node.byte_range()).unwrap_or_default() } else { "" };
    if kind == "identifier" && RESERVED.split(' ').any(|word| word.eq_ignore_ascii_case(text)) {
        // The grammar may take the `with private` of a private extension for an aspect.
        if text.eq_ignore_ascii_case("private")
            && node.parent().is_some_and(|up| up.kind() == "aspect_association")
        {
            return Err(span.unsupported("tagged types"));
        }
        return Err(span.error(format!("syntax error: unexpected `{text}`")));
    }
    if kind == "identifier" && text.len() > MAX_NAME {
        return Err(span.error(format!("this name is longer than {MAX_NAME} bytes, the limit")));
    }
    let quoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    let characters = quoted.map(|text| source.characters(&text.replace("\"\"", "\""))).unwrap_or_default();
    let mut walker = node.walk();
    let children = node.children(&mut walker).filter(|child| child.kind() != "comment");
    let children = children.map(|child| convert(child, source, file, depth + 1)).collect::<Result<_>>()?;
    Ok(Node { kind, span, text: text.to_owned(), characters, children })
}
