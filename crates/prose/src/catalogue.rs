//! The catalogue in which messages are looked up. With none, they stay in English.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

pub use tr::Translator;
use tr::{MoPoTranslatorLoadError, PoTranslator};

thread_local! {
    static CURRENT: RefCell<Option<Catalogue>> = const { RefCell::new(None) };
}

#[derive(Clone)]
pub struct Catalogue(pub Rc<dyn Translator>);

impl Catalogue {
    /// Reads a gettext `.po` file.
    pub fn parse(po: &str) -> Result<Self, MoPoTranslatorLoadError> {
        Ok(Self(Rc::new(PoTranslator::from_vec_u8(po.into())?)))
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

    pub(crate) fn current() -> Option<Self> {
        CURRENT.with_borrow(Clone::clone)
    }
}

/// A message with no arguments, for a constant table. It is translated when it is displayed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message(pub &'static str);

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match Catalogue::current() {
            Some(catalogue) => out.write_str(&catalogue.0.translate(self.0, None)),
            None => out.write_str(self.0),
        }
    }
}

impl From<Message> for String {
    fn from(message: Message) -> Self {
        message.to_string()
    }
}
