//! A proof as a decorated program, and the table of its obligations.

use itertools::Itertools;
use la_arena::ArenaMap;

use super::prover::{Aim, Attempt, Node, NodeId, Obligation, ObligationId};
use super::rules::Rule;
use crate::topics::assertions::{
    Command, Op, Validity, braced, code, enclosed, keyword, loop_name, shown, sign, spaced, written,
};
use engine::{System, Term, deeply};
use report::{Block, Line, ListingLine, Mark, Table};

/// The lines kept at each end of a long listing.
const LISTING_ENDS: (usize, usize) = (140, 40);
const MOST_ROWS: usize = 40;
/// A wider obligation has its goal on a second row.
const WIDEST_OBLIGATION: usize = 56;

/// A line of a decorated program.
pub enum Entry {
    Assertion(Term),
    /// An assertion that must follow from the one above.
    Consequence(Term),
    /// With whether a `;` follows.
    Command(Term, bool),
    /// What opens a compound command, separates its bodies, and closes it.
    Head(Term),
    Between(Op),
    Close(bool),
}

impl Entry {
    pub fn line(&self, system: &System, depth: usize, remark: Line) -> ListingLine {
        let end = |goes_on: bool| sign(if goes_on { ";" } else { "" });
        // Assertions stand further right than commands, with their braces in line whether or not a `⇒` leads.
        let (offset, line) = match self {
            Self::Assertion(assertion) => (3, braced(shown(assertion))),
            Self::Consequence(assertion) => (2, sign("⇒ ").and(braced(shown(assertion)))),
            Self::Command(command, goes_on) => (0, code(system, command).and(end(*goes_on))),
            Self::Head(command) => (0, spaced([head(system, command), sign("(")])),
            Self::Between(op) => {
                (0, enclosed(") ", keyword(if *op == Op::If { "else" } else { "or" }), " ("))
            }
            Self::Close(goes_on) => (0, sign(")").and(end(*goes_on))),
        };
        ListingLine { depth: depth + offset, line, remark }
    }
}

fn head(system: &System, command: &Term) -> Line {
    match Command::of(command) {
        Command::If(guard, ..) => spaced([keyword("if"), code(system, guard), keyword("then")]),
        Command::While(guard, _) => spaced([loop_name(system, guard), keyword("do")]),
        Command::Local(name, value, _) => {
            spaced([keyword("local"), shown(&name.into()), sign(":="), code(system, value), keyword("in")])
        }
        _ => Line::default(),
    }
}

/// The heading of a decorated program.
pub fn title(is_proved: bool) -> Block {
    Block::Title(if is_proved { tr!("Decorated program") } else { tr!("Where the proof fails") })
}

/// Each entry with its depth and its obligations.
type Entries<'a> = Vec<(usize, Entry, &'a [ObligationId])>;

/// A proof with its obligations numbered in reading order.
pub struct NumberedProof<'a> {
    pub system: &'a System,
    pub attempt: &'a Attempt,
    pub order: Vec<ObligationId>,
    numbers: ArenaMap<ObligationId, usize>,
}

impl<'a> NumberedProof<'a> {
    pub fn new(system: &'a System, attempt: &'a Attempt) -> Self {
        let order = attempt.proof.reading_order();
        Self { system, attempt, numbers: order.iter().copied().zip(1..).collect(), order }
    }

    pub fn number(&self, obligation: ObligationId) -> Line {
        Line::words(format!("({})", self.numbers[obligation]))
    }

    /// "(1) ✓, (2) ✗".
    pub fn references(&self, obligations: &[ObligationId]) -> Line {
        let reference = |&id| spaced([self.number(id), tick(&self.attempt.verdicts[id])]);
        Line::joined(obligations.iter().map(reference), ", ")
    }

    pub fn decorated(&self) -> Block {
        let proof = &self.attempt.proof;
        let mut entries: Entries = vec![(0, Entry::Assertion(proof.conclusion().pre.clone()), &[])];
        self.walk(proof.root, 0, false, &mut entries);
        let (first, last) = LISTING_ENDS;
        let n = entries.len().saturating_sub(first + last);
        entries.drain(first.min(entries.len())..(first + n).min(entries.len()));
        let lines =
            entries.iter().map(|(depth, entry, ids)| entry.line(self.system, *depth, self.references(ids)));
        let mut lines = lines.collect_vec();
        if n > 0 {
            let line = sign("⋮").followed_by(tr_line!("{n} line" | "{n} lines"));
            lines.insert(first, ListingLine { line, ..ListingLine::default() });
        }
        Block::Listing(lines)
    }

