//! Writes the replacement for `added.pest`.

use std::collections::BTreeMap;

use super::fragment::{Element, Fragment, Position};
use crate::languages::source::item::Dialect;

/// The end of `do S while b`, which is also how a loop begins.
const LOOP_ENDING: &str = "while _";

/// What is left to read of a fragment, and its number.
type Tail<'a> = (&'a [Element], usize);

/// The rules that read some fragments.
pub struct Generator<'a> {
    dialect: Dialect,
    fragments: &'a [Fragment],
    /// The tokens that the generated rules number.
    pub tokens: Vec<String>,
}

impl<'a> Generator<'a> {
    /// A generator for fragments added to a language.
    pub fn new(dialect: Dialect, fragments: &'a [Fragment]) -> Self {
        let tokens = Vec::new();
        Self { dialect, fragments, tokens }
    }

    /// The text of the rules.
    pub fn rules(&mut self) -> String {
        let mut rules = vec![
            "never = _{ !ANY ~ ANY }".to_owned(),
            format!("added_prefix = {{ {} }}", self.all_at(Position::Prefix)),
            format!("added_atom = {{ {} }}", self.all_at(Position::Atom)),
            format!("added_command = {{ {} }}", self.all_at(Position::Command)),
            format!("added_constant = _{{ {} }}", self.constants()),
            format!("added_inner = _{{ {} }}", self.inner_words()),
        ];
        for number in 0..self.fragments.len() {
            rules.push(format!("added_mark{number} = {{ \"\" }}"));
        }
        for (number, token) in self.tokens.iter().enumerate() {
            rules.push(format!("kw_added{number} = @{{ {} }}", spellings(token)));
            rules.push(format!("missing_token{number} = @{{ ANY* }}"));
        }
        rules.join("\n")
    }

    /// The choice between all the fragments that stand in one position.
    fn all_at(&mut self, position: Position) -> String {
        let numbered = self.fragments.iter().enumerate();
        let tails: Vec<Tail> = numbered
            .filter(|(_, fragment)| fragment.position == position)
            .map(|(number, fragment)| (&fragment.elements[..], number))
            .collect();
        self.choice(&tails, 0)
    }

    /// The choice between tails, with what they share read once, so that none is read twice.
    fn choice(&mut self, tails: &[Tail<'a>], depth: usize) -> String {
        let mut branches: BTreeMap<&Element, Vec<Tail>> = BTreeMap::new();
        let mut ending = None;
        for &(elements, number) in tails {
            match elements.split_first() {
                Some((next, rest)) => branches.entry(next).or_default().push((rest, number)),
                None => ending = Some(number),
            }
        }
        let is_committed = tails.iter().all(|&(_, number)| self.is_committed(number, depth));
        let is_command =
            tails.iter().any(|&(_, number)| self.fragments[number].position == Position::Command);
        let mut alternatives: Vec<String> = Vec::new();
        for (element, rest) in &branches {
            // pest refuses an alternative that cannot fail, unless it is the last.
            let check = match element {
                Element::Token(_) | Element::Name => "",
                _ if is_committed || is_command => "!EOI ~ ",
                _ => "&operand_start ~ ",
            };
            let (first, rest) = (self.element(element, depth), self.choice(rest, depth + 1));
            alternatives.push(format!("{check}{first} ~ ({rest})"));
        }
        alternatives.push(match (ending, branches.keys().next()) {
            (Some(number), _) => format!("{}added_mark{number}", self.guard(number)),
            (None, _) if !is_committed || tails.is_empty() => "never".to_owned(),
            (None, Some(Element::Token(token))) => format!("missing_token{}", self.number(token)),
            (None, Some(Element::Name)) => "missing_name".to_owned(),
            (None, _) => "missing_operand".to_owned(),
        });
        alternatives.join(" | ")
    }

    /// Whether the first `depth` elements of a fragment can be nothing else.
    fn is_committed(&self, number: usize, depth: usize) -> bool {
        let fragment = &self.fragments[number];
        match fragment.position {
            Position::Command => depth > 0 && fragment.shape != LOOP_ENDING,
            // One keyword does not yet tell an expression form from a name.
            Position::Prefix | Position::Atom => depth > 1,
        }
    }

    /// What must follow a fragment, where a name or a loop could begin in the same way.
    fn guard(&self, number: usize) -> &'static str {
        let fragment = &self.fragments[number];
        match fragment.position {
            Position::Prefix if fragment.elements.len() == 1 => "&operand_start ~ ",
            Position::Command if fragment.shape == LOOP_ENDING => "!(kw_do | \"{\") ~ ",
            _ => "",
        }
    }

    /// The expression that reads an element, which `depth` others come before.
    fn element(&mut self, element: &Element, depth: usize) -> String {
        let language = match self.dialect {
            Dialect::Ea | Dialect::Lea => "lea",
            Dialect::Fun => "fun",
            Dialect::Imp => "imp",
        };
        match element {
            Element::Token(token) if language == "imp" && depth > 0 && (token == "do" || token == "then") => {
                format!("(kw_{token} | brace_next)")
            }
            Element::Token(token) => format!("kw_added{}", self.number(token)),
            Element::Name => format!("{language}_name"),
            Element::Component if language == "fun" => "fun_component".to_owned(),
            Element::Expression | Element::Component => format!("{language}_expression"),
            Element::Commands => "imp_commands".to_owned(),
        }
    }

    /// The choice between the keywords that are whole expressions.
    fn constants(&mut self) -> String {
        let atoms = self.fragments.iter().filter(|f| f.position == Position::Atom);
        self.any_word(atoms.filter(|f| f.elements.len() == 1).flat_map(|f| &f.elements))
    }

    /// The choice between the keywords that continue a form.
    fn inner_words(&mut self) -> String {
        let fragments = self.fragments.iter();
        self.any_word(fragments.flat_map(|f| &f.elements[usize::from(f.is_first)..]))
    }

    /// The choice between the keywords among some elements.
    fn any_word(&mut self, elements: impl Iterator<Item = &'a Element>) -> String {
        let mut alternatives = vec!["never".to_owned()];
        for element in elements {
            if let Element::Token(token) = element
                && is_word(token)
            {
                alternatives.push(format!("kw_added{}", self.number(token)));
            }
        }
        alternatives.join(" | ")
    }

    /// The number of a token's rules.
    fn number(&mut self, token: &str) -> usize {
        self.tokens.iter().position(|known| known == token).unwrap_or_else(|| {
            self.tokens.push(token.to_owned());
            self.tokens.len() - 1
        })
    }
}

/// Whether a token ends as a name does.
fn is_word(token: &str) -> bool {
    token.ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == '\'')
}

/// The expression that reads a token in each of its spellings.
fn spellings(token: &str) -> String {
    let escaped: String = token.chars().map(|c| format!("\\u{{{:04x}}}", u32::from(c))).collect();
    match token {
        ":=" | "=" | "<-" => "kw_is".to_owned(),
        "->" => "kw_arrow".to_owned(),
        "bot" => "^\"bot\" ~ !name_char | \"⊥\"".to_owned(),
        _ if is_word(token) => format!("^\"{escaped}\" ~ !name_char"),
        _ => format!("\"{escaped}\""),
    }
}
