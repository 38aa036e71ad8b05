//! Who listens on iopub. What is published before a client subscribes is lost to it.

use std::collections::HashSet;
use std::time::Duration;

use futures_util::{Stream, StreamExt};
use jupyter_protocol::{IoPubWelcome, JupyterMessageContent};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};
use zeromq::SocketEvent;

use super::outbox::Outbox;

/// PUB reports a connection but not the subscription, which follows within about this long.
const SUBSCRIBING: Duration = Duration::from_millis(2);
/// The welcome is repeated after this long, for a client that was slower.
const SECOND_WELCOME: Duration = Duration::from_millis(50);
/// A client may have no iopub socket at all.
const LONGEST_HOLD: Duration = Duration::from_millis(500);

/// Whether requests may go ahead: someone has subscribed, or we have waited enough.
#[derive(Clone, Default)]
pub struct Audience(watch::Sender<bool>);

impl Audience {
    /// Waits for a subscriber. After one wait in vain, later calls return at once.
    pub async fn gathered(&self) {
        let mut ready = self.0.subscribe();
        let waiting = ready.wait_for(|&ready| ready);
        if timeout(LONGEST_HOLD, waiting).await.is_err() {
            self.0.send_replace(true);
        }
    }

    /// Follows iopub's connections, and welcomes each one.
    pub async fn follow(&self, mut events: impl Stream<Item = SocketEvent> + Unpin, outbox: &Outbox) {
        let mut subscribers = HashSet::new();
        while let Some(event) = events.next().await {
            match event {
                SocketEvent::Accepted(_, client) => {
                    subscribers.insert(client);
                    tokio::spawn(self.clone().welcome(outbox.clone()));
                }
                SocketEvent::Disconnected(client) => {
                    subscribers.remove(&client);
                    if subscribers.is_empty() {
                        self.0.send_replace(false);
                    }
                }
                _ => {}
            }
        }
    }

    /// Greets a client that has just connected, and lets requests through.
    async fn welcome(self, outbox: Outbox) {
        let subscription = String::new();
        let welcome = JupyterMessageContent::IoPubWelcome(IoPubWelcome { subscription });
        sleep(SUBSCRIBING).await;
        outbox.publish(None, &welcome).await;
        self.0.send_replace(true);
        sleep(SECOND_WELCOME - SUBSCRIBING).await;
        outbox.publish(None, &welcome).await;
    }
}
