//! The coinductive derivation of c, σ ⇑.

use super::{Spine, heads};
use crate::figures::derivation::Artist;
use crate::figures::legend::MapStyle;
use crate::languages::Style;
use crate::runs::execution::{Execution, Keep};
use crate::topics::assertions::command::Command;
use crate::topics::assertions::layout::{sentence, sign, spaced};
use crate::topics::assertions::value::State;
use crate::topics::denotation::evaluator::{Denotation, Open, is_same};
use engine::{Budget, Limits, SortId, System, Term};
use report::{Block, Font, Inference, Line, Mark, counted, fit};

/// The open commands drawn at each end of a long spine.
const SPINE_ENDS: usize = 5;
/// A finite premise with no more nodes has its derivation drawn.
const SMALL_PREMISE: u64 = 3;
const WIDEST_COMMAND: usize = 22;

/// One rule of the derivation: a command that never ends from a state, and what is finite beside it.
struct Link {
    command: Term,
    state: State,
    rule: &'static str,
    guard: Option<(Term, bool)>,
    /// A command that ends, from this link's state, and where.
    finite: Option<(Term, State)>,
    is_target: bool,
}

enum Row {
    Link(Link),
    Gap(String),
}

pub struct Figure<'a> {
    pub system: &'a System,
    pub style: Style,
    pub budget: &'a Budget<'a>,
}

/// The turns of a loop before `end`: all if they are few, else the first, the last and `target`.
fn turns(open: &Open, end: (u64, &State), target: Option<u64>, denotation: &mut Denotation) -> Vec<Row> {
    let is_drawn = |turn: u64| end.0 <= 4 || turn == 0 || turn + 1 == end.0 || Some(turn) == target;
    let (guard, body) = (&open.command.args()[0], &open.command.args()[1]);
    let (mut rows, mut drawn) = (Vec::new(), 0);
    let gap = |count: u64| (count > 0).then(|| Row::Gap(counted(count, "more turn", "more turns")));
    let mut states = heads(open, denotation).take(end.0 as usize).chain([end.1.clone()]).peekable();
    for turn in 0..end.0 {
        let (Some(state), Some(next)) = (states.next(), states.peek()) else { break };
        if is_drawn(turn) {
            let (guard, finite) = (Some((guard.clone(), true)), Some((body.clone(), next.clone())));
            let link = Link {
                command: open.command.clone(),
                state,
                rule: "while-2",
                guard,
                finite,
                is_target: Some(turn) == target,
            };
            rows.extend(gap(turn - drawn).into_iter().chain([Row::Link(link)]));
            drawn = turn + 1;
        }
    }
    rows.extend(gap(end.0 - drawn));
    rows
}

/// The rules that lead from an open command to the next.
fn links(open: &Open, next: &Open, denotation: &mut Denotation) -> Vec<Row> {
    let link = |state: &State, rule, guard, finite| {
        Row::Link(Link {
            command: open.command.clone(),
            state: state.clone(),
            rule,
            guard,
            finite,
            is_target: false,
        })
    };
    let only = |rule, guard, finite| vec![link(&open.entry, rule, guard, finite)];
    match (Command::of(&open.command), &open.turns) {
        (Command::Sequence(first, _), _) if *first == next.command && is_same(&open.entry, &next.entry) => {
            only("seq-1", None, None)
        }
        (Command::Sequence(first, _), _) => only("seq-2", None, Some((first.clone(), next.entry.clone()))),
        (Command::If(guard, ..), _) => {
            let truth = denotation.valuation(&open.entry).guard(guard).unwrap_or(true);
            only(if truth { "if-true" } else { "if-false" }, Some((guard.clone(), truth)), None)
        }
        (Command::While(guard, _), Some((count, state))) => {
            let mut rows = turns(open, (*count, state), None, denotation);
            rows.push(link(state, "while-1", Some((guard.clone(), true)), None));
            rows
        }
        (Command::Choice(..), _) => only("or-1", None, None),
        _ => only("local", None, None),
    }
}

