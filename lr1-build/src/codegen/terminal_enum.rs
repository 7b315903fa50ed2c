//! The enum `Terminal`, for a grammar whose tokens have no patterns.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Context;
use super::identifiers::{Variants, is_literal};
use super::tables::number;
use crate::grammar::TerminalId;

impl Context<'_> {
    /// The terminals that an input can hold, each with its variant.
    pub(super) fn terminal_variants(&self, variants: &mut Variants) -> Vec<(TerminalId, Ident)> {
        let grammar = self.grammar;
        let mut ids: Vec<_> = grammar.input_terminals().collect();
        ids.sort_by_key(|&id| is_literal(&grammar.terminals[id]));
        let mut named: Vec<_> = ids.into_iter().map(|id| (id, variants.terminal(&grammar.terminals[id]))).collect();
        named.sort_by_key(|pair| pair.0);
        named
    }

    pub(super) fn terminal_enum(&self) -> TokenStream {
        let (ids, variants): (Vec<_>, Vec<_>) = self.terminal_variants(&mut Variants::default()).into_iter().unzip();
        let numbers = ids.iter().map(|id| number(id.0));
        let texts = ids.iter().map(|&id| self.grammar.terminals[id].literal.as_deref().unwrap_or_default());
        quote! {
            /// The terminals of the grammar, as the entry points take them.
            #[allow(missing_docs)]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum Terminal { #(#variants = #numbers),* }

            impl Terminal {
                /// Every terminal, in the grammar's order.
                pub fn all() -> &'static [Self] {
                    &[#(Self::#variants),*]
                }

                /// The name as in the grammar and in errors: `NUM`, or `"+"` with its quotes.
                pub fn name(self) -> &'static str {
                    __tables::NAMES.get(self as u32)
                }

                /// The terminal with this name, or else the literal with this bare text.
                pub fn from_name(name: &str) -> ::core::option::Option<Self> {
                    static TEXTS: &[&str] = &[#(#texts),*];
                    let named = Self::all().iter().position(|terminal| terminal.name() == name);
                    let index = named.or_else(|| TEXTS.iter().position(|text| !text.is_empty() && *text == name));
                    index.map(|index| Self::all()[index])
                }
            }
        }
    }
}
