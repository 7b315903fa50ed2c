//! The grammar's own words for errors, as a constant.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::compile::Wording;
use crate::grammar::TerminalId;

/// An expression of the type `rt::Wording`.
impl ToTokens for Wording {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let terminal = |id: &TerminalId| {
            let number = Literal::u32_unsuffixed(id.0);
            quote!(rt::Terminal(#number))
        };
        let texts = |pairs: &[(TerminalId, String)]| {
            let (terminals, texts) = (pairs.iter().map(|pair| terminal(&pair.0)), pairs.iter().map(|pair| &pair.1));
            quote!(&[#((#terminals, #texts)),*])
        };
        let rules = self.rules.iter().map(|(name, first)| {
            let first = first.iter().map(terminal);
            quote!(rt::NamedRule { name: #name, first: &[#(#first),*] })
        });
        let situations = self.situations.iter().map(|situation| {
            let (rules, messages) =
                (situation.rules.iter().copied().map(Literal::u32_unsuffixed), texts(&situation.messages));
            quote!(rt::Situation { rules: &[#(#rules),*], messages: #messages })
        });
        let (terminals, situation_of) = (texts(&self.terminals), &self.situation_of);
        tokens.extend(quote! {
            rt::Wording { terminals: #terminals, rules: &[#(#rules),*], situation_of: #situation_of, situations: &[#(#situations),*] }
        });
    }
}
