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
mod no_patterns {
    include!(concat!(env!("OUT_DIR"), "/no_patterns.rs"));
}
mod patterns {
    include!(concat!(env!("OUT_DIR"), "/patterns.rs"));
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

#[inline(never)]
pub fn no_patterns(input: &str) -> Option<u64> {
    no_patterns::parse_program(input).ok()
}

#[inline(never)]
pub fn patterns(input: &str) -> Option<u64> {
    patterns::parse_program(input).ok()
}
