//! Hoare logic for `%rules`, `--check`, `--exercise` and `--grade`.

mod abbreviations;
mod margins;

use super::prover::check::{Checker, Mark, Premise, is_same_command, rule_for, rule_named};
use super::prover::orders::is_stray;
use super::prover::tree::{Names, typed_triple};
use super::prover::{Rule, Triple, sheet};
use super::view::triple;
use crate::cell::Request;
use crate::cell::examiner::{Examiner, Marked, Unmarked};
use crate::cell::header::GivenOption;
use crate::cell::options::{HeaderOption, LATEX, OUTPUT, SOURCE, STYLE};
use crate::languages::{Language, Semantics};
use crate::notation::drawn;
use crate::notation::layout::{self, Entry};
use crate::topics::assertions::command::Command;
use crate::topics::assertions::notation::shown;
use crate::topics::assertions::reading;
use crate::topics::assertions::solver::Solver;
use crate::topics::exercises::marking::{Marking, tree_figure};
use crate::topics::separation;
use abbreviations::Abbreviations;
use engine::{System, Term};
use margins::Citation;
use report::{self, Block, Diagnostic, Font, Inference, Line, Outcome, Report, Span, Standing};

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

pub fn sheet(request: &mut Request) -> Result<Report, Diagnostic> {
    if let Some(GivenOption { option, span, .. }) = request
        .header
        .options
        .iter()
        .find(|given| ![&STYLE as &HeaderOption, &LATEX, &OUTPUT].contains(&given.option))
    {
        let message =
            tr!("The rules of Hoare logic are in no rules file, so `{option}` means nothing to them.");
        return Err(Diagnostic::new(span.clone(), message, tr!("`--latex` gives the sheet as LaTeX.")));
    }
    let has_heap = request.language == Language::Heap;
    let blocks =
        [sheet::sheet(!has_heap), if has_heap { separation::figure::sheet() } else { Vec::new() }].concat();
    Ok(Report { blocks, ..Report::new(Outcome::Done, Line::default()) })
}

/// Refuses the options that are about a proof tree, which a proof over a heap does not have.
pub fn refuse_heap(request: &Request) -> Result<(), Diagnostic> {
    let is_about_trees = |given: &&GivenOption| given.option.takes_over.is_some() || given.option == &SOURCE;
    match request.header.options.iter().find(is_about_trees).filter(|_| request.language == Language::Heap) {
        None => Ok(()),
        Some(GivenOption { option, span, .. }) => Err(Diagnostic::new(
            span.clone(),
            tr!("`{option}` is for the proof trees of `%%imp hoare`."),
            tr!("With a heap, write assertions between the commands: each is checked."),
        )),
    }
}

fn ask(request: &mut Request) -> Result<Report, Diagnostic> {
    refuse_heap(request)?;
    let (goal, read) = triple(request, request.body)?;
    let (system, parts) = (&*read.system, [&goal.pre, &goal.program, &goal.post]);
    let mut report = Report::new(Outcome::Done, Line::default());
    report.note(tr!("Write the proof tree: its conclusion first, and each premise indented under it."));
    report.facts.result = typed_triple(system, parts, GOAL_ROOM);
    let figure = Inference {
        conclusion: Names::new(system).triple(system, parts),
        standing: Standing::Hole,
        ..Inference::default()
    };
    report.blocks = [Block::Tree(None, figure)]
        .into_iter()
        .chain(report.facts.result.clone().map(Block::Source))
        .collect();
    Ok(report)
}

fn mark(request: &mut Request, text: &str, is_asked: bool) -> Result<Marked, Diagnostic> {
    refuse_heap(request)?;
    let question = is_asked.then(|| triple(request, request.body)).transpose()?;
    let system = request.system(Semantics::BigStep)?;
    Ok(marking(request, &system, text, question.as_ref().map(|(question, _)| question)))
}

