//! A notebook's own `\newcommand`s, expanded here so that the page and LaTeX agree on them.

use std::collections::HashMap;

use super::mathematics::{MAX_FORMULA_BYTES, argument, first_token};

/// A macro that calls itself would never finish.
const MAX_EXPANSIONS: usize = 1000;

/// The macros defined so far: each one's number of arguments and its body.
#[derive(Default)]
pub struct Macros(HashMap<String, (usize, String)>);

impl Macros {
    /// A formula without its comments, definitions and macros; none if they are faulty.
    pub fn expand(&mut self, formula: &str) -> Option<String> {
        let mut expanded = String::new();
        let mut pending = formula.to_owned();
        for _ in 0..MAX_EXPANSIONS {
            let mut rest = pending.as_str();
            pending = loop {
                let Some((token, after)) = first_token(rest) else {
                    return Some(expanded);
                };
                rest = match token {
                    "%" => after.split_once('\n').map_or("", |lines| lines.1),
                    r"\newcommand" | r"\renewcommand" | r"\def" => self.define(after)?,
                    _ if self.0.contains_key(token) => break self.call(token, after)?,
                    _ => {
                        expanded.push_str(token);
                        after
                    }
                };
            };
            if expanded.len() + pending.len() > MAX_FORMULA_BYTES {
                return None;
            }
        }
        None
    }

    /// Stores the definition that begins a text, and gives what follows it.
    fn define<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let (name, rest) = argument(text)?;
        let (parameters, _) = rest.split_once('{')?;
        // The last digit is the count in both `[2]` and `#1#2`.
        let count = parameters.chars().rev().find_map(|c| c.to_digit(10)).unwrap_or(0);
        let (body, rest) = argument(&rest[parameters.len()..])?;
        name.trim().strip_prefix('\\')?;
        self.0.insert(name.trim().to_owned(), (count as usize, body.to_owned()));
        Some(rest)
    }

    /// A text in which a macro's body takes the place of its arguments.
    fn call(&self, name: &str, mut text: &str) -> Option<String> {
        let (count, body) = self.0.get(name)?;
        let mut body = body.clone();
        for number in 1..=*count {
            let (value, rest) = argument(text)?;
            let parameter = format!("#{number}");
            if body.matches(&parameter).count() * value.len() > MAX_FORMULA_BYTES {
                return None;
            }
            body = body.replace(&parameter, &apart(value));
            text = rest;
        }
        Some(apart(&body) + text)
    }
}

/// A text that cannot run into a command before it, nor its last command into a letter after it.
fn apart(text: &str) -> String {
    format!(" {text} ")
}
