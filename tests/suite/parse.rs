//! Reads a file of cases.

use std::collections::HashMap;
use std::fmt;

use crate::case::{Case, Cell, Encoding};
use crate::expectation::Expectation;

pub struct SyntaxError {
    line: usize,
    message: String,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.line, self.message)
    }
}

/// A line that begins with `===`, `@` or `>`, and the lines that belong to it.
struct Item<'a> {
    line: usize,
    head: &'a str,
    /// The lines of an expectation's value, without their margin.
    value: Vec<&'a str>,
    /// The plain lines that follow.
    body: Vec<&'a str>,
}

/// What a line of a longer value begins with.
pub const MARGIN: &str = ">   ";

fn items(text: &str) -> Result<Vec<Item<'_>>, SyntaxError> {
    let mut items: Vec<Item> = Vec::new();
    for (line, head) in (1..).zip(text.lines()) {
        let value = if head == ">" { Some("") } else { head.strip_prefix(MARGIN) };
        match (items.last_mut(), value) {
            (Some(last), Some(value)) if last.head.starts_with('>') && last.body.is_empty() => {
                last.value.push(value);
            }
            _ if head.starts_with("===") || head.starts_with(['@', '>']) => {
                items.push(Item { line, head, value: Vec::new(), body: Vec::new() });
            }
            (Some(last), _) => last.body.push(head),
            (None, _) if head.is_empty() || head.starts_with('#') => {}
            (None, _) => return Err(SyntaxError { line, message: "A case begins with `===`.".into() }),
        }
    }
    Ok(items)
}

pub fn cases(text: &str) -> Result<Vec<Case>, SyntaxError> {
    let mut reader = Reader::default();
    for item in items(text)? {
        reader.read(&item).map_err(|message| SyntaxError { line: item.line, message })?;
    }
    if reader.cases.is_empty() {
        return Err(SyntaxError { line: 1, message: "The file has no case.".into() });
    }
    let mut cases = Vec::new();
    for (case, views) in reader.cases {
        validate(&case, &views)
            .map_err(|message| SyntaxError { line: case.line, message: message.into() })?;
        cases.extend(views.iter().map(|view| with_view(&case, view)));
        if views.is_empty() {
            cases.push(case);
        }
    }
    Ok(cases)
}

fn validate(case: &Case, views: &[String]) -> Result<(), &'static str> {
    let Some(last) = case.cells.last() else { return Err("The case has no cell.") };
    if last.expectations.is_empty() && !case.renders {
        Err("The case's last cell has no expectation.")
    } else if case.encoding.is_some() && case.cells.len() > 1 {
        Err("A case with an encoding has one cell.")
    } else if !views.is_empty() && !case.cells.iter().any(|cell| cell.source.contains("VIEW")) {
        Err("The case has `@each`, but no `VIEW`.")
    } else {
        Ok(())
    }
}

fn with_view(case: &Case, view: &str) -> Case {
    let mut case = Case { name: format!("{} ({view})", case.name), ..case.clone() };
    for cell in &mut case.cells {
        cell.source = cell.source.replace("VIEW", view);
    }
    case
}

#[derive(Default)]
struct Reader {
    /// Each with the words of its `@each`.
    cases: Vec<(Case, Vec<String>)>,
    texts: HashMap<String, String>,
    all_render: bool,
    /// The last name that was written, and how many cases have had it.
    name: String,
    namesakes: usize,
}

impl Reader {
    fn read(&mut self, item: &Item) -> Result<(), String> {
        let body = self.expand(item.body.join("\n").trim_matches('\n'))?;
        let (word, rest) = item.head.split_once(' ').unwrap_or((item.head, ""));
        match (word, rest) {
            ("@text", name) if self.cases.is_empty() => {
                return match self.texts.insert(name.into(), body) {
                    Some(_) => Err(format!("There is already a text `{name}`.")),
                    None => Ok(()),
                };
            }
            ("@file", path) => {
                self.case()?.0.files.push((path.into(), body));
                return Ok(());
            }
            ("===", name) => self.begin_case(name, item.line)?,
            ("@render", "") if self.cases.is_empty() => self.all_render = true,
            ("@render", "") => self.case()?.0.renders = true,
            ("@each", views) if !views.is_empty() => {
                self.case()?.1 = views.split_whitespace().map(String::from).collect();
            }
            ("@encoding", name) => {
                let encoding = Encoding::named(name).ok_or(format!("There is no encoding `{name}`."))?;
                self.case()?.0.encoding = Some(encoding);
            }
            ("@cell", "") | ("@note", _) => {}
            (">", rest) => self.expect(rest, item)?,
            _ => return Err(format!("`{}` is unknown, or out of place.", item.head)),
        }
        if !body.is_empty() {
            self.case()?.0.cells.push(Cell { source: body, expectations: Vec::new() });
        }
        Ok(())
    }

    fn case(&mut self) -> Result<&mut (Case, Vec<String>), String> {
        self.cases.last_mut().ok_or("A case begins with `===`.".into())
    }

    fn begin_case(&mut self, name: &str, line: usize) -> Result<(), String> {
        let name = if !name.is_empty() {
            (self.name, self.namesakes) = (name.into(), 1);
            name.into()
        } else if self.cases.is_empty() {
            return Err("The first case needs a name.".into());
        } else {
            self.namesakes += 1;
            format!("{} #{}", self.name, self.namesakes)
        };
        if self.cases.iter().any(|(case, _)| case.name == name) {
            return Err(format!("There is already a case `{name}`."));
        }
        self.cases.push((Case { name, line, renders: self.all_render, ..Case::default() }, Vec::new()));
        Ok(())
    }

    fn expect(&mut self, text: &str, item: &Item) -> Result<(), String> {
        let (key, inline) = text.split_once(':').ok_or("An expectation is `> key: value`.")?;
        let wanted = match (inline.trim(), &item.value[..]) {
            ("", []) => return Err("The expectation has no value.".into()),
            ("", lines) => lines.join("\n"),
            (inline, []) => self.expand(inline)?,
            _ => return Err("A value stands after its key or below it, but not in both places.".into()),
        };
        let expectation = Expectation::new(key, wanted, item.line..item.line + 1 + item.value.len())?;
        let cell = self.case()?.0.cells.last_mut().ok_or("An expectation comes after its cell.")?;
        cell.expectations.push(expectation);
        Ok(())
    }

    /// Replaces each `«name»`, `«"string"»` and `«"string" * count»`.
    fn expand(&self, text: &str) -> Result<String, String> {
        let mut pieces = text.split('«');
        let mut expanded = String::from_iter(pieces.next());
        for piece in pieces {
            let (inside, after) = piece.split_once('»').ok_or("A `«` is not closed.")?;
            expanded += &self.insertion(inside).ok_or(format!("`«{inside}»` is no text or string."))?;
            expanded += after;
        }
        Ok(expanded)
    }

    fn insertion(&self, inside: &str) -> Option<String> {
        if !inside.starts_with('"') {
            return self.texts.get(inside).cloned();
        }
        let (string, count) =
            if inside.ends_with('"') { (inside, "1") } else { inside.rsplit_once(" * ")? };
        Some(serde_json::from_str::<String>(string).ok()?.repeat(count.parse().ok()?))
    }
}
