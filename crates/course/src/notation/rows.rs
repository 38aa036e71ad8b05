//! The numbers that lead an answer's lines, as they do a figure's rows.

use unicode_width::UnicodeWidthStr;

use super::layout::Written;
use super::reader::Reader;

/// A number that leads a line, and what follows it.
struct Lead {
    number: u64,
    /// Where the rest of the line begins.
    rest: usize,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// `1.`, `1)`, `(1)` or `1:`, or a number that a wide gap sets apart.
    SetApart,
    BeforeArrow,
    /// A number and one space, which may as well begin a program.
    Doubtful,
}

impl Reader<'_> {
    /// Takes the numbers off the lines, if they count them.
    pub fn drop_row_numbers(&mut self) {
        let is_row = |(_, line): &(usize, &Written)| self.naming(line).is_none();
        let rows: Vec<_> = self.lines.iter().enumerate().filter(is_row).collect();
        let leads = |rows: &[(usize, &Written)]| {
            rows.iter().map(|(index, line)| Some((*index, self.lead(line)?))).collect::<Option<Vec<_>>>()
        };
        let counts = |leads: &Vec<(usize, Lead)>| {
            leads.first().is_some_and(|(_, first)| first.number <= 1)
                && leads
                    .windows(2)
                    .all(|pair| pair[1].1.number == pair[0].1.number + 1 && pair[1].1.kind != Kind::Doubtful)
        };
        let is_level = rows.iter().all(|(_, line)| line.indentation <= rows[0].1.indentation);
        let every_row = leads(&rows).filter(counts).filter(|leads| match (leads[0].1.kind, leads.len()) {
            (Kind::BeforeArrow, _) | (Kind::Doubtful, 1) => false,
            (Kind::Doubtful, _) => is_level,
            (Kind::SetApart, count) => count > 1 || leads[0].1.number == 0,
        });
        let steps_only = || {
            let steps = leads(rows.get(1..)?).filter(counts)?;
            (is_level
                && self.arrow_at(self.within(&(steps[0].1.rest..self.text.len())).start, true).is_some())
            .then_some(steps)
        };
        for (index, lead) in every_row.or_else(steps_only).unwrap_or_default() {
            let line = &mut self.lines[index];
            line.indentation += self.text[line.span.start..lead.rest].width();
            line.span.start = lead.rest;
        }
    }

    fn lead(&self, line: &Written) -> Option<Lead> {
        let text = &self.text[line.span.clone()];
        let word = text.split([' ', '\t']).next()?;
        let digits = word.trim_start_matches('(').trim_end_matches(['.', ')', ':']);
        let number =
            digits.parse().ok().filter(|_| digits.starts_with(|sign: char| sign.is_ascii_digit()))?;
        let rest = line.span.end - text[word.len()..].trim_start().len();
        let next = self.within(&(rest..line.span.end)).next()?;
        let is_wide = rest - line.span.start - word.len() > 1;
        let opens =
            !self.text[rest..].starts_with(|sign: char| "+-*/=:>".contains(sign) || "⊕⊖⊗×−⇓".contains(sign));
        let kind = match self.arrow_at(next, true) {
            _ if word.starts_with('(') && !word.ends_with(')') => return None,
            _ if digits.len() < word.len() => Kind::SetApart,
            Some(_) => Kind::BeforeArrow,
            None if is_wide && (opens || rest - line.span.start - word.len() > 2) => Kind::SetApart,
            None if opens => Kind::Doubtful,
            None => return None,
        };
        Some(Lead { number, rest, kind })
    }
}
