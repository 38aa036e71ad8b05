//! Unification as a trace: a row for each state, with its measure.

use super::solution::{Ending, Equation, Rule, Solution, Step, steps};
use engine::{Budget, Term};
use report::{Block, Font, Line, Mark, Row, grouped};

/// Prints a term, and must shorten one that is large.
pub type Print<'a> = &'a dyn Fn(&Term) -> Line;

const FIRST_ROWS: u64 = 80;
const LAST_ROWS: u64 = 20;
/// In characters. Past this, the rest of a problem or of a substitution is counted.
const LIST_WIDTH: usize = 130;

/// The trace of a run from step `from` on, with its caption.
pub fn figure<Tag: Clone>(
    problem: &[Equation<Tag>],
    solution: &Solution<Tag>,
    from: u64,
    print: Print,
    budget: &Budget,
) -> Vec<Block> {
    let (count, from) = (solution.count, from.min(solution.count));
    let is_shown =
        move |number| number >= from && (number - from <= FIRST_ROWS || count - number < LAST_ROWS);
    let budget = budget.for_describing();
    let mut rows: Vec<Row> = Vec::new();
    for step in steps(problem, count, is_shown, &budget) {
        let gap = step.number - rows.last().map_or(0, |before| before.number + 1);
        let is_fault = step.number + 1 == count && matches!(solution.ending, Ending::Failed(..));
        rows.push(Row { gap, ..row(&step, if is_fault { Mark::Fault } else { Mark::Redex }, print) });
    }
    let mut caption = tr!(
        "A row is a problem and a substitution. At the right is the measure (variables, size) of the problem, which falls at each step."
    );
    if rows.last().is_none_or(|row| row.number < count) {
        caption += " The later states are too large to draw.";
    }
    vec![Block::Trace(rows), Block::Caption(Line::words(caption))]
}

fn row<Tag>(step: &Step<Tag>, first_mark: Mark, print: Print) -> Row {
    let mut row = Row { number: step.number, ..Row::default() };
    if let Some(rule) = step.rule {
        (row.arrow, row.rule) = (Line::of(Font::Sign, "→"), Line::of(Font::Upright, rule.name()));
        row.tooltip = statement(rule).into();
        if rule.fails() {
            return Row { configuration: Line::of(Font::Sign, "⊥"), ..row };
        }
    }
    let equations = step.problem.iter().enumerate().map(|(index, equation)| {
        let line = print(&equation.left).then(Font::Sign, " ≟ ").and(print(&equation.right));
        if index == 0 { line.marked(first_mark) } else { line }
    });
    let problem = bracketed(fitted(equations), ["{", "}"]);
    let is_new = step.rule == Some(Rule::Eliminate);
    let bindings = step.substitution.iter().rev().enumerate().map(|(age, entry)| {
        if age == 0 && is_new { binding(entry, print).marked(Mark::Changed) } else { binding(entry, print) }
    });
    // The newest bindings are the ones to keep.
    let bindings = bracketed(fitted(bindings).into_iter().rev().collect(), ["[", "]"]);
    let size = step.measure.1.map_or("…".into(), |size| size.to_string());
    row.configuration = problem.then(Font::Sign, ",  ").and(bindings);
    row.remark = Line::of(Font::Number, format!("({}, {size})", step.measure.0));
    row
}

fn statement(rule: Rule) -> &'static str {
    match rule {
        Rule::Decompose => "{f(t₁, …, tₖ) ≟ f(u₁, …, uₖ)} ⊔ P, σ  →  {t₁ ≟ u₁, …, tₖ ≟ uₖ} ∪ P, σ",
        Rule::Clash => "{f(…) ≟ g(…)} ⊔ P, σ  →  ⊥   if f ≠ g",
        Rule::Eliminate => "{X ≟ t} ⊔ P, σ  →  P[t/X], [t/X] ∘ σ   if X ∉ Vars(t)",
        Rule::Occurs => "{X ≟ t} ⊔ P, σ  →  ⊥   if X ∈ Vars(t) and t ≠ X",
        Rule::Delete => "{X ≟ X} ⊔ P, σ  →  P, σ",
    }
}

fn binding((variable, term): &(usize, Term), print: Print) -> Line {
    print(&Term::Unknown(*variable)).then(Font::Sign, " ↦ ").and(print(term))
}

/// The first lines, and a count of the others.
fn fitted(mut lines: impl ExactSizeIterator<Item = Line>) -> Vec<Line> {
    let (mut kept, mut width) = (Vec::new(), 0);
    while (width < LIST_WIDTH || lines.len() == 1)
        && let Some(line) = lines.next()
    {
        width += line.width() + 2;
        kept.push(line);
    }
    kept.extend((lines.len() > 0).then(|| Line::words(format!("{} more", grouped(lines.len() as u64)))));
    kept
}

fn bracketed(lines: Vec<Line>, [open, close]: [&str; 2]) -> Line {
    match lines.is_empty() {
        true => Line::of(Font::Sign, "∅"),
        false => Line::of(Font::Sign, open).and(Line::joined(lines, ", ")).then(Font::Sign, close),
    }
}

/// A substitution as `[X ↦ a, Y ↦ b]`, shortened if it is long.
pub fn substitution(bindings: &[(usize, Term)], print: Print) -> Line {
    bracketed(fitted(bindings.iter().map(|entry| binding(entry, print))), ["[", "]"])
}

/// Why the equation on which a rule failed has no solution.
pub fn explain<Tag>(rule: Rule, Equation { left, right, .. }: &Equation<Tag>, print: Print) -> Line {
    if rule == Rule::Clash {
        return Line::words("Clash: ")
            .and(print(left))
            .then(Font::Words, " and ")
            .and(print(right))
            .then(Font::Words, " have different head symbols, which no substitution changes.");
    }
    let (variable, term) = if matches!(left, Term::Unknown(_)) { (left, right) } else { (right, left) };
    Line::words("Occurs check: ")
        .and(print(variable))
        .then(Font::Words, " occurs in ")
        .and(print(term))
        .then(Font::Words, ", which is therefore larger than it under every substitution.")
}
