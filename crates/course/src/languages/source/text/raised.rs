//! Superscripts, which write an exponent.

use unicode_normalization::UnicodeNormalization;

pub fn is_raised_digit(sign: char) -> bool {
    matches!(sign, '⁰' | '¹' | '²' | '³' | '⁴'..='⁹')
}

pub fn is_raised(sign: char) -> bool {
    is_raised_digit(sign) || "⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ".contains(sign)
}

/// The superscripts that a text begins with.
pub fn leading(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_raised).len()]
}

/// Superscripts as they are typed on the line.
pub fn lowered(raised: &str) -> String {
    raised.nfkc().map(|sign| if sign == '−' { '-' } else { sign }).collect()
}
