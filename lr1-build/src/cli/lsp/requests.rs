//! The requests that have not been answered yet. Each gets exactly one response.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::sync::mpsc::Sender;

use gen_lsp_types::{ErrorCodes, LspErrorCodes};
use serde_json::Value;

use super::answers::{Context, Handler};
use super::transport::{self, Error};
use super::worker::{self, Event};
use crate::base::cancellation::Cancellation;

/// Further requests wait, so that a flood of them does not start a thread each.
const MAX_RUNNING: usize = 4;

pub(super) struct Request {
    pub(super) id: Value,
    pub(super) handler: Handler,
    pub(super) params: Value,
    pub(super) context: Context,
}

#[derive(Default)]
pub(super) struct Requests {
    waiting: VecDeque<Request>,
    /// The keys are the server's own numbers, as a client may use an id again once it is cancelled.
    running: BTreeMap<u64, (Value, Cancellation)>,
    started: u64,
}

impl Requests {
    pub(super) fn push(&mut self, request: Request) {
        self.waiting.push_back(request);
    }

    pub(super) fn start_jobs(&mut self, events: &Sender<Event>) {
        while self.running.len() < MAX_RUNNING
            && let Some(Request { id, handler, params, context }) = self.waiting.pop_front()
        {
            self.started += 1;
            let number = self.started;
            self.running.insert(number, (id, context.cancellation.clone()));
            worker::spawn(events, move || handler(&context, params), move |result| Event::Answered(number, result));
        }
    }

    pub(super) fn finish(&mut self, number: u64, result: Option<Result<Value, Error>>) -> io::Result<()> {
        let failure = || Err(Error::new(ErrorCodes::InternalError, "lr1 failed; its standard error says where"));
        match self.running.remove(&number) {
            Some((id, request)) if !request.is_cancelled() => transport::respond(&id, result.unwrap_or_else(failure)),
            _ => Ok(()),
        }
    }

    /// Answers the request at once, unless it has been answered already.
    pub(super) fn cancel(&mut self, id: &Value) -> io::Result<()> {
        if let Some(index) = self.waiting.iter().position(|request| request.id == *id) {
            self.waiting.remove(index);
        } else if let Some((_, request)) = self.running.values().find(|(own, it)| own == id && !it.is_cancelled()) {
            request.cancel();
        } else {
            return Ok(());
        }
        transport::respond(id, Err(Error::new(LspErrorCodes::RequestCancelled, "the request was cancelled")))
    }

    pub(super) fn are_answered(&self) -> bool {
        self.waiting.is_empty() && self.running.values().all(|(_, request)| request.is_cancelled())
    }
}
