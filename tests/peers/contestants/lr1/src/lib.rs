//! lr1's parsers, but for those of the corpus.

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}
mod tree {
    include!(concat!(env!("OUT_DIR"), "/tree.rs"));
}
mod expr {
    include!(concat!(env!("OUT_DIR"), "/expr.rs"));
}
pub mod repair {
    include!(concat!(env!("OUT_DIR"), "/repair.rs"));
}

// Never inlined, so that each is compiled here, as the peers are in their crates, and shows in profiles.

#[inline(never)]
pub fn json(input: &str) -> Option<u64> {
    json::parse_value(input).ok()
}

#[inline(never)]
pub fn tree(input: &str) -> Option<actions::Value> {
    tree::parse_value(input).ok()
}

#[inline(never)]
pub fn expr(input: &str) -> Option<u64> {
    expr::parse_program(input).ok()
}
