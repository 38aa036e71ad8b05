//! Lines and columns, for the readings that indentation decides or contradicts.

use unicode_width::UnicodeWidthChar;

/// As a notebook's editor shows a tab.
const TAB_STOP: usize = 4;

/// Nothing is lined up this many bytes into a line; not counting there keeps long lines linear.
const WIDEST_ALIGNMENT: usize = 400;

/// The lines of a text.
pub struct Layout<'a> {
    text: &'a str,
    lines: Vec<Line>,
}

struct Line {
    start: usize,
    first_code: usize,
    indentation: usize,
}

impl<'a> Layout<'a> {
    /// Measures a text, given also as `code`, with its comments blank.
    pub fn new(text: &'a str, code: &str) -> Self {
        let mut start = 0;
        let measure = |(typed, code): (&str, &str)| {
            let line = Line {
                start,
                first_code: start + code.len() - code.trim_start().len(),
                indentation: width(&typed[..typed.len() - typed.trim_start().len()]),
            };
            start += typed.len() + 1;
            line
        };
        let lines = text.split('\n').zip(code.split('\n')).map(measure).collect();
        Self { text, lines }
    }

    /// The index of the line that holds an offset.
    pub fn line(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset) - 1
    }

    /// Whether no code stands before an offset on its line.
    pub fn starts_line(&self, offset: usize) -> bool {
        offset <= self.lines[self.line(offset)].first_code
    }

    pub fn indentation(&self, offset: usize) -> usize {
        self.lines[self.line(offset)].indentation
    }

    /// The column of an offset, from 0; a comment that begins the line does not count.
    pub fn column(&self, offset: usize) -> usize {
        let line = &self.lines[self.line(offset)];
        if offset <= line.first_code {
            line.indentation
        } else if offset - line.start > WIDEST_ALIGNMENT {
            usize::MAX
        } else {
            width(&self.text[line.start..offset])
        }
    }
}

/// The columns taken by the beginning of a line.
fn width(text: &str) -> usize {
    text.chars().fold(0, |column, c| match c {
        '\t' => (column / TAB_STOP + 1) * TAB_STOP,
        _ => column + c.width().unwrap_or(0),
    })
}
