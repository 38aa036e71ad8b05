//! `equivalent`: a proof that two commands have the same final states, or a state that separates them.

use itertools::Itertools;

use super::laws::{Law, Prover, Step};
use super::witness::{self, Separation};
use super::{tree, unfolded};
use crate::cell::{Detail, Request, unless_stopped};
use crate::languages::Semantics;
use crate::languages::source::{parse, parse_pair};
use crate::languages::terms::{Built, describe};
use crate::topics::assertions::reading::{self, is_total};
use crate::topics::assertions::{
    Answer, Effort, Fresh, Op, Search, Solver, UNFOLDINGS, divisors_are_nonzero, has_loop, inputs,
    is_command, noted, refuted_from, shown, variables, written,
};
use crate::topics::equivalence::divergence::figure::derivation;
use engine::{Stop, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report};

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let (system, dialect) = (request.system(Semantics::BigStep)?, request.language.dialect());
    let (left, right) = parse_pair(request.body, dialect, &[]).map_err(|mut error| {
        if error.unfinished && parse(request.body, dialect, &[]).is_ok() {
            error.hint = tr!("Write two commands with `~` between them: `(x := 1; skip) ~ (x := 1)`.");
        }
        error
    })?;
    let mut sides = [request.build(&system, &left)?, request.build(&system, &right)?];
    let kinds = sides.each_ref().map(|side| (is_command(&side.term), Op::of(&side.term).is_condition()));
    let (are_commands, are_conditions) = kinds[0];
    if kinds[0] != kinds[1] {
        let [first, second] = sides.each_ref().map(|side| describe(&system, &side.term));
        let message = tr!("The first side is {first}, and the second is {second}.");
        let hint =
            tr!("Compare two commands. A name stands for a command once `%%imp define` has given it one.");
        return Err(Diagnostic::new(sides[usize::from(are_commands)].span.clone(), message, hint));
    }
    if !are_commands {
        let name = Fresh::avoiding(sides.iter().map(|side| &side.term)).like("r").into();
        let store = |value: &Term| Op::Assign.on([&name, value]);
        for Built { term, .. } in &mut sides {
            let [yes, no] = [1, 0].map(|value| store(&Term::Int(value)));
            *term = if are_conditions { Op::If.on([term, &yes, &no]) } else { store(term) };
        }
    }
    let system = reading::rules_for(request, &sides)?;
    let mut report =
        unless_stopped(request, report(request, &system, sides.each_ref().map(|side| &side.term)));
    if !are_commands {
        report.note(tr!("Two expressions are compared through commands that store their values."));
    }
    Ok(report)
}

fn report(request: &Request, system: &System, commands: [&Term; 2]) -> Result<Report, Stop> {
    let [proving, searching, unfolding] = [(); 3].map(|()| request.budget.renewed());
    let (solver, truth) = (Solver::new(request.host, &proving), Term::truth(true));
    let mut prover = Prover::new(&solver);
    let proof = prover.prove_commands(truth.clone(), commands);
    if let Ok(Some(proof)) = &proof {
        return Ok(proved(request, system, proof));
    }
    let inputs = |command| inputs(command, variables(commands), &searching);
    let search = Search::new(request.host, system, &searching, &inputs(commands[0])? | &inputs(commands[1])?);
    let findings = witness::find(commands, &search)?;
    if let Some(separation) = findings.separation {
        return Ok(separated(request, &search, commands, &separation));
    }
    // A limit that stopped the proof matters only now that no state separates the commands.
    proof?;
    let (solver, mut unanswered) = (Solver::new(request.host, &unfolding), prover.unanswered);
    let has_loops = commands.into_iter().any(has_loop);
    for turns in UNFOLDINGS.into_iter().filter(|_| has_loops) {
        match unfolded(&truth, commands, turns, &solver, Effort::Glance)? {
            Some(Answer::Unsatisfiable) => {
                let (law, commands) = (Law::Bounded(turns), commands.map(Term::clone));
                return Ok(proved(
                    request,
                    system,
                    &Step { assumption: truth, commands, law, premises: Vec::new() },
                ));
            }
            Some(Answer::Unknown(reason)) if turns == UNFOLDINGS[0] => {
                unanswered = unanswered.or(Some(reason))
            }
            Some(Answer::Model(..)) => continue,
            _ => {}
        }
        break;
    }
    let tried = if has_loops {
        tr_line!(
            "No proof was found by the unit, unfolding and congruence laws, by cases on the guards, or by unfolding each loop a few times."
        )
    } else {
        tr_line!("No proof was found, by the solver or by the laws of sequence and choice.")
    };
    let (mut report, n) = (noted(Outcome::Unknown, tried), findings.agreements);
    report.notes.extend(unanswered.map(|reason| reason.sentence(&request.budget.limits)));
    report.note(tr!("No state was found that separates the commands. They agree on the {n} state tried, which proves nothing about the others."
        | "No state was found that separates the commands. They agree on the {n} states tried, which proves nothing about the others."));
    if let Some(state) = findings.suspect.map(|state| written(system, &state)) {
        let note = tr_line!(
            "From {state} one ends, and the other met the step limit: `%%imp divergence` may prove that it never ends."
        );
        report.notes.push(note);
    }
    Ok(report)
}

