//! The coinductive derivation of c, σ ⇑.

use itertools::Itertools;

use super::{Spine, heads};
use crate::cell::Request;
use crate::figures::derivation::Artist;
use crate::figures::legend::MapStyle;
use crate::languages::Style;
use crate::runs::execution::{Execution, Keep};
use crate::topics::assertions::reading::is_total;
use crate::topics::assertions::{
    Command, State, enclosed, fitted, is_same, math, shown, sign, spaced, state_letter, upright,
};
use crate::topics::denotation::evaluator::{Denotation, Open};
use engine::{Limits, SortId, System, Term};
use report::{Block, Font, Inference, Line, Mark};

/// The open commands drawn at each end of a long spine.
const SPINE_ENDS: usize = 5;
/// A finite premise with no more nodes has its derivation drawn.
const SMALL_PREMISE: u64 = 3;
const WIDEST_COMMAND: usize = 22;

/// One rule of the derivation: a command that never ends from a state, and the finite premises beside it.
struct Link<'s> {
    command: &'s Term,
    state: State,
    rule: &'static str,
    /// The value of the command's guard.
    truth: Option<bool>,
    /// A command that ends from this link's state, and its final state.
    finite: Option<(&'s Term, State)>,
    is_target: bool,
}

impl<'s> Link<'s> {
    fn new(open: &'s Open, rule: &'static str) -> Self {
        let (command, state) = (&open.command, open.entry.clone());
        Self { command, state, rule, truth: None, finite: None, is_target: false }
    }
}

enum Row<'s> {
    Link(Link<'s>),
    /// A count of what is left out.
    Elided(Line),
}

struct Figure<'a> {
    style: Style,
    artist: Artist<'a>,
}

/// The derivation along a spine. With `target`, its last node is that turn's again; without, it is in a kept set.
pub fn derivation(request: &Request, system: &System, spine: &Spine, target: Option<u64>) -> Vec<Block> {
    let (last, budget) = (spine.endless_loop(), request.budget.renewed());
    let denotation = &mut Denotation::new(is_total(request), &budget);
    let (mut rows, count) = (Vec::new(), spine.open.len() - 1);
    for (depth, (open, next)) in spine.open.iter().tuple_windows().enumerate() {
        if depth < SPINE_ENDS || depth + SPINE_ENDS >= count {
            add_links(&mut rows, open, next, denotation);
        } else if depth == SPINE_ENDS {
            let n = count - 2 * SPINE_ENDS;
            rows.push(Row::Elided(tr_line!("{n} more command" | "{n} more commands")));
        }
    }
    add_turns(&mut rows, last, (spine.turn, &spine.state), target, denotation);
    let shorten = |Figure { artist, .. }: &mut Figure| {
        artist.legend.maps = MapStyle::Named;
        artist.legend.name_recurring([&last.command; 3].into_iter());
        for row in rows.iter().rev() {
            if let Row::Link(link) = row {
                artist.legend.shorten(link.command, WIDEST_COMMAND);
            }
        }
    };
    let mut figure =
        Figure { style: request.style(), artist: Artist::new(system, &budget, MapStyle::Written) };
    let mut blocks = fitted(&mut figure, |figure| figure.tree(&rows, spine, target.is_some()), shorten);
    if target.is_none() {
        blocks.extend(figure.coinduction(last));
    }
    [blocks, figure.artist.legend.finish()].concat()
}

/// The turns of a loop before `end`: all if they are few, else the first, the last and `target`.
fn add_turns<'s>(
    rows: &mut Vec<Row<'s>>,
    open: &'s Open,
    (end, last): (u64, &State),
    target: Option<u64>,
    denotation: &mut Denotation,
) {
    let elided = |n: u64| (n > 0).then(|| Row::Elided(tr_line!("{n} more turn" | "{n} more turns")));
    let (states, mut drawn) = (heads(open, denotation).take(end as usize).chain([last.clone()]), 0);
    for (turn, (state, next)) in (0..end).zip(states.tuple_windows()) {
        let is_target = Some(turn) == target;
        if end <= 4 || turn == 0 || turn + 1 == end || is_target {
            let (truth, finite) = (Some(true), Some((open.body(), next)));
            rows.extend(elided(turn - drawn));
            rows.push(Row::Link(Link { state, truth, finite, is_target, ..Link::new(open, "while-2") }));
            drawn = turn + 1;
        }
    }
    rows.extend(elided(end - drawn));
}

/// The rules that lead from an open command to the next.
fn add_links<'s>(rows: &mut Vec<Row<'s>>, open: &'s Open, next: &Open, denotation: &mut Denotation) {
    let by = |rule| Link::new(open, rule);
    let link = match (Command::of(&open.command), &open.turns) {
        (Command::Sequence(first, _), _) if *first == next.command && is_same(&open.entry, &next.entry) => {
            by("seq-1")
        }
        (Command::Sequence(first, _), _) => Link { finite: Some((first, next.entry.clone())), ..by("seq-2") },
        (Command::If(guard, ..), _) => {
            let truth = denotation.valuation(&open.entry).guard(guard).unwrap_or(true);
            Link { truth: Some(truth), ..by(if truth { "if-true" } else { "if-false" }) }
        }
        (Command::While(..), Some((count, state))) => {
            add_turns(rows, open, (*count, state), None, denotation);
            Link { state: state.clone(), truth: Some(true), ..by("while-1") }
        }
        (Command::Choice(..), _) => by("or-1"),
        _ => by("local"),
    };
    rows.push(Row::Link(link));
}

