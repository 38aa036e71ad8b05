//! Prints a term by its system's notation, with the brackets that precedence needs.

use crate::System;
use crate::syntax::{Display, Grammar, Kind, Metavariable, Primitive, Role, Signature, SortId};
use crate::term::{Form, Map, Term, deeply};
use prose::{Font, Line, Mark, Run, Script};

/// Gives a subterm a name to be printed in its place. It is told the sort of that place.
pub type Namer<'a> = &'a mut dyn FnMut(&Term, SortId) -> Option<Line>;

pub struct Printer<'a> {
    pub(super) grammar: &'a Grammar,
    /// `None` prints ASCII that parses back, with every digit.
    pub(super) display: Option<&'a Display>,
    pub(super) metavariables: &'a [Metavariable],
    marks: Vec<(&'a [u8], Mark)>,
    namer: Option<Namer<'a>>,
    /// The characters still allowed; past them, subterms are an ellipsis.
    room: isize,
    /// A term that leans to the left uses no room until its deepest operand is reached.
    depth: usize,
    path: Vec<u8>,
    mark: Option<Mark>,
    line: Line,
    text: String,
}

const MOST_DIGITS_SHOWN: usize = 60;

/// A rule's name as its course writes it.
pub fn rule_name(system: &System, name: &str) -> Line {
    let shown = system.definition.display.rule_name(name);
    shown.map_or_else(|| Line::of(Font::Upright, name), |shown| Line::scripted(Font::Upright, &shown))
}

impl<'a> Printer<'a> {
    pub fn ascii(system: &'a System) -> Self {
        let (marks, path, line, text) = Default::default();
        Self {
            grammar: system.grammar(),
            display: None,
            metavariables: &[],
            marks,
            namer: None,
            room: isize::MAX,
            depth: usize::MAX,
            path,
            mark: None,
            line,
            text,
        }
    }

    pub fn styled(system: &'a System) -> Self {
        Self { display: Some(&system.definition.display), ..Self::ascii(system) }
    }

    pub fn within(self, room: usize) -> Self {
        Self { room: room as isize, depth: room / 3, ..self }
    }

    pub fn at_any_depth(self) -> Self {
        Self { depth: usize::MAX, ..self }
    }

    pub fn metavariables(self, metavariables: &'a [Metavariable]) -> Self {
        Self { metavariables, ..self }
    }

    pub fn marking(mut self, path: &'a [u8], mark: Mark) -> Self {
        self.marks.push((path, mark));
        self
    }

    pub fn naming(self, namer: Namer<'a>) -> Self {
        Self { namer: Some(namer), ..self }
    }

    /// Prints a term that stands in a place of this sort.
    pub fn line(mut self, term: &Term, sort: SortId) -> Line {
        self.term(term, sort, false);
        if self.display.is_some() { self.line } else { Line::of(Font::Code, self.text) }
    }

    /// The ASCII text, if there was room for all of it.
    pub fn whole(mut self, term: &Term) -> Option<String> {
        self.term(term, SortId::ANY, false);
        (self.room >= 0).then_some(self.text)
    }

    fn put(&mut self, font: Font, text: &str) {
        self.room -= text.len() as isize;
        match self.display {
            Some(_) => {
                self.line.push(Run { text: text.into(), font, script: Script::Normal, mark: self.mark })
            }
            None => self.text.push_str(text),
        }
    }

    fn put_line(&mut self, line: Line) {
        self.room -= line.width() as isize;
        line.0.into_iter().for_each(|run| self.line.push(Run { mark: run.mark.or(self.mark), ..run }));
    }

    fn term(&mut self, term: &Term, sort: SortId, bracketed: bool) {
        let outer = self.mark;
        let mut holds_mark = false;
        for (path, mark) in &self.marks {
            if path.len() > self.path.len() {
                holds_mark |= path.starts_with(&self.path);
            } else if **path == self.path {
                self.mark = Some(match (self.mark, *mark) {
                    (Some(Mark::Fault), _) => Mark::Fault,
                    (Some(Mark::Redex | Mark::Both), Mark::Reduct)
                    | (Some(Mark::Reduct | Mark::Both), Mark::Redex) => Mark::Both,
                    (_, mark) => mark,
                });
            }
        }
        if (self.room < 0 && !holds_mark || self.path.len() > self.depth) && term.size() > 1 {
            self.put(Font::Sign, "…");
        } else if let Some(name) =
            self.namer.as_mut().filter(|_| !holds_mark).and_then(|namer| namer(term, sort))
        {
            self.put_line(name);
        } else if bracketed {
            let inner = std::mem::replace(&mut self.mark, outer);
            self.put(Font::Sign, "(");
            self.mark = inner;
            self.bare(term, sort);
            self.mark = outer;
            self.put(Font::Sign, ")");
        } else {
            self.bare(term, sort);
        }
        self.mark = outer;
    }

