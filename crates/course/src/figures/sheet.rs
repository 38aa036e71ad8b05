//! A system's sheet: its syntax, equations and rules, drawn from what was loaded.

use engine::print::{Printer, rule_name};
use engine::rule::{Origin, RelationKind, Rule};
use engine::syntax::{Display, Kind, Metavariable, Pattern, Role, Sort};
use engine::{Form, SortId, System, Term};
use report::{Block, Font, Inference, Line, Standing, fit};

pub fn pattern(system: &System, term: &Term, metavariables: &[Metavariable]) -> Line {
    Printer::styled(system).metavariables(metavariables).line(term, SortId::ANY)
}

fn conditions(system: &System, rule: &Rule) -> Line {
    let clause = &rule.clause;
    let all = Line::joined(
        clause.conditions.iter().map(|condition| pattern(system, condition, &clause.metavariables)),
        ", ",
    );
    if all.is_empty() { all } else { Line::words("if ").and(all) }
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
    let premises = Line::joined(drawn.premises.into_iter().map(|premise| premise.conclusion), "  and  ");
    let from =
        if premises.is_empty() { String::new() } else { format!("from  {}  infer  ", premises.plain()) };
    format!("{}:  {from}{}  {}", rule.name, drawn.conclusion.plain(), drawn.conditions.plain())
        .trim_end()
        .into()
}

/// The whole sheet.
pub fn sheet(system: &System) -> Vec<Block> {
    part(system, |_| true, system.definition.rules.iter().collect())
}

/// What one of the system's files adds to `base`: its rules, the sorts that have its forms, and the contexts
/// that it changes.
pub fn of_file(system: &System, file: usize, base: &System) -> Vec<Block> {
    let definition = &system.definition;
    let is_own =
        |form: &Form| definition.forms.iter().any(|(own, origin)| own == form && origin.file == file);
    let has_own =
        |sort: &Sort| sort.written.iter().filter_map(|written| written.term.form()).any(|form| is_own(&form));
    let frames = |system: &System, sort: &Sort| -> Vec<_> {
        sort.written.iter().map(|frame| pattern(system, &frame.term, &frame.metavariables)).collect()
    };
    let has_new_frames = |sort: &Sort| {
        let old = base.grammar().sort_named(&sort.names[0]).map(|old| frames(base, base.grammar().sort(old)));
        sort.kind == Kind::Contexts && old != Some(frames(system, sort))
    };
    part(
        system,
        |sort| has_own(sort) || has_new_frames(sort),
        definition.rules.iter().filter(|rule| rule.origin.file == file).collect(),
    )
}

fn part(system: &System, is_shown: impl Fn(&Sort) -> bool, rules: Vec<&Rule>) -> Vec<Block> {
    let syntax = Some(syntax(system, is_shown)).filter(|lines| !lines.is_empty());
    let syntax =
        syntax.into_iter().flat_map(|lines| [Block::Title("Syntax".into()), Block::Equations(lines)]);
    syntax.chain(rules_of(system, rules)).collect()
}

/// The syntax of programs, in the ASCII in which they are typed. With a `base`, only what is added to that.
pub fn program_syntax(system: &System, base: Option<&System>) -> Block {
    let is_new = |written: &Pattern, base: &System| {
        written.term.form().is_some_and(|form| base.grammar().signature(form).is_none())
    };
    typed_syntax(system, |written| base.is_none_or(|base| is_new(written, base)))
}

