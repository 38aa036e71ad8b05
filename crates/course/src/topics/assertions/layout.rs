//! What the figures of this folder share: commands on a line, and long listings cut short.

use super::value::State;
use crate::figures::wording::brief;
use engine::print::Printer;
use engine::{System, Term};
use report::{Block, Font, Line, ListingLine, counted};

const ROOM: usize = 160;
/// The lines kept at each end of a listing.
const LISTING_ENDS: (usize, usize) = (140, 40);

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

/// Lines apart by a space.
pub fn spaced<const N: usize>(parts: [Line; N]) -> Line {
    Line::joined(parts.into_iter().filter(|part| !part.is_empty()), " ")
}

/// A sentence in which each `{}` stands for the next of these formulas.
pub fn sentence<const N: usize>(text: &str, formulas: [Line; N]) -> Line {
    let mut formulas = formulas.into_iter();
    text.split("{}").fold(Line::default(), |line, words| {
        line.and(Line::prose(words)).and(formulas.next().unwrap_or_default())
    })
}

/// `while x > 0`, which names a loop in a sentence.
pub fn loop_name(system: &System, guard: &Term) -> Line {
    spaced([keyword("while"), code(system, guard)])
}

/// A listing of lines that are only written out if they are among the first or the last.
pub fn listing<T>(lines: &[T], mut write: impl FnMut(&T) -> ListingLine) -> Block {
    let (first, last) = LISTING_ENDS;
    if lines.len() <= first + last {
        return Block::Listing(lines.iter().map(write).collect());
    }
    let left_out = counted((lines.len() - first - last) as u64, "line", "lines");
    let mut kept: Vec<_> = lines[..first].iter().map(&mut write).collect();
    kept.push(ListingLine {
        line: sign("⋮").then(Font::Words, format!(" {left_out}")),
        ..ListingLine::default()
    });
    kept.extend(lines[lines.len() - last..].iter().map(write));
    Block::Listing(kept)
}
