//! Running rules in any direction: unknowns, solved by unification.
//!
//! `store` holds what is known and `constraint` what waits to be computed. On them stand two searches,
//! `table` (fair, for queries) and `descent` (depth first, for types and cycles), and `check`.

mod agenda;
mod binders;
mod check;
mod constraint;
mod descent;
mod forest;
mod guess;
mod open;
mod operands;
mod parts;
mod scheme;
mod sketch;
mod stated;
mod store;
mod table;

pub use check::{BY_WITNESS, Claim, Followed, Rejection, follows};
pub use descent::{AtHeight, Descent, Plan, descend};
pub use forest::Forest;
pub use guess::{Settled, possible};
pub use open::{Open, unshared_size};
pub use operands::Operands;
pub use scheme::{variable_name, variable_number};
pub use sketch::{Sketch, Status};
pub use store::{Frame, Mismatch, Store};
pub use table::{tabulate, tabulate_within_parts};
