//! Paths from the root of a tree down to a given production.

use std::collections::VecDeque;

use fastrand::Rng;

use super::sites::{SiteId, Sites, WayId};
use crate::base::collections::IdVec;
use crate::grammar::{Grammar, ProductionId};

/// The most steps that a spine takes off the shortest path.
const MAX_DETOURS: usize = 6;

/// One step down from the root: a way that must be taken, and the child that the next step is for.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) way: WayId,
    pub(super) child: usize,
}

/// In each list the nearest to the root comes first.
pub(super) struct Spines {
    /// The links that lead to each site.
    parents: IdVec<SiteId, Vec<Link>>,
    ways: IdVec<ProductionId, Vec<WayId>>,
}

impl Spines {
    pub(super) fn new(grammar: &Grammar, sites: &Sites) -> Self {
        let mut parents: IdVec<SiteId, Vec<Link>> = vec![Vec::new(); sites.sites.len()].into();
        let mut ways: IdVec<ProductionId, Vec<WayId>> = vec![Vec::new(); grammar.productions.len()].into();
        let mut queue = VecDeque::from([Sites::ROOT]);
        while let Some(site) = queue.pop_front() {
            for &way in &sites.sites[site].ways {
                ways[sites.ways[way].production].push(way);
                for (child, &below) in sites.children(way).iter().enumerate() {
                    if below != Sites::ROOT && parents[below].is_empty() {
                        queue.push_back(below);
                    }
                    parents[below].push(Link { way, child });
                }
            }
        }
        Self { parents, ways }
    }

    /// The shortest spine to `production` if `freedom` is 0, and ever more roundabout ones as it grows.
    pub(super) fn to(
        &self,
        production: ProductionId,
        freedom: usize,
        sites: &Sites,
        rng: &mut Rng,
    ) -> Option<Vec<Link>> {
        let ways = &self.ways[production];
        let way = *rng.choice(&ways[..ways.len().min(1 + freedom * freedom)])?;
        let (mut spine, mut site) = (vec![Link { way, child: 0 }], sites.ways[way].site);
        let mut detours = rng.usize(..=freedom.min(MAX_DETOURS));
        loop {
            let parents = &self.parents[site];
            let parent = if detours > 0 && !parents.is_empty() && rng.bool() {
                detours -= 1;
                parents[rng.usize(..parents.len())]
            } else if site == Sites::ROOT {
                spine.reverse();
                return Some(spine);
            } else {
                parents[0]
            };
            spine.push(parent);
            site = sites.ways[parent.way].site;
        }
    }
}

/// How many tokens a spine adds to the shortest sentence.
pub(super) fn excess(spine: &[Link], sites: &Sites) -> usize {
    spine.iter().map(|link| &sites.ways[link.way]).map(|way| way.length - sites.length(way.site)).sum()
}
