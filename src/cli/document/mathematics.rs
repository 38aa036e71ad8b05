//! The formulas of Markdown cells: their tokens, and the form that both formats start from.

/// A longer formula is shown as its source.
pub const MAX_FORMULA_BYTES: usize = 10_000;

/// A formula of a Markdown cell.
pub struct Formula {
    /// As typed, with its delimiters.
    pub source: String,
    /// Its body with macros expanded; none if they are faulty.
    pub latex: Option<String>,
    pub is_display: bool,
}

impl Formula {
    /// The body, in the part of LaTeX that can stand inside any other formula.
    pub fn body(&self) -> Option<String> {
        let mut rest = self.latex.as_deref()?.trim();
        let mut body = String::new();
        let (mut depth, mut has_lines) = (0, false);
        while let Some((token, after)) = first_token(rest) {
            rest = after;
            match token {
                r"\begin" | r"\end" => {
                    depth += if token == r"\begin" { 1 } else { -1 };
                    let name;
                    (name, rest) = argument(rest)?;
                    body.push_str(&format!("{token}{{{}}}", inner_environment(name)));
                }
                r"\tag" => {
                    let tag;
                    (tag, rest) = argument(rest)?;
                    body.push_str(&format!(r"\qquad\text{{({tag})}}"));
                }
                r"\label" => rest = argument(rest)?.1,
                r"\nonumber" | r"\notag" => {}
                r"\text" | r"\mbox" => {
                    let words;
                    (words, rest) = argument(rest)?;
                    body.push_str(&text_and_mathematics(words));
                }
                _ => {
                    has_lines |= token == r"\\" && depth == 0;
                    body.push_str(token);
                }
            }
        }
        Some(if has_lines { format!(r"\begin{{gathered}}{body}\end{{gathered}}") } else { body })
    }
}

/// The argument of a `\text`, with the formulas between its `$` signs lifted out of it.
fn text_and_mathematics(mut rest: &str) -> String {
    let mut latex = String::from(r"{\text{");
    let mut is_text = true;
    while let Some((token, after)) = first_token(rest) {
        is_text ^= token == "$";
        latex.push_str(match token {
            "$" if is_text => r"}\text{",
            "$" => "}{",
            _ => token,
        });
        rest = after;
    }
    latex + "}}"
}

/// The environment that does a display environment's job inside a formula, without numbers.
fn inner_environment(name: &str) -> &str {
    match name.trim_end_matches('*') {
        "align" | "eqnarray" | "split" => "aligned",
        "equation" | "gather" | "multline" | "displaymath" => "gathered",
        _ => name,
    }
}

/// The command or the character that begins a text, and what follows it.
pub fn first_token(text: &str) -> Option<(&str, &str)> {
    let length = match text.strip_prefix('\\') {
        Some(name) => match name.bytes().take_while(u8::is_ascii_alphabetic).count() {
            0 => 1 + name.chars().next().map_or(0, char::len_utf8),
            letters => 1 + letters,
        },
        None => text.chars().next()?.len_utf8(),
    };
    Some(text.split_at(length))
}

/// The token, or the inside of the group, that begins a text, and what follows it.
pub fn argument(text: &str) -> Option<(&str, &str)> {
    let (first, inside) = first_token(text.trim_start())?;
    if first != "{" {
        return Some((first, inside));
    }
    let (mut depth, mut rest) = (1, inside);
    while depth > 0 {
        let token;
        (token, rest) = first_token(rest)?;
        depth += i32::from(token == "{") - i32::from(token == "}");
    }
    Some((&inside[..inside.len() - rest.len() - 1], rest))
}
