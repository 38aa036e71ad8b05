//! Jupyter's wire format: identities, a delimiter, a signature and four JSON parts.

use bytes::Bytes;
use chrono::{SecondsFormat, Utc};
use serde::Deserialize;
use serde_json::json;
use uuid::Uuid;

use super::info::PROTOCOL_VERSION;
use super::signature::{Signer, Verifier};

pub const DELIMITER: &[u8] = b"<IDS|MSG>";
const EMPTY_OBJECT: Bytes = Bytes::from_static(b"{}");

/// An authentic message. Its content is still unread, so that a bad one can be answered.
pub struct Envelope {
    pub identities: Vec<Bytes>,
    /// As it came: a rebuilt `parent_header` would lose keys.
    pub header: Bytes,
    pub msg_type: String,
    pub content: Bytes,
}

/// The one field of a header that the kernel needs.
#[derive(Deserialize)]
struct Header {
    msg_type: String,
}

/// Checks and splits a message, or says why it is dropped.
pub fn open(frames: &[Bytes], verifier: &mut Verifier) -> Result<Envelope, &'static str> {
    let delimiter = frames.iter().position(|frame| frame == DELIMITER).ok_or("it has no delimiter")?;
    let (identities, rest) = frames.split_at(delimiter);
    let Some([_, signature, parts @ ..]) = rest.first_chunk::<6>() else {
        return Err("it has too few frames");
    };
    verifier.accept(signature, parts)?;
    let [header, _parent, _metadata, content] = parts;
    Ok(Envelope {
        identities: identities.to_vec(),
        header: header.clone(),
        msg_type: msg_type(header).ok_or("its header cannot be read")?,
        content: content.clone(),
    })
}

/// The type in a header that is fit to be echoed to every client: a JSON object in UTF-8.
fn msg_type(header: &[u8]) -> Option<String> {
    let text = str::from_utf8(header).ok()?;
    let Header { msg_type } = serde_json::from_str(text).ok()?;
    text.trim_start().starts_with('{').then_some(msg_type)
}

/// Writes this kernel's messages.
#[derive(Clone)]
pub struct Sealer {
    signer: Signer,
    session: String,
}

impl Sealer {
    /// Begins a session; its new id tells clients that the kernel has restarted.
    pub fn new(signer: Signer) -> Self {
        let session = Uuid::new_v4().to_string();
        Self { signer, session }
    }

    /// The frames of a signed message, after `route`: a client's identities, or a topic.
    pub fn seal(
        &self,
        route: &[Bytes],
        parent: Option<&Envelope>,
        msg_type: &str,
        content: Bytes,
    ) -> Vec<Bytes> {
        let header = json!({
            "msg_id": Uuid::new_v4().to_string(),
            "session": self.session,
            "username": "petitpas",
            // Python does not parse nanoseconds.
            "date": Utc::now().to_rfc3339_opts(SecondsFormat::Micros, true),
            "msg_type": msg_type,
            "version": PROTOCOL_VERSION,
        });
        let parent = parent.map_or(EMPTY_OBJECT, |parent| parent.header.clone());
        let parts = [header.to_string().into(), parent, EMPTY_OBJECT, content];
        let seal = [Bytes::from_static(DELIMITER), self.signer.sign(&parts)];
        [route, &seal, &parts].concat()
    }
}
