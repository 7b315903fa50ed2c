mod outcome;

use self::outcome::{describe, with_recovered, without_expected};
use crate::base::ast::{DisplayEnv, IdentEnv};
use crate::base::error::Errors;
use crate::base::mk_ast_arena;
use crate::base::types::TypeCache;
use crate::layout::Layout;
use crate::token::Tokenizer;
use crate::{TempVecs, grammar, imported};

struct Names;

impl DisplayEnv for Names {
    type Ident = String;

    fn string<'a>(&'a self, name: &'a String) -> &'a str {
        name
    }
}

impl IdentEnv for Names {
    fn from_str(&mut self, name: &str) -> String {
        name.to_owned()
    }
}

pub fn parse(text: &str, is_imported: bool) -> String {
    mk_ast_arena!(arena);
    let (arena, types, mut errors) = ((*arena).borrow(), TypeCache::default(), Errors::new());
    let mut tokenizer = Tokenizer::new(text);
    let (tokens, names, vectors) = (Layout::new(&mut tokenizer), &mut Names, &mut TempVecs::new());
    let outcome = match is_imported {
        true => describe(imported::parse_top_expr(tokens, &text, &types, arena, names, &mut errors, vectors)),
        false => describe(grammar::TopExprParser::new().parse(&text, &types, arena, names, &mut errors, vectors, tokens)),
    };
    with_recovered(outcome, errors.into_iter().map(without_expected).collect())
}
