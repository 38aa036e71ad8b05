//! A denotation written out by composition, in its course's notation.

use itertools::Itertools;

use super::evaluator::{Bottom, Denotation};
use crate::languages::Style;
use crate::topics::assertions::{
    Command, Op, State, call, code, enclosed, index_in, math, sequence, sign, spaced, state_letter, upright,
    written,
};
use engine::{System, Term};
use report::{Block, Font, Line, Script};

/// The most commands in one formula, the most equations of each kind, and the most rows of an application.
const MOST_PIECES: usize = 24;
const MOST_EQUATIONS: usize = 10;
const WIDEST_PROGRAM: usize = 36;

pub struct Writer<'a> {
    pub system: &'a System,
    pub style: Style,
    has_several_loops: bool,
    loops: Vec<Term>,
    /// The assignments and `local`s, whose meanings have separate equations.
    atoms: Vec<Term>,
    pieces: usize,
}

fn equation(left: Line, right: Line) -> [Line; 3] {
    [left, sign("="), right]
}

impl<'a> Writer<'a> {
    pub fn new(system: &'a System, style: Style, program: &Term) -> Self {
        let loops = program.subterms().filter(|part| Op::of(part) == Op::While).take(MOST_EQUATIONS);
        let loops = loops.unique().cloned().collect_vec();
        Self { system, style, has_several_loops: loops.len() > 1, loops, atoms: Vec::new(), pieces: 0 }
    }

    /// `letter` is Nielson's name for the semantic function.
    pub fn meaning(&self, letter: &str, inside: Line) -> Line {
        match self.style {
            Style::Nielson => Line::scripted(Font::Math, letter).and(enclosed("⟦", inside, "⟧")),
            Style::Mimram => enclosed("⟦", inside, "⟧"),
            Style::Hirschkoff => call(math("𝒟"), [inside]),
        }
    }

    fn of_command(&self, inside: Line) -> Line {
        self.meaning("𝒮_{ds}", inside)
    }

    /// The name of a loop's functional.
    pub fn functional(&mut self, command: &Term) -> Line {
        let index = index_in(&mut self.loops, command);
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
        call(upright("cond"), [self.meaning("ℬ", code(self.system, guard)), yes, no])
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
                index_in(&mut self.atoms, command);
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
        let (state, name) = (state_letter(self.style), code(self.system, &command.args()[0]));
        let update = |state: Line, value: Line| {
            state.and(enclosed("[", Line::joined([name.clone(), value], " ↦ "), "]"))
        };
        let value = spaced([self.meaning("𝒜", code(self.system, &command.args()[1])), state.clone()]);
        let mut result = update(state.clone(), value);
        if let Command::Local(_, _, body) = Command::of(command) {
            let inside = enclosed("(", self.applied(&sequence(body), None, result), ")");
            result = update(inside, call(state.clone(), [name.clone()]));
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
                let left = call(self.functional(&command), [math("g")]);
                lines.push(equation(left, self.conditional(&command.args()[0], then, upright("id"))));
            } else if let Some(command) = self.atoms.get(atoms).filter(|_| atoms < MOST_EQUATIONS).cloned() {
                atoms += 1;
                lines.push(self.atom(&command));
            } else {
                break;
            }
        }
        let (mut blocks, name) = (vec![Block::Equations(lines)], self.program_name());
        if code(self.system, program).width() > WIDEST_PROGRAM {
            blocks.push(Block::Caption(tr_line!("{name} is the whole program.")));
        }
        if loops + atoms < self.loops.len() + self.atoms.len() {
            blocks.push(Block::Caption(tr_line!(
                "The other loops and assignments have equations of the same form."
            )));
        }
        blocks
    }

    /// Some commands' meaning at a state; `first` stands for that of the first.
    fn applied(&mut self, commands: &[Term], first: Option<Line>, state: Line) -> Line {
        let is_composed = commands.len() > 1 || first.is_none() && Op::of(&commands[0]) == Op::While;
        let function = match first {
            Some(first) if commands.len() > 1 => Line::joined([self.formula(&commands[1..]), first], " ∘ "),
            Some(first) => first,
            None => self.formula(commands),
        };
        spaced([if is_composed { enclosed("(", function, ")") } else { function }, state])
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
            if self.atoms.first() != Some(program) {
                sides.push(self.applied(rest, None, at.clone()));
            }
            if let (Op::While, Ok(_), Some(least)) = (Op::of(command), &now, denotation.first_index) {
                let approximant = self.approximant(command, least);
                sides.push(self.applied(rest, Some(approximant), at));
            }
        }
        sides.push(now.map_or_else(|_| tr_line!("undefined"), |last| written(self.system, &last)));
        let mut left = spaced([self.program(program), written(self.system, state)]);
        Block::Equations(sides.into_iter().map(|side| equation(std::mem::take(&mut left), side)).collect())
    }
}
