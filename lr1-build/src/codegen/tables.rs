//! The constant tables, and the types through which the runtime reads them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::text::{on_one_line, tokens};
use super::{Context, allow_all};
use crate::compile::Wording;
use crate::compile::lexer::LexerTables;
use crate::compile::pack::Packed;
use crate::grammar::lexicon::Lexicon;
use crate::grammar::semantics::{Input, Type};
use crate::grammar::settings::Settings;

/// The most symbols on the parser's stack.
pub(crate) fn max_depth(settings: &Settings) -> usize {
    settings.max_depth.as_ref().map_or(1_000_000, |depth| depth.value)
}

impl Context<'_> {
    pub(super) fn tables(
        &self,
        packed: &Packed,
        lexer: Option<&LexerTables>,
        wording: Option<&Wording>,
    ) -> TokenStream {
        let allow = allow_all();
        let max_depth = Literal::usize_unsuffixed(max_depth(self.settings));
        let needs_alloc = self.reasons_for_alloc();
        let names = self.grammar.terminals.iter().map(|terminal| &terminal.name);
        let error = match self.grammar.error.map(|id| id.0) {
            Some(id) => quote!(Some(rt::Terminal(#id))),
            None => quote!(None),
        };
        let resyncs = self.has_error_alternatives.then(|| {
            quote!(
                const RESYNCS: bool = true;
            )
        });
        let (lexer, wording) = (lexer.into_iter(), wording.into_iter());
        quote! {
            ::lr1_rt::require_format!(1);
            #(::lr1_rt::require_alloc!(#needs_alloc);)*
            #allow
            use ::lr1_rt::format1::{self as __rt, Convert as _, PassParam as _};
            #allow
            const __MAX_DEPTH: usize = #max_depth;
            #allow
            mod __tables {
                use ::lr1_rt::format1 as rt;
                pub(super) const PARSER: rt::ParseTable<'static> = #packed;
                #(pub(super) const LEXER: rt::LexTable<'static> = #lexer;)*
                pub(super) static NAMES: rt::Names = rt::Names { terminals: &[#(#names),*], error: #error };

                #[derive(Clone, Copy)]
                pub(super) struct Grammar;
                impl rt::Tables for Grammar {
                    #resyncs
                    #[inline(always)]
                    fn parse_table(&self) -> &rt::ParseTable<'_> { &PARSER }
                    #[inline(always)]
                    fn names(&self) -> &'static rt::Names { &NAMES }
                    #(
                        #[inline(always)]
                        fn wording(&self) -> Option<&'static rt::Wording> {
                            static WORDING: rt::Wording = #wording;
                            Some(&WORDING)
                        }
                    )*
                }
            }
        }
    }

    fn reasons_for_alloc(&self) -> Vec<&'static str> {
        let is_vec = |ty| matches!(self.semantics.types[ty], Type::Vec(_));
        let reasons = [
            (self.settings.max_depth.is_none(), "the grammar does not size its stacks, as `%max_depth 64;` would"),
            (self.grammar.terminals.len() > lr1_rt::format1::MAX_TERMINALS_WITHOUT_ALLOC, "it has over 254 terminals"),
            (self.semantics.nonterminals.iter().copied().any(is_vec), "a repetition collects its values in a `Vec`"),
            (self.settings.recover.is_some(), "the grammar says `%recover`"),
            (self.settings.tree.is_some(), "the grammar says `%tree`"),
        ];
        reasons.into_iter().filter_map(|(holds, reason)| holds.then_some(reason)).collect::<Vec<_>>()
    }

    /// `__Lexicon(input)`, which gives the runtime's lexer its table and the `%finish` functions.
    pub(super) fn lexicon(&self, lexicon: &Lexicon) -> TokenStream {
        let allow = allow_all();
        let text = tokens(self.types.text);
        let ids = (0..lexicon.finishers.len() as u32).map(Literal::u32_unsuffixed);
        let finishers = lexicon.finishers.iter().map(|code| tokens(&code.value));
        let modes = if lexicon.modes.len() > 1 { quote!(__MAX_DEPTH) } else { quote!(0) };
        quote! {
            #allow
            const __MAX_MODES: usize = #modes;
            #allow
            #[derive(Clone, Copy)]
            struct __Lexicon<'input>(&'input #text);
            #allow
            impl __rt::Lexicon for __Lexicon<'_> {
                #[inline(always)]
                fn lex_table(&self) -> &__rt::LexTable<'_> { &__tables::LEXER }
                #[inline]
                fn finish(&self, __finisher: u32, _: &[u8], __span: __rt::Span) -> __rt::Option<usize> {
                    match __finisher {
                        #(#ids => (#finishers)(self.0.get(__span.range())?, self.0.get(__span.end..)?),)*
                        _ => __rt::None,
                    }
                }
            }
        }
    }

    /// `__terminal_of(&token)`, for a grammar that does not read text.
    pub(super) fn classifier(&self, token: &str) -> TokenStream {
        let body = match &self.semantics.input {
            Input::Tokens { patterns, .. } => {
                let ids = patterns.iter().map(|(id, _)| Literal::u32_unsuffixed(id.0));
                let patterns = patterns.iter().map(|(_, pattern)| tokens(&on_one_line(&pattern.value)));
                quote!(match __token { #(#patterns => __rt::Terminal(#ids),)* _ => __rt::Terminal::INVALID })
            }
            _ => quote!(__rt::Terminal(*__token as u32)),
        };
        let (allow, token) = (allow_all(), tokens(token));
        let super::entries::Signature { generics, bounds, .. } = self.actionless_signature();
        quote! {
            #allow
            #[inline(always)]
            fn __terminal_of #generics(__token: &#token) -> __rt::Terminal #bounds { #body }
        }
    }
}
