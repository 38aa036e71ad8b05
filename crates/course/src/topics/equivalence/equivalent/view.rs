//! `equivalent`: a proof that two commands have the same final states, or a state that separates them.

use super::laws::{Law, Prover, Step};
use super::separate::{Separation, search};
use super::{tree, unfolded};
use crate::cell::{Detail, Request, unless_stopped};
use crate::languages::Semantics;
use crate::languages::source::item::{Item, Kind, Postfix};
use crate::languages::source::parse_pair;
use crate::languages::terms::{Built, describe};
use crate::topics::assertions::command::{Command, has_loop};
use crate::topics::assertions::formula::{Fresh, divisors_are_nonzero};
use crate::topics::assertions::layout::{sentence, written};
use crate::topics::assertions::notation::shown;
use crate::topics::assertions::reading::{self, is_total, style, tell_state};
use crate::topics::assertions::runs::Runner;
use crate::topics::assertions::solver::{Answer, Effort, Solver};
use crate::topics::equivalence::divergence::figure::Figure;
use crate::topics::hoare::prover::witness::UNFOLDINGS;
use engine::{Stop, System, Term};
use report::{Block, Diagnostic, Line, Outcome, Report, counted};

const ORDINALS: [&str; 2] = ["first", "second"];

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = request.system(Semantics::BigStep)?;
    let (left, right) =
        parse_pair(request.body, request.language.dialect(), &[]).map_err(|fault| {
            match fault.hint.contains('~') {
                true => Diagnostic {
                    hint: tr!("Write two commands with `~` between them: `(x := 1; skip) ~ (x := 1)`."),
                    ..fault
                },
                false => fault,
            }
        })?;
    let mut sides = [request.build(&system, &left)?, request.build(&system, &right)?];
    let kinds = sides.each_ref().map(|built| describe(&system, &built.term));
    if kinds[0] != kinds[1] {
        let odd = usize::from(!matches!(Command::of(&sides[0].term), Command::Other));
        let message = format!("The first side is {}, and the second is {}.", kinds[0], kinds[1]);
        return Err(Diagnostic::new(
            sides[odd].span.clone(),
            message,
            tr!("Compare two commands. A name stands for a command once `%%imp define` has given it one."),
        ));
    }
    let are_expressions = matches!(Command::of(&sides[0].term), Command::Other);
    if are_expressions {
        let name = Fresh::avoiding(sides.iter().map(|built| &built.term)).like("r").to_string();
        let is_condition = kinds[0] != describe(&system, &Term::Int(0));
        let [left, right] =
            [left, right].map(|tree| request.build(&system, &storing(tree, &name, is_condition)));
        sides = [left?, right?];
    }
    let [left, right]: &[Built; 2] = &sides;
    let system = reading::rules_for(request, &[left, right])?;
    let mut report = unless_stopped(request, report(request, &system, [&left.term, &right.term]));
    if are_expressions {
        report.note(tr!("Two expressions are compared through commands that store their values."));
    }
    Ok(report)
}

/// The command `name := a`, or `if b then name := 1 else name := 0`.
fn storing(tree: Postfix, name: &str, is_condition: bool) -> Postfix {
    let span = tree.last().map(|item| item.span.clone()).unwrap_or_default();
    let item = |kind| Item { kind, span: span.clone() };
    let assign = |value: Postfix| {
        [vec![item(Kind::Name(name.into()))], value, vec![item(Kind::Form("_ := _".into()))]].concat()
    };
    if !is_condition {
        return assign(tree);
    }
    let [yes, no] = [1, 0].map(|value| assign(vec![item(Kind::Int(value.into()))]));
    [tree, yes, no, vec![item(Kind::Form("if _ then _ else _".into()))]].concat()
}

