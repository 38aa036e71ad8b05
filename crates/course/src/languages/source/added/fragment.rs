//! An added form, cut into the stretches that a flat grammar reads.

use crate::languages::source::item::{AddedForm, Category, Dialect, Level};

/// A token or an operand of a form. They are sorted in the order that a grammar must try them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Element {
    Token(String),
    /// A token that alone tells its form from another, so that `=` cannot stand for `:=`.
    Sign(String),
    Name,
    /// An expression as tight as a function's argument.
    Argument,
    Expression,
    /// An expression that a comma or a closing bracket ends.
    Component,
    /// Commands between the form's own brackets.
    Commands,
}

impl Element {
    pub fn token(&self) -> Option<&str> {
        match self {
            Self::Token(token) | Self::Sign(token) => Some(token),
            _ => None,
        }
    }
}

/// Where a fragment may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Prefix,
    Atom,
    Infix,
    Postfix,
    Command,
    /// A command that begins with a variable.
    Assignment,
    /// Between two commands.
    Joint,
}

/// A form's elements, without the operands that lowering finds: commands, and a first or last expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fragment {
    pub elements: Vec<Element>,
    /// Its stretch of the form's shape, with the `_` of the operand that follows.
    pub shape: String,
    pub takes_body: bool,
    /// How many atoms follow it, if it is written as a function is applied.
    pub arguments: usize,
    pub position: Position,
    pub is_first: bool,
    pub level: Level,
    pub reach: Level,
}

/// Cuts a form into fragments; gives none if the grammar could not tell where one begins.
pub fn cut(form: &AddedForm, dialect: Dialect) -> Option<Vec<Fragment>> {
    let words: Vec<&str> = form.shape.split(' ').collect();
    let is_command = form.category == Category::Command;
    let lead = form.operands.first().filter(|_| words[0] == "_");
    let whole = |position, elements| Fragment {
        elements,
        shape: form.shape.clone(),
        takes_body: false,
        arguments: 0,
        position,
        is_first: true,
        level: form.level,
        reach: form.reach(),
    };
    if lead.is_some() && words.get(1).is_none_or(|second| *second == "_" || *second == "," && !is_command) {
        return None;
    }
    let is_prefix = words.len() > 1 && lead.is_none() && words[1..].iter().all(|word| *word == "_");
    let takes_expressions = form.operands.iter().all(|operand| *operand == Category::Expression);
    if dialect == Dialect::Fun && is_prefix && takes_expressions && form.level >= Level::APPLICATION {
        let mut fragment = whole(Position::Atom, vec![Element::Token(words[0].into())]);
        if form.level == Level::APPLICATION {
            fragment.arguments = form.operands.len()
        } else {
            fragment.elements.extend(form.operands.iter().map(|_| Element::Argument))
        }
        return Some(vec![fragment]);
    }
    let mut fragments = stretches(form, &words, lead.is_some_and(|lead| *lead != Category::Name), &whole)?;
    let is_alone = fragments.len() == 1;
    let first = fragments.first_mut()?;
    let tightest = if dialect == Dialect::Fun { Level::APPLICATION } else { Level::PRODUCT.tighter() };
    first.position = match (lead, is_command) {
        (None, _) => return Some(fragments),
        (Some(Category::Name), true) => Position::Assignment,
        (Some(Category::Name), false) => first.position,
        (Some(Category::Command), true) if form.level == Level::CHOICE && words.len() == 3 => {
            (form.operands == [Category::Command; 2]).then_some(Position::Joint)?
        }
        (Some(Category::Expression), false) if first.takes_body && form.level < Level::APPLICATION => {
            Position::Infix
        }
        (Some(Category::Expression), false) if !first.takes_body && is_alone && form.level >= tightest => {
            Position::Postfix
        }
        _ => return None,
    };
    let sign = first.elements.iter_mut().find(|element| element.token().is_some())?;
    *sign = Element::Sign(sign.token()?.to_owned());
    Some(fragments)
}

/// The stretches between the operands that lowering finds, of which the first is one if `skips_first`.
fn stretches(
    form: &AddedForm,
    words: &[&str],
    skips_first: bool,
    whole: &dyn Fn(Position, Vec<Element>) -> Fragment,
) -> Option<Vec<Fragment>> {
    let is_command = form.category == Category::Command;
    let mut operands = form.operands.iter().skip(usize::from(skips_first));
    let (mut fragments, mut elements) = (Vec::new(), Vec::new());
    let (mut start, mut depth) = (0, 0);
    for (index, &word) in words.iter().enumerate().skip(usize::from(skips_first)) {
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
        match elements.first()? {
            Element::Token(token) if !token.is_empty() => {}
            Element::Name if start == 0 => {}
            _ => return None,
        }
        let position = match (is_command, takes_body) {
            (true, _) => Position::Command,
            (false, true) => Position::Prefix,
            (false, false) => Position::Atom,
        };
        fragments.push(Fragment {
            shape: words[start..=index].join(" "),
            takes_body,
            is_first: start == 0,
            ..whole(position, std::mem::take(&mut elements))
        });
        start = index + 1;
    }
    Some(fragments)
}
