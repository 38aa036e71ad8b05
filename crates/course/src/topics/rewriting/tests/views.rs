//! Termination and completion of large systems.

use crate::testing::{assert_says, run};

#[test]
fn a_loop_through_five_hundred_rules_is_found() {
    let cycle: String = (0..500).map(|index| format!("x{index} -> x{},", (index + 1) % 500)).collect();
    assert_says(&run(&format!("%%rewrite termination\n(RULES {cycle})")), "fails", "loop");
}

#[test]
fn completion_gives_the_elements_of_a_group() {
    let completed = run("%%rewrite complete\naa = ε, bbb = ε, ababababab = ε");
    let rules = completed["result"].as_str().unwrap();
    let lefts: Vec<_> = rules.split(", ").map(|rule| rule.split(' ').next().unwrap()).collect();
    let (mut layer, mut normal_forms) = (vec![String::new()], 0);
    while !layer.is_empty() {
        normal_forms += layer.len();
        let longer = layer.iter().flat_map(|word| [format!("{word}a"), format!("{word}b")]);
        layer = longer.filter(|word| !lefts.iter().any(|left| word.ends_with(left))).collect();
    }
    // The rotations of the icosahedron.
    assert_eq!(normal_forms, 60);
    assert_says(&run(&format!("%%rewrite confluence\n{rules}")), "holds", "Newman");
}
