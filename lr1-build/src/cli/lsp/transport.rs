//! JSON-RPC messages, and the headers that frame them. A malformed message is an error to answer, and the next one is
//! read as usual.

use std::io::{self, BufRead, Read, Write};

use gen_lsp_types::{ErrorCodes, LspErrorCodes};
use serde_json::{Value, json};

pub(super) enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// The client's answer to a request of the server's.
    Response,
    /// `id` is null if the message has none that can be read.
    Malformed {
        id: Value,
        error: Error,
    },
}

/// The error in a response.
pub(super) struct Error {
    code: i32,
    message: String,
}

impl Error {
    pub(super) fn new(code: impl Into<i32>, message: impl ToString) -> Self {
        Self { code: code.into(), message: message.to_string() }
    }

    pub(super) fn invalid_params(message: impl ToString) -> Self {
        Self::new(ErrorCodes::InvalidParams, message)
    }

    /// For a request that is well formed, but cannot be done. Editors show the message to their users.
    pub(super) fn refusal(message: impl ToString) -> Self {
        Self::new(LspErrorCodes::RequestFailed, message)
    }
}

/// Gives the next message, or `None` once the input has ended or failed.
pub(super) fn read(input: &mut impl BufRead) -> Option<Message> {
    let (mut length, mut is_utf8, mut has_header) = (None, true, false);
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        // After a wrong length, the rest of that message stands on the same line as the next header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        } else if let Some((_, charset)) = line.strip_prefix("content-type:").and_then(|it| it.split_once("charset=")) {
            is_utf8 = matches!(charset.trim_start_matches('"').split([';', '"']).next(), Some("utf-8" | "utf8"));
        } else if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
    }
    let unreadable = |why: &str| Message::Malformed { id: Value::Null, error: Error::new(ErrorCodes::ParseError, why) };
    let Some(length) = length else { return Some(unreadable("the header has no valid Content-Length")) };
    // The buffer grows with what arrives, so a huge length alone takes no memory.
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    Some(match serde_json::from_slice(&body) {
        _ if !is_utf8 => unreadable("the only charset is utf-8"),
        Ok(value) => classify(value),
        Err(error) => unreadable(&error.to_string()),
    })
}

fn classify(mut value: Value) -> Message {
    let is_json_rpc = value["jsonrpc"] == "2.0";
    let is_response = value.get("result").or(value.get("error")).is_some();
    let mut take = |key| value.get_mut(key).map(Value::take);
    let (id, method, params) = (take("id"), take("method"), take("params").unwrap_or_default());
    let is_id = |id: &Value| id.is_string() || id.is_number();
    match (id, method) {
        (Some(id), Some(Value::String(method))) if is_json_rpc && is_id(&id) => Message::Request { id, method, params },
        (None, Some(Value::String(method))) if is_json_rpc => Message::Notification { method, params },
        (_, None) if is_response => Message::Response,
        (id, _) => Message::Malformed {
            id: id.filter(is_id).unwrap_or_default(),
            error: Error::new(ErrorCodes::InvalidRequest, "this is no request or notification of JSON-RPC 2.0"),
        },
    }
}

pub(super) fn respond(id: &Value, result: Result<Value, Error>) -> io::Result<()> {
    match result {
        Ok(result) => write(json!({"id": id}), "result", result),
        Err(Error { code, message }) => write(json!({"id": id}), "error", json!({"code": code, "message": message})),
    }
}

pub(super) fn notify(method: &str, params: Value) -> io::Result<()> {
    write(json!({"method": method}), "params", params)
}

/// Sends a request whose answer does not matter. Its method is its id, so it can be sent only once.
pub(super) fn request(method: &str, params: Value) -> io::Result<()> {
    write(json!({"id": method, "method": method}), "params", params)
}

/// `content` is given apart, as `json!` would copy it.
fn write(mut message: Value, key: &str, content: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    message[key] = content;
    let (body, mut output) = (message.to_string(), io::stdout().lock());
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
