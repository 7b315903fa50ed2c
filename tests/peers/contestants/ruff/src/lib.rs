//! Ruff's hand-written parser for Python.

/// Builds and drops the tree of a file.
pub fn accepts(text: &str) -> bool {
    std::hint::black_box(ruff_python_parser::parse_module(text)).is_ok()
}
