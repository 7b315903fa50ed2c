//! Renames a rule, a token, a precedence level, a mode, a fragment, a parameter or the type of a node.

use std::ops::Range;

use gen_lsp_types::{PrepareRenameParams, PrepareRenameResult, RenameParams, WorkspaceEdit};
use syn::ext::IdentExt;
use syn::parse::Parser;

use super::edits::workspace_edit;
use super::scope::Scope;
use super::{Answer, Context};
use crate::base::limits::Limit;
use crate::cli::lsp::document::Document;
use crate::cli::lsp::outline::{Key, Occurrence, Role, Space};
use crate::cli::lsp::transport::Error;
use crate::front::expand::{BUILT_IN, snake_case};

/// A grammar may use these as names, but in some places they would be read as its own syntax.
const RISKY_WORDS: [&str; 4] = ["_", "pub", "mut", "use"];
const NOT_RENAMED: &str = "no name of the grammar stands here; bindings and other Rust are not renamed";

pub(super) fn prepare(context: &Context, params: PrepareRenameParams) -> Answer<PrepareRenameResult> {
    let (document, offset) = context.cursor(&params.text_document_position_params)?;
    let Some(name) = document.outline().name_at(offset) else { return Ok(None) };
    check_old(&Scope::new(&context.workspace, &document), &name.key).map_err(Error::refusal)?;
    Ok(Some(PrepareRenameResult::Range(document.range(name.range.clone()))))
}

pub(super) fn answer(context: &Context, params: RenameParams) -> Answer<WorkspaceEdit> {
    let (document, offset) = context.cursor(&params.text_document_position_params)?;
    let old = &document.outline().name_at(offset).ok_or(Error::refusal(NOT_RENAMED))?.key;
    // A grammar that has come to the disk unannounced must not be left with the old name.
    let mut workspace = context.workspace.clone();
    workspace.forget_saved();
    let scope = Scope::new(&workspace, &document).widen(old);
    check_old(&scope, old).and_then(|()| check_new(&scope, old, &params.new_name)).map_err(Error::refusal)?;
    let keys = scope.namesakes(old);
    let edits = scope.names().filter(|(_, name)| keys.contains(&name.key)).map(|(document, name)| {
        let text =
            if old.space == Space::Fragment { params.new_name.trim_start_matches("r#") } else { &params.new_name };
        (document, name.range.clone(), text.to_owned())
    });
    Ok(Some(workspace_edit(edits)))
}

fn check_old(scope: &Scope<'_>, key: &Key) -> Result<(), String> {
    match key.space {
        Space::Literal => Err("a literal is the text of the input, and no name".to_owned()),
        Space::Mode if key.name == "main" => Err("`main` is the mode outside any block, and keeps its name".to_owned()),
        _ if scope.definitions(key).is_empty() => Err(format!("the grammar does not define `{}`", key.name)),
        _ => scope.documents().try_for_each(|document| check_readable(document, &key.name)),
    }
}

/// Fails if `name` stands where a syntax error hides whether it is a symbol or Rust.
fn check_readable(document: &Document, name: &str) -> Result<(), String> {
    let (outline, text) = (document.outline(), &document.text);
    let is_doubtful = |word: &Range<usize>| {
        let is_in_path = text[..word.start].ends_with(['.', ':']) || text[word.end..].starts_with("::");
        text[word.clone()] == *name && outline.is_guessed_code(word.start) && !is_in_path
    };
    let Some(word) = outline.tokens.iter().map(|token| &token.range).find(|word| is_doubtful(word)) else {
        return Ok(());
    };
    let (file, line) = (document.path.file_name().unwrap_or_default().display(), document.line(word.start) + 1);
    Err(format!("a syntax error hides what `{name}` means in line {line} of {file}; mend it first"))
}

fn check_new(scope: &Scope<'_>, old: &Key, written: &str) -> Result<(), String> {
    let name = written.trim_start_matches("r#");
    let is_word = syn::Ident::parse_any.parse_str(written).is_ok_and(|word| word == written);
    let is_valid = match old.space {
        // These become names in Rust as they are.
        Space::Parameter(_) | Space::Node => syn::parse_str::<syn::Ident>(written).is_ok(),
        Space::Fragment => name.chars().all(|c| c.is_alphanumeric() || c == '_'),
        _ => true,
    };
    if !is_word || !is_valid || RISKY_WORDS.contains(&written) || name.len() > Limit::NAME_BYTES.most {
        return Err(format!("`{written}` is not a valid name here"));
    }
    if name != old.name && is_taken(scope, old, name) { Err(format!("the name `{name}` is taken")) } else { Ok(()) }
}

/// Whether `name` is defined already, or would change what some other word means.
fn is_taken(scope: &Scope<'_>, old: &Key, name: &str) -> bool {
    let new = Key { space: old.space, name: name.to_owned() };
    let is_built_in = name == "error" || BUILT_IN.contains(&name);
    let item = |document: &Document, at: &Occurrence| document.outline().item_at(at.range.start).unwrap_or_default();
    let is_hidden = |(document, at): (&Document, &Occurrence)| {
        let names = document.outline().names_in(item(document, at));
        names.iter().any(|other| other.role == Role::Parameter && other.key.name == name)
    };
    // A parameter hides every symbol and every Rust type of its name.
    let would_hide = |(document, at): (&Document, &Occurrence)| {
        let tokens = document.outline().tokens_in(item(document, at));
        tokens.iter().any(|token| document.text[token.range.clone()].trim_start_matches("r#") == name)
    };
    let is_symbol = || !scope.definitions(&Key { space: Space::Symbol, ..new.clone() }).is_empty();
    !scope.definitions(&new).is_empty()
        || match old.space {
            Space::Symbol => {
                is_built_in && scope.occurrences(&new).next().is_some()
                    || scope.occurrences(old).any(is_hidden)
                    || scope.namesakes(&new).len() > 1
                    || is_function_taken(scope, old, name)
            }
            Space::Parameter(_) => scope.occurrences(old).take(1).any(would_hide),
            Space::Mode => name == "main",
            Space::Node => is_symbol(),
            Space::Fragment | Space::Literal => false,
        }
}

/// Whether `old` is an entry point, and another has the `parse_` function that it would get as `name`.
fn is_function_taken(scope: &Scope<'_>, old: &Key, name: &str) -> bool {
    let is_entry = |(document, at): &(&Document, &Occurrence)| {
        document.outline().heads.get(&at.range.start).is_some_and(|head| head.is_pub)
    };
    let (own, others): (Vec<_>, Vec<_>) = scope.names().filter(is_entry).partition(|(_, at)| at.key == *old);
    !own.is_empty() && others.iter().any(|(_, other)| snake_case(&other.key.name) == snake_case(name))
}
