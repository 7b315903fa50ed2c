//! The front end, which turns the text of a grammar into productions.
//!
//! [`files`] supplies the bytes, [`syntax`] reads them into a syntax tree, and [`expand`] resolves the names in that
//! tree and writes options, repetitions, groups and rules with parameters out as plain productions.
//!
//! # Adding a directive
//!
//! 1. Give it a field. One about the parser as a whole, such as `%max_depth`, goes into
//!    [`Settings`](crate::grammar::settings::Settings). One about the lexer or the actions, or one that names symbols,
//!    goes into [`syntax::ast::File`], as `%ignore_case`, `%error` and `%reserved` do.
//! 2. In `syntax/lr/directives.rs`, add its name to `DIRECTIVES` and an arm to `Reader::directive`. A directive
//!    that stands inside an alternative, such as `%prec`, is read by `Cursor::alternative` in `syntax/lr/rules.rs`.
//! 3. Carry it to the stage that needs it:
//!
//!    | it is for | its way | a short example |
//!    | --- | --- | --- |
//!    | the lexer | `expand/lexicon.rs` → `Lexicon` → `compile/lexer` | `%contextual` |
//!    | the actions | `expand/mod.rs` → `Semantics` → `codegen/` | `%error` |
//!    | the parser | `Settings` → `compile/mod.rs` → `Compiled` → `codegen/tables/` and `run/` | `%max_depth` |
//!
//! 4. Add it to the table in `docs/grammar.md`, its line of the manual to `cli/lsp/answers/directives.txt`, and a
//!    grammar that misuses it to `tests/bad-grammars`.
//!
//! # Adding a kind of token
//!
//! 1. Add a variant to [`syntax::ast::TokenDefinition`], and read it in `syntax/lr/tokens.rs`. An option on a pattern,
//!    such as `%push`, is a field of [`syntax::ast::Lexeme`] instead, and is read in `syntax/lr/lexemes.rs`.
//! 2. `expand/terminals.rs` gives every declared token its number. `expand/input.rs` decides which kinds of token may
//!    be used together, and `expand/actions.rs` and `expand/term_values.rs` give it its value.
//! 3. `expand/lexicon.rs` puts what the lexer needs to know into the [`Lexicon`](crate::grammar::lexicon::Lexicon),
//!    from which `compile/lexer` builds the lexer. The parser's construction sees only the terminal's number.
//! 4. A token with no pattern, such as one made from indentation, is no `Lexeme`. It goes from `syntax/lr/layout.rs`
//!    through `expand/layout.rs` and `compile/layout.rs` to the runtime's `lexer/layout`, which makes the token.

pub(crate) mod cfg;
pub(crate) mod expand;
pub(crate) mod files;
pub(crate) mod syntax;
