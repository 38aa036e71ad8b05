//! The views of a program's text, which run nothing: `tree`, `free`, `subst`, `alpha` and `define`.

use std::ops::ControlFlow::{Break, Continue};

use super::{figures, substitution};
use crate::cell::classwork::Program;
use crate::cell::memory::Named;
use crate::cell::{Request, stopped};
use crate::figures::syntax_tree;
use crate::figures::wording::{self, brief};
use crate::languages::Language;
use crate::languages::source::is_name;
use crate::languages::terms::{describe, source_text};
use crate::runs::facts::LONGEST_RESULT;
use crate::topics::operational::phrases;
use engine::run::{Notes, substitute_all};
use engine::term::binding::{free_variables, occurrences};
use engine::term::substitute::substitute;
use engine::{Map, Name, System, Term};
use report::{Block, Diagnostic, Font, Line, Outcome, Report};

const MOST_NAMES_SHOWN: usize = 30;

/// Runs `view` on the cell's last phrase.
fn on_program(
    request: &mut Request,
    view: impl FnOnce(&mut Request, &System, Term) -> Report,
) -> Result<Report, Diagnostic> {
    let system = request.any_system()?;
    match phrases::up_to_last(request, &system, &Map::default())? {
        Continue(last) => {
            request.check_known(&system, &last.built)?;
            Ok(view(request, &system, last.built.term))
        }
        Break(report) => Ok(report),
    }
}

fn giving(request: &Request, system: &System, term: &Term) -> Report {
    let mut report = Report::new(Outcome::Value, brief(system, term));
    report.facts.result = source_text(request.language, system, term, LONGEST_RESULT);
    report
}

pub fn tree(request: &mut Request) -> Result<Report, Diagnostic> {
    on_program(request, |request, system, term| Report {
        blocks: syntax_tree::figure(system, &term),
        ..giving(request, system, &term)
    })
}

pub fn free(request: &mut Request) -> Result<Report, Diagnostic> {
    on_program(request, |request, system, term| {
        let is_imp = request.language == Language::Imp;
        let names = if is_imp {
            occurrences(&term).into_iter().map(|found| found.name).collect()
        } else {
            free_variables(&term)
        };
        let mut names: Vec<_> = names.into_iter().map(Name::text).collect();
        names.sort_unstable();
        let shown = names.iter().take(MOST_NAMES_SHOWN).map(|name| Line::of(Font::Variable, *name));
        let more = (names.len() > MOST_NAMES_SHOWN).then(|| Line::of(Font::Sign, "…"));
        let mut report = Report::new(
            Outcome::Value,
            Line::of(Font::Sign, "{").and(Line::joined(shown.chain(more), ", ")).then(Font::Sign, "}"),
        );
        report.facts.result = Some(format!("{{{}}}", names.join(", ")));
        report.blocks = vec![
            figures::linked(system, &term),
            Block::Caption(tr_line!(
                "Free variables are underlined. A binder and its uses have the same number."
            )),
        ];
        report
    })
}

pub fn substitution(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = request.any_system()?;
    let (term, value, variable) = request.parse_substitution(&system)?;
    let (term, value, variable) =
        (request.build(&system, &term)?, request.build(&system, &value)?, Name::new(&variable));
    [&term, &value].into_iter().try_for_each(|built| request.check_known(&system, built))?;
    let wanted = describe(&system, &variable.into());
    if describe(&system, &value.term) != wanted {
        let message = tr!(
            "This is {found}, but a variable stands for {wanted}.",
            found = describe(&system, &value.term)
        );
        return Err(Diagnostic::new(value.span, message, tr!("Write it as `(y := x * x)[x + 1/x]`.")));
    }
    let mut notes = Notes::default();
    let result =
        match substitute(&term.term, &[(variable, &value.term)], request.budget, &mut notes.renamings) {
            Ok(result) => result,
            Err(stop) => return Ok(stopped(stop, &request.budget.limits)),
        };
    notes.renamings.truncate(8);
    let blocks =
        vec![substitution::unfolded(&system, request.budget, &term.term, (variable, &value.term), &result)];
    Ok(Report { blocks, notes: wording::remarks(&system, &notes), ..giving(request, &system, &result) })
}

pub fn alpha(request: &mut Request) -> Result<Report, Diagnostic> {
    let system = request.any_system()?;
    let (left, right) = request.parse_pair(&system)?;
    let (left, right) = (request.build(&system, &left)?, request.build(&system, &right)?);
    [&left, &right].into_iter().try_for_each(|built| request.check_known(&system, built))?;
    Ok(figures::alpha(&system, &left.term, &right.term))
}

pub fn define(request: &mut Request) -> Result<Report, Diagnostic> {
    let example = tr!(
        "Write it as `%%{language} define NAME`, with the program below.",
        language = request.language.name()
    );
    let word = request.header.words.first().cloned().ok_or_else(|| {
        Diagnostic::new(request.header.view_span.clone(), tr!("`define` needs a name."), &example)
    })?;
    if !is_name(&word.text, Language::Lea.dialect())
        || request.language.is_custom() && request.any_system()?.grammar().is_keyword(&word.text)
        || request.language != Language::Ea && !is_name(&word.text, request.language.dialect())
    {
        return Err(Diagnostic::new(
            word.span,
            tr!("`{word}` cannot be a name.", word = word.text),
            tr!("Use letters, digits and `_`, and no keyword."),
        ));
    }
    on_program(request, |request, system, term| {
        // A definition means what it means now, whatever is defined later.
        let known = request.context.memory.expressions.clone();
        let value = |name: Name| {
            known
                .get(&name)
                .filter(|named| request.language.is_functional() && named.open_value.is_some())
                .map(|named| Ok(named.term.clone()))
        };
        let term = match substitute_all(&term, request.budget, value) {
            Ok(term) => term,
            Err(stop) => return stopped(stop, &request.budget.limits),
        };
        let answer = Line::of(Font::Variable, &word.text).then(Font::Sign, " = ").and(brief(system, &term));
        let name = Name::new(&word.text);
        let is_expression = describe(system, &term) == describe(system, &name.into());
        let written = Program { header: request.header.clone(), body: request.body.into(), is_expression };
        request.context.classwork.ledger.record_program(name, written);
        request.context.memory.define(name, Named { language: request.language, term, open_value: None });
        Report::new(Outcome::Done, answer)
    })
}