    /// Lists a node from just after its precondition up to its postcondition.
    fn walk(&self, id: NodeId, depth: usize, goes_on: bool, entries: &mut Entries<'a>) {
        let nodes = &self.attempt.proof.nodes;
        let Node { rule, command, post, premises, before, after, .. } = &nodes[id];
        let post_entry = (depth, Entry::Assertion(post.clone()), &[][..]);
        deeply(|| match (rule, &premises[..]) {
            (Rule::Compose, &[first, second]) => {
                self.walk(first, depth, true, entries);
                self.walk(second, depth, goes_on, entries);
            }
            (Rule::Consequence, &[premise]) => {
                if !before.is_empty() {
                    entries.push((depth, Entry::Consequence(nodes[premise].pre.clone()), before));
                }
                self.walk(premise, depth, goes_on, entries);
                if !after.is_empty() {
                    entries.push((depth, Entry::Consequence(post.clone()), after));
                }
            }
            (_, []) => {
                entries.extend([(depth, Entry::Command(command.clone(), goes_on), &[][..]), post_entry])
            }
            (_, premises) => {
                entries.push((depth, Entry::Head(command.clone()), before));
                for (place, &premise) in premises.iter().enumerate() {
                    if place > 0 {
                        entries.push((depth, Entry::Between(Op::of(command)), &[]));
                    }
                    entries.push((depth + 1, Entry::Assertion(nodes[premise].pre.clone()), &[]));
                    self.walk(premise, depth + 1, false, entries);
                }
                entries.extend([(depth, Entry::Close(goes_on), &[][..]), post_entry]);
            }
        });
    }

    pub fn obligations(&self) -> Vec<Block> {
        let (Attempt { proof, verdicts }, n) = (self.attempt, self.order.len());
        let (mut rows, mut blocks) = (Vec::new(), Vec::new());
        for &id in self.order.iter().filter(|id| n <= MOST_ROWS || !verdicts[**id].is_valid()).take(MOST_ROWS)
        {
            let obligation @ Obligation { hypothesis, goal, .. } = &proof.obligations[id];
            let row = |claim| {
                vec![self.number(id), purpose(obligation), claim, verdict(self.system, &verdicts[id])]
            };
            let claim = shown(&Op::Implies.on([hypothesis, goal]));
            if claim.width() <= WIDEST_OBLIGATION {
                rows.push(row(claim));
            } else {
                let blank = Line::default;
                rows.extend([
                    row(shown(hypothesis)),
                    vec![blank(), blank(), sign("⇒ ").and(shown(goal)), blank()],
                ]);
            }
        }
        if !rows.is_empty() {
            let header = vec![Line::default(), tr_line!("for"), tr_line!("obligation"), tr_line!("verdict")];
            blocks.extend([Block::Title(tr!("Obligations")), Block::Table(Table { header, rows })]);
        }
        if n > MOST_ROWS {
            blocks.push(Block::Caption(tr_line!(
                "Of {n} obligation, only the first that are not proved are listed."
                    | "Of {n} obligations, only the first that are not proved are listed."
            )));
        }
        blocks
    }
}

pub fn tick(validity: &Validity) -> Line {
    match validity {
        Validity::Valid => sign("✓"),
        Validity::Broken(..) => sign("✗").marked(Mark::Fault),
        Validity::Open(_) => sign("?").marked(Mark::Redex),
    }
}

pub fn verdict(system: &System, validity: &Validity) -> Line {
    let words = match validity {
        Validity::Valid => tr_line!("proved"),
        Validity::Broken(state, None) if state.is_empty() => tr_line!("false"),
        Validity::Broken(state, None) => tr_line!("false at {state}", state = written(system, state)),
        Validity::Broken(_, Some(operation)) => tr_line!("{term} has no value", term = shown(operation)),
        Validity::Open(_) => tr_line!("undecided"),
    };
    spaced([tick(validity), words])
}

fn purpose(obligation: &Obligation) -> Line {
    match obligation.aim {
        Aim::Decreases(_) => tr_line!("variant decreases"),
        _ if obligation.exit_of.is_some() => tr_line!("loop exit"),
        Aim::Post => tr_line!("postcondition"),
        Aim::Assertion => tr_line!("assertion"),
        Aim::Entry(_) => tr_line!("loop entry"),
        Aim::Kept(_) => tr_line!("invariant kept"),
        Aim::Bounded(_) => tr_line!("variant bounded"),
        Aim::Divisors => tr_line!("divisors"),
        Aim::Rewriting => tr_line!("consequence"),
    }
}
