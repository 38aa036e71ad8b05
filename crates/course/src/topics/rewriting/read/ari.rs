//! The ARI form of the termination and confluence competitions. A term of unary symbols is a word.

use rustc_hash::FxHashSet;

use crate::cell::plain::Text;
use report::{Diagnostic, Message, Span};

const EXAMPLE: Message = Message(
    "Write `(format TRS)`, then `(fun a 1)` for each letter, then rules such as `(rule (a (b x)) (b x))`.",
);

struct Reader<'t> {
    text: &'t Text,
    code: &'t str,
    at: usize,
    letters: FxHashSet<&'t str>,
}

impl<'t> Reader<'t> {
    fn new(text: &'t Text) -> Self {
        // Where `*` is a symbol, `(*` opens no comment.
        let code = if text.plain().contains("(fun * ") { text.plain() } else { &text.code };
        Self { text, code, at: 0, letters: FxHashSet::default() }
    }

    /// A bracket or a symbol, and its place. It is empty at the end.
    fn token(&mut self) -> (&'t str, Span) {
        let mut rest = self.code[self.at..].trim_start();
        while rest.starts_with(';') {
            rest = rest.split_once('\n').map_or("", |(_, next)| next.trim_start());
        }
        let length = match rest.chars().next() {
            Some('(' | ')') => 1,
            Some(quote @ ('|' | '"')) => rest[1..].find(quote).map_or(rest.len(), |end| end + 2),
            _ => rest.find(|sign: char| sign.is_whitespace() || "();".contains(sign)).unwrap_or(rest.len()),
        };
        let start = self.code.len() - rest.len();
        self.at = start + length;
        let token = &rest[..length];
        let bare = token.strip_prefix('|').and_then(|inside| inside.strip_suffix('|'));
        (bare.filter(|bare| is_symbol(bare)).unwrap_or(token), start..self.at)
    }

    fn expect(&mut self, wanted: &str) -> Result<(), Diagnostic> {
        match self.token() {
            (found, _) if found == wanted => Ok(()),
            (found, span) if found.starts_with(':') => Err(self.text.error(
                span,
                tr!("Costs, conditions and theories are not supported: every rule here is an ordinary one."),
                tr!("Remove this attribute and its value."),
            )),
            (found, span) => Err(Diagnostic {
                unfinished: found.is_empty(),
                ..self.text.error(span, tr!("`{wanted}` should come here."), EXAMPLE)
            }),
        }
    }

    fn declaration(&mut self) -> Result<(), Diagnostic> {
        let ((name, span), (arity, end)) = (self.token(), self.token());
        if !is_symbol(name) || arity.parse::<u32>().is_err() {
            return Err(self.text.error(
                span,
                tr!("A symbol and its number of arguments should come here."),
                EXAMPLE,
            ));
        }
        if arity != "1" {
            return Err(self.text.error(
                span.start..end.end,
                tr!("This symbol is not unary, so these are rules on terms, but `%%rewrite` takes rules on words."),
                tr!("The ARI form is read only when every symbol has one argument."),
            ));
        }
        self.letters.insert(name);
        Ok(())
    }

    /// A term's symbols from the outermost, and its variable with its place.
    fn term(&mut self) -> Result<(Vec<&'t str>, &'t str, Span), Diagnostic> {
        let mut word = Vec::new();
        loop {
            let (token, span) = self.token();
            if token != "(" {
                if !is_symbol(token) || self.letters.contains(token) {
                    return Err(self.text.error(span, tr!("A variable or a `(` should come here."), EXAMPLE));
                }
                word.iter().try_for_each(|_| self.expect(")"))?;
                return Ok((word, token, span));
            }
            let (symbol, span) = self.token();
            if !self.letters.contains(symbol) {
                return Err(self.text.error(span, tr!("No `fun` declares this symbol."), EXAMPLE));
            }
            word.push(symbol);
        }
    }

    fn rule(&mut self) -> Result<[Vec<&'t str>; 2], Diagnostic> {
        let ((left, variable, first), (right, other, second)) = (self.term()?, self.term()?);
        if left.is_empty() {
            return Err(self.text.error(first, tr!("The left side of this rule is a variable."), EXAMPLE));
        }
        if variable != other {
            let message = tr!("This is not the variable of the left side, so the rule is not one on words.");
            return Err(self.text.error(second, message, tr!("End both sides in the same variable.")));
        }
        Ok([left, right])
    }

    /// Skips the rest of a list that says nothing of the rules.
    fn skip(&mut self, keyword: Span) -> Result<(), Diagnostic> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.token().0 {
                "(" => depth += 1,
                ")" => depth -= 1,
                "" => {
                    return Err(self.text.error(
                        keyword,
                        tr!("This list is never closed."),
                        tr!("End it with `)`."),
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn is_symbol(token: &str) -> bool {
    !["", "(", ")"].contains(&token)
}

pub fn is_ari(text: &Text) -> bool {
    let mut reader = Reader::new(text);
    reader.token().0 == "("
        && match reader.token().0 {
            "format" | "meta-info" => true,
            "fun" | "rule" => text.code.contains("(rule") && !super::has_arrow(&text.code),
            _ => false,
        }
}

pub fn rules(text: &Text) -> Result<Vec<[Vec<&str>; 2]>, Diagnostic> {
    let (mut reader, mut rules) = (Reader::new(text), Vec::new());
    loop {
        match reader.token() {
            ("", _) => return Ok(rules),
            ("(", _) => {}
            (_, span) => return Err(text.error(span, tr!("`(` should come here."), EXAMPLE)),
        }
        match reader.token() {
            ("format", _) => {
                let (format, span) = reader.token();
                if !["TRS", "SRS"].contains(&format) {
                    return Err(text.error(span, tr!("Of the ARI formats, only `TRS` is read."), EXAMPLE));
                }
            }
            ("fun", _) => reader.declaration()?,
            ("rule", _) => rules.push(reader.rule()?),
            ("meta-info", span) => {
                reader.skip(span)?;
                continue;
            }
            (_, span) => {
                return Err(text.error(span, tr!("`format`, `fun` or `rule` should come here."), EXAMPLE));
            }
        }
        reader.expect(")")?;
    }
}