fn report(request: &Request, system: &System, commands: [&Term; 2]) -> Result<Report, Stop> {
    let [proving, searching, unfolding] = [(); 3].map(|()| request.budget.renewed());
    let solver = Solver::new(request.host, &proving);
    let mut prover = Prover::new(&solver);
    let limit = match prover.equivalence(commands) {
        Ok(Some(proof)) => return Ok(proved(request, system, &proof)),
        other => other.err(),
    };
    let runner = Runner::new(system, &searching);
    let findings = search(commands, &Solver::new(request.host, &searching), &runner)?;
    if let Some(separation) = findings.separation {
        return Ok(separated(request, &runner, commands, &separation));
    }
    limit.map_or(Ok(()), Err)?;
    let (solver, truth, mut doubt) = (Solver::new(request.host, &unfolding), Term::truth(true), prover.doubt);
    let has_loops = commands.into_iter().any(has_loop);
    for turns in UNFOLDINGS.into_iter().filter(|_| has_loops) {
        match unfolded(&truth, commands, turns, &solver, Effort::Glance)? {
            Some(Answer::Unsatisfiable) => {
                let proof = Step {
                    assumption: truth,
                    commands: commands.map(Term::clone),
                    law: Law::Bounded(turns),
                    premises: Vec::new(),
                };
                return Ok(proved(request, system, &proof));
            }
            Some(Answer::Unknown(why)) if turns == UNFOLDINGS[0] => doubt = doubt.or(Some(why)),
            Some(Answer::Model(..)) => continue,
            _ => {}
        }
        break;
    }
    let mut report = Report::new(Outcome::Unknown, Line::default());
    report.note(match has_loops {
        true => "No proof was found by the unit, unfolding and congruence laws, by cases on the guards, or by unfolding each loop a few times.",
        false => "No proof was found, by the solver or by the laws of sequence and choice.",
    });
    report.notes.extend(doubt.map(|doubt| Line::prose(&doubt.sentence(&request.budget.limits))));
    let agreements = counted(findings.agreements, "state", "states");
    report.note(tr!("No state was found that separates the commands. They agree on the {agreements} tried, which proves nothing about the others."));
    report.notes.extend(findings.suspect.map(|state| {
        sentence("From {} one ends, and the other met the step limit: `%%imp divergence` may prove that it never ends.", [written(system, &state)])
    }));
    Ok(report)
}

fn proved(request: &Request, system: &System, proof: &Step) -> Report {
    let mut report = Report::new(Outcome::Holds, Line::default());
    let states = if is_total(request) { "every state" } else { "every state that sets their variables" };
    report.note(format!("Proved: from {states}, the two commands have the same final states."));
    if proof.commands.iter().any(|command| !divisors_are_nonzero(command).is_empty()) {
        report.note(tr!("A run that divides by zero has no final state, like one that never ends."));
    }
    report.blocks = tree::figure(system, proof);
    report
}

fn separated(request: &Request, runner: &Runner, commands: [&Term; 2], separation: &Separation) -> Report {
    let Separation { state, runs, only: (side, last), kept } = separation;
    let (system, other) = (runner.system, &runs[1 - side]);
    let mut report = Report::new(Outcome::Fails, Line::words("from ").and(written(system, state)));
    tell_state(request, system, state, &mut report.facts);
    let finals: Vec<_> = other.states().take(2).collect();
    let fate = match (kept, &finals[..]) {
        (Some((set, _)), _) => {
            sentence("never ends: its loop stays in the states where {} holds", [shown(set)])
        }
        (_, [only]) => sentence("ends in {}", [written(system, only)]),
        (_, [_, ..]) => Line::words("cannot, whatever its choices"),
        _ if other.loops && other.gets_stuck => Line::words("has no final state"),
        _ => Line::words(if other.loops { "never ends" } else { "is stuck" }),
    };
    let verb = if runs[*side].finals.len() > 1 { "can end" } else { "ends" };
    let text = format!(
        "From {{}}, the {} command {verb} in {{}}, and the {} {{}}.",
        ORDINALS[*side],
        ORDINALS[1 - side]
    );
    report.notes.push(sentence(&text, [written(system, state), written(system, last), fate]));
    for index in [0, 1].into_iter().filter(|_| request.detail() == Detail::Figures) {
        report.blocks.push(Block::Title(format!("The {} command's run", ORDINALS[index])));
        report.blocks.extend(match kept {
            Some((_, spine)) if index != *side => {
                Figure { system, style: style(request), budget: &request.budget.renewed() }.draw(spine, None)
            }
            _ => runner.figure(commands[index], &Term::Map(state.clone())),
        });
        if runs[index].finals.len() > 1 {
            let finals = Line::joined(runs[index].states().take(12).map(|last| written(system, last)), ", ");
            let more = if runs[index].finals.len() > 12 { ", and others" } else { "" };
            report.blocks.push(Block::Caption(sentence(
                &tr!("This is one run. The choices lead to {{}}{more}."),
                [finals],
            )));
        }
    }
    report
}
