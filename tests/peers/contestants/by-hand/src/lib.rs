//! Parsers that no generator wrote.

mod pratt;

pub use pratt::expr;

/// Checks the syntax and counts nothing.
pub fn json_ignore(input: &str) -> Option<()> {
    serde_json::from_str::<serde::de::IgnoredAny>(input).ok().map(drop)
}

pub fn json_tree(input: &str) -> Option<serde_json::Value> {
    serde_json::from_str(input).ok()
}

pub fn lua_tree(input: &str) -> Option<full_moon::ast::Ast> {
    full_moon::parse_fallible(input, full_moon::LuaVersion::lua54()).into_result().ok()
}

/// The statements at the top level, with a final `return`.
pub fn lua_statement_count(tree: &full_moon::ast::Ast) -> usize {
    tree.nodes().stmts().count() + usize::from(tree.nodes().last_stmt().is_some())
}
