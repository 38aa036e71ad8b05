//! What MathJax draws and the converter does not: boxes, phantoms, long arrows and proof trees.

use maud::{Markup, PreEscaped, html};

use super::mathml::element;
use crate::cli::document::mathematics::{argument, option, take_argument};
use crate::cli::document::proof::{self, Bar, Node};

/// Each command's MathML, in which `@` is its argument. The classes are in `page.css`.
const WRAPPERS: [(&str, &str); 11] = [
    (r"\boxed", r#"<mrow class="boxed" displaystyle="true">@</mrow>"#),
    (r"\phantom", "<mphantom>@</mphantom>"),
    (r"\hphantom", r#"<mpadded height="0" depth="0"><mphantom>@</mphantom></mpadded>"#),
    (r"\vphantom", r#"<mpadded width="0"><mphantom>@</mphantom></mpadded>"#),
    (r"\smash", "@"),
    (r"\mathrlap", r#"<mpadded width="0">@</mpadded>"#),
    (r"\mathllap", r#"<mpadded width="0"><mrow class="llap">@</mrow></mpadded>"#),
    (r"\mathclap", r#"<mpadded width="0"><mrow class="clap">@</mrow></mpadded>"#),
    (r"\cancel", r#"<mrow class="cancel">@</mrow>"#),
    (r"\bcancel", r#"<mrow class="bcancel">@</mrow>"#),
    (r"\xcancel", r#"<mrow class="cancel"><mrow class="bcancel">@</mrow></mrow>"#),
];

/// The converter takes the argument of these for plain letters. Each has its margin, in `em`.
const CLASSES: [(&str, f32); 9] = [
    (r"\mathrel", 0.28),
    (r"\mathbin", 0.22),
    (r"\mathop", 0.08),
    (r"\operatorname", 0.08),
    (r"\mathinner", 0.17),
    (r"\mathpunct", 0.08),
    (r"\mathord", 0.0),
    (r"\mathopen", 0.0),
    (r"\mathclose", 0.0),
];

const ARROWS: [(&str, char); 14] = [
    (r"\xrightarrow", '→'),
    (r"\xleftarrow", '←'),
    (r"\xleftrightarrow", '↔'),
    (r"\xRightarrow", '⇒'),
    (r"\xLeftarrow", '⇐'),
    (r"\xLeftrightarrow", '⇔'),
    (r"\xhookrightarrow", '↪'),
    (r"\xhookleftarrow", '↩'),
    (r"\xmapsto", '↦'),
    (r"\xrightharpoonup", '⇀'),
    (r"\xrightleftharpoons", '⇌'),
    (r"\xtwoheadrightarrow", '↠'),
    (r"\xtwoheadleftarrow", '↞'),
    (r"\xlongequal", '='),
];

const PROOF: &str = "{prooftree}";

/// Whether `command`, followed by `rest`, is drawn here.
pub fn begins(command: &str, rest: &str) -> bool {
    let is_compound = || argument(rest).is_some_and(|(inside, _)| inside.contains(['\\', '{', '^', '_']));
    command == r"\colorbox"
        || CLASSES.iter().any(|(name, _)| *name == command) && is_compound()
        || command == r"\begin" && rest.starts_with(PROOF)
        || WRAPPERS.iter().any(|(name, _)| *name == command)
        || ARROWS.iter().any(|(name, _)| *name == command)
}

/// Takes a command's arguments, and gives its MathML; none if they are faulty.
pub fn take(command: &str, rest: &mut &str, nesting: usize) -> Option<String> {
    if command == r"\begin" {
        let proof;
        (proof, *rest) = proof::read(rest.strip_prefix(PROOF)?)?;
        let tree =
            html! { mtext { span.root-at-top[proof.has_root_at_top] { (tree(&proof.root, nesting)?) } } };
        return Some(tree.into_string());
    }
    if command == r"\colorbox" {
        let is_colour = |name: &&str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '#');
        let colour = take_argument(rest).filter(is_colour)?;
        let inside = row(take_argument(rest)?, nesting)?;
        return Some(format!(r#"<mrow class="colorbox" style="background-color:{colour}">{inside}</mrow>"#));
    }
    if let Some((_, margin)) = CLASSES.iter().find(|(name, _)| *name == command) {
        let font = if command == r"\operatorname" { r"\mathrm" } else { "" };
        let inside = row(&format!("{font}{{{}}}", take_argument(rest)?), nesting)?;
        return Some(spaced(&inside, *margin));
    }
    let optional;
    (optional, *rest) = option(rest).unwrap_or(("", rest));
    let inside = row(take_argument(rest)?, nesting)?;
    if let Some((_, arrow)) = ARROWS.iter().find(|(name, _)| *name == command) {
        let [below, above] =
            [row(optional, nesting)?, inside].map(|it| format!(r#"<mrow class="on-arrow">{it}</mrow>"#));
        return Some(spaced(
            &format!(r#"<munderover><mo stretchy="true">{arrow}</mo>{below}{above}</munderover>"#),
            0.28,
        ));
    }
    WRAPPERS.iter().find(|(name, _)| *name == command).map(|(_, mathml)| mathml.replace('@', &inside))
}

/// MathML with these margins, and none of its signs' own.
fn spaced(mathml: &str, margin: f32) -> String {
    let space = format!(r#"<mspace width="{margin}em"></mspace>"#);
    let tight = mathml
        .replace("<mo ", "<mo lspace=\"0\" rspace=\"0\" ")
        .replace("<mo>", "<mo lspace=\"0\" rspace=\"0\">");
    format!("{space}{tight}{space}")
}

/// A formula without its `<math>`, so that it takes the size of what surrounds it.
fn row(latex: &str, nesting: usize) -> Option<String> {
    let math = element(latex, false, nesting)?;
    Some(format!("<mrow>{}</mrow>", math.split_once('>')?.1.strip_suffix("</math>")?))
}

/// MathML cannot put a label beside a bar, so this is HTML.
fn tree(node: &Node, nesting: usize) -> Option<Markup> {
    let formula = |latex| element(latex, false, nesting).map(PreEscaped);
    if node.premises.is_empty() {
        return Some(html! { span.proof-leaf { (formula(node.conclusion)?) } });
    }
    Some(html! {
        span.proof {
            span.proof-premises { @for premise in &node.premises { (tree(premise, nesting)?) } }
            span.proof-left { (formula(node.left_label)?) }
            span.proof-bar.dashed[node.bar == Bar::Dashed].absent[node.bar == Bar::Absent] {}
            span.proof-right { (formula(node.right_label)?) }
            span.proof-conclusion { (formula(node.conclusion)?) }
        }
    })
}
