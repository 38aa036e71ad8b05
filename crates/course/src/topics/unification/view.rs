//! `%%unify`: a most general unifier, step by step.

use super::print::Printer;
use super::solution::{Ending, Equation, Rule, solve};
use super::{VARS, facts, figure, names, read};
use crate::cell::plain::Text;
use crate::cell::{Detail, Request};
use crate::figures::wording;
use engine::{Stop, Term};
use report::{Diagnostic, Line, Outcome, Report, Room};

/// The shapes of the infix symbols, which no name can have.
pub const ARROW: &str = "->";
pub const TIMES: &str = "*";

pub fn run(request: &mut Request) -> Result<Report, Diagnostic> {
    let (text, budget) = (Text::new(request.body, None)?, request.budget);
    let declared = request.header.text(&VARS).map(|names| {
        names.text.split([',', ' ', '{', '}']).filter(|name| !name.is_empty()).collect::<Vec<_>>()
    });
    let problem = read::problem(&text, declared.as_deref())?;
    let remarks = names::remarks(&problem, declared.is_some());
    let read::Problem { equations, variables, .. } = problem;
    let printer = Printer { variables: &variables };
    let print = |term: &Term| printer.line(term);
    let write = |term: &Term, room| printer.text(term, room);
    let solution = solve(&equations, budget);
    let mut report =
        Report { size: Some(tr!("{n} step" | "{n} steps", n = solution.count)), ..Report::default() };
    report.facts.count = Some(solution.count);
    match &solution.ending {
        Ending::Solved(unifier) => {
            (report.outcome, report.answer) = (Outcome::Value, figure::substitution(unifier, &print));
            report.facts.state = facts::bindings(unifier, &write, &mut Room::default());
            report.facts.truncated = report.facts.state.is_none();
        }
        Ending::Failed(rule, equation) => {
            (report.outcome, report.answer) = (Outcome::Fails, tr_line!("no unifier"));
            let origin = (equations.len() > 1)
                .then(|| tr_line!("This comes from equation {number}.", number = equation.tag));
            report.notes.push(figure::explain(*rule, equation, &print).followed_by(origin));
            report.notes.extend(arities(*rule, equation));
        }
        Ending::Stopped(stop) => {
            report.outcome = Outcome::Limit;
            report.note(wording::limit(*stop, &budget.limits, wording::Unit::Steps));
            if *stop == Stop::Term {
                report.note(tr!("The problem has a unifier, which is too large to write out."));
            }
        }
    }
    if variables.is_empty() && !equations.is_empty() {
        report.note(tr!("The problem has no variable. Capitalised names are variables, or else those that `--vars x,y` names."));
    } else if let Some(unused) =
        declared.iter().flatten().take(100).find(|name| !variables.iter().any(|known| known == *name))
    {
        let name: String = unused.chars().take(40).collect();
        report.note(tr!("`--vars` names `{name}`, which is not in the problem."));
    }
    remarks.into_iter().for_each(|remark| report.note(remark));
    match request.detail() {
        Detail::Figures => {
            report.blocks = figure::figure(&equations, &solution, request.first_step(), &print, budget)
        }
        Detail::Data => facts::facts(&equations, solution.count, &write, budget, &mut report.facts),
        Detail::Nothing => {}
    }
    Ok(report)
}

/// Why one name can clash with itself.
fn arities(rule: Rule, Equation { left, right, .. }: &Equation) -> Option<Line> {
    let name = |term: &Term| term.form().map(|form| form.shape()).or(term.as_name().map(|name| name.text()));
    let [one, other] = [left, right].map(|term| tr!("{n} argument" | "{n} arguments", n = term.args().len()));
    (rule == Rule::Clash && name(left) == name(right))
        .then(|| tr_line!("A name with {one} and the same name with {other} are two symbols."))
}
