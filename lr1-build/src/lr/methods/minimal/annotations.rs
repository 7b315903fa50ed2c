//! The end of phase 1, and phase 3: listing the inadequacies, and tracing each back to the items that decide it.

use std::collections::{BTreeMap, VecDeque};

use super::inadequacy::Inadequacy;
use super::{Lalr, PinnedReductions};
use crate::base::collections::{BitSet, FastMap, HashIndex, Id, IdVec, Word, hash_words, id_type, mix};
use crate::base::diagnostics::Problem;
use crate::grammar::precedence::Preference;
use crate::grammar::{ProductionId, TerminalSet};
use crate::lr::automaton::CellActions;
use crate::lr::items::KernelId;
use crate::lr::methods::budget::Budget;
use crate::lr::methods::lr0::state_of;
use crate::lr::methods::propagation::{KernelPosition, Predecessors, Source, SourceId};
use crate::lr::methods::terminal_sets::TerminalSets;

id_type! {
    /// An [`Inadequacy`]. Cells that have the same actions with the same preferences share one.
    InadequacyId
}
id_type! {
    /// An [`Annotation`].
    AnnotationId
}

/// Whether a state contributes one reduction to the cell of an inadequacy.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Contribution<Place = KernelPosition> {
    Always,
    Never,
    /// The state contributes it if one of these has the cell's terminal in its lookahead. In an annotation they are
    /// kernel items; while one is being worked out, they are any sources.
    Potential(Vec<Place>),
}

/// How the lookaheads of a kernel decide some cells of its own state, or of a state further on.
pub(super) struct Annotation {
    pub(super) kernel: KernelId,
    pub(super) inadequacy: InadequacyId,
    /// There is one for each reduction of the inadequacy.
    pub(super) contributions: Vec<Contribution>,
    /// The terminals of the cells. The paper has an annotation for each terminal; sharing one saves most of the work.
    pub(super) terminals: TerminalSet,
    /// The part of `terminals` that has not yet been traced to the kernels before.
    untraced: TerminalSet,
}

/// The annotations of all kernels.
pub(super) struct Annotations {
    pub(super) inadequacies: IdVec<InadequacyId, Inadequacy>,
    pub(super) all: IdVec<AnnotationId, Annotation>,
    pub(super) of: IdVec<KernelId, Vec<AnnotationId>>,
    /// The kernels whose states may lose a shift to precedence.
    pub(super) may_lose_shift: BitSet<KernelId>,
}

impl Annotations {
    /// Whether no state needs splitting and no shift is lost, so that the LALR(1) automaton is the answer.
    pub(super) fn leave_lalr_unchanged(&self) -> bool {
        self.all.is_empty() && self.may_lose_shift.is_empty()
    }
}

/// Works out the annotations in two steps: [`Annotator::new`] and [`Annotator::trace_back`].
pub(super) struct Annotator<'a> {
    lalr: &'a Lalr<'a>,
    sets: &'a TerminalSets,
    pub(super) annotations: Annotations,
    inadequacy_ids: FastMap<Inadequacy, InadequacyId>,
    /// This finds an annotation by its kernel, inadequacy and contributions.
    index: HashIndex,
    /// The annotations that have untraced terminals.
    queue: VecDeque<AnnotationId>,
    /// An estimate of the memory that the annotations take.
    bytes: usize,
}

impl<'a> Annotator<'a> {
    /// Annotates each kernel with the inadequacies of its own state.
    pub(super) fn new(lalr: &'a Lalr<'a>, sets: &'a TerminalSets, pinned: &PinnedReductions) -> Self {
        let count = lalr.automaton.kernels.len();
        let annotations = Annotations {
            inadequacies: IdVec::new(),
            all: IdVec::new(),
            of: vec![Vec::new(); count].into(),
            may_lose_shift: BitSet::new(count),
        };
        let (inadequacy_ids, index, queue) = (FastMap::default(), HashIndex::new(), VecDeque::new());
        let mut annotator = Self { lalr, sets, annotations, inadequacy_ids, index, queue, bytes: 0 };
        for kernel in lalr.automaton.kernels.ids() {
            annotator.annotate_own_cells(kernel, pinned);
        }
        annotator
    }

