//! What the published packages hold. `.ci/release` also builds and uses them.

use std::fs;

use lr1_tests::{Folder, Output, has_program, root, skipped};

#[test]
fn each_crate_has_its_own_copy_of_the_licences() {
    for file in ["LICENSE-APACHE", "LICENSE-MIT"] {
        for package in ["lr1-build", "lr1-rt"] {
            assert!(fs::read(root().join(package).join(file)).unwrap() == fs::read(root().join(file)).unwrap());
        }
    }
}

#[test]
fn the_manual_is_packaged_without_symbolic_links() {
    if !root().join(".git").exists() || !has_program("git") || !has_program("bash") {
        return skipped("packaging needs a clone, git and bash");
    }
    let folder = Folder::with(&[]);
    let run =
        |program, arguments: &[&str]| Output::of(folder.command(program).current_dir(root()).args(arguments), b"");
    let files = run("git", &["ls-files", "--stage"]).exits(0).stdout;
    assert_eq!(files.lines().find(|line| line.starts_with("120000")), None, "this is a symbolic link");

    let listed = run("bash", &[".ci/package", "package", "--list", "--offline"]).exits(0).stdout;
    let count = |file| listed.lines().filter(|line| *line == file).count();
    assert_eq!(["README.md", "LICENSE-APACHE", "LICENSE-MIT", "docs/tutorial.md"].map(count), [2, 2, 2, 1]);
    let plain = ["package", "-p", "lr1-build", "--list", "--offline", "--allow-dirty"];
    run(env!("CARGO"), &plain).exits(101).says("package this crate with .ci/package");
}