fn proved(request: &Request, system: &System, proof: &Step) -> Report {
    let claim = if is_total(request) {
        tr_line!("Proved: from every state, the two commands have the same final states.")
    } else {
        tr_line!(
            "Proved: from every state that sets their variables, the two commands have the same final states."
        )
    };
    let mut report = Report { blocks: tree::figure(system, proof), ..noted(Outcome::Holds, claim) };
    if proof.commands.iter().any(|command| !divisors_are_nonzero(command).is_empty()) {
        report.note(tr!("A run that divides by zero has no final state, like one that never ends."));
    }
    report
}

fn separated(request: &Request, search: &Search, commands: [&Term; 2], separation: &Separation) -> Report {
    let (Separation { state, runs, only: (side, last), kept }, system) = (separation, search.system);
    let (start, last) = (written(system, state), written(system, last));
    let mut report = refuted_from(request, system, state, &start);
    let ending = match (side, runs[*side].finals.len()) {
        (0, 1) => tr_line!("From {start}, the first command ends in {last}."),
        (0, _) => tr_line!("From {start}, the first command can end in {last}."),
        (_, 1) => tr_line!("From {start}, the second command ends in {last}."),
        (_, _) => tr_line!("From {start}, the second command can end in {last}."),
    };
    let (run, other) = (&runs[1 - side], if *side == 0 { tr!("the second") } else { tr!("the first") });
    report.notes.push(ending.followed_by(match (kept, &run.states().take(2).collect_vec()[..]) {
        (Some((set, _)), _) => tr_line!(
            "But {other} never ends: its loop stays in the states where {set} holds.",
            set = shown(set)
        ),
        (_, [only]) => tr_line!("But {other} ends in {state}.", state = written(system, only)),
        (_, [_, ..]) => tr_line!("But {other} cannot end there, whatever its choices."),
        _ if run.loops && run.gets_stuck => tr_line!("But {other} has no final state."),
        _ if run.loops => tr_line!("But {other} never ends."),
        _ => tr_line!("But {other} is stuck."),
    }));
    let titles = [tr!("The first command's run"), tr!("The second command's run")];
    for (index, title) in titles.into_iter().enumerate().filter(|_| request.detail() == Detail::Figures) {
        report.blocks.push(Block::Title(title));
        report.blocks.extend(match kept {
            Some((_, spine)) if index != *side => derivation(request, system, spine, None),
            _ => search.figure(commands[index], state),
        });
        if runs[index].finals.len() > 1 {
            let finals = runs[index].states().collect_vec().into_iter().map(|last| written(system, last));
            let finals = Line::abridged(finals, 12, ", ");
            report.blocks.push(Block::Caption(tr_line!("This is one run. The choices lead to {finals}.")));
        }
    }
    report
}
