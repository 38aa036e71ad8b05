//! What a client may ask. Fields that clients omit or leave null get their defaults.

use serde::Deserialize;

use super::envelope::Envelope;
use super::interpreter::Exception;
use super::outbox::Channel;

/// A message of a known type, and the channel that its reply goes to.
pub struct Request {
    pub channel: Channel,
    pub envelope: Envelope,
    pub kind: Kind,
}

/// The types of message that the kernel acts on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Execute,
    Complete,
    Inspect,
    IsComplete,
    History,
    KernelInfo,
    CommInfo,
    CommOpen,
    /// Traffic on a comm that we closed: nothing to do, but its sender waits for `idle`.
    CommTraffic,
    Interrupt,
    Shutdown,
}

impl Request {
    /// The request in this envelope, unless its type is unknown.
    pub fn new(channel: Channel, envelope: Envelope) -> Option<Self> {
        let kind = match envelope.msg_type.as_str() {
            "execute_request" => Kind::Execute,
            "complete_request" => Kind::Complete,
            "inspect_request" => Kind::Inspect,
            "is_complete_request" => Kind::IsComplete,
            "history_request" => Kind::History,
            "kernel_info_request" => Kind::KernelInfo,
            "comm_info_request" => Kind::CommInfo,
            "comm_open" => Kind::CommOpen,
            "comm_msg" | "comm_close" => Kind::CommTraffic,
            "interrupt_request" => Kind::Interrupt,
            "shutdown_request" => Kind::Shutdown,
            _ => return None,
        };
        Some(Self { channel, envelope, kind })
    }

    /// Reads the content as one of the types below.
    pub fn content<'a, T: Deserialize<'a>>(&'a self) -> Result<T, Exception> {
        serde_json::from_slice(&self.envelope.content).map_err(|error| {
            let message = format!("this {} cannot be read: {error}", self.envelope.msg_type);
            failure("BadRequest", message)
        })
    }
}

/// A failure of the kernel's own, whose traceback is its message.
pub fn failure(name: &str, message: String) -> Exception {
    Exception { name: name.to_owned(), traceback: vec![message.clone()], message }
}

/// The content of `execute_request`.
#[derive(Deserialize)]
pub struct Execute {
    pub code: String,
    silent: Option<bool>,
    store_history: Option<bool>,
    stop_on_error: Option<bool>,
}

impl Execute {
    /// Whether the cell must show nothing.
    pub fn is_silent(&self) -> bool {
        self.silent.unwrap_or(false)
    }

    /// Whether the cell gets a number and enters the history.
    pub fn is_counted(&self) -> bool {
        !self.is_silent() && self.store_history.unwrap_or(true)
    }

    /// Whether a failure aborts the cells that wait behind this one.
    pub fn stops_on_error(&self) -> bool {
        !self.is_silent() && self.stop_on_error.unwrap_or(true)
    }
}

/// The content of `complete_request`, `inspect_request` and `is_complete_request`.
#[derive(Deserialize)]
pub struct Draft {
    pub code: String,
    /// In code points; the end of the code if absent.
    pub cursor_pos: Option<usize>,
}

/// The content of `history_request`.
#[derive(Deserialize)]
pub struct HistoryQuery {
    pub hist_access_type: Option<String>,
    pub output: Option<bool>,
    pub session: Option<i64>,
    pub start: Option<usize>,
    pub stop: Option<usize>,
    pub n: Option<usize>,
    pub pattern: Option<String>,
    pub unique: Option<bool>,
}

/// The content of `comm_open`.
#[derive(Deserialize)]
pub struct CommOpen {
    pub comm_id: String,
}

/// The content of `shutdown_request`.
#[derive(Deserialize)]
pub struct Shutdown {
    pub restart: Option<bool>,
}
