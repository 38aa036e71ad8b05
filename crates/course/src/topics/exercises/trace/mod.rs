//! Checks a trace, step by step. After a slip, the next line may follow from what was written or from
//! what should have been.

mod read;

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::check::Start;
use super::marking::Marking;
use super::naming::Names;
use super::tree::agree;
use super::wording;
use crate::cell::examiner::Unmarked;
use crate::figures::trace::arrow;
use crate::notation::labels::Named;
use crate::notation::reader::Reader;
use engine::run::{is_final, successors, take_step};
use engine::term::Similar;
use engine::term::fresh::{all_names, respelt};
use engine::{Budget, InstanceId, RelationId, Stop, System, Term};
use read::read;
use report::{Block, Font, Line, Mark, Row};

/// The most configurations that the next line may follow from.
const MOST_READINGS: usize = 8;
const MOST_ROWS: usize = 150;

struct Step {
    number: usize,
    configuration: Term,
    skips: bool,
    named: Vec<Named>,
    /// Whether it says `by ?`.
    is_rule_open: bool,
    slip: Option<Line>,
}

impl Step {
    fn has_hole(&self) -> bool {
        self.is_rule_open || self.configuration.is_open()
    }
}

struct Checker<'a> {
    system: &'a System,
    budget: &'a Budget<'a>,
    relation: RelationId,
}

pub fn check(
    reader: &mut Reader,
    relation: RelationId,
    question: Option<&Term>,
    start: Start,
) -> Result<Marking, Unmarked> {
    let checker = Checker { system: reader.system, budget: reader.notation.budget, relation };
    let mut steps = read(reader, relation, start)?;
    let first = &mut steps[0];
    let mut current: Vec<_> =
        Some(first.configuration.clone()).filter(|first| !first.is_open()).into_iter().collect();
    match question {
        Some(question) if agree(checker.system, checker.budget, question, &first.configuration)? => {
            current = vec![question.clone()]
        }
        Some(question) => {
            first.slip = Some(tr_line!(
                "this answers another question. The trace starts from {first}.",
                first = checker.show(question)
            ))
        }
        None => {}
    }
    let mut met = current.clone();
    for (count, step) in steps.iter_mut().enumerate().skip(1) {
        checker.budget.reached(count as u64);
        current = checker.follow(&current, step)?;
        if step.skips && question.is_some() && !step.configuration.is_open() {
            step.slip =
                Some(tr_line!("an exercise's trace is written a step at a time, and this skips steps."));
        }
        met.extend(current.first().cloned());
    }
    let is_sound = steps.iter().all(|step| step.slip.is_none() && !step.configuration.is_open());
    if let (Some(_), true, [before @ .., end], Some(last)) = (question, is_sound, &met[..], steps.last_mut())
        && !before.iter().any(|earlier| checker.system.sameness.holds(earlier, end))
        && !successors(checker.system, relation, end, checker.budget, false)?.is_empty()
    {
        last.slip = Some(tr_line!(
            "the trace is not finished: this takes another step. Go on to its end, or until a configuration comes back."
        ));
    }
    for step in &mut steps {
        let hint = || wording::undefined_name(reader, &step.configuration, question);
        step.slip = step.slip.take().map(|slip| slip.followed_by(hint()));
    }
    Ok(checker.marking(reader, &steps))
}

