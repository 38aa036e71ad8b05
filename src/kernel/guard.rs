//! Stands between a peer and its socket. `zeromq` allocates whatever a frame announces, before any
//! signature is checked, so only whole messages of a bounded size are passed on to it.

use std::sync::Arc;

use tokio::io::{self, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// The layout of ZMTP 3: a greeting, then frames that each begin with flags and a length.
const GREETING_BYTES: usize = 64;
const MORE: u8 = 1;
const LONG: u8 = 2;
const COMMAND: u8 = 4;

const MAX_FRAMES: usize = 1024;
/// A message is read in pieces, so that announcing a length costs nothing.
const PIECE_BYTES: usize = 64 << 10;
/// What the large messages of all peers may hold together while they arrive.
const SHARED_BYTES: usize = 256 << 20;

/// What one peer of a socket may send, in bytes.
#[derive(Clone, Copy)]
pub struct Allowance {
    message: u64,
    lifetime: u64,
}

impl Allowance {
    pub const REQUESTS: Self = Self { message: 64 << 20, lifetime: u64::MAX };
    /// An echo is queued until its peer reads it.
    pub const HEARTBEATS: Self = Self { message: 4 << 10, lifetime: u64::MAX };
    /// Each subscription is kept for as long as its peer stays.
    pub const SUBSCRIPTIONS: Self = Self { message: 64 << 10, lifetime: 64 << 10 };
}

/// Why a connection ends.
#[derive(Debug, PartialEq, Eq)]
pub enum Ending {
    Closed,
    Refused(String),
}

impl From<io::Error> for Ending {
    fn from(_: io::Error) -> Self {
        Self::Closed
    }
}

/// The memory that peers share.
#[derive(Clone)]
pub struct Guard(Arc<Semaphore>);

/// A message as it came, and its claim on the shared memory.
#[derive(Default)]
struct Held {
    bytes: Vec<u8>,
    claims: Vec<OwnedSemaphorePermit>,
}

impl Default for Guard {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(SHARED_BYTES)))
    }
}

impl Guard {
    /// Carries bytes both ways, until either side leaves or the peer sends too much.
    pub async fn relay(
        &self,
        peer: impl AsyncRead + AsyncWrite,
        socket: impl AsyncRead + AsyncWrite,
        allowance: Allowance,
    ) -> Ending {
        let ((from_peer, mut to_peer), (mut from_socket, to_socket)) = (io::split(peer), io::split(socket));
        tokio::select! {
            Err(ending) = self.forward(BufReader::new(from_peer), to_socket, allowance) => ending,
            _ = io::copy(&mut from_socket, &mut to_peer) => Ending::Closed,
        }
    }

    /// Passes on the greeting, and then each message once it is whole.
    async fn forward(
        &self,
        mut peer: impl AsyncRead + Unpin,
        mut socket: impl AsyncWrite + Unpin,
        allowance: Allowance,
    ) -> Result<std::convert::Infallible, Ending> {
        let mut greeting = [0; GREETING_BYTES];
        peer.read_exact(&mut greeting).await?;
        socket.write_all(&greeting).await?;
        let mut left = allowance.lifetime;
        loop {
            let message = self.message(&mut peer, allowance.message.min(left)).await?;
            left = left.saturating_sub(message.bytes.len() as u64);
            socket.write_all(&message.bytes).await?;
        }
    }

    /// Reads one message or command, of at most `limit` bytes with its framing.
    async fn message(&self, peer: &mut (impl AsyncRead + Unpin), limit: u64) -> Result<Held, Ending> {
        let (mut held, mut is_open) = (Held::default(), false);
        for _ in 0..MAX_FRAMES {
            let flags = peer.read_u8().await?;
            let mut length = [0; 8];
            let start = if flags & LONG == 0 { 7 } else { 0 };
            peer.read_exact(&mut length[start..]).await?;
            held.bytes.push(flags);
            held.bytes.extend(&length[start..]);
            let end = u64::from_be_bytes(length).saturating_add(held.bytes.len() as u64);
            if end > limit {
                return Err(Ending::Refused(format!("its message is past the limit of {limit} bytes")));
            }
            self.fill(&mut held, peer, end as usize).await?;
            // A command between two frames does not end their message.
            if flags & COMMAND == 0 {
                is_open = flags & MORE != 0;
            }
            if !is_open {
                return Ok(held);
            }
        }
        Err(Ending::Refused(format!("its message has more than {MAX_FRAMES} frames")))
    }

    /// Reads until the message has `end` bytes. Its first piece is free, so small ones always pass.
    async fn fill(
        &self,
        held: &mut Held,
        peer: &mut (impl AsyncRead + Unpin),
        end: usize,
    ) -> Result<(), Ending> {
        while held.bytes.len() < end {
            let start = held.bytes.len();
            let stop = end.min(start + PIECE_BYTES);
            if stop > (held.claims.len() + 1) * PIECE_BYTES {
                let claim = self.0.clone().try_acquire_many_owned(PIECE_BYTES as u32).map_err(|_| {
                    Ending::Refused(format!("large messages already hold {} MB", SHARED_BYTES >> 20))
                })?;
                held.claims.push(claim);
            }
            held.bytes.resize(stop, 0);
            peer.read_exact(&mut held.bytes[start..]).await?;
        }
        Ok(())
    }
}
