//! Splits a header into its items.

use pest::Parser;
use pest::iterators::Pair;

use super::{Binding, Word};
use crate::cell::Registry;
use crate::cell::spelling::folded;
use crate::languages::source::Normalised;

#[derive(pest_derive::Parser)]
#[grammar = "cell/header/header.pest"]
struct HeaderParser;

pub enum Item {
    Word(Word),
    /// Its name, folded, and its value.
    Option(Word, Option<Word>),
    Variable(Binding),
    HeapCell(Binding),
    /// Where the program begins.
    Program(usize),
}

pub struct Scanner<'a> {
    registry: &'a Registry,
    line: &'a Normalised,
    /// Where the line begins in its part.
    offset: usize,
    /// What is still to be read.
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(line: &'a Normalised, offset: usize, registry: &'a Registry) -> Self {
        Self { registry, line, offset, rest: line.text.trim_start_matches('%') }
    }

    /// Reads what a rule matches next: its kind, its whole text, and its parts.
    fn take(&mut self, rule: Rule) -> Option<(Rule, Word, Vec<Word>)> {
        let pair = HeaderParser::parse(rule, self.rest).ok()?.next()?;
        let parts = pair.clone().into_inner().map(|part| self.word(&part)).collect();
        let taken = (pair.as_rule(), self.word(&pair), parts);
        self.rest = &self.rest[pair.as_span().end()..];
        Some(taken)
    }

    fn word(&self, pair: &Pair<Rule>) -> Word {
        let mut text = pair.as_str().chars();
        if pair.as_rule() == Rule::quoted {
            text.next();
            text.next_back();
        }
        let place = |at| self.offset + self.line.original(self.line.text.len() - self.rest.len() + at);
        Word { text: text.as_str().into(), span: place(pair.as_span().start())..place(pair.as_span().end()) }
    }

    fn option(&mut self, written: Word) -> Item {
        let mut name = Word { text: folded(written.text.trim_start_matches('-')), ..written };
        let kind = self.registry.option(&name.text).map(|option| &option.kind);
        let phrase = kind.filter(|kind| kind.is_phrase()).and_then(|_| self.take(Rule::phrase));
        // A value that is joined to the name is part of the option's place.
        let joined = phrase
            .or_else(|| self.take(Rule::attached))
            .inspect(|(_, value, _)| name.span.end = value.span.end);
        let value = joined.or_else(|| kind?.placeholder().and_then(|_| self.take(Rule::detached)));
        Item::Option(name, value.map(|(_, value, _)| value))
    }
}

impl Iterator for Scanner<'_> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        let (rule, whole, parts) = self.take(Rule::item)?;
        let mut parts = parts.into_iter();
        let binding =
            parts.next().zip(parts.next()).map(|(name, value)| Binding { name, value, up_to: parts.next() });
        Some(match (rule, binding) {
            (Rule::binding, Some(binding)) => Item::Variable(binding),
            (Rule::cell, Some(binding)) => Item::HeapCell(binding),
            (Rule::option, _) => self.option(whole),
            (Rule::program, _) => {
                self.rest = "";
                Item::Program(if whole.text == ":" { whole.span.end } else { whole.span.start })
            }
            _ => Item::Word(whole),
        })
    }
}