fn read(request: &mut Request, text: &str, entry: &Entry, names: &Abbreviations) -> Result<Claim, Unmarked> {
    request.budget.charge(20_000)?;
    let (span, rule, side) = margins::split(text, entry);
    let line = ["|-", "⊢", "|=", "⊨"]
        .iter()
        .fold(&text[span.clone()], |line, sign| line.strip_prefix(sign).unwrap_or(line))
        .trim_start();
    let start = span.end - line.len();
    let too_long = || {
        Diagnostic::new(
            span.clone(),
            tr!("This line is too long once its names are written out."),
            tr!("A name must not stand in its own meaning."),
        )
    };
    let whole = names.expand(line).ok_or_else(too_long)?;
    request.budget.charge(100 * whole.len() as u64)?;
    let mut conditions = Vec::new();
    if let Some(side) = side {
        for condition in margins::conditions(&names.expand(&text[side.clone()]).ok_or_else(too_long)?) {
            request.budget.charge(20_000)?;
            conditions.push(
                reading::assertion(request, condition)
                    .map_err(|fault| Diagnostic { span: side.clone(), ..fault })?,
            );
        }
    }
    let claim = match &whole {
        _ if whole.contains('?') => Ok(Claim::Hole(line.chars().take(WIDEST_LINE).collect())),
        _ if whole.contains('{') || entry.parent.is_none() => {
            triple(request, &whole).map(|(triple, _)| Claim::Triple(triple, rule, conditions))
        }
        _ => reading::assertion(request, &whole).map(Claim::Condition),
    };
    let place = |own: &Span| if whole == line { start + own.start..start + own.end } else { span.clone() };
    Ok(claim.map_err(|fault| Diagnostic { span: place(&fault.span), ..fault })?)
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
    let claims =
        entries.iter().map(|entry| read(request, text, entry, &names)).collect::<Result<Vec<_>, _>>()?;
    let mut below = vec![Vec::new(); entries.len()];
    entries
        .iter()
        .enumerate()
        .for_each(|(index, entry)| entry.parent.into_iter().for_each(|parent| below[parent].push(index)));
    let solver = Solver::new(request.host, request.budget);
    let checker = Checker { system, solver: &solver };
    let is_total = question.is_some_and(|goal| {
        goal.annotated.subterms().any(|part| matches!(Command::of(part), Command::Variant(_)))
    });
    let mut marks: Vec<_> = entries.iter().map(|_| (None, Mark::Right)).collect();
    for index in (0..entries.len()).rev() {
        if let Claim::Triple(node, named, _) = &claims[index] {
            let rule = rule_for(node, &[]);
            let is_by_it =
                !matches!(named, Citation::Named(name) if rule_named(name) == Some(Rule::Consequence));
            for at in below[index].iter().filter(|_| is_by_it) {
                if let (Claim::Triple(premise, ..), Mark::Right) = (&claims[*at], &marks[*at].1)
                    && !is_same_command(&premise.program, &node.program)
                    && is_stray(rule, node, premise)
                {
                    marks[*at].1 = Mark::Wrong(Line::words("this command is no part of its conclusion's."));
                }
            }
        }
        marks[index] = match &claims[index] {
            Claim::Hole(_) => continue,
            Claim::Condition(assertion) => (None, checker.condition(assertion)?),
            Claim::Triple(node, named, conditions) => {
                let premise = |at: &usize| match &claims[*at] {
                    Claim::Triple(triple, ..) => Some(Premise {
                        line: entries[*at].number,
                        triple,
                        is_wrong: matches!(marks[*at].1, Mark::Wrong(_)),
                    }),
                    _ => None,
                };
                let premises: Vec<_> = below[index].iter().filter_map(premise).collect();
                let may_lack = below[index].iter().any(|at| matches!(claims[*at], Claim::Hole(_)));
                let rule = match named {
                    Citation::Named(name) => rule_named(name),
                    _ => Some(rule_for(node, &premises)),
                };
                let mark = match rule {
                    None => Mark::Wrong(Line::prose(
                        "there is no rule of this name. `%rules imp hoare` shows the rules.",
                    )),
                    Some(Rule::While) if is_total => Mark::Wrong(Line::prose(
                        "the question asks for termination, so a loop needs `while-total`.",
                    )),
                    Some(rule) => match checker.node(rule, node, &premises, may_lack)? {
                        Mark::Right if !may_lack => {
                            checker.side_conditions(rule, node, &premises, conditions)?
                        }
                        mark => mark,
                    },
                };
                match (named, mark) {
                    // The rule is what is asked for, so neither the figure nor a slip may name it.
                    (Citation::Open, Mark::Wrong(_)) => {
                        (None, Mark::Wrong(Line::words("no rule gives this line from its premises.")))
                    }
                    (Citation::Open, mark) => (None, mark),
                    (named, mark) => (rule.filter(|_| *named != Citation::Absent || !may_lack), mark),
                }
            }
        };
    }
    if let (Claim::Triple(root, ..), Mark::Right) = (&claims[0], &marks[0].1) {
        marks[0].1 = checker.conclusion(root)?;
    }
    if let (Some(question), Claim::Triple(root, ..)) = (question, &claims[0])
        && let mark @ (Mark::Wrong(_) | Mark::Undecided(_)) = checker.answers(root, question)?
    {
        marks[0].1 = mark;
    }
    let mut marking = Marking {
        count: entries.len(),
        blocks: figure(system, &entries, &claims, &marks),
        ..Marking::default()
    };
    for ((entry, claim), (_, mark)) in entries.iter().zip(&claims).zip(marks) {
        marking.holes.extend(
            matches!(claim, Claim::Hole(_) | Claim::Triple(_, Citation::Open, _)).then_some(entry.number),
        );
        match mark {
            Mark::Wrong(slip) => marking.slips.push((entry.number, slip)),
            Mark::Undecided(doubt) if marking.undecided.is_none() => {
                marking.undecided = Some(entry.number);
                marking.blocks.insert(0, Block::Text(Line::prose(&doubt.sentence(&request.budget.limits))));
            }
            _ => {}
        }
    }
    Ok(marking.report())
}

