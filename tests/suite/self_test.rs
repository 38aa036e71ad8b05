//! The runner refuses what it should.

use libtest_mimic::{Failed, Trial};

use crate::{bless, judge, parse};

const SUM: &str = "=== a sum\n%%lea small-step\n1 + 2 + 3\n";

/// What follows `SUM`, and the beginning of the one complaint that it gets.
const REFUSED: [(&str, &str, &str); 22] = [
    ("a wrong value", "> result: 7", "4: result\n--- expected\n+++ found\n@@ -1 +1 @@\n-7\n+6\n"),
    ("a missing word", "> outcome: value\n> message has: seven", "5: message has: seven\nfound: "),
    ("a word in another case", "> outcome has: VALUE", "4: outcome has"),
    ("a word that is not mentioned", "> message mentions: seven", "4: message mentions"),
    ("a forbidden word", "> message lacks: 6", "4: message lacks"),
    ("a repeated word", "> steps.*.term never repeats: 3", "4: steps.*.term never repeats"),
    ("a wrong figure", "> figure:\n>   1 + 2\n>\n>   3", "4: figure\n--- expected\n+++ found\n"),
    ("a wrong exit status", "> exit: 1", "4: exit"),
    ("an absent field", "> state.x: 6", "4: state.x"),
    ("none of the choices", "> outcome is one of: holds, fails", "4: outcome is one of"),
    ("an excluded value", "> outcome is not: value", "4: outcome is not"),
    ("a list that goes on", "> steps.*.term: 3 + 3", "4: steps.*.term"),
    ("a list that ends early", "> steps.*.term begins:\n>   3 + 3\n>   6\n>   6", "4: steps.*.term begins"),
    ("a missing entry", "> steps.*.term in any order: 6", "4: steps.*.term in any order"),
    ("a wrong length", "> steps length: 3", "4: steps length"),
    ("the result of another cell", "> result: 6\n4 + 4\n> result: 6", "6: result"),
    ("one view of several", "> result: 6\n===\n@each ea imp\n%%VIEW\n1\n> language: ea", "9: language"),
    ("an unknown key", "> reslut: 6", "4: There is no key `reslut`."),
    ("an unknown comparison", "> result was: 6", "4: There is no comparison `was`."),
    ("an unknown directive", "@twice\n> result: 6", "4: `@twice` is unknown"),
    ("an unknown text", "> result: «six»", "4: `«six»` is no text"),
    ("a case with no expectation", "", "1: The case's last cell has no expectation."),
];

fn complaints(file: &str) -> Vec<String> {
    match parse::cases(file) {
        Ok(cases) => cases.iter().flat_map(judge::failures).map(|failure| failure.to_string()).collect(),
        Err(error) => vec![error.to_string()],
    }
}

fn blessing_mends_figures_and_messages_but_no_result() -> Result<(), Failed> {
    let file = format!("{SUM}> figure: old\n> message:\n>   old\n>   words\n> result: 7\n");
    let cases = parse::cases(&file)?;
    let corrections = judge::failures(&cases[0]).into_iter().filter_map(|failure| failure.correction);
    match &complaints(&bless::apply(&file, corrections.collect()))[..] {
        [only] if only.contains(": result\n") => Ok(()),
        others => Err(format!("{others:#?}").into()),
    }
}

pub fn trials() -> Vec<Trial> {
    let refusals = REFUSED.map(|(name, rest, beginning)| {
        Trial::test(format!("runner: refuses {name}"), move || match &complaints(&format!("{SUM}{rest}"))[..]
        {
            [only] if only.starts_with(beginning) => Ok(()),
            others => Err(format!("{others:#?}").into()),
        })
    });
    let blessing = Trial::test("runner: blesses", blessing_mends_figures_and_messages_but_no_result);
    refusals.into_iter().chain([blessing]).collect()
}
