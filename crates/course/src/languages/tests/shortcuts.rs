//! The engine's shortcuts change nothing: on random programs, it does what the reference interpreter does.

use std::collections::BTreeSet;

use engine::load::load;
use engine::print::Printer;
use engine::run::{Ending, Goal, Proof, Window, derive, first_goal, reduce, successors, take_step, unfold};
use engine::term::binding::tighten;
use engine::term::{Sameness, Slot};
use engine::{Budget, Limits, Map, Method, Name, RelationId, SortId, System, Term};

use super::built_in;
use super::reference::{Answer, Reference, canonical};
use crate::languages::catalogue::TRANSLATION;

const PROGRAMS: usize = 60;
const MOST_STEPS: u64 = 40;
const LARGEST_PROGRAM: u32 = 24;
const FUEL: usize = 5_000;

struct Generator<'a> {
    system: &'a System,
    seed: u64,
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.seed >> 33) as usize % bound
    }

    fn name(&mut self) -> Term {
        Name::new(["x", "y", "z"][self.below(3)]).into()
    }

    fn integer(&mut self) -> Term {
        Term::Int([0, 1, 1, 2, 2, 3, -1, i64::MAX][self.below(8)])
    }

    /// A term of the forms that the rules cover. Most of its variables are in `scope`, if anything is.
    fn term(&mut self, sort: SortId, depth: usize, scope: &[Term]) -> Term {
        let grammar = self.system.grammar();
        let mut forms = grammar.forms(sort);
        forms.retain(|(form, holes)| self.system.covers(*form) && (depth > 0 || holes.is_empty()));
        let takes_integers = grammar.includes(sort, SortId::INT);
        if forms.is_empty() || takes_integers && self.below(depth + 2) < 2 {
            return match self.below(8) {
                0..4 if !scope.is_empty() && grammar.includes(sort, SortId::NAME) => {
                    scope[self.below(scope.len())].clone()
                }
                4 if grammar.includes(sort, SortId::NAME) => self.name(),
                _ if takes_integers => self.integer(),
                _ => self.system.sample(sort).unwrap().clone(),
            };
        }
        // Operators are many, and would crowd out the forms that bind and apply.
        let is_operator = |form| grammar.signature(form).unwrap().operator().is_some_and(|sign| sign != ";");
        let (mut form, mut holes) = forms[self.below(forms.len())];
        if is_operator(form) && self.below(2) == 0 {
            (form, holes) = forms[self.below(forms.len())];
        }
        let mut args: Vec<_> = holes.iter().map(|_| self.name()).collect();
        for (index, slot) in
            form.slots().iter().enumerate().filter(|(_, slot)| matches!(slot, Slot::Term { .. }))
        {
            let inner: Vec<_> =
                scope.iter().cloned().chain(slot.binders().map(|binder| args[binder].clone())).collect();
            args[index] = self.term(holes[index], depth - 1, &inner);
        }
        Term::build(form, args)
    }

    /// A term with a new one in some place.
    fn mutated(&mut self, term: &Term, sort: SortId, scope: &[Term]) -> Term {
        let operands: Vec<_> =
            term.operands().enumerate().filter(|(_, (slot, _))| matches!(slot, Slot::Term { .. })).collect();
        let Term::Node(node) = term else { return self.term(sort, 2, scope) };
        if operands.is_empty() || self.below(6) == 0 {
            return self.term(sort, 2, scope);
        }
        let (index, (slot, operand)) = operands[self.below(operands.len())];
        let inner: Vec<_> =
            scope.iter().cloned().chain(slot.binders().map(|binder| node.args[binder].clone())).collect();
        let hole = self.system.grammar().signature(node.form).unwrap().holes[index];
        node.with_operand(index, self.mutated(operand, hole, &inner))
    }

    /// A program, a state and a heap. Most random programs are soon stuck, so each of some mutations is
    /// kept unless it makes the run shorter.
    fn inputs(&mut self, mutations: usize) -> [Term; 3] {
        let (system, starts) = (self.system, &self.system.definition.starts);
        let any = starts[self.below(starts.len())].clause.metavariables[0].sort;
        let sort = system.grammar().sort_named("c").filter(|_| self.below(3) > 0).unwrap_or(any);
        let state: Map =
            (0..3).filter(|_| system.has_state()).map(|_| (self.name(), self.integer())).collect();
        let scope: Vec<_> = state.sorted().into_iter().map(|(name, _)| name.clone()).collect();
        let heap: Map = (1..3).map(|address| (Term::Int(address), self.integer())).collect();
        let (state, heap) = (Term::from(state), Term::from(heap));
        let length = |program: &Term| {
            let budget = Budget::new(Limits { steps: MOST_STEPS, digits: 100, ..Limits::DEFAULT }, &());
            match first_goal(system, &budget, program, &state, Some(&heap)).unwrap().unwrap() {
                (Method::Reduce, goal) => {
                    reduce(system, goal.relation, &goal.inputs[0], &budget, Window::default()).count
                }
                (Method::Derive, goal) => {
                    let derivation = derive(system, &goal, &budget, 0);
                    if derivation.ending == Ending::Finished { derivation.count } else { 0 }
                }
                _ => 0,
            }
        };
        let mut program = self.term(sort, 4, &scope);
        for _ in 0..mutations {
            let other = self.mutated(&program, sort, &scope);
            if other.size() <= LARGEST_PROGRAM && length(&other) >= length(&program) {
                program = other;
            }
        }
        [tighten(&program), state, heap]
    }
}

