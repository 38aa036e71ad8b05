//! Reads a request's program, with the definitions that it uses, and checks that its rules cover it.

use itertools::Itertools;

use crate::cell::Request;
use crate::cell::options::CONTINUE;
use crate::figures::wording;
use crate::languages::source::item::{Dialect, Item, Kind, Program};
use crate::languages::source::{parse, parse_given, remark, remark_on_lambdas};
use crate::languages::terms::{self, Built};
use crate::languages::{Language, Semantics};
use crate::notation::Notation;
use engine::run::substitute_all;
use engine::term::binding::free_variables;
use engine::term::integer;
use engine::{Form, Name, SortId, Stop, System, Term};
use report::{Diagnostic, Span, grouped, one_of, quoted};

impl Request<'_> {
    /// EA has no variables, yet may use the programs that `define` has named.
    fn dialect(&self) -> Dialect {
        let is_named = |item: &Item| match &item.kind {
            Kind::Name(text) => self
                .context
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
        let may_name = self.language == Language::Ea && !self.context.memory.expressions.is_empty();
        if may_name && parse(self.body, Dialect::Lea, &[]).is_ok_and(uses_only_names) {
            Dialect::Lea
        } else {
            self.language.dialect()
        }
    }

    pub fn parse(&mut self, system: &System) -> Result<Program, Diagnostic> {
        self.parse_text(system, self.body)
    }

    /// A note on a functional program that may have been meant in another way.
    pub fn remark(&self) -> Option<String> {
        let is_defined = |name: &str| {
            self.header.bindings.iter().any(|binding| binding.name.text == name)
                || self.context.memory.definitions(self.language).contains_key(&Name::new(name))
        };
        match self.language {
            Language::Fun => remark(self.body, is_defined),
            language if language.is_custom() => remark_on_lambdas(self.body, is_defined),
            _ => None,
        }
    }

    /// Reads a text in place of the body.
    pub fn parse_text(&mut self, system: &System, text: &str) -> Result<Program, Diagnostic> {
        let Some(added) = self.grammar_for(system)? else { return self.declared_program(system, text) };
        let definitions = self.context.memory.definitions(self.language);
        let defined = definitions.keys().map(|name| name.text());
        let carried = self
            .context
            .memory
            .last_state
            .iter()
            .flatten()
            .filter_map(Term::as_map)
            .filter(|_| self.header.has(&CONTINUE));
        let carried = carried
            .flat_map(|state| state.entries())
            .filter_map(|(name, _)| name.as_name())
            .map(|name| name.text());
        let given = self.header.bindings.iter().map(|binding| binding.name.text.as_str());
        let given: Vec<_> = if text.contains("//") || text.to_lowercase().contains("int") {
            given.chain(defined).chain(carried).collect()
        } else {
            Vec::new()
        };
        parse_given(text, self.dialect(), &added, &given)
    }

    /// A tree as a term, in which what `define` has named stands for its body.
    pub fn build(&self, system: &System, tree: &[Item]) -> Result<Built, Diagnostic> {
        let digits = self.budget.limits.digits;
        if let Some(item) =
            tree.iter().find(|item| matches!(&item.kind, Kind::Int(value) if integer::exceeds(value, digits)))
        {
            let message = tr!("This numeral is past the limit of {digits} digits.", digits = grouped(digits));
            return Err(Diagnostic::new(
                item.span.clone(),
                message,
                tr!("Raise it with `--limit digits={digits}`.", digits = item.span.len()),
            ));
        }
        let definitions = self.context.memory.definitions(self.language);
        let is_given =
            |name: Name| self.header.bindings.iter().any(|binding| binding.name.text == name.text());
        let named = |name: Name| {
            definitions.get(&name).filter(|named| named.open_value.is_none()).map(|named| named.term.clone())
        };
        let too_large = |stop| self.too_large(0..0, stop, !definitions.is_empty());
        if self.language.is_functional() {
            let notation = Notation {
                system,
                budget: self.budget,
                language: self.language,
                added: None,
                definitions: Vec::new(),
            };
            let types = notation.types_in(tree)?;
            let built = terms::build(system, tree, &|name| {
                types.get(&name).cloned().or_else(|| named(name).filter(|_| self.language == Language::Ea))
            })?;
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

    /// The error for a program that meets a limit before it runs.
    pub fn too_large(&self, span: Span, stop: Stop, has_definitions: bool) -> Diagnostic {
        let hint = if has_definitions {
            tr!("The program is already that large, with its definitions written out.")
        } else {
            tr!("The program is already that large before it runs.")
        };
        Diagnostic::new(span, wording::limit(stop, &self.budget.limits, wording::Unit::Steps), hint)
    }

    /// Refuses a construct that a definition brings in from a larger language.
    pub fn check_known(&self, system: &System, built: &Built) -> Result<(), Diagnostic> {
        let definitions = &self.context.memory.expressions;
        if definitions.is_empty() || ![Language::Ea, Language::Lea].contains(&self.language) {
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

        terms.flat_map(Term::subterms).filter_map(Term::form).unique().find(is_foreign).map_or(
            Ok(()),
            |form| {
                let (form, language) = (form.outline(), self.language.title());
                let message = tr!("A definition used here holds `{form}`, which {language} does not have.");
                Err(Diagnostic::new(built.span.clone(), message, tr!("Run this cell as `%%fun`.")))
            },
        )
    }

    /// Refuses a construct that these rules say nothing of.
    pub fn check_covered(&mut self, system: &System, built: &Built) -> Result<(), Diagnostic> {
        self.check_known(system, built)?;
        // A teacher may mean a form to have no rule, as with `abort`: a run that reaches it is then stuck.
        let library = &self.context.memory.library;
        let has_layers = self.uses_own_rules();
        let semantics = self.view.semantics.unwrap_or(Semantics::SmallStep);
        let selection = self.selection(semantics);
        let base =
            has_layers.then(|| self.context.systems.plain(library, &selection, semantics).ok()).flatten();
        let is_teachers = |form: Form| {
            system.grammar().signature(form).is_some()
                && (self.language.is_custom()
                    || base
                        .as_ref()
                        .is_some_and(|base| base.covers(form) || base.grammar().signature(form).is_none()))
        };
        let is_checked = |form: &Form| !form.is_auxiliary() && !system.covers(*form) && !is_teachers(*form);
        let Some(form) = built.term.subterms().filter_map(Term::form).find(is_checked) else {
            return Ok(());
        };
        let span = built
            .forms
            .iter()
            .find(|(typed, _)| *typed == form)
            .map_or(built.span.clone(), |(_, span)| span.clone());

        let covers = |semantics: &Semantics| {
            let selection = self.selection(*semantics);
            self.context
                .systems
                .plain(&self.context.memory.library, &selection, *semantics)
                .is_ok_and(|other| other.covers(form))
        };
        let mut views: Vec<_> = Semantics::ALL.into_iter().filter(covers).map(Semantics::name).collect();
        if self.language != Language::Heap && views.contains(&Semantics::SmallStep.name()) {
            views.push("graph");
        }
        Err(Diagnostic::new(
            span,
            tr!("The rules of `{view}` do not cover `{form}`.", form = form.outline(), view = self.view.name),
            match self.context.memory.library.layers().next() {
                _ if !views.is_empty() => tr!("It runs under {views}.", views = one_of(quoted(views))),
                Some(_) => tr!("Name a layer that has rules for it, with `--with`."),
                None => tr!("It needs another language, or a layer of rules."),
            },
        ))
    }
}

/// The sort of programs that holds the integers.
fn arithmetic(system: &System) -> SortId {
    let grammar = system.grammar();
    grammar
        .sort_ids()
        .find(|sort| grammar.sort(*sort).is_program && system.has_sort(&Term::Int(0), *sort))
        .unwrap_or(SortId::INT)
}
