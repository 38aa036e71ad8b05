//! The options of a header, in the one table that reading, `%help` and completion use.

use super::header::{Header, Word};
use super::spelling::{folded, suggestion};
use crate::languages::Style;
use crate::languages::catalogue::VARIANTS;
use engine::Name;
use report::{Diagnostic, Format};

pub struct HeaderOption {
    pub name: &'static str,
    pub argument: Option<&'static str>,
    pub meaning: &'static str,
    /// The words that may follow, where there are few.
    pub values: fn() -> Vec<&'static str>,
    set: fn(&mut Header, &Word) -> Result<(), Diagnostic>,
}

const fn flag(name: &'static str, meaning: &'static str) -> HeaderOption {
    HeaderOption { name, argument: None, meaning, values: Vec::new, set: |_, _| Ok(()) }
}

/// An option whose value is read by the view that takes it.
const fn valued(name: &'static str, argument: &'static str, meaning: &'static str) -> HeaderOption {
    HeaderOption { argument: Some(argument), ..flag(name, meaning) }
}

const FORMATS: [&str; 3] = ["text", "latex", "html"];
const LIMITS: [&str; 5] = ["digits", "term", "graph", "memory", "solver"];

pub static OPTIONS: &[HeaderOption] = &[
    HeaderOption {
        name: "style",
        argument: Some("NAME"),
        meaning: "IMP's conventions: nielson (the default), mimram or hirschkoff",
        values: || Style::ALL.map(Style::name).into(),
        set: |header, word| {
            choice(word, "style", &Style::ALL.map(Style::name))
                .map(|index| header.style = Some(Style::ALL[index]))
        },
    },
    HeaderOption {
        name: "with",
        argument: Some("NAME"),
        meaning: "Lay a variant over the rules; may be repeated",
        values: variant_names,
        set: |header, word| {
            header.variants.push((Name::new(&folded(&word.text)).text(), word.span.clone()));
            Ok(())
        },
    },
    HeaderOption {
        name: "steps",
        argument: Some("N"),
        meaning: "Stop after N steps of a trace or nodes of a derivation",
        values: Vec::new,
        set: |header, word| number(word).map(|steps| header.limits.steps = steps),
    },
    HeaderOption {
        name: "limit",
        argument: Some("NAME=N"),
        meaning: "Change another limit: digits, term, graph, memory (MB) or solver (seconds)",
        values: || vec!["digits=", "term=", "graph=", "memory=", "solver="],
        set: limit,
    },
    HeaderOption {
        name: "from",
        argument: Some("N"),
        meaning: "Show a trace from step N",
        values: Vec::new,
        set: |header, word| number(word).map(|from| header.from = from),
    },
    flag("brief", "Give the outcome only"),
    flag("continue", "Start from the final state of the last IMP run"),
    valued(
        "expect",
        "TEXT",
        "Make the cell an error unless this is its result (6, y=6) or its outcome (stuck)",
    ),
    valued("invariant", "ASSERTION", "For `divergence`: a set of states that the loop should never leave"),
    valued("word", "WORD", "For `%%rewrite`: the word to start from"),
    flag("letters", "For `%%rewrite`: brackets, operators and exponents are letters like any other"),
    valued("vars", "NAMES", "For `%%unify`: the names that are variables, in place of the capitalised ones"),
    flag("check", "The body is a derivation or a trace, to be checked"),
    valued("exercise", "NAME", "Set the program as a question, which `%%answer NAME` answers"),
    valued("grade", "NAME", "Check the latest `%%answer NAME` against this cell's program and rules"),
    flag("typed", "Check that each step of a FUN trace keeps the type"),
    valued("extends", "LANGUAGE VIEW", "For `%%rules`: the system that the rules are laid over"),
    flag("all", "For `%%derive`: list every derivation"),
    valued("iterate", "N", "For `%%derive`: tabulate the first N iterates of the rules"),
    flag("coinductive", "For `%%derive`: accept cyclic derivations"),
    flag("induction", "For `%rules`: state the induction principle"),
    flag("rocq", "For `%rules` and `%%derive`: give definitions, or a proof, for Rocq (Coq)"),
    flag("source", "Give the derivation, the trace or the rules as text"),
    flag("latex", "Give LaTeX source to paste into a handout"),
    HeaderOption {
        name: "output",
        argument: Some("FORMAT"),
        meaning: "The richest format that is sent: html, latex or text",
        values: || FORMATS.into(),
        set: |header, word| {
            choice(word, "format", &FORMATS)
                .map(|index| header.output = Some([Format::Text, Format::Latex, Format::Html][index]))
        },
    },
];

