use std::collections::BTreeMap;

use super::*;

#[test]
fn sorts_as_the_standard_stable_sort_does() {
    let mut random = fastrand::Rng::with_seed(1);
    for len in 0..200 {
        let items = (0..len).map(|place| (random.u8(..20), place)).gather();
        let (mut ours, mut theirs) = (items.clone(), items.clone());
        ours.order_by_key(|item| item.0);
        theirs.sort_by_key(|item| item.0);
        assert_eq!(ours, theirs);
        assert_eq!(distinct(items.iter().chain(&items).copied()), theirs);
    }
}

#[test]
fn maps_as_the_standard_map_does() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut ours, mut theirs) = (Map::new(), BTreeMap::new());
    for step in 0..5000 {
        let key = random.u32(..2000).to_string();
        assert_eq!(ours.get(key.as_str()), theirs.get(&key));
        if random.bool() {
            assert_eq!(ours.insert(key.clone(), step), theirs.insert(key, step));
        } else {
            assert_eq!(ours.entry(key.clone()).or_insert(step), theirs.entry(key).or_insert(step));
        }
    }
    assert_eq!(ours.into_sorted(), Vec::from_iter(theirs));
}
