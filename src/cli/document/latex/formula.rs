//! A Markdown cell's formula for LaTeX. One fault there would cost the whole document, so only
//! what is known to compile is set as mathematics, and the rest is shown as its source.

use super::characters::text;
use crate::cli::document::mathematics::{Formula, argument, first_token};
use crate::cli::document::proof::{self, Bar, Node};
use report::render::latex::escape::{identifier, math_symbol};

/// Lines of a kind followed by its words; see the head of the file.
const VOCABULARY: &str = include_str!("vocabulary.txt");

/// TeX allows 255 groups, and a fraction or an array opens several.
const MAX_DEPTH: usize = 20;

/// A formula, displayed if it asks to be and `may_display`; none if it might not compile.
pub fn render(formula: &Formula, may_display: bool) -> Option<String> {
    let latex = sequence(&formula.body()?, 0)?;
    Some(if latex.is_empty() {
        latex
    } else if formula.is_display && may_display {
        format!("\\[\\adjustbox{{max width=\\linewidth}}{{$\\displaystyle {latex}$}}\\]%\n")
    } else {
        format!("\\({latex}\\)%\n{{}}")
    })
}

/// The words that the vocabulary lists under a kind.
fn known(kind: &str) -> impl Iterator<Item = &'static str> {
    let lines = VOCABULARY.lines().filter_map(move |line| line.strip_prefix(kind)?.strip_prefix(' '));
    lines.flat_map(|words| words.split(' '))
}

fn is(kind: &str, word: &str) -> bool {
    known(kind).any(|known| known == word)
}

/// A whole text as mathematics.
fn sequence(text: &str, depth: usize) -> Option<String> {
    let mut reader = Reader { rest: text, depth };
    let latex = reader.atoms()?;
    reader.rest.is_empty().then_some(latex)
}

