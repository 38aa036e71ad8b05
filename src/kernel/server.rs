//! The sockets' thread: receives, answers what cannot wait for a cell, and sends.

use std::cell::RefCell;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::mpsc::Sender;
use std::time::Duration;

use jupyter_protocol::{ConnectionInfo, InterruptReply, ReplyStatus, ShutdownReply, Status};
use serde::Serialize;
use tokio::sync::{mpsc, oneshot};
use tokio::time::{sleep, timeout};
use zeromq::{PubSocket, RouterRecvHalf, RouterSendHalf, RouterSocket, SocketRecv, SocketSend, ZmqMessage};

use super::audience::Audience;
use super::envelope::{self, Sealer};
use super::gate::Gates;
use super::interpreter::Interpreter;
use super::outbox::{Channel, Outbox, Outgoing};
use super::request::{Kind, Request, Shutdown};
use super::shell::{Flags, Shell};
use super::signature::{Signer, Verifier};
use super::{connection, info, log, process};

const INTERPRETER_STACK_BYTES: usize = 64 << 20;
/// How long a shutdown waits for the running cell to notice its interrupt.
const LAST_CELL: Duration = Duration::from_secs(1);
/// `send` only queues: exiting at once would lose `shutdown_reply`.
const DRAIN: Duration = Duration::from_millis(20);
/// `send` waits only for a client whose queue is full, and then everyone else waits too.
const LONGEST_SEND: Duration = Duration::from_millis(10);

/// Binds the sockets and serves them until the kernel should exit.
pub async fn run(connection: &ConnectionInfo, make: fn() -> Box<dyn Interpreter>) -> Result<(), String> {
    let signer = Signer::new(&connection.signature_scheme, &connection.key)?;
    let flags = Flags::default();
    let orphaned = process::orphaned();
    process::catch_interrupts(flags.interrupt.clone())
        .map_err(|error| format!("cannot catch interrupts: {error}"))?;
    let mut gates = Gates::new();
    let (sockets, subscribers) = connection::bind(connection, &mut gates).await?;

    let (outbox, outgoing) = Outbox::new(Sealer::new(signer.clone()));
    let (requests, shell_ended) = spawn_shell(make, outbox.clone(), flags.clone())?;
    let (to_shell, from_shell) = sockets.shell.split();
    let (to_control, from_control) = sockets.control.split();
    tokio::spawn(deliver(outgoing, to_shell, to_control, sockets.iopub));
    tokio::spawn(echo(sockets.heartbeat));
    tokio::spawn(discard(sockets.stdin));

    let reception = Reception {
        verifier: RefCell::new(Verifier::new(signer)),
        audience: Audience::default(),
        requests,
        outbox,
        flags: flags.clone(),
    };
    tokio::select! {
        () = reception.listen(Channel::Shell, from_shell) => {}
        () = reception.listen(Channel::Control, from_control) => {}
        () = reception.audience.follow(subscribers, &reception.outbox) => {}
        () = orphaned => log("the server is gone: exiting"),
    }

    flags.closing.store(true, SeqCst);
    flags.interrupt.store(true, SeqCst);
    drop(reception);
    let _ = timeout(LAST_CELL, shell_ended).await;
    sleep(DRAIN).await;
    Ok(())
}

/// Starts the interpreter's thread; gives its queue, and a channel that closes when it ends.
fn spawn_shell(
    make: fn() -> Box<dyn Interpreter>,
    outbox: Outbox,
    flags: Flags,
) -> Result<(Sender<Request>, oneshot::Receiver<()>), String> {
    let (requests, queue) = std::sync::mpsc::channel();
    let (running, ended) = oneshot::channel();
    std::thread::Builder::new()
        .name("interpreter".to_owned())
        .stack_size(INTERPRETER_STACK_BYTES)
        .spawn(move || {
            Shell::serve(make, queue, outbox, flags);
            drop(running);
        })
        .map_err(|error| format!("cannot start the interpreter: {error}"))?;
    Ok((requests, ended))
}

/// What shell and control share.
struct Reception {
    /// One for both channels, so that a message cannot be replayed on the other.
    verifier: RefCell<Verifier>,
    audience: Audience,
    requests: Sender<Request>,
    outbox: Outbox,
    flags: Flags,
}

impl Reception {
    /// Takes in a channel's requests, until one asks for a shutdown.
    async fn listen(&self, channel: Channel, mut socket: RouterRecvHalf) {
        while let Ok(message) = socket.recv().await {
            let Some(request) = self.read(channel, message) else {
                continue;
            };
            if channel == Channel::Shell {
                self.audience.gathered().await;
            }
            match request.kind {
                Kind::Shutdown => return self.answer(&request, &shutdown_reply(&request)).await,
                Kind::Interrupt => {
                    self.flags.interrupt.store(true, SeqCst);
                    self.answer(&request, &InterruptReply::new()).await;
                }
                Kind::KernelInfo if channel == Channel::Control => {
                    self.answer(&request, &info::kernel_info()).await;
                }
                _ if self.requests.send(request).is_ok() => {}
                _ => return log("the interpreter has stopped: exiting"),
            }
        }
    }

    /// The request in a message that is authentic and of a known type.
    fn read(&self, channel: Channel, message: ZmqMessage) -> Option<Request> {
        let envelope = envelope::open(&message.into_vec(), &mut self.verifier.borrow_mut())
            .inspect_err(|reason| log(format_args!("dropped a message: {reason}")));
        Request::new(channel, envelope.ok()?)
    }

    /// Sends `busy`, the reply and `idle`, whatever the interpreter is doing.
    async fn answer(&self, request: &Request, reply: &impl Serialize) {
        let outbox = &self.outbox;
        outbox.publish(Some(request), &Status::busy().into()).await;
        outbox.reply(request, reply).await;
        outbox.publish(Some(request), &Status::idle().into()).await;
    }
}

/// Agrees to a shutdown, even one whose content cannot be read.
fn shutdown_reply(request: &Request) -> ShutdownReply {
    let asked = request.content::<Shutdown>();
    ShutdownReply {
        restart: asked.is_ok_and(|asked| asked.restart == Some(true)),
        status: ReplyStatus::Ok,
        error: None,
    }
}

/// Hands each queued message to its socket.
async fn deliver(
    mut outgoing: mpsc::Receiver<Outgoing>,
    mut shell: RouterSendHalf,
    mut control: RouterSendHalf,
    mut iopub: PubSocket,
) {
    while let Some(Outgoing { channel, frames }) = outgoing.recv().await {
        let Ok(message) = ZmqMessage::try_from(frames) else {
            continue;
        };
        match channel {
            Channel::Shell => send(&mut shell, message).await,
            Channel::Control => send(&mut control, message).await,
            Channel::IoPub => send(&mut iopub, message).await,
        }
    }
    // The sockets still hold what they have queued, and dropping them would close them.
    std::future::pending().await
}

/// Sends a message, or logs that its client has left or stopped reading.
async fn send(socket: &mut impl SocketSend, message: ZmqMessage) {
    match timeout(LONGEST_SEND, socket.send(message)).await {
        Ok(Ok(())) => {}
        Ok(Err(error)) => log(format_args!("cannot reach a client: {error}")),
        Err(_) => log("cannot reach a client: it has stopped reading"),
    }
}

/// Sends each heartbeat back as it came.
async fn echo(mut socket: RouterSocket) {
    while let Ok(message) = socket.recv().await {
        send(&mut socket, message).await;
    }
}

/// Reads a socket only so that it notices, and closes, the connections of clients that left.
async fn discard(mut socket: RouterSocket) {
    while socket.recv().await.is_ok() {}
}
