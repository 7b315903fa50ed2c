//! A hash map and a set. They keep the order of insertion, so no hash can reach the output.

use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::Index;

use super::hash_index::{HashIndex, WordHasher};
use super::sort::Order;

#[derive(Clone, Debug)]
pub(crate) struct Map<K, V> {
    index: HashIndex,
    pub(crate) entries: Vec<(K, V)>,
}

/// A key that may be in a map.
pub(crate) struct Entry<'m, K, V> {
    map: &'m mut Map<K, V>,
    key: K,
}

fn hash<K: Hash + ?Sized>(key: &K) -> u64 {
    let mut hasher = WordHasher(1);
    key.hash(&mut hasher);
    hasher.0
}

impl<K, V> Map<K, V> {
    pub(crate) fn new() -> Self {
        Self { index: HashIndex::new(), entries: Vec::new() }
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &K> {
        self.entries.iter().map(|entry| &entry.0)
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub(crate) fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let entries = self.entries.as_slice();
        match self.index.find(hash(key), &|number| entries[number].0.borrow() == key) {
            Some(number) => Some(&entries[number].1),
            None => None,
        }
    }

    pub(crate) fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    /// Gives the value that the key had.
    pub(crate) fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.number(&key) {
            (number, false) => Some(std::mem::replace(&mut self.entries.as_mut_slice()[number].1, value)),
            (_, true) => {
                self.entries.push((key, value));
                None
            }
        }
    }

    pub(crate) fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { map: self, key }
    }

    /// The entries in the order of their keys.
    pub(crate) fn into_sorted(mut self) -> Vec<(K, V)>
    where
        K: Ord,
    {
        self.entries.order_by(&|left, right| left.0.cmp(&right.0));
        self.entries
    }

    /// The key's place, and whether its entry has yet to be pushed.
    fn number(&mut self, key: &K) -> (usize, bool) {
        let entries = self.entries.as_slice();
        let (number, is_new) = self.index.find_or_add(hash(key), &|number| entries[number].0 == *key);
        (number as usize, is_new)
    }
}

impl<'m, K: Hash + Eq, V> Entry<'m, K, V> {
    pub(crate) fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'m mut V {
        let (number, is_new) = self.map.number(&self.key);
        if is_new {
            let value = make(&self.key);
            self.map.entries.push((self.key, value));
        }
        &mut self.map.entries.as_mut_slice()[number].1
    }

    pub(crate) fn or_insert_with(self, make: impl FnOnce() -> V) -> &'m mut V {
        self.or_insert_with_key(|_| make())
    }

    pub(crate) fn or_insert(self, value: V) -> &'m mut V {
        self.or_insert_with_key(|_| value)
    }

    pub(crate) fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Set<T>(Map<T, ()>);

impl<T: Hash + Eq> Set<T> {
    pub(crate) fn new() -> Self {
        Self(Map::new())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.entries.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.entries.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.keys()
    }

    /// Whether the item is new.
    pub(crate) fn insert(&mut self, item: T) -> bool {
        self.0.insert(item, ()).is_none()
    }

    pub(crate) fn contains<Q: Hash + Eq + ?Sized>(&self, item: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.contains_key(item)
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(Map::new())
    }
}

impl<T: Hash + Eq> Extend<T> for Set<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.insert(item);
        }
    }
}

impl<T: Hash + Eq> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut set = Self::new();
        set.extend(items);
        set
    }
}
