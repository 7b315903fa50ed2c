//! Decides which grammars to check, and when. Each grammar has one check at a time, and none waits for another's.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::check::{Report, check};
use super::includes::{Grammars, Includes};
use super::worker::{self, Event};
use super::workspace::Workspace;
use crate::base::cancellation::Cancellation;
use crate::grammar::Grammar;

/// What is known of one grammar that has an open file.
#[derive(Clone, Default)]
pub(super) struct Checked {
    files: BTreeSet<PathBuf>,
    /// `None` from a change until its check has reported.
    pub(super) report: Option<Arc<Report>>,
    /// The last version that could be expanded. It stands in for a half-typed one.
    pub(super) last_grammar: Option<Arc<Grammar>>,
}

#[derive(Default)]
pub(super) struct Schedule {
    /// The keys here and in `running` are main files.
    pub(super) grammars: BTreeMap<PathBuf, Checked>,
    /// A cancelled check stays here until its thread has ended.
    running: BTreeMap<PathBuf, Cancellation>,
    is_planning: bool,
    /// Whether an `%include` may have changed since the last plan was started.
    needs_plan: bool,
}

impl Schedule {
    pub(super) fn plan_again(&mut self) {
        self.needs_plan = true;
    }

    /// Cancels the checks that read `file`, or all of them if none is given, and has them done again.
    pub(super) fn outdate(&mut self, file: Option<&Path>) {
        self.plan_again();
        for (root, checked) in &mut self.grammars {
            if file.is_none_or(|file| checked.files.contains(file)) {
                checked.report = None;
                self.running.get(root).inspect(|check| check.cancel());
            }
        }
    }

    /// Starts what is due. No check starts on an old plan, as its file may have become part of another grammar.
    pub(super) fn start_jobs(&mut self, workspace: &Workspace, events: &Sender<Event>) {
        if self.is_planning {
            return;
        }
        if std::mem::take(&mut self.needs_plan) {
            self.is_planning = true;
            let workspace = workspace.clone();
            let plan = move || {
                let includes = Includes::new(&workspace);
                workspace.open.iter().flat_map(|document| includes.grammars_of(&document.path)).collect()
            };
            return worker::spawn(events, plan, Event::Planned);
        }
        for (root, _) in self.grammars.iter().filter(|(_, checked)| checked.report.is_none()) {
            if !self.running.contains_key(root) {
                self.running.insert(root.clone(), start_check(workspace.clone(), root.clone(), events));
            }
        }
    }

    pub(super) fn take_plan(&mut self, plan: Option<Grammars>) {
        self.is_planning = false;
        let Some(plan) = plan.filter(|_| !self.needs_plan) else { return };
        let mut old = std::mem::take(&mut self.grammars);
        for (root, files) in plan {
            let mut checked = old.remove(&root).unwrap_or_default();
            if checked.files != files {
                (checked.files, checked.report) = (files, None);
                self.running.get(&root).inspect(|check| check.cancel());
            }
            self.grammars.insert(root, checked);
        }
        old.keys().filter_map(|root| self.running.get(root)).for_each(Cancellation::cancel);
    }

    /// Keeps what the running check of `root` has found, unless it was cancelled.
    pub(super) fn take_report(&mut self, root: &Path, report: Report) {
        if self.running.get(root).is_some_and(|check| !check.is_cancelled())
            && let Some(checked) = self.grammars.get_mut(root)
        {
            checked.last_grammar = report.grammar.clone().or(checked.last_grammar.take());
            checked.report = Some(Arc::new(report));
        }
    }

    pub(super) fn end_check(&mut self, root: &Path) {
        self.running.remove(root);
    }

    pub(super) fn reports(&self) -> impl Iterator<Item = &Report> {
        self.grammars.values().filter_map(|checked| checked.report.as_deref())
    }

    /// Whether nothing is known of `file` now, but something will be.
    pub(super) fn awaits(&self, file: &Path) -> bool {
        let mut grammars = self.grammars.values().filter(|checked| checked.files.contains(file)).peekable();
        grammars.peek().is_some() && grammars.all(|checked| checked.report.is_none())
    }

    pub(super) fn has_plan(&self) -> bool {
        !self.is_planning && !self.needs_plan
    }
}

fn start_check(workspace: Workspace, root: PathBuf, events: &Sender<Event>) -> Cancellation {
    let cancellation = Cancellation::default();
    let (own_root, own_cancellation, own_events) = (root.clone(), cancellation.clone(), events.clone());
    let job = move || {
        let found = |report| drop(own_events.send(Event::Found(own_root.clone(), report)));
        check(&workspace, &own_root, &own_cancellation, found)
    };
    worker::spawn(events, job, |report| Event::Checked(root, report));
    cancellation
}
