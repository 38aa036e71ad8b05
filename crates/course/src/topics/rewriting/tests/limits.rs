//! What never ends can be interrupted.

use crate::session::Session;
use native::Native;
use report::CellError;

#[test]
fn every_view_can_be_interrupted() {
    let impatient = Native { is_interrupted: &|| true, ..Native::UNATTENDED };
    for view in
        ["steps --word abc", "graph --word abc", "critical-pairs", "termination", "confluence", "complete"]
    {
        let cell =
            format!("%%rewrite {view} --steps 1000000000000000\nbc -> dc, bd -> db, ad -> abb, aca -> cac");
        let report = Session::for_data().run(&Session::parts(&cell)[0], &impatient);
        assert!(matches!(report.error, Some(CellError::Interrupted)), "{view}");
    }
}
