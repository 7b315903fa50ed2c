//! Finds the grammars of a Cargo workspace, for `lr1 check` and `lr1 fmt` with no file.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use cargo_metadata::{MetadataCommand, Package};
use proc_macro2::{TokenStream, TokenTree};

use crate::cli::{Failure, Outcome};

/// Lists the grammars that the members' build scripts name, and the members' other `.lr` files outside folders called
/// `tests`. A path is relative to the current folder if it lies inside it.
pub(in crate::cli) fn grammars() -> Outcome<Vec<PathBuf>> {
    let metadata = MetadataCommand::new().no_deps().exec().map_err(|error| {
        Failure::Usage(format!(
            "name a grammar, or run this inside a Cargo workspace\n{}",
            error.to_string().trim_end()
        ))
    })?;
    let mut found = BTreeSet::new();
    for package in metadata.workspace_packages() {
        let Some(root) = package.manifest_path.parent().map(|root| root.as_std_path()) else { continue };
        found.extend(strings_of_build_script(package).map(|text| root.join(text)).filter(|path| is_grammar(path)));
        if !root.ends_with("tests") {
            walk(root, metadata.target_directory.as_std_path(), &mut found);
        }
    }
    if found.is_empty() {
        return Err(Failure::Usage(format!("the workspace at {} has no grammar", metadata.workspace_root)));
    }
    let here = std::env::current_dir()?.canonicalize()?;
    let found: BTreeSet<_> = found.iter().filter_map(|path| path.canonicalize().ok()).collect();
    Ok(found.iter().map(|path| path.strip_prefix(&here).unwrap_or(path).to_owned()).collect())
}

fn is_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["lr", "y", "yy", "bnf"].iter().any(|known| extension == *known))
        && path.is_file()
}

fn strings_of_build_script(package: &Package) -> impl Iterator<Item = String> {
    let scripts = package.targets.iter().filter(|target| target.is_custom_build());
    let parsed = scripts.filter_map(|target| fs::read_to_string(&target.src_path).ok()?.parse::<TokenStream>().ok());
    let mut pending: Vec<_> = parsed.flatten().collect();
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                TokenTree::Group(group) => pending.extend(group.stream()),
                TokenTree::Literal(literal) => {
                    if let syn::Lit::Str(text) = syn::Lit::new(literal) {
                        return Some(text.value());
                    }
                }
                _ => {}
            }
        }
    })
}

/// Adds the `.lr` files under `folder` to `found`. It follows no link to a folder, and does not enter another package,
/// which is searched by itself if it is a member.
fn walk(folder: &Path, target: &Path, found: &mut BTreeSet<PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            found.extend(name.ends_with(".lr").then_some(path));
        } else if !(name.starts_with('.') || name == "tests" || path == target || path.join("Cargo.toml").exists()) {
            walk(&path, target, found);
        }
    }
}