/// What is left of a formula, and how deep in it that lies.
struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    /// Takes the next token that is not a space.
    fn token(&mut self) -> Option<&'a str> {
        let token;
        (token, self.rest) = first_token(self.rest.trim_start())?;
        Some(token)
    }

    /// Takes an argument as it was typed.
    fn raw_argument(&mut self) -> Option<&'a str> {
        let inside;
        (inside, self.rest) = argument(self.rest)?;
        Some(inside)
    }

    /// Takes an argument, and gives it in braces.
    fn group(&mut self) -> Option<String> {
        Some(format!("{{{}}}", sequence(self.raw_argument()?, self.depth + 1)?))
    }

    /// Takes an option in square brackets, if there is one.
    fn option(&mut self) -> Option<&'a str> {
        let inside;
        (inside, self.rest) = self.rest.strip_prefix('[')?.split_once(']')?;
        Some(inside)
    }

    /// Takes all up to the end of the text, of a cell or of a pair of delimiters.
    fn atoms(&mut self) -> Option<String> {
        let mut latex = String::new();
        // The scripts that the last atom has: TeX refuses a second of either kind.
        let mut scripts = Vec::new();
        let mut takes_limits = false;
        while self.depth <= MAX_DEPTH {
            self.rest = self.rest.trim_start();
            let Some((token, after)) = first_token(self.rest) else {
                return Some(latex);
            };
            match token {
                "&" | r"\\" | r"\end" | r"\right" | r"\middle" => return Some(latex),
                "^" | "_" | "'" => {
                    self.rest = after;
                    let sign = if token == "_" { "_" } else { "^" };
                    let follows_prime = latex.ends_with('\'');
                    if scripts.contains(&sign) && !(follows_prime && sign == "^") {
                        return None;
                    }
                    scripts.push(sign);
                    latex.push_str(token);
                    if token != "'" {
                        latex.push_str(&self.group()?);
                    }
                }
                r"\limits" | r"\nolimits" if takes_limits => {
                    self.rest = after;
                    latex.push_str(&format!("{token} "));
                }
                _ => {
                    scripts.clear();
                    takes_limits =
                        token.strip_prefix('\\').is_some_and(|name| name == "mathop" || is("operator", name));
                    latex.push_str(&self.atom()?);
                }
            }
        }
        None
    }

    /// Takes a character, a group, or a command with its arguments.
    fn atom(&mut self) -> Option<String> {
        if self.rest.starts_with('{') {
            // With `{}`, a script after the group cannot collide with one on an accent inside it.
            return Some(format!("{{{{}}{}}}", self.group()?));
        }
        let token = self.token()?;
        if let Some(name) = token.strip_prefix('\\') {
            return self.command(name);
        }
        match token.chars().next()? {
            '#' | '$' | '}' => None,
            '!'..='~' => Some(token.to_owned()),
            other => Some(math_symbol(other).map_or_else(|| identifier(token), str::to_owned)),
        }
    }

    /// Takes the arguments of a command.
    fn command(&mut self, name: &str) -> Option<String> {
        let arguments = match name {
            // These leave no atom, so a script after one would fall on the atom before.
            "rm" | "bf" | "it" | "sf" | "tt" | "cal" => "{}".into(),
            " " | "\n" => return Some(r"\ ".into()),
            // Left to look at what follows, it fails on some commands.
            "dots" | "dotsc" | "dotsb" => r"\relax ".into(),
            "begin" => return self.environment(),
            "left" => return self.delimited(),
            _ if is("optional", name) => match self.option() {
                Some(option) => format!("[{{{}}}]{}", sequence(option, self.depth + 1)?, self.group()?),
                None => self.group()?,
            },
            "color" => self.colour()?,
            "colorbox" => format!("{}{{${}$}}", self.colour()?, self.group()?),
            "smash" => {
                self.option();
                self.group()?
            }
            "genfrac" => return self.fraction(),
            "hspace" | "kern" | "hskip" | "mkern" | "mskip" | "mspace" => return self.space(),
            "textcolor" => return Some(format!("{{{}{}}}", self.command("color")?, self.group()?)),
            _ if is("symbol", name) || is("operator", name) || is("delimiter", &format!(r"\{name}")) => {
                " ".into()
            }
            _ if is("accent", name) => return Some(format!(r"{{{{}}\{name}{}}}", self.group()?)),
            _ if is("unary", name) => self.group()?,
            _ if is("binary", name) => self.group()? + &self.group()?,
            _ if is("size", name) => self.delimiter()?,
            _ if is("text", name) => format!("{{{}}}", words(self.raw_argument()?)?),
            _ => return None,
        };
        Some(format!(r"\{name}{arguments}"))
    }

    /// Takes a colour's name or its six hexadecimal digits, and gives it as `xcolor` wants it.
    fn colour(&mut self) -> Option<String> {
        let name = self.raw_argument()?;
        if let Some(digits) = name.strip_prefix('#') {
            let is_colour = digits.len() == 6 && digits.chars().all(|c| c.is_ascii_hexdigit());
            return is_colour.then(|| format!("[HTML]{{{}}}", digits.to_uppercase()));
        }
        let known = known("colour").find(|known| known.eq_ignore_ascii_case(name))?;
        Some(format!("{{{known}}}"))
    }

    /// Takes a length, with or without braces, and gives that much space.
    fn space(&mut self) -> Option<String> {
        let rest = self.rest.trim_start();
        let size;
        (size, self.rest) = if rest.starts_with('{') {
            argument(rest)?
        } else {
            rest.split_at_checked(rest.find(char::is_alphabetic)? + 2)?
        };
        let size = size.replace(' ', "");
        let command = if size.ends_with("mu") { "mspace" } else { "hspace" };
        is_length(&size.replace("mu", "pt")).then(|| format!(r"\{command}{{{size}}}"))
    }

    /// Takes what follows `\genfrac`.
    fn fraction(&mut self) -> Option<String> {
        let mut sign = || self.raw_argument().filter(|sign| sign.is_empty() || is("delimiter", sign));
        let (left, right) = (sign()?, sign()?);
        let bar = self.raw_argument().filter(|size| size.is_empty() || is_length(size))?;
        let style = self.raw_argument().filter(|style| ["", "0", "1", "2", "3"].contains(style))?;
        Some(format!(r"\genfrac{{{left}}}{{{right}}}{{{bar}}}{{{style}}}{}{}", self.group()?, self.group()?))
    }

    /// Takes what follows `\begin{prooftree}`, and gives it for `ebproof`.
    fn proof(&mut self) -> Option<String> {
        let proof;
        (proof, self.rest) = proof::read(self.rest)?;
        let options = if proof.has_root_at_top { "[proof style=downwards]" } else { "" };
        Some(format!(
            r"{{\begin{{prooftree}}{options}{}\end{{prooftree}}}}",
            inferences(&proof.root, self.depth + 1)?
        ))
    }

    /// Takes a sign that can grow.
    fn delimiter(&mut self) -> Option<String> {
        let token = match self.token()? {
            "⟨" => r"\langle",
            "⟩" => r"\rangle",
            "⟦" => r"\llbracket",
            "⟧" => r"\rrbracket",
            token => token,
        };
        is("delimiter", token).then(|| format!("{token} "))
    }

    /// Takes what follows `\left`, up to the sign after its `\right`.
    fn delimited(&mut self) -> Option<String> {
        self.depth += 1;
        let mut latex = format!(r"\left{}", self.delimiter()?);
        loop {
            latex.push_str(&self.atoms()?);
            let token = self.token().filter(|token| [r"\middle", r"\right"].contains(token))?;
            latex.push_str(&format!("{token}{}", self.delimiter()?));
            if token == r"\right" {
                self.depth -= 1;
                return Some(latex);
            }
        }
    }

    /// Takes what follows `\begin`, up to its `\end`.
    fn environment(&mut self) -> Option<String> {
        let name = self.raw_argument()?;
        if name == "prooftree" {
            return self.proof();
        }
        self.depth += 1;
        let mut latex = format!(r"\begin{{{name}}}");
        let columns = match name {
            "gathered" => 1,
            "cases" | "dcases" | "rcases" => 2,
            "subarray" => {
                let layout = self.raw_argument().filter(|layout| ["l", "c"].contains(layout))?;
                latex.push_str(&format!("{{{layout}}}"));
                1
            }
            "array" => {
                let layout = self.raw_argument().filter(|it| it.chars().all(|c| "lcr| ".contains(c)))?;
                latex.push_str(&format!("{{{layout}}}"));
                Some(layout.matches(['l', 'c', 'r']).count()).filter(|&count| count > 0)?
            }
            _ => is("grid", name).then_some(10)?,
        };
        let mut column = 1;
        loop {
            if let Some(rest) = self.rest.trim_start().strip_prefix(r"\hline") {
                self.rest = Some(rest).filter(|_| column == 1 && name == "array")?;
                latex.push_str(r"\hline ");
            }
            let cell = self.atoms()?;
            // At the start of a row these would be read as an option.
            latex.push_str(if cell.starts_with(['[', '*']) { "{}" } else { "" });
            latex.push_str(&cell);
            match self.token()? {
                "&" if column < columns => {
                    column += 1;
                    latex.push('&');
                }
                r"\\" => {
                    column = 1;
                    latex.push_str(&self.row_end());
                }
                r"\end" if self.raw_argument()? == name => {
                    self.depth -= 1;
                    return Some(format!(r"{latex}\end{{{name}}}"));
                }
                _ => return None,
            }
        }
    }

    /// Takes the extra space after a `\\`, if one is given.
    fn row_end(&mut self) -> String {
        let before = self.rest;
        if let Some(size) = self.option().filter(|size| is_length(size)) {
            return format!("\\\\[{size}]\n");
        }
        self.rest = before;
        "\\\\\n".into()
    }
}

