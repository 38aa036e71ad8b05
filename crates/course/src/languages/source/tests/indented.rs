//! Whatever closers and brackets are left out, indented IMP is read as it looks, or refused.

use proptest::prelude::*;
use proptest::sample::select;

use super::reading_with;
use crate::languages::source::item::Dialect::Imp;

/// Commands with every bracket written, and the same on indented lines.
type Written = (String, String);

/// How a body is opened and closed, and the closer of the whole command.
type Style = (&'static str, &'static str, &'static str);

const BRACKETS: [Style; 4] = [("", "", ""), ("", "", "\nend"), (" (", "\n)", ""), (" begin", "\nend", "")];

/// A body on the lines below its head.
fn body(lines: &str, (open, close, _): Style) -> String {
    format!("{open}\n  {}{close}", lines.replace('\n', "\n  "))
}

/// One to three commands.
fn sequence(command: impl Strategy<Value = Written>) -> impl Strategy<Value = Written> {
    (prop::collection::vec(command, 1..4), select(vec!["\n", ";\n"])).prop_map(|(commands, separator)| {
        let (plain, indented): (Vec<_>, Vec<_>) = commands.into_iter().unzip();
        (plain.join("; "), indented.join(separator))
    })
}

fn program() -> impl Strategy<Value = Written> {
    let styles = |closer| select([&BRACKETS[..], &[("", "", closer); 2]].concat());
    let simple = (0..9).prop_map(|n| (format!("x := {n}"), format!("x := {n}")));
    sequence(simple.prop_recursive(3, 12, 2, move |inner| {
        let inner = sequence(inner).boxed();
        prop_oneof![
            (inner.clone(), styles("\ndone")).prop_map(|((plain, lines), style)| (
                format!("(while b do ({plain}))"),
                format!("while b do{}{}", body(&lines, style), style.2),
            )),
            (inner.clone(), styles("\nfi")).prop_map(|((plain, lines), style)| (
                format!("(if b then ({plain}))"),
                format!("if b then{}{}", body(&lines, style), style.2),
            )),
            (inner.clone(), inner, styles("\nfi")).prop_map(|(yes, no, style)| (
                format!("(if b then ({}) else ({}))", yes.0, no.0),
                format!("if b then{}\nelse{}{}", body(&yes.1, style), body(&no.1, style), style.2),
            )),
        ]
    }))
}

proptest! {
    #![proptest_config(super::seeded())]

    #[test]
    fn an_indented_program_is_never_misread((plain, indented) in program()) {
        match reading_with(&indented, Imp, &[]) {
            Err(diagnostic) => prop_assert!(diagnostic.message.contains("indentation"), "{indented}\n{diagnostic:?}"),
            read => prop_assert_eq!(read, reading_with(&plain, Imp, &[]), "\n{}", indented),
        }
    }
}
