//! The lexer's tables as Rust.

use lr1_rt::internals::{Completions, Exit, Keywords, LexTable, Run};
use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{bytes, cells, number};

pub(super) fn lex_table(table: &LexTable<'_>) -> TokenStream {
    let [terminals, outcomes, modes, first_special, first_plain] =
        [table.terminals, table.outcomes, table.modes, table.first_special, table.first_plain].map(number);
    let [start_states, columns, rows] = [table.start_states, table.columns, table.rows].map(cells);
    let [wide_starts, wide_columns, starts, specials, firsts] =
        [table.wide_starts, table.wide_columns, table.starts, table.specials, table.firsts].map(cells);
    let (runs, distance, keywords) = (table.runs.iter().map(run), table.far.map(number), table.keywords.map(keywords));
    let has_starts = table.starts.bytes.len() > usize::from(table.starts.width);
    let parts = [
        (table.utf8, quote!(.with_utf8())),
        (table.decodes, quote!(.with_wide_ranges(#wide_starts, #wide_columns))),
        (has_starts, quote!(.with_starts(#modes, #starts))),
        (table.first_special < table.outcomes, quote!(.with_special_outcomes(#first_special, #specials))),
        (table.has_finishers, quote!(.with_finishers())),
        (table.has_contextual, quote!(.with_contextual())),
        (!table.firsts.bytes.is_empty(), quote!(.with_first_bytes(#firsts))),
        (table.has_blanks, quote!(.with_blanks())),
        (!table.runs.is_empty(), quote!(.with_runs(&[#(#runs),*], #first_plain))),
        (distance.is_some(), quote!(.with_failed_scans(#distance))),
        (keywords.is_some(), quote!(.with_keywords(#keywords))),
    ];
    with_parts(quote!(rt::LexTable::new(#terminals, #outcomes, #start_states, #columns, #rows)), parts)
}

pub(super) fn completions(table: &Completions<'_>) -> TokenStream {
    let (row_len, of_row) = (number(table.row_len), cells(table.of_row));
    quote!(rt::Completions::new(#row_len, #of_row))
}

fn run(&Run { state, bytes, exit }: &Run) -> TokenStream {
    let (firsts, lasts): (Vec<_>, Vec<_>) =
        bytes.ranges().iter().map(|&(first, last)| (number(first), number(last))).unzip();
    let (function, more) = match exit {
        Exit::Unknown => (quote!(run), vec![]),
        Exit::Ends(outcome) => (quote!(run_that_ends), vec![number(outcome)]),
        Exit::MayEnd(outcome) => (quote!(run_that_may_end), vec![number(outcome)]),
        Exit::Closes(closer, outcome) => (quote!(run_that_closes), vec![number(closer), number(outcome)]),
    };
    let state = number(state);
    quote!(rt::#function(#state, &[#((#firsts, #lasts)),*] #(, #more)*))
}

fn keywords(table: Keywords<'_>) -> TokenStream {
    let [host, slot_bits, bucket_bits] = [table.host, table.slot_bits, table.bucket_bits].map(number);
    let (seed, keys, active) = (number(table.seed), bytes(table.keys), bytes(table.active));
    let [outcomes, displacements] = [table.outcomes, table.displacements].map(cells);
    let parts = [
        (table.bucket_bits > 0, quote!(.with_buckets(#bucket_bits, #displacements))),
        (!table.active.is_empty(), quote!(.with_active(#active))),
        (table.ignore_case, quote!(.with_any_case())),
    ];
    with_parts(quote!(rt::KeywordTable::new(#host, #seed, #slot_bits, #keys, #outcomes)), parts)
}

/// A constructor's call, and those method calls after it that the table needs.
fn with_parts(mut call: TokenStream, parts: impl IntoIterator<Item = (bool, TokenStream)>) -> TokenStream {
    call.extend(parts.into_iter().filter_map(|(is_needed, part)| is_needed.then_some(part)));
    call
}
