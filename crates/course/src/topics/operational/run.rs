//! The operational views: one run of the rules, as a derivation or a trace.

use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

use super::heap::Heaps;
use super::{hints, phrases};
use crate::cell::memory::Walk;
use crate::cell::options::SOURCE;
use crate::cell::request::as_cut_source;
use crate::cell::{Detail, Request, stopped};
use crate::figures::trace::Tracer;
use crate::figures::unfolding;
use crate::figures::wording::{self, brief};
use crate::runs::execution::{Execution, Keep, answer, outcome_of};
use crate::runs::facts::Scribe;
use engine::run::{Derivation, Ending, Goal, Notes, Observed, StuckGoal, Trace, Unfolding, Window, explain};
use engine::{Budget, Stop, System, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report, Room, grouped};

/// What a figure may draw from: nodes, rows at each end of a trace, and rounds of unfolding.
const FIGURE: Keep =
    Keep { nodes: 1_500, window: Window { from: 0, first: 81, last: 20 }, unfoldings: unfolding::ROUNDS };
const DATA: Keep = Keep {
    nodes: Room::ENTRIES as u64,
    window: Window { from: 0, first: Room::ENTRIES + 1, last: 0 },
    unfoldings: 0,
};
const MOST_LISTED: usize = 24;

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = request.system(request.semantics())?;
    let given = request.given(&system)?;
    let last = match phrases::up_to_last(request, &system, &given)? {
        Continue(last) => last,
        Break(report) => return Ok(report),
    };
    request.check_covered(&system, &last.built)?;
    let mut report = match request.start(&system, &last.built.term, &given) {
        Ok((program, state)) => report(request, &system, &program, &state, request.budget),
        Err(stop) => stopped(stop, &request.budget.limits),
    };
    if let (Outcome::Diverges | Outcome::Limit, Some(warning)) = (report.outcome, last.if_endless) {
        report.note(warning);
    }
    Ok(report)
}

/// Runs a program from a state, and reports it in as much detail as the request wants.
pub fn report(
    request: &mut Request,
    system: &Rc<System>,
    program: &Term,
    state: &Term,
    budget: &Budget,
) -> Report {
    let detail = request.detail();
    let mut keep = [FIGURE, DATA, Keep::default()][detail as usize];
    keep.window.from = request.first_step().saturating_sub(1);
    let execution = Execution::new(system, program, state, budget, keep);
    // Describing a run does some of its work again.
    let budget = &budget.renewed();
    let (ending, mut observed) = match execution.observed(system, budget) {
        Ok(observed) => (execution.ending(), observed),
        Err(stop) => (Ending::Stopped(stop), Observed::default()),
    };
    let shown = observed.term.as_ref().or(observed.state.as_ref());
    let mut report =
        Report::new(outcome_of(ending), shown.map(|result| brief(system, result)).unwrap_or_default());
    (report.size, report.facts.count) = (execution.size(), execution.count());
    let (first_state, first_heap) = (state.args().first().unwrap_or(state), state.args().get(1));
    if request.language.is_imperative() && ending == Ending::Finished {
        observed.state.get_or_insert_with(|| first_state.clone());
        observed.heap = observed.heap.or(first_heap.cloned());
    }
    if let Some(heap) = observed.heap.as_ref().filter(|_| observed.term.is_none()) {
        report.answer = std::mem::take(&mut report.answer).then(Font::Sign, ", ").and(brief(system, heap));
    }
    if !request.language.is_functional() && system.has_state() {
        request.context.memory.last_heap = observed.heap.clone();
        request.context.memory.last_state =
            Some(observed.state.clone().filter(|_| ending == Ending::Finished));
    }
    let scribe = Scribe { system, language: request.language, budget };
    scribe.ending(&observed, &mut report.facts);
    if let Ending::Stopped(stop) = ending {
        report.note(wording::limit(
            stop,
            &budget.limits,
            if matches!(execution, Execution::Derived(..)) {
                wording::Unit::Nodes
            } else {
                wording::Unit::Steps
            },
        ));
    }
    let reporter = Reporter { scribe, detail, request, program };
    match &execution {
        _ if ending == Ending::Stopped(Stop::Interrupt) => {}
        Execution::Derived(goal, derivation) => reporter.derivation(goal, derivation, &mut report),
        Execution::Reduced(goal, trace) => {
            reporter.trace(goal, trace, request.first_step(), &mut report);
            let position =
                if trace.ending == Ending::Stopped(Stop::Steps) || trace.count == budget.limits.steps {
                    trace.count
                } else {
                    0
                };
            let (heading, start) = (request.heading(), goal.inputs[0].clone());
            let walk = Walk {
                system: system.clone(),
                language: request.language,
                heading,
                limits: budget.limits,
                relation: goal.relation,
                start,
                position,
                length: trace.count,
            };
            request.context.memory.last_trace = Some(walk);
        }
        Execution::Unfolded(unfolding) => reporter.unfolding(unfolding, &mut report),
        Execution::Unstarted(None) => {
            report.note(tr!("These rules have no `start` line for such a program."))
        }
        Execution::Unstarted(Some(_)) => {}
    }
    if let (Some(first), Detail::Figures) = (first_heap, detail) {
        let mut heaps = Heaps::new(system, budget, first);
        match &execution {
            Execution::Derived(_, derivation) => {
                derivation.proof.iter().for_each(|proof| heaps.derivation(proof))
            }
            Execution::Reduced(goal, trace) if request.first_step() == 0 => {
                heaps.trace(goal.relation, &trace.kept)
            }
            _ => {}
        }
        report.blocks.extend(heaps.figure(observed.heap.as_ref()));
    }
    report
}