fn variant_names() -> Vec<&'static str> {
    VARIANTS.iter().map(|variant| variant.name).collect()
}

pub fn apply(header: &mut Header, name: &Word, value: Option<Word>) -> Result<(), Diagnostic> {
    let refuse = |message: String, hint: String| Err(Diagnostic::new(name.span.clone(), message, hint));
    let Some(option) = OPTIONS.iter().find(|option| option.name == name.text) else {
        let known: Vec<_> = OPTIONS.iter().map(|option| format!("--{}", option.name)).collect();
        let hint =
            suggestion(&format!("--{}", name.text), &known.iter().map(String::as_str).collect::<Vec<_>>());
        return refuse(tr!("There is no option `--{name}`.", name = name.text), hint);
    };
    let written = format!("--{}", option.name);
    match (option.argument, &value) {
        _ if header.has(option.name) && !["with", "limit"].contains(&option.name) => {
            refuse(tr!("`{written}` is given twice."), tr!("Keep one."))
        }
        (Some(argument), None) => refuse(
            tr!("`{written}` needs a value."),
            tr!("Write `{written} {argument}`. {meaning}.", meaning = option.meaning),
        ),
        (None, Some(_)) => refuse(tr!("`{written}` takes no value."), tr!("Write `{written}` alone.")),
        _ => {
            header.options.push((option.name, name.span.clone()));
            header.values.extend(value.clone().map(|word| (option.name, word)));
            (option.set)(header, &value.unwrap_or_default())
        }
    }
}

fn choice(word: &Word, what: &str, known: &[&str]) -> Result<usize, Diagnostic> {
    let unknown = || {
        Diagnostic::new(
            word.span.clone(),
            tr!("There is no {what} `{word}`.", word = word.text),
            suggestion(&word.text, known),
        )
    };
    known.iter().position(|known| *known == folded(&word.text)).ok_or_else(unknown)
}

/// A whole number, in which `_` or `,` may group digits. One too large for a counter is as good as endless.
pub fn number(word: &Word) -> Result<u64, Diagnostic> {
    let digits = word.text.replace(['_', ','], "");
    match !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit()) {
        true => Ok(digits.parse().unwrap_or(u64::MAX)),
        false => Err(Diagnostic::new(
            word.span.clone(),
            tr!("`{word}` is not a whole number.", word = word.text),
            tr!("Write digits only, as in `1000`."),
        )),
    }
}

fn limit(header: &mut Header, word: &Word) -> Result<(), Diagnostic> {
    let Some((name, value)) = word.text.split_once('=') else {
        return Err(Diagnostic::new(
            word.span.clone(),
            tr!("A limit has a name and a number."),
            tr!("Write it as `--limit digits=200000`."),
        ));
    };
    let piece = |text: &str| Word { text: text.trim().into(), span: word.span.clone() };
    let limits = &mut header.limits;
    let all = [
        &mut limits.digits,
        &mut limits.term,
        &mut limits.graph,
        &mut limits.megabytes,
        &mut limits.solver_seconds,
    ];
    *all[choice(&piece(name), "limit", &LIMITS)?] = number(&piece(value))?;
    Ok(())
}
