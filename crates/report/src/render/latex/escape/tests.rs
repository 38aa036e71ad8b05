use proptest::prelude::*;

use super::*;

/// Whether every brace that is not escaped has its partner.
fn is_balanced(latex: &str) -> bool {
    let bare = latex.replace(r"\{", "").replace(r"\}", "");
    let depth = bare.chars().try_fold(0_u32, |depth, sign| match sign {
        '{' => Some(depth + 1),
        '}' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

#[test]
fn text_escapes_signs_accents_and_symbols() {
    assert_eq!(text("a_b & 5% {x}"), r"a\_b \& 5\% \{x\}");
    assert_eq!(text("été, ça"), r"\'{e}t\'{e}, \c{c}a");
    assert_eq!(text("e\u{301}"), text("é"));
    assert_eq!(text("--steps"), "-{}-steps");
    assert_eq!(text("σ≠𝑥"), r"$\sigma${}$\neq$x");
    assert_eq!(text("中\n\n"), "(U+4E2D)  ");
}

#[test]
fn names_are_italic_groups() {
    assert_eq!(identifier("x"), "x");
    assert_eq!(identifier("a_b"), r"{\mathit{a\_b}}");
    assert_eq!(identifier("été"), r"{\mathit{\acute{e}t\acute{e}}}");
    assert_eq!(identifier("αx"), r"{\mathit{\alpha x}}");
    assert_eq!(identifier("x₁₂'′"), "{{x}_{12}''}");
    assert_eq!(identifier("ж"), r"{\text{(U+0436)}}");
}

#[test]
fn a_letter_may_follow_any_symbol() {
    let commands: Vec<_> = ('\0'..='\u{1d7ff}').filter_map(math_symbol).collect();
    assert!(commands.len() > 200);
    for command in commands {
        let stem = command.trim_end_matches(|c: char| c.is_ascii_alphabetic());
        assert!(command.is_ascii() && !stem.ends_with('\\'), "{command}");
    }
}

proptest! {
    #[test]
    fn any_string_gives_balanced_ascii(source in "(?s).{0,30}") {
        for latex in [text(&source), identifier(&source)] {
            prop_assert!(latex.chars().all(|c| (' '..='~').contains(&c)), "{latex}");
            prop_assert!(is_balanced(&latex), "{latex}");
        }
    }
}
