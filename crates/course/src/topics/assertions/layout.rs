//! Pieces of lines and figures that the topics of logic share.

use super::value::State;
use crate::cell::Request;
use crate::figures::wording::brief;
use crate::languages::Style;
use crate::runs::facts::Scribe;
use engine::print::Printer;
use engine::{System, Term};
use report::{Block, Facts, Font, Inference, Line, Outcome, Report, fit};

const ROOM: usize = 160;

/// A piece of a program, in its style.
pub fn code(system: &System, term: &Term) -> Line {
    Printer::styled(system).within(ROOM).line(term, system.grammar().program_sort())
}

pub fn written(system: &System, state: &State) -> Line {
    brief(system, &Term::Map(state.clone()))
}

pub fn keyword(word: &str) -> Line {
    Line::of(Font::Keyword, word)
}

pub fn sign(text: &str) -> Line {
    Line::of(Font::Sign, text)
}

pub fn math(text: &str) -> Line {
    Line::of(Font::Math, text)
}

pub fn upright(text: &str) -> Line {
    Line::of(Font::Upright, text)
}

pub fn enclosed(open: &str, inside: Line, close: &str) -> Line {
    sign(open).and(inside).and(sign(close))
}

/// `name(a, b)`.
pub fn call<const N: usize>(name: Line, operands: [Line; N]) -> Line {
    name.and(enclosed("(", Line::joined(operands, ", "), ")"))
}

/// Lines separated by spaces.
pub fn spaced<const N: usize>(parts: [Line; N]) -> Line {
    Line::joined(parts.into_iter().filter(|part| !part.is_empty()), " ")
}

pub fn state_letter(style: Style) -> Line {
    math(if style == Style::Nielson { "s" } else { "σ" })
}

/// `while x > 0`, which names a loop in a sentence.
pub fn loop_name(system: &System, guard: &Term) -> Line {
    spaced([keyword("while"), code(system, guard)])
}

/// Draws a proof tree. If it is wider than the page, `shorten` names its long parts and it is drawn again.
pub fn fitted<N>(
    names: &mut N,
    draw: impl Fn(&mut N) -> Inference,
    shorten: impl FnOnce(&mut N),
) -> Vec<Block> {
    if fit::width(&draw(names)) > fit::PAGE {
        shorten(names);
    }
    fit::figures(draw(names))
}

/// A report with no answer on its first line.
pub fn noted(outcome: Outcome, note: Line) -> Report {
    Report { notes: vec![note], ..Report::new(outcome, Line::default()) }
}

/// Gives a state to `--format json`.
pub fn state_facts(request: &Request, system: &System, state: &State) -> Facts {
    let scribe = Scribe { system, language: request.language, budget: request.budget };
    Facts { state: scribe.bindings(&Term::Map(state.clone())), ..Facts::default() }
}

/// The report of a claim that the run from a state refutes. `start` is how that state is shown.
pub fn refuted_from(request: &Request, system: &System, state: &State, start: &Line) -> Report {
    Report {
        facts: state_facts(request, system, state),
        ..Report::new(Outcome::Fails, tr_line!("from {start}"))
    }
}
