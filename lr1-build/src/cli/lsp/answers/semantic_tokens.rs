//! Tells the editor what each word is, for its colours. The words of the user's Rust are left to the editor.

use std::ops::Range;

use gen_lsp_types::{Position, SemanticToken, SemanticTokens, SemanticTokensParams};

use super::scope::Scope;
use super::{Answer, Context};
use crate::cli::lsp::document::Document;
use crate::cli::lsp::outline::{Kind, Role, Space};
use crate::front::expand::BUILT_IN;

/// The protocol's names for the variants of [`Class`], in their order.
pub(in crate::cli::lsp) const TOKEN_TYPES: [&str; 12] = [
    "comment",
    "string",
    "regexp",
    "number",
    "keyword",
    "variable",
    "function",
    "enumMember",
    "namespace",
    "macro",
    "struct",
    "typeParameter",
];

#[derive(Clone, Copy)]
enum Class {
    Comment,
    String,
    Regex,
    Number,
    Keyword,
    Binding,
    Rule,
    Token,
    Mode,
    Fragment,
    Node,
    Parameter,
}

/// A range, its class, and whether it declares a name.
type Mark = (Range<usize>, Class, bool);

pub(super) fn answer(context: &Context, params: SemanticTokensParams) -> Answer<SemanticTokens> {
    let document = context.document(&params.text_document.uri)?;
    let mut marks = names(&Scope::new(&context.workspace, &document), &document);
    marks.extend(others(&document));
    marks.sort_by_key(|(range, ..)| range.start);

    // Not every editor takes tokens that overlap or that span lines.
    let (mut data, mut last, mut covered) = (Vec::new(), Position::default(), 0);
    for (range, class, declares) in marks {
        let mut start = range.start.max(covered);
        covered = covered.max(range.end);
        while start < range.end {
            let end = document.line_around(start).end.min(range.end);
            let (from, to) = (document.position(start), document.position(end));
            if start < end {
                data.push(SemanticToken {
                    delta_line: from.line - last.line,
                    delta_start: from.character - if from.line == last.line { last.character } else { 0 },
                    length: to.character - from.character,
                    token_type: class as u32,
                    token_modifiers_bitset: declares.into(),
                });
                last = from;
            }
            start = end + 1;
        }
    }
    Ok(Some(SemanticTokens { result_id: None, data }))
}

/// A symbol that nothing defines gets no colour.
fn names(scope: &Scope<'_>, document: &Document) -> Vec<Mark> {
    let (roles, mut marks) = (scope.roles(), Vec::new());
    for name in &document.outline().names {
        let role = roles[&name.key];
        let class = match (name.key.space, role) {
            (Space::Symbol, Role::Rule) => Class::Rule,
            (Space::Symbol, Role::Use) if BUILT_IN.contains(&name.key.name.as_str()) => Class::Rule,
            (Space::Symbol, Role::Use) if name.key.name == "error" => Class::Keyword,
            (Space::Symbol, Role::Use) | (Space::Literal, _) => continue,
            (Space::Symbol, _) => Class::Token,
            (Space::Mode, _) => Class::Mode,
            (Space::Fragment, _) => Class::Fragment,
            (Space::Node, _) => Class::Node,
            (Space::Parameter(_), _) => Class::Parameter,
        };
        marks.push((name.range.clone(), class, name.role == role && role != Role::Use));
    }
    marks
}

fn others(document: &Document) -> Vec<Mark> {
    let (outline, text) = (document.outline(), document.text.as_str());
    let mut marks: Vec<_> = outline.bindings.iter().map(|range| (range.clone(), Class::Binding, true)).collect();
    let mut add = |range, class| marks.push((range, class, false));
    outline.comments.iter().for_each(|comment| add(comment.range.clone(), Class::Comment));
    for (index, token) in outline.tokens.iter().enumerate() {
        let (range, is_code) = (token.range.clone(), outline.is_code(token.range.start));
        match token.kind {
            Kind::RawString if !is_code => {
                let mut start = range.start;
                for fragment in outline.names_in(range.clone()) {
                    add(start..fragment.range.start, Class::Regex);
                    start = fragment.range.end;
                }
                add(start..range.end, Class::Regex);
            }
            Kind::String | Kind::RawString => add(range, Class::String),
            Kind::Number => add(range, Class::Number),
            Kind::Word if !is_code && matches!(&text[range.clone()], "pub" | "mut") => add(range, Class::Keyword),
            _ => outline.directive(text, index).into_iter().for_each(|(_, range)| add(range, Class::Keyword)),
        }
    }
    marks
}