    fn bare(&mut self, term: &Term, sort: SortId) {
        match term {
            Term::Int(value) => self.number(&value.to_string(), sort),
            Term::Big(_) if self.room < 0 => self.put(Font::Sign, "…"),
            Term::Big(big) => self.number(big.decimal(), sort),
            Term::Name(name) => self.put(Font::Variable, name.text()),
            Term::Unknown(index) => self.unknown(*index, sort),
            Term::Map(map) => deeply(|| self.map(map, sort)),
            Term::Atom(form)
                if self.display.is_some()
                    && !self.grammar.is_syntax(sort)
                    && [true, false].map(Form::truth).contains(form) =>
            {
                let word = self.display.map_or(form.shape(), |display| display.token(form.shape()));
                self.put(if word == form.shape() { Font::Keyword } else { Font::Upright }, word);
            }
            _ => match self.grammar.signature_of(term) {
                Some(signature) => deeply(|| self.form(signature, term.args())),
                None => self.put(Font::Sign, "…"),
            },
        }
    }

    fn underlines(&self, sort: SortId) -> bool {
        self.display.is_some_and(|display| display.underlines_constants) && self.grammar.is_syntax(sort)
    }

    fn number(&mut self, digits: &str, sort: SortId) {
        if self.display.is_none() {
            return self.put(Font::Number, digits);
        }
        let font = if self.underlines(sort) { Font::Underlined } else { Font::Number };
        let (sign, digits) = digits.strip_prefix('-').map_or(("", digits), |digits| ("−", digits));
        if digits.len() <= MOST_DIGITS_SHOWN {
            return self.put(font, &format!("{sign}{digits}"));
        }
        self.put(font, &format!("{sign}{}…{}", &digits[..12], &digits[digits.len() - 12..]));
        self.put(Font::Words, &format!(" ({})", tr!("{count} digits", count = digits.len())));
    }

    fn unknown(&mut self, index: usize, sort: SortId) {
        let Some(metavariable) = self.metavariables.get(index) else { return self.put(Font::Sign, "?") };
        let Some(display) = self.display else { return self.put(Font::Math, &metavariable.text) };
        let (stem, subscript) = self.grammar.subscripted(&metavariable.text);
        let primes = "′".repeat(metavariable.text.matches('\'').count());
        let is_constant = self.underlines(sort) && self.grammar.is_subsort(metavariable.sort, SortId::INT);
        let letter = Line::of(if is_constant { Font::Underlined } else { Font::Math }, display.letter(stem));
        self.put_line(letter.script(Script::Sub, subscript).then(Font::Math, primes));
    }

    fn map(&mut self, map: &Map, sort: SortId) {
        if map.is_empty() {
            return self.put(Font::Sign, if self.display.is_some() { "∅" } else { "[]" });
        }
        let value_sort = match self.grammar.sort(sort).kind {
            Kind::Map { value, .. } => value,
            _ => SortId::ANY,
        };
        let marks = std::mem::take(&mut self.marks);
        let [open, sign, close] = match self.display {
            _ if self.grammar.is_listed(sort) => ["", " : ", ""],
            Some(_) => ["[", " ↦ ", "]"],
            None => ["[", " |-> ", "]"],
        };
        self.put(Font::Sign, open);
        for (index, (key, value)) in map.first(self.room.max(0) as usize + 1).into_iter().enumerate() {
            self.put(Font::Sign, if index > 0 { ", " } else { "" });
            if self.room < 0 {
                self.put(Font::Sign, "…");
                break;
            }
            self.term(key, SortId::ANY, false);
            self.put(Font::Sign, sign);
            self.term(value, value_sort, false);
        }
        self.put(Font::Sign, close);
        self.marks = marks;
    }

