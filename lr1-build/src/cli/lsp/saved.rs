//! What is slow to learn from the disk. A worker learns it on demand, and it is kept until files may have changed.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::document::Document;
use crate::base::limits::Limit;
use crate::cli::features::{self, Declared};
use crate::front::files::{Disk, Files};
use crate::front::syntax;

/// The search for grammars ends after this many files and folders, as a workspace may be a whole home folder.
const MAX_ENTRIES: usize = 100_000;

#[derive(Default)]
pub(super) struct Saved {
    includers: OnceLock<BTreeSet<PathBuf>>,
    documents: Mutex<BTreeMap<PathBuf, Arc<Document>>>,
    features: Mutex<BTreeMap<PathBuf, Option<Declared>>>,
}

impl Saved {
    /// The `.lr` files that may have an `%include`: those under `folders`, and those beside or just above an `open` file.
    pub(super) fn includers<'a>(
        &self,
        folders: &[PathBuf],
        open: impl Iterator<Item = &'a PathBuf>,
    ) -> &BTreeSet<PathBuf> {
        self.includers.get_or_init(|| {
            let near = open.filter(|path| path.is_absolute()).flat_map(|path| path.ancestors().skip(1).take(2));
            let near = near.collect::<BTreeSet<_>>().into_iter().map(|folder| (folder.to_owned(), false));
            let found = grammars(near.chain(folders.iter().map(|folder| (folder.clone(), true))).collect());
            let may_include = |bytes: Vec<u8>| syntax::decoded(&bytes).contains("include");
            found.into_iter().filter(|path| Disk.read(path, Limit::BYTES.most).is_ok_and(may_include)).collect()
        })
    }

    /// Gives the document that was read before if its text is the same, as that may have its outline already.
    pub(super) fn reuse(&self, document: Document) -> Arc<Document> {
        let (mut documents, document) =
            (self.documents.lock().unwrap_or_else(PoisonError::into_inner), Arc::new(document));
        let known = documents.entry(document.path.clone()).or_insert_with(|| document.clone());
        if known.text != document.text {
            *known = document;
        }
        known.clone()
    }

    pub(super) fn features(&self, grammar: &Path) -> Option<Declared> {
        let mut known = self.features.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(grammar.to_owned()).or_insert_with(|| features::of_package(grammar)).clone()
    }
}

/// Finds the `.lr` files in the `pending` folders, each with whether to search its subfolders too. It goes level by
/// level, so that a huge folder cannot hide the files near the top.
fn grammars(mut pending: VecDeque<(PathBuf, bool)>) -> BTreeSet<PathBuf> {
    let (mut found, mut entries) = (BTreeSet::new(), 0);
    while let Some((folder, is_deep)) = pending.pop_front() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(MAX_ENTRIES - entries) {
            entries += 1;
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.extend((is_deep && !is_passed_over(&path)).then_some((path, true)));
            } else if path.extension().is_some_and(|extension| extension == "lr") && path.is_file() {
                found.insert(Disk.canonical_path(&path));
            }
        }
    }
    found
}

/// Cargo marks its target folder with `CACHEDIR.TAG`, whatever it is called.
fn is_passed_over(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') || name == "node_modules" || folder.join("CACHEDIR.TAG").exists()
}
