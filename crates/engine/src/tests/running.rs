use super::{budget, goal, lambda, text};
use crate::run::{
    Ending, EvalError, StuckReason, Window, derive, explain, explore, reduce, take_step, unfold,
};
use crate::{Budget, InstanceId, Limits, Stop, System};

const BIG_STEP: &str = "
judgement e ==> v
start e: derive e ==> v

--- value
v ==> v

e1 ==> n1    e2 ==> n2
--- add   if n = n1 + n2
e1 + e2 ==> n

e1 ==> n1    e2 ==> n2
--- divide   if n = n1 / n2
e1 / e2 ==> n

e1 ==> fun x -> e    e2 ==> v2    e[v2/x] ==> v
--- apply
e1 e2 ==> v
";

/// Either operand of a sum may step.
const SMALL_STEP: &str = "
judgement e --> e'
start e: reduce e --> e'

--- add   if n = n1 + n2
n1 + n2 --> n

--- beta
(fun x -> e) v --> e[v/x]

e1 --> e1'
--- left
e1 + e2 --> e1' + e2

e2 --> e2'
--- right
e1 + e2 --> e1 + e2'
";

const OMEGA: &str = "(fun x -> x x) (fun x -> x x)";
const GROWING: &str = "(fun x -> 1 + x x) (fun x -> 1 + x x)";

fn names(system: &System, instances: impl IntoIterator<Item = InstanceId>) -> String {
    instances.into_iter().map(|instance| system.rule(instance).name.as_str()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_derivation_has_its_answer_its_count_and_its_rules() {
    let system = lambda(BIG_STEP);
    let found = derive(&system, &goal(&system, "(fun x -> x + 1) 2").1, &budget(), 100);
    assert_eq!(
        (found.ending, found.count, &*text(&system, &found.answers[0][0])),
        (Ending::Finished, 6, "3")
    );
    let proof = found.proof.unwrap();
    assert_eq!(
        names(&system, proof.preorder().filter_map(|(_, node)| node.rule)),
        "apply value value add value value"
    );
}

#[test]
fn a_derivation_may_be_deeper_than_the_stack() {
    let system = lambda(BIG_STEP);
    let mut deep = goal(&system, "0 + 1").1;
    let sum = deep.inputs[0].form().unwrap();
    deep.inputs[0] = (0..100_000)
        .fold(crate::Term::Int(0), |term, _| crate::Term::build(sum, [term, crate::Term::Int(1)]));
    assert_eq!(text(&system, &derive(&system, &deep, &budget(), 100).answers[0][0]), "100000");
}

#[test]
fn a_goal_that_is_its_own_ancestor_recurs() {
    let system = lambda(BIG_STEP);
    assert_eq!(derive(&system, &goal(&system, OMEGA).1, &budget(), 100).ending, Ending::Recurs);
}

#[test]
fn a_trace_finishes_sticks_recurs_or_meets_its_limit() {
    let (system, budget) = (lambda(SMALL_STEP), Budget::new(Limits { steps: 20, ..Limits::DEFAULT }, &()));
    for (program, ending, count) in [
        ("(1 + 2) + (3 + 4)", Ending::Finished, 3),
        ("(1 + 2) + y", Ending::Stuck, 1),
        (OMEGA, Ending::Recurs, 1),
        (GROWING, Ending::Stopped(Stop::Steps), 20),
    ] {
        let goal = goal(&system, program).1;
        let trace = reduce(&system, goal.relation, &goal.inputs[0], &budget, Window::default());
        assert_eq!((trace.ending, trace.count), (ending, count), "{program}");
    }
}

#[test]
fn a_step_knows_its_rules_and_its_redex() {
    let system = lambda(SMALL_STEP);
    let goal = goal(&system, "1 + ((2 + 3) + 4)").1;
    let step = take_step(&system, goal.relation, &goal.inputs[0], &budget()).unwrap();
    assert_eq!((&*names(&system, step.rules), step.redexes), ("right left add", vec![vec![1, 0]]));
}

#[test]
fn a_graph_follows_every_rule() {
    let system = lambda(SMALL_STEP);
    let goal = goal(&system, "(1 + 2) + (3 + 4)").1;
    let graph = explore(&system, goal.relation, &goal.inputs[0], &budget(), 0);
    let found: Vec<_> = graph.configurations.iter().map(|term| text(&system, term)).collect();
    assert_eq!(found, ["1 + 2 + (3 + 4)", "3 + (3 + 4)", "1 + 2 + 7", "3 + 7", "10"]);
}

#[test]
fn a_stuck_run_is_blamed_on_its_deepest_goal() {
    let system = lambda(BIG_STEP);
    let stuck = |program| explain(&system, &goal(&system, program).1, None, &budget());
    let free = stuck("1 + (2 + y)");
    assert!(free.is_free && free.failed_rules.is_empty() && text(&system, &free.subject) == "y");
    let zero = stuck("1 + 2 / 0");
    assert_eq!(text(&system, &zero.subject), "2 / 0");
    assert!(matches!(zero.failed_rules[0].reason, StuckReason::Undefined(EvalError::ZeroDivisor)));
    let number = stuck("1 2");
    assert_eq!(names(&system, number.failed_rules.iter().map(|failed| failed.instance)), "apply");
    assert!(matches!(number.failed_rules[0].reason, StuckReason::Answer { .. }));
}

#[test]
fn a_call_unfolds_by_the_first_equation_that_matches() {
    let system = lambda(
        "function size(e) = n\nstart e: unfold size(e)\nsize(e1 e2) = size(e1) + size(e2)\nsize(e) = 1",
    );
    let found = unfold(&system, &goal(&system, "f y").1, &budget(), 10);
    let chain: Vec<_> = found.chain.iter().map(|term| text(&system, term)).collect();
    assert_eq!(chain, ["size(f y)", "size(f) + size(y)", "1 + 1", "2"]);
}
