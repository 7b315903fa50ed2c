//! From a compiled parser and its grammar's actions to a Rust module.
//!
//! A module has three parts: the user's own code, at the lines that it has in the grammar ([`user_code`]); the
//! constant [`tables`] with the entry points; and the value stacks ([`actions`]). It holds no parsing logic, and
//! names only the runtime's `format2`. Its private names start with `__`, and it reaches the prelude through `__rt`,
//! so that no name of the user's clashes with them.

mod actions;
mod aligned;
mod bounds;
mod entries;
mod frame;
mod generics;
mod hooks;
mod identifiers;
mod lints;
mod locations;
mod push;
mod recover;
mod respell;
mod routine;
mod tables;
mod terminal_enum;
mod text;
mod tree;
mod types;
mod user_code;
mod view;

#[cfg(feature = "cli")]
pub(crate) use self::aligned::AlignedFile;
pub(crate) use self::frame::GENERATED_MARK;
use self::generics::Generics;
use self::types::Types;
use self::user_code::UserCode;
use crate::base::diagnostics::Sources;
use crate::compile::Compiled;
use crate::grammar::Grammar;
use crate::grammar::semantics::{Input, Semantics};

/// What the generated items are written from.
struct Context<'a> {
    compiled: &'a Compiled,
    grammar: &'a Grammar,
    semantics: &'a Semantics,
    generics: &'a Generics,
    types: &'a Types,
    /// See [`Context::finds_input_held`].
    holds_input: bool,
}

/// The user's code as it stands in a module of one file, and then in each file of a build script's module.
#[cfg(feature = "cli")]
pub(crate) fn aligned_files(semantics: &Semantics, sources: &Sources) -> Vec<AlignedFile> {
    let user_code = UserCode::new(semantics);
    let one_file = user_code.lay_out(sources, true).into_iter().reduce(AlignedFile::followed_by);
    one_file.into_iter().chain(user_code.lay_out(sources, false)).collect()
}

/// The module, then the files that it includes, which `name_part` names from 1.
pub(crate) fn files(
    compiled: &Compiled,
    semantics: &Semantics,
    sources: &Sources,
    name_part: &dyn Fn(usize) -> String,
) -> Vec<String> {
    let user_code = UserCode::new(semantics);
    let mut files: Vec<_> = user_code.lay_out(sources, false).into_iter().map(|file| file.text).collect();
    for part in 1..files.len() {
        files[0].push_str(&format!("::core::include!({:?});\n", name_part(part)));
    }
    files[0].push_str(&Context::new(compiled, &user_code).generated_items());
    files
}

/// The module as one file, where only the main grammar's code keeps its line numbers.
#[cfg(feature = "cli")]
pub(crate) fn one_file(compiled: &Compiled, semantics: &Semantics, sources: &Sources) -> String {
    let user_code = UserCode::new(semantics);
    let files = user_code.lay_out(sources, true).into_iter().map(|file| file.text);
    files.chain([Context::new(compiled, &user_code).generated_items()]).collect()
}

impl<'a> Context<'a> {
    fn new(compiled: &'a Compiled, UserCode { semantics, generics, types, .. }: &'a UserCode<'a>) -> Self {
        let context = Self { compiled, grammar: &compiled.grammar, semantics, generics, types, holds_input: true };
        Self { holds_input: context.finds_input_held(), ..context }
    }

    /// All that is not the user's code, to the end of the module.
    fn generated_items(&self) -> String {
        let mut items = self.entry_points();
        if matches!(self.semantics.input, Input::Terminals) {
            items.extend(self.terminal_enum());
        }
        items.extend(self.compiled.push_buffer.map(|bytes| self.push_parsers(bytes)));
        items.extend(self.compiled.repairs.as_ref().map(|_| self.recovery()));
        items.extend(self.compiled.tree.as_ref().map(|shape| self.trees(shape)));
        items.extend(self.param_hooks());
        items.extend(self.tables());
        items.extend(self.types.item.iter().map(|item| self.classifier(item)));
        let mut items = prettyplease::unparse(&syn::parse2(items).expect("the generator writes valid Rust"));
        if !items.is_ascii() {
            // rustc refuses these in a doc comment. In a string they are escaped already.
            for control in ('\u{202a}'..='\u{202e}').chain('\u{2066}'..='\u{2069}') {
                items = items.replace(control, &control.escape_unicode().to_string());
            }
        }
        self.write_actions(&mut items);
        format!("{}{}! {{\n{items}}}\n{}", self.requirements(), lints::GENERATED, frame::CLOSING)
    }
}
