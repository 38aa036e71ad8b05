//! The queue of signed messages on their way to the sockets.

use bytes::Bytes;
use jupyter_protocol::JupyterMessageContent;
use serde::Serialize;
use serde_json::json;
use tokio::sync::mpsc;

use super::envelope::Sealer;
use super::interpreter::Exception;
use super::log;
use super::request::Request;

/// A cell that emits faster than the sockets send waits once this many messages are queued.
const QUEUED_MESSAGES: usize = 64;

/// The sockets that the kernel speaks on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Shell,
    Control,
    IoPub,
}

/// A message that is ready for its socket.
pub struct Outgoing {
    pub channel: Channel,
    pub frames: Vec<Bytes>,
}

/// Signs messages and queues them, in order.
#[derive(Clone)]
pub struct Outbox {
    sealer: Sealer,
    queue: mpsc::Sender<Outgoing>,
}

impl Outbox {
    /// An outbox, and the other end of its queue.
    pub fn new(sealer: Sealer) -> (Self, mpsc::Receiver<Outgoing>) {
        let (queue, outgoing) = mpsc::channel(QUEUED_MESSAGES);
        (Self { sealer, queue }, outgoing)
    }

    /// Tells every client, as a consequence of `request` if there is one.
    pub async fn publish(&self, request: Option<&Request>, content: &JupyterMessageContent) {
        let msg_type = content.message_type();
        let topic = [Bytes::copy_from_slice(msg_type.as_bytes())];
        self.send(Channel::IoPub, &topic, request, msg_type, content).await;
    }

    /// Answers the client that asked.
    pub async fn reply(&self, request: &Request, content: &impl Serialize) {
        let envelope = &request.envelope;
        let msg_type = envelope.msg_type.replace("_request", "_reply");
        let route = &envelope.identities;
        self.send(request.channel, route, Some(request), &msg_type, content).await;
    }

    /// Answers a request that could not be served.
    pub async fn refuse(&self, request: &Request, failure: Exception) {
        let content = json!({
            "status": "error",
            "ename": failure.name,
            "evalue": failure.message,
            "traceback": failure.traceback,
        });
        self.reply(request, &content).await;
    }

    /// Queues a message, waiting for room.
    async fn send(
        &self,
        channel: Channel,
        route: &[Bytes],
        request: Option<&Request>,
        msg_type: &str,
        content: &impl Serialize,
    ) {
        let content = match serde_json::to_vec(content) {
            Ok(content) => content.into(),
            Err(error) => return log(format_args!("cannot write a {msg_type}: {error}")),
        };
        let parent = request.map(|request| &request.envelope);
        let frames = self.sealer.seal(route, parent, msg_type, content);
        // The queue closes only as the kernel exits.
        let _ = self.queue.send(Outgoing { channel, frames }).await;
    }
}
