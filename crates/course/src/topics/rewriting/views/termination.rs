//! `termination`: the measure on both sides of each rule, or the loop.

use super::Question;
use crate::topics::rewriting::alphabet::{Alphabet, left_out, more_rules, numbered, sign, some};
use crate::topics::rewriting::words::termination::{
    self, Change, LetterOrder, Loop, Measure, Termination, Value,
};
use crate::topics::rewriting::words::{Letter, Rule, Rules};
use report::{Block, Font, Line, Mark, Outcome, Report, Table};

const MOST_ROWS: usize = 200;
/// With more measures, a row shows only the one that falls.
const MOST_COLUMNS: usize = 5;
const MOST_LETTERS: usize = 100;

pub fn run(question: &Question) -> Report {
    let (alphabet, rules) = (&question.alphabet, question.rules.iter().cloned().collect());
    match termination::decide(&rules, &question.effort()) {
        Termination::Holds(measures) => {
            let mut report = Report::new(Outcome::Holds, tr_line!("the rules terminate"));
            report.notes.push(claim(alphabet, &measures));
            report.blocks = evidence(alphabet, &rules, &measures);
            report
        }
        Termination::Fails(found) => {
            let mut report = Report::new(Outcome::Fails, looping(alphabet, &found));
            let word = alphabet.word(&found.path.start);
            report.notes.push(if found.path.start == found.path.end {
                tr_line!("There is a loop: {word} rewrites to itself, so the same steps can be taken for ever.")
            } else {
                tr_line!("There is a loop: {word} rewrites to a word that contains it, so the same steps can be taken there, for ever.")
            });
            report.size = Some(tr!("{n} step" | "{n} steps", n = found.path.steps.len()));
            let mut rows = alphabet.trace(&rules, &found.path);
            if let Some(last) = rows.last_mut() {
                last.configuration = again(alphabet, &found);
            }
            report.blocks = [vec![Block::Trace(rows)], alphabet.sheet(&rules)].concat();
            report
        }
        Termination::Unknown { measures, left } => {
            let mut report = Report::new(Outcome::Unknown, Line::default());
            report.note(tr!(
                "Neither a measure nor a loop was found. Within the limit on work, the search tried length, counts of letters, inversions, weights, every order of the letters from either end, small matrices, lexicographic products of these, and loops from short words. {more_steps} searches longer.",
                more_steps = question.more_steps()
            ));
            if measures.is_empty() {
                report.blocks = alphabet.sheet(&rules);
            } else {
                let open = some(left.iter().map(|rule| numbered(*rule)), ", ");
                report.notes.push(tr_line!(
                    "The measure below shows that an endless run would in the end use only {open}."
                ));
                report.blocks = evidence(alphabet, &rules, &measures);
            }
            report
        }
    }
}

/// u →⁺ xuy.
pub fn looping(alphabet: &Alphabet, found: &Loop) -> Line {
    alphabet.word(&found.path.start).and(sign(" →⁺ ")).and(again(alphabet, found))
}

fn again(alphabet: &Alphabet, Loop { path, at }: &Loop) -> Line {
    alphabet.marked(&path.end, Some(*at..at + path.start.len()), None)
}

fn of_word(function: Line) -> Line {
    function.and(sign("(")).then(Font::Math, "u").and(sign(")"))
}

/// A measure's formula. Those that need a definition take their place in the product as an index.
fn formula(alphabet: &Alphabet, measures: &[Measure], index: usize) -> Line {
    let named = |letter: &str| {
        let kind = std::mem::discriminant(&measures[index]);
        let is_alone = measures.iter().filter(|other| std::mem::discriminant(*other) == kind).count() == 1;
        of_word(if is_alone { Line::of(Font::Math, letter) } else { Line::indexed(letter, index + 1) })
    };
    match &measures[index] {
        Measure::Length => sign("|").then(Font::Math, "u").and(sign("|")),
        Measure::Count(letter) => of_word(sign("#").and(alphabet.letter(*letter))),
        Measure::Inversions(first, second) => {
            of_word(sign("#").and(alphabet.letter(*first)).and(sign("…")).and(alphabet.letter(*second)))
        }
        Measure::Weights(_) => named("w"),
        Measure::Matrices(_) => named("m"),
        Measure::Dictionary(_) => Line::of(Font::Math, "u"),
    }
}

pub fn claim(alphabet: &Alphabet, measures: &[Measure]) -> Line {
    let formulas = some((0..measures.len()).map(|index| formula(alphabet, measures, index)), ", ");
    if measures.len() == 1 {
        return tr_line!("Every step lowers {formulas}, a natural number, so no run is endless.");
    }
    let tuple = sign("(").and(formulas).and(sign(")"));
    tr_line!("Every step lowers {tuple} in the lexicographic order, so no run is endless.")
}

/// As in "a < b".
pub fn ascending(alphabet: &Alphabet, order: &LetterOrder) -> Line {
    listing(order.ascending.iter().map(|letter| alphabet.letter(*letter)), " < ")
}

