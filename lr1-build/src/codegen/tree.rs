//! `%tree` and `%tokenize`: the enum `SyntaxKind`, `tree_name` and `reparse_name` for each entry point, and `tokens`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::entries::Signature;
use super::identifiers::Variants;
use super::tables::{cells, number};
use super::text::tokens;
use super::{Context, view};
use crate::base::collections::IdVec;
use crate::compile::tree_shape::{KindId, TreeShape};

impl Context<'_> {
    pub(super) fn trees(&self, shape: &TreeShape) -> TokenStream {
        let variants = self.kind_variants(shape);
        let (all, table) = (&*variants, shape.table(&variants));
        let [terminals, reductions, skips, rows, slots] =
            [table.terminals, table.reductions, table.skips, table.rows, table.slots].map(cells);
        let (count, whitespace, implies_blanks) =
            (number(all.len() as u64), number(table.whitespace), table.implies_blanks);
        let field_names = shape.view.iter().flat_map(|view| &view.field_names);
        let mut items = quote! {
            /// The kinds of node and leaf in a tree: the rules, the terminals, and what lies between tokens.
            #[allow(missing_docs)]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum SyntaxKind { #(#all),* }
            impl SyntaxKind {
                /// Every kind, at the index of its number.
                pub fn all() -> &'static [Self] { &__ALL_KINDS }
            }
            static __ALL_KINDS: [SyntaxKind; #count] = [#(SyntaxKind::#all),*];
            impl __rt::TreeGrammar for __tables::Grammar {
                type Kind = SyntaxKind;
                const SHAPE: &'static __rt::Shape<SyntaxKind> = {
                    use __rt as rt;
                    &rt::Shape::new(&__ALL_KINDS, #whitespace, [#terminals, #reductions, #skips], #implies_blanks, [#rows, #slots])
                };
                const FIELD_NAMES: &'static [&'static str] = &[#(#field_names),*];
            }
        };
        if self.compiled.tokenizes {
            let (text, all_tokens) = (tokens(self.types.text), number(self.grammar.entries.len() as u64));
            items.extend(quote! {
                /// The kind and the span of each token, each skip and each piece of unrecognised text, by the lexer alone.
                pub fn tokens(input: &#text) -> impl ::core::iter::Iterator<Item = (SyntaxKind, ::lr1_rt::Span)> + '_ {
                    __Runtime::tokenize(#all_tokens, input)
                }
            });
        }
        if self.compiled.has_trees {
            items.extend(self.tree_functions(shape, &variants));
        }
        items.extend(shape.view.iter().map(|view| view::module(shape, view, &variants)));
        items
    }

    /// A tree takes the `%param`s only if the lexer reads one.
    fn tree_functions(&self, shape: &TreeShape, variants: &IdVec<KindId, Ident>) -> TokenStream {
        let Signature { input, input_type, generics, bounds, params, param_types, .. } = self.actionless_signature();
        let (share, _) = self.share(quote!(__Actions { values: &mut (), input: (), params: &mut (#(#params,)*) }));
        let params = self.semantics.lexer_reads_params().then(|| quote!(#(, #params: #param_types)*));
        let (hooks, mut items) = (self.actionless_hooks(&input), TokenStream::new());
        let tree = tokens(&format!("::lr1_rt::tree::Tree<SyntaxKind, {}>", self.types.error));
        let (function, source) = match self.types.token {
            Some(_) => (quote!(token_tree), self.own_tokens(&input)),
            None if self.compiled.is_incremental => (quote!(incremental_tree), quote!(#input)),
            None => (quote!(text_tree), quote!(#input, #hooks)),
        };
        for (id, entry) in self.semantics.entries.enumerate() {
            let rule = &self.grammar.nonterminals[self.grammar.entries[id].rule].name;
            let summary = format!(" The lossless tree of any input, as the rule `{rule}`. No action runs.");
            let (name, entry, root) = (format_ident!("tree_{}", entry.name), number(id.0), &variants[shape.roots[id]]);
            items.extend(quote! {
                #[doc = #summary]
                #[must_use]
                pub fn #name #generics(#input: #input_type #params) -> #tree #bounds {
                    #share
                    __Runtime::#function(#entry, #source, SyntaxKind::#root)
                }
            });
            let summary =
                format!(" Brings a tree from `{name}` up to date, in a time that depends on the size of the change.");
            let name = format_ident!("reparse_{}", self.semantics.entries[id].name);
            items.extend(self.compiled.is_incremental.then(|| {
                quote! {
                    #[doc = #summary]
                    ///
                    /// `new_input` is the tree's own input with other bytes in the place of `replaced`. Arguments that cannot
                    /// be that give a full parse.
                    pub fn #name #generics(tree: &mut #tree, new_input: #input_type, replaced: ::core::ops::Range<usize>) #bounds {
                        __Runtime::reparse(#entry, tree, new_input, replaced, SyntaxKind::#root)
                    }
                }
            }));
        }
        items
    }

    /// Where names clash, a node or a skip keeps its name before a terminal does, and a terminal before a kind of gap.
    fn kind_variants(&self, shape: &TreeShape) -> IdVec<KindId, Ident> {
        // A view often has a node `If` beside the keyword. A plain tree keeps the names that it was released with.
        let mut names = Variants::with_literal_suffix(if shape.view.is_some() { "Token" } else { "" });
        let mut variants: Vec<_> = shape.nodes.iter().map(|node| names.unique(node)).collect();
        let skips: Vec<_> = shape.skips.iter().map(|skip| names.unique(skip)).collect();
        variants.extend(self.terminal_variants(&mut names).into_iter().map(|(_, variant)| variant));
        variants.extend(["Whitespace", "Comment", "Error"].map(|name| names.unique(name)));
        variants.into_iter().chain(skips).collect()
    }
}
