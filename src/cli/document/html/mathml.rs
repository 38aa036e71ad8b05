//! A formula as MathML, which browsers draw with no script.

use std::panic::catch_unwind;
use std::sync::LazyLock;

use pulldown_latex::config::DisplayMode;
use pulldown_latex::{Parser, ParserError, RenderConfig, Storage, push_mathml};

use crate::cli::document::mathematics::{Formula, first_token};

const ELEMENTS: &str = "math mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot \
                        mrow mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover";
const ATTRIBUTES: &str = "accent accentunder class depth display displaystyle height largeop \
                          linethickness lspace mathvariant maxsize minsize movablelimits rspace \
                          scriptlevel stretchy style symmetric width";
const STYLES: &str = "background-color border color height margin-left";

/// What the converter writes, and what a reader should see.
const MENDS: [(&str, &str); 12] = [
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
    let latex = respelled(&formula.body()?);
    if latex.is_empty() {
        return Some(latex);
    }
    // The converter asserts that its input is well formed, in places where it may not be.
    let mathml = catch_unwind(|| convert(&latex, formula.is_display)).ok()??;
    let mended = MENDS.into_iter().fold(mathml, |mathml, (wrong, right)| mathml.replace(wrong, right));
    Some(SANITISER.clean(&mended).to_string())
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

/// A formula in which the commands that the converter lacks give way to their nearest kin.
fn respelled(mut rest: &str) -> String {
    let mut latex = String::new();
    while let Some((token, after)) = first_token(rest) {
        latex.push_str(match token {
            r"\mathscr" => r"\mathcal",
            r"\bm" => r"\boldsymbol",
            r"\mod" => r"\bmod",
            r"\textsc" | r"\textup" | r"\textnormal" => r"\textrm",
            r"\llbracket" => "⟦",
            r"\rrbracket" => "⟧",
            _ => token,
        });
        rest = after;
    }
    // As one character, each is spaced as one relation.
    latex.replace(r"\mathrel{::=}", "⩴").replace("::=", "⩴").replace(":=", "≔")
}