fn listing(lines: impl Iterator<Item = Line>, between: &str) -> Line {
    let lines = lines.take(MOST_LETTERS + 1).enumerate();
    Line::joined(lines.map(|(index, line)| if index < MOST_LETTERS { line } else { sign("…") }), between)
}

fn definition(alphabet: &Alphabet, name: Line, measure: &Measure) -> Line {
    let show = |letter: &Letter| alphabet.letter(*letter);
    let valued = |letter: &Letter| show(letter).and(sign(" ↦ ")).and(value(alphabet, measure, &[*letter]));
    match measure {
        Measure::Length => tr_line!("{name} is the length of the word."),
        Measure::Count(letter) => {
            tr_line!("{name} is the number of times that {letter} occurs.", letter = show(letter))
        }
        Measure::Inversions(first, second) => {
            let (first, second) = (show(first), show(second));
            tr_line!(
                "{name} is the number of pairs of places with {first} somewhere before {second}. The rules that it decides change the count of neither letter, so only the pairs inside the redex matter."
            )
        }
        Measure::Weights(weights) => {
            let heavy = listing(
                weights.iter().filter(|(_, weight)| **weight > 0).map(|(letter, _)| valued(letter)),
                ", ",
            );
            if weights.values().any(|weight| *weight == 0) {
                tr_line!("{name} is the sum of the letters' weights: {heavy}; other letters weigh nothing.")
            } else {
                tr_line!("{name} is the sum of the letters' weights: {heavy}.")
            }
        }
        Measure::Dictionary(order) => {
            let letters = ascending(alphabet, order);
            if order.from_right {
                tr_line!(
                    "{name} is the word itself, compared letter by letter from the right, with {letters}."
                )
            } else {
                tr_line!(
                    "{name} is the word itself, compared letter by letter from the left, with {letters}."
                )
            }
        }
        Measure::Matrices(matrices) => {
            let matrices = listing(matrices.keys().map(valued), ", ");
            tr_line!(
                "{name} is the top right entry of the product of the letters' matrices, written row by row: {matrices}. Any other letter has the identity. In the table no entry rises, and > means that the top right one falls."
            )
        }
    }
}

fn value(alphabet: &Alphabet, measure: &Measure, word: &[Letter]) -> Line {
    match measure.of(word) {
        Value::Number(number) => Line::of(Font::Number, number.to_string()),
        Value::Word => alphabet.word(word),
        Value::Matrix(matrix) => {
            let rows: Vec<_> = matrix
                .rows()
                .map(|row| row.iter().map(u64::to_string).collect::<Vec<_>>().join(" "))
                .collect();
            Line::of(Font::Number, format!("[{}]", rows.join("; ")))
        }
    }
}

fn comparison(alphabet: &Alphabet, measure: &Measure, rule: &Rule) -> Line {
    let lowers = measure.change(rule) == Some(Change::Lowers);
    let relation = match lowers {
        true => " > ",
        false if measure.of(&rule.left) == measure.of(&rule.right) => " = ",
        false => " ≥ ",
    };
    let line =
        value(alphabet, measure, &rule.left).and(sign(relation)).and(value(alphabet, measure, &rule.right));
    if lowers { line.marked(Mark::Changed) } else { line }
}

/// Each rule's sides under the measures, up to the first that falls, and what the measures are.
pub fn evidence(alphabet: &Alphabet, rules: &Rules, measures: &[Measure]) -> Vec<Block> {
    let formula = |index| formula(alphabet, measures, index);
    let is_wide = measures.len() > MOST_COLUMNS;
    let mut used = 0;
    let row = |(index, rule): (usize, &Rule)| {
        let falling = measures.iter().position(|measure| measure.change(rule) == Some(Change::Lowers));
        used = used.max(falling.map_or(measures.len(), |at| at + 1));
        let cell = |at: usize| {
            if falling.is_none_or(|falling| at <= falling) {
                comparison(alphabet, &measures[at], rule)
            } else {
                Line::default()
            }
        };
        let cells = match falling {
            _ if !is_wide => (0..measures.len()).map(cell).collect(),
            Some(at) => vec![formula(at), cell(at)],
            None => vec![tr_line!("none"), Line::default()],
        };
        [vec![numbered(index), alphabet.rule(rule)], cells].concat()
    };
    let rows = rules.live().take(MOST_ROWS).map(row).collect();
    let columns = if is_wide {
        vec![tr_line!("first measure that falls"), Line::default()]
    } else {
        (0..measures.len()).map(formula).collect()
    };
    let mut blocks = vec![Block::Table(Table {
        header: [vec![Line::default(), tr_line!("rule")], columns].concat(),
        rows,
    })];
    blocks.extend(left_out(rules.live().count(), MOST_ROWS, more_rules));
    let defined = |index: usize| Block::Text(definition(alphabet, formula(index), &measures[index]));
    blocks.extend((0..used.min(MOST_ROWS)).map(defined));
    blocks
}