impl Figure<'_> {
    /// The derivation along a spine. With `target`, its last node is that turn's again; without, it is in a kept set.
    pub fn draw(&self, spine: &Spine, target: Option<u64>) -> Vec<Block> {
        let Some(last) = spine.open.last() else { return Vec::new() };
        let denotation = &mut Denotation::new(self.style != Style::Hirschkoff, self.budget);
        let (mut rows, count) = (Vec::new(), spine.open.len() - 1);
        for (depth, pair) in spine.open.windows(2).enumerate() {
            if depth < SPINE_ENDS || depth + SPINE_ENDS >= count {
                rows.extend(links(&pair[0], &pair[1], denotation));
            } else if depth == SPINE_ENDS {
                rows.push(Row::Gap(counted(
                    (count - 2 * SPINE_ENDS) as u64,
                    "more command",
                    "more commands",
                )));
            }
        }
        rows.extend(turns(last, (spine.turn, &spine.state), target, denotation));
        let mut artist = Artist::new(self.system, self.budget, MapStyle::Written);
        let tree =
            |artist: &mut Artist| self.tree(&rows, (&last.command, &spine.state), target.is_some(), artist);
        if fit::width(&tree(&mut artist)) > fit::PAGE {
            artist.legend.maps = MapStyle::Named;
            artist.legend.name_recurring([&last.command; 3].into_iter());
            for row in rows.iter().rev() {
                if let Row::Link(link) = row {
                    artist.legend.shorten(&link.command, WIDEST_COMMAND);
                }
            }
        }
        let mut blocks = fit::figures(tree(&mut artist));
        blocks.extend(
            target.is_none().then(|| self.coinduction(&last.command, &mut artist)).into_iter().flatten(),
        );
        [blocks, artist.legend.finish()].concat()
    }

    /// The step that repeats for ever, at any state of a kept set.
    fn coinduction(&self, command: &Term, artist: &mut Artist) -> [Block; 2] {
        let [now, next] = ["", "′"].map(|prime| {
            Line::of(Font::Math, if self.style == Style::Nielson { "s" } else { "σ" }).and(sign(prime))
        });
        artist.legend.name_recurring([command; 3].into_iter());
        let mut diverges = |state: &Line, words| {
            self.pair(command, state.clone(), artist)
                .and(sign(" ⇑"))
                .marked(Mark::Redex)
                .and(Line::words(words))
        };
        let (conclusion, again) = (diverges(&now, "  (⋆)"), diverges(&next, "  back to (⋆)"));
        let turn = spaced([self.pair(&command.args()[1], now.clone(), artist), self.arrow(), next.clone()]);
        let premises = [turn, again].map(Inference::bare).into();
        let step = Inference {
            conclusion,
            premises,
            rule: Line::of(Font::Upright, "while-2"),
            ..Inference::default()
        };
        let text = "For any {} in the set, the guard holds, and {} is in the set again, unless the body itself diverges.";
        [Block::Tree(None, step), Block::Caption(sentence(text, [now, next]))]
    }

    fn arrow(&self) -> Line {
        sign(["→", "⟶", "⇓"][self.style as usize])
    }

    fn tree(
        &self,
        rows: &[Row],
        (command, state): (&Term, &State),
        is_cycle: bool,
        artist: &mut Artist,
    ) -> Inference {
        let nodes: Vec<_> = rows.iter().map(|row| self.node(row, artist)).collect();
        let leaf = self.configuration(command, state, artist).and(sign(" ⇑")).marked(Mark::Redex);
        let leaf =
            Inference::bare(leaf.and(Line::words(if is_cycle { "  back to (⋆)" } else { "  in the set" })));
        nodes.into_iter().rev().fold(leaf, |above, mut node| {
            node.premises.push(above);
            node
        })
    }

    fn configuration(&self, command: &Term, state: &State, artist: &mut Artist) -> Line {
        self.pair(command, self.state(state, artist), artist)
    }

    fn pair(&self, command: &Term, state: Line, artist: &mut Artist) -> Line {
        let [open, between, close] =
            [["⟨", ", ", "⟩"], ["⟨", " | ", "⟩"], ["", ", ", ""]][self.style as usize];
        let command = artist.legend.line(command, self.system.grammar().program_sort());
        sign(open).and(command).and(sign(between)).and(state).and(sign(close))
    }

    fn state(&self, state: &State, artist: &mut Artist) -> Line {
        artist.legend.line(&Term::Map(state.clone()), SortId::ANY)
    }

    fn node(&self, row: &Row, artist: &mut Artist) -> Inference {
        let link = match row {
            Row::Gap(words) => return Inference::bare(sign("⋮ ").then(Font::Words, words)),
            Row::Link(link) => link,
        };
        let conclusion = self.configuration(&link.command, &link.state, artist).and(sign(" ⇑"));
        let mut node =
            Inference { conclusion, rule: Line::of(Font::Upright, link.rule), ..Inference::default() };
        if let Some((guard, truth)) = &link.guard {
            let test = artist.legend.line(guard, self.system.grammar().program_sort());
            let brackets =
                |letter| Line::of(Font::Math, letter).and(sign("⟦")).and(test.clone()).and(sign("⟧"));
            let value = |words: [&str; 2]| sign(" = ").then(Font::Upright, words[usize::from(*truth)]);
            let state = self.state(&link.state, artist);
            match self.style {
                Style::Nielson => node.conditions = brackets("ℬ").and(state).and(value(["ff", "tt"])),
                Style::Mimram => node.conditions = brackets("").and(state).and(value(["⊥", "⊤"])),
                Style::Hirschkoff => {
                    let judgement = test
                        .and(sign(", "))
                        .and(state)
                        .and(sign(" ⇓ "))
                        .then(Font::Keyword, truth.to_string());
                    node.premises.push(Inference::bare(judgement));
                }
            }
        }
        node.premises.extend(
            link.finite.as_ref().map(|(command, last)| self.finite(command, &link.state, last, artist)),
        );
        if link.is_target {
            node.conclusion = node.conclusion.marked(Mark::Redex).and(Line::words("  (⋆)"));
        }
        node
    }

    /// A premise that ends: its derivation if that is small and the page has room, and else its judgement.
    fn finite(&self, command: &Term, state: &State, last: &State, artist: &mut Artist) -> Inference {
        let steps = if artist.legend.maps == MapStyle::Written { SMALL_PREMISE } else { 0 };
        let budget = self.budget.with_limits(Limits { steps, ..self.budget.limits });
        let keep = Keep { nodes: SMALL_PREMISE, ..Keep::default() };
        if let Execution::Derived(_, run) =
            Execution::new(self.system, command, &Term::Map(state.clone()), &budget, keep)
            && let Some(proof) = run.proof.as_ref().filter(|proof| proof.outputs.is_some() && !run.chose)
        {
            return artist.step(proof);
        }
        Inference::bare(spaced([
            self.configuration(command, state, artist),
            self.arrow(),
            self.state(last, artist),
        ]))
    }
}
