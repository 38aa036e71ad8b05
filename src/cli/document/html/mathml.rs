//! A formula as MathML, which browsers draw with no script.

use std::ops::RangeInclusive;
use std::panic::catch_unwind;
use std::sync::LazyLock;

use pulldown_latex::config::DisplayMode;
use pulldown_latex::{Parser, ParserError, RenderConfig, Storage, push_mathml};

use super::insets;
use crate::cli::document::mathematics::{Formula, MAX_NESTING, append, first_token};

const ELEMENTS: &str = "math mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot \
                        mrow mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover";
const ATTRIBUTES: &str = "accent accentunder class depth display displaystyle height largeop \
                          linethickness lspace mathvariant maxsize minsize movablelimits rspace \
                          scriptlevel stretchy style symmetric width";
const STYLES: &str = "background-color border color height margin-left";

/// Unicode keeps these for a program's own use. Each holds the place of an inset.
const PLACEHOLDERS: RangeInclusive<char> = '\u{f0000}'..='\u{ffffd}';

/// What the converter writes, and what a reader should see.
const MENDS: [(&str, &str); 14] = [
    ("&amp;nbsp;", "&nbsp;"),
    (r"\_", "_"),
    (r"\%", "%"),
    (r"\#", "#"),
    (r"\$", "$"),
    (r"\&amp;", "&amp;"),
    (r"\{", "{"),
    (r"\}", "}"),
    ("⩴", "::="),
    ("≔", ":="),
    // Fonts cannot all stretch these, so `page.css` draws the lines.
    ("<mi>‾</mi></mover>", r#"<mrow class="overline"></mrow></mover>"#),
    (r#"<mo stretchy="true">_</mo></munder>"#, r#"<mrow class="underline"></mrow></munder>"#),
    ("<mo>⇓", r#"<mo stretchy="false">⇓"#),
    ("<mo>⇑", r#"<mo stretchy="false">⇑"#),
];

/// The converter copies parts of a formula into its output, so that is checked like any HTML.
static SANITISER: LazyLock<ammonia::Builder> = LazyLock::new(|| {
    let mut builder = ammonia::Builder::empty();
    builder
        .tags(ELEMENTS.split(' ').collect())
        .generic_attributes(ATTRIBUTES.split(' ').collect())
        .filter_style_properties(STYLES.split(' ').collect());
    builder
});

/// A `<math>` element, or nothing if the formula only defines macros; none if it is faulty.
pub fn render(formula: &Formula) -> Option<String> {
    let latex = formula.body().filter(|latex| !latex.contains(|c| PLACEHOLDERS.contains(&c)))?;
    if latex.trim().is_empty() {
        return Some(String::new());
    }
    element(&latex, formula.is_display, 0)
}

/// A `<math>` element, for a formula inside so many insets.
pub fn element(latex: &str, is_display: bool, nesting: usize) -> Option<String> {
    if nesting > MAX_NESTING {
        return None;
    }
    let (latex, insets) = respelled(latex, nesting)?;
    // The converter asserts that its input is well formed, in places where it may not be.
    let mathml = catch_unwind(|| convert(&latex, is_display)).ok()??;
    let mended = MENDS.into_iter().fold(mathml, |mathml, (wrong, right)| mathml.replace(wrong, right));
    let mut mathml = SANITISER.clean(&mended).to_string();
    // Some commands copy their argument as it is, and a reader would get its source.
    if mathml.split('\\').skip(1).any(|rest| rest.starts_with(char::is_alphabetic)) {
        return None;
    }
    for (placeholder, inset) in PLACEHOLDERS.zip(insets) {
        let (before, after) = mathml.split_once(placeholder)?;
        let ((before, tag), (_, after)) = (before.rsplit_once('<')?, after.split_once('>')?);
        let attributes = tag.trim_start_matches(char::is_alphabetic);
        mathml = format!("{before}<mrow{attributes}{inset}</mrow>{after}");
    }
    Some(mathml)
}

/// The converter's output, unless it finds a fault.
fn convert(latex: &str, is_display: bool) -> Option<String> {
    let storage = Storage::new();
    let events = Parser::new(latex, &storage).collect::<Result<Vec<_>, _>>().ok()?;
    let config = RenderConfig {
        display_mode: if is_display { DisplayMode::Block } else { DisplayMode::Inline },
        ..RenderConfig::default()
    };
    let mut mathml = String::new();
    push_mathml(&mut mathml, events.into_iter().map(Ok::<_, ParserError>), config).ok()?;
    Some(mathml)
}

/// A formula in which each command that the converter lacks gives way to its nearest kin, or to a
/// placeholder; and the MathML for each placeholder.
fn respelled(mut rest: &str, nesting: usize) -> Option<(String, Vec<String>)> {
    let (mut latex, mut drawn) = (String::new(), Vec::new());
    while let Some((token, after)) = first_token(rest) {
        rest = after;
        if insets::begins(token, rest) {
            let placeholder = PLACEHOLDERS.clone().nth(drawn.len())?;
            // Limits can follow an operator, and nothing else.
            latex.push_str(&match token {
                r"\mathop" => format!(r"\mathop{{{placeholder}}}"),
                _ => format!(r"{{\text{{{placeholder}}}}}"),
            });
            drawn.push(insets::take(token, &mut rest, nesting + 1)?);
            continue;
        }
        let kin = match token {
            r"\mathscr" => r"\mathcal",
            r"\bm" => r"\boldsymbol",
            r"\mod" => r"\bmod",
            r"\textsc" => r"\textrm",
            "<" if latex.ends_with(r"\left") => r"\langle",
            ">" if latex.ends_with(r"\right") => r"\rangle",
            r"\llbracket" => "⟦",
            r"\rrbracket" => "⟧",
            _ => token,
        };
        append(&mut latex, kin);
    }
    // As one character, each is spaced as one relation.
    Some((latex.replace(r"\mathrel{::=}", "⩴").replace("::=", "⩴").replace(":=", "≔"), drawn))
}
