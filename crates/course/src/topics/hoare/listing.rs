//! A proof as a decorated program, and the table of its obligations.

use super::{Aim, Attempt, Obligation, Rule};
use crate::topics::assertions::command::Command;
use crate::topics::assertions::decide::Validity;
use crate::topics::assertions::formula::Op;
use crate::topics::assertions::layout::{code, keyword, listing, sign, spaced, written};
use crate::topics::assertions::notation::{braced, shown};
use engine::{System, Term, deeply};
use report::{Block, Line, ListingLine, Mark, Table, counted};

const MOST_ROWS: usize = 40;
/// A wider one has its goal on a row of its own.
const WIDEST_OBLIGATION: usize = 56;

enum Entry<'p> {
    /// With the obligations that lead to it from the assertion above.
    Assertion(&'p Term, &'p [usize]),
    /// With what follows it on its line.
    Command(&'p Term, &'static str),
    /// What opens a compound command, with its own obligations.
    Head(&'p Term, &'p [usize]),
    Between(&'static str),
    Close(&'static str),
}

/// A proof with its obligations numbered.
pub struct Sheet<'a> {
    pub system: &'a System,
    pub attempt: &'a Attempt,
    pub order: Vec<usize>,
    numbers: Vec<usize>,
}

impl<'a> Sheet<'a> {
    pub fn new(system: &'a System, attempt: &'a Attempt) -> Self {
        let (order, mut numbers) = (attempt.proof.reading_order(), vec![0; attempt.verdicts.len()]);
        order.iter().zip(1..).for_each(|(obligation, number)| numbers[*obligation] = number);
        Self { system, attempt, order, numbers }
    }

    pub fn number(&self, obligation: usize) -> String {
        format!("({})", self.numbers[obligation])
    }

    /// "(1) ✓, (2) ✗".
    pub fn references(&self, obligations: &[usize]) -> Line {
        let reference =
            |index: &usize| spaced([Line::words(self.number(*index)), tick(&self.attempt.verdicts[*index])]);
        Line::joined(obligations.iter().map(reference), ", ")
    }

    pub fn decorated(&self) -> Block {
        let root = self.attempt.proof.root;
        let mut entries = vec![(0, Entry::Assertion(&self.attempt.proof.nodes[root].pre, &[]))];
        self.walk(root, 0, "", &mut entries);
        listing(&entries, |(depth, entry)| {
            let (line, obligations) = self.line(entry);
            let offset =
                if let Entry::Assertion(..) = entry { assertion_offset(!obligations.is_empty()) } else { 0 };
            ListingLine { depth: depth + offset, line, remark: self.references(obligations) }
        })
    }

