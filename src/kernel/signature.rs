//! Signing messages, and accepting each signed message once.

use std::collections::HashSet;

use bytes::Bytes;
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

const SCHEME: &str = "hmac-sha256";

/// How many of the latest signatures are remembered, at the least.
pub const REMEMBERED: usize = 4096;

/// Signs with the connection's key. An empty key turns signing off, as in Jupyter.
#[derive(Clone)]
pub struct Signer(Option<Hmac<Sha256>>);

impl Signer {
    /// Fails on a scheme other than ours, where the client would otherwise time out unexplained.
    pub fn new(scheme: &str, key: &str) -> Result<Self, String> {
        if key.is_empty() {
            return Ok(Self(None));
        }
        if scheme != SCHEME {
            return Err(format!("the signature scheme {scheme:?} is not supported: use {SCHEME:?}"));
        }
        Hmac::new_from_slice(key.as_bytes())
            .map(|mac| Self(Some(mac)))
            .map_err(|error| format!("the connection's key cannot be used: {error}"))
    }

    /// The signature frame for these parts.
    pub fn sign(&self, parts: &[Bytes]) -> Bytes {
        self.digest(parts).map(|mac| hex::encode(mac.finalize().into_bytes()).into()).unwrap_or_default()
    }

    /// The keyed hash after reading `parts`, if there is a key.
    fn digest(&self, parts: &[Bytes]) -> Option<Hmac<Sha256>> {
        let mut mac = self.0.clone()?;
        parts.iter().for_each(|part| mac.update(part));
        Some(mac)
    }
}

/// Checks signatures, in bounded memory: when `recent` is full it replaces `older`.
pub struct Verifier {
    signer: Signer,
    recent: HashSet<[u8; 32]>,
    older: HashSet<[u8; 32]>,
}

impl Verifier {
    /// A verifier that has seen nothing yet.
    pub fn new(signer: Signer) -> Self {
        Self { signer, recent: HashSet::new(), older: HashSet::new() }
    }

    /// Accepts a right signature that is new, comparing in constant time.
    pub fn accept(&mut self, signature: &[u8], parts: &[Bytes]) -> Result<(), &'static str> {
        let Some(mac) = self.signer.digest(parts) else {
            return Ok(());
        };
        // Remembered decoded, or a copy in upper case would pass for a new message.
        let mut claimed = [0; 32];
        if hex::decode_to_slice(signature, &mut claimed).is_err() || mac.verify_slice(&claimed).is_err() {
            return Err("its signature is wrong");
        }
        if self.older.contains(&claimed) || !self.recent.insert(claimed) {
            return Err("it was already received");
        }
        if self.recent.len() == REMEMBERED {
            std::mem::swap(&mut self.recent, &mut self.older);
            self.recent.clear();
        }
        Ok(())
    }
}
