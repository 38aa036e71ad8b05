//! A loop's chain of approximants, as a table over some states.

use std::collections::VecDeque;

use super::equations::Writer;
use super::evaluator::{Bottom, Denotation, Entered};
use crate::topics::assertions::{NoValue, State, is_same, loop_name, sign, state_letter, written};
use engine::Term;
use report::{Block, Line, Mark, Table, fit, grouped};

/// The last approximant that has a column, and the last when none is defined.
const LAST_COLUMN: u64 = 7;
const FEWEST_COLUMNS: u64 = 3;
/// The states listed of a loop that is not seen to end.
const ENDLESS_ROWS: usize = 4;

/// Which approximants are defined at a state.
enum Fate {
    /// From this approximant on.
    Defined(u64, State),
    Never,
    /// Not up to this approximant, which is as far as the limits let it be followed.
    Beyond(u64),
}

fn fate(command: &Term, state: &State, denotation: &mut Denotation) -> Fate {
    match denotation.of(command, state) {
        Ok(last) => Fate::Defined(denotation.first_index.expect("a loop that ends has an index"), last),
        Err(Bottom::NoValue(NoValue::Stopped(_))) => Fate::Beyond(
            denotation.open.last().and_then(|open| open.turns.as_ref()).map_or(0, |(turns, _)| *turns),
        ),
        Err(_) => Fate::Never,
    }
}

/// The states at the head of the loop in one run: the first, and the last few.
fn along_one_run(command: &Term, state: &State, denotation: &mut Denotation) -> Vec<(State, Fate)> {
    let first = fate(command, state, denotation);
    let turns = if let Fate::Defined(least, _) = first { least - 1 } else { ENDLESS_ROWS as u64 - 1 };
    let (mut later, mut now) = (VecDeque::new(), state.clone());
    for turn in 1..=turns {
        let is_entered = denotation.valuation(&now).guard(&command.args()[0]).unwrap_or(false);
        let next = denotation.of(&command.args()[1], &now).ok().filter(|_| is_entered);
        let is_new =
            |next: &State| !is_same(next, state) && later.iter().all(|(known, _)| !is_same(known, next));
        let Some(next) = next.filter(is_new) else { break };
        let fate = match &first {
            Fate::Defined(least, last) => Fate::Defined(least - turn, last.clone()),
            Fate::Beyond(known) => Fate::Beyond(known.saturating_sub(turn)),
            Fate::Never => Fate::Never,
        };
        later.push_back((next.clone(), fate));
        now = next;
        if later.len() as u64 >= LAST_COLUMN {
            later.pop_front();
        }
    }
    [(state.clone(), first)].into_iter().chain(later).collect()
}

/// The table of a loop, over the states at which it was entered, or else along its first run.
pub fn approximants(
    writer: &mut Writer,
    entered: &Entered,
    is_ranged: bool,
    denotation: &mut Denotation,
) -> Vec<Block> {
    let (command, system) = (&entered.command, writer.system);
    let rows = match &entered.states[..] {
        [first, ..] if !is_ranged => along_one_run(command, first, denotation),
        states => states.iter().map(|state| (state.clone(), fate(command, state, denotation))).collect(),
    };
    let least = |fate: &Fate| if let Fate::Defined(least, _) = fate { Some(*least) } else { None };
    let last =
        rows.iter().filter_map(|(_, fate)| least(fate)).max().unwrap_or(FEWEST_COLUMNS).min(LAST_COLUMN);
    let has_room = rows.iter().all(|(state, fate)| {
        let widest = written(system, if let Fate::Defined(_, last) = fate { last } else { state });
        (widest.width() + 2) * (last as usize + 2) + 18 <= fit::PAGE
    });
    let row = |(state, fate): &(State, Fate)| {
        let cell = |index: u64| match fate {
            Fate::Defined(least, last) if index >= *least => {
                let value = if has_room { written(system, last) } else { sign("•") };
                if index == *least { value.marked(Mark::Changed) } else { value }
            }
            Fate::Beyond(known) if index > *known => sign("?"),
            _ => sign("⊥"),
        };
        let end = match fate {
            Fate::Defined(least, last) => [written(system, last), Line::words(grouped(*least))],
            Fate::Never => [sign("⊥"), tr_line!("none")],
            Fate::Beyond(known) => [sign("?"), tr_line!("none to {last}", last = grouped(*known))],
        };
        [written(system, state)].into_iter().chain((0..=last).map(cell)).chain(end).collect()
    };
    let mut header = vec![state_letter(writer.style)];
    header.extend((0..=last).map(|index| writer.approximant(command, index)));
    header.extend([writer.fixed_point(command), tr_line!("least n")]);
    let (fix, name) = (writer.fixed_point(command), loop_name(system, &command.args()[0]));
    let caption = if has_room {
        tr_line!(
            "The approximants of {fix}, for {name}: ⊥ is undefined. Each row is marked where it becomes defined."
        )
    } else {
        tr_line!(
            "The approximants of {fix}, for {name}: ⊥ is undefined, and • is the value in the last column but one. Each row is marked where it becomes defined."
        )
    };
    vec![Block::Table(Table { header, rows: rows.iter().map(row).collect() }), Block::Caption(caption)]
}
