//! Trees in LaTeX.

use super::line::math;
use crate::{Inference, Standing, SyntaxTree};

/// A proof tree as nested fractions, which need no package.
pub fn fractions(node: &Inference) -> String {
    let premises: Vec<_> = node.premises.iter().map(fractions).collect();
    let (premises, conclusion) = (premises.join("\\qquad "), conclusion(node));
    match node.standing {
        Standing::Condition => format!("{{\\scriptstyle {conclusion}}}"),
        Standing::Bare if premises.is_empty() => conclusion,
        Standing::Bare => format!("\\genfrac{{}}{{}}{{0pt}}{{0}}{{{premises}}}{{{conclusion}}}"),
        _ => format!("\\dfrac{{{premises}}}{{{conclusion}}}\\,{{\\scriptstyle {}}}", math(&node.label())),
    }
}

fn conclusion(node: &Inference) -> String {
    match node.standing {
        Standing::Wrong => format!("\\boxed{{{}}}", math(&node.conclusion)),
        _ => math(&node.conclusion),
    }
}

pub fn ebproof(root: &Inference) -> String {
    let mut lines = vec!["\\begin{prooftree}".to_owned()];
    inferences(root, 1, &mut lines);
    lines.join("\n") + "\n\\end{prooftree}"
}

fn inferences(node: &Inference, depth: usize, lines: &mut Vec<String>) {
    node.premises.iter().for_each(|premise| inferences(premise, depth + 1, lines));
    let (arity, conclusion) = (node.premises.len(), conclusion(node));
    let label = format!("[{{$\\scriptstyle {}$}}]", math(&node.label()));
    let command = match node.standing {
        Standing::Bare | Standing::Condition if arity == 0 => "\\hypo".to_owned(),
        Standing::Bare => format!("\\infer[no rule]{{{arity}}}"),
        _ => format!("\\infer{{{arity}}}{label}"),
    };
    lines.push(format!("{}{command}{{{conclusion}}}", "  ".repeat(depth)));
}

/// A syntax tree: each node above a brace that holds its operands.
pub fn syntax(node: &SyntaxTree) -> String {
    let children: Vec<_> = node.children.iter().map(syntax).collect();
    if children.is_empty() {
        math(&node.label)
    } else {
        format!(
            "\\begin{{array}}[t]{{c}}{{}}{}\\\\ \\overbrace{{{}}}\\end{{array}}",
            math(&node.label),
            children.join("\\quad ")
        )
    }
}
