//! Drives the envelope and the shell without sockets, for tests and for the fuzzer.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, mpsc};

use bytes::Bytes;
use serde_json::Value;

use super::envelope::{self, DELIMITER, Sealer};
use super::interpreter::{Completeness, Completion, Event, Exception, Interpreter, Output};
use super::outbox::{Channel, Outbox};
use super::request::{Kind, Request, failure};
use super::shell::{Flags, Shell};
use super::signature::{Signer, Verifier};

/// Separates frames in the fuzzer's input. It occurs in no UTF-8 text.
const FRAME_BREAK: u8 = 0xff;

/// A message that the kernel sent.
pub struct Sent {
    pub msg_type: String,
    pub content: Value,
}

/// Signs with the key that every test uses.
pub fn signer() -> Signer {
    Signer::new("hmac-sha256", "key").expect("the scheme is supported")
}

/// The frames that a client would send for these parts and buffers.
pub fn signed(parts: &[Bytes]) -> Vec<Bytes> {
    let signature = signer().sign(&parts[..parts.len().min(4)]);
    [&["client".into(), DELIMITER.into(), signature], parts].concat()
}

/// All that a new shell sends for requests that are queued together: 64 messages at most.
pub fn answers(make: fn() -> Box<dyn Interpreter>, requests: Vec<Request>) -> Vec<Sent> {
    let (outbox, mut outgoing) = Outbox::new(Sealer::new(signer()));
    let (sender, queue) = mpsc::channel();
    for request in requests {
        sender.send(request).expect("the queue is open");
    }
    drop(sender);
    Shell::serve(make, queue, outbox, Flags::default());
    let mut verifier = Verifier::new(signer());
    std::iter::from_fn(|| outgoing.try_recv().ok())
        .map(|message| {
            let sent = envelope::open(&message.frames, &mut verifier).expect("we sign properly");
            Sent {
                msg_type: sent.msg_type,
                content: serde_json::from_slice(&sent.content).expect("we write JSON"),
            }
        })
        .collect()
}

/// Takes bytes as frames, unsigned and then signed, and panics if the protocol is broken.
pub fn fuzz_envelope(data: &[u8]) {
    let frames = data.split(|&byte| byte == FRAME_BREAK);
    let frames: Vec<_> = frames.map(Bytes::copy_from_slice).collect();
    let mut verifier = Verifier::new(signer());
    assert!(envelope::open(&frames, &mut verifier).is_err(), "forged");

    let frames = signed(&frames);
    let opened = envelope::open(&frames, &mut verifier);
    assert!(envelope::open(&frames, &mut verifier).is_err(), "replayed");
    let Some(request) = opened.ok().and_then(|it| Request::new(Channel::Shell, it)) else {
        return;
    };
    let replies = match request.kind {
        Kind::Interrupt | Kind::Shutdown => return,
        Kind::CommOpen | Kind::CommTraffic => 0,
        _ => 1,
    };
    let sent = answers(|| Box::new(Script::default()), vec![request]);
    let count = |suffix| sent.iter().filter(|it| it.msg_type.ends_with(suffix)).count();
    assert_eq!((count("status"), count("_reply")), (2, replies));
    assert_eq!(sent[0].content["execution_state"], "busy");
    assert_eq!(sent[sent.len() - 1].content["execution_state"], "idle");
}

/// Takes a cell's first few words as what to do. Its result is how many cells it has begun.
#[derive(Default)]
pub struct Script {
    cells: usize,
}

/// An output with text only.
fn plain(text: impl ToString) -> Output {
    Output { text: text.to_string(), ..Output::default() }
}

impl Interpreter for Script {
    fn execute(
        &mut self,
        code: &str,
        _: &Arc<AtomicBool>,
        emit: &mut dyn FnMut(Event),
    ) -> Result<(), Exception> {
        self.cells += 1;
        for word in code.split(' ').take(6) {
            match word {
                "progress" => emit(Event::Progress(word.to_owned())),
                "result" => emit(Event::Result(plain(self.cells))),
                "fail" => return Err(failure("Failed", word.to_owned())),
                "panic" if cfg!(test) => panic!("asked to {word}"),
                _ => emit(Event::Display(plain(word))),
            }
        }
        Ok(())
    }

    fn complete(&mut self, code: &str, cursor: usize) -> Completion {
        assert!(!cfg!(test) || code != "panic", "asked to");
        Completion { matches: vec![code[..cursor].to_owned()], replaced: cursor..code.len() }
    }

    fn inspect(&mut self, code: &str, cursor: usize) -> Option<Output> {
        code[cursor..].chars().next().map(plain)
    }

    fn is_complete(&mut self, _: &str) -> Completeness {
        Completeness::Complete
    }
}
