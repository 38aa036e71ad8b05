//! Names that may have been meant as variables and are constants, or the reverse.

use super::read::Problem;
use report::{all_of, quoted};

const MOST_NAMED: usize = 6;
const LONGEST_NAME: usize = 40;

/// `Bool` or `Nil`, but not `X`, `Xs` or `T1`.
fn is_capitalised_word(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && name.chars().skip(1).take_while(|sign| sign.is_lowercase()).count() > 1
}

/// `x`, `y'`, `xs`, `t1` or `α`.
fn is_usual_variable(name: &str) -> bool {
    let stem = name.trim_end_matches(|sign: char| sign.is_numeric() || "'_".contains(sign));
    let is_greek = stem.chars().count() == 1 && stem.starts_with(|sign| matches!(sign, 'α'..='ω'));
    is_greek || ["x", "y", "z", "u", "v", "w", "xs", "ys"].contains(&stem) || stem == "t" && name != "t"
}

fn those(names: &[String], wanted: impl Fn(&str) -> bool) -> Vec<&str> {
    let short = names.iter().map(String::as_str).filter(|name| name.len() <= LONGEST_NAME);
    short.filter(|name| wanted(name)).take(MOST_NAMED).collect()
}

/// The option that makes these names the variables. A long list is left to the reader.
fn option(names: &[&str], is_whole: bool) -> String {
    if names.is_empty() || !is_whole { "`--vars`".into() } else { format!("`--vars {}`", names.join(",")) }
}

/// `is_declared` tells whether `--vars` has settled which names are variables.
pub fn remarks(Problem { variables, constants, .. }: &Problem, is_declared: bool) -> Vec<String> {
    let (mut remarks, is_whole) = (Vec::new(), variables.len() <= MOST_NAMED);
    let words = those(variables, is_capitalised_word);
    if !is_declared && !words.is_empty() {
        let (n, names, example) = (words.len(), all_of(quoted(&words)), words[0].to_lowercase());
        let option = option(&those(variables, |name| !is_capitalised_word(name)), is_whole);
        remarks.push(tr!("With its capital, {names} counts as a variable. For a constant, write `{example}`, or name the variables with {option}."
            | "With its capital, each of {names} counts as a variable. For a constant, write `{example}`, or name the variables with {option}."));
    }
    let letters = those(constants, is_usual_variable);
    if !is_declared && !letters.is_empty() && !variables.is_empty() {
        let (n, names, example) = (letters.len(), all_of(quoted(&letters)), letters[0].to_uppercase());
        let option = option(&[those(variables, |_| true), letters].concat(), is_whole);
        remarks.push(tr!("With no capital, {names} counts as a constant. For a variable, write `{example}`, or name them all with {option}."
            | "With no capital, each of {names} counts as a constant. For a variable, write `{example}`, or name them all with {option}."));
    }
    if let Some(name) = those(constants, |name| name.starts_with('_')).first() {
        remarks.push(tr!("`{name}` is a constant here, not a variable as in Prolog. Write a new variable, such as `X1`, in each place where any term may stand; `--vars` can name others."));
    } else if variables.iter().any(|name| name == "_") {
        remarks.push(tr!("Every `_` is the same variable here. Give each its own name, if they may differ."));
    }
    remarks
}
