//! `%%derive`: a goal's derivations, and the values that they give its unknowns.

mod call;
pub mod iterates;
mod solution;

use std::rc::Rc;

use super::rocq::Script;
use crate::cell::examiner::Examiner;
use crate::cell::options::EXPECT;
use crate::cell::{self, Detail, Request, as_source, expect};
use crate::figures::wording::{self, brief};
use crate::notation::{Asked, Reader};
use crate::runs::facts::Scribe;
use crate::runs::query::{self, Proved, Undecided, Verdict};
use crate::topics::exercises::{Question, by_rules};
use crate::topics::relations::rocq::untranslated;
use crate::topics::relations::{ALL, COINDUCTIVE, ROCQ};
use engine::rule::Clause;
use engine::run::Ending;
use engine::run::solve::{Open, Sketch, Status, unshared_size};
use engine::syntax::{Primitive, Role};
use engine::{Name, Stop, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report, Room, Table, grouped};

pub const EXAMINER: Examiner = Examiner {
    ask: |request| by_rules::ask(request, question),
    mark: |request, text, is_asked| by_rules::mark(request, text, is_asked.then_some(question)),
};

const DRAWN_NODES: usize = 1_500;
const MOST_ROWS: usize = 50;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let (system, body) = (request.named_system()?, request.body);
    let notation = request.notation(&system)?;
    let mut reader = Reader::new(&notation, body);
    let asked = match (reader.asked(), reader.stop()) {
        (_, Some(stop)) => return Ok(cell::stopped(stop, &request.budget.limits)),
        (asked, None) => asked?,
    };
    // Checked here, since only these rules can tell what an expected value stands for.
    let expected = request.header.remove(&EXPECT);
    let query = Query::new(request, &system, &asked, reader.unknowns());
    let mut report = match &asked {
        Asked::Judgement(_) => query.run().unwrap_or_else(|stop| Ok(stopped(stop, request)))?,
        Asked::Call(call) => query.call(call)?,
    };
    if let Some(expected) = expected {
        let respelt = solution::respelt(&notation, &query.goal, &query.unknowns, &expected.text);
        expect::check(&expected, &mut report, |text, report| {
            expect::is_plain_result(text, report) || expect::is_plain_result(&respelt, report)
        });
    }
    Ok(report)
}

fn question(request: &mut Request, system: &Rc<System>) -> Result<Question, Diagnostic> {
    let body = request.body;
    Reader::new(&request.notation(system)?, body).goal().map(Question::Derive)
}

fn stopped(stop: Stop, request: &Request) -> Report {
    let mut report = Report::new(Outcome::Limit, Line::default());
    report.note(tr!("The search has found no derivation, and has not ruled one out."));
    report.note(wording::limit(stop, &request.budget.limits, wording::Unit::SearchSteps));
    report
}

struct Query<'a> {
    request: &'a Request<'a>,
    system: &'a System,
    goal: Open,
    /// As they were written, with their `?`.
    unknowns: Vec<String>,
}

impl<'a> Query<'a> {
    /// For a call, the goal is the term that it is said to equal.
    fn new(request: &'a Request<'a>, system: &'a System, asked: &Asked, unknowns: Vec<String>) -> Self {
        let goal = match asked {
            Asked::Judgement(judgement) => query::sorted(system, judgement.clone(), unknowns.len()),
            Asked::Call(call) => match call.result.clone() {
                Some((Term::Unknown(index), sort)) => {
                    Open { terms: vec![Term::Unknown(index)], sorts: vec![sort; unknowns.len()] }
                }
                result => {
                    query::sorted(system, result.map_or(Term::FILLER, |(term, _)| term), unknowns.len())
                }
            },
        };
        Self { request, system, goal, unknowns }
    }

