//! `%tree`: the enum `SyntaxKind`, and `tree_name` for each entry point.

use std::collections::HashMap;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::entries::Signature;
use super::identifiers::Variants;
use super::text::tokens;
use super::{Context, allow_all};
use crate::base::collections::{Id, IdVec};
use crate::compile::pack::{CellBuf, Packed};
use crate::grammar::{NonterminalId, Origin};

impl Context<'_> {
    pub(super) fn trees(&self, packed: &Packed) -> TokenStream {
        let grammar = self.grammar;
        let (mut names, mut variants) = (Variants::default(), Vec::new());
        let mut by_rule = HashMap::new();
        let of_rule: IdVec<NonterminalId, Option<usize>> = (grammar.nonterminals.iter())
            .map(|nonterminal| {
                let rule = nonterminal.name.split('<').next().filter(|_| nonterminal.origin == Origin::Rule)?;
                Some(*by_rule.entry(rule).or_insert_with(|| {
                    variants.push(names.unique(rule));
                    variants.len() - 1
                }))
            })
            .collect();
        let mut of_terminal = vec![None; grammar.terminals.len()];
        for (id, variant) in self.terminal_variants(&mut names) {
            of_terminal[id.index()] = Some(variants.len());
            variants.push(variant);
        }
        let fillers = Literal::usize_unsuffixed(variants.len());
        variants.extend(["Whitespace", "Comment", "Error"].map(|name| names.unique(name)));

        let (error_kind, no_kind) = (variants.len() - 1, variants.len());
        let terminals: Vec<_> = of_terminal.iter().map(|kind| kind.unwrap_or(error_kind) as u32).collect();
        let reductions =
            packed.reductions.iter().map(|&id| of_rule[grammar.productions[id].lhs].unwrap_or(no_kind) as u32);
        let (terminals, reductions) = (CellBuf::new(&terminals), CellBuf::new(&reductions.collect::<Vec<_>>()));
        let allow = allow_all();
        let mut items = quote! {
            /// The kinds of node and leaf in a tree: the rules, the terminals, and what lies between tokens.
            #allow
            #[allow(missing_docs)]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum SyntaxKind { #(#variants),* }
            #allow
            impl SyntaxKind {
                /// Every kind, at the index of its number.
                pub fn all() -> &'static [Self] { __KINDS.all }
            }
            #allow
            static __KINDS: __rt::Kinds<SyntaxKind> = {
                use __rt as rt;
                rt::Kinds { all: &[#(SyntaxKind::#variants),*], terminals: #terminals, reductions: #reductions, fillers: #fillers }
            };
        };
        let Signature { input, input_type, generics, bounds, turbofish, .. } = self.actionless_signature();
        let tree = tokens(&format!("::lr1_rt::tree::Tree<SyntaxKind, {}>", self.types.error));
        let body = self.tree_body(&input, &turbofish);
        items.extend(quote! {
            #allow
            fn __tree #generics(__entry: u32, __root: SyntaxKind, #input: #input_type) -> #tree #bounds { #body }
        });
        for (id, entry) in self.semantics.entries.enumerate() {
            let rule = grammar.entries[id].rule;
            let summary = format!(
                " The lossless tree of any input, as the rule `{}`. No action runs.",
                grammar.nonterminals[rule].name
            );
            let (name, number) = (format_ident!("tree_{}", entry.name), Literal::u32_unsuffixed(id.0));
            let root = &variants[of_rule[rule].unwrap_or(error_kind)];
            items.extend(quote! {
                #[doc = #summary]
                #allow
                #[must_use]
                pub fn #name #generics(#input: #input_type) -> #tree #bounds {
                    __tree #turbofish(#number, SyntaxKind::#root, #input)
                }
            });
        }
        items
    }

    fn tree_body(&self, input: &TokenStream, turbofish: &TokenStream) -> TokenStream {
        let (start, tokens, finish) = match self.types.token {
            Some(_) => (
                quote!(let mut __seen = __rt::Vec::new(); let mut __lexer = __rt::OwnLexer::new(#input.into_iter(), __terminal_of #turbofish);),
                quote!(__rt::Logged(&mut __lexer, &mut __seen)),
                quote!(token_tree(__rt::Logged(&mut __lexer, &mut __seen), __errors)),
            ),
            None => (
                quote!(let __lexer = __rt::Lexer::<_, __MAX_MODES>::new(__Lexicon(#input), #input.as_ref(), __entry);),
                quote!(__rt::Clone::clone(&__lexer)),
                quote!(text_tree(#input.as_ref(), __lexer, __errors)),
            ),
        };
        let parse = if self.settings.recover.is_some() {
            let recover = self.call_recover(input, &tokens, &quote!(__builder));
            quote! {
                let __recovered = #recover;
                __builder.close(__root, __recovered.value.is_some());
                let __errors = __recovered.errors.into_iter().map(|repaired| repaired.error).collect();
            }
        } else {
            quote! {
                let mut __errors = __rt::Vec::new();
                let __result = __rt::parse::<_, _, _, __MAX_DEPTH>(
                    __tables::Grammar, __STARTS[__entry as usize], &mut __rt::States::new(), #tokens,
                    &mut __builder.keeping(&mut __errors)
                );
                __builder.close(__root, __result.is_ok());
                __errors.extend(__result.err());
            }
        };
        quote! {
            #start
            let mut __builder = __rt::Builder::new(&__KINDS);
            #parse
            __builder.#finish
        }
    }
}
