//! The command `import`, and the notations that it reads.

mod grmtools;
mod lalrpop;
mod random;
mod real_crates;
mod yacc;
