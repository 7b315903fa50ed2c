//! The tables that a parser reads only after an error, as Rust.

use lr1_rt::internals::Terminal;
use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{cells, number};
use crate::compile::{Pairs, Phrases, Repairs, Wording};
use crate::grammar::Grammar;

pub(super) fn names(grammar: &Grammar) -> TokenStream {
    let names = grammar.terminals.iter().map(|terminal| &terminal.name);
    let error = grammar.error.iter().map(|id| number(id.0));
    quote!(rt::Names::new(&[#(#names),*]) #(.with_error(#error))*)
}

pub(super) fn wording(wording: &Wording) -> TokenStream {
    let rules = wording.rules.iter().map(|rule| {
        let (name, first) = (&rule.name, rule.first.iter().copied().map(terminal));
        quote!(rt::named_rule(#name, &[#(#first),*]))
    });
    let situations = wording.situations.iter().map(|situation| {
        let (rules, messages) = (situation.rules.iter().copied().map(number), texts(&situation.messages));
        quote!(rt::situation(&[#(#rules),*], #messages))
    });
    let (terminals, situation_of) = (texts(&wording.terminals), cells(wording.situation_of.view()));
    quote!(rt::Wording::new(#terminals, &[#(#rules),*], #situation_of, &[#(#situations),*]))
}

pub(super) fn phrases(Phrases { texts, hints_of, hints, messages }: &Phrases) -> TokenStream {
    let (hints_of, hints) = (cells(hints_of.view()), cells(hints.view()));
    let list = messages.iter().map(|(found, is_unclosed, text)| {
        let found = terminal(*found);
        quote!((#found, #is_unclosed, #text))
    });
    let messages = (!messages.is_empty()).then(|| quote!(.with_messages(&[#(#list),*])));
    quote!(rt::Phrases::new(#texts, #hints_of, #hints) #messages)
}

pub(super) fn pairs(pairs: &Pairs) -> TokenStream {
    let (roles, of_state) = (cells(pairs.view().roles), cells(pairs.view().of_state));
    quote!(rt::Pairs::new(#roles, #of_state))
}

pub(super) fn repairs(repairs: &Repairs) -> TokenStream {
    let spellings = repairs.spellings.iter().map(|(label, text)| quote!(rt::spelling(#label, #text)));
    let terminals = repairs.insertable.iter().map(|insertion| terminal(insertion.0));
    let penalties = repairs.insertable.iter().map(|insertion| number(insertion.1));
    let (closers_of, closers) = (cells(repairs.closers_of.view()), cells(repairs.closers.view()));
    quote!(rt::Repairs::new(&[#(#spellings),*], &[#((#terminals, #penalties)),*], #closers_of, #closers))
}

fn texts(texts: &[(Terminal, String)]) -> TokenStream {
    let (terminals, texts) = (texts.iter().map(|pair| terminal(pair.0)), texts.iter().map(|pair| &pair.1));
    quote!(&[#((#terminals, #texts)),*])
}

fn terminal(terminal: Terminal) -> TokenStream {
    let number = number(terminal.0);
    quote!(rt::terminal(#number))
}
