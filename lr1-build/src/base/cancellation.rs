//! Stops work on a grammar from another thread, once its result is of no more use.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A flag that all its clones share. Only the language server ever sets it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    #[cfg(feature = "cli")]
    pub(crate) fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Unwinds the thread, with no panic message, if the work is cancelled. So no stage has to pass the news on, and
    /// none can take a search that was cut short for one that found nothing.
    pub(crate) fn stop_if_cancelled(&self) {
        if self.is_cancelled() {
            std::panic::resume_unwind(Box::new(()));
        }
    }
}
