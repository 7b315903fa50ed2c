//! The language server, as an editor meets it.

mod client;
mod diagnostics;
mod fixes;
mod load;
mod names;
mod neovim;
mod protocol;
mod reading;

const DANGLING_ELSE: &str = r#"pub Stmt {
    "if" Stmt,
    "if" Stmt "else" Stmt,
    "go",
}
"#;
