//! Which files make up which grammar.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::workspace::Workspace;
use crate::base::limits::Limit;
use crate::front::files::Files;

/// Main files, each with all the files of its grammar. Those may not exist, or be named by a disabled `%include`.
pub(super) type Grammars = BTreeMap<PathBuf, BTreeSet<PathBuf>>;

/// For each file that may include others, itself and all that it includes, directly or not.
pub(super) struct Includes(Grammars);

impl Includes {
    pub(super) fn new(workspace: &Workspace) -> Self {
        let mut direct = BTreeMap::<PathBuf, Vec<PathBuf>>::new();
        let named_in = |path: &PathBuf| {
            let document = workspace.document(path);
            document.iter().flat_map(|it| it.includes()).map(|(_, path)| workspace.canonical_path(path)).collect()
        };
        let mut reach = |start: &PathBuf| {
            let (mut found, mut pending) = (BTreeSet::new(), vec![start.clone()]);
            while let Some(path) = pending.pop().filter(|_| found.len() <= Limit::FILES.most) {
                if found.insert(path.clone()) {
                    pending.extend_from_slice(direct.entry(path).or_insert_with_key(named_in));
                }
            }
            found
        };
        Self(workspace.possible_includers().map(|path| (path.clone(), reach(path))).collect())
    }

    /// The grammars that `file` is part of. Of files that include each other, the first counts as the main one.
    pub(super) fn grammars_of(&self, file: &Path) -> Grammars {
        let includers: Vec<_> = self.0.iter().filter(|(_, files)| files.contains(file)).collect();
        if includers.is_empty() {
            return [(file.to_owned(), [file.to_owned()].into())].into();
        }
        let is_main = |(path, files): &&(&PathBuf, &BTreeSet<PathBuf>)| {
            let mut above = includers.iter().filter(|(_, theirs)| theirs.contains(*path));
            above.all(|(other, _)| files.contains(*other) && path <= other)
        };
        includers.iter().filter(is_main).map(|&(path, files)| (path.clone(), files.clone())).collect()
    }
}
