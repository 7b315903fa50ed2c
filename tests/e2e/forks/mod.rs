//! `%fork`, `%glr` and `%prefer` in generated parsers. lr1-build tests the algorithm itself against a list of all derivations.

mod bison;
mod command;
mod random;
mod text;
mod tokens;

lr1_tests::parser!(pub arrows = "arrows");
