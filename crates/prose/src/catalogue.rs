//! The catalogue in which messages are looked up. With none, they stay in English.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use polib::po_file::{POParseError, parse_from_reader};

thread_local! {
    static CURRENT: RefCell<Option<Catalogue>> = const { RefCell::new(None) };
}

/// The English plural of a message, and the number that chooses its form.
pub type Plural = Option<(&'static str, u64)>;

/// Gives the translation of some English, if there is one.
type Lookup = dyn Fn(&str, Plural) -> Option<String>;

#[derive(Clone)]
pub struct Catalogue(pub Rc<Lookup>);

impl Catalogue {
    /// Reads a gettext `.po` file. `form_for` tells which plural form its language uses for a number.
    pub fn parse(po: &str, form_for: fn(u64) -> usize) -> Result<Self, POParseError> {
        let messages = parse_from_reader(po.as_bytes())?;
        Ok(Self(Rc::new(move |english, plural| {
            let message = messages.find_message(None, english, plural.map(|(plural, _)| plural))?;
            let form = match plural {
                Some((_, number)) => message.msgstr_plural().ok()?.get(form_for(number))?,
                None => message.msgstr().ok()?,
            };
            (!form.is_empty() && !message.is_fuzzy()).then(|| form.into())
        })))
    }

    /// Runs `work` with every message of this thread translated.
    pub fn apply<R>(&self, work: impl FnOnce() -> R) -> R {
        struct Restore(Option<Catalogue>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0.take());
            }
        }
        let _restore = Restore(CURRENT.replace(Some(self.clone())));
        work()
    }

    pub(crate) fn translate(english: &str, plural: Plural) -> Option<String> {
        CURRENT.with_borrow(|current| current.as_ref()?.0(english, plural))
    }
}

/// A message with no arguments, for a constant table. It is translated when it is displayed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message(pub &'static str);

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(Catalogue::translate(self.0, None).as_deref().unwrap_or(self.0))
    }
}

impl From<Message> for String {
    fn from(message: Message) -> Self {
        message.to_string()
    }
}
