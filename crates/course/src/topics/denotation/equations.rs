//! A denotation written out by composition, in its course's notation.

use super::evaluator::{Bottom, Denotation};
use crate::languages::Style;
use crate::topics::assertions::command::{Command, sequence};
use crate::topics::assertions::layout::{code, sign, spaced, written};
use crate::topics::assertions::value::State;
use engine::{System, Term};
use report::{Block, Font, Line, Script};

/// The most commands in one formula, the most equations of each kind, and the most rows of an application.
const MOST_PIECES: usize = 24;
const MOST_EQUATIONS: usize = 10;
const WIDEST_PROGRAM: usize = 36;

pub struct Writer<'a> {
    pub system: &'a System,
    style: Style,
    has_several_loops: bool,
    loops: Vec<Term>,
    /// The assignments and `local`s, whose meanings have equations of their own.
    atoms: Vec<Term>,
    pieces: usize,
}

fn math(text: &str) -> Line {
    Line::of(Font::Math, text)
}

fn upright(text: &str) -> Line {
    Line::of(Font::Upright, text)
}

fn equation(left: Line, right: Line) -> [Line; 3] {
    [left, sign("="), right]
}

impl<'a> Writer<'a> {
    pub fn new(system: &'a System, style: Style, program: &Term) -> Self {
        let mut loops: Vec<Term> = Vec::new();
        for part in program
            .subterms()
            .filter(|part| matches!(Command::of(part), Command::While(..)))
            .take(MOST_EQUATIONS)
        {
            loops.extend((!loops.contains(part)).then(|| part.clone()));
        }
        Self { system, style, has_several_loops: loops.len() > 1, loops, atoms: Vec::new(), pieces: 0 }
    }

    /// `letter` is Nielson's name for the semantic function.
    pub fn meaning(&self, letter: &str, inside: Line) -> Line {
        match self.style {
            Style::Nielson => Line::scripted(Font::Math, letter).and(sign("⟦")).and(inside).and(sign("⟧")),
            Style::Mimram => sign("⟦").and(inside).and(sign("⟧")),
            Style::Hirschkoff => math("𝒟").and(sign("(")).and(inside).and(sign(")")),
        }
    }

    fn of_command(&self, inside: Line) -> Line {
        self.meaning("𝒮_{ds}", inside)
    }

    pub fn state_letter(&self) -> Line {
        math(if self.style == Style::Nielson { "s" } else { "σ" })
    }

    /// The name of a loop's functional.
    pub fn functional(&mut self, command: &Term) -> Line {
        let index = self.loops.iter().position(|known| known == command).unwrap_or(self.loops.len());
        self.loops.extend((index == self.loops.len()).then(|| command.clone()));
        if self.has_several_loops { Line::indexed("F", index + 1) } else { math("F") }
    }

    pub fn approximant(&mut self, command: &Term, index: u64) -> Line {
        let bottom = if self.style == Style::Hirschkoff { "(∅)" } else { "(⊥)" };
        self.functional(command).script(Script::Super, index.to_string()).and(sign(bottom))
    }

    pub fn fixed_point(&mut self, command: &Term) -> Line {
        spaced([upright("Fix"), self.functional(command)])
    }

    fn formula(&mut self, commands: &[Term]) -> Line {
        self.pieces = 0;
        self.composed(commands)
    }

    fn composed(&mut self, commands: &[Term]) -> Line {
        let mut factors = Vec::new();
        for command in commands {
            self.pieces += 1;
            if self.pieces > MOST_PIECES {
                factors.push(sign("…"));
                break;
            }
            factors.push(self.factor(command));
        }
        Line::joined(factors.into_iter().rev(), " ∘ ")
    }

    fn conditional(&self, guard: &Term, yes: Line, no: Line) -> Line {
        let operands = [self.meaning("ℬ", code(self.system, guard)), yes, no];
        upright("cond").and(sign("(")).and(Line::joined(operands, ", ")).and(sign(")"))
    }

    fn factor(&mut self, command: &Term) -> Line {
        match Command::of(command) {
            Command::Skip => upright("id"),
            Command::While(..) => self.fixed_point(command),
            Command::If(guard, yes, no) => {
                let (yes, no) = (self.composed(&sequence(yes)), self.composed(&sequence(no)));
                self.conditional(guard, yes, no)
            }
            _ => {
                self.atoms.extend((!self.atoms.contains(command)).then(|| command.clone()));
                self.of_command(code(self.system, command))
            }
        }
    }