/// A judgement that takes part in the back edge, with a remark beside it.
fn highlighted(judgement: Line, remark: Line) -> Line {
    judgement.marked(Mark::Redex).then(Font::Words, "  ").and(remark)
}

impl Figure<'_> {
    fn code(&mut self, term: &Term) -> Line {
        self.artist.legend.line(term, self.artist.system.grammar().program_sort())
    }

    fn state(&mut self, state: &State) -> Line {
        self.artist.legend.line(&Term::Map(state.clone()), SortId::ANY)
    }

    fn configuration(&mut self, command: &Term, state: Line) -> Line {
        let [open, between, close] =
            [["⟨", ", ", "⟩"], ["⟨", " | ", "⟩"], ["", ", ", ""]][self.style as usize];
        enclosed(open, Line::joined([self.code(command), state], between), close)
    }

    fn diverges(&mut self, command: &Term, state: Line) -> Line {
        self.configuration(command, state).and(sign(" ⇑"))
    }

    fn arrow(&self) -> Line {
        sign(["→", "⟶", "⇓"][self.style as usize])
    }

    /// The step that repeats for ever, at any state of a kept set.
    fn coinduction(&mut self, open: &Open) -> [Block; 2] {
        let (command, now) = (&open.command, state_letter(self.style));
        let next = now.clone().and(sign("′"));
        self.artist.legend.name_recurring([command; 3].into_iter());
        let conclusion = highlighted(self.diverges(command, now.clone()), Line::words("(⋆)"));
        let again = highlighted(self.diverges(command, next.clone()), tr_line!("back to (⋆)"));
        let turn = spaced([self.configuration(open.body(), now.clone()), self.arrow(), next.clone()]);
        let premises = [turn, again].map(Inference::bare).into();
        let step = Inference { conclusion, premises, rule: upright("while-2"), ..Inference::default() };
        let caption = tr_line!(
            "For any {now} in the set, the guard holds, and {next} is in the set again, unless the body itself diverges."
        );
        [Block::Tree(None, step), Block::Caption(caption)]
    }

    fn tree(&mut self, rows: &[Row], spine: &Spine, is_cycle: bool) -> Inference {
        let (nodes, state) = (rows.iter().map(|row| self.node(row)).collect_vec(), self.state(&spine.state));
        let remark = if is_cycle { tr_line!("back to (⋆)") } else { tr_line!("in the set") };
        let leaf = highlighted(self.diverges(&spine.endless_loop().command, state), remark);
        nodes.into_iter().rev().fold(Inference::bare(leaf), |above, mut node| {
            node.premises.push(above);
            node
        })
    }

    fn node(&mut self, row: &Row) -> Inference {
        let link = match row {
            Row::Elided(count) => return Inference::bare(sign("⋮ ").and(count.clone())),
            Row::Link(link) => link,
        };
        let state = self.state(&link.state);
        let conclusion = self.diverges(link.command, state.clone());
        let mut node = Inference { conclusion, rule: upright(link.rule), ..Inference::default() };
        if let Some(truth) = link.truth {
            let guard = self.code(&link.command.args()[0]);
            let equation = |letter, values: [&str; 2]| {
                let meaning = math(letter).and(enclosed("⟦", guard.clone(), "⟧")).and(state.clone());
                spaced([meaning, sign("="), upright(values[usize::from(truth)])])
            };
            match self.style {
                Style::Nielson => node.conditions = equation("ℬ", ["ff", "tt"]),
                Style::Mimram => node.conditions = equation("", ["⊥", "⊤"]),
                Style::Hirschkoff => {
                    let judgement =
                        [Line::joined([guard, state], ", "), sign("⇓"), shown(&Term::truth(truth))];
                    node.premises.push(Inference::bare(spaced(judgement)));
                }
            }
        }
        node.premises
            .extend(link.finite.as_ref().map(|(command, last)| self.finite(command, &link.state, last)));
        if link.is_target {
            node.conclusion = highlighted(node.conclusion, Line::words("(⋆)"));
        }
        node
    }

    /// A premise that ends: its derivation if that is small and the page has room, and else its judgement.
    fn finite(&mut self, command: &Term, state: &State, last: &State) -> Inference {
        let Artist { system, budget, .. } = self.artist;
        let steps = if self.artist.legend.maps == MapStyle::Written { SMALL_PREMISE } else { 0 };
        let budget = budget.with_limits(Limits { steps, ..budget.limits });
        let keep = Keep { nodes: SMALL_PREMISE, ..Keep::default() };
        if let Execution::Derived(_, run) =
            Execution::new(system, command, &Term::Map(state.clone()), &budget, keep)
            && let Some(proof) = run.proof.as_ref().filter(|proof| proof.outputs.is_some() && !run.chose)
        {
            return self.artist.step(proof);
        }
        let state = self.state(state);
        Inference::bare(spaced([self.configuration(command, state), self.arrow(), self.state(last)]))
    }
}
