//! Running a system: deriving, reducing, exploring, and saying why no rule applies.

mod attempt;
mod cursor;
mod derive;
mod evaluate;
mod explain;
mod explore;
mod function;
mod machine;
mod native;
mod observe;
mod record;
mod reduce;
pub mod solve;
mod step;
mod unfold;

pub use attempt::side_conditions;
pub use derive::{Derivation, Ending, Goal, derive};
pub use evaluate::{EvalError, Notes, Undefined};
pub use explain::{FailedRule, StuckGoal, StuckReason, explain};
pub use explore::{Exploration, explore, successors};
pub use native::{enclose, substitute_all, unload};
pub use observe::{Observed, first_goal, is_final, observe, observe_end};
pub use record::Proof;
pub use reduce::{Trace, Window, advance, reduce};
pub use step::{Step, take_step};
pub use unfold::{Unfolding, unfold};
