//! A system's sheet: its syntax, equations and rules, drawn from what was loaded.

use engine::print::{Printer, rule_name};
use engine::rule::{RelationKind, Rule};
use engine::syntax::{Display, Kind, Metavariable, Pattern, Role, Sort};
use engine::{Form, SortId, System, Term};
use report::{Block, Font, Inference, Line, Message, Standing, fit};

pub fn pattern(system: &System, term: &Term, metavariables: &[Metavariable]) -> Line {
    Printer::styled(system).metavariables(metavariables).line(term, SortId::ANY)
}

fn conditions(system: &System, rule: &Rule) -> Line {
    let clause = &rule.clause;
    let shown = |condition| pattern(system, condition, &clause.metavariables);
    let all = Line::joined(clause.conditions.iter().map(shown), ", ");
    if all.is_empty() { all } else { tr_line!("if {conditions}", conditions = all) }
}

pub fn inference(system: &System, rule: &Rule) -> Inference {
    let clause = &rule.clause;
    let line = |term: &Term| pattern(system, term, &clause.metavariables);
    Inference {
        conclusion: line(&system.relation(rule.relation).judgement(&clause.inputs, Some(&clause.outputs))),
        rule: rule_name(system, &rule.name),
        tooltip: rule.name.clone(),
        conditions: conditions(system, rule),
        premises: clause.premises.iter().map(|premise| Inference::bare(line(premise))).collect(),
        ..Inference::default()
    }
}

/// Side conditions that would run off the page go above the bar.
fn on_sheet(system: &System, rule: &Rule) -> Inference {
    let mut drawn = inference(system, rule);
    if fit::width(&drawn) > fit::PAGE && !drawn.conditions.is_empty() {
        let conditions = std::mem::take(&mut drawn.conditions);
        drawn.premises.push(Inference { standing: Standing::Condition, ..Inference::bare(conditions) });
    }
    drawn
}

/// A rule as a sentence, for a tooltip.
pub fn in_one_line(system: &System, rule: &Rule) -> String {
    let drawn = inference(system, rule);
    let premises = drawn.premises.iter().map(|premise| premise.conclusion.plain());
    let conclusion = drawn.conclusion.plain();
    let inference = match premises.reduce(|others, last| tr!("{others}  and  {last}")) {
        Some(premises) => tr!("from  {premises}  infer  {conclusion}"),
        None => conclusion,
    };
    format!("{}:  {inference}  {}", rule.name, drawn.conditions.plain()).trim_end().into()
}

/// The whole sheet.
pub fn sheet(system: &System) -> Vec<Block> {
    part(system, |_| true, system.definition.rules.iter().collect())
}

/// What one of the system's files adds to `base`: its rules, the sorts that have its forms, and the contexts
/// that it changes.
pub fn of_file(system: &System, file: usize, base: &System) -> Vec<Block> {
    let has_new_forms = |sort: &Sort| {
        let mut forms = sort.written.iter().filter_map(|written| written.term.form());
        forms.any(|form| system.definition.is_from(file, form))
    };
    let frames = |system: &System, sort: &Sort| -> Vec<_> {
        sort.written.iter().map(|frame| pattern(system, &frame.term, &frame.metavariables)).collect()
    };
    let has_new_frames = |sort: &Sort| {
        let old = base.grammar().sort_named(&sort.names[0]).map(|old| frames(base, base.grammar().sort(old)));
        sort.kind == Kind::Contexts && old != Some(frames(system, sort))
    };
    let rules = system.definition.rules.iter().filter(|rule| rule.origin.file == file);
    part(system, |sort| has_new_forms(sort) || has_new_frames(sort), rules.collect())
}

fn part(system: &System, is_shown: impl Fn(&Sort) -> bool, rules: Vec<&Rule>) -> Vec<Block> {
    let syntax = Some(syntax(system, is_shown)).filter(|lines| !lines.is_empty());
    let syntax = syntax.into_iter().flat_map(|lines| [Block::Title(tr!("Syntax")), Block::Equations(lines)]);
    syntax.chain(rules_of(system, rules)).collect()
}

/// The syntax of programs, in the ASCII in which they are typed. With a `base`, only what is added to that.
pub fn program_syntax(system: &System, base: Option<&System>) -> Block {
    let is_new =
        |form: Option<Form>, base: &System| form.is_some_and(|form| base.grammar().signature(form).is_none());
    typed_syntax(system, |form| base.is_none_or(|base| is_new(form, base)))
}

/// `is_shown` is asked about each form, and with `None` about operators and included sorts.
fn typed_syntax(system: &System, is_shown: impl Fn(Option<Form>) -> bool) -> Block {
    let grammar = system.grammar();
    let sorts = grammar
        .declared_sorts()
        .filter(|id| grammar.sort(*id).is_program || !grammar.operators(*id).is_empty());
    let lines = sorts.filter_map(|id| {
        let sort = grammar.sort(id);
        let typed = |written: &Pattern| {
            Printer::ascii(system).metavariables(&written.metavariables).line(&written.term, id).text()
        };
        let forms: Vec<_> = match grammar.operators(id) {
            [] => sort.written.iter().filter(|written| is_shown(written.term.form())).map(typed).collect(),
            signs if is_shown(None) => signs.to_vec(),
            _ => Vec::new(),
        };
        // A line breaks between forms, and not within one.
        let forms: Vec<_> = forms.iter().map(|form| form.replace(' ', "\u{a0}")).collect();
        let forms = Line::of(Font::Sign, forms.join("  |  "));
        (!forms.is_empty())
            .then(|| [Line::of(Font::Math, &sort.names[0]), Line::of(Font::Sign, "::="), forms])
    });
    Block::Equations(lines.collect())
}

