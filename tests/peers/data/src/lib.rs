//! Where the inputs that are not in the repository lie. Build scripts ask too.

use std::env;
use std::path::{Path, PathBuf};

/// The root of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(3).expect("this crate is in tests/peers/data")
}

/// `LR1_SHARED`, or the folder `shared` beside the repository.
pub fn shared() -> PathBuf {
    env::var_os("LR1_SHARED").map_or_else(|| repository().with_file_name("shared"), PathBuf::from)
}

/// A file of `LR1_CORPUS`, or of the folder `corpus` in [`shared`], if it is there.
pub fn corpus_file(name: &str) -> Option<PathBuf> {
    let corpus = env::var_os("LR1_CORPUS").map_or_else(|| shared().join("corpus"), PathBuf::from);
    Some(corpus.join(name)).filter(|path| path.is_file())
}

/// For a build script: the paths of c11.y and postgres.y. Where both are there, it sets `cfg(corpus)`.
pub fn token_grammars() -> Option<[(&'static str, PathBuf); 2]> {
    println!("cargo::rerun-if-env-changed=LR1_SHARED");
    println!("cargo::rerun-if-env-changed=LR1_CORPUS");
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    let grammars = [("c11", corpus_file("c11.y")?), ("postgres", corpus_file("postgres.y")?)];
    println!("cargo::rustc-cfg=corpus");
    Some(grammars)
}