/// Whether a text is a modest length, such as `1.5em`.
fn is_length(size: &str) -> bool {
    let mut numbers = ["em", "ex", "pt", "mm", "cm"].into_iter().filter_map(|unit| size.strip_suffix(unit));
    numbers.any(|number| {
        !number.contains(char::is_alphabetic) && number.parse::<f32>().is_ok_and(|it| it.abs() < 50.0)
    })
}

/// A tree's commands, with premises before their conclusion.
fn inferences(node: &Node, depth: usize) -> Option<String> {
    let conclusion = sequence(node.conclusion, depth)?;
    if node.premises.is_empty() {
        return Some(format!("\\hypo{{{{{conclusion}}}}}\n"));
    }
    let premises: String = node.premises.iter().map(|it| inferences(it, depth)).collect::<Option<_>>()?;
    let style = match node.bar {
        Bar::Solid => "simple",
        Bar::Dashed => "dashed",
        Bar::Absent => "no rule",
    };
    let [left, right] = [node.left_label, node.right_label].map(|label| {
        Some(if label.is_empty() { String::new() } else { format!("${{}}{}$", sequence(label, depth)?) })
    });
    let (left, right, arity) = (left?, right?, node.premises.len());
    Some(format!(
        "{premises}\\infer[rule style={style},left label={{{left}}}]{{{arity}}}[{{{right}}}]{{{{{conclusion}}}}}\n"
    ))
}

/// The argument of `\text`.
fn words(mut rest: &str) -> Option<String> {
    let mut latex = String::new();
    while let Some((token, after)) = first_token(rest) {
        rest = after;
        match token.strip_prefix('\\') {
            None => latex.push_str(&text(token)),
            Some(sign @ ("_" | "&" | "%" | "#" | "$" | "{" | "}")) => latex.push_str(&text(sign)),
            Some(_) => return None,
        }
    }
    Some(latex)
}