    fn form(&mut self, signature: &Signature, args: &[Term]) {
        let mut operand = 0;
        for (index, piece) in signature.pieces.iter().enumerate() {
            let is_bar = self.configuration_sign(signature, index) == Some("|");
            self.put(Font::Sign, if piece.spaced || is_bar { " " } else { "" });
            match &piece.token {
                Some(token) => self.token(signature, index, token),
                None => {
                    let bracketed = self.needs_brackets(signature, index, &args[operand]);
                    let sort = self.operand_sort(signature, operand, args);
                    self.path.push(operand as u8);
                    match (signature.form == crate::syntax::location(), self.display, &args[operand]) {
                        (true, Some(_), Term::Int(number)) => {
                            self.put_line(Line::default().script(Script::Sub, number.to_string()))
                        }
                        (.., arg) => self.term(arg, sort, bracketed),
                    }
                    self.path.pop();
                    operand += 1;
                }
            }
        }
    }

    fn operand_sort(&self, signature: &Signature, operand: usize, args: &[Term]) -> SortId {
        match signature.role {
            Role::SyntaxSchema | Role::Primitive(Primitive::Substitute | Primitive::IsFree(_)) => {
                self.grammar.program_sort()
            }
            // The program in a configuration is syntax, whatever sort its place has.
            Role::Syntax | Role::Judgement(_)
                if args[operand].form().is_some_and(|form| !form.is_auxiliary())
                    && !args[operand].args().is_empty() =>
            {
                self.grammar.program_sort()
            }
            _ => signature.holes[operand],
        }
    }

    /// The sign for a `<`, `,` or `>` that belongs to a configuration `<a, b>`.
    fn configuration_sign(&self, signature: &Signature, index: usize) -> Option<&'a str> {
        let display = self.display.filter(|_| matches!(signature.role, Role::Syntax | Role::Judgement(_)))?;
        let is = |index: usize, token: &str| signature.pieces[index].token.as_deref() == Some(token);
        let open =
            (0..signature.pieces.len() - 1).find(|at| is(*at, "<") && !signature.pieces[at + 1].spaced)?;
        let close = (open..signature.pieces.len()).find(|at| is(*at, ">"))?;
        let which = [index == open, open < index && index < close && is(index, ","), index == close]
            .iter()
            .position(|found| *found)?;
        Some(display.configuration.as_ref().map_or(["⟨", ",", "⟩"][which], |signs| &signs[which]))
    }

    fn token(&mut self, signature: &Signature, index: usize, token: &str) {
        let Some(display) = self.display else { return self.put(Font::Sign, token) };
        let neighbour = |offset: isize| {
            signature.pieces.get(index.wrapping_add_signed(offset)).and_then(|piece| piece.token.as_deref())
        };
        let is_word = token.starts_with(char::is_alphabetic);
        match (signature.role, token) {
            _ if let Some(sign) = self.configuration_sign(signature, index) => self.put(Font::Sign, sign),
            (_, "[" | "]") if neighbour(-1) == Some(token) => {}
            (_, "[" | "]") if neighbour(1) == Some(token) => {
                self.put(Font::Sign, if token == "[" { "⟦" } else { "⟧" })
            }
            (Role::Primitive(Primitive::And), _) => self.put(Font::Sign, "∧"),
            (Role::Primitive(Primitive::Or), _) => self.put(Font::Sign, "∨"),
            (Role::Primitive(Primitive::Not), _) => self.put(Font::Sign, "¬"),
            (Role::Primitive(_), "in") => self.put(Font::Sign, "∈"),
            (Role::Primitive(_), "notin") => self.put(Font::Sign, "∉"),
            (Role::Primitive(_), _) => {
                self.put(if is_word { Font::Upright } else { Font::Sign }, Display::standard(token))
            }
            (Role::Function(_), _) if is_word => {
                self.put_line(Line::scripted(Font::Upright, display.token(token)))
            }
            (_, "true" | "false") => self.put(Font::Keyword, token),
            _ if is_word && !display.symbols.contains_key(token) => self.put(Font::Keyword, token),
            // Only between two operands are these a product and a difference.
            (_, "*" | "\\")
                if (index == 0 || index + 1 == signature.pieces.len())
                    && !display.symbols.contains_key(token) =>
            {
                self.put(Font::Sign, if token == "*" { "∗" } else { "λ" })
            }
            _ => self.put_line(Line::scripted(Font::Sign, display.token(token))),
        }
    }
}
