//! Messages on standard input and output. One that cannot be read is passed over.

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::MessageType;
use serde_json::{Value, json};
use std::io::{self, BufRead, Read};

/// Hands over each message until the input ends. The reader of `lsp_server` cannot go on after a bad frame.
pub fn read_all(mut receive: impl FnMut(Message)) {
    let mut input = io::stdin().lock();
    while let Some(body) = read_frame(&mut input) {
        let value = serde_json::from_slice::<Value>(&body).unwrap_or_default();
        let id = serde_json::from_value::<RequestId>(value["id"].clone());
        let (is_request, result) = (value.get("method").is_some(), value["result"].clone());
        match (id, serde_json::from_value(value)) {
            (Ok(id), _) if !is_request => receive(Response::new_ok(id, result).into()),
            (_, Ok(message)) => receive(message),
            (Ok(id), Err(_)) => {
                send(Response::new_err(id, ErrorCode::InvalidRequest as i32, "this is no request".into()))
            }
            (Err(_), Err(_)) => log("A message could not be read, and was passed over."),
        }
    }
}

/// Skips whatever stands before the next header.
fn read_frame(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let (mut length, mut bytes) = (None, Vec::new());
    loop {
        bytes.clear();
        input.read_until(b'\n', &mut bytes).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&bytes).to_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse().ok(),
            (None, Some(length)) if line.trim().is_empty() => {
                bytes.clear();
                return input.take(length).read_to_end(&mut bytes).ok().map(|_| bytes);
            }
            _ => {}
        }
    }
}

/// If the client has gone, its output ends too, and that stops the server.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub fn notify(method: &str, params: Value) {
    send(Notification::new(method.into(), params));
}

pub fn request(id: impl Into<RequestId>, method: &str, params: Value) {
    send(Request::new(id.into(), method.into(), params));
}

pub fn show(kind: MessageType, message: &str) {
    notify("window/showMessage", json!({"type": kind, "message": message}));
}

pub fn log(message: &str) {
    notify("window/logMessage", json!({"type": MessageType::LOG, "message": message}));
}
