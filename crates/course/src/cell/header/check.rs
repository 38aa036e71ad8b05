//! An option is never ignored: one that a view has no use for is an error.

use itertools::Itertools;

use super::{GivenOption, Header};
use crate::cell::options::WITH;
use crate::cell::{Context, InitialState, View};
use report::{Diagnostic, all_of, quoted};

impl Header {
    pub fn check_options(&self, view: &View, context: &Context) -> Result<(), Diagnostic> {
        let takes_layers =
            view.reads_layers && self.variants.iter().all(|(name, _)| context.memory.library.has_layer(name));
        let is_idle =
            |given: &&GivenOption| !(view.takes(given.option) || given.option == &WITH && takes_layers);
        let (registry, name) = (context.registry, view.usage());
        let hint = |suits: &dyn Fn(&View) -> bool| {
            if !view.has_program() {
                let options = registry.options.iter().filter(|option| view.takes(option));
                return tr!("It takes {options}.", options = all_of(quoted(options)));
            }
            let views = registry.views.iter().chain(&registry.openings).filter(|other| suits(other));
            tr!("It is for {views}.", views = all_of(quoted(views.map(|other| other.usage()).unique())))
        };
        if let Some(GivenOption { option, span, .. }) = self.options.iter().find(is_idle) {
            let message = tr!("`{option}` means nothing to `{name}`.");
            return Err(Diagnostic::new(span.clone(), message, hint(&|other| other.takes(option))));
        }
        if let Some(binding) = self.bindings.iter().chain(&self.cells).next()
            && view.state == InitialState::None
        {
            let message = tr!("An initial state means nothing to `{name}`.");
            return Err(binding.name.error(message, hint(&|other| other.state != InitialState::None)));
        }
        self.check_exclusions()
    }

    /// Refuses two options that ask for different outputs.
    pub fn check_exclusions(&self) -> Result<(), Diagnostic> {
        let single: Vec<_> = self.options.iter().filter(|given| !given.option.may_repeat).collect();
        for (index, GivenOption { option: second, span, .. }) in single.iter().enumerate() {
            let mut earlier = single[..index].iter().map(|given| given.option);
            if let Some(first) =
                earlier.find(|first| first.excludes.contains(second) || second.excludes.contains(first))
            {
                let message = tr!("`{first}` and `{second}` ask for different outputs.");
                return Err(Diagnostic::new(span.clone(), message, tr!("Keep one.")));
            }
        }
        Ok(())
    }
}
