//! A part with its header settled: how its rules are found, and how its program is read and started.

use std::rc::Rc;

use super::header::{Binding, Header, Word};
use super::views::View;
use super::{Detail, Session, systems};
use crate::engine::System;
use crate::engine::run::{enclose, substitute_all};
use crate::languages::catalogue::Selection;
use crate::languages::source::item::{AddedForm, Dialect, Item, Kind, Program};
use crate::languages::source::{is_name, parse, parse_given};
use crate::languages::terms::{self, Built};
use crate::languages::{Language, Semantics};
use crate::report::Heading;
use crate::report::wording::{grouped, listed};
use crate::term::binding::free_variables;
use crate::term::budget::{Budget, Stop};
use crate::term::fault::Fault;
use crate::term::{Form, Map, Name, Slot, Term, integer};

pub struct Request<'a> {
    pub session: &'a mut Session,
    pub header: Header,
    pub language: Language,
    pub view: &'static View,
    /// The part's text with its header blanked out, so that offsets are the part's.
    pub body: &'a str,
    pub budget: &'a Budget<'a>,
}

impl<'a> Request<'a> {
    pub fn new(
        session: &'a mut Session,
        header: Header,
        body: &'a str,
        budget: &'a Budget<'a>,
    ) -> Result<Self, Fault> {
        let (language, view) = (
            header.language.unwrap_or(Language::Fun),
            header.view.unwrap_or(super::views::of(Semantics::BigStep)),
        );
        if let Some(span) = ["style", "continue"]
            .into_iter()
            .find_map(|option| header.option(option))
            .filter(|span| language != Language::Imp && !span.is_empty())
        {
            return Err(Fault::new(
                span,
                format!("This option is IMP's, and the cell is {}.", language.title()),
                "Leave it out.",
            ));
        }
        Ok(Self { session, header, language, view, body, budget })
    }

    pub fn heading(&self) -> Heading {
        let style = (self.language == Language::Imp).then(|| self.header.style.unwrap_or_default().name());
        Heading {
            language: Some(self.language.name()),
            view: Some(self.view.name),
            style,
            variants: self.selection(Semantics::BigStep).variants,
        }
    }

    pub fn detail(&self) -> Detail {
        match self.session.detail {
            _ if self.header.has("brief") => Detail::Nothing,
            Detail::Data if self.header.has("latex") => Detail::Figures,
            Detail::Figures if self.header.has("source") => Detail::Data,
            detail => detail,
        }
    }

    fn selection(&self, semantics: Semantics) -> Selection {
        let mut variants: Vec<_> = self.header.variants.iter().map(|(name, _)| *name).collect();
        variants.sort_unstable();
        variants.dedup();
        Selection {
            language: self.language,
            semantics,
            style: self.header.style.unwrap_or_default(),
            variants,
        }
    }

