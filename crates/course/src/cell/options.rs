//! The type of a header's options, and those that several topics share.
//!
//! An option is a `static`, which code names in order to read it: `header.number(&FROM)`.

use super::header::{Header, Word};
use super::library::Library;
use super::spelling::{folded, suggestion};
use super::{Run, View};
use crate::languages::Style;
use crate::languages::catalogue::VARIANTS;
use engine::Name;
use report::{Diagnostic, Format, Message};

pub struct HeaderOption<K: ?Sized = dyn Kind> {
    pub name: &'static str,
    pub meaning: Message,
    /// The views that take it without listing it.
    pub is_for: fn(&View) -> bool,
    /// The options that ask for another output.
    pub excludes: &'static [&'static HeaderOption],
    pub may_repeat: bool,
    /// What runs in place of the view.
    pub takes_over: Option<Run>,
    /// The words to complete after it.
    pub choices: fn(&Library) -> Vec<&'static str>,
    pub kind: K,
}

impl<K> HeaderOption<K> {
    pub const fn new(name: &'static str, kind: K, meaning: Message) -> Self {
        Self {
            name,
            meaning,
            is_for: |_| false,
            excludes: &[],
            may_repeat: false,
            takes_over: None,
            choices: |_| Vec::new(),
            kind,
        }
    }
}

impl HeaderOption {
    /// As `%help` shows it.
    pub fn usage(&self) -> String {
        self.kind.placeholder().map_or(self.to_string(), |placeholder| format!("{self} {placeholder}"))
    }
}

impl<K: ?Sized> PartialEq<HeaderOption<K>> for HeaderOption {
    fn eq(&self, other: &HeaderOption<K>) -> bool {
        self.name == other.name
    }
}

impl<K: ?Sized> std::fmt::Display for HeaderOption<K> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "--{}", self.name)
    }
}

/// What follows an option's name.
pub trait Kind: Sync {
    /// What stands for the value in `%help`; `None` if there is no value.
    fn placeholder(&self) -> Option<&'static str>;

    /// Checks a value as soon as it is read.
    fn accept(&self, _header: &mut Header, _value: &Word) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Whether the value may hold spaces and signs, and so runs to the next option.
    fn is_phrase(&self) -> bool {
        false
    }
}

pub struct Flag;

impl Kind for Flag {
    fn placeholder(&self) -> Option<&'static str> {
        None
    }
}

pub struct Number;

impl Kind for Number {
    fn placeholder(&self) -> Option<&'static str> {
        Some("N")
    }

    fn accept(&self, _: &mut Header, value: &Word) -> Result<(), Diagnostic> {
        value.number().map(drop)
    }
}

