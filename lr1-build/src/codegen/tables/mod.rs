//! The constant tables, and the type through which the runtime reads them.
//!
//! Tables are written as calls of the `const` functions of the runtime's `format2`, which is named `rt` there.

mod context;
mod errors;
mod lexer;
mod literals;
mod parser;

use lr1_rt::internals::MAX_TERMINALS_WITHOUT_ALLOC;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) use self::literals::{cells, number};
use super::entries::Signature;
use super::generics::Param;
use super::text::{on_one_line, tokens};
use super::{Context, hooks};
use crate::compile::Compiled;
use crate::grammar::TerminalId;
use crate::grammar::semantics::{Input, TokenPattern, Type};

impl Context<'_> {
    /// The checks that the module fits the runtime, which give clear errors where it does not.
    pub(super) fn requirements(&self) -> String {
        let is_vec = |ty| matches!(self.semantics.types[ty], Type::Vec(_));
        let reasons_for_alloc = [
            (self.compiled.declared_depth.is_none(), "the grammar does not size its stacks, as `%max_depth 64;` would"),
            (self.grammar.terminals.len() > MAX_TERMINALS_WITHOUT_ALLOC, "it has over 254 terminals"),
            (self.semantics.nonterminals.iter().copied().any(is_vec), "a repetition collects its values in a `Vec`"),
            (self.compiled.repairs.is_some(), "the grammar says `%recover`"),
            (self.compiled.forks.is_some(), "the parser forks"),
            (self.compiled.has_trees, "the grammar says `%tree`"),
            (self.keeps_tokens(), "its errors hold tokens"),
        ];
        let reasons = reasons_for_alloc.into_iter().filter(|(holds, _)| *holds);
        reasons.map(|(_, reason)| format!("::lr1_rt::require_alloc!({reason:?});\n")).collect()
    }

    /// The module `__tables`, and `__Runtime`, which has the runtime's entry functions for them.
    pub(super) fn tables(&self) -> TokenStream {
        let Compiled { grammar, parser, lexer, wording, phrases, pairs, repairs, layout, .. } = self.compiled;
        let max_depth = number(self.compiled.max_depth() as u64);
        let lex_table = lexer.as_ref().map(|lexer| lexer.view());
        let indents = layout.as_ref().is_some_and(|layout| layout.view().indent.is_some());
        let max_modes =
            if indents || lex_table.is_some_and(|table| table.modes > 1) { quote!(__MAX_DEPTH) } else { quote!(0) };
        let (parse_table, names) = (parser::parse_table(&parser.view()), errors::names(grammar));
        let starts = grammar.entries.ids().map(|id| number(parser.start(id).0));
        let (wording, repairs) = (wording.iter().map(errors::wording), repairs.iter().map(errors::repairs));
        let (phrases, pairs) = (phrases.iter().map(errors::phrases), pairs.iter().map(errors::pairs));
        let completions = lexer.iter().map(|lexer| lexer::completions(&lexer.completions.view()));
        let conditions = lexer.iter().flat_map(|lexer| &lexer.conditions).map(context::conditions);
        let has_line_starts = layout.iter().filter(|layout| layout.has_line_starts).map(|_| true);
        let (layout, eager) =
            (layout.iter().map(context::layout), self.compiled.eager_reductions.iter().map(|it| cells(it.view())));
        let forks = self.compiled.forks.iter().map(parser::forks);
        let forking = if self.compiled.forks.is_some() { quote!(Forking) } else { quote!(NoForks) };
        let resyncs = self.compiled.accessing_symbols.iter().map(|_| true);
        let as_lalrpop = grammar.resyncs_as_lalrpop().then(|| {
            quote!(
                const RESYNCS_AS_LALRPOP: bool = true;
            )
        });
        let (text_grammar, lex_table) =
            (lexer.as_ref().map(|_| self.text_grammar()), lex_table.iter().map(lexer::lex_table));
        // The tables that the loops read are constants, which the compiler folds into them. The others are
        // statics, so that the binary holds each once.
        quote! {
            use ::lr1_rt::format2::{self as __rt, Convert as _, PassParam as _};
            const __MAX_DEPTH: usize = __rt::saturating_len(#max_depth);
            const __MAX_MODES: usize = #max_modes;
            type __Runtime = __rt::Runtime<__tables::Grammar, __MAX_DEPTH, __MAX_MODES>;
            mod __tables {
                use ::lr1_rt::format2 as rt;
                pub(super) struct Grammar;
                impl rt::Grammar for Grammar {
                    type Forking = rt::#forking;
                    const PARSER: &'static rt::ParseTable = &#parse_table;
                    #(const FORKS: &'static rt::Forks = &#forks;)*
                    const STARTS: &'static [u32] = &[#(#starts),*];
                    const NAMES: &'static rt::Names = &NAMES;
                    #(
                        const WORDING: Option<&'static rt::Wording> = {
                            static WORDING: rt::Wording = #wording;
                            Some(&WORDING)
                        };
                    )*
                    #(
                        const PHRASES: Option<&'static rt::Phrases> = {
                            static PHRASES: rt::Phrases = #phrases;
                            Some(&PHRASES)
                        };
                    )*
                    #(const PAIRS: Option<&'static rt::Pairs> = Some(&#pairs);)*
                    #(
                        const REPAIRS: Option<&'static rt::Repairs> = {
                            static REPAIRS: rt::Repairs = #repairs;
                            Some(&REPAIRS)
                        };
                    )*
                    #(const RESYNCS: bool = #resyncs;)*
                    #as_lalrpop
                    #(const HAS_LINE_STARTS: bool = #has_line_starts;)*
                    #(const EAGER_REDUCTIONS: Option<rt::Cells<'static>> = Some(#eager);)*
                }
                pub(super) static NAMES: rt::Names = #names;
                #(pub(super) const LEXER: rt::LexTable = #lex_table;)*
                #(pub(super) const COMPLETIONS: rt::Completions = #completions;)*
                #(pub(super) const CONDITIONS: rt::Conditions = #conditions;)*
                #(pub(super) const LAYOUT: rt::Layout = #layout;)*
            }
            #text_grammar
        }
    }

    /// Gives the runtime the lexer's tables, its guards and its `%finish` functions. Those are the user's code, and so
    /// cannot stand inside `__tables`.
    fn text_grammar(&self) -> TokenStream {
        let (text, hooks) = (tokens(self.types.text), self.hook_match(false).into_iter());
        let conditions = self.compiled.lexer.iter().flat_map(|lexer| &lexer.conditions).map(|_| quote!(CONDITIONS));
        let layout = self.compiled.layout.iter().map(|_| quote!(LAYOUT));
        let room = if self.compiled.layout.is_some() { quote!(WithLayout) } else { quote!(WithoutLayout) };
        quote! {
            impl __rt::TextGrammar for __tables::Grammar {
                type Text = #text;
                type Room = __rt::#room;
                const LEXER: &'static __rt::LexTable = &__tables::LEXER;
                const COMPLETIONS: &'static __rt::Completions = &__tables::COMPLETIONS;
                #(const #conditions: __rt::Option<&'static __rt::Conditions> = __rt::Some(&__tables::#conditions);)*
                #(const #layout: __rt::Option<&'static __rt::Layout> = __rt::Some(&__tables::#layout);)*
                #(
                    #[inline(always)]
                    fn run(__hook: __rt::Hook, __text: &#text, __matched: __rt::Span, __rest: usize) -> __rt::Option<__rt::Finish> {
                        #hooks
                    }
                )*
            }
        }
    }

    /// `__terminal_of(&token)`, for a grammar that does not read text. It also takes the `%param`s if a guard reads one.
    pub(super) fn classifier(&self, token: &str) -> TokenStream {
        let body = match &self.semantics.input {
            Input::Tokens { patterns, .. } => {
                let (arms, invalid) = (patterns.iter().map(classifier_arm), number(TerminalId::INVALID.0));
                let token = if self.semantics.location_type.is_some() { quote!(&__token.1) } else { quote!(__token) };
                quote!(match #token { #(#arms,)* _ => #invalid })
            }
            _ => quote!(*__token as u32),
        };
        let (token, Signature { generics, bounds, .. }) = (tokens(token), self.actionless_signature());
        let params = self.semantics.lexer_reads_params().then(|| self.params_type()).into_iter();
        let read: Vec<_> = self.semantics.params_of_lexer().flatten().cloned().collect();
        let bindings = self.generics.params_named(&read).map(|param @ (_, Param { name, .. })| {
            let (name, value) = (tokens(name), hooks::argument(param));
            quote!(let #name = #value;)
        });
        quote! {
            #[inline(always)]
            fn __terminal_of #generics(__token: &#token #(, __params: &mut #params)*) -> u32 #bounds { #(#bindings)* #body }
        }
    }
}

/// The arm of `__terminal_of` for one pattern.
///
/// A guard must see its bindings with the types that they have in the token, so its pattern is matched against the
/// token and not a reference to it. An arm moves its bindings only once its guard has held. This guard returns at that
/// point, so nothing is moved out of the borrowed token.
fn classifier_arm(TokenPattern { terminal, pattern, guard, .. }: &TokenPattern) -> TokenStream {
    let (id, pattern) = (number(terminal.0), tokens(&on_one_line(&pattern.value)));
    match guard.as_ref().map(|guard| tokens(&on_one_line(&guard.value))) {
        Some(guard) => quote!(_ if match *__token { #pattern if (#guard) && return #id => true, _ => false } => #id),
        None => quote!(#pattern => #id),
    }
}
