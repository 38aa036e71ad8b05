//! The letters by which a legend names terms. They come from what the rules declare.

use rustc_hash::FxHashSet;

use engine::{Form, SortId, System, Term};

/// How much of a line is searched for the names that it holds.
const SEARCHED_NODES: usize = 2_000;

pub struct Letters<'a> {
    system: &'a System,
    /// The variables of the figure, without their digits.
    taken: FxHashSet<&'static str>,
}

impl<'a> Letters<'a> {
    pub fn new(system: &'a System) -> Self {
        Self { system, taken: FxHashSet::default() }
    }

    /// Keeps the names that a line holds from being given to anything else.
    pub fn reserve(&mut self, line: &Term) {
        let names = line.subterms().take(SEARCHED_NODES).filter_map(Term::as_name);
        self.taken.extend(names.map(|name| name.text().trim_end_matches(|sign: char| sign.is_ascii_digit())));
    }

    /// Whether the rules ask for terms of this form to be shown by name.
    pub fn recurs(&self, term: &Term) -> bool {
        term.form().is_some_and(|form| self.system.definition.display.named_forms.contains(&form))
    }

    /// The initial of such a term's keyword, and for any other term its sort's metavariable.
    pub fn of(&self, term: &Term) -> String {
        let grammar = self.system.grammar();
        let sort = grammar.signature_of(term).map(|found| found.result);
        let names =
            sort.filter(|sort| *sort != SortId::ANY).map_or(&[][..], |sort| &grammar.sort(sort).names);
        let keyword = term.form().filter(|_| self.recurs(term)).and_then(initial);
        let declared = names.iter().map(|name| self.system.definition.display.letter(name).to_owned());
        let is_free = |letter: &String| {
            let is_map = |sort| grammar.is_map(sort) && grammar.letter(sort) == letter;
            !self.taken.contains(letter.as_str())
                && !grammar.is_keyword(letter)
                && !grammar.sort_ids().any(is_map)
        };
        let mut letters =
            keyword.map(String::from).into_iter().chain(declared).chain(('M'..='Z').map(String::from));
        letters.find(is_free).unwrap_or_else(|| "Θ".into())
    }
}

fn initial(form: Form) -> Option<char> {
    form.shape().chars().next().filter(char::is_ascii_alphabetic).map(|first| first.to_ascii_uppercase())
}
