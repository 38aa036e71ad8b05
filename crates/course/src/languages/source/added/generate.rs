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
    pub fn new(dialect: Dialect, fragments: &'a [Fragment]) -> Self {
        Self { dialect, fragments, tokens: Vec::new() }
    }

    pub fn rules(&mut self) -> String {
        let mut rules = vec![
            "never = _{ !ANY ~ ANY }".to_owned(),
            format!("added_prefix = {{ {} }}", self.all_at(Position::Prefix)),
            format!("added_atom = {{ {} }}", self.all_at(Position::Atom)),
            format!("added_command = {{ {} }}", self.all_at(Position::Command)),
            format!("added_infix = {{ {} }}", self.all_at(Position::Infix)),
            format!("added_postfix = {{ {} }}", self.all_at(Position::Postfix)),
            format!("added_assignment = {{ {} }}", self.all_at(Position::Assignment)),
            format!("added_joint = {{ {} }}", self.all_at(Position::Joint)),
            format!("added_sign = _{{ {} }}", self.leading_signs()),
            format!("added_constant = _{{ {} }}", self.constants()),
            format!("added_inner = _{{ {} }}", self.inner_words()),
        ];
        for number in 0..self.fragments.len() {
            rules.push(format!("added_mark{number} = {{ \"\" }}"));
        }
        for (number, token) in self.tokens.iter().enumerate() {
            rules.push(format!("kw_added{number} = @{{ {} }}", spellings(token)));
            rules.push(format!("kw_sign{number} = @{{ {} }}", sign_spellings(token)));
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
        let is_command = tails.iter().any(|&(_, number)| {
            matches!(self.fragments[number].position, Position::Command | Position::Assignment)
        });
        let mut alternatives: Vec<String> = Vec::new();
        for (element, rest) in &branches {
            // pest refuses an alternative that cannot fail, unless it is the last.
            let check = match element {
                Element::Token(_) | Element::Sign(_) | Element::Name | Element::Argument => "",
                _ if is_committed || is_command => "!EOI ~ ",
                _ => "&operand_start ~ ",
            };
            let (first, rest) = (self.element(element, depth), self.choice(rest, depth + 1));
            alternatives.push(format!("{check}{first} ~ ({rest})"));
        }
        alternatives.push(match (ending, branches.keys().next()) {
            (Some(number), _) => format!("{}added_mark{number}", self.guard(number)),
            (None, _) if !is_committed || tails.is_empty() => "never".to_owned(),
            (None, Some(Element::Token(token) | Element::Sign(token))) => {
                format!("missing_token{}", self.number(token))
            }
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
            Position::Prefix | Position::Atom | Position::Infix | Position::Postfix => depth > 1,
            // It may be one of IMP's own assignments.
            Position::Assignment | Position::Joint => false,
        }
    }

    /// What must follow a fragment, where a name or a loop could begin in the same way.
    fn guard(&self, number: usize) -> &'static str {
        let fragment = &self.fragments[number];
        match fragment.position {
            Position::Prefix | Position::Infix if fragment.elements.len() == 1 => "&operand_start ~ ",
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
            Element::Sign(token) => format!("kw_sign{}", self.number(token)),
            Element::Name => format!("{language}_name"),
            Element::Argument => "fun_argument".to_owned(),
            Element::Component if language == "fun" => "fun_component".to_owned(),
            Element::Expression | Element::Component => format!("{language}_expression"),
            Element::Commands => "imp_commands".to_owned(),
        }
    }

    /// The choice between the keywords that are whole expressions, or written as functions.
    fn constants(&mut self) -> String {
        let atoms = self.fragments.iter().filter(|f| f.position == Position::Atom);
        self.any_token(atoms.filter(|f| f.elements.len() == 1).flat_map(|f| &f.elements), true)
    }

    /// The choice between the keywords that end an operand.
    fn inner_words(&mut self) -> String {
        let follows_operand = |f: &&Fragment| {
            !f.is_first || matches!(f.position, Position::Infix | Position::Postfix | Position::Joint)
        };
        let leading = self.fragments.iter().filter(follows_operand).map(|f| &f.elements[0]);
        let pairs = self.fragments.iter().flat_map(|f| f.elements.windows(2));
        self.any_token(leading.chain(pairs.filter(|pair| pair[0] > Element::Name).map(|pair| &pair[1])), true)
    }

    /// The choice between the signs that begin an added expression.
    fn leading_signs(&mut self) -> String {
        let operands =
            self.fragments.iter().filter(|f| matches!(f.position, Position::Prefix | Position::Atom));
        self.any_token(operands.map(|f| &f.elements[0]), false)
    }

    /// The choice between the words among some elements, or else between their signs.
    fn any_token(&mut self, elements: impl Iterator<Item = &'a Element>, words: bool) -> String {
        let mut alternatives = vec!["never".to_owned()];
        for token in elements.filter_map(Element::token).filter(|token| is_word(token) == words) {
            alternatives.push(format!("kw_added{}", self.number(token)));
        }
        alternatives.join(" | ")
    }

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
    match token {
        ":=" | "=" | "<-" => "kw_is".to_owned(),
        "->" => "kw_arrow".to_owned(),
        "bot" => "^\"bot\" ~ !name_char | \"⊥\"".to_owned(),
        _ => literal(token),
    }
}

/// The same for an operator, whose spellings are those that it has in the languages that know it.
fn sign_spellings(token: &str) -> String {
    let rule = match token {
        "=" => "equal",
        "<>" => "unequal",
        "<=" => "at_most",
        ">=" => "at_least",
        "/" => "divide",
        "mod" => "modulo",
        "!" => "\"!\" ~ !\"=\"",
        "->" => "\"->\" | \"→\"",
        "=>" => "\"=>\" | \"⇒\"",
        "::" => "\"::\" | \"∷\"",
        _ => return literal(token),
    };
    rule.to_owned()
}

fn literal(token: &str) -> String {
    let escaped: String = token.chars().map(|c| format!("\\u{{{:04x}}}", u32::from(c))).collect();
    if is_word(token) { format!("^\"{escaped}\" ~ !name_char") } else { format!("\"{escaped}\"") }
}
