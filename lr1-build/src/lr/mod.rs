//! From a grammar to its Action and Goto table, and the explanation of its conflicts.

pub(crate) mod automaton;
pub(crate) mod explain;
pub(crate) mod table;
