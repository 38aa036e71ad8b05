//! What the kernel says about itself.

use jupyter_protocol::{CodeMirrorMode, KernelInfoReply, LanguageInfo, ReplyStatus};

pub const PROTOCOL_VERSION: &str = "5.5";
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The content of `kernel_info_reply`.
pub fn kernel_info() -> KernelInfoReply {
    KernelInfoReply {
        status: ReplyStatus::Ok,
        protocol_version: PROTOCOL_VERSION.to_owned(),
        implementation: "petitpas".to_owned(),
        implementation_version: VERSION.to_owned(),
        language_info: LanguageInfo {
            name: "petitpas".to_owned(),
            version: VERSION.to_owned(),
            mimetype: Some("text/x-ocaml".to_owned()),
            // jupytext writes scripts only in the languages that it knows, and ours has OCaml's comments.
            file_extension: Some(".ml".to_owned()),
            // The closest highlighting that Jupyter has without an extension.
            pygments_lexer: Some("ocaml".to_owned()),
            codemirror_mode: Some(CodeMirrorMode::Simple("ocaml".to_owned())),
            nbconvert_exporter: None,
        },
        banner: tr!("petitpas {VERSION}: semantics, one small step at a time. Try %help."),
        help_links: Vec::new(),
        debugger: false,
        error: None,
    }
}