    fn run(&self) -> Result<Result<Report, Diagnostic>, Stop> {
        let (header, budget) = (&self.request.header, self.request.budget);
        let kept = if self.request.detail() == Detail::Data || header.has(&ROCQ) {
            Room::ENTRIES
        } else {
            DRAWN_NODES
        };
        let verdict = if header.has(&COINDUCTIVE) {
            query::coinductive(self.system, budget, &self.goal, kept)?
        } else {
            query::inductive(self.system, budget, &self.goal, header.has(&ALL), kept)?
        };
        Ok(match verdict {
            Verdict::Proved(proved)
                if !header.has(&ALL) && proved.sketches[0].count() > budget.limits.steps =>
            {
                let mut report = Report::new(Outcome::Limit, Line::default());
                report.note(wording::limit(Stop::Steps, &budget.limits, wording::Unit::Nodes));
                Ok(report)
            }
            Verdict::Proved(proved) => {
                let mut report = self.proved(&proved)?;
                self.for_rocq(&proved.sketches[0], &mut report).map(|()| report)
            }
            Verdict::Refuted(sketch) => Ok(self.refuted(sketch)?),
            Verdict::Undecided(Undecided::Stopped(stop)) => return Err(stop),
            Verdict::Undecided(Undecided::Waiting | Undecided::Named) => {
                let mut report = Report::new(Outcome::Unknown, Line::default());
                report.note(tr!(
                    "A side condition needs a state or a context that the goal leaves unknown, and those cannot be guessed. Write it in the goal."
                ));
                Ok(report)
            }
        })
    }

    fn draw(&self, sketch: &Sketch, ending: Ending, report: &mut Report) -> Result<(), Stop> {
        let (system, budget) = (self.system, &self.request.budget.for_describing());
        let Some(proof) = sketch.clone().with_unknowns(budget, self.names(sketch)?)?.proof(system) else {
            return Ok(());
        };
        self.request.show_proof(
            &Scribe { system, language: self.request.language, budget },
            &proof,
            ending,
            report,
        );
        Ok(())
    }

    fn proved(&self, proved: &Proved) -> Result<Report, Stop> {
        let (first, solution) = (&proved.sketches[0], self.solution(&proved.conclusions[0])?);
        let answer = if solution.values.is_empty() {
            brief(self.system, &self.goal.terms[0])
        } else {
            self.line(&solution)
        };
        let mut report = Report::new(Outcome::Holds, answer);
        (report.size, report.facts.count) =
            (Some(tr!("{n} node" | "{n} nodes", n = first.count())), Some(first.count()));
        report.facts.state =
            self.ended(&proved.conclusions[0], &mut Room::default()).and_then(|ended| ended.state);
        if solution.values.iter().any(|(_, value)| {
            value.subterms().any(|part| part.as_name().is_some_and(|name| name.text().starts_with('?')))
        }) {
            report.note(if self.generalises(first) {
                tr!("Not every term will do for an unknown that is left: `gen` has taken it to hold none of the variables that it quantifies.")
            } else {
                tr!("An unknown that is left may be any term of its sort.")
            });
        }
        if first.nodes.iter().any(|node| matches!(node.status, Status::Again(_))) {
            report.note(tr!(
                "The derivation is cyclic: a marked goal rests on itself, so it unfolds to an infinite tree."
            ));
        }
        if !self.request.header.has(&ALL) {
            return self.draw(first, Ending::Finished, &mut report).map(|()| report);
        }
        self.list(proved, &mut report)?;
        for (number, sketch) in proved.sketches.iter().enumerate() {
            report.blocks.push(Block::Title(tr!("Derivation {number}", number = number + 1)));
            self.draw(sketch, Ending::Finished, &mut report)?;
        }
        if proved.count > proved.sketches.len() as u64 {
            report.blocks.push(Block::Caption(tr_line!(
                "The first are drawn; `petitpas run --format json` lists more."
            )));
        }
        Ok(report)
    }

    /// Whether a derivation may use `gen`. Of a large one, only some of the rules are known.
    fn generalises(&self, sketch: &Sketch) -> bool {
        let is_call =
            |part: &Term| self.system.grammar().role(part) == Some(Role::Primitive(Primitive::Generalise));
        let calls = |clause: &Clause| clause.patterns().flat_map(Term::subterms).any(is_call);
        if sketch.count() > sketch.nodes.len() as u64 || self.request.header.has(&ALL) {
            self.system.definition.rules.iter().any(|rule| calls(&rule.clause))
        } else {
            sketch.nodes.iter().filter_map(|node| node.instance).any(|rule| calls(self.system.clause(rule)))
        }
    }

