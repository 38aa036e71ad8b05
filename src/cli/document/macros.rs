//! A notebook's own `\newcommand`s, expanded here so that the page and LaTeX agree on them.

use std::collections::HashMap;

use super::mathematics::{MAX_FORMULA_BYTES, append, first_token, option, take_argument, take_star};

/// A macro that calls itself would never finish.
const MAX_EXPANSIONS: usize = 1000;

/// The macros defined so far.
pub struct Macros(HashMap<String, Macro>);

#[derive(Clone, Default)]
struct Macro {
    arity: usize,
    /// The first argument is optional, and this when it is absent.
    default: Option<String>,
    body: String,
}

impl Macros {
    /// MathJax's commands that others can stand for.
    pub fn predefined() -> Self {
        let mut macros = Self(HashMap::new());
        macros.expand(include_str!("synonyms.tex")).expect("the synonyms are well formed");
        macros
    }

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
                rest = after;
                match token {
                    "%" => rest = rest.split_once('\n').map_or("", |lines| lines.1),
                    r"\newcommand"
                    | r"\renewcommand"
                    | r"\providecommand"
                    | r"\def"
                    | r"\let"
                    | r"\DeclareMathOperator" => self.define(token, &mut rest)?,
                    _ => match self.0.get(token) {
                        Some(known) => break known.call(rest)?,
                        None => append(&mut expanded, token),
                    },
                }
            };
            if expanded.len() + pending.len() > MAX_FORMULA_BYTES {
                return None;
            }
        }
        None
    }

    /// Takes the definition that follows `command`, and stores it.
    fn define(&mut self, command: &str, rest: &mut &str) -> Option<()> {
        let star = if take_star(rest) { "*" } else { "" };
        let name = take_argument(rest).map(str::trim).filter(|name| name.starts_with('\\'))?;
        let mut new = Macro::default();
        match command {
            r"\let" => {
                *rest = rest.trim_start().trim_start_matches('=');
                let other = take_argument(rest)?;
                new = self.0.get(other).cloned().unwrap_or(Macro { body: other.into(), ..new });
            }
            r"\DeclareMathOperator" => new.body = format!(r"\operatorname{star}{{{}}}", take_argument(rest)?),
            _ => {
                while let Some(after) = rest.trim_start().strip_prefix(&format!("#{}", new.arity + 1)) {
                    (new.arity, *rest) = (new.arity + 1, after);
                }
                if let Some((arity, after)) = option(rest.trim_start()) {
                    (new.arity, *rest) = (arity.trim().parse().ok().filter(|arity| *arity < 10)?, after);
                }
                if let Some((default, after)) = option(rest.trim_start()) {
                    (new.default, *rest) = (Some(default.into()), after);
                }
                // Anything else before the body would delimit a parameter, which is not understood.
                if command == r"\def" && !rest.trim_start().starts_with('{') {
                    return None;
                }
                new.body = take_argument(rest)?.into();
            }
        }
        if command != r"\providecommand" || !self.0.contains_key(name) {
            self.0.insert(name.into(), new);
        }
        Some(())
    }
}

impl Macro {
    /// The text that follows a call, with the body in the place of the arguments.
    fn call(&self, text: &str) -> Option<String> {
        let mut rest = text.trim_start();
        let mut arguments = Vec::new();
        if let Some(default) = &self.default {
            let first;
            (first, rest) = option(rest).unwrap_or((default, rest));
            arguments.push(first);
        }
        while arguments.len() < self.arity {
            arguments.push(take_argument(&mut rest)?);
        }
        let (mut called, mut body) = (String::new(), self.body.as_str());
        while let Some((token, after)) = first_token(body) {
            let number = after.get(..1).and_then(|digit| digit.parse::<usize>().ok());
            match number.filter(|_| token == "#").and_then(|number| arguments.get(number.checked_sub(1)?)) {
                Some(argument) => {
                    append(&mut called, argument);
                    body = &after[1..];
                }
                None => {
                    append(&mut called, token);
                    body = after;
                }
            }
            if called.len() > MAX_FORMULA_BYTES {
                return None;
            }
        }
        append(&mut called, rest);
        Some(called)
    }
}
