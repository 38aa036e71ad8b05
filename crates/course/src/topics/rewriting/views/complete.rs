//! `complete`: Knuth-Bendix completion, a row for each change to the rules.

use super::Question;
use super::termination::ordered;
use crate::cell::Detail;
use crate::topics::rewriting::alphabet::{Alphabet, FIRST_ROWS, LAST_ROWS, numbered, sign, some};
use crate::topics::rewriting::words::completion::{Completion, Event, Origin, complete};
use crate::topics::rewriting::words::{Rule, Word};
use report::{Block, Ended, Font, Line, Mark, Outcome, Report, Room, Row, StepFact, counted};

pub fn run(question: &Question) -> Report {
    let alphabet = &question.alphabet;
    let completion = complete(&question.rules, &question.effort());
    let Completion { order, rules, events, joined, stop, attempts, .. } = &completion;
    let live: Vec<_> = rules.live().map(|(_, rule)| rule).collect();
    let mut report =
        Report { size: Some(counted(events.len() as u64, "step", "steps")), ..Report::default() };
    report.facts.count = Some(events.len() as u64);
    let size = counted(live.len() as u64, "rule", "rules");
    match stop {
        None => {
            let listed = some(live.iter().map(|rule| alphabet.rule(rule)), ",  ");
            report.outcome = Outcome::Value;
            report.answer = if (1..=70).contains(&listed.width()) { listed } else { Line::words(size) };
            report.note(tr!("The completed rules terminate and are confluent. Two words are equal under the given equations exactly when they have the same normal form."));
        }
        Some(stop) => {
            report.outcome = Outcome::Limit;
            report.note(question.limit(*stop));
            report.note(tr!(
                "Completion had {size} by then, and may never end. Each follows from the given equations."
            ));
        }
    }
    let others = match (attempts - 1, stop) {
        (0, _) => String::new(),
        (others, None) => format!(
            " Under {} tried before, completion met the limit.",
            counted(others as u64, "order", "orders")
        ),
        (others, Some(_)) => {
            format!(" It met the limit under {} too.", counted(others as u64, "other order", "other orders"))
        }
    };
    report.notes.push(
        Line::words("Words are ordered by length, then letter by letter ")
            .and(ordered(alphabet, order))
            .then(Font::Words, format!(".{others}")),
    );
    facts(question, &completion, &mut report);

    let (count, mut rows) = (events.len() as u64, Vec::<Row>::new());
    let from = question.from.min(count);
    for (number, event) in (1..).zip(events) {
        if number >= from && (number - from <= FIRST_ROWS || count - number < LAST_ROWS) {
            let gap = number - rows.last().map_or(0, |before| before.number) - 1;
            rows.push(Row { number, gap, ..row(question, event) });
        }
    }
    report.blocks.push(Block::Trace(rows));
    if *joined > 0 {
        let joined = counted(*joined, "other critical pair", "other critical pairs");
        report.blocks.push(Block::Caption(Line::words(format!("{joined} joined, and needed no rule."))));
    }
    report
        .blocks
        .push(Block::Title(if stop.is_none() { "The completed rules" } else { "The rules so far" }.into()));
    report.blocks.extend(alphabet.sheet(rules));
    report
}

fn name(event: &Event) -> &'static str {
    match event {
        Event::Added { origin: Origin::Pair(_), .. } => "deduce",
        Event::Added { .. } => "orient",
        Event::Deleted { .. } => "delete",
        Event::Collapsed { .. } => "collapse",
        Event::Composed { .. } => "compose",
    }
}

fn meaning(event: &Event) -> &'static str {
    match event {
        Event::Added { origin: Origin::Pair(_), .. } => {
            "The normal forms of a critical pair differ, and the larger rewrites to the smaller"
        }
        Event::Added { .. } => {
            "The normal forms of an equation's sides differ, and the larger rewrites to the smaller"
        }
        Event::Deleted { .. } => "An equation whose sides have one normal form is dropped",
        Event::Collapsed { .. } => "A rule whose left side can be rewritten becomes an equation again",
        Event::Composed { .. } => "A rule's right side is replaced by its normal form",
    }
}

fn equation(alphabet: &Alphabet, one: &Word, other: &Word) -> Line {
    alphabet.word(one).and(sign(" = ")).and(alphabet.word(other))
}

fn row(question: &Question, event: &Event) -> Row {
    let (alphabet, say) = (&question.alphabet, Line::words);
    let stated = |index: &usize, rule: Line| numbered(*index).and(sign(" ")).and(rule);
    let (change, configuration, remark) = match event {
        Event::Added { index, rule, equation: [one, other], origin } => {
            let source = match origin {
                Origin::Given(_) => say("given"),
                Origin::Retired(old) => say("from ").and(numbered(*old)),
                Origin::Pair(overlap) => {
                    let rules = Line::joined(overlap.steps.map(|step| numbered(step.rule)), ", ");
                    rules.and(say(" on ")).and(alphabet.word(&overlap.word))
                }
            };
            let is_plain = [one, other] == [&rule.left, &rule.right];
            let sides =
                if is_plain { Line::default() } else { say(": ").and(equation(alphabet, one, other)) };
            ("+", stated(index, alphabet.rule(rule)), source.and(sides))
        }
        Event::Deleted { given } => {
            let Rule { left, right } = &question.rules[*given];
            ("", equation(alphabet, left, right), say("given; its sides already join"))
        }
        Event::Collapsed { index, rule, by } => (
            "−",
            stated(index, alphabet.rule(rule).marked(Mark::Fault)),
            numbered(*by).and(say(" rewrites its left side")),
        ),
        Event::Composed { index, rule, by } => {
            let rule = alphabet
                .word(&rule.left)
                .and(sign(" → "))
                .and(alphabet.word(&rule.right).marked(Mark::Reduct));
            ("", stated(index, rule), numbered(*by).and(say(" rewrites its right side")))
        }
    };
    Row {
        arrow: sign(change),
        tooltip: meaning(event).into(),
        configuration,
        rule: Line::of(Font::Upright, name(event)),
        remark,
        ..Row::default()
    }
}

fn facts(question: &Question, completion: &Completion, report: &mut Report) {
    let written = |rule: &Rule, between: &str, room: &mut Room| {
        room.entry()?;
        let [left, right] =
            [&rule.left, &rule.right].map(|side| room.take(question.alphabet.text(side, room.bytes())));
        Some(format!("{} {between} {}", left?, right?).trim().to_owned())
    };
    let (facts, mut room) = (&mut report.facts, Room::default());
    let rules: Vec<_> =
        completion.rules.live().map_while(|(_, rule)| written(rule, "->", &mut room)).collect();
    facts.truncated = rules.len() < completion.rules.live().count();
    facts.result = (completion.stop.is_none() && !facts.truncated).then(|| rules.join(", "));
    facts.results = Some(rules.into_iter().map(|rule| Ended { result: Some(rule), state: None }).collect());
    if question.detail == Detail::Data {
        let mut room = Room::default();
        let steps = completion.events.iter().map_while(|event| {
            let term = match event {
                Event::Added { rule, .. } | Event::Collapsed { rule, .. } | Event::Composed { rule, .. } => {
                    written(rule, "->", &mut room)
                }
                Event::Deleted { given } => written(&question.rules[*given], "=", &mut room),
            };
            Some(StepFact { rules: vec![name(event).into()], term: Some(term?), ..StepFact::default() })
        });
        let steps: Vec<_> = steps.collect();
        facts.truncated |= steps.len() < completion.events.len();
        facts.steps = Some(steps);
    }
}