    /// What `--all` adds.
    fn list(&self, proved: &Proved, report: &mut Report) -> Result<(), Stop> {
        let is_complete = proved.unfinished.is_none() && !proved.are_endless && proved.count < u64::MAX;
        let n = proved.count;
        report.size = Some(if is_complete {
            tr!("{n} derivation" | "{n} derivations")
        } else {
            tr!("{n} derivation at least" | "{n} derivations at least")
        });
        if proved.are_endless {
            report.note(tr!(
                "A judgement here can be derived from itself, so there is no end of other derivations."
            ));
        }
        match proved.unfinished {
            Some(Undecided::Stopped(stop)) => report.note(tr!(
                "There may be others. {limit}",
                limit = wording::limit(stop, &self.request.budget.limits, wording::Unit::SearchSteps)
            )),
            Some(Undecided::Waiting) => {
                report.note(tr!("There may be others, where a side condition waits on an unknown state."))
            }
            Some(Undecided::Named) => {
                report.note(tr!("There may be others, with another name for a bound variable."))
            }
            None => {}
        }
        let mut room = Room::default();
        let results: Vec<_> =
            proved.conclusions.iter().map_while(|conclusion| self.ended(conclusion, &mut room)).collect();
        report.facts.truncated |= (results.len() as u64) < proved.count || proved.unfinished.is_some();
        report.facts.results = Some(results);
        if self.unknowns.iter().any(|name| name != "?") {
            let solutions = proved
                .conclusions
                .iter()
                .take(MOST_ROWS)
                .map(|conclusion| self.solution(conclusion))
                .collect::<Result<Vec<_>, _>>()?;
            let rows = solutions
                .iter()
                .zip(1..)
                .map(|(solution, number)| vec![Line::words(grouped(number)), self.line(solution)]);
            report.blocks.push(Block::Table(Table {
                header: vec![tr_line!("derivation"), tr_line!("unknowns")],
                rows: rows.collect(),
            }));
        }
        Ok(())
    }

    fn refuted(&self, sketch: Sketch) -> Result<Report, Stop> {
        let budget = &self.request.budget.for_describing();
        let goal = self.goal.terms[0].replace(&mut |part| match part {
            Term::Unknown(index) => Some(Name::new(&self.unknowns[*index]).into()),
            _ => None,
        });
        let mut report = Report::new(Outcome::Fails, brief(self.system, &goal));
        report.note(tr!("The search has tried every rule, and the goal has no derivation."));
        let mut names = self.names(&sketch)?;
        let reasons = query::reasons(self.system, budget, &sketch, &mut names)?;
        if let Some(end) = query::dead_end(&sketch.clone().with_unknowns(budget, &names)?) {
            let goal = brief(self.system, end);
            report.notes.push(if reasons.is_some() {
                tr_line!("The furthest attempt ends at {goal}.")
            } else {
                tr_line!("The furthest attempt ends at {goal}, which leads to nothing new.")
            });
        }
        let ending = if reasons.is_some() { Ending::Stuck } else { Ending::Stopped(Stop::Steps) };
        report.notes.extend(reasons.into_iter().flatten());
        self.draw(&sketch, ending, &mut report).map(|()| report)
    }

    fn for_rocq(&self, sketch: &Sketch, report: &mut Report) -> Result<(), Diagnostic> {
        let Some(span) = self.request.header.place(&ROCQ) else { return Ok(()) };
        let size: u64 =
            sketch.nodes.iter().flat_map(|node| &node.values).map(unshared_size).fold(0, u64::saturating_add);
        if sketch.count() > sketch.nodes.len() as u64 || size > self.request.budget.limits.term {
            return Err(Diagnostic::new(
                span,
                tr!("This derivation is too large to write out for Rocq."),
                tr!("Try a smaller goal."),
            ));
        }
        let text = Script::new(self.system)
            .and_then(|script| script.file(self.request.header.has(&COINDUCTIVE), &script.theorem(sketch)?));
        as_source(text.map_err(|missing| untranslated(span, missing))?, report);
        Ok(())
    }
}
