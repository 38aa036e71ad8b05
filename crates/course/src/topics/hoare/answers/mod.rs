//! A student's proof tree, for `--check`, `--exercise` and `--grade`.

mod abbreviations;
mod check;
mod margins;
mod orders;

use itertools::Itertools;

use super::rules::Rule;
use super::tree::{Names, typed_triple};
use super::view::read_triple;
use crate::cell::Request;
use crate::cell::examiner::{Examiner, Marked, Unmarked};
use crate::languages::Semantics;
use crate::notation::drawn;
use crate::notation::layout::{self, Entry};
use crate::topics::assertions::reading::{self, Annotated};
use crate::topics::assertions::{Op, Solver, Triple, contains, noted, shown, sign};
use crate::topics::exercises::marking::{Marking, tree_figure};
use abbreviations::Abbreviations;
use check::{Checker, Step, Verdict, rule_for};
use engine::{Stop, System, Term};
use margins::Citation;
use orders::{Premise, is_same_command, is_stray};
use report::{Block, Diagnostic, Inference, Mark, Outcome, Report, Span, Standing};

pub const EXAMINER: Examiner = Examiner { ask, mark };

const GOAL_ROOM: usize = 4_000;
/// A line wider than this has its long parts named.
const WIDEST_LINE: usize = 60;

enum Claim {
    /// With the side conditions that follow its rule's name.
    Triple(Triple, Citation, Vec<Term>),
    /// A side condition, written as a premise.
    Condition(Term),
    /// A line with a `?` in it.
    Hole(String),
}

/// A line of the tree, as it is marked.
struct Row {
    number: usize,
    claim: Claim,
    premises: Vec<usize>,
    /// The rule that is drawn beside it.
    rule: Option<Rule>,
    verdict: Verdict,
}

impl Row {
    fn triple(&self) -> Option<&Triple> {
        if let Claim::Triple(triple, ..) = &self.claim { Some(triple) } else { None }
    }

    fn is_wrong(&self) -> bool {
        matches!(self.verdict, Verdict::Wrong(_))
    }

    fn has_hole(&self) -> bool {
        matches!(self.claim, Claim::Hole(_) | Claim::Triple(_, Citation::Open, _))
    }
}

fn ask(request: &mut Request) -> Result<Report, Diagnostic> {
    let (goal, Annotated { system, .. }) = read_triple(request, request.body)?;
    let mut report = noted(
        Outcome::Done,
        tr_line!("Write the proof tree: its conclusion first, and each premise indented under it."),
    );
    report.facts.result = typed_triple(&system, goal.terms(), GOAL_ROOM);
    let conclusion = Names::new(&system).triple(goal.terms());
    let hole = Inference { standing: Standing::Hole, ..Inference::bare(conclusion) };
    report.blocks.push(Block::Tree(None, hole));
    report.blocks.extend(report.facts.result.clone().map(Block::Source));
    Ok(report)
}

fn mark(request: &mut Request, text: &str, is_asked: bool) -> Result<Marked, Diagnostic> {
    let question = if is_asked { Some(read_triple(request, request.body)?.0) } else { None };
    let system = request.system(Semantics::BigStep)?;
    Ok(marking(request, &system, text, question.as_ref()))
}

fn read<'t>(
    request: &mut Request,
    text: &'t str,
    entry: &Entry,
    names: &Abbreviations,
) -> Result<Claim, Unmarked> {
    request.budget.charge(20_000)?;
    let (span, rule, side) = margins::split(text, entry);
    let strip = |line: &'t str, sign| line.strip_prefix(sign).unwrap_or(line);
    let line = ["|-", "⊢", "|=", "⊨"].into_iter().fold(&text[span.clone()], strip).trim_start();
    let start = span.end - line.len();
    let too_long = || {
        let message = tr!("This line is too long once its names are written out.");
        Diagnostic::new(span.clone(), message, tr!("A name must not stand in its own meaning."))
    };
    let whole = names.expand(line).ok_or_else(too_long)?;
    request.budget.charge(100 * whole.len() as u64)?;
    let mut conditions = Vec::new();
    if let Some(side) = side {
        for condition in margins::conditions(&names.expand(&text[side.clone()]).ok_or_else(too_long)?) {
            request.budget.charge(20_000)?;
            conditions.push(reading::assertion_at(request, condition, &side)?);
        }
    }
    let claim = match &whole {
        _ if whole.contains('?') => Ok(Claim::Hole(line.chars().take(WIDEST_LINE).collect())),
        _ if whole.contains('{') || entry.parent.is_none() => {
            read_triple(request, &whole).map(|(triple, _)| Claim::Triple(triple, rule, conditions))
        }
        _ => reading::assertion(request, &whole).map(Claim::Condition),
    };
    let place = |at: &Span| if whole == line { start + at.start..start + at.end } else { span.clone() };
    Ok(claim.map_err(|error| Diagnostic { span: place(&error.span), ..error })?)
}

