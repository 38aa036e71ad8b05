//! An added form, cut into the stretches that a flat grammar reads.

use crate::languages::source::item::{AddedForm, Category};

/// A token or an operand of a form. They are sorted in the order that a grammar must try them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Element {
    Token(String),
    Name,
    Expression,
    /// An expression that a comma or a closing bracket ends.
    Component,
    /// Commands between the form's own brackets.
    Commands,
}

/// Where a fragment may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Prefix,
    Atom,
    Command,
}

/// A form's elements, up to an operand that lowering finds: a command, or a last expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fragment {
    pub elements: Vec<Element>,
    /// Its stretch of the form's shape, with the `_` of the operand that follows.
    pub shape: String,
    pub takes_body: bool,
    pub position: Position,
    pub is_first: bool,
}

/// Cuts a form into fragments; gives none unless each would begin with a token.
pub fn cut(form: &AddedForm) -> Vec<Fragment> {
    let words: Vec<&str> = form.shape.split(' ').collect();
    let is_command = form.category == Category::Command;
    let mut operands = form.operands.iter();
    let mut fragments = Vec::new();
    let mut elements = Vec::new();
    let (mut start, mut depth) = (0, 0);
    for (index, &word) in words.iter().enumerate() {
        let is_last = index + 1 == words.len();
        depth += i32::from(matches!(word, "(" | "{")) - i32::from(matches!(word, ")" | "}"));
        let element = match (word == "_").then(|| operands.next()) {
            None => Some(Element::Token(word.to_owned())),
            Some(Some(Category::Name)) => Some(Element::Name),
            Some(Some(Category::Command)) if is_command && depth == 0 => None,
            Some(Some(Category::Command)) => Some(Element::Commands),
            Some(_) if is_last && !is_command => None,
            Some(_) if words.get(index + 1) == Some(&",") => Some(Element::Component),
            Some(_) => Some(Element::Expression),
        };
        let takes_body = element.is_none();
        elements.extend(element);
        if !(takes_body || is_last) {
            continue;
        }
        if !matches!(elements.first(), Some(Element::Token(token)) if !token.is_empty()) {
            return Vec::new();
        }
        fragments.push(Fragment {
            elements: std::mem::take(&mut elements),
            shape: words[start..=index].join(" "),
            takes_body,
            position: match (is_command, takes_body) {
                (true, _) => Position::Command,
                (false, true) => Position::Prefix,
                (false, false) => Position::Atom,
            },
            is_first: start == 0,
        });
        start = index + 1;
    }
    fragments
}
