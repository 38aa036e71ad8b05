//! A cell's first line: language, view, initial state and options.

use pest::Parser;
use pest::iterators::Pair;

use super::cells::{self, Kind};
use super::options::{self, OPTIONS};
use super::spelling::{folded, nearest, suggestion, suggestion_of_rules};
use super::views::{self, View};
use crate::languages::source::{Normalised, normalise};
use crate::languages::{Language, Style};
use engine::{Limits, Name};
use report::{Diagnostic, Format, Span, all_of};

#[derive(pest_derive::Parser)]
#[grammar = "session/header.pest"]
struct HeaderParser;

/// A piece of the header, and where it was typed.
#[derive(Clone, Debug, Default)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Word,
    pub value: Word,
    /// The other end, for a range.
    pub up_to: Option<Word>,
}

#[derive(Clone, Default)]
pub struct Header {
    /// What comes before the language, for hints: `%%` in a cell, and nothing after a magic's name.
    pub lead: &'static str,
    /// The kind of cell, if it is not a language's.
    pub kind: Option<&'static Kind>,
    /// The words that follow the kind's name.
    pub words: Vec<Word>,
    pub language: Option<Language>,
    pub view: Option<&'static View>,
    pub view_span: Span,
    /// The name after `define`.
    pub name: Option<Word>,
    pub bindings: Vec<Binding>,
    /// Cells of the heap, each named by its address.
    pub cells: Vec<Binding>,
    /// The options that were given, by name.
    pub options: Vec<(&'static str, Span)>,
    /// What followed each option that takes a value.
    pub values: Vec<(&'static str, Word)>,
    pub style: Option<Style>,
    pub variants: Vec<(&'static str, Span)>,
    pub limits: Limits,
    pub from: u64,

    pub output: Option<Format>,
}

impl Header {
    pub fn option(&self, name: &str) -> Option<Span> {
        self.options.iter().find(|(given, _)| *given == name).map(|(_, span)| span.clone())
    }

    pub fn value(&self, name: &str) -> Option<&Word> {
        self.values.iter().find(|(given, _)| *given == name).map(|(_, word)| word)
    }

    pub fn has(&self, name: &str) -> bool {
        self.option(name).is_some()
    }

    /// This header for use in another cell, where its places mean nothing.
    pub fn unplaced(&self) -> Self {
        let mut header = self.clone();
        let words = header
            .bindings
            .iter_mut()
            .chain(&mut header.cells)
            .flat_map(|binding| [Some(&mut binding.name), Some(&mut binding.value), binding.up_to.as_mut()])
            .flatten();
        let spans = words
            .chain(&mut header.name)
            .chain(header.values.iter_mut().map(|(_, word)| word))
            .map(|word| &mut word.span);
        let named = header.options.iter_mut().chain(&mut header.variants).map(|(_, span)| span);
        spans.chain(named).chain([&mut header.view_span]).for_each(|span| *span = 0..0);
        header
    }
}

/// The header of a part that begins with `%%`, and the part's text with the header blanked out.
/// `own` are the names that `%%rules` has defined.
pub fn of_cell(text: &str, own: &[&'static str]) -> Result<(Header, String), Diagnostic> {
    let line = text.lines().next().unwrap_or_default();
    let (header, end) = read(line, 0, own)?;
    if header.language.is_none() && header.kind.is_none() {
        return Err(Diagnostic::new(
            0..line.len(),
            tr!("The header names no language."),
            tr!("Begin with `%%imp`, `%%lea`, `%%fun` or `%%ea`."),
        ));
    }
    Ok((header, " ".repeat(end) + &text[end..]))
}

/// The header that follows a line magic's name, which ends at `start`.
pub fn of_magic(line: &str, start: usize, own: &[&'static str]) -> Result<Header, Diagnostic> {
    let (header, end) = read(line.trim_end(), start, own)?;
    if let Some(kind) = header.kind {
        let hint = tr!("Name a language, as in `imp small-step`.");
        return Err(Diagnostic::new(
            start..line.len(),
            tr!("`{kind}` is no language.", kind = kind.name),
            hint,
        ));
    }
    match crate::languages::source::is_blank(&line[end..]) {
        true => Ok(header),
        false => Err(Diagnostic::new(
            end..line.len(),
            tr!("A line magic takes no program."),
            tr!("Put the program on the next line."),
        )),
    }
}

/// The name after a header's `--grade`, which is needed before its language is known.
pub fn graded_exercise(line: &str) -> Option<String> {
    let plain = normalise(line.get(line.find('%')?..).filter(|line| line.len() <= super::MOST_BYTES)?);
    let mut items = HeaderParser::parse(Rule::line, &plain.text).ok()?.flat_map(Pair::into_inner);
    let is_grade = |item: &Pair<Rule>| {
        let name = item.clone().into_inner().next();
        item.as_rule() == Rule::option && name.is_some_and(|name| folded(name.as_str()) == "grade")
    };
    let value = items.find(is_grade)?.into_inner().nth(1).or_else(|| items.next())?;
    Some(word_of(&value, &plain, 0).text)
}

/// Reads `line` from `start` on, and tells where the header ends.
fn read(line: &str, start: usize, own: &[&'static str]) -> Result<(Header, usize), Diagnostic> {
    let start = start + line[start..].find('%').filter(|_| start == 0).unwrap_or(0);
    let plain = normalise(&line[start..]);
    let unreadable = |_| {
        Diagnostic::new(
            start..line.len(),
            tr!("This header cannot be read."),
            tr!("Write it as `%%imp small-step x=3`."),
        )
    };
    let parsed = HeaderParser::parse(Rule::line, &plain.text).map_err(unreadable)?;
    let mut items = parsed.flat_map(Pair::into_inner).peekable();
    let lead = if plain.text.starts_with("%%") { "%%" } else { "" };
    let (mut header, mut end) = (Header { lead, ..Header::default() }, line.len());
    let word = |pair: &Pair<Rule>| word_of(pair, &plain, start);
    while let Some(item) = items.next() {
        let inner: Vec<_> = item.clone().into_inner().collect();
        match (item.as_rule(), inner.as_slice()) {
            (Rule::greedy, [name, text]) => options::apply(
                &mut header,
                &Word { text: folded(name.as_str()), ..word(&item) },
                Some(word(text)),
            )?,
            (Rule::option, [name, attached @ ..]) => {
                let name = Word { text: folded(name.as_str()), ..word(&item) };
                let takes_value =
                    OPTIONS.iter().any(|option| option.name == name.text && option.argument.is_some());
                let is_value = |next: &Pair<Rule>| {
                    takes_value
                        && attached.is_empty()
                        && matches!(next.as_rule(), Rule::word | Rule::quoted | Rule::binding)
                };
                let value = attached.first().cloned().or_else(|| items.next_if(is_value));
                options::apply(&mut header, &name, value.as_ref().map(word))?;
            }
            (Rule::binding, [name, value]) => {
                let mut ends = value
                    .clone()
                    .into_inner()
                    .filter(|_| value.as_rule() == Rule::range)
                    .map(|end| word(&end));
                header.bindings.push(Binding {
                    name: word(name),
                    value: ends.next().unwrap_or_else(|| word(value)),
                    up_to: ends.next(),
                });
            }
            (Rule::cell, [address, value]) => {
                header.cells.push(Binding { name: word(address), value: word(value), up_to: None })
            }
            (Rule::program, _) => {
                end = if item.as_str() == ":" { word(&item).span.end } else { word(&item).span.start }
            }
            (Rule::EOI, _) => {}
            _ => positional(&mut header, word(&item), own)?,
        }
    }
    Ok((header, end))
}

fn word_of(pair: &Pair<Rule>, plain: &Normalised, offset: usize) -> Word {
    let mut text = pair.as_str().chars();
    if pair.as_rule() == Rule::quoted {
        text.next();
        text.next_back();
    }
    let span = offset + plain.original(pair.as_span().start())..offset + plain.original(pair.as_span().end());
    Word { text: text.as_str().into(), span }
}

/// The language, then the view, then the name that `define` takes.
pub fn positional(header: &mut Header, word: Word, own: &[&'static str]) -> Result<(), Diagnostic> {
    let plain = folded(&word.text);
    let refuse = |message: String, hint: String| Err(Diagnostic::new(word.span.clone(), message, hint));
    let text = &word.text;
    if header.kind.is_some() {
        header.words.push(word);
        return Ok(());
    }
    match (header.language, header.view) {
        (None, _) if own.contains(&plain.as_str()) => {
            header.language = Some(Language::Own(Name::new(&plain)))
        }
        (None, _) => match Language::ALL.into_iter().find(|language| language.name() == plain) {
            None if cells::named(&plain).is_some() => header.kind = cells::named(&plain),
            None if let Some(view) = views::named(&plain) => {
                let example =
                    if view.serves(Language::Imp) { Language::Imp } else { view.languages[0] }.name();
                return refuse(
                    tr!("`{text}` is a view, and the language comes first."),
                    format!("Write, say, `{}{example} {plain}`.", header.lead),
                );
            }
            None => {
                let known = [&cells::openings(), own].concat();
                let hint = match nearest(text, &known) {
                    Some(meant) => tr!("Did you mean `{lead}{meant}`?", lead = header.lead),
                    None => suggestion_of_rules(text, &known),
                };
                return refuse(tr!("There is no language `{text}`."), hint);
            }
            language => header.language = language,
        },
        (Some(language), None) if text.starts_with(char::is_alphabetic) => match views::named(&plain) {
            Some(view) if view.serves(language) => (header.view, header.view_span) = (Some(view), word.span),
            Some(view) => {
                let others: Vec<_> = view.languages.iter().map(|other| other.title()).collect();
                return refuse(
                    format!("{} has no view `{}`.", language.title(), view.name),
                    tr!("It is a view of {others}.", others = all_of(&others)),
                );
            }
            None => {
                return refuse(
                    tr!("There is no view `{text}`."),
                    misplaced(&plain).unwrap_or_else(|| suggestion(text, &views::names(language))),
                );
            }
        },
        (_, Some(view)) if view.name == "define" && header.name.is_none() => header.name = Some(word),
        _ => {
            let usual = "Write a variable as `x=3`, an option as `--steps 10`, and the program on the next line or after `:`.";
            return refuse(
                tr!("`{text}` has no meaning in this header."),
                misplaced(&plain).unwrap_or_else(|| usual.into()),
            );
        }
    }
    Ok(())
}

/// The hint for an option, or an option's value, written bare.
fn misplaced(word: &str) -> Option<String> {
    let option = OPTIONS.iter().find(|option| option.name == word).map(|_| format!("--{word}"));
    let value = || {
        OPTIONS
            .iter()
            .find(|option| (option.values)().contains(&word))
            .map(|option| format!("--{} {word}", option.name))
    };
    option.or_else(value).map(|written| tr!("Write `{written}`."))
}