struct Reporter<'a> {
    scribe: Scribe<'a>,
    detail: Detail,
    request: &'a Request<'a>,
    program: &'a Term,
}

impl Reporter<'_> {
    fn wants_source(&self) -> bool {
        self.request.header.has(&SOURCE)
    }

    fn stuck(&self, stuck: &StuckGoal, report: &mut Report) {
        let system = self.scribe.system;
        report.notes.extend(wording::stuck(system, stuck));
        report.notes.extend(hints::on_stuck(self.request, system, self.program, stuck));
    }

    fn remarks(&self, notes: &Notes, report: &mut Report) {
        report.notes.extend(wording::remarks(self.scribe.system, notes));
        let mut unset = notes.unset.keys().take(MOST_LISTED);

        report.notes.extend(unset.find_map(|name| hints::on_misspelling(self.request, self.program, *name)));
    }

    fn derivation(&self, goal: &Goal, derivation: &Derivation, report: &mut Report) {
        let Scribe { system, budget, .. } = self.scribe;
        match derivation.ending {
            Ending::Stuck => self.stuck(&explain(system, goal, derivation.proof.as_ref(), budget), report),
            Ending::Recurs => report
                .note(tr!("A goal comes back as a premise of its own derivation, so no finite derivation exists: the run never ends.")),
            Ending::Finished | Ending::Stopped(_) => {}
        }
        let finals = (derivation.chose && self.scribe.language.is_imperative()
            || derivation.answers.len() > 1)
            .then(|| self.choices(goal, derivation, report));
        self.remarks(&derivation.notes, report);
        if let Some(proof) = &derivation.proof {
            self.request.show_proof(&self.scribe, proof, derivation.ending, report);
        }
        if report.facts.source.is_none() {
            report.blocks.extend(finals.into_iter().flatten());
        }
    }

    /// Lists every final state of a run that had choices.
    fn choices(&self, goal: &Goal, derivation: &Derivation, report: &mut Report) -> Vec<Block> {
        let Scribe { system, budget, .. } = self.scribe;
        let endings: Vec<_> = derivation
            .answers
            .iter()
            .map_while(|outputs| answer(system, budget, goal, outputs).ok())
            .collect();
        self.scribe.results(&endings, &mut report.facts);
        let has_states = endings.iter().all(|ending| ending.term.is_none());
        let n = endings.len();
        let found = if has_states {
            tr!("{n} final state" | "{n} final states")
        } else {
            tr!("{n} result" | "{n} results")
        };
        report.note(match (derivation.ending, derivation.unexplored) {
            (Ending::Finished, None) => {
                tr!("The choices lead to {found}. The derivation shown is the first found, with the rules tried in order.")
            }
            (Ending::Finished, Some(stop)) => tr!(
                "The choices lead to {found} at least: some branch was not followed to its end. {limit}",
                limit = wording::limit(stop, &budget.limits, wording::Unit::Nodes)
            ),
            (_, None) => tr!("No other choice reaches a final state either."),
            (_, Some(_)) => tr!("No choice reached a final state within the limit."),
        });
        if derivation.ending == Ending::Finished && derivation.some_branch_loops {
            report.note(tr!("Some choices lead to a run that never ends."));
        }
        if derivation.ending != Ending::Stuck && derivation.some_branch_fails {
            report.note(tr!("Some choices lead to a run that is stuck."));
        }
        let shown = endings
            .iter()
            .take(MOST_LISTED)
            .filter_map(|observed| observed.term.as_ref().or(observed.state.as_ref()));
        let lines: Vec<_> =
            shown.map(|ending| [Line::default(), Line::of(Font::Sign, "·"), brief(system, ending)]).collect();

        if lines.is_empty() {
            return Vec::new();
        }
        let title = if has_states { tr!("Final states") } else { tr!("Results") };
        let mut blocks = vec![Block::Title(title), Block::Equations(lines)];
        if n > MOST_LISTED {
            blocks.push(Block::Caption(tr_line!(
                "The first are listed; `petitpas run --format json` lists the others."
            )));
        }
        blocks
    }

    fn trace(&self, goal: &Goal, trace: &Trace, from: u64, report: &mut Report) {
        let Scribe { system, budget, .. } = self.scribe;
        let last = Goal { relation: goal.relation, inputs: [trace.end.clone()].into_iter().collect() };
        let stuck = (trace.ending == Ending::Stuck).then(|| explain(system, &last, None, budget));
        if let Some(stuck) = &stuck {
            self.stuck(stuck, report);
        }
        if let Some(first) = trace.repeats {
            let (step, earlier) = (grouped(trace.count), grouped(first));
            report.note(if first == 0 {
                tr!("Step {step} gives the first configuration again, so this run never ends.")
            } else {
                tr!("Step {step} gives the configuration of step {earlier} again, so this run never ends.")
            });
        }
        if trace.ending == Ending::Stopped(Stop::Steps) && trace.count < FIGURE.window.first as u64 {
            report.note(tr!("`%step` goes on from here."));
        }
        if from > trace.count {
            let (step, n) = (grouped(from), trace.count);
            report.note(tr!("There is no step {step}: the trace has {n} step."
                | "There is no step {step}: the trace has {n} steps."));
        }
        self.remarks(&trace.notes, report);
        let only_the_end = [(trace.count, trace.end.clone())];
        let kept = if trace.kept.is_empty() { &only_the_end[..] } else { &trace.kept };
        match self.detail {
            Detail::Figures => {
                let mut tracer = Tracer::new(
                    system,
                    budget,
                    goal.relation,
                    kept.iter().map(|(_, configuration)| configuration),
                );
                let rows = tracer.rows(kept, stuck.as_ref().map(|stuck| &stuck.subject));
                let resumes = rows.windows(2).find(|pair| pair[1].gap > 0).map(|pair| pair[0].number + 1);
                report.blocks.push(Block::Trace(rows));
                report.blocks.extend(tracer.legend());
                report.blocks.extend(resumes.map(|step| {
                    Block::Caption(tr_line!(
                        "The middle of the trace is left out: `--from {step}` shows how it goes on."
                    ))
                }));
            }
            Detail::Data => self.scribe.steps(goal.relation, kept, trace.count, &mut report.facts),
            Detail::Nothing => {}
        }
        if let Some(steps) = report.facts.steps.as_ref().filter(|_| self.wants_source()) {
            let text = self.scribe.trace_source(goal.relation, kept, steps);
            report.facts.truncated |= text.lines().count() <= steps.len();
            as_cut_source(text, report);
        }
    }

    fn unfolding(&self, unfolded: &Unfolding, report: &mut Report) {
        unfolding::show(self.scribe.system, unfolded, report);
        if self.wants_source() {
            report.note(tr!(
                "An expression is evaluated by equations here, so there is no derivation to give as text."
            ));
        }
    }
}
