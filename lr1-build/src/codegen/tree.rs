//! `%tree`: the enum `Kind`, and `tree_name` for each entry point.

use std::collections::BTreeMap;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::entries::Signature;
use super::identifiers::Variants;
use super::words::tokens;
use super::{Context, allow_all};
use crate::cells::CellBuf;
use crate::grammar::{NonterminalId, Origin};
use crate::index::{Id, IdVec};
use crate::pack::Packed;

impl Context<'_> {
    pub(super) fn trees(&self, packed: &Packed) -> TokenStream {
        let grammar = self.grammar;
        let (mut names, mut variants) = (Variants::default(), Vec::new());
        let mut by_rule = BTreeMap::new();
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
        let reductions = packed.reductions.iter().map(|&id| of_rule[grammar.productions[id].lhs].unwrap_or(no_kind) as u32);
        let (terminals, reductions) = (CellBuf::new(&terminals), CellBuf::new(&reductions.collect::<Vec<_>>()));
        let allow = allow_all();
        let mut items = quote! {
            /// The kinds of node and leaf in a tree: the rules, the terminals, and what lies between tokens.
            #allow
            #[allow(missing_docs)]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum Kind { #(#variants),* }
            #allow
            impl Kind {
                /// Every kind, at the index of its number.
                pub fn all() -> &'static [Self] { __KINDS.all }
            }
            #allow
            static __KINDS: __rt::Kinds<Kind> = {
                use __rt as rt;
                rt::Kinds { all: &[#(Kind::#variants),*], terminals: #terminals, reductions: #reductions, fillers: #fillers }
            };
        };
        items.extend(self.tree_function());

        let Signature { input, input_type, .. } = self.signature();
        let (generics, bounds, error) = (self.tree_generics(), tokens(&self.generics.where_clause()), tokens(&self.types.error));
        for (id, entry) in self.semantics.entries.enumerate() {
            let rule = grammar.entries[id].rule;
            let summary = format!(" The lossless tree of any input, as the rule `{}`. No action runs.", grammar.nonterminals[rule].name);
            let (name, number) = (format_ident!("tree_{}", entry.name), Literal::u32_unsuffixed(id.0));
            let root = &variants[of_rule[rule].unwrap_or(error_kind)];
            let bounds = self.types.token.as_ref().map(|_| &bounds);
            items.extend(quote! {
                #[doc = #summary]
                #allow
                #[must_use]
                pub fn #name #generics(#input: #input_type) -> ::lr1_rt::tree::Tree<Kind, #error> #bounds {
                    __tree(#number, Kind::#root, #input)
                }
            });
        }
        items
    }
}
