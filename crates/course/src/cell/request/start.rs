//! The state or the environment from which a request's program runs.

use crate::cell::header::{Binding, Word};
use crate::cell::options::CONTINUE;
use crate::cell::{InitialState, Request};
use crate::languages::source::item::Dialect;
use crate::languages::source::{is_name, parse};
use crate::languages::{Language, terms};
use crate::runs::execution::{first_goal, with_heap};
use engine::run::{Goal, enclose, substitute_all};
use engine::term::binding::free_variables;
use engine::term::{Slot, integer};
use engine::{Map, Method, Name, SortId, Stop, System, Term};
use report::Diagnostic;

impl Request<'_> {
    /// The value of one end of a binding.
    pub fn constant(&self, system: &System, word: &Word) -> Result<Term, Diagnostic> {
        let dialect = if self.language == Language::Fun { Dialect::Fun } else { Dialect::Lea };
        let phrases = parse(&word.text, dialect, &[]).map(|program| program.phrases).unwrap_or_default();
        let built = phrases
            .first()
            .filter(|phrase| phrases.len() == 1 && phrase.defines.is_none())
            .and_then(|phrase| terms::build(system, &phrase.tree, &|_| None).ok());
        built.map(|built| built.term).filter(is_constant).ok_or_else(|| {
            let text = &word.text;
            let message = if self.language == Language::Fun {
                tr!("`{text}` is not a value.")
            } else {
                tr!("`{text}` is not an integer.")
            };
            word.error(message, tr!("Write it as `x=3` or `x=-3`."))
        })
    }

    /// The header's variables, over the last run's if the cell continues it. A range gives its first value.
    pub fn given(&self, system: &System) -> Result<Map, Diagnostic> {
        let carried = match (
            self.header.place(&CONTINUE).filter(|_| !self.language.is_functional()),
            &self.context.memory.last_state,
        ) {
            (None, _) => None,
            (Some(_), Some(Some(state))) => state.as_map(),
            (Some(span), Some(None)) => {
                return Err(Diagnostic::new(
                    span,
                    tr!("The last IMP run did not finish, so it has no final state."),
                    tr!("Give the variables, as in `x=3`."),
                ));
            }
            (Some(span), None) => {
                return Err(Diagnostic::new(
                    span,
                    tr!("No IMP program has run yet, so there is no state to continue from."),
                    tr!("Run one first, or give the variables, as in `x=3`."),
                ));
            }
        };
        self.given_heap(system)?;
        let has_variables =
            system.grammar().declared_sorts().any(|sort| system.grammar().includes(sort, SortId::NAME));
        let mut values = Map::default();
        for Binding { name, value, up_to } in &self.header.bindings {
            let key = Term::Name(Name::new(&name.text));
            let (text, language) = (&name.text, self.language.title());
            let (message, hint) = if self.language == Language::Ea {
                (tr!("{language} has no variables."), tr!("Run this cell as `%%lea`."))
            } else if !has_variables {
                (tr!("{language} has no variables."), tr!("Leave this out."))
            } else if !is_name(text, self.language.dialect()) {
                (tr!("`{text}` cannot be a variable."), tr!("Choose another name."))
            } else if values.get(&key).is_some() {
                (tr!("`{name}` is given twice.", name = text), tr!("Keep one."))
            } else if up_to.is_some() && self.view.state != InitialState::Ranges {
                let hint = tr!("Give one value, or tabulate with `compare` or `denotational`.");
                (tr!("`{view}` runs from one state, and this is a range.", view = self.view.name), hint)
            } else {
                values = values.with(key, self.constant(system, value)?);
                continue;
            };
            return Err(name.error(message, hint));
        }
        Ok(carried
            .into_iter()
            .flat_map(|state| state.entries())
            .chain(values.entries())
            .map(|(name, value)| (name.clone(), value.clone()))
            .collect())
    }

    /// The header's cells, over the last run's if the cell continues it.
    pub fn given_heap(&self, system: &System) -> Result<Map, Diagnostic> {
        let mut values = Map::default();
        for Binding { name, value, .. } in &self.header.cells {
            let address = self.constant(system, name)?;
            let text = &name.text;
            if integer::compare(&address, &Term::Int(1)).is_none_or(|order| order.is_lt()) {
                return Err(name.error(tr!("There is no address {text}."), tr!("Addresses begin at 1.")));
            } else if values.get(&address).is_some() {
                return Err(name.error(tr!("The cell at {text} is given twice."), tr!("Keep one.")));
            }
            values = values.with(address, self.constant(system, value)?);
        }
        let carried = self
            .context
            .memory
            .last_heap
            .iter()
            .filter_map(Term::as_map)
            .filter(|_| self.header.has(&CONTINUE));
        Ok(carried
            .flat_map(|heap| heap.entries())
            .chain(values.entries())
            .map(|(address, value)| (address.clone(), value.clone()))
            .collect())
    }

    /// The goal that runs a program, if the rules run its sort.
    pub fn goal(&self, system: &System, program: &Term, given: &Map) -> Result<Option<(Method, Goal)>, Stop> {
        let (program, state) = self.start(system, program, given)?;
        first_goal(system, self.budget, &program, &state)
    }

    /// The program and the state that a run starts from. Variables and top-level `let`s go in the
    /// environment where the semantics has one, and are substituted beforehand where it has none.
    pub fn start(&self, system: &System, program: &Term, given: &Map) -> Result<(Term, Term), Stop> {
        let values = given.entries().map(|(name, value)| (name.clone(), enclose(system, value)));
        let definitions = self.context.memory.definitions(self.language);
        if self.language == Language::Heap {
            let heap = self.given_heap(system).expect("`given` has checked the heap");
            return Ok((program.clone(), with_heap(values.collect::<Map>().into(), heap.into())));
        }
        if self.language == Language::Imp
            || self.language.is_custom() && system.has_state()
            || definitions.is_empty() && given.is_empty()
        {
            return Ok((program.clone(), values.collect::<Map>().into()));
        }
        if !system.has_state() {
            let value = |name: Name| {
                given
                    .get(&name.into())
                    .or_else(|| {
                        definitions
                            .get(&name)
                            .filter(|_| self.language.is_functional())
                            .map(|named| &named.term)
                    })
                    .cloned()
                    .map(Ok)
            };
            return Ok((substitute_all(program, self.budget, value)?, Map::default().into()));
        }
        let mut environment: Map = values.collect();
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

/// Whether a term is an integer, a truth value, a function, or a pair of such.
fn is_constant(term: &Term) -> bool {
    match term {
        Term::Node(node) if node.form.shape() == "( _ , _ )" => {
            node.args.iter().all(|arg| engine::term::deeply(|| is_constant(arg)))
        }
        Term::Node(_) => is_function(term),
        other => other.as_name().is_none(),
    }
}

/// Whether all of a term lies under its binders.
pub fn is_function(term: &Term) -> bool {
    term.form().is_some_and(|form| form.holds_names() && form.slots().iter().all(|slot| *slot != Slot::PLAIN))
}