    fn program(&self, program: &Term) -> Line {
        let text = code(self.system, program);
        self.of_command(if text.width() <= WIDEST_PROGRAM { text } else { self.program_name() })
    }

    fn program_name(&self) -> Line {
        math(if self.style == Style::Nielson { "S" } else { "c" })
    }

    fn atom(&mut self, command: &Term) -> [Line; 3] {
        let (state, name) = (self.state_letter(), code(self.system, &command.args()[0]));
        let update = |state: Line, value: Line| {
            state.and(sign("[")).and(name.clone()).and(sign(" ↦ ")).and(value).and(sign("]"))
        };
        let value = spaced([self.meaning("𝒜", code(self.system, &command.args()[1])), state.clone()]);
        let mut result = update(state.clone(), value);
        if let Command::Local(_, _, body) = Command::of(command) {
            let inside = sign("(").and(self.applied(&sequence(body), None, result)).and(sign(")"));
            result = update(inside, state.clone().and(sign("(")).and(name.clone()).and(sign(")")));
        }
        equation(spaced([self.of_command(code(self.system, command)), state]), result)
    }

    /// The program's denotation, each loop's functional, and the meaning of each assignment.
    pub fn definition(&mut self, program: &Term) -> Vec<Block> {
        let commands = sequence(program);
        let whole = equation(self.program(program), self.formula(&commands));
        let mut lines = if self.atoms.first() == Some(program) { Vec::new() } else { vec![whole] };
        let (mut loops, mut atoms) = (0, 0);
        loop {
            if let Some(command) = self.loops.get(loops).filter(|_| loops < MOST_EQUATIONS).cloned() {
                loops += 1;
                let then = Line::joined([math("g"), self.formula(&sequence(&command.args()[1]))], " ∘ ");
                let left = self.functional(&command).and(sign("(")).and(math("g")).and(sign(")"));
                lines.push(equation(left, self.conditional(&command.args()[0], then, upright("id"))));
            } else if let Some(command) = self.atoms.get(atoms).filter(|_| atoms < MOST_EQUATIONS).cloned() {
                atoms += 1;
                lines.push(self.atom(&command));
            } else {
                break;
            }
        }
        let more = (loops + atoms < self.loops.len() + self.atoms.len()).then(|| {
            Block::Caption(tr_line!("The other loops and assignments have equations of the same form."))
        });
        let legend = (code(self.system, program).width() > WIDEST_PROGRAM)
            .then(|| Block::Caption(self.program_name().and(Line::words(" is the whole program."))));
        [Block::Equations(lines)].into_iter().chain(legend).chain(more).collect()
    }

    /// Some commands' meaning at a state; `first` stands for that of the first.
    fn applied(&mut self, commands: &[Term], first: Option<Line>, state: Line) -> Line {
        let function = match first {
            Some(first) if commands.len() > 1 => Line::joined([self.formula(&commands[1..]), first], " ∘ "),
            Some(first) => first,
            None => self.formula(commands),
        };
        let is_composed = commands.len() > 1 || function.0.first().is_some_and(|run| run.text == "Fix");
        spaced([if is_composed { sign("(").and(function).and(sign(")")) } else { function }, state])
    }

    /// The denotation applied to a state, one factor at a time.
    pub fn application(&mut self, program: &Term, state: &State, denotation: &mut Denotation) -> Block {
        let (commands, mut sides) = (sequence(program), Vec::new());
        let mut now: Result<State, Bottom> = Ok(state.clone());
        for (index, command) in commands.iter().enumerate() {
            let Ok(before) = now else { break };
            now = denotation.of(command, &before);
            if commands.len() - index > MOST_EQUATIONS && index > 0 {
                continue;
            }
            let (rest, at) = (&commands[index..], written(self.system, &before));
            sides.extend((self.atoms.first() != Some(program)).then(|| self.applied(rest, None, at.clone())));
            if let (Command::While(..), Ok(_), Some(least)) =
                (Command::of(command), &now, denotation.first_index)
            {
                let approximant = self.approximant(command, least);
                sides.push(self.applied(rest, Some(approximant), at));
            }
        }
        sides.push(now.map_or_else(|_| Line::words("undefined"), |last| written(self.system, &last)));
        let mut left = Some(spaced([self.program(program), written(self.system, state)]));
        Block::Equations(
            sides.into_iter().map(|side| equation(left.take().unwrap_or_default(), side)).collect(),
        )
    }
}
