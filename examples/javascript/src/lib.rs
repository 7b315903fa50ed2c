//! ECMAScript 2024, scripts and modules, to a typed lossless tree.
//!
//! ```
//! use example_javascript::ast::{Expression, Script, Statement};
//!
//! let input = "total += price * 2";
//! let tree = example_javascript::parse(input);
//! assert!(tree.errors().is_empty() && example_javascript::early_errors(&tree, input).is_empty());
//!
//! let script = Script::cast(tree.root()).unwrap();
//! let Some(Statement::ExpressionStatement(statement)) = script.body().next() else { panic!() };
//! let Expression::Assign(assign) = statement.value() else { panic!() };
//! assert_eq!(assign.value().node().text(input), "price * 2");
//! ```

mod early_errors;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

pub use early_errors::{EarlyError, early_errors};
pub use parser::{SyntaxKind, ast, reparse_module, reparse_script};

/// Every byte of a file, with its syntax errors and their repairs.
pub type Tree = lr1_rt::tree::Tree<SyntaxKind, std::convert::Infallible>;

/// A node or a leaf of a [`Tree`].
pub type Node<'t> = lr1_rt::tree::Node<'t, SyntaxKind>;

/// Parses a script. The root is an [`ast::Script`].
pub fn parse(input: &str) -> Tree {
    parser::tree_script(input)
}

/// Parses a module. The root is an [`ast::Module`].
pub fn parse_module(input: &str) -> Tree {
    parser::tree_module(input)
}