/// Compares the two on one run, and gives its length, unless the reference gives up.
struct Comparison<'a> {
    system: &'a System,
    reference: Reference<'a>,
    /// Names the run in a failure.
    case: String,
}

impl Comparison<'_> {
    fn text(&self, terms: &[Term]) -> Vec<String> {
        terms.iter().map(|term| canonical(term, self.system.sameness == Sameness::Exact)).collect()
    }

    fn rules(&self, proof: &Proof) -> Vec<String> {
        proof.preorder().map(|(_, node)| self.system.rule(node.rule.unwrap()).name.clone()).collect()
    }

    fn answers(&self, relation: RelationId, inputs: &[Term]) -> Option<Vec<Answer>> {
        Some(self.reference.derive(relation, inputs)).filter(|_| !self.reference.gave_up())
    }

    fn run(&self, given: &[Term; 3]) -> Option<u64> {
        let (system, budget) = (self.system, Budget::new(Limits::DEFAULT, &()));
        let (method, goal) =
            first_goal(system, &budget, &given[0], &given[1], Some(&given[2])).unwrap().unwrap();
        let (expected_method, relation, inputs) = self.reference.start(given).unwrap();
        assert_eq!(
            (method, goal.relation, self.text(&goal.inputs)),
            (expected_method, relation, self.text(&inputs))
        );
        match method {
            Method::Derive => self.derivation(&goal, &budget),
            Method::Reduce => self.trace(relation, &inputs[0]),
            _ => {
                let expected =
                    self.answers(relation, &inputs)?.first().map(|answer| self.text(&answer.outputs));
                let value = unfold(system, &goal, &budget, 0).value.ok();
                assert_eq!(value.map(|value| self.text(&[value])), expected, "{}", self.case);
                Some(1)
            }
        }
    }

    fn derivation(&self, goal: &Goal, budget: &Budget) -> Option<u64> {
        let expected = self.answers(goal.relation, &goal.inputs)?;
        let found = derive(self.system, goal, budget, FUEL as u64);
        assert_eq!(
            BTreeSet::from_iter(found.answers.iter().map(|outputs| self.text(outputs))),
            BTreeSet::from_iter(expected.iter().map(|answer| self.text(&answer.outputs))),
            "{}",
            self.case
        );
        let Some(first) = expected.first() else {
            assert_eq!(found.ending, Ending::Stuck, "{}", self.case);
            return Some(0);
        };
        assert_eq!(
            (found.ending, found.count),
            (Ending::Finished, first.rules.len() as u64),
            "{}",
            self.case
        );
        assert_eq!(self.rules(&found.proof.unwrap()), first.rules, "{}", self.case);
        Some(found.count)
    }

    fn trace(&self, relation: RelationId, start: &Term) -> Option<u64> {
        let budget = Budget::new(Limits { steps: MOST_STEPS, ..Limits::DEFAULT }, &());
        let (mut current, mut expected) = (vec![start.clone()], Vec::new());
        let ending = loop {
            let text = self.text(&current).remove(0);
            let recurs = expected.contains(&text);
            expected.push(text);
            if recurs {
                break Ending::Recurs;
            }
            let steps = self.answers(relation, &current)?;
            self.step(relation, &current[0], &steps);
            match steps.into_iter().next() {
                None if self.reference.is_final(&current[0]) => break Ending::Finished,
                None => break Ending::Stuck,
                Some(_) if expected.len() as u64 > MOST_STEPS => break Ending::Stopped(engine::Stop::Steps),
                Some(step) => current = step.outputs,
            }
        };
        let found = reduce(self.system, relation, start, &budget, Window { from: 0, first: 100, last: 0 });
        let configurations: Vec<_> = found.kept.into_iter().map(|(_, configuration)| configuration).collect();
        assert_eq!(self.text(&configurations), expected, "{}", self.case);
        assert_eq!((found.ending, found.count + 1), (ending, expected.len() as u64), "{}", self.case);
        Some(found.count)
    }

    /// From one configuration, the same steps are possible, and the same rules prove the first.
    fn step(&self, relation: RelationId, configuration: &Term, expected: &[Answer]) {
        let budget = Budget::new(Limits::DEFAULT, &());
        let found = successors(self.system, relation, configuration, &budget, false).unwrap();
        assert_eq!(
            BTreeSet::from_iter(found.into_iter().map(|(next, _)| self.text(&[next]))),
            BTreeSet::from_iter(expected.iter().map(|step| self.text(&step.outputs))),
            "{}",
            self.case
        );
        let first =
            take_step(self.system, relation, configuration, &budget).map(|step| self.rules(&step.proof));
        assert_eq!(first.as_ref(), expected.first().map(|step| &step.rules), "{}", self.case);
    }
}

