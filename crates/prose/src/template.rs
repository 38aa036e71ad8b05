//! What `tr!` and `tr_line!` expand to: a message is translated, and then its arguments are filled in.

use std::fmt::Display;

use crate::catalogue::Plural;
use crate::{Catalogue, Line, grouped};

#[derive(Clone)]
pub enum Value {
    Text(String),
    Typeset(Line),
}

pub trait Argument {
    fn value(&self) -> Value;
}

impl<T: Display + ?Sized> Argument for T {
    fn value(&self) -> Value {
        Value::Text(self.to_string())
    }
}

impl Argument for Line {
    fn value(&self) -> Value {
        Value::Typeset(self.clone())
    }
}

impl Argument for &Line {
    fn value(&self) -> Value {
        Line::value(self)
    }
}

pub struct Template {
    english: &'static str,
    plural: Plural,
}

impl Template {
    pub fn new(english: &'static str) -> Self {
        Self { english, plural: None }
    }

    pub fn plural(self, plural: &'static str, number: u64) -> Self {
        Self { plural: Some((plural, number)), ..self }
    }

    pub fn text(&self, arguments: &[(&str, Value)]) -> String {
        let plain = |piece| match piece {
            Value::Text(text) => text,
            Value::Typeset(line) => line.plain(),
        };
        self.pieces(arguments).into_iter().map(plain).collect()
    }

    pub fn line(&self, arguments: &[(&str, Value)]) -> Line {
        let (mut line, mut text) = (Line::default(), String::new());
        for piece in self.pieces(arguments) {
            match piece {
                Value::Text(more) => text += &more,
                // Between backquotes, a term is shown as it would be typed.
                Value::Typeset(term) if text.matches('`').count() % 2 == 1 => text += &term.plain(),
                Value::Typeset(term) => line = line.and(Line::prose(&std::mem::take(&mut text))).and(term),
            }
        }
        line.and(Line::prose(&text))
    }

    /// A translation that names an argument which the message lacks gives way to the English.
    fn pieces(&self, arguments: &[(&str, Value)]) -> Vec<Value> {
        let translated =
            Catalogue::translate(self.english, self.plural).and_then(|form| self.fill(&form, arguments));
        let english = match self.plural {
            Some((plural, number)) if number != 1 => plural,
            _ => self.english,
        };
        translated.or_else(|| self.fill(english, arguments)).expect("the macro gives every argument")
    }

    fn fill(&self, mut form: &str, arguments: &[(&str, Value)]) -> Option<Vec<Value>> {
        let mut pieces = Vec::new();
        while let Some(at) = form.find(['{', '}']) {
            let (brace, rest) = form[at..].split_at(1);
            if let Some(after) = rest.strip_prefix(brace) {
                pieces.push(Value::Text(form[..=at].into()));
                form = after;
                continue;
            }
            let (name, after) = rest.split_once('}')?;
            let value = match self.plural {
                Some((_, number)) if name == "n" => Value::Text(grouped(number)),
                _ => arguments.iter().find(|(given, _)| *given == name)?.1.clone(),
            };
            pieces.extend([Value::Text(form[..at].into()), value]);
            form = after;
        }
        pieces.push(Value::Text(form.into()));
        Some(pieces)
    }
}
