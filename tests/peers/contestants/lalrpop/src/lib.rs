//! LALRPOP's parsers: with its own lexer, and with logos as tables and as recursive ascent.
//!
//! The bare ones carry no locations: they are the fastest, but their errors do not say where they are.

#![allow(clippy::vec_init_then_push, reason = "`vec![item]` would allocate room for one, and slow the peer down")]

mod tokens;

use actions::Value;
use lalrpop_util::lalrpop_mod;
use logos::Logos;

lalrpop_mod!(json_own);
lalrpop_mod!(json_tables);
lalrpop_mod!(json_ascent);
lalrpop_mod!(json_ascent_bare);
lalrpop_mod!(tree_tables);
lalrpop_mod!(tree_ascent);
lalrpop_mod!(tree_ascent_bare);
lalrpop_mod!(expr_own);
lalrpop_mod!(expr_tables);
lalrpop_mod!(expr_ascent);
lalrpop_mod!(expr_ascent_bare);

/// Sets the parser up, so that its lexer is built once for many inputs.
pub fn json_own_lexer() -> impl Fn(&str) -> Option<u64> {
    let parser = json_own::ValueParser::new();
    move |input| parser.parse(input).ok()
}

pub fn json_tables(input: &str) -> Option<u64> {
    json_tables::ValueParser::new().parse(located::<tokens::Json>(input)).ok()
}

pub fn json_ascent(input: &str) -> Option<u64> {
    json_ascent::ValueParser::new().parse(located::<tokens::Json>(input)).ok()
}

pub fn json_ascent_bare(input: &str) -> Option<u64> {
    json_ascent_bare::ValueParser::new().parse(tokens::Json::lexer(input)).ok()
}

pub fn tree_tables(input: &str) -> Option<Value> {
    tree_tables::ValueParser::new().parse(located::<tokens::JsonText>(input)).ok()
}

pub fn tree_ascent(input: &str) -> Option<Value> {
    tree_ascent::ValueParser::new().parse(located::<tokens::JsonText>(input)).ok()
}

pub fn tree_ascent_bare(input: &str) -> Option<Value> {
    tree_ascent_bare::ValueParser::new().parse(tokens::JsonText::lexer(input)).ok()
}

/// See [`json_own_lexer`].
pub fn expr_own_lexer() -> impl Fn(&str) -> Option<u64> {
    let parser = expr_own::ProgramParser::new();
    move |input| parser.parse(input).ok()
}

pub fn expr_tables(input: &str) -> Option<u64> {
    expr_tables::ProgramParser::new().parse(located::<tokens::Expr>(input)).ok()
}

pub fn expr_ascent(input: &str) -> Option<u64> {
    expr_ascent::ProgramParser::new().parse(located::<tokens::Expr>(input)).ok()
}

pub fn expr_ascent_bare(input: &str) -> Option<u64> {
    expr_ascent_bare::ProgramParser::new().parse(tokens::Expr::lexer(input)).ok()
}

fn located<'input, T>(input: &'input str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: Logos<'input, Source = str, Error = (), Extras = ()>,
{
    T::lexer(input).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
