//! The cells of a notebook in nbformat 4.

use std::collections::BTreeMap;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Deserialize;
use serde_json::Value;

use super::context::quoted;
use super::pictures::MAX_PICTURE_BYTES;
use super::{Cell, Content, Document, Tags};
use report::Message;

const HINT: Message = Message("Open it in JupyterLab and save it again, or go back to an earlier copy.");

const KERNEL: &str = "petitpas";

#[derive(Deserialize)]
#[serde(expecting = "a notebook")]
struct Notebook {
    nbformat: Option<u64>,
    cells: Option<Vec<SavedCell>>,
    metadata: Option<Metadata>,
}

/// Of a notebook or a cell. Many tools write there, so a field of another shape is ignored.
#[derive(Default, Deserialize)]
#[serde(default, expecting = "metadata")]
struct Metadata {
    kernelspec: Value,
    language_info: Value,
    lang: Value,
    tags: Value,
    format: Value,
    raw_mimetype: Value,
}

#[derive(Deserialize)]
#[serde(expecting = "a cell")]
struct SavedCell {
    cell_type: String,
    source: Lines,
    metadata: Option<Metadata>,
    attachments: Option<BTreeMap<String, BTreeMap<String, Value>>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a source must be a string or a list of strings")]
enum Lines {
    Whole(String),
    Split(Vec<String>),
}

impl Lines {
    /// The text, with LF line endings.
    fn joined(self) -> String {
        let text = match self {
            Self::Whole(text) => text,
            Self::Split(lines) => lines.concat(),
        };
        text.replace("\r\n", "\n").replace('\r', "\n")
    }
}

/// The document in the JSON of the file `path`, or a sentence on what is wrong.
pub fn read(json: &str, path: &Path) -> Result<Document, String> {
    let name = &format!("`{}`", path.display());
    let notebook: Notebook =
        serde_json::from_str(&with_finite_numbers(json)).map_err(|error| broken(json, name, &error))?;
    if let Some(version) = notebook.nbformat.filter(|&version| version != 4) {
        return Err(tr!("{name} is in notebook format {version}, and only format 4 is read. \
             Convert it with `jupyter nbconvert --to notebook --nbformat 4`."));
    }
    let saved = notebook
        .cells
        .ok_or_else(|| tr!("{name} has no list of `cells`, so it is not a notebook. {HINT}"))?;
    let mut room = MAX_PICTURE_BYTES;
    let convert = |(index, cell): (usize, SavedCell)| cell.convert(index + 1, name, &mut room);
    let cells: Vec<_> = saved.into_iter().enumerate().map(convert).collect::<Result<_, _>>()?;
    let metadata = notebook.metadata.unwrap_or_default();
    let has_code = |cell: &Cell| matches!(&cell.content, Content::Code(code) if !code.trim().is_empty());
    let other_kernel = metadata.other_kernel().filter(|_| cells.iter().any(has_code)).map(quoted);
    Ok(Document { source: path.into(), lang: metadata.lang.as_str().map(Into::into), other_kernel, cells })
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. Each becomes a 0, and no place moves.
fn with_finite_numbers(json: &str) -> String {
    let (mut mended, mut copied) = (String::with_capacity(json.len()), 0);
    let (mut in_string, mut is_escaped) = (false, false);
    for (at, character) in json.char_indices() {
        in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        if !in_string && let Some(word) = ["NaN", "Infinity"].iter().find(|it| json[at..].starts_with(**it)) {
            mended += &json[copied..at];
            mended += &format!("{:<1$}", 0, word.len());
            copied = at + word.len();
        }
    }
    mended + &json[copied..]
}

impl Metadata {
    /// `language_info` is from the last run, so it counts only where no kernel is named.
    fn other_kernel(&self) -> Option<&str> {
        let named = ["language", "name"].map(|key| self.kernelspec[key].as_str());
        if named.iter().flatten().any(|name| name.to_lowercase().starts_with(KERNEL)) {
            return None;
        }
        let mut names = named.into_iter().chain([self.language_info["name"].as_str()]).flatten();
        names.find(|name| !name.is_empty()).filter(|name| *name != KERNEL)
    }

    /// A raw cell, by the format that JupyterLab or nbformat gives it.
    fn raw(&self, source: String) -> Content {
        let format = self.raw_mimetype.as_str().or(self.format.as_str()).unwrap_or("").to_lowercase();
        match format.strip_prefix("text/").unwrap_or(&format) {
            "" | "-" | "none" | "plain" => Content::Markdown(preformatted(&source)),
            "markdown" => Content::Markdown(source),
            "html" => Content::Html(source),
            "latex" | "tex" | "x-latex" | "x-tex" | "pdf" => Content::Latex(source),
            _ => Content::OtherFormat(format),
        }
    }
}

impl SavedCell {
    /// Cell `number` of the notebook `file`, or a sentence on what is wrong. Pictures are charged to `room`.
    fn convert(self, number: usize, file: &str, room: &mut usize) -> Result<Cell, String> {
        let (source, metadata) = (self.source.joined(), self.metadata.unwrap_or_default());
        let mut content = match self.cell_type.as_str() {
            "code" => Content::Code(source),
            "raw" => metadata.raw(source),
            "markdown" => Content::Markdown(source),
            other => {
                return Err(tr!(
                    "Cell {number} of {file} has the type `{other}`, not `code`, `markdown` or `raw`. {HINT}"
                ));
            }
        };
        if let Content::Markdown(source) | Content::Html(source) = &mut content {
            // In reverse order, `a.png.png` comes before `a.png`, which begins it.
            for (name, formats) in self.attachments.unwrap_or_default().into_iter().rev() {
                if let Some(uri) = formats.into_iter().find_map(data_uri) {
                    *source = attach(source, &name, &uri, room).ok_or_else(|| {
                        tr!("Cell {number} of {file} takes the pictures past 128 MB. Use fewer or smaller ones.")
                    })?;
                }
            }
        }
        let mut tags = Tags::new(metadata.tags.as_array().into_iter().flatten().filter_map(Value::as_str));
        if !matches!(content, Content::Code(_)) {
            // Prose is all input.
            tags.output = tags.input;
        }
        Ok(Cell { tags, ..content.into() })
    }
}

/// Markdown in which references to an attachment are replaced by its data, if there is room.
fn attach(source: &str, name: &str, uri: &str, room: &mut usize) -> Option<String> {
    let mut source = source.to_owned();
    let encoded = percent_encoding::utf8_percent_encode(name, &URL_SPACE).to_string();
    for spelling in [name, &name.replace(' ', "%20"), &encoded] {
        let reference = format!("attachment:{spelling}");
        *room = room.checked_sub(source.matches(&reference).count().saturating_mul(uri.len()))?;
        source = source.replace(&reference, uri);
    }
    Some(source)
}

/// What JupyterLab encodes in an attachment's name, besides all that is not ASCII.
const URL_SPACE: percent_encoding::AsciiSet = percent_encoding::CONTROLS.add(b' ');

/// One format of an attachment as a data URI, if it is a picture.
fn data_uri((media_type, content): (String, Value)) -> Option<String> {
    media_type.strip_prefix("image/")?;
    let content = Lines::deserialize(content).ok()?.joined();
    // SVG may be saved as it is; the other formats are already in base 64.
    let data = if content.contains('<') {
        BASE64_STANDARD.encode(content)
    } else {
        content.split_whitespace().collect()
    };
    Some(format!("data:{media_type};base64,{data}"))
}

/// Markdown that shows a text as it is.
fn preformatted(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}\n{}\n{fence}", text.trim_end_matches('\n'))
}

/// The sentence for JSON that is not a notebook.
fn broken(json: &str, name: &str, error: &serde_json::Error) -> String {
    if json.trim().is_empty() {
        return tr!("{name} is empty, so it is not a notebook. Go back to an earlier copy.");
    }
    let line = json.lines().nth(error.line().saturating_sub(1)).unwrap_or("");
    let column = line.char_indices().take_while(|&(at, _)| at < error.column()).count();
    let report = error.to_string();
    // serde_json gives its reason only with a place, whose column is in bytes.
    let reason = report.rsplit_once(" at line ").map_or(&*report, |parts| parts.0);
    let reason: String = reason.chars().take(120).collect();
    let hint = if line.starts_with("<<<<<<<") {
        tr!("It holds a merge conflict: resolve that first.")
    } else if error.is_eof() {
        tr!("The file stops short: copy or download it again.")
    } else if !json.trim_start().starts_with(['{', '[']) {
        tr!("A notebook is JSON: if this is a text file of cells, give it another extension.")
    } else {
        tr!("Correct that place in a text editor, or go back to an earlier copy.")
    };
    let (line, column) = (error.line(), column.max(1));
    tr!("{name} is not a valid notebook: {reason} at line {line}, column {column}. {hint}")
}
