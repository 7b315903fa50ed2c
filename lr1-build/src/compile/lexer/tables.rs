//! The finished tables: as the runtime's view, and as Rust.

use lr1_rt::format1::{ByteSet, Exit, Keywords, LexTable, Run};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::examples::Examples;
use super::keywords::KeywordTable;
use super::layout::Layout;
use super::outcomes::Outcomes;
use crate::compile::pack::{CellBuf, byte_slice};
use crate::grammar::TerminalId;
use crate::grammar::lexicon::Lexicon;

/// An owned [`LexTable`]. As tokens it is a constant expression of that type.
pub(crate) struct LexerTables {
    utf8: bool,
    terminals: u32,
    first_special: u32,
    outcomes: u32,
    specials: CellBuf,
    modes: u32,
    has_finishers: bool,
    has_contextual: bool,
    starts: CellBuf,
    layout: Layout,
    keywords: Option<KeywordTable>,
    examples: Examples,
}

impl LexerTables {
    pub(super) fn new(
        lexicon: &Lexicon,
        starts: &[u32],
        outcomes: &Outcomes<'_>,
        layout: Layout,
        keywords: Option<KeywordTable>,
        examples: Examples,
    ) -> Self {
        Self {
            utf8: !lexicon.byte_input,
            terminals: outcomes.terminals,
            first_special: outcomes.first_special,
            outcomes: outcomes.count(),
            specials: CellBuf::new(outcomes.specials.as_flattened()),
            modes: lexicon.modes.len() as u32,
            has_finishers: outcomes.specials.iter().any(|&[_, _, finisher, _]| finisher != 0),
            has_contextual: outcomes.specials.iter().any(|&[.., otherwise]| otherwise != 0),
            starts: CellBuf::new(starts),
            layout,
            keywords,
            examples,
        }
    }

    /// A shortest readable text that lexes as `terminal`, in a mode and for an entry point that has
    /// it. For a token with `%finish` it is only what the pattern matches.
    pub(crate) fn example(&self, terminal: TerminalId) -> Option<Vec<u8>> {
        self.examples.tokens[terminal].clone()
    }

    /// A text that the mode `main` skips, to put between tokens: a space if that will do.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn separator(&self) -> Option<Vec<u8>> {
        self.examples.separator.clone()
    }

    pub(crate) fn view(&self) -> LexTable<'_> {
        let layout = &self.layout;
        LexTable {
            utf8: self.utf8,
            terminals: self.terminals,
            first_special: self.first_special,
            outcomes: self.outcomes,
            specials: self.specials.view(),
            modes: self.modes,
            has_finishers: self.has_finishers,
            has_contextual: self.has_contextual,
            starts: self.starts.view(),
            start_states: layout.start_states.view(),
            firsts: layout.firsts.view(),
            columns: layout.columns.view(),
            rows: layout.rows.view(),
            decodes: layout.decodes,
            wide_starts: layout.wide_starts.view(),
            wide_columns: layout.wide_columns.view(),
            runs: &layout.runs,
            first_plain: layout.first_plain,
            has_blanks: layout.has_blanks,
            far: layout.far,
            keywords: self.keywords.as_ref().map(|table| Keywords {
                host: table.host,
                ignore_case: table.ignore_case,
                seed: table.seed,
                bucket_bits: table.bucket_bits,
                slot_bits: table.slot_bits,
                displacements: table.displacements.view(),
                keys: &table.keys,
                outcomes: table.outcomes.view(),
                active: &table.active,
            }),
        }
    }
}

impl ToTokens for LexerTables {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { utf8, specials, has_finishers, has_contextual, starts, layout, .. } = self;
        let Layout { start_states, firsts, columns, rows, decodes, wide_starts, wide_columns, has_blanks, .. } = layout;
        let [terminals, first_special, outcomes, modes, first_plain] =
            [self.terminals, self.first_special, self.outcomes, self.modes, layout.first_plain].map(number);
        let runs = layout.runs.iter().map(|&Run { state, bytes, exit }| {
            let (state, bytes, exit) = (number(state), byte_set(bytes), way_out(exit));
            quote!(rt::Run { state: #state, bytes: #bytes, exit: rt::Exit::#exit })
        });
        let far = option(layout.far.map(number));
        let keywords = option(self.keywords.as_ref());
        tokens.extend(quote! {
            rt::LexTable {
                utf8: #utf8,
                terminals: #terminals,
                first_special: #first_special,
                outcomes: #outcomes,
                specials: #specials,
                modes: #modes,
                has_finishers: #has_finishers,
                has_contextual: #has_contextual,
                starts: #starts,
                start_states: #start_states,
                firsts: #firsts,
                columns: #columns,
                rows: #rows,
                decodes: #decodes,
                wide_starts: #wide_starts,
                wide_columns: #wide_columns,
                runs: &[#(#runs),*],
                first_plain: #first_plain,
                has_blanks: #has_blanks,
                far: #far,
                keywords: #keywords,
            }
        });
    }
}

impl ToTokens for KeywordTable {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { ignore_case, displacements, outcomes, .. } = self;
        let [host, bucket_bits, slot_bits] = [self.host, self.bucket_bits, self.slot_bits].map(number);
        let (seed, keys, active) = (number(self.seed), byte_slice(&self.keys), byte_slice(&self.active));
        tokens.extend(quote! {
            rt::Keywords {
                host: #host,
                ignore_case: #ignore_case,
                seed: #seed,
                bucket_bits: #bucket_bits,
                slot_bits: #slot_bits,
                displacements: #displacements,
                keys: #keys,
                outcomes: #outcomes,
                active: #active,
            }
        });
    }
}

fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(rt::None), |value| quote!(rt::Some(#value)))
}

fn byte_set(set: ByteSet) -> TokenStream {
    let (firsts, lasts): (Vec<_>, Vec<_>) =
        set.ranges().iter().map(|&(first, last)| (number(first), number(last))).unzip();
    quote!(rt::ByteSet::new(&[#((#firsts, #lasts)),*]))
}

fn way_out(exit: Exit) -> TokenStream {
    match exit {
        Exit::Ends(outcome) => quote!(Ends(#outcome)),
        Exit::MayEnd(outcome) => quote!(MayEnd(#outcome)),
        Exit::Closes(byte, outcome) => quote!(Closes(#byte, #outcome)),
        Exit::Unknown => quote!(Unknown),
    }
}
