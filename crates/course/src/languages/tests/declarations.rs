use engine::Method;
use engine::load::{Purpose, assumptions};

use super::built_in;

#[test]
fn the_built_in_rules_leave_nothing_to_be_assumed() {
    let mut wrong = Vec::new();
    for (name, files) in built_in() {
        let (last, base) = files.split_last().unwrap();
        let as_one_cell = format!("{}\nlayer last\n\n{last}", base.join("\n"));
        let assumed = assumptions(&[], &as_one_cell, Purpose::View(Method::Derive)).unwrap().text;
        let lines = assumed.lines().filter(|line| !line.starts_with("precedence"));
        wrong.extend(lines.map(|line| format!("{name}: {line}")));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