fn typed_syntax(system: &System, is_shown: impl Fn(&Pattern) -> bool) -> Block {
    let grammar = system.grammar();
    let sorts =
        grammar.own_sorts().filter(|id| grammar.sort(*id).is_program || !grammar.operators(*id).is_empty());
    let lines = sorts.filter_map(|id| {
        let sort = grammar.sort(id);
        let typed = |written: &Pattern| {
            Printer::ascii(system).metavariables(&written.metavariables).line(&written.term, id).text()
        };
        let forms: Vec<_> = match grammar.operators(id) {
            [] => sort.written.iter().filter(|written| is_shown(written)).map(typed).collect(),
            signs if is_shown(&Pattern { term: Term::FILLER, metavariables: Vec::new() }) => signs.to_vec(),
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
    let has_token = |written: &Pattern| {
        let signature = written.term.form().and_then(|form| system.grammar().signature(form));
        signature.is_some_and(|found| found.tokens().any(|own| own == token))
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
        grammar
            .signature(form)
            .is_some_and(|found| !form.is_auxiliary() && found.tokens().any(|own| own == token))
    };
    let concerned = system.definition.rules.iter().filter(|rule| {
        let parts = rule.clause.inputs.iter().flat_map(Term::subterms);
        parts.filter_map(Term::form).any(is_written_so)
            || rule
                .clause
                .metavariables
                .iter()
                .any(|found| grammar.operators(found.sort).iter().any(|own| own == token))
    });
    rules_of(system, concerned.collect())
}

fn rules_of(system: &System, rules: Vec<&Rule>) -> Vec<Block> {
    let of_kind = |kind| rules.iter().filter(move |rule| system.relation(rule.relation).kind == kind);
    let equation = |rule: &&Rule| {
        let line = |term: &Term| pattern(system, term, &rule.clause.metavariables);
        let value = Line::joined(
            [line(&rule.clause.outputs[0]), conditions(system, rule)]
                .into_iter()
                .filter(|line| !line.is_empty()),
            "   ",
        );
        [
            line(&system.relation(rule.relation).judgement(&rule.clause.inputs, None)),
            Line::of(Font::Sign, "="),
            value,
        ]
    };
    let equations: Vec<_> = of_kind(RelationKind::Function).map(equation).collect();
    let mut blocks = if equations.is_empty() {
        Vec::new()
    } else {
        vec![Block::Title("Equations".into()), Block::Equations(equations)]
    };
    let mut sections: Vec<(&str, Vec<Inference>)> = Vec::new();
    for rule in of_kind(RelationKind::Judgement) {
        let title = rule.section.as_deref().unwrap_or("Rules");
        match sections.iter_mut().find(|(known, _)| *known == title) {
            Some((_, drawn)) => drawn.push(on_sheet(system, rule)),
            None => sections.push((title, vec![on_sheet(system, rule)])),
        }
    }
    blocks.extend(
        sections.into_iter().flat_map(|(title, drawn)| [Block::Title(title.into()), Block::Rules(drawn)]),
    );
    blocks
}

/// A line for each sort that the rules' reader needs.
fn syntax(system: &System, is_shown: impl Fn(&Sort) -> bool) -> Vec<[Line; 3]> {
    let (grammar, display) = (system.grammar(), &system.definition.display);
    let letter = |sort: SortId| Line::of(Font::Math, display.letter(&grammar.sort(sort).names[0]));
    let mut lines = Vec::new();
    for id in grammar.own_sorts().filter(|sort| is_shown(grammar.sort(*sort))) {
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
                let unset = unset.as_ref().map(|value| {
                    Line::words(", ").and(pattern(system, value, &[])).then(Font::Words, " where unset")
                });
                (":", letter(*key).then(Font::Sign, " ↦ ").and(letter(*value)).and(unset.unwrap_or_default()))
            }
            Kind::Operators(tokens) => {
                let shown = |token: &String| match token.starts_with(char::is_alphabetic) {
                    true => Line::of(Font::Keyword, token),
                    false => Line::of(
                        Font::Sign,
                        grammar
                            .operator(Role::SyntaxSchema, token)
                            .map_or(Display::standard(token), |_| display.token(token)),
                    ),
                };
                ("::=", Line::joined(tokens.iter().map(shown), " | "))
            }
            Kind::Terms | Kind::Contexts => {
                let alternatives = sort
                    .written
                    .iter()
                    .filter(|written| written.term.form().is_none_or(|form| is_used(system, form)));
                let place = if sort.kind == Kind::Contexts { SortId::ANY } else { id };
                (
                    "::=",
                    Line::joined(
                        alternatives.map(|written| {
                            Printer::styled(system)
                                .metavariables(&written.metavariables)
                                .line(&written.term, place)
                        }),
                        " | ",
                    ),
                )
            }
        };
        lines.push([Line::joined(names, ", "), Line::of(Font::Sign, sign), right]);
    }
    lines
}

fn is_used(system: &System, form: Form) -> bool {
    // Of a built-in language, a semantics may leave a form out. What a teacher declares is always shown.
    let is_built_in = system
        .grammar()
        .signature(form)
        .is_some_and(|found| system.grammar().sort(found.result).description.is_some());
    let is_teachers = |(own, origin): &(Form, Origin)| *own == form && (origin.file > 0 || !is_built_in);
    form.is_auxiliary() || system.covers(form) || system.definition.forms.iter().any(is_teachers)
}
