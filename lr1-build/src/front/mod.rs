//! The front end, which turns the text of a grammar into productions.
//!
//! [`files`] supplies the bytes, [`syntax`] reads them into a syntax tree, and [`expand`] resolves the names in that
//! tree and writes options, repetitions, groups and rules with parameters out as plain productions.
//!
//! # Adding a directive
//!
//! 1. Give it a field. A directive that only later stages read, such as `%max_depth`, goes into
//!    [`Settings`](crate::grammar::settings::Settings), which reaches them unchanged. One that names tokens or rules,
//!    such as `%reserved`, goes into [`syntax::ast::File`].
//! 2. In `syntax/lr/directives.rs`, add its name to `DIRECTIVES` and an arm to `Reader::directive`. A directive
//!    that stands inside an alternative, such as `%prec`, is read by `Cursor::alternative` in `syntax/lr/rules.rs`.
//! 3. If it holds names, resolve them in [`expand`] and put the result into the `Grammar`, the `Lexicon` or the
//!    `Semantics`. `%contextual`, in `expand/lexicon.rs`, is a short example.
//! 4. Add it to the table in `docs/grammar.md`, and a grammar that misuses it to `tests/bad-grammars`.
//!
//! # Adding a kind of token
//!
//! 1. Add a variant to [`syntax::ast::TokenDefinition`], and read it in `syntax/lr/tokens.rs`. An option on a pattern,
//!    such as `%push`, is a field of [`syntax::ast::Lexeme`] instead.
//! 2. `expand/terminals.rs` gives every declared token its number. `expand/input.rs` decides which kinds of token may
//!    be used together, and `expand/term_values.rs` gives a token's value its type.
//! 3. `expand/lexicon.rs` puts what the lexer needs to know into the [`Lexicon`](crate::grammar::lexicon::Lexicon),
//!    from which `compile/lexer` builds the lexer. The parser's construction sees only the terminal's number.

pub(crate) mod expand;
pub(crate) mod files;
pub(crate) mod syntax;