    /// Restates each annotation for the predecessors of its kernel, and so on until nothing new comes of it.
    pub(super) fn trace_back(
        mut self,
        predecessors: &Predecessors,
        budget: &mut Budget,
    ) -> Result<Annotations, Problem> {
        let lalr = self.lalr;
        while let Some(id) = self.queue.pop_front() {
            let annotation = &mut self.annotations.all[id];
            let terminals = std::mem::replace(&mut annotation.untraced, lalr.grammar.terminal_set());
            let (kernel, inadequacy) = (annotation.kernel, annotation.inadequacy);
            let contributions = annotation.contributions.clone();
            // This has the shape of `contributions`, and is filled in anew for each predecessor.
            let mut earlier: Vec<_> = contributions.iter().map(Contribution::on_sources).collect();
            for &predecessor in &predecessors[kernel] {
                for pair in contributions.iter().zip(&mut earlier) {
                    if let (Contribution::Potential(positions), Contribution::Potential(sources)) = pair {
                        sources.clear();
                        for &position in positions {
                            sources.push(lalr.propagations.source_in(predecessor, position));
                        }
                    }
                }
                self.annotate(predecessor.kernel, inadequacy, &earlier, terminals.clone());
            }
            budget.check(lalr.automaton.states.len(), self.bytes)?;
        }
        Ok(self.annotations)
    }

    fn annotate_own_cells(&mut self, kernel: KernelId, pinned: &PinnedReductions) {
        let (grammar, state) = (self.lalr.grammar, &self.lalr.automaton.states[state_of(kernel)]);
        let mut cells = state.conflicts_before_precedence(grammar);
        for &(production, terminal) in pinned {
            if state.reductions.iter().any(|(id, lookahead)| *id == production && lookahead.contains(terminal)) {
                cells.push(state.actions_on(grammar, terminal));
            }
        }
        let mut terminals_of: BTreeMap<InadequacyId, TerminalSet> = BTreeMap::new();
        for cell in cells {
            let beats_shift = |(_, preference): &(_, _)| matches!(preference, Preference::Reduce | Preference::Error);
            if cell.shifts && (cell.reductions.iter().any(beats_shift) || state.accepts(grammar)) {
                self.annotations.may_lose_shift.insert(kernel);
            }
            let terminal = cell.terminal;
            let inadequacy = self.intern_inadequacy(cell, pinned);
            terminals_of.entry(inadequacy).or_insert_with(|| grammar.terminal_set()).insert(terminal);
        }
        // A reduction is in a cell if the lookahead of its complete item has the cell's terminal.
        let sources = &self.lalr.propagations.of(kernel).reduction_sources;
        let contribution = |&(production, _): &(ProductionId, _)| {
            let reduction = state.reductions.partition_point(|(other, _)| *other < production);
            Contribution::Potential(vec![sources[reduction]])
        };
        for (inadequacy, terminals) in terminals_of {
            let reductions = &self.annotations.inadequacies[inadequacy].reductions;
            let contributions: Vec<_> = reductions.iter().map(contribution).collect();
            self.annotate(kernel, inadequacy, &contributions, terminals);
        }
    }

    fn intern_inadequacy(&mut self, cell: CellActions, pinned: &PinnedReductions) -> InadequacyId {
        let productions = cell.reductions.iter().map(|&(production, _)| production);
        let pinned = productions.filter(|&production| pinned.contains(&(production, cell.terminal))).collect();
        let entry = self.inadequacy_ids.entry(Inadequacy { shifts: cell.shifts, reductions: cell.reductions, pinned });
        *entry.or_insert_with_key(|inadequacy| self.annotations.inadequacies.push(inadequacy.clone()))
    }

    /// Annotates `kernel`, given contributions in terms of any of its sources.
    ///
    /// In terms of kernel items, a contribution differs from terminal to terminal. It is `Always` for a terminal that
    /// is spontaneous in one of the sources, `Never` for one that none of them has even in LALR(1), and `Potential` for
    /// the rest. So `terminals` is divided into cases, and each case becomes an annotation.
    fn annotate(
        &mut self,
        kernel: KernelId,
        inadequacy: InadequacyId,
        on_sources: &[Contribution<SourceId>],
        terminals: TerminalSet,
    ) {
        let mut cases = vec![Case { terminals, contributions: Vec::new() }];
        for contribution in on_sources {
            let same_in_all = match contribution {
                Contribution::Always => Contribution::Always,
                Contribution::Never => Contribution::Never,
                Contribution::Potential(sources) => {
                    cases = self.divide(cases, kernel, sources);
                    continue;
                }
            };
            for case in &mut cases {
                case.contributions.push(same_in_all.clone());
            }
        }
        for case in cases {
            if !self.is_split_stable(inadequacy, &case.contributions) {
                self.record(kernel, inadequacy, case);
            }
        }
    }