impl Checker<'_> {
    fn show(&self, configuration: &Term) -> Line {
        wording::term(self.system, configuration)
    }

    fn next(&self, configuration: &Term, named: bool) -> Result<Vec<(Term, Vec<InstanceId>)>, Stop> {
        successors(self.system, self.relation, configuration, self.budget, named)
    }

    /// Marks a step, and gives the configurations that the next may follow from.
    fn follow(&self, current: &[Term], step: &mut Step) -> Result<Vec<Term>, Stop> {
        let written = Some(step.configuration.clone()).filter(|written| !written.is_open());
        let is_lone_hole = matches!(step.configuration, Term::Unknown(_));
        if current.is_empty() || is_lone_hole && step.skips {
            return Ok(written.into_iter().collect());
        }
        let mut ways = Vec::new();
        for configuration in current {
            ways.extend(if step.skips {
                self.reach(configuration, step)?.into_iter().collect()
            } else {
                self.next(configuration, !step.named.is_empty())?
            });
        }
        if self.system.renames() {
            for (next, _) in &mut ways {
                *next = self.under_written_name(&current[0], next, &step.configuration)?;
            }
        }
        let mut matching = Vec::new();
        for way in &ways {
            if agree(self.system, self.budget, &way.0, &step.configuration)? {
                matching.push(way);
            }
        }
        let unused = |rules: &[InstanceId]| {
            step.named.iter().find(|(_, named)| !named.iter().any(|rule| rules.contains(rule)))
        };
        step.slip = match matching.first() {
            None => Some(self.expected(&current[0], step)?),
            Some(_) if matching.iter().any(|(_, rules)| unused(rules).is_none()) => None,
            Some((_, rules)) => unused(rules).map(|(written, named)| {
                let wrong = named.first().map_or_else(
                    || wording::no_such_rule(self.system, written),
                    |named| {
                        tr_line!(
                            "the rule {rule} is not used here.",
                            rule = wording::rule(self.system, *named)
                        )
                    },
                );
                if step.is_rule_open {
                    return wrong;
                }
                wrong.followed_by(tr_line!("This is by {rules}.", rules = self.rules(rules)))
            }),
        };
        let mut readings: Vec<_> = matching
            .iter()
            .map(|(next, _)| next.clone())
            .chain(written.filter(|_| matching.is_empty()))
            .collect();
        readings.dedup();
        if matching.is_empty() || current.len() > 1 && !is_lone_hole {
            readings.extend(
                ways.iter()
                    .map(|(next, _)| next.clone())
                    .filter(|next| !readings.contains(next))
                    .collect::<Vec<_>>(),
            );
        }
        // A line that repeats the one before, or is one too many, leaves the trace where it was.
        readings.extend(current.iter().take(1).filter(|_| matching.is_empty()).cloned());
        readings.truncate(MOST_READINGS);
        Ok(readings)
    }

    /// Where a step makes up a name, the answer may make up another.
    fn under_written_name(&self, before: &Term, next: &Term, written: &Term) -> Result<Term, Stop> {
        let [known, ours, theirs] = [before, next, written].map(|term| all_names(term, self.budget));
        let (known, ours, theirs) = (known?, ours?, theirs?);
        let made_up = ours.difference(&known).find(|name| !theirs.contains(name));
        let chosen = theirs.difference(&known).find(|name| !ours.contains(name));
        Ok(made_up.zip(chosen).map_or_else(|| next.clone(), |(old, new)| respelt(next, *old, *new)))
    }

    fn rules(&self, rules: &[InstanceId]) -> Line {
        let mut names: Vec<_> = rules.iter().map(|rule| wording::rule(self.system, *rule)).collect();
        names.dedup();
        Line::joined(names.into_iter().take(8), " ")
    }

    /// The configuration that a step which skips names, if it can be reached, with the rules on the way.
    fn reach(&self, from: &Term, step: &Step) -> Result<Option<(Term, Vec<InstanceId>)>, Stop> {
        let key = |term: &Term| Similar::one(self.system.sameness, term);
        let mut seen = FxHashSet::from_iter([key(from)]);
        let mut pending = VecDeque::from([(from.clone(), Vec::new())]);
        let mut held = engine::term::memory::Held::default();
        while let Some((configuration, used)) = pending.pop_front() {
            if agree(self.system, self.budget, &configuration, &step.configuration)? {
                return Ok(Some((configuration, used)));
            }
            if seen.len() as u64 > self.budget.limits.steps {
                return Err(Stop::Steps);
            }
            held.set_for_stack(seen.len() * size_of::<Similar>());
            self.budget.charge(100)?;
            for (next, mut rules) in self.next(&configuration, !step.named.is_empty())? {
                rules.extend(&used);
                rules.sort_unstable();
                rules.dedup();
                if seen.insert(key(&next)) {
                    pending.push_back((next, rules));
                }
            }
        }
        Ok(None)
    }

    fn expected(&self, before: &Term, step: &Step) -> Result<Line, Stop> {
        let (from, found, ways) =
            (self.show(before), self.show(&step.configuration), self.next(before, false)?);
        let Some((taken, (next, _))) =
            take_step(self.system, self.relation, before, self.budget).zip(ways.first())
        else {
            return Ok(if is_final(self.system, self.budget, before) {
                tr_line!("{from} has finished, and takes no step.")
            } else {
                tr_line!("{from} is stuck, and takes no step.")
            });
        };
        let (next, rules) = (self.show(next), self.rules(&taken.rules));
        Ok(match (step.is_rule_open, ways.len()) {
            _ if step.skips => tr_line!("no number of steps leads from {from} to {found}."),
            (true, 1) => tr_line!("expected {next}, but found {found}."),
            (true, _) => {
                tr_line!("expected {next}, or another step that the rules allow, but found {found}.")
            }
            (false, 1) => tr_line!("expected {next}, by {rules}, but found {found}."),
            (false, _) => tr_line!(
                "expected {next}, by {rules}, or another step that the rules allow, but found {found}."
            ),
        })
    }

    fn marking(&self, reader: &Reader, steps: &[Step]) -> Marking {
        let first = steps
            .iter()
            .position(|step| step.slip.is_some())
            .or(steps.iter().position(Step::has_hole))
            .unwrap_or(0)
            .saturating_sub(MOST_ROWS / 2);
        let shown = steps.iter().enumerate().skip(first).take(MOST_ROWS);
        let (mut names, sort) = (
            Names::new(reader, shown.clone().map(|(_, step)| &step.configuration)),
            self.system.definition.holes(self.relation)[0],
        );
        let row = |(index, step): (usize, &Step)| {
            let configuration = names.line(&step.configuration, sort);
            let named: Vec<_> = step.named.iter().filter_map(|(_, named)| named.first().copied()).collect();
            let rules = [self.rules(&named), Line::of(Font::Sign, if step.is_rule_open { "?" } else { "" })];
            Row {
                number: index as u64,
                arrow: if index == 0 {
                    Line::default()
                } else {
                    arrow(self.system, self.relation).then(Font::Sign, if step.skips { "*" } else { "" })
                },
                configuration: if step.slip.is_some() {
                    configuration.marked(Mark::Fault)
                } else {
                    configuration
                },
                rule: Line::joined(rules.into_iter().filter(|rules| !rules.is_empty()), " "),
                remark: match step.slip {
                    Some(_) => Line::of(Font::Sign, "✗").followed_by(wording::line_number(step.number)),
                    None if step.has_hole() => wording::line_number(step.number),
                    None => Line::default(),
                },
                ..Row::default()
            }
        };
        let mut blocks = vec![Block::Trace(shown.map(row).collect())];
        blocks.extend(names.finish());
        if steps.len() > MOST_ROWS {
            blocks.push(Block::Caption(tr_line!("Every line is checked, and only these are drawn.")));
        }
        Marking {
            slips: steps.iter().filter_map(|step| Some((step.number, step.slip.clone()?))).collect(),
            holes: steps.iter().filter(|step| step.has_hole()).map(|step| step.number).collect(),
            undecided: None,
            count: steps.len() - 1,
            is_trace: true,
            blocks,
        }
    }
}
