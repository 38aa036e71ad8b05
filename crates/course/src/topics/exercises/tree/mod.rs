//! Checks a derivation, from its leaves down.
//!
//! One slip is blamed once. Each node offers its parent what it says and, after a slip, what it should
//! have said. A node is wrong only if it follows from neither.

mod judge;
mod lines;

use super::marking::{Marking, tree_figure};
use super::naming::Names;
use super::wording;
use crate::cell::examiner::Unmarked;
use crate::figures::sheet;
use crate::notation::drawn;
use crate::notation::labels::Named;
use crate::notation::layout::{self, Entry};
use crate::notation::reader::Reader;
use engine::run::solve::{Store, possible};
use engine::{Budget, InstanceId, SortId, Stop, System, Term};
use report::{Diagnostic, Font, Inference, Line, Mark, Standing};

#[derive(Default)]
struct Node {
    number: usize,
    /// `None` for a hole, and for a line of side conditions.
    judgement: Option<Term>,
    /// The side conditions that the line states, alone or beside its rule.
    stated: Vec<Term>,
    /// What is wrong with a side condition that the line states.
    untruth: Option<Line>,
    /// The same for a true one that is not the rule's.
    foreign: Option<Line>,
    named: Option<Named>,
    /// Whether it says `by ?`.
    is_rule_open: bool,
    premises: Vec<usize>,
    condition_lines: Vec<usize>,
    has_hole: bool,
    /// What it says, then its corrections.
    readings: Vec<Term>,
    rule: Option<InstanceId>,
    conditions: Vec<Term>,
    slip: Option<Line>,
    /// The premise whose fault the slip is, unless the node turns out to be wrong itself, and what to say there.
    suspect: Option<(usize, Line)>,
}

struct Checker<'a> {
    system: &'a System,
    budget: &'a Budget<'a>,
    nodes: Vec<Node>,
    undecided: Option<usize>,
}

pub fn check(reader: &mut Reader, question: Option<&Term>) -> Result<Marking, Unmarked> {
    let entries = entries(reader)?;
    let mut checker =
        Checker { system: reader.system, budget: reader.notation.budget, nodes: Vec::new(), undecided: None };
    for (index, entry) in entries.iter().enumerate() {
        let is_leaf =
            entry.parent.is_some() && entries.get(index + 1).is_none_or(|next| next.parent != Some(index));
        let node = lines::read(reader, entry, is_leaf)?;
        let is_premise = node.judgement.is_some();
        checker.nodes.push(node);
        match entry.parent.map(|parent| &mut checker.nodes[parent]) {
            Some(parent) if entry.is_hole => parent.has_hole = true,
            Some(parent) if is_premise => parent.premises.push(index),
            Some(parent) => parent.condition_lines.push(index),
            None => {}
        }
    }
    for index in (0..entries.len()).rev() {
        checker.budget.reached((entries.len() - index) as u64);
        checker.judge(index)?;
    }
    let mut is_asked = true;
    if let Some((question, found)) = question.zip(checker.nodes[0].judgement.as_ref()) {
        is_asked = agree(checker.system, checker.budget, question, found)?;
    }
    for (index, entry) in entries.iter().enumerate() {
        // A false condition under a wrong conclusion is the same slip.
        let owner = entry.parent.filter(|_| checker.nodes[index].judgement.is_none()).unwrap_or(index);
        if checker.nodes[owner].slip.is_none() {
            let node = &mut checker.nodes[index];
            node.slip = node.untruth.take().or(node.foreign.take());
        }
    }
    for index in usize::from(!is_asked)..entries.len() {
        if let Some((premise, slip)) = checker.nodes[index].suspect.take() {
            checker.nodes[index].slip = None;
            checker.nodes[premise].slip.get_or_insert(slip);
        }
    }
    for node in &mut checker.nodes {
        let hint = || wording::undefined_name(reader, node.judgement.as_ref()?, question);
        node.slip = node.slip.take().map(|slip| slip.followed_by(hint()));
    }
    if let Some(question) = question.filter(|_| !is_asked) {
        let goal = wording::term(checker.system, question);
        checker.nodes[0].slip = Some(tr_line!("this answers another question. The goal is {goal}."));
    }
    Ok(checker.marking(reader, &entries))
}