    /// Appends to each case the contribution of `sources`, and divides the case where its terminals differ in that.
    fn divide(&self, cases: Vec<Case>, kernel: KernelId, sources: &[SourceId]) -> Vec<Case> {
        let Lalr { grammar, propagations, lookaheads, .. } = self.lalr;
        let (mut spontaneous, mut possible) = (grammar.terminal_set(), grammar.terminal_set());
        let mut positions = Vec::new();
        for &source in sources {
            possible.union_with(lookaheads.get(state_of(kernel), source));
            match propagations.of(kernel).source(source) {
                Source::Kernel(position) => positions.push(position),
                Source::Closure(lookahead) => {
                    spontaneous.union_with(self.sets.get(lookahead.spontaneous));
                    positions.extend_from_slice(&lookahead.propagated_from);
                }
            }
        }
        if sources.len() > 1 {
            positions.sort_unstable();
            positions.dedup();
        }
        let (potential, mut divided) = (Contribution::Potential(positions), Vec::new());
        for case in cases {
            if let Some(rest) = case.move_part(&spontaneous, &Contribution::Always, &mut divided)
                && let Some(mut rest) = rest.move_part(&possible, &potential, &mut divided)
            {
                rest.contributions.push(Contribution::Never);
                divided.push(rest);
            }
        }
        divided
    }

    /// Whether all contexts are compatible, whatever their lookaheads. Such an annotation could never cause a split, so
    /// it is dropped and tracing stops there. The answer may be a cautious no.
    fn is_split_stable(&self, inadequacy: InadequacyId, contributions: &[Contribution]) -> bool {
        // If all the potential contributions hang on the same kernel items, there are only two kinds of context: one
        // with none of them, and one with all.
        let (mut potential, mut with_none, mut with_all) = (None, Vec::new(), Vec::new());
        for contribution in contributions {
            if let Contribution::Potential(positions) = contribution
                && *potential.get_or_insert(positions) != positions
            {
                return false;
            }
            with_none.push(matches!(contribution, Contribution::Always));
            with_all.push(!matches!(contribution, Contribution::Never));
        }
        potential.is_none() || self.annotations.inadequacies[inadequacy].can_merge(&with_none, &with_all)
    }

    /// Adds the terminals of `case` to the annotation with its contributions, and queues those that are new to it.
    fn record(&mut self, kernel: KernelId, inadequacy: InadequacyId, case: Case) {
        let Case { mut terminals, contributions } = case;
        let hash = contributions.iter().fold(mix(mix(1, kernel.word()), inadequacy.word()), Contribution::add_to_hash);
        let (number, is_new) = self.index.find_or_add(hash, |known| {
            let known = &self.annotations.all[AnnotationId::new(known)];
            known.kernel == kernel && known.inadequacy == inadequacy && known.contributions == contributions
        });
        let id = AnnotationId(number);
        if is_new {
            let empty = self.lalr.grammar.terminal_set();
            let annotation =
                Annotation { kernel, inadequacy, contributions, terminals: empty.clone(), untraced: empty };
            self.bytes += annotation.bytes();
            self.annotations.all.push(annotation);
            self.annotations.of[kernel].push(id);
        }
        let annotation = &mut self.annotations.all[id];
        terminals.subtract(&annotation.terminals);
        if annotation.terminals.union_with(&terminals) {
            if annotation.untraced.is_empty() {
                self.queue.push_back(id);
            }
            annotation.untraced.union_with(&terminals);
        }
    }
}

/// Terminals for which a kernel makes the same contributions.
#[derive(Clone)]
struct Case {
    terminals: TerminalSet,
    contributions: Vec<Contribution>,
}

impl Case {
    /// Moves the terminals that are in `part`, if any, to a case in `cases` that has `contribution` appended. Returns
    /// the rest of this case, unless nothing is left.
    fn move_part(mut self, part: &TerminalSet, contribution: &Contribution, cases: &mut Vec<Self>) -> Option<Self> {
        if !self.terminals.intersects(part) {
            return Some(self);
        }
        let rest = (!self.terminals.is_subset(part)).then(|| {
            let mut rest = self.clone();
            rest.terminals.subtract(part);
            self.terminals.intersect_with(part);
            rest
        });
        self.contributions.push(contribution.clone());
        cases.push(self);
        rest
    }
}

impl Contribution {
    /// The same contribution, with its kernel items named as sources.
    fn on_sources(&self) -> Contribution<SourceId> {
        match self {
            Self::Always => Contribution::Always,
            Self::Never => Contribution::Never,
            Self::Potential(positions) => Contribution::Potential(positions.iter().map(|item| item.source()).collect()),
        }
    }

    fn add_to_hash(hash: u64, contribution: &Self) -> u64 {
        match contribution {
            Self::Always => mix(hash, u64::MAX),
            Self::Never => mix(hash, 0),
            Self::Potential(positions) => hash_words(mix(hash, positions.len() as u64), positions),
        }
    }
}

impl Annotation {
    /// A generous estimate of the memory, which allows for the index and for spare room in the vectors.
    fn bytes(&self) -> usize {
        let entries = self.contributions.iter().map(|contribution| match contribution {
            Contribution::Potential(positions) => 1 + positions.len(),
            Contribution::Always | Contribution::Never => 1,
        });
        6 * size_of::<Self>() + 2 * size_of_val(self.terminals.words()) + 32 * entries.sum::<usize>()
    }
}