    /// Lists a node from just after its precondition up to its postcondition.
    fn walk(&self, index: usize, depth: usize, end: &'static str, entries: &mut Vec<(usize, Entry<'a>)>) {
        let nodes = &self.attempt.proof.nodes;
        let node = &nodes[index];
        deeply(|| match (node.rule, &node.premises[..]) {
            (Rule::Compose, &[first, second]) => {
                self.walk(first, depth, ";", entries);
                self.walk(second, depth, end, entries);
            }
            (Rule::Consequence, &[premise]) => {
                entries.extend(
                    (!node.before.is_empty())
                        .then(|| (depth, Entry::Assertion(&nodes[premise].pre, &node.before))),
                );
                self.walk(premise, depth, end, entries);
                entries.extend(
                    (!node.after.is_empty()).then(|| (depth, Entry::Assertion(&node.post, &node.after))),
                );
            }
            (_, []) => entries.extend([
                (depth, Entry::Command(&node.command, end)),
                (depth, Entry::Assertion(&node.post, &[])),
            ]),
            (rule, premises) => {
                entries.push((depth, Entry::Head(&node.command, &node.before)));
                for (place, &premise) in premises.iter().enumerate() {
                    entries.extend(
                        (place > 0)
                            .then_some((depth, Entry::Between(if rule == Rule::If { "else" } else { "or" }))),
                    );
                    entries.push((depth + 1, Entry::Assertion(&nodes[premise].pre, &[])));
                    self.walk(premise, depth + 1, "", entries);
                }
                entries.extend([(depth, Entry::Close(end)), (depth, Entry::Assertion(&node.post, &[]))]);
            }
        });
    }

    fn line(&self, entry: &Entry<'a>) -> (Line, &'a [usize]) {
        match *entry {
            Entry::Assertion(assertion, []) => (braced(shown(assertion)), &[]),
            Entry::Assertion(assertion, obligations) => {
                (sign("⇒ ").and(braced(shown(assertion))), obligations)
            }
            Entry::Command(command, end) => (code(self.system, command).and(sign(end)), &[]),
            Entry::Head(command, obligations) => (head(self.system, command), obligations),
            Entry::Between(word) => (spaced([sign(")"), keyword(word), sign("(")]), &[]),
            Entry::Close(end) => (sign(")").and(sign(end)), &[]),
        }
    }

    pub fn obligations(&self) -> Vec<Block> {
        let row = |index: usize| {
            let obligation = &self.attempt.proof.obligations[index];
            let claim = Op::Implies.on([&obligation.hypothesis, &obligation.goal]);
            let verdict = verdict(self.system, &self.attempt.verdicts[index]);
            let row = |claim| {
                vec![Line::words(self.number(index)), Line::words(purpose(obligation)), claim, verdict]
            };
            match shown(&claim) {
                whole if whole.width() <= WIDEST_OBLIGATION => vec![row(whole)],
                _ => {
                    let goal = vec![
                        Line::default(),
                        Line::default(),
                        sign("⇒ ").and(shown(&obligation.goal)),
                        Line::default(),
                    ];
                    vec![row(shown(&obligation.hypothesis)), goal]
                }
            }
        };
        let is_listed =
            |index: &usize| self.order.len() <= MOST_ROWS || !self.attempt.verdicts[*index].is_valid();
        let listed: Vec<_> = self.order.iter().copied().filter(is_listed).take(MOST_ROWS).collect();
        let more = (listed.len() < self.order.len()).then(|| {
            let all = counted(self.order.len() as u64, "obligation", "obligations");
            Block::Caption(Line::words(tr!("Of {all}, only the first that are not proved are listed.")))
        });
        let header = ["", "for", "obligation", "verdict"].map(Line::words).into();
        let rows: Vec<_> = listed.into_iter().flat_map(row).collect();
        let table = (!rows.is_empty())
            .then(|| [Block::Title("Obligations".into()), Block::Table(Table { header, rows })]);
        table.into_iter().flatten().chain(more).collect()
    }
}

/// Assertions stand further right than commands, with their braces in line whether or not a `⇒` leads.
pub fn assertion_offset(follows: bool) -> usize {
    3 - usize::from(follows)
}

/// The first line of a compound command.
pub fn head(system: &System, command: &Term) -> Line {
    let open = match Command::of(command) {
        Command::If(guard, ..) => spaced([keyword("if"), code(system, guard), keyword("then")]),
        Command::While(guard, _) => spaced([keyword("while"), code(system, guard), keyword("do")]),
        Command::Local(name, value, _) => {
            spaced([keyword("local"), shown(&name.into()), sign(":="), code(system, value), keyword("in")])
        }
        _ => Line::default(),
    };
    spaced([open, sign("(")])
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
        Validity::Valid => Line::words("proved"),
        Validity::Broken(state, None) if state.is_empty() => Line::words("false"),
        Validity::Broken(state, None) => spaced([Line::words("false at"), written(system, state)]),
        Validity::Broken(_, Some(operation)) => spaced([shown(operation), Line::words("has no value")]),
        Validity::Open(_) => Line::words("undecided"),
    };
    spaced([tick(validity), words])
}

fn purpose(obligation: &Obligation) -> &'static str {
    match obligation.aim {
        Aim::Decreases(_) => "variant decreases",
        _ if obligation.exit_of.is_some() => "loop exit",
        Aim::Post => "postcondition",
        Aim::Assertion => "assertion",
        Aim::Entry(_) => "loop entry",
        Aim::Kept(_) => "invariant kept",
        Aim::Bounded(_) => "variant bounded",
        Aim::Divisors => "divisors",
        Aim::Rewriting => "consequence",
    }
}
