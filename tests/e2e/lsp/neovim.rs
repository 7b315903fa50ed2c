//! The server with a real client.

use lr1_tests::{Folder, Output, has_program};

use super::DANGLING_ELSE;
use super::client::LR1;

#[test]
fn neovim_fixes_a_conflict_and_renames_across_an_include() {
    if !has_program("nvim") {
        return;
    }
    let grammar = format!("%include \"tökens.lr\";\n{}", DANGLING_ELSE.replace("\"go\"", "/* 😀 */ GO"));
    let files =
        [("g.lr", &*grammar), ("tökens.lr", "%token GO = \"go\";\r\n"), ("test.lua", include_str!("neovim.lua"))];
    let folder = Folder::with(&files);
    let mut nvim = folder.command("nvim");
    nvim.args(["--headless", "--clean", "-n", "g.lr", "-c", "luafile test.lua", "-c", "cquit"]).env("LR1", LR1);
    for kind in ["CACHE", "DATA", "STATE"] {
        nvim.env(format!("XDG_{kind}_HOME"), folder.path());
    }
    Output::of(&mut nvim, b"").exits(0);
    assert_eq!(folder.read("g.lr"), grammar.replace("GO", "RUN").replacen("Stmt,", "Stmt %shift \"else\",", 1));
    assert_eq!(folder.read("tökens.lr"), "%token RUN = \"go\";\r\n");
}
