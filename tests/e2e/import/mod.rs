//! The command `import`, and the notations that it reads.

mod lalrpop;
mod real_crates;
mod yacc;