fn marking(request: &mut Request, system: &System, text: &str, question: Option<&Triple>) -> Marked {
    let mut lines = layout::lines(text);
    let names = Abbreviations::take(text, &mut lines);
    let entries = if drawn::has_bars(text, &lines) {
        drawn::outline(text, &lines)?
    } else {
        margins::unnumber(text, &mut lines);
        layout::outline(text, &lines)?
    };
    let mut rows: Vec<Row> = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let (number, claim) = (entry.number, read(request, text, entry, &names)?);
        rows.push(Row { number, claim, premises: Vec::new(), rule: None, verdict: Verdict::Right });
        if let Some(parent) = entry.parent {
            rows[parent].premises.push(index);
        }
    }
    let checker = Checker { system, solver: Solver::new(request.host, request.budget) };
    let asks_termination = question.is_some_and(|goal| contains(&goal.annotated, Op::Variant));
    for index in (0..rows.len()).rev() {
        (rows[index].rule, rows[index].verdict) = judge(&checker, &mut rows, index, asks_termination)?;
    }
    if let Row { claim: Claim::Triple(root, ..), verdict, .. } = &mut rows[0] {
        if let Verdict::Right = verdict {
            *verdict = checker.conclusion(root)?;
        }
        match question.map(|question| checker.answers(root, question)).transpose()? {
            None | Some(Verdict::Right) => {}
            Some(other) => *verdict = other,
        }
    }
    let mut marking =
        Marking { count: rows.len(), blocks: figure(system, &entries, &rows), ..Marking::default() };
    marking.holes = rows.iter().filter(|row| row.has_hole()).map(|row| row.number).collect();
    for row in rows {
        match row.verdict {
            Verdict::Wrong(slip) => marking.slips.push((row.number, slip)),
            Verdict::Undecided(reason) if marking.undecided.is_none() => {
                marking.undecided = Some(row.number);
                marking.blocks.insert(0, Block::Text(reason.sentence(&request.budget.limits)));
            }
            _ => {}
        }
    }
    Ok(marking.report())
}

/// The rule to draw and the verdict, for a row whose premises have theirs. A stray premise is blamed here.
fn judge(
    checker: &Checker,
    rows: &mut [Row],
    index: usize,
    asks_termination: bool,
) -> Result<(Option<Rule>, Verdict), Stop> {
    let (earlier, later) = rows.split_at_mut(index + 1);
    let row = &earlier[index];
    let (node, citation, conditions) = match &row.claim {
        Claim::Hole(_) => return Ok((None, Verdict::Right)),
        Claim::Condition(assertion) => return Ok((None, checker.condition(assertion)?)),
        Claim::Triple(node, citation, conditions) => (node, citation, conditions),
    };
    let named = if let Citation::Named(name) = citation { Some(Rule::named(name)) } else { None };
    let places = row.premises.iter().map(|premise| premise - index - 1);
    for place in places.clone().filter(|_| named != Some(Some(Rule::Consequence))) {
        if let Row { claim: Claim::Triple(premise, ..), verdict: verdict @ Verdict::Right, .. } =
            &mut later[place]
            && !is_same_command(&premise.program, &node.program)
            && is_stray(node, premise)
        {
            *verdict = Verdict::Wrong(tr_line!("this command is no part of its conclusion's."));
        }
    }
    let below = places.map(|place| &later[place]);
    let has_hole = below.clone().any(|row| matches!(row.claim, Claim::Hole(_)));
    let premises = below
        .filter_map(|row| Some(Premise { line: row.number, triple: row.triple()?, is_wrong: row.is_wrong() }))
        .collect_vec();
    let rule = named.unwrap_or_else(|| Some(rule_for(node, &premises)));
    let verdict = match rule {
        None => {
            Verdict::Wrong(tr_line!("there is no rule of this name. `%rules imp hoare` shows the rules."))
        }
        Some(Rule::While) if asks_termination => {
            Verdict::Wrong(tr_line!("the question asks for termination, so a loop needs `while-total`."))
        }
        Some(rule) => checker.step(Step { rule, node, premises: &premises, has_hole }, conditions)?,
    };
    Ok(match (citation, verdict) {
        // The rule is what is asked for, so neither the figure nor a slip may name it.
        (Citation::Open, Verdict::Wrong(_)) => {
            (None, Verdict::Wrong(tr_line!("no rule gives this line from its premises.")))
        }
        (Citation::Open, verdict) => (None, verdict),
        (Citation::Absent, verdict) if has_hole => (None, verdict),
        (_, verdict) => (rule, verdict),
    })
}

fn figure(system: &System, entries: &[Entry], rows: &[Row]) -> Vec<Block> {
    let (mut names, triples) = (Names::new(system), rows.iter().take(200).filter_map(Row::triple));
    if triples.clone().any(|each| names.triple(each.terms()).width() > WIDEST_LINE + 20) {
        names.abbreviate(triples.map(|each| &each.program));
    }
    let parents = entries.iter().map(|entry| entry.parent).collect_vec();
    let draw = |index: usize| {
        let row = &rows[index];
        let place = tr_line!("line {number}", number = row.number);
        let mut node = match (&row.claim, row.rule) {
            (Claim::Hole(text), _) => {
                return Inference::bare(sign(&format!(" {text} ")).marked(Mark::Redex).followed_by(place));
            }
            (Claim::Condition(assertion), _) => Inference::bare(shown(assertion)),
            (Claim::Triple(each, ..), Some(rule)) => rule.inference(names.triple(each.terms())),
            (Claim::Triple(each, ..), None) => {
                Inference { conclusion: names.triple(each.terms()), ..Inference::default() }
            }
        };
        if row.has_hole() {
            node.rule = sign("?").marked(Mark::Redex);
        }
        // A slip may refer to its node's premises by their lines.
        let is_below_slip = parents[index].is_some_and(|parent| rows[parent].is_wrong());
        if row.has_hole() || is_below_slip || !matches!(row.verdict, Verdict::Right) {
            node.conditions = place;
        }
        if let Verdict::Wrong(slip) = &row.verdict {
            (node.standing, node.tooltip) = (Standing::Wrong, slip.plain());
            node.conclusion = node.conclusion.marked(Mark::Fault);
        }
        node
    };
    let focus = rows.iter().position(Row::is_wrong).unwrap_or(0);
    [tree_figure(&parents, focus, draw), names.finish()].concat()
}
