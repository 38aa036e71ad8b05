//! Unification as a trace: a row for each state, with its measure.

use super::solution::{Ending, Equation, Rule, Solution, Step, steps};
use crate::runs::window;
use engine::{Budget, Term};
use report::{Block, Font, Line, Mark, Row};

/// Prints a term, and must shorten one that is large.
pub type Print<'a> = &'a dyn Fn(&Term) -> Line;

/// In characters. Past this, the rest of a problem or of a substitution is counted.
const LIST_WIDTH: usize = 130;

/// The trace of a run from step `from` on, with its caption.
pub fn figure(
    problem: &[Equation],
    solution: &Solution,
    from: u64,
    print: Print,
    budget: &Budget,
) -> Vec<Block> {
    let (count, budget) = (solution.count, budget.for_describing());
    let rows = steps(problem, count, window::shown(from, count), &budget).map(|step| {
        let fails_next = step.number + 1 == count && matches!(solution.ending, Ending::Failed(..));
        row(&step, if fails_next { Mark::Fault } else { Mark::Redex }, print)
    });
    let rows = window::with_gaps(rows, 0);
    let is_cut = rows.last().is_none_or(|row| row.number < count);
    let caption = tr_line!(
        "A row is a problem and a substitution. At the right is the measure (variables, size) of the problem, which falls at each step."
    );
    let caption = caption.followed_by(is_cut.then(|| tr_line!("The later states are too large to draw.")));
    vec![Block::Trace(rows), Block::Caption(caption)]
}

fn row(step: &Step, first_mark: Mark, print: Print) -> Row {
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
    if lines.len() > 0 {
        kept.push(tr_line!("{n} more" | "{n} more", n = lines.len()));
    }
    kept
}

fn bracketed(lines: Vec<Line>, [open, close]: [&str; 2]) -> Line {
    if lines.is_empty() {
        Line::of(Font::Sign, "∅")
    } else {
        Line::of(Font::Sign, open).and(Line::joined(lines, ", ")).then(Font::Sign, close)
    }
}

/// A substitution as `[X ↦ a, Y ↦ b]`, shortened if it is long.
pub fn substitution(bindings: &[(usize, Term)], print: Print) -> Line {
    bracketed(fitted(bindings.iter().map(|entry| binding(entry, print))), ["[", "]"])
}

/// Why the equation on which a rule failed has no solution.
pub fn explain(rule: Rule, Equation { left, right, .. }: &Equation, print: Print) -> Line {
    if rule == Rule::Clash {
        let (left, right) = (print(left), print(right));
        return tr_line!(
            "Clash: {left} and {right} have different head symbols, which no substitution changes."
        );
    }
    let [variable, term] =
        if matches!(left, Term::Unknown(_)) { [left, right] } else { [right, left] }.map(print);
    tr_line!(
        "Occurs check: {variable} occurs in {term}, which is therefore larger than it under every substitution."
    )
}