fn figure(
    system: &System,
    entries: &[Entry],
    claims: &[Claim],
    marks: &[(Option<Rule>, Mark)],
) -> Vec<Block> {
    let mut names = Names::new(system);
    let triples: Vec<_> = claims
        .iter()
        .take(200)
        .filter_map(|claim| if let Claim::Triple(triple, ..) = claim { Some(triple) } else { None })
        .collect();
    if triples
        .iter()
        .any(|each| names.triple(system, [&each.pre, &each.program, &each.post]).width() > WIDEST_LINE + 20)
    {
        names.abbreviate(&triples.iter().map(|each| &each.program).collect::<Vec<_>>());
    }
    let draw = |index: usize| {
        let (rule, mark) = &marks[index];
        let mut node = match &claims[index] {
            Claim::Hole(text) => {
                let hole = Line::of(Font::Sign, format!(" {text} ")).marked(report::Mark::Redex);
                return Inference::bare(hole.then(Font::Words, format!(" line {}", entries[index].number)));
            }
            Claim::Condition(assertion) => Inference::bare(shown(assertion)),
            Claim::Triple(each, ..) => Inference {
                conclusion: names.triple(system, [&each.pre, &each.program, &each.post]),
                ..Inference::default()
            },
        };
        (node.rule, node.tooltip) =
            rule.map(|rule| (sheet::label(rule), sheet::in_one_line(rule))).unwrap_or_default();
        let is_open = matches!(claims[index], Claim::Triple(_, Citation::Open, _));
        if is_open {
            node.rule = Line::of(Font::Sign, "?").marked(report::Mark::Redex);
        }
        // A slip may speak of its node's premises by their lines.
        let is_below_slip =
            entries[index].parent.is_some_and(|parent| matches!(marks[parent].1, Mark::Wrong(_)));
        if is_open || is_below_slip || !matches!(mark, Mark::Right) {
            node.conditions = Line::words(format!("line {}", entries[index].number));
        }
        if let Mark::Wrong(slip) = mark {
            (node.standing, node.tooltip) = (Standing::Wrong, slip.plain());
            node.conclusion = node.conclusion.marked(report::Mark::Fault);
        }
        node
    };
    let parents: Vec<_> = entries.iter().map(|entry| entry.parent).collect();
    let focus = marks.iter().position(|(_, mark)| matches!(mark, Mark::Wrong(_))).unwrap_or(0);
    [tree_figure(&parents, focus, draw), names.finish()].concat()
}
