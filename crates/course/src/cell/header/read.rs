//! From a header's items to what they mean.

use super::scan::{Item, Scanner};
use super::{GivenOption, Header, Word};
use crate::cell::library::Library;
use crate::cell::spelling::{folded, nearest, suggestion, suggestion_of_rules};
use crate::cell::{Context, Registry, Words};
use crate::languages::Language;
use crate::languages::source::{is_blank, normalise};
use engine::Name;
use report::{Diagnostic, all_of};

impl Header {
    /// The header of a part that begins with `%%`, and the part's text with the header blanked out.
    pub fn of_cell(text: &str, context: &Context) -> Result<(Self, String), Diagnostic> {
        let line = text.lines().next().unwrap_or_default();
        let (header, end) = Self::read(line, line.find('%').unwrap_or(0), context)?;
        if header.language.is_none() && header.opening.is_none() {
            let hint = tr!("Begin with `%%imp`, `%%lea`, `%%fun` or `%%ea`.");
            return Err(Diagnostic::new(0..line.len(), tr!("The header names no language."), hint));
        }
        Ok((header, " ".repeat(end) + &text[end..]))
    }

    /// The header that follows a line magic's name, which ends at `start`.
    pub fn of_magic(line: &str, start: usize, context: &Context) -> Result<Self, Diagnostic> {
        let (header, end) = Self::read(line.trim_end(), start, context)?;
        if let Some(view) = header.opening {
            let hint = tr!("Name a language, as in `imp small-step`.");
            return Err(Diagnostic::new(
                start..line.len(),
                tr!("`{word}` is not a language.", word = view.name),
                hint,
            ));
        }
        if !is_blank(&line[end..]) {
            let hint = tr!("Put the program on the next line.");
            return Err(Diagnostic::new(end..line.len(), tr!("A line magic takes no program."), hint));
        }
        Ok(header)
    }

    /// Reads `line` from `start` on, and tells where the header ends.
    fn read(line: &str, start: usize, context: &Context) -> Result<(Self, usize), Diagnostic> {
        let plain = normalise(&line[start..]);
        let mut header =
            Self { lead: if plain.text.starts_with("%%") { "%%" } else { "" }, ..Self::default() };
        for item in Scanner::new(&plain, start, context.registry) {
            match item {
                Item::Word(word) => header.add_word(word, context)?,
                Item::Option(name, value) => header.add_option(name, value, context.registry)?,
                Item::Variable(binding) => header.bindings.push(binding),
                Item::HeapCell(binding) => header.cells.push(binding),
                Item::Program(start) => return Ok((header, start)),
            }
        }
        Ok((header, line.len()))
    }

    fn add_option(&mut self, name: Word, value: Option<Word>, registry: &Registry) -> Result<(), Diagnostic> {
        let Some(option) = registry.option(&name.text) else {
            let (written, known) =
                (format!("--{}", name.text), registry.options.iter().map(|option| option.to_string()));
            let hint = suggestion(&written, &known.collect::<Vec<_>>());
            return Err(name.error(tr!("There is no option `{written}`."), hint));
        };
        match (option.kind.placeholder(), &value) {
            _ if self.has(option) && !option.may_repeat => {
                return Err(name.error(tr!("`{name}` is given twice.", name = option), tr!("Keep one.")));
            }
            (Some(_), None) => {
                let hint =
                    tr!("Write `{usage}`. {meaning}.", usage = option.usage(), meaning = option.meaning);
                return Err(name.error(tr!("`{option}` needs a value."), hint));
            }
            (None, Some(_)) => {
                return Err(name.error(tr!("`{option}` takes no value."), tr!("Write `{option}` alone.")));
            }
            (Some(_), Some(value)) => option.kind.accept(self, value)?,
            (None, None) => {}
        }
        self.options.push(GivenOption { option, span: name.span, value });
        Ok(())
    }

    /// The language comes first, then the view, then the words that the view takes.
    pub fn add_word(&mut self, word: Word, context: &Context) -> Result<(), Diagnostic> {
        let (registry, text) = (context.registry, &word.text);
        let hint = match (self.opening, self.language, self.view) {
            (None, None, _) => return self.add_language(&word, context),
            (None, Some(language), None) if text.starts_with(char::is_alphabetic) => {
                return self.add_view(word, language, registry);
            }
            (Some(view), ..) if view.words == Words::None => {
                tr!("This cell has no views. Write the question on the next line, or after `:`.")
            }
            (None, _, view)
                if view.is_none_or(|view| view.words == Words::None) || !self.words.is_empty() =>
            {
                misplaced(&folded(text), registry).unwrap_or_else(|| {
                    tr!("Write a variable as `x=3`, an option as `--steps 10`, and the program on the next line or after `:`.")
                })
            }
            _ => {
                self.words.push(word);
                return Ok(());
            }
        };
        Err(word.error(tr!("`{text}` has no meaning in this header."), hint))
    }

    fn add_language(&mut self, word: &Word, context: &Context) -> Result<(), Diagnostic> {
        let (registry, custom) = (context.registry, context.memory.library.names());
        let (text, plain, lead) = (&word.text, folded(&word.text), self.lead);
        if custom.contains(&plain.as_str()) {
            self.language = Some(Language::Custom(Name::new(&plain)));
        } else if let Some(language) = Language::ALL.into_iter().find(|language| language.name() == plain) {
            self.language = Some(language);
        } else if let Some(view) = registry.opening(&plain) {
            self.opening = Some(view);
        } else if let Some(view) = registry.named(&plain).next() {
            let language = if view.serves(Language::Imp) { Language::Imp } else { view.languages[0] };
            let hint = tr!("Write, say, `{header}`.", header = format!("{lead}{} {plain}", language.name()));
            return Err(word.error(tr!("`{text}` is a view, and the language comes first."), hint));
        } else {
            let known = [registry.first_words(), custom].concat();
            let hint = match nearest(text, &known) {
                Some(meant) => tr!("Did you mean `{nearest}`?", nearest = format!("{lead}{meant}")),
                None => suggestion_of_rules(text, &known),
            };
            return Err(word.error(tr!("There is no language `{text}`."), hint));
        }
        Ok(())
    }

    fn add_view(&mut self, word: Word, language: Language, registry: &Registry) -> Result<(), Diagnostic> {
        let plain = folded(&word.text);
        let named: Vec<_> = registry.named(&plain).collect();
        if let Some(view) = named.iter().copied().find(|view| view.serves(language)) {
            (self.view, self.view_span) = (Some(view), word.span);
            return Ok(());
        }
        let Some(view) = named.first() else {
            let hint = misplaced(&plain, registry)
                .unwrap_or_else(|| suggestion(&word.text, &registry.view_names(language)));
            return Err(word.error(tr!("There is no view `{word}`.", word = word.text), hint));
        };
        let languages = all_of(named.iter().flat_map(|view| view.languages).map(|other| other.title()));
        let message = tr!("{language} has no view `{view}`.", language = language.title(), view = view.name);
        Err(word.error(message, tr!("It is a view of {languages}.")))
    }
}

/// The hint for an option, or an option's value, written bare.
fn misplaced(word: &str, registry: &Registry) -> Option<String> {
    let of_views =
        registry.options.iter().filter(|option| registry.views.iter().any(|view| view.takes(option)));
    let mut takers = of_views.filter(|option| (option.choices)(&Library::default()).contains(&word));
    let as_value = || Some(format!("{} {word}", takers.next()?));
    let written = registry.option(word).map(ToString::to_string).or_else(as_value)?;
    Some(tr!("Write `{written}`."))
}
