//! All of Python 3.13's syntax, to a lossless typed tree.
//!
//! ```
//! use example_python::ast::{Expr, Module, Stmt};
//!
//! let input = "total = price * 2  # doubled\n";
//! let tree = example_python::parse(input);
//! assert!(tree.errors().is_empty() && example_python::early_errors(&tree, input).is_empty());
//!
//! let module = Module::cast(tree.root()).unwrap();
//! let Some(Stmt::Assign(assignment)) = module.statements().next() else { panic!() };
//! let Expr::BinOp(product) = assignment.value() else { panic!() };
//! assert_eq!(product.left().node().text(input), "price");
//! ```

mod early;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

pub use early::{EarlyError, early_errors};
pub use parser::{SyntaxKind, ast, reparse_module as reparse};

/// The tree of a file, with its syntax errors.
pub type Tree = lr1_rt::tree::Tree<SyntaxKind, std::convert::Infallible>;

/// A node or a leaf of a [`Tree`].
pub type Node<'t> = lr1_rt::tree::Node<'t, SyntaxKind>;

/// Parses a file. The tree holds every byte of it, and is repaired where it has syntax errors.
pub fn parse(input: &str) -> Tree {
    parser::tree_module(input)
}

/// Whether [`parse`] would find no syntax error. This builds no tree and tries no repair, and ignores early errors.
pub fn is_grammatical(input: &str) -> bool {
    parser::parse_module(input).is_ok()
}
