//! A line in LaTeX, with commands that both TeX and MathJax know.

use super::escape;
use crate::{Font, Line, Mark, Run, Script};

/// A line in math mode. Every sign is an ordinary symbol: the line has its own spaces.
pub fn math(line: &Line) -> String {
    let group = |runs: &[Run]| {
        let mut body = String::new();
        for (index, each) in runs.iter().enumerate() {
            let follows = index.checked_sub(1).map(|before| runs[before].script);
            // A script needs something to stand on that has no script of its kind yet.
            if each.script != Script::Normal
                && follows.is_none_or(|before| before == each.script || before == Script::Super)
            {
                body += "{}";
            }
            body += &run(each);
        }
        match runs[0].mark {
            None => body,
            Some(Mark::Redex) => format!("\\underline{{\\vphantom{{y}}{body}}}"),
            Some(Mark::Reduct) => format!("\\overline{{\\vphantom{{l}}{body}}}"),
            Some(Mark::Both) => format!("\\underline{{\\vphantom{{y}}\\overline{{\\vphantom{{l}}{body}}}}}"),
            Some(Mark::Changed | Mark::Fault) => format!("\\boxed{{{body}}}"),
        }
    };
    line.0.chunk_by(|left, right| left.mark == right.mark).map(group).collect()
}

/// A line in text mode, where TeX can break it.
pub fn prose(line: &Line) -> String {
    let groups = line.0.chunk_by(|left, right| (left.font == Font::Words) == (right.font == Font::Words));
    let group = |runs: &[Run]| match runs[0].font {
        Font::Words => runs.iter().map(|run| escape::text(&run.text)).collect(),
        _ => broken(&Line(runs.to_vec()), 24)
            .iter()
            .map(|piece| format!("${}$", math(piece)))
            .collect::<Vec<_>>()
            .join("\\allowbreak{}"),
    };
    groups.map(group).collect()
}

/// The line in pieces of about `columns` characters, cut at spaces.
pub fn broken(line: &Line, columns: usize) -> Vec<Line> {
    let (mut pieces, mut piece, mut width) = (Vec::new(), Line::default(), 0);
    for run in &line.0 {
        // A script is never cut: its second half would stand on nothing.
        for word in run.text.split_inclusive(|sign| sign == ' ' && run.script == Script::Normal) {
            width += word.chars().count();
            match piece.0.last_mut() {
                Some(last)
                    if (last.font, last.script, last.mark) == (run.font, run.script, run.mark)
                        && run.font != Font::Variable =>
                {
                    last.text += word
                }
                _ => piece.0.push(Run { text: word.into(), ..*run }),
            }
            // After a comma or a semicolon if one comes soon enough.
            if word.ends_with(' ')
                && (width >= columns
                    || width + 14 >= columns && piece.text().trim_end().ends_with([',', ';']))
            {
                pieces.push(std::mem::take(&mut piece));
                width = 0;
            }
        }
    }
    if !piece.is_empty() || pieces.is_empty() {
        pieces.push(piece);
    }
    pieces
}

fn run(run: &Run) -> String {
    let body = match run.font {
        Font::Variable => escape::identifier(&run.text),
        Font::Keyword => format!("\\mathbf{{{}}}", signs(&run.text)),
        Font::Code => {
            format!("\\mathtt{{{}}}", run.text.split('-').map(signs).collect::<Vec<_>>().join("\\text{-}"))
        }
        Font::Words | Font::Upright => format!("\\mathrm{{{}}}", signs(&run.text)),
        Font::Underlined => format!("\\underline{{{}}}", signs(&run.text)),
        Font::Math if run.text.len() > 1 && run.text.is_ascii() => {
            format!("\\mathit{{{}}}", signs(&run.text))
        }
        Font::Math | Font::Number | Font::Sign => signs(&run.text),
    };
    match run.script {
        Script::Normal => format!("{{{body}}}"),
        Script::Sub => format!("_{{{body}}}"),
        Script::Super => format!("^{{{body}}}"),
    }
}

fn signs(text: &str) -> String {
    let mut latex = String::new();
    let mut before = ' ';
    for sign in text.chars() {
        match sign {
            ' ' => latex += "\\ ",
            '-' if before.is_alphabetic() => latex += "\\text{-}",
            '\'' | '`' => latex += "{}^{\\prime}",
            '\\' => latex += "{\\backslash}",
            '~' => latex += "{\\sim}",
            '^' => latex += "{\\hat{\\ }}",
            '"' => latex += "{}^{\\prime\\prime}",
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => latex.extend(['\\', sign]),
            _ if sign.is_ascii_alphanumeric() => latex.push(sign),
            _ if sign.is_ascii_punctuation() => latex.extend(['{', sign, '}']),
            _ if let Some(symbol) = escape::math_symbol(sign) => latex += &format!("{{{symbol}}}"),
            _ => latex += &format!("{{{}}}", escape::identifier(&sign.to_string())),
        }
        before = sign;
    }
    latex
}