    pub fn files(&self, semantics: Semantics) -> Result<Vec<&'static str>, Fault> {
        systems::files(&self.selection(semantics), &self.header.variants)
    }

    pub fn system(&mut self, semantics: Semantics) -> Result<Rc<System>, Fault> {
        let files = self.files(semantics)?;
        self.session.systems.load(&files)
    }

    /// EA has no variables, yet may use the programs that `define` has named.
    fn dialect(&self) -> Dialect {
        let is_named = |item: &Item| match &item.kind {
            Kind::Name(text) => self
                .session
                .memory
                .expressions
                .get(&Name::new(text))
                .is_some_and(|named| named.language == Language::Ea),
            Kind::Form(shape) => !shape.starts_with("let"),
            Kind::Int(_) => true,
        };
        let uses_only_names = |program: Program| {
            program.phrases.iter().all(|phrase| phrase.defines.is_none() && phrase.tree.iter().all(is_named))
        };
        let may_name = self.language == Language::Ea && !self.session.memory.expressions.is_empty();
        if may_name && parse(self.body, Dialect::Lea, &[]).is_ok_and(uses_only_names) {
            Dialect::Lea
        } else {
            self.language.dialect()
        }
    }

    /// The forms that these rules add to the language's grammar.
    pub fn added_forms(&mut self, system: &System) -> Result<Vec<AddedForm>, Fault> {
        Ok(terms::added_forms(system, &*self.session.systems.notation(self.language)?))
    }

    pub fn parse(&mut self, system: &System) -> Result<Program, Fault> {
        let added = self.added_forms(system)?;
        let defined = self.session.memory.definitions(self.language).keys().map(|name| name.text());
        let carried = self
            .session
            .memory
            .last_state
            .iter()
            .flatten()
            .filter_map(Term::as_map)
            .filter(|_| self.header.has("continue"));
        let carried = carried
            .flat_map(|state| state.entries())
            .filter_map(|(name, _)| name.as_name())
            .map(|name| name.text());
        let given = self.header.bindings.iter().map(|binding| binding.name.text.as_str());
        let given: Vec<_> =
            if self.body.contains("//") { given.chain(defined).chain(carried).collect() } else { Vec::new() };
        parse_given(self.body, self.dialect(), &added, &given)
    }

    /// A tree as a term, in which what `define` has named stands for its body.
    pub fn build(&self, system: &System, tree: &[Item]) -> Result<Built, Fault> {
        let digits = self.budget.limits.digits;
        if let Some(item) =
            tree.iter().find(|item| matches!(&item.kind, Kind::Int(value) if integer::exceeds(value, digits)))
        {
            let message = format!("This numeral is past the limit of {} digits.", grouped(digits));
            return Err(Fault::new(
                item.span.clone(),
                message,
                format!("Raise it with `--limit digits={}`.", item.span.len()),
            ));
        }
        let definitions = self.session.memory.definitions(self.language);
        let is_given =
            |name: Name| self.header.bindings.iter().any(|binding| binding.name.text == name.text());
        let named = |name: Name| {
            definitions.get(&name).filter(|named| named.open_value.is_none()).map(|named| named.term.clone())
        };
        let too_large = |stop| {
            Fault::new(
                0..0,
                crate::report::wording::limit(stop, &self.budget.limits, "steps"),
                if definitions.is_empty() {
                    "The program is already that large before it runs."
                } else {
                    "The program is already that large, with its definitions written out."
                },
            )
        };
        if self.language != Language::Imp {
            let built =
                terms::build(system, tree, &|name| named(name).filter(|_| self.language == Language::Ea))?;
            self.budget.admit(&built.term).map_err(too_large)?;
            if definitions.is_empty() {
                return Ok(built);
            }
            let term = substitute_all(&built.term, self.budget, |name| {
                named(name).filter(|_| !is_given(name)).map(Ok)
            });
            return Ok(Built { term: term.map_err(too_large)?, ..built });
        }
        // A name that the program assigns is a variable, unless it stands where a command does.
        let plain = terms::build(system, tree, &|name| {
            named(name).filter(|body| !system.has_sort(body, arithmetic(system)))
        })?;
        self.budget.admit(&plain.term).map_err(too_large)?;
        if definitions.values().all(|named| !system.has_sort(&named.term, arithmetic(system))) {
            return Ok(plain);
        }
        let assigned: Vec<_> = plain
            .term
            .subterms()
            .filter(|part| part.form().is_some_and(Form::holds_names))
            .filter_map(|part| part.args()[0].as_name())
            .collect();
        let is_variable = |name: Name, body: &Term| {
            system.has_sort(body, arithmetic(system)) && (is_given(name) || assigned.contains(&name))
        };
        let built = terms::build(system, tree, &|name| named(name).filter(|body| !is_variable(name, body)))?;
        self.budget.admit(&built.term).map_err(too_large)?;
        Ok(built)
    }

    /// Refuses a construct that a definition brings in from a larger language.
    pub fn check_known(&self, system: &System, built: &Built) -> Result<(), Fault> {
        let definitions = &self.session.memory.expressions;
        if definitions.is_empty() || [Language::Imp, Language::Fun].contains(&self.language) {
            return Ok(());
        }
        let used = free_variables(&built.term)
            .into_iter()
            .filter(|name| self.header.bindings.iter().all(|binding| binding.name.text != name.text()));
        let terms =
            used.filter_map(|name| definitions.get(&name)).map(|named| &named.term).chain([&built.term]);
        let is_foreign = |form: &Form| {
            !system.grammar().sort_ids().any(|sort| {
                system.grammar().sort(sort).is_program && system.has_sort(&Term::Atom(*form), sort)
            })
        };
        let mut seen = rustc_hash::FxHashSet::default();
        terms
            .flat_map(Term::subterms)
            .filter_map(Term::form)
            .filter(|form| seen.insert(*form))
            .find(is_foreign)
            .map_or(Ok(()), |form| {
                let message = format!(
                    "A definition used here holds {}, which {} does not have.",
                    construct(form),
                    self.language.title()
                );
                Err(Fault::new(built.span.clone(), message, "Run this cell as `%%fun`."))
            })
    }

    /// Refuses a construct that these rules say nothing of.
    pub fn check_covered(&mut self, system: &System, built: &Built) -> Result<(), Fault> {
        self.check_known(system, built)?;
        let Some(form) = built.term.subterms().filter_map(Term::form).find(|form| !system.covers(*form))
        else {
            return Ok(());
        };
        let span = built
            .forms
            .iter()
            .find(|(typed, _)| *typed == form)
            .map_or(built.span.clone(), |(_, span)| span.clone());
        let construct = construct(form);
        let covers = |semantics: &Semantics| {
            let files =
                Selection { variants: Vec::new(), ..self.selection(*semantics) }.files().unwrap_or_default();
            self.session.systems.load(&files).is_ok_and(|other| other.covers(form))
        };
        let mut views: Vec<_> = Semantics::ALL
            .into_iter()
            .filter(covers)
            .map(|semantics| format!("`{}`", semantics.name()))
            .collect();
        views.extend(views.contains(&"`small-step`".to_owned()).then(|| "`graph`".to_owned()));
        Err(Fault::new(
            span,
            format!("The rules of `{}` do not cover {construct}.", self.view.name),
            format!("It runs under {}.", listed(&views, "or")),
        ))
    }

    /// The value of one end of a binding.
    pub fn constant(&self, system: &System, word: &Word) -> Result<Term, Fault> {
        let dialect = if self.language == Language::Fun { Dialect::Fun } else { Dialect::Lea };
        let phrases = parse(&word.text, dialect, &[]).map(|program| program.phrases).unwrap_or_default();
        let built = phrases
            .first()
            .filter(|phrase| phrases.len() == 1 && phrase.defines.is_none())
            .and_then(|phrase| terms::build(system, &phrase.tree, &|_| None).ok());
        built.map(|built| built.term).filter(is_constant).ok_or_else(|| {
            let kind = if self.language == Language::Fun { "a value" } else { "an integer" };
            Fault::new(
                word.span.clone(),
                format!("`{}` is not {kind}.", word.text),
                "Write it as `x=3` or `x=-3`.",
            )
        })
    }

    /// The header's variables, over the last run's if the cell continues it. A range gives its first value.
    pub fn given(&self, system: &System) -> Result<Map, Fault> {
        let carried = match (
            self.header.option("continue").filter(|_| self.language == Language::Imp),
            &self.session.memory.last_state,
        ) {
            (None, _) => None,
            (Some(_), Some(Some(state))) => state.as_map(),
            (Some(span), Some(None)) => {
                return Err(Fault::new(
                    span,
                    "The last IMP run did not finish, so it has no final state.",
                    "Give the variables, as in `x=3`.",
                ));
            }
            (Some(span), None) => {
                return Err(Fault::new(
                    span,
                    "No IMP program has run yet, so there is no state to continue from.",
                    "Run one first, or give the variables, as in `x=3`.",
                ));
            }
        };
        let mut own = Map::default();
        for Binding { name, value, up_to } in &self.header.bindings {
            let key = Term::Name(Name::new(&name.text));
            let refuse = |message: String, hint| Err(Fault::new(name.span.clone(), message, hint));
            match up_to {
                _ if self.language == Language::Ea => {
                    return refuse("EA has no variables.".into(), "Run this cell as `%%lea`.");
                }
                _ if !is_name(&name.text, self.language.dialect()) => {
                    return refuse(format!("`{}` cannot be a variable.", name.text), "Choose another name.");
                }
                _ if own.get(&key).is_some() => {
                    return refuse(format!("`{}` is given twice.", name.text), "Keep one.");
                }
                Some(_) if self.view.name != "compare" => {
                    return refuse(
                        format!("`{}` runs from one state, and this is a range.", self.view.name),
                        "Give one value, or tabulate with `compare`.",
                    );
                }
                _ => own = own.with(key, self.constant(system, value)?),
            }
        }
        Ok(carried
            .into_iter()
            .flat_map(|state| state.entries())
            .chain(own.entries())
            .map(|(name, value)| (name.clone(), value.clone()))
            .collect())
    }

    /// The program and the state that a run starts from. Variables and top-level `let`s go in the
    /// environment where the semantics has one, and are substituted beforehand where it has none.
    pub fn start(&self, system: &System, program: &Term, given: &Map) -> Result<(Term, Term), Stop> {
        let own = given.entries().map(|(name, value)| (name.clone(), enclose(system, value)));
        let definitions = &self.session.memory.expressions;
        if self.language == Language::Imp || definitions.is_empty() && given.is_empty() {
            return Ok((program.clone(), own.collect::<Map>().into()));
        }
        if !system.has_state() {
            let value = |name: Name| {
                given
                    .get(&name.into())
                    .or_else(|| definitions.get(&name).map(|named| &named.term))
                    .cloned()
                    .map(Ok)
            };
            return Ok((substitute_all(program, self.budget, value)?, Map::default().into()));
        }
        let mut environment: Map = own.collect();
        let mut needed: Vec<_> = free_variables(program).into_iter().collect();
        while let Some(name) = needed.pop() {
            let Some(named) = definitions.get(&name).filter(|_| environment.get(&name.into()).is_none())
            else {
                continue;
            };
            // With no closures, a function finds its free variables where it is called.
            let open = named.open_value.as_ref().filter(|_| system.closure.is_none());
            needed.extend(open.map(free_variables).unwrap_or_default());
            environment = environment.with(name.into(), enclose(system, open.unwrap_or(&named.term)));
        }
        Ok((program.clone(), environment.into()))
    }
}

fn construct(form: Form) -> String {
    format!("`{}`", form.shape().replace('_', "…"))
}

/// The sort of programs that holds the integers.
fn arithmetic(system: &System) -> crate::engine::syntax::SortId {
    let grammar = system.grammar();
    grammar
        .sort_ids()
        .find(|sort| grammar.sort(*sort).is_program && system.has_sort(&Term::FILLER, *sort))
        .unwrap_or(crate::engine::syntax::SortId::INT)
}

/// Whether a term is an integer, a truth value, a function, or a pair of such.
fn is_constant(term: &Term) -> bool {
    match term {
        Term::Node(node) if node.form.shape() == "( _ , _ )" => {
            node.args.iter().all(|arg| crate::term::deeply(|| is_constant(arg)))
        }
        Term::Node(_) => is_function(term),
        other => other.as_name().is_none(),
    }
}

/// Whether all of a term lies under its binders.
pub fn is_function(term: &Term) -> bool {
    term.form().is_some_and(|form| form.holds_names() && form.slots().iter().all(|slot| *slot != Slot::PLAIN))
}