/// Gives the steps or nodes that were compared.
fn compare(name: &str, files: &[&str], programs: usize) -> u64 {
    let system = &load(files).unwrap();
    let mut generator = Generator { system, seed: 1 };
    let lengths = (0..programs).filter_map(|number| {
        let given = generator.inputs(100 * (number % 3));
        let [program, state, heap] = given.each_ref().map(|term| Printer::ascii(system).whole(term).unwrap());
        let case = format!("{name}: {program} from {state} and {heap}");
        Comparison { system, reference: Reference::new(&system.definition, FUEL), case }.run(&given)
    });
    let lengths: Vec<_> = lengths.collect();
    assert!(lengths.len() > programs / 2, "{name}: the reference mostly gives up");
    lengths.iter().sum()
}

#[test]
fn every_built_in_system_runs_as_its_rules_read() {
    for (name, files) in built_in() {
        let compared = compare(&name, &files, PROGRAMS);

        assert!(compared > 2 * PROGRAMS as u64, "{name}: only {compared} steps or nodes were compared");
    }
}

#[test]
fn equations_give_the_value_of_the_first_that_matches() {
    compare("translation", TRANSLATION, PROGRAMS);
    let overlapping = "
programs e
syntax n ::= int
syntax e ::= n | F(e) | G(e, e)
function f(e, n) = n
start e: unfold f(e, 0)
f(G(n1, e), n) = f(e, n1)   if n1 > n
f(G(F(e1), e2), n) = f(e1, n) - f(e2, n)
f(G(e, e), n) = 100
f(G(e1, e2), n) = f(e1, f(e2, n))
f(F(e), n) = f(e, n + 1)
f(n1, n) = n1 * 2 + n
";
    compare("overlapping equations", &[overlapping], 10 * PROGRAMS);
    // With no side condition, calls take a shorter path.
    compare("plain equations", &[&overlapping.replace("   if n1 > n", "")], 10 * PROGRAMS);
}

/// No built-in system substitutes open terms under binders as often as this does.
#[test]
fn reduction_in_normal_order_runs_as_its_rules_read() {
    let rules = "
programs e
syntax x ::= name
syntax n ::= int
syntax e ::= x | n | fun x -> e | e e | let x = e in e
binder fun x -> e  binds x in e
binder let x = e1 in e2  binds x in e2
judgement e --> e'
start e: reduce e --> e'
final e

--- beta
(fun x -> e1) e2 --> e1[e2/x]

--- let
let x = e1 in e2 --> e2[e1/x]

e --> e'
--- body
fun x -> e --> fun x -> e'

e1 --> e1'
--- left
e1 e2 --> e1' e2

e2 --> e2'
--- right
e1 e2 --> e1 e2'
";
    assert!(compare("normal order", &[rules], 10 * PROGRAMS) > 10 * PROGRAMS as u64);
}

/// A trace resumes near its last redex. Here a step can make a redex well above it, and loops lie deep in a term.
#[test]
fn a_trace_sees_redexes_and_loops_far_from_its_last_step() {
    let mut rules =
        String::from("programs e\nsyntax e ::= A | B | C | F(e) | G(e, e) | H(e)\njudgement e --> e'\n");
    rules += "start e: reduce e --> e'\nfinal C\n";
    for axiom in [
        "G(F(G(B, e1)), e2) --> e2",
        "G(C, F(C)) --> G(A, F(A))",
        "F(F(C)) --> F(F(A))",
        "A --> B",
        "B --> C",
    ] {
        rules += &format!("\n--- axiom\n{axiom}\n");
    }
    for congruence in ["H(e) --> H(e')", "F(e) --> F(e')", "G(e, e2) --> G(e', e2)", "G(e1, e) --> G(e1, e')"]
    {
        rules += &format!("\ne --> e'\n--- inside\n{congruence}\n");
    }
    assert!(compare("deep patterns", &[&rules], 5 * PROGRAMS) > 10 * PROGRAMS as u64);
}
