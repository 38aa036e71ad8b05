//! Proof trees in HTML, which fold without a script.

use maud::{Markup, html};

use super::line::formula;
use crate::{Inference, Line, Standing};

/// In characters: about the 40 em at which a judgement wraps.
const UNWRAPPED: usize = 66;
const LABEL: &str = "font-size:.8em;white-space:pre";

pub fn figure(name: Option<&Line>, root: &Inference) -> Markup {
    html! {
        div class="petitpas-tree" style="overflow-x:auto;overflow-y:hidden;white-space:nowrap;padding:1.1em 0 .4em" {
            @if let Some(name) = name { (formula(name)) " = " }
            div style="display:inline-block;text-align:center" { (node(root, true)) }
        }
    }
}

/// A step's derivation, in a place that folds as a whole.
pub fn small(root: &Inference) -> Markup {
    html! {
        div style="overflow-x:auto;overflow-y:hidden;white-space:nowrap;padding:.9em 0 .5em 4em;font-size:12px" {
            div style="display:inline-block;text-align:center" { (node(root, false)) }
        }
    }
}

pub fn rules(rules: &[Inference]) -> Markup {
    html! {
        div style="overflow-x:auto" {
            @for rule in rules {
                div style="display:inline-block;white-space:nowrap;text-align:center;margin:1em 3em .4em 0" { (node(rule, false)) }
                " "
            }
        }
    }
}

fn label(node: &Inference, folds: bool) -> Markup {
    html! {
        " "
        @if !node.standing.sign().is_empty() { b { (formula(&node.standing.sign())) } " " }
        @if folds { span style="border-bottom:1px dotted;padding-bottom:2px" { (formula(&node.rule)) } } @else { (formula(&node.rule)) }
        @if !node.conditions.is_empty() { "  " span style="opacity:.8" { (formula(&node.conditions)) } }
    }
}

fn node(tree: &Inference, may_fold: bool) -> Markup {
    let premises = html! {
        @for (index, premise) in tree.premises.iter().enumerate() {
            @if index > 0 { "\u{a0}\u{a0}\u{a0}" }
            (node(premise, may_fold))
        }
    };
    let bar = match tree.standing {
        Standing::Proved => "border-top:1px solid;padding:.1em .3em 0",
        Standing::Open | Standing::Failed => "border-top:1px dashed;padding:.1em .3em 0",
        Standing::Wrong => {
            "border-top:2px solid rgba(229,72,77,1);background-color:rgba(229,72,77,0.16);padding:.1em .3em 0"
        }
        Standing::Hole => "border-top:2px dotted;background-color:rgba(255,176,0,0.2);padding:.1em .3em 0",
        Standing::Bare => "padding:0 .3em",
        Standing::Condition => "padding:0 .3em;font-size:.85em;opacity:.8",
    };
    // A step's derivation repeats whole configurations, and is not worth a legend of its own.
    let wraps = !may_fold && tree.conclusion.width() > UNWRAPPED;
    let conclusion = html! {
        div style=(bar) {
            @if wraps {
                div style="display:inline-block;vertical-align:top;white-space:normal;width:40em" { (formula(&tree.conclusion)) }
            } @else { (formula(&tree.conclusion)) }
        }
    };
    let tooltip = (!tree.tooltip.is_empty()).then_some(&tree.tooltip);
    html! {
        @if !tree.standing.has_bar() {
            div style="display:inline-block" { (premises) (conclusion) }
        } @else if may_fold && tree.premises.iter().any(|premise| premise.standing != Standing::Condition) && !tree.rule.is_empty() {
            div style="display:inline-block" {
                div style="position:relative" {
                    details open {
                        summary title=[tooltip] style={"display:block;position:absolute;left:100%;bottom:-.75em;cursor:pointer;" (LABEL)} { (label(tree, true)) }
                        (premises)
                    }
                    // Far above the page unless the premises are folded, when its box has no height.
                    div style="position:absolute;bottom:99999%;left:50%;height:1em;margin-bottom:3px;border-left:2px dotted" {}
                }
                (conclusion)
            }
            span style={"visibility:hidden;" (LABEL)} { (label(tree, true)) }
        } @else {
            div style="display:inline-block" { (premises) (conclusion) }
            span title=[tooltip] style={"vertical-align:1.15em;" (LABEL)} { (label(tree, false)) }
        }
    }
}
