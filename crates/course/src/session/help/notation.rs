//! The pages of `%help` on what is written and drawn: syntax, keywords and figures.

use super::table;
use crate::figures::sheet;
use crate::languages::catalogue::Selection;
use crate::languages::{Language, Semantics, Style};
use engine::System;
use engine::load::load;
use report::{Block, Message, all_of};

pub const TOPICS: [&str; 3] = ["syntax", "keywords", "figures"];

/// The words that no built-in rule holds, each with its use and what it does.
const OTHER_WORDS: [(&str, &str, Message); 6] = [
    (
        "rec",
        "let rec f x = e in e",
        Message("Binds `f` in its own definition. It is short for `let f = fix f x -> e in e`"),
    ),
    (
        "invariant",
        "while b invariant A do c",
        Message("Gives `hoare` the assertion that holds before each turn of a loop"),
    ),
    (
        "variant",
        "while b invariant A variant a do c",
        Message(
            "Gives `hoare` an integer that each turn lowers, and that is not negative while the loop goes on",
        ),
    ),
    ("forall", "forall i. A", Message("In an assertion, says that `A` holds for every integer")),
    ("exists", "exists i. A", Message("In an assertion, says that `A` holds for some integer")),
    ("emp", "emp", Message("In an assertion, says that the heap is empty")),
];

/// The lines of a `%%rules` cell.
const DECLARATIONS: [(&str, Message); 14] = [
    ("syntax e ::= n | e + e", Message("A sort, its metavariable and its forms")),
    ("values v ::= n", Message("The terms at which a run has finished")),
    ("contexts E ::= [] | E + e", Message("Evaluation contexts, for patterns `E[e]`")),
    ("operators op ::= + | -", Message("Signs that one rule treats alike")),
    ("binder fun x -> e   binds x in e", Message("What a form binds")),
    ("precedence left e + e", Message("A level of precedence, tighter than those before it")),
    ("judgement e ==> v", Message("A relation, whose last operand is its output")),
    ("function size(e) = n", Message("A function, which equations define")),
    ("unset s(x) = 0", Message("What a map holds at a key that was never set")),
    ("start e: derive e ==> v", Message("How a program becomes the first goal")),
    ("final <skip, s>", Message("A configuration at which a trace has ended well")),
    ("show ==> as ⇓", Message("How a sign is drawn")),
    ("section Loops", Message("A heading of the sheet")),
    ("remove NAME", Message("Takes a rule out of those that are extended")),
];

const FIGURES: [(Message, Message); 11] = [
    (
        Message("a bar"),
        Message(
            "A rule: its premises are above, its conclusion below, and its name and side conditions beside it",
        ),
    ),
    (Message("a dashed bar"), Message("A goal that has no derivation, or none yet")),
    (Message("𝒟₁"), Message("A subtree that is drawn further down, to fit the page")),
    (Message("W, s₁"), Message("A name for a long term or a state. The legend under the figure says which")),
    (Message("⋮"), Message("Steps or nodes that are left out, with their number")),
    (
        Message("a row"),
        Message("In a trace: the step's number, its arrow, the configuration, and the rules that led to it"),
    ),
    (
        Message("^^^"),
        Message("In text, the redex: what the next step rewrites. In a notebook it is coloured"),
    ),
    (Message("~~~"), Message("In text, what the last step made or changed")),
    (Message("!!!"), Message("In text, the place of an error")),
    (Message("in E = …"), Message("The context of a step, then its redex and what that becomes")),
    (Message("✗ line 3"), Message("A slip in an answer, and its line. The header is line 1")),
];

/// Each built-in language's rules, by the view that covers all of its syntax.
fn systems() -> impl Iterator<Item = (Language, System)> {
    [Language::Lea, Language::Fun, Language::Imp, Language::Heap].into_iter().map(|language| {
        let style = if language == Language::Heap { Style::Hirschkoff } else { Style::default() };
        let files = Selection { language, semantics: Semantics::BigStep, style, variants: Vec::new() }
            .base()
            .expect("each has big steps");
        (language, load(&files).expect("the built-in rules load"))
    })
}

fn rows(
    rows: impl IntoIterator<Item = (impl Into<String>, Message)>,
) -> impl Iterator<Item = (String, String)> {
    rows.into_iter().map(|(usage, meaning)| (usage.into(), meaning.into()))
}

/// A page's sentence and its figures.
pub fn about(topic: &str) -> Option<(String, Vec<Block>)> {
    match topic {
        "figures" => Some((
            tr!("How to read a derivation or a trace."),
            vec![table(tr!("what you see"), rows(FIGURES))],
        )),
        "syntax" | "keywords" => {
            let systems: Vec<_> = systems().collect();
            let imp =
                systems.iter().find(|(language, _)| *language == Language::Imp).map(|(_, system)| system);
            let grammars = systems.iter().flat_map(|(language, system)| {
                let base = imp.filter(|_| *language == Language::Heap);
                let title = if base.is_some() {
                    tr!("{language} adds", language = language.title())
                } else {
                    language.title().into()
                };
                [Block::Title(title), sheet::program_syntax(system, base)]
            });
            let others = table(tr!("also"), rows(OTHER_WORDS.map(|(_, usage, meaning)| (usage, meaning))));
            let blocks = grammars.chain([others, table(tr!("in `%%rules`"), rows(DECLARATIONS))]);
            let sentence = tr!(
                "The syntax of each language, and the lines of a `%%rules` cell. `%help` takes any of their keywords, as in `%help while`."
            );
            Some((sentence, blocks.collect()))
        }
        word => keyword(word),
    }
}

fn keyword(word: &str) -> Option<(String, Vec<Block>)> {
    if let Some((_, usage, meaning)) = OTHER_WORDS.iter().find(|(known, ..)| *known == word) {
        return Some((tr!("`{usage}`: {meaning}."), Vec::new()));
    }
    if let Some((usage, meaning)) =
        DECLARATIONS.iter().find(|(usage, _)| usage.split(' ').next() == Some(word))
    {
        return Some((tr!("In a `%%rules` cell, `{usage}`: {meaning}."), Vec::new()));
    }
    let (mut languages, mut blocks) = (Vec::new(), Vec::new());
    for (language, system) in systems() {
        let is_inherited = language == Language::Heap && !languages.is_empty();
        let sheet = sheet::using(&system, word);
        if !sheet.is_empty() && !is_inherited {
            languages.push(language.title());
            blocks.extend([Block::Title(language.title().into())].into_iter().chain(sheet));
        }
    }
    (!languages.is_empty()).then(|| {
        (
            tr!(
                "`{word}` is a keyword of {languages}. These are its forms, and their `big-step` rules.",
                languages = all_of(&languages)
            ),
            blocks,
        )
    })
}
