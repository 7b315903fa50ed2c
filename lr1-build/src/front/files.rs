//! Where the files of a grammar come from: the disk, or text in memory that stands in for it.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// A source of grammar files. The main file and every `%include` are read through it.
pub(crate) trait Files {
    /// Reads the file at `path`, but no more than `max_bytes` of it: a device such as `/dev/zero` has no end.
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>>;

    /// Gives one path for all the ways to name a file, so that `a.lr` and `sub/../a.lr` are included only once.
    fn canonical_path(&self, path: &Path) -> PathBuf;
}

/// The files as they are saved.
pub(crate) struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(max_bytes as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn canonical_path(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}

#[cfg(any(test, feature = "cli"))]
pub(crate) use memory::Memory;

#[cfg(any(test, feature = "cli"))]
mod memory {
    use std::collections::HashMap;
    use std::io;
    use std::path::{Component, Path, PathBuf};

    use super::{Disk, Files};

    /// Texts that stand in for files, such as an editor's unsaved ones. Any other file is read from the disk.
    #[derive(Default)]
    pub(crate) struct Memory {
        /// The keys are canonical paths.
        texts: HashMap<PathBuf, String>,
    }

    impl Memory {
        /// Makes `text` the content of the file at `path`, which need not exist on the disk.
        pub(crate) fn insert(&mut self, path: &Path, text: String) {
            self.texts.insert(self.canonical_path(path), text);
        }
    }

    impl Files for Memory {
        fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
            match self.texts.get(&self.canonical_path(path)) {
                Some(text) => Ok(text.as_bytes()[..text.len().min(max_bytes)].to_vec()),
                None => Disk.read(path, max_bytes),
            }
        }

        /// The disk resolves the part of the path that exists, with its links. The rest is resolved by its text.
        fn canonical_path(&self, path: &Path) -> PathBuf {
            let mut resolved = PathBuf::new();
            for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
                if component == Component::ParentDir {
                    resolved.pop();
                } else {
                    resolved = Disk.canonical_path(&resolved.join(component));
                }
            }
            resolved
        }
    }
}
