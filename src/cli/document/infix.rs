//! Plain TeX's fractions, such as `{a \over b}`, as commands that come before their arguments.

use super::mathematics::{append, argument, first_token, option};

/// A stretch of a formula that one `\over` would split: a group, or a cell of an array.
#[derive(Default)]
struct Scope {
    start: usize,
    is_split: bool,
    /// The next `\over` belongs to a `\buildrel`.
    builds_relation: bool,
}

fn prefix_form(token: &str) -> Option<&'static str> {
    Some(match token {
        r"\over" => r"\frac",
        r"\atop" => r"\genfrac{}{}{0pt}{}",
        r"\choose" => r"\binom",
        r"\brace" => r"\genfrac\{\}{0pt}{}",
        r"\brack" => r"\genfrac[]{0pt}{}",
        _ => return None,
    })
}

/// None if a scope has two fractions, which TeX refuses too.
pub fn prefixed(mut rest: &str) -> Option<String> {
    let mut latex = String::new();
    let (mut scope, mut outer) = (Scope::default(), Vec::new());
    while let Some((token, after)) = first_token(rest) {
        rest = after;
        if token == r"\buildrel" {
            scope.builds_relation = true;
            latex.push_str(r"\overset{");
        } else if token == r"\over" && scope.builds_relation {
            scope.builds_relation = false;
            latex.push('}');
        } else if let Some(command) = prefix_form(token) {
            if std::mem::replace(&mut scope.is_split, true) {
                return None;
            }
            latex.insert_str(scope.start, &format!("{command}{{"));
            latex.push_str("}{");
        } else {
            let closes = matches!(token, "}" | r"\end" | r"\right");
            let separates = matches!(token, "&" | r"\\" | r"\middle" | r"\hline");
            if (closes || separates) && scope.is_split {
                latex.push('}');
            }
            append(&mut latex, token);
            let after_head = past_head(token, rest)?;
            latex.push_str(&rest[..rest.len() - after_head.len()]);
            rest = after_head;
            let next = Scope { start: latex.len(), ..Scope::default() };
            if closes {
                scope = outer.pop()?;
            } else if separates {
                scope = next;
            } else if matches!(token, "{" | r"\begin" | r"\left") {
                outer.push(std::mem::replace(&mut scope, next));
            }
        }
    }
    Some(if scope.is_split { latex + "}" } else { latex })
}

/// What follows the arguments that belong to `token` itself, and so to no numerator.
fn past_head<'a>(token: &str, rest: &'a str) -> Option<&'a str> {
    match token {
        r"\left" | r"\middle" => Some(argument(rest)?.1),
        r"\begin" => match argument(rest)? {
            ("array" | "subarray", layout) => Some(argument(layout)?.1),
            (_, rest) => Some(rest),
        },
        r"\\" => Some(option(rest).map_or(rest, |(_, rest)| rest)),
        _ => Some(rest),
    }
}
