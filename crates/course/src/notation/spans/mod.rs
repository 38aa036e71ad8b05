//! Reads a stretch of an answer as a term of a given sort.
//!
//! The forms that only the semantics has (configurations, states, closures, types) are
//! found by splitting the stretch at their signs. The rest are programs, which their language's reader takes.

mod computed;
mod forms;
mod substitution;

pub use computed::Call;

use super::programs::Stretch;
use super::reader::{Reader, Tokens, key};
use engine::syntax::{Kind, Metavariable};
use engine::{Map, Name, SortId, Term, deeply};
use report::Diagnostic;

/// Reading a program costs about this much a token.
const TOKEN_WORK: u64 = 250;
/// In place of a stretch's length: its error is no guess.
pub const CERTAIN: usize = usize::MAX;

impl Reader<'_> {
    fn charge(&mut self, work: u64) -> Option<()> {
        self.stop = self.stop.or(self.notation.budget.charge(work).err());
        if self.stop.is_none() { Some(()) } else { None }
    }

    fn blame(&mut self, length: usize, error: Diagnostic) {
        if self.nearest.as_ref().is_none_or(|(longest, _)| *longest < length) {
            self.nearest = Some((length, error));
        }
    }

    /// Gives up on a stretch, with an error that is preferred to any other.
    fn reject<T>(&mut self, tokens: &Tokens, message: String, hint: String) -> Option<T> {
        self.blame(CERTAIN, Diagnostic::new(self.span(tokens), message, hint));
        None
    }

    pub fn term(&mut self, sort: SortId, tokens: Tokens) -> Option<Term> {
        if let Some(known) = self.known.get(&(sort, tokens.clone())) {
            return known.clone();
        }
        self.charge(100)?;
        // A name that stands for itself finds this.
        self.known.insert((sort, tokens.clone()), None);
        let term = deeply(|| self.first_reading(sort, &tokens));
        self.known.insert((sort, tokens), term.clone());
        term
    }

    fn first_reading(&mut self, sort: SortId, tokens: &Tokens) -> Option<Term> {
        let grammar = self.system.grammar();
        let mut maps = grammar.included(sort).into_iter().filter(|part| grammar.is_map(*part));
        let Some(first) = self.tokens[tokens.clone()].first() else {
            return maps.any(|map| grammar.is_listed(map)).then(|| Map::default().into());
        };
        if tokens.len() == 1 && first.text.starts_with('?') {
            return Some(self.unknown(tokens.start));
        }
        if tokens.len() == 1
            && let Some(term) = self.named(tokens.start, sort)
        {
            return Some(term);
        }
        let display = &self.system.definition.display;
        let is_shown =
            |value: &bool| display.symbols.get(&value.to_string()) == Some(&self.tokens[tokens.start].typed);
        if let Some(value) =
            [true, false].into_iter().find(is_shown).filter(|_| tokens.len() == 1 && sort == SortId::BOOL)
        {
            return Some(Term::truth(value));
        }
        let is_bracketed = self.tokens[tokens.start].is("(") && self.closes(tokens.start, tokens);
        maps.find_map(|map| self.map(map, tokens))
            .or_else(|| self.auxiliary(sort, tokens))
            .or_else(|| self.frame(sort, tokens))
            .or_else(|| self.program(sort, tokens))
            .or_else(|| is_bracketed.then(|| self.term(sort, tokens.start + 1..tokens.end - 1)).flatten())
            .or_else(|| self.substituted(sort, tokens))
    }

    /// Whether the bracket at `opening` is closed by the last of these tokens.
    fn closes(&self, opening: usize, tokens: &Tokens) -> bool {
        opening + 1 < tokens.end && self.after[opening] == tokens.end
    }

    fn unknown(&mut self, index: usize) -> Term {
        let text = &self.tokens[index].text;
        Term::Unknown(
            self.unknowns.iter().position(|known| text != "?" && known.text == *text).unwrap_or_else(|| {
                self.unknowns.push(Metavariable { text: text.clone(), sort: SortId::ANY });
                self.unknowns.len() - 1
            }),
        )
    }

    fn named(&mut self, index: usize, sort: SortId) -> Option<Term> {
        let name = key(&self.tokens[index]);
        let term = self.term(sort, self.names.get(&name)?.clone())?;
        if self.used.iter().all(|(known, ..)| *known != name) {
            self.used.push((name, term.clone(), sort));
        }
        Some(term)
    }

    /// The programs that the words of a stretch stand for.
    fn names_in(&mut self, tokens: &Tokens) -> Vec<(Name, Term)> {
        let grammar = self.system.grammar();
        let sorts: Vec<_> = grammar.declared_sorts().filter(|sort| grammar.sort(*sort).is_program).collect();
        let words: Vec<_> =
            tokens.clone().filter(|index| !self.names.is_empty() && self.tokens[*index].is_word()).collect();
        let meaning = |index: usize| {
            let term = sorts.iter().find_map(|sort| self.named(index, *sort))?;
            Some((Name::new(&self.tokens[index].typed), term))
        };
        words.into_iter().filter_map(meaning).collect()
    }

    fn program(&mut self, sort: SortId, tokens: &Tokens) -> Option<Term> {
        let (system, grammar, first) = (self.system, self.system.grammar(), &self.tokens[tokens.start]);
        let has_forms = grammar.forms(sort).iter().any(|(form, _)| !form.is_auxiliary());
        if !has_forms && !grammar.includes(sort, SortId::INT) && sort != SortId::ANY {
            // Beside `int` and `bool`, any other word is a slip, not a type variable.
            let (name, has_auxiliaries) = (Name::new(&first.typed), !grammar.forms(sort).is_empty());
            let stem =
                first.typed.split(|sign| "_ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ".contains(sign)).next().unwrap_or_default();
            let is_letter = stem.trim_end_matches(|sign: char| !sign.is_alphabetic()).chars().count() == 1;
            let is_name =
                first.is_word() && grammar.includes(sort, SortId::NAME) && (is_letter || !has_auxiliaries);
            return (tokens.len() == 1
                && (is_name
                    || name.is_type_variable()
                        && (has_auxiliaries || grammar.includes(sort, SortId::NAME))))
            .then(|| name.into());
        }
        self.charge(TOKEN_WORK * (4 + tokens.len() as u64))?;
        let named = self.names_in(tokens);
        let stretch = Stretch {
            text: self.text,
            tokens: &self.tokens[tokens.clone()],
            named: &named,
            defined: &self.defined,
        };
        let known = self.unknowns.len();
        let error = match self.notation.program(&stretch, sort, &mut self.unknowns) {
            Ok(term) if term.is_open() || sort == SortId::ANY || system.has_sort(&term, sort) => {
                return Some(term);
            }
            Ok(Term::Name(name)) if grammar.is_syntax(sort) => Diagnostic::new(
                self.span(tokens),
                tr!("Nothing here is named `{name}`."),
                tr!("Add a line `{name} = …` that says what it stands for."),
            ),
            Ok(_) => {
                let message = match grammar.describe(sort) {
                    Some(wanted) => tr!("This is not {wanted}, as its place needs."),
                    None => tr!(
                        "This is not a term of the sort `{sort}`, as its place needs.",
                        sort = grammar.sort(sort).names[0]
                    ),
                };
                Diagnostic::new(self.span(tokens), message, tr!("`%rules` shows the sorts."))
            }
            Err(error) => error,
        };
        self.unknowns.truncate(known);
        self.blame(tokens.len(), error);
        None
    }

    /// `[x |-> 3, y |-> 4]`, `s[x |-> 3]` or `∅`; for a context, `x : int, y : bool` or `G, x : int`.
    fn map(&mut self, sort: SortId, tokens: &Tokens) -> Option<Term> {
        let is_listed = self.system.grammar().is_listed(sort);
        let last = self.outside(tokens).last()?;
        let is_bracketed = ["[", "{"].contains(&self.tokens[last].text.as_str()) && self.closes(last, tokens);
        let first = &self.tokens[tokens.start];
        let comma = self.outside(tokens).find(|index| self.tokens[*index].is(","));
        let (base, entries) = match comma {
            _ if tokens.len() == 1
                && ["∅", "ø", "Ø", "⌀", "empty", ".", "·"].contains(&first.typed.as_str()) =>
            {
                return Some(Map::default().into());
            }
            _ if tokens.len() == 1 && first.is_word() && !self.names.contains_key(&key(first)) => {
                let (name, example) = (&first.typed, if is_listed { "x : int" } else { "[x |-> 3]" });
                let hint = tr!("Add a line such as `{name} = {example}`.");
                return self.reject(tokens, tr!("Nothing here is named `{name}`."), hint);
            }
            _ if is_bracketed && (last == tokens.start || !is_listed || last == tokens.start + 1) => {
                (tokens.start..last, last + 1..tokens.end - 1)
            }
            Some(comma) if is_listed && comma == tokens.start + 1 => {
                (tokens.start..comma, comma + 1..tokens.end)
            }
            _ if is_listed => (tokens.start..tokens.start, tokens.clone()),
            _ => return None,
        };
        let Kind::Map { key: keys, value: values, .. } = self.system.grammar().sort(sort).kind else {
            return None;
        };
        let mut map = if base.is_empty() { Map::default().into() } else { self.term(sort, base)? };
        let ends = self
            .outside(&entries)
            .filter(|index| self.tokens[*index].is(",") || self.tokens[*index].is(";"))
            .chain([entries.end]);
        let (mut start, mut written) = (entries.start, Vec::new());
        for end in ends.filter(|_| !entries.is_empty()).collect::<Vec<_>>() {
            let signs = ["|->", "->", "-->", ":=", "=", ":", "←"];
            let sign = self
                .outside(&(start..end))
                .find(|index| signs.iter().any(|sign| self.tokens[*index].is(sign)))?;
            let (key, value) = (self.term(keys, start..sign)?, self.term(values, sign + 1..end)?);
            if key.is_open() || !is_listed && written.contains(&key) {
                let hint = tr!("Write it as `[x |-> 3, y |-> 4]`.");
                return self.reject(&(start..sign), tr!("Each entry needs a key of its own."), hint);
            }
            self.charge(written.len() as u64)?;
            written.push(key.clone());
            map = map.as_map()?.with(key, value).into();
            start = end + 1;
        }
        Some(map)
    }
}
