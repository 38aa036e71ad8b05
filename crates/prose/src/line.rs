//! A line of mathematics, ready for any format.

use unicode_width::UnicodeWidthStr;

use crate::tr_line;

/// What a piece of text is, which decides its typeface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Font {
    /// Prose.
    Words,
    Keyword,
    /// A variable of the program.
    Variable,
    Number,
    /// A constant of the syntax, in a course that underlines them.
    Underlined,
    Sign,
    /// A metavariable, or the name of a state or a command.
    Math,
    /// A rule's name, or a word of mathematics such as `tt`.
    Upright,
    /// Text as one would type it.
    Code,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Script {
    #[default]
    Normal,
    Sub,
    Super,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Redex,
    Reduct,
    /// A reduct that is also the next redex, or a part of both.
    Both,
    Changed,
    /// Where something went wrong.
    Fault,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub text: String,
    pub font: Font,
    pub script: Script,
    pub mark: Option<Mark>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line(pub Vec<Run>);

impl Line {
    pub fn of(font: Font, text: impl Into<String>) -> Self {
        Self::default().then(font, text)
    }

    pub fn words(text: impl Into<String>) -> Self {
        Self::of(Font::Words, text)
    }

    /// Prose in which backquotes surround text as one would type it.
    pub fn prose(text: &str) -> Self {
        let fonts = [Font::Words, Font::Code].into_iter().cycle();
        text.split('`').zip(fonts).fold(Self::default(), |line, (text, font)| line.then(font, text))
    }

    /// Text in which `_x`, `^x`, `_{xy}` and `^{xy}` are subscripts and superscripts.
    pub fn scripted(font: Font, mut text: &str) -> Self {
        let mut line = Self::default();
        while let Some(at) = text.find(['_', '^']).filter(|at| at + 1 < text.len()) {
            let script = if text[at..].starts_with('_') { Script::Sub } else { Script::Super };
            let rest = &text[at + 1..];
            let one = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
            let (inner, after) = rest.strip_prefix('{').and_then(|rest| rest.split_once('}')).unwrap_or(one);
            line = line.then(font, &text[..at]).script(script, inner);
            text = after;
        }
        line.then(font, text)
    }

    /// A letter with a number below it: s₀.
    pub fn indexed(letter: &str, index: usize) -> Self {
        Self::of(Font::Math, letter).script(Script::Sub, index.to_string())
    }

    pub fn then(mut self, font: Font, text: impl Into<String>) -> Self {
        self.push(Run { text: text.into(), font, script: Script::Normal, mark: None });
        self
    }

    pub fn script(mut self, script: Script, text: impl Into<String>) -> Self {
        self.push(Run { text: text.into(), font: Font::Upright, script, mark: None });
        self
    }

    pub fn and(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|run| self.push(run));
        self
    }

    /// This sentence, then another if there is one.
    pub fn followed_by(self, sentence: impl Into<Option<Self>>) -> Self {
        match sentence.into() {
            Some(sentence) => self.then(Font::Words, " ").and(sentence),
            None => self,
        }
    }

    pub fn push(&mut self, run: Run) {
        match self.0.last_mut() {
            _ if run.text.is_empty() => {}
            Some(last)
                if run.font == Font::Sign
                    && (last.font, last.script, last.mark) == (run.font, run.script, run.mark) =>
            {
                last.text += &run.text
            }
            _ => self.0.push(run),
        }
    }

    pub fn marked(mut self, mark: Mark) -> Self {
        self.0.iter_mut().for_each(|run| run.mark = Some(mark));
        self
    }

    pub fn joined(lines: impl IntoIterator<Item = Self>, between: &str) -> Self {
        lines.into_iter().reduce(|all, line| all.then(Font::Sign, between).and(line)).unwrap_or_default()
    }

    /// The first lines joined, and a count of the others.
    pub fn abridged(lines: impl ExactSizeIterator<Item = Self>, most: usize, between: &str) -> Self {
        let n = lines.len().saturating_sub(most);
        Self::joined(lines.take(most).chain((n > 0).then(|| tr_line!("{n} more" | "{n} more"))), between)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// In columns of a terminal.
    pub fn width(&self) -> usize {
        self.0.iter().map(|run| run.text.width()).sum()
    }

    /// The characters alone.
    pub fn text(&self) -> String {
        self.0.iter().map(|run| run.text.as_str()).collect()
    }

    /// As plain text, with Unicode's small digits for indices.
    pub fn plain(&self) -> String {
        self.0.iter().map(Run::plain).collect()
    }
}

impl Run {
    pub fn plain(&self) -> String {
        let (sign, small) = match self.script {
            Script::Normal if self.font == Font::Code => return format!("`{}`", self.text),
            Script::Normal => return self.text.clone(),
            Script::Sub => ('_', "₀₁₂₃₄₅₆₇₈₉"),
            Script::Super => ('^', "⁰¹²³⁴⁵⁶⁷⁸⁹"),
        };
        let digits = self.text.chars().map(|digit| small.chars().nth(digit.to_digit(10)? as usize));
        // Without brackets, `2^a+1` would be a sum.
        let is_compound = self.script == Script::Super
            && self.text.chars().nth(1).is_some()
            && !self.text.chars().all(|sign| sign.is_alphanumeric() || "_'′".contains(sign));
        let (open, close) = if is_compound { ("(", ")") } else { ("", "") };
        digits.collect::<Option<_>>().unwrap_or_else(|| format!("{sign}{open}{}{close}", self.text))
    }
}
