//! grmtools' parsers for text, with lrlex and without error recovery. Each function sets its lexer up once.

mod repair;

use lrlex::lrlex_mod;
use lrpar::lrpar_mod;
pub use repair::Repairer;

lrlex_mod!("json.l");
lrpar_mod!("json.y");
lrlex_mod!("expr.l");
lrpar_mod!("expr.y");

pub fn json() -> impl Fn(&str) -> Option<u64> {
    let definition = json_l::lexerdef();
    move |input| json_y::parse(&definition.lexer(input)).0
}

pub fn expr() -> impl Fn(&str) -> Option<u64> {
    let definition = expr_l::lexerdef();
    move |input| expr_y::parse(&definition.lexer(input)).0
}
