//! What only a scripted interpreter can provoke. The real process is tested in `tests/jupyter`.

use bytes::Bytes;
use serde_json::{Value, json};

use super::envelope;
use super::harness::{Script, Sent, answers, fuzz_envelope, signed, signer};
use super::history::History;
use super::outbox::Channel;
use super::request::Request;
use super::signature::{REMEMBERED, Verifier};

fn request(msg_type: &str, content: Value) -> Request {
    let header = json!({ "msg_type": msg_type });
    let parts = [header, json!({}), json!({}), content].map(|part| part.to_string().into());
    let envelope = envelope::open(&signed(&parts), &mut Verifier::new(signer())).unwrap();
    Request::new(Channel::Shell, envelope).unwrap()
}

fn cell(code: &str) -> Request {
    let content = json!({ "code": code, "stop_on_error": false });
    request("execute_request", content)
}

fn run(requests: impl Into<Vec<Request>>) -> Vec<Sent> {
    answers(|| Box::new(Script::default()), requests.into())
}

/// Each message's type and its most telling field, joined by commas.
fn outline(sent: &[Sent]) -> String {
    let fields = ["/execution_state", "/data/text~1plain", "/wait", "/status"];
    let line = |sent: &Sent| match fields.iter().find_map(|it| sent.content.pointer(it)) {
        Some(field) => format!("{} {field}", sent.msg_type).replace('"', ""),
        None => sent.msg_type.clone(),
    };
    sent.iter().map(line).collect::<Vec<_>>().join(", ")
}

/// What a cell sends between `execute_input` and its reply.
fn outputs(code: &str) -> String {
    let sent = run([cell(code)]);
    outline(&sent[2..sent.len() - 2])
}

#[test]
fn a_panic_is_an_error_and_the_same_interpreter_runs_the_next_cell() {
    let sent = run([cell("panic"), cell("result")]);
    assert_eq!(
        outline(&sent),
        "status busy, execute_input, error, execute_reply error, status idle, \
         status busy, execute_input, execute_result 2, execute_reply ok, status idle"
    );
    let reply = &sent[3].content;
    assert_eq!(reply["ename"], "InternalError");
    assert_eq!(reply["execution_count"], 1);
    assert!(reply["evalue"].to_string().contains("asked to panic"));
}

#[test]
fn a_panic_while_completing_is_an_error_reply() {
    let sent = run([request("complete_request", json!({ "code": "panic" }))]);
    let expected = "status busy, complete_reply error, status idle";
    assert_eq!(outline(&sent), expected);
    assert!(sent[1].content["evalue"].to_string().contains("asked to"));
}

#[test]
fn the_next_output_replaces_the_progress_and_earlier_outputs_come_back() {
    assert_eq!(
        outputs("first progress progress result"),
        "display_data first, display_data progress, update_display_data progress, \
         clear_output true, display_data first, execute_result 1"
    );
}

#[test]
fn progress_is_removed_however_the_cell_ends() {
    let shown = "display_data progress, clear_output";
    assert_eq!(outputs("progress"), format!("{shown} false"));
    assert_eq!(outputs("progress fail"), format!("{shown} true, error"));
    assert_eq!(outputs("progress panic"), format!("{shown} true, error"));
}

#[test]
fn updates_name_their_own_progress_line() {
    let sent = run([cell("progress progress part progress")]);
    let ids: Vec<_> = sent.iter().filter_map(|sent| sent.content.pointer("/transient/display_id")).collect();
    assert_eq!(ids.len(), 3);
    assert_eq!(ids[0], ids[1]);
    assert_ne!(ids[0], ids[2]);
}

#[test]
fn cursors_count_code_points() {
    let code = "𝐚 ⊕ é";
    for position in 0..8 {
        let content = json!({ "code": code, "cursor_pos": position });
        let reply = &run([request("complete_request", content)])[1].content;
        let before: String = code.chars().take(position).collect();
        assert_eq!(reply["matches"], json!([before]));
        assert_eq!(reply["cursor_start"], position.min(5));
        assert_eq!(reply["cursor_end"], 5);
    }
}

#[test]
fn only_the_latest_signatures_are_remembered() {
    let mut verifier = Verifier::new(signer());
    let mut accepts = |number: usize| {
        let parts = [Bytes::from(number.to_string())];
        verifier.accept(&signer().sign(&parts), &parts).is_ok()
    };
    assert!((0..2 * REMEMBERED).all(&mut accepts));
    assert!(!(REMEMBERED..2 * REMEMBERED).any(&mut accepts));
    assert!(accepts(0));
}

#[test]
fn history_is_bounded_in_cells_and_in_bytes() {
    let kept = |cells: usize, bytes: usize| {
        let mut history = History::default();
        (1..=cells).for_each(|number| history.record(number, "x".repeat(bytes), String::new()));
        let everything = serde_json::from_str("{}").unwrap();
        history.answer(&everything).history.len()
    };
    assert_eq!(kept(1500, 1), 1000);
    assert_eq!(kept(10, 1 << 20), 2);
}

#[test]
fn the_fuzzer_s_seeds_keep_the_protocol() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds/envelope");
    let seeds: Vec<_> = std::fs::read_dir(folder).unwrap().collect();
    assert!(!seeds.is_empty());
    for seed in seeds {
        fuzz_envelope(&std::fs::read(seed.unwrap().path()).unwrap());
    }
}
