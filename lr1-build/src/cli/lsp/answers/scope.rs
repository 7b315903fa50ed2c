//! The files in which a name means the same thing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cli::lsp::document::Document;
use crate::cli::lsp::includes::Includes;
use crate::cli::lsp::outline::{Key, Occurrence, Role, Space};
use crate::cli::lsp::workspace::Workspace;

pub(super) struct Scope<'a> {
    workspace: &'a Workspace,
    includes: Includes,
    /// The document that was asked about comes first.
    documents: Vec<Arc<Document>>,
}

impl<'a> Scope<'a> {
    /// All files of the grammars that `document` is part of.
    pub(super) fn new(workspace: &'a Workspace, document: &Arc<Document>) -> Self {
        let mut scope = Self { workspace, includes: Includes::new(workspace), documents: vec![document.clone()] };
        scope.add_grammars_of(&document.path);
        scope
    }

    fn add_grammars_of(&mut self, file: &Path) {
        for path in self.includes.grammars_of(file).into_values().flatten() {
            if self.documents.iter().all(|known| known.path != path) {
                self.documents.extend(self.workspace.document(&path));
            }
        }
    }

    /// Adds each grammar that shares a file in which `key` stands, as renaming it there changes that grammar too.
    pub(super) fn widen(mut self, key: &Key) -> Self {
        let mut next = 0;
        while let Some(document) = self.documents.get(next).cloned() {
            if document.outline().names.iter().any(|name| name.key == *key) {
                self.add_grammars_of(&document.path);
            }
            next += 1;
        }
        self
    }

    pub(super) fn main_files(&self) -> impl Iterator<Item = PathBuf> {
        self.includes.grammars_of(&self.documents[0].path).into_keys()
    }

    pub(super) fn documents(&self) -> impl Iterator<Item = &Document> {
        self.documents.iter().map(Arc::as_ref)
    }

    /// Every name but the parameters in other files, which no name here can mean.
    pub(super) fn names(&self) -> impl Iterator<Item = (&Document, &Occurrence)> {
        self.documents().enumerate().flat_map(|(index, document)| {
            let is_seen = move |name: &&Occurrence| index == 0 || !matches!(name.key.space, Space::Parameter(_));
            document.outline().names.iter().filter(is_seen).map(move |name| (document, name))
        })
    }

    pub(super) fn occurrences(&self, key: &Key) -> impl Iterator<Item = (&Document, &Occurrence)> {
        self.names().filter(move |(_, name)| name.key == *key)
    }

    /// `key`, and for a rule and an `%enum` of one name the other of the two, as that rule is part of the enum.
    pub(super) fn namesakes(&self, key: &Key) -> Vec<Key> {
        let is_enum = self.documents().any(|document| document.outline().enums.contains(&key.name));
        if is_enum && matches!(key.space, Space::Symbol | Space::Node) {
            [Space::Symbol, Space::Node].map(|space| Key { space, name: key.name.clone() }).into()
        } else {
            vec![key.clone()]
        }
    }

    /// The same, with the other spelling of a token such as `%token PLUS = "+";`.
    pub(super) fn spellings(&self, key: &Key) -> Vec<Key> {
        let aliases = self.documents().flat_map(|document| &document.outline().aliases);
        aliases.filter(|pair| pair.contains(key)).flatten().cloned().chain(self.namesakes(key)).collect()
    }

    /// A token or a mode may have several.
    pub(super) fn definitions(&self, key: &Key) -> Vec<(&Document, &Occurrence)> {
        let role = self.occurrences(key).map(|(_, name)| name.role).min().filter(|&role| role != Role::Use);
        self.occurrences(key).filter(|(_, name)| Some(name.role) == role).collect()
    }

    /// What each name is. One that nothing defines has [`Role::Use`].
    pub(super) fn roles(&self) -> BTreeMap<&Key, Role> {
        let mut roles = BTreeMap::new();
        for (_, name) in self.names() {
            let role = roles.entry(&name.key).or_insert(name.role);
            *role = name.role.min(*role);
        }
        roles
    }
}
