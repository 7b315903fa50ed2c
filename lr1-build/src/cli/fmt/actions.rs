//! Finds where the actions of a rule end. That takes syn, as a comma may be part of an action, and a block needs none.

use proc_macro2::TokenTree;
use syn::Token;
use syn::parse::{ParseStream, Parser};

use crate::front::syntax::identifiers::with_raw_keywords;

pub(super) struct Action {
    /// The offset in the rule's body of what follows the action.
    pub(super) end: usize,
    /// Whether the next alternative may follow without a comma.
    pub(super) is_block: bool,
}

/// Lists the actions in `body`, which is the text between a rule's braces.
pub(super) fn find(body: &str) -> Option<Vec<Action>> {
    if !body.contains("=>") {
        return Some(Vec::new());
    }
    // proc-macro2 takes a lone `\r` for no line break. This keeps the offsets.
    let body = body.replace('\r', "\n");
    let read = |input: ParseStream<'_>| {
        let mut actions = Vec::new();
        while !input.is_empty() {
            if input.parse::<Option<Token![=>]>>()?.is_none() {
                input.parse::<TokenTree>()?;
                continue;
            }
            input.parse::<Option<Token![?]>>()?;
            use syn::Expr::{Block, ForLoop, If, Loop, Match, Unsafe, While};
            let expr = syn::Expr::parse_with_earlier_boundary_rule(input)?;
            let is_block = matches!(expr, Block(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_));
            let end = if input.is_empty() { body.len() } else { input.span().byte_range().start };
            actions.push(Action { end, is_block });
        }
        Ok(actions)
    };
    read.parse2(with_raw_keywords(&body, body.parse().ok()?)).ok()
}