/// A value that the view reads for itself, with its placeholder.
pub enum Text {
    Word(&'static str),
    Phrase(&'static str),
}

impl Kind for Text {
    fn placeholder(&self) -> Option<&'static str> {
        let (Self::Word(placeholder) | Self::Phrase(placeholder)) = self;
        Some(placeholder)
    }

    fn is_phrase(&self) -> bool {
        matches!(self, Self::Phrase(_))
    }
}

/// A value that goes into a field of the header: its placeholder, and how it is set.
pub struct Setting(&'static str, fn(&mut Header, &Word) -> Result<(), Diagnostic>);

impl Kind for Setting {
    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn accept(&self, header: &mut Header, value: &Word) -> Result<(), Diagnostic> {
        self.1(header, value)
    }
}

pub static COMMON: [&HeaderOption; 11] =
    [&STYLE, &WITH, &STEPS, &LIMIT, &FROM, &BRIEF, &CONTINUE, &EXPECT, &SOURCE, &LATEX, &OUTPUT];

pub static STYLE: HeaderOption<Setting> = HeaderOption {
    is_for: View::has_program,
    choices: |_| Style::ALL.map(Style::name).into(),
    ..HeaderOption::new(
        "style",
        Setting("NAME", set_style),
        Message("IMP's conventions: nielson (the default), mimram or hirschkoff"),
    )
};

pub static WITH: HeaderOption<Setting> = HeaderOption {
    may_repeat: true,
    choices: |library| VARIANTS.iter().map(|variant| variant.name).chain(library.layers()).collect(),
    ..HeaderOption::new(
        "with",
        Setting("NAME", add_variant),
        Message("Lay a variant over the rules; may be repeated"),
    )
};

pub static STEPS: HeaderOption<Setting> = HeaderOption {
    is_for: View::has_program,
    ..HeaderOption::new(
        "steps",
        Setting("N", |header, word| word.number().map(|steps| header.limits.steps = steps)),
        Message("Stop after N steps of a trace or nodes of a derivation"),
    )
};

pub static LIMIT: HeaderOption<Setting> = HeaderOption {
    may_repeat: true,
    is_for: View::has_program,
    choices: |_| vec!["digits=", "term=", "graph=", "memory=", "solver="],
    ..HeaderOption::new(
        "limit",
        Setting("NAME=N", set_limit),
        Message("Change another limit: digits, term, graph, memory (MB) or solver (seconds)"),
    )
};

pub static FROM: HeaderOption<Number> =
    HeaderOption::new("from", Number, Message("Show a trace from step N"));

pub static BRIEF: HeaderOption<Flag> = HeaderOption {
    is_for: |_| true,
    excludes: &[&SOURCE, &LATEX],
    ..HeaderOption::new("brief", Flag, Message("Give the outcome only"))
};

pub static CONTINUE: HeaderOption<Flag> =
    HeaderOption::new("continue", Flag, Message("Start from the final state of the last IMP run"));

pub static EXPECT: HeaderOption<Text> = HeaderOption {
    is_for: |_| true,
    ..HeaderOption::new(
        "expect",
        Text::Phrase("TEXT"),
        Message("Make the cell an error unless this is its result (6, y=6) or its outcome (stuck)"),
    )
};

pub static SOURCE: HeaderOption<Flag> =
    HeaderOption::new("source", Flag, Message("Give the derivation, the trace or the rules as text"));

pub static LATEX: HeaderOption<Flag> = HeaderOption {
    is_for: |_| true,
    excludes: &[&SOURCE],
    ..HeaderOption::new("latex", Flag, Message("Give LaTeX source to paste into a handout"))
};

pub static OUTPUT: HeaderOption<Setting> = HeaderOption {
    is_for: |_| true,
    choices: |_| FORMATS.map(|(name, _)| name).into(),
    ..HeaderOption::new(
        "output",
        Setting("FORMAT", set_output),
        Message("The richest format that is sent: html, latex or text"),
    )
};

const FORMATS: [(&str, Format); 3] =
    [("text", Format::Text), ("latex", Format::Latex), ("html", Format::Html)];

fn set_style(header: &mut Header, word: &Word) -> Result<(), Diagnostic> {
    let styles = Style::ALL.map(|style| (style.name(), style));
    header.style = Some(choice(word, styles, |name| tr!("There is no style `{name}`."))?);
    Ok(())
}

fn add_variant(header: &mut Header, word: &Word) -> Result<(), Diagnostic> {
    header.variants.push((Name::new(&folded(&word.text)).text(), word.span.clone()));
    Ok(())
}

fn set_output(header: &mut Header, word: &Word) -> Result<(), Diagnostic> {
    header.output = Some(choice(word, FORMATS, |name| tr!("There is no format `{name}`."))?);
    Ok(())
}

fn set_limit(header: &mut Header, word: &Word) -> Result<(), Diagnostic> {
    let Some((name, value)) = word.text.split_once('=') else {
        return Err(
            word.error(tr!("A limit has a name and a number."), tr!("Write it as `--limit digits=200000`."))
        );
    };
    let piece = |text: &str| Word { text: text.trim().into(), span: word.span.clone() };
    let limits = &mut header.limits;
    let named = [
        ("digits", &mut limits.digits),
        ("term", &mut limits.term),
        ("graph", &mut limits.graph),
        ("memory", &mut limits.megabytes),
        ("solver", &mut limits.solver_seconds),
    ];
    *choice(&piece(name), named, |name| tr!("There is no limit `{name}`."))? = piece(value).number()?;
    Ok(())
}

/// What a word names, or the error that `unknown` words.
fn choice<T, const N: usize>(
    word: &Word,
    known: [(&str, T); N],
    unknown: fn(&str) -> String,
) -> Result<T, Diagnostic> {
    let names = known.each_ref().map(|(name, _)| *name);
    let chosen = known.into_iter().find(|(name, _)| *name == folded(&word.text));
    chosen
        .map(|(_, value)| value)
        .ok_or_else(|| word.error(unknown(&word.text), suggestion(&word.text, &names)))
}
