//! The cells for a teacher's own rules, and for students' answers.

mod define;
mod derive;
mod iterate;
mod remarks;

use super::{Kind, Task};
use crate::languages::Language;
use crate::session::header::{self, Header, Word};
use crate::session::spelling::{folded, suggestion_of_rules};
use crate::session::views;
use report::Diagnostic;

pub static KINDS: &[Kind] = &[
    Kind {
        name: "rules",
        summary: "Define relations, a view of a new language (`%%rules calc big-step`), or a layer (`--extends imp big-step`)",
        example: "%%rules parity\nsyntax n ::= Z | S(n)\n\n------- zero\neven(Z)\n\neven(n)\n------------- two\neven(S(S(n)))",
        views: &[],
        options: &["extends", "style", "with"],
        run: define::run,
    },
    Kind {
        name: "derive",
        summary: "Search for a derivation of a goal, in which `?x` is an unknown",
        example: "%%derive ea big-step\n1 + 2 * 3 ==> ?k",
        views: &[],
        options: &[
            "all",
            "iterate",
            "coinductive",
            "rocq",
            "source",
            "check",
            "exercise",
            "grade",
            "steps",
            "limit",
            "style",
            "with",
        ],
        run: derive::run,
    },
    Kind {
        name: "answer",
        summary: "Answer the question that `--exercise NAME` set, with a derivation or a trace",
        example: "%%ea small-step --exercise q1\n1 + 2\n%%answer q1\n1 + 2\n--> 3",
        views: &[],
        options: &[],
        run: crate::session::views::exercise::answer,
    },
];

fn no_such_rules(word: &Word, own: &[&str]) -> Diagnostic {
    let known = [&Language::ALL.map(Language::name)[..], own].concat();
    Diagnostic::new(
        word.span.clone(),
        tr!("There are no rules named `{word}`.", word = word.text),
        suggestion_of_rules(&word.text, &known),
    )
}

impl Task<'_> {
    /// The header of the rules that these words name, with this cell's options.
    fn naming_rules<'w>(&self, words: impl IntoIterator<Item = &'w Word>) -> Result<Header, Diagnostic> {
        let mut header = Header { lead: "", kind: None, words: Vec::new(), ..self.header.clone() };
        for word in words {
            let own = self.session.memory.library.names();
            let names_rules = header.language.is_none() && views::named(&folded(&word.text)).is_none();
            header::positional(&mut header, word.clone(), &own)
                .map_err(|fault| if names_rules { no_such_rules(word, &own) } else { fault })?;
            if header.kind.is_some() {
                return Err(Diagnostic::new(
                    word.span.clone(),
                    tr!("`{word}` has no rules.", word = word.text),
                    tr!("Name a language, or what `%%rules` has defined."),
                ));
            }
        }
        self.session.settle_rules(&mut header);
        match header.view.filter(|view| view.semantics.is_none()) {
            Some(view) => Err(Diagnostic::new(
                header.view_span,
                tr!("`{view}` has no rules of its own.", view = view.name),
                tr!("Name `big-step`, `small-step`, `contextual`, `environment`, `machine` or `type`."),
            )),
            None => Ok(header),
        }
    }
}