/// The lines of the derivation, once those that give names are taken out.
fn entries(reader: &mut Reader) -> Result<Vec<Entry>, Diagnostic> {
    let (text, lines) = (reader.text, reader.lines.clone());
    if drawn::has_bars(text, &lines) {
        reader.take_names(|_, line| !drawn::is_drawn(text, &lines, line))?;
        return drawn::outline(text, &reader.lines);
    }
    reader.take_names(|reader, line| !reader.has_signs(&reader.within(&line.span), None))?;
    layout::outline(text, &reader.lines)
}

/// Whether two terms can be the same, each with holes of its own.
pub fn agree(system: &System, budget: &Budget, left: &Term, right: &Term) -> Result<bool, Stop> {
    let mut store = Store::new(system, budget);
    let (left, right) = (store.adopt([left])?, store.adopt([right])?);
    Ok(possible(store.unify(&left[0], &right[0]))?.is_some())
}

impl Checker<'_> {
    fn marking(self, reader: &Reader, entries: &[Entry]) -> Marking {
        let holes_in = |(node, entry): (&Node, &Entry)| {
            let count = reader
                .within(&entry.span)
                .filter(|index| reader.tokens[*index].is_unknown(reader.system.grammar()))
                .count();
            std::iter::repeat_n(
                node.number,
                count.max(usize::from(
                    entry.is_hole || node.is_rule_open || node.judgement.as_ref().is_some_and(Term::is_open),
                )),
            )
        };
        let holes: Vec<_> = self.nodes.iter().zip(entries).flat_map(holes_in).collect();
        let mut names =
            Names::new(reader, self.nodes.iter().take(200).filter_map(|node| node.judgement.as_ref()));
        let stating = self
            .nodes
            .iter()
            .zip(entries)
            .filter(|(node, _)| node.judgement.is_none() && !node.stated.is_empty());
        let stating: Vec<_> = stating.filter_map(|(_, entry)| entry.parent).collect();
        let draw = |index: usize| {
            let (node, place) = (&self.nodes[index], wording::line_number(self.nodes[index].number));
            let Some(judgement) = &node.judgement else {
                let stated =
                    Line::joined(node.stated.iter().map(|stated| names.line(stated, SortId::ANY)), ", ");
                return Inference::bare(match &node.slip {
                    Some(_) => stated.marked(Mark::Fault).then(Font::Words, " ✗").followed_by(place),
                    None if stated.is_empty() => {
                        Line::of(Font::Sign, " ? ").marked(Mark::Redex).followed_by(place)
                    }
                    None => stated,
                });
            };
            let (conclusion, shown) = (
                names.line(judgement, SortId::ANY),
                node.named.as_ref().map_or(node.rule, |(_, named)| named.first().copied()),
            );
            let is_open = judgement.is_open() || node.is_rule_open;
            let (standing, conclusion) = match &node.slip {
                Some(_) => (Standing::Wrong, conclusion.marked(Mark::Fault)),
                None => {
                    (if is_open || node.has_hole { Standing::Hole } else { Standing::Proved }, conclusion)
                }
            };
            let is_mentioned = node.slip.is_some() || is_open || self.undecided == Some(node.number);

            let conditions = Line::joined(
                node.conditions
                    .iter()
                    .filter(|condition| !condition.is_open())
                    .map(|condition| names.line(condition, SortId::ANY)),
                ", ",
            );
            Inference {
                conclusion,
                standing,
                rule: shown.map(|instance| wording::rule(self.system, instance)).unwrap_or_default(),
                tooltip: node
                    .slip
                    .as_ref()
                    .map(Line::plain)
                    .or(shown.map(|instance| sheet::in_one_line(self.system, self.system.rule(instance))))
                    .unwrap_or_default(),
                // A side condition's value would give a hole away.
                conditions: is_mentioned
                    .then_some(place)
                    .or((holes.is_empty() && !stating.contains(&index) && conditions.width() <= 24)
                        .then_some(conditions))
                    .unwrap_or_default(),
                premises: Vec::new(),
            }
        };
        let parents: Vec<_> = entries.iter().map(|entry| entry.parent).collect();
        let first_mentioned = holes.first().copied().or(self.undecided);
        let focus = self.nodes.iter().position(|node| node.slip.is_some());
        let focus = focus.or_else(|| self.nodes.iter().position(|node| Some(node.number) == first_mentioned));
        let mut blocks = tree_figure(&parents, focus.unwrap_or(0), draw);
        blocks.extend(names.finish());
        let slips = self.nodes.iter().filter_map(|node| Some((node.number, node.slip.clone()?))).collect();
        Marking {
            slips,
            holes,
            undecided: self.undecided,
            count: self.nodes.len() - stating.len(),
            is_trace: false,
            blocks,
        }
    }
}
