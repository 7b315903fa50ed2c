//! Runs a job off the server's loop.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::Sender;

use serde_json::Value;

use super::check::Report;
use super::includes::Grammars;
use super::transport::{Error, Message};
use crate::pipeline::with_large_stack;

/// What the server's loop waits for. A job gives `None` if it has panicked or was cancelled.
pub(super) enum Event {
    Message(Message),
    EndOfInput,
    Planned(Option<Grammars>),
    /// The first findings for the grammar with this main file, whose check goes on.
    Found(PathBuf, Report),
    Checked(PathBuf, Option<Report>),
    /// The number is the request's own in [`Requests`](super::requests::Requests).
    Answered(u64, Option<Result<Value, Error>>),
}

/// Sends what `done` makes of the result of `job`. Each job has a new thread, because proc-macro2 keeps every text that a
/// thread has parsed until the thread ends.
pub(super) fn spawn<T: Send>(
    events: &Sender<Event>,
    job: impl FnOnce() -> T + Send + 'static,
    done: impl FnOnce(Option<T>) -> Event + Send + 'static,
) {
    let events = events.clone();
    std::thread::spawn(move || {
        let result = catch_unwind(AssertUnwindSafe(|| with_large_stack(job)));
        // Nobody listens once the server is ending.
        let _ = events.send(done(result.ok().and_then(Result::ok)));
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_that_panics_still_reports() {
        let (events, received) = std::sync::mpsc::channel();
        spawn(&events, || panic!("on purpose"), Event::Planned);
        assert!(matches!(received.recv(), Ok(Event::Planned(None))));
    }
}
