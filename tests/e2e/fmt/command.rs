//! Which files the command reads and writes, and what it reports.

use std::fs;

use lr1_tests::Folder;

use crate::lr1;

const UNTIDY: &str = "pub S{\"a\"}";
const TIDY: &str = "pub S { \"a\" }\n";

#[test]
fn check_names_the_files_and_writes_nothing() {
    let folder = Folder::with(&[("a.lr", UNTIDY), ("b.lr", TIDY), ("c.lr", UNTIDY)]);
    let output = lr1(&folder, &["fmt", "--check", "a.lr", "b.lr", "c.lr"], "").exits(1);
    assert_eq!(output.stderr, "error: a.lr is not formatted\nerror: c.lr is not formatted\n");
    assert_eq!(folder.read("a.lr"), UNTIDY);
    lr1(&folder, &["fmt", "--check", "b.lr"], "").exits(0);
}

#[test]
fn a_dash_is_standard_input() {
    let folder = Folder::with(&[]);
    assert_eq!(lr1(&folder, &["fmt", "-"], UNTIDY).exits(0).stdout, TIDY);
    assert_eq!(lr1(&folder, &["fmt", "-"], TIDY).exits(0).stdout, TIDY);
    assert_eq!(lr1(&folder, &["fmt", "--check", "-"], TIDY).exits(0).stdout, "");
    assert_eq!(lr1(&folder, &["fmt", "--check", "-"], UNTIDY).exits(1).stdout, "");
    assert_eq!(lr1(&folder, &["fmt", "-"], "S { | }").exits(1).says("<stdin>:1:5").stdout, "");
}

#[test]
fn a_file_that_cannot_be_read_stays_and_the_others_are_formatted() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases: [(Vec<u8>, _); 5] = [
        (b"S{A}\nT{|}".to_vec(), "bad.lr:2:3"),
        (b"S{A} // caf\xe9".to_vec(), "not UTF-8"),
        (utf16("S{A}"), "UTF-16"),
        (utf16("\u{feff}S{A}"), "UTF-16"),
        (format!("S{{{}A{}}}", "(".repeat(5_000), ")".repeat(5_000)).into(), "nests too deeply"),
    ];
    for (bytes, message) in cases {
        let folder = Folder::with(&[("good.lr", UNTIDY)]);
        folder.write("bad.lr", &bytes);
        lr1(&folder, &["fmt", "bad.lr", "good.lr"], "").exits(1).says("bad.lr:").says(message);
        assert_eq!(fs::read(folder.path().join("bad.lr")).unwrap(), bytes);
        assert_eq!(folder.read("good.lr"), TIDY);
    }
}

#[test]
fn a_wrong_argument_is_a_usage_error() {
    let folder = Folder::with(&[("a.lr", UNTIDY), ("b.y", "%%\ns: 'a';")]);
    for (argument, message) in [("missing.lr", "cannot read"), (".", "is a folder"), ("b.y", "not a .lr file")] {
        lr1(&folder, &["fmt", "a.lr", argument], "").exits(2).says(message);
    }
    assert_eq!(folder.read("a.lr"), UNTIDY);
}

#[test]
fn with_no_file_the_workspaces_grammars_are_formatted() {
    let folder = Folder::with(&[
        ("Cargo.toml", "[package]\nname = \"a\"\nedition = \"2024\"\n[workspace]\n"),
        ("build.rs", "fn main() { compile(\"a.y\"); }"),
        ("a.y", "%%\ns:'a';"),
        ("src/lib.rs", ""),
        ("src/untidy.lr", UNTIDY),
        ("tidy.lr", TIDY),
        ("tests/data.lr", UNTIDY),
    ]);
    let modified = || folder.path().join("tidy.lr").metadata().unwrap().modified().unwrap();
    let before = modified();
    lr1(&folder, &["fmt", "--check"], "").exits(1).says("untidy.lr");
    lr1(&folder, &["fmt"], "").exits(0);
    assert_eq!(["src/untidy.lr", "tests/data.lr", "a.y"].map(|name| folder.read(name)), [TIDY, UNTIDY, "%%\ns:'a';"]);
    assert_eq!(modified(), before);
}

#[test]
fn a_read_only_file_stays() {
    let folder = Folder::with(&[("a.lr", UNTIDY)]);
    let path = folder.path().join("a.lr");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).unwrap();
    lr1(&folder, &["fmt", "a.lr"], "").exits(1).says("cannot write a.lr: it is read-only");
    assert_eq!(folder.read("a.lr"), UNTIDY);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let folder = Folder::with(&[("real.lr", UNTIDY)]);
    let (real, link) = (folder.path().join("real.lr"), folder.path().join("link.lr"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    // Only root can give the file away. For anyone else the owner is checked as it is.
    let _ = chown(&real, Some(1234), Some(1234));
    let owner = || real.metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    symlink(&real, &link).unwrap();
    lr1(&folder, &["fmt", "link.lr"], "").exits(0);
    assert!(link.is_symlink());
    assert_eq!(owner(), before);
    assert_eq!(folder.read("real.lr"), TIDY);
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
