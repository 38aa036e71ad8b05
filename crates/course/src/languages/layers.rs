//! The forms that layers add to a language, as its grammar needs to know them.

use super::source::item::{AddedForm, Category, Level};
use engine::syntax::{Associativity, Grammar, Signature};
use engine::{SortId, System, Term};

/// Built-in forms, from the loosest, and their levels in the grammars.
const LANDMARKS: [(&str, Level); 10] = [
    ("let _ = _ in _", Level::BINDING),
    ("if _ then _ else _", Level::PAIR),
    ("_ or _", Level::OR),
    ("_ || _", Level::OR),
    ("_ and _", Level::AND),
    ("_ && _", Level::AND),
    ("_ = _", Level::COMPARISON),
    ("_ + _", Level::SUM),
    ("_ * _", Level::PRODUCT),
    ("_ _", Level::APPLICATION),
];

/// The forms of `system`'s programs that `plain` lacks, which its language's grammar must learn.
pub fn added_forms(system: &System, plain: &System) -> Vec<AddedForm> {
    let grammar = system.grammar();
    let category = |sort: &SortId| {
        if grammar.is_subsort(*sort, SortId::NAME) {
            Category::Name
        } else if system.holds_integers(*sort) || system.has_sort(&Term::truth(true), *sort) {
            Category::Expression
        } else {
            Category::Command
        }
    };
    let added = grammar
        .signatures()
        .iter()
        .filter(|found| !found.form.is_auxiliary() && plain.grammar().signature(found.form).is_none());
    let describe = |found: &Signature| AddedForm {
        shape: found.form.shape().into(),
        operands: found.holes.iter().map(category).collect(),
        category: category(&found.result),
        level: match category(&found.result) {
            Category::Command if is_like_choice(grammar, found) => Level::CHOICE,
            Category::Command => Level::LOOSEST,
            _ => {
                let is_built_in = |other: &&Signature| plain.grammar().signature(other.form).is_some();
                let landmarks = LANDMARKS.iter().filter_map(|(shape, level)| {
                    let mut forms = grammar.with_shape(shape).filter(is_built_in);
                    Some((forms.find(|form| category(&form.result) == Category::Expression)?, *level))
                });
                level_among(grammar, found, landmarks)
            }
        },
        groups_right: grammar.level(found).1 == Associativity::Right,
    };
    added.map(describe).collect()
}

fn is_like_choice(grammar: &Grammar, form: &Signature) -> bool {
    let mut choices = grammar.with_shape("_ or _").filter(|choice| choice.result == form.result);
    choices.any(|choice| grammar.level(choice) == grammar.level(form))
}

/// A form's level, as far above the nearest landmark as it is in the rules.
fn level_among<'g>(
    grammar: &Grammar,
    form: &Signature,
    landmarks: impl Iterator<Item = (&'g Signature, Level)>,
) -> Level {
    let level_in_rules = grammar.level(form).0;
    let placed = landmarks.filter_map(|(landmark, level)| {
        Some((level_in_rules.0.checked_sub(grammar.level(landmark).0.0)?, level))
    });
    // `let` and `if` may share a level. A form on it reaches as far as `let`, and one above it less far than `if`.
    let nearest =
        placed.min_by_key(|(above, level)| (*above, if *above == 0 { level.0 } else { u16::MAX - level.0 }));
    nearest.map_or(Level(level_in_rules.0), |(above, level)| Level(level.0 + above))
}