/// The forms of programs that are written with this token, and their rules. Nothing if there are none.
pub fn using(system: &System, token: &str) -> Vec<Block> {
    let has_token = |form: Option<Form>| {
        form.and_then(|form| system.grammar().signature(form)).is_some_and(|found| found.has_token(token))
    };
    let forms = Some(typed_syntax(system, has_token))
        .filter(|block| !matches!(block, Block::Equations(lines) if lines.is_empty()));
    let rules = about(system, token).into_iter().filter(|block| !matches!(block, Block::Title(_)));
    forms.into_iter().chain(rules).collect()
}

/// The rules and equations whose conclusion is about a form written with this token.
pub fn about(system: &System, token: &str) -> Vec<Block> {
    let grammar = system.grammar();
    let is_written_so = |form: Form| {
        !form.is_auxiliary() && grammar.signature(form).is_some_and(|found| found.has_token(token))
    };
    let concerned = system.definition.rules.iter().filter(|rule| {
        let parts = rule.clause.inputs.iter().flat_map(Term::subterms);
        let mut operators = rule.clause.metavariables.iter().flat_map(|found| grammar.operators(found.sort));
        parts.filter_map(Term::form).any(is_written_so) || operators.any(|sign| sign == token)
    });
    rules_of(system, concerned.collect())
}

fn rules_of(system: &System, rules: Vec<&Rule>) -> Vec<Block> {
    let of_kind = |kind| rules.iter().filter(move |rule| system.relation(rule.relation).kind == kind);
    let equation = |rule: &&Rule| {
        let line = |term: &Term| pattern(system, term, &rule.clause.metavariables);
        let value = [line(&rule.clause.outputs[0]), conditions(system, rule)];
        let value = Line::joined(value.into_iter().filter(|line| !line.is_empty()), "   ");
        let call = system.relation(rule.relation).judgement(&rule.clause.inputs, None);
        [line(&call), Line::of(Font::Sign, "="), value]
    };
    let equations: Vec<_> = of_kind(RelationKind::Function).map(equation).collect();
    let mut blocks = Vec::new();
    if !equations.is_empty() {
        blocks.extend([Block::Title(tr!("Equations")), Block::Equations(equations)]);
    }
    let mut sections: Vec<(String, Vec<Inference>)> = Vec::new();
    for rule in of_kind(RelationKind::Judgement) {
        let title = rule.section.unwrap_or(Message("Rules")).to_string();
        match sections.iter_mut().find(|(known, _)| *known == title) {
            Some((_, drawn)) => drawn.push(on_sheet(system, rule)),
            None => sections.push((title, vec![on_sheet(system, rule)])),
        }
    }
    blocks.extend(sections.into_iter().flat_map(|(title, drawn)| [Block::Title(title), Block::Rules(drawn)]));
    blocks
}

/// A line for each sort that the rules' reader needs.
fn syntax(system: &System, is_shown: impl Fn(&Sort) -> bool) -> Vec<[Line; 3]> {
    let (grammar, display) = (system.grammar(), &system.definition.display);
    let letter = |sort: SortId| Line::of(Font::Math, display.letter(grammar.letter(sort)));
    let mut lines = Vec::new();
    for id in grammar.declared_sorts().filter(|sort| is_shown(grammar.sort(*sort))) {
        let sort = grammar.sort(id);
        let mut names: Vec<_> =
            sort.names.iter().map(|name| Line::of(Font::Math, display.letter(name))).collect();
        names.dedup();
        let (sign, right) = match &sort.kind {
            Kind::Map { key, value, listed: true, .. } => {
                let entry = letter(*key).then(Font::Sign, " : ").and(letter(*value));
                ("::=", Line::of(Font::Sign, "∅ | ").and(letter(id)).then(Font::Sign, ", ").and(entry))
            }
            Kind::Map { key, value, unset, .. } => {
                let map = letter(*key).then(Font::Sign, " ↦ ").and(letter(*value));
                match unset.as_ref().map(|value| pattern(system, value, &[])) {
                    Some(value) => (":", tr_line!("{map}, {value} where unset")),
                    None => (":", map),
                }
            }
            Kind::Operators(tokens) => {
                let shown = |token: &String| match grammar.operator(Role::SyntaxSchema, token) {
                    _ if token.starts_with(char::is_alphabetic) => Line::of(Font::Keyword, token),
                    Some(_) => Line::of(Font::Sign, display.token(token)),
                    None => Line::of(Font::Sign, Display::standard(token)),
                };
                ("::=", Line::joined(tokens.iter().map(shown), " | "))
            }
            Kind::Terms | Kind::Contexts => {
                let alternatives = sort
                    .written
                    .iter()
                    .filter(|written| written.term.form().is_none_or(|form| is_used(system, form)));
                let place = if sort.kind == Kind::Contexts { SortId::ANY } else { id };
                let shown = |written: &Pattern| {
                    Printer::styled(system).metavariables(&written.metavariables).line(&written.term, place)
                };
                ("::=", Line::joined(alternatives.map(shown), " | "))
            }
        };
        lines.push([Line::joined(names, ", "), Line::of(Font::Sign, sign), right]);
    }
    lines
}

fn is_used(system: &System, form: Form) -> bool {
    let definition = &system.definition;
    let is_shared = definition.display.shared_notation.is_some_and(|file| definition.is_from(file, form));
    !is_shared || form.is_auxiliary() || system.covers(form)
}
