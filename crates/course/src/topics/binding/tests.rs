//! Renaming bound variables changes no outcome; and a contextual step shows its own reduct.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::testing::random::expressions::fun;
use crate::testing::random::{Bench, for_all};
use crate::testing::{SEMANTICS, text};
use report::Block;

#[derive(Clone, Debug)]
enum Lambda {
    Variable(&'static str),
    Function(&'static str, Box<Lambda>),
    Application(Box<Lambda>, Box<Lambda>),
    Let(&'static str, Box<Lambda>, Box<Lambda>),
}

/// With so few names, most binders hide another or meet a free variable of their name.
fn lambdas() -> impl Strategy<Value = Lambda> {
    let name = || select(&["x", "y"][..]);
    name().prop_map(Lambda::Variable).prop_recursive(4, 10, 2, move |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            (name(), inner.clone()).prop_map(|(name, body)| Lambda::Function(name, body)),
            (inner.clone(), inner.clone())
                .prop_map(|(function, argument)| Lambda::Application(function, argument)),
            (name(), inner.clone(), inner).prop_map(|(name, value, body)| Lambda::Let(name, value, body)),
        ]
    })
}

impl Lambda {
    /// The term as it is, and with a name of its own for each binder.
    fn twins(&self) -> [String; 2] {
        [None, Some(0)].map(|mut count| self.written(&[], &mut count))
    }

    fn written(&self, scope: &[(&str, String)], count: &mut Option<u32>) -> String {
        let mut bind = |name: &'static str| {
            *count = count.map(|count| count + 1);
            let new = count.map_or(name.to_owned(), |count| format!("b{count}"));
            (new.clone(), [scope, &[(name, new)]].concat())
        };
        match self {
            Self::Variable(name) => {
                scope.iter().rfind(|(old, _)| old == name).map_or(*name, |(_, new)| new).to_owned()
            }
            Self::Function(name, body) => {
                let (name, inner) = bind(name);
                format!("(fun {name} -> {})", body.written(&inner, count))
            }
            Self::Application(function, argument) => {
                format!("({} {})", function.written(scope, count), argument.written(scope, count))
            }
            Self::Let(name, value, body) => {
                let (name, inner) = bind(name);
                format!("(let {name} = {} in {})", value.written(scope, count), body.written(&inner, count))
            }
        }
    }
}

const SYNTAX: &str = "\
syntax x, y ::= name
syntax e ::= x | fun x -> e | e e | let x = e in e
binder fun x -> e   binds x in e
binder let x = e1 in e2   binds x in e2
";

/// The header and the rules of each of a teacher's systems.
const SYSTEMS: [(&str, &str); 6] = [
    (
        "float small-step",
        "--- float   if x notin FV(e3)\n(let x = e1 in e2) e3 --> let x = e1 in e2 e3\n
--- assoc   if not (x in FV(e3))\nlet y = (let x = e1 in e2) in e3 --> let x = e1 in let y = e2 in e3\n
--- swap   if x <> y\nfun x -> let y = e1 in e2 --> fun x -> (fun y -> e2) e1\n
--- eta   if x notin FV(e)\nfun x -> e x --> e\n
--- merge\n(fun x -> e1) (fun x -> e2) --> fun x -> e1 e2\n
e1 --> e1'\n--- left\ne1 e2 --> e1' e2\n
e2 --> e2'\n--- body\nlet x = e1 in e2 --> let x = e1 in e2'",
    ),
    (
        "hoist contextual",
        "contexts E ::= [] | E e | e E\n
--- hoist   if x notin FV(E), x notin FV(e3)\nE[e3 (let x = e1 in e2)] --> let x = e1 in E[e3 e2]\n
--- beta\nE[(fun x -> e) e'] --> E[e[e'/x]]\n
--- float   if x notin FV(e3)\nE[(let x = e1 in e2) e3] --> E[let x = e1 in e2 e3]",
    ),
    (
        "own big-step",
        "function sub(e, x, e) = e
sub(x, x, e) = e
sub(y, x, e) = y
sub(e1 e2, x, e) = sub(e1, x, e) sub(e2, x, e)
sub(fun y -> e1, x, e) = fun y -> sub(e1, x, e)   if y <> x, y notin FV(e)
sub(let y = e1 in e2, x, e) = let y = sub(e1, x, e) in sub(e2, x, e)   if y <> x, y notin FV(e)\n
--- var\nx ==> x\n
--- fun\nfun x -> e ==> fun x -> e\n
e1 ==> fun x -> e    sub(e, x, e2) ==> e'\n--- app\ne1 e2 ==> e'\n
sub(e2, x, e1) ==> e\n--- let\nlet x = e1 in e2 ==> e",
    ),
    (
        "simple type",
        "syntax t ::= O | t -> t\nsyntax G ::= list of x : t\n
--- var   if G(x) = t\nG |- x : t\n
G, x : t1 |- e : t2\n--- abs   if x notin dom(G)\nG |- fun x -> e : t1 -> t2\n
G |- e1 : t1 -> t2    G |- e2 : t1\n--- app\nG |- e1 e2 : t2\n
G |- e1 : t1    G, x : t1 |- e2 : t2\n--- let   if x notin dom(G)\nG |- let x = e1 in e2 : t2",
    ),
    (
        "absent",
        "--- var   if x <> y\nlacks(y, x)\n
lacks(e, x)\n--- fun   if x <> y\nlacks(fun y -> e, x)\n
lacks(e1, x)    lacks(e2, x)\n--- app\nlacks(e1 e2, x)\n
lacks(e1, x)    lacks(e2, x)\n--- let   if x <> y\nlacks(let y = e1 in e2, x)",
    ),
    ("lifted --extends absent", "lacks(e3, x)\n--- float\nfloats((let x = e1 in e2) e3)"),
];

/// The header and the body of each question, in which `TERM` is the term.
const QUESTIONS: [(&str, &str); 10] = [
    ("float small-step --steps 20", "TERM"),
    ("float graph --limit graph=40", "TERM"),
    ("derive float small-step", "TERM --> ?e"),
    ("hoist contextual --steps 20", "TERM"),
    ("derive hoist contextual", "TERM --> ?e"),
    ("own big-step --steps 60", "TERM"),
    ("simple type", "y : O -> O |- TERM"),
    ("derive simple type", "x : O |- TERM : ?t"),
    ("derive absent", "lacks(TERM, x)"),
    ("derive lifted", "floats(TERM x)"),
];

impl Bench {
    fn define_systems(&mut self) {
        for (header, rules) in SYSTEMS.iter().filter(|_| self.met.is_empty()).collect::<Vec<_>>() {
            let syntax = if header.contains("--extends") { "" } else { SYNTAX };
            let cell = format!("%%rules {header}\n{syntax}\n{rules}");
            assert_eq!(self.data.json(&cell)["outcome"], "done", "{}", self.data.json(&cell));
            self.figures.report(&cell);
        }
        self.meet("defined");
    }

    fn assert_alike(&mut self, header: &str, question: &str, twins: &[String; 2]) {
        let [one, other] = twins.each_ref().map(|term| self.run(header, &question.replace("TERM", term)));
        let context = format!("%%{header}\n{question}\n{twins:?}\n{one}\n{other}");
        assert_eq!(one["outcome"], other["outcome"], "{context}");
        self.meet(&format!("{} {}", header.split(" --").next().unwrap(), text(&one, "outcome")));
        // A graph counts two terms with other bound names as one only if its rules substitute.
        if !header.contains("graph") && one["outcome"] != "limit" && one["outcome"] != "fails" {
            assert_eq!(one["count"], other["count"], "{context}");
        }
        let results = [&one, &other].map(|answer: &Value| text(answer, "result"));
        if results[0] != results[1] && !header.starts_with("derive") {
            assert_eq!(self.run("fun alpha", &results.join(" ~ "))["outcome"], "holds", "{context}");
        }
    }

    /// Each row that shows a context and a reduct has them for its term.
    fn assert_reducts_shown(&mut self, header: &str, program: &str) {
        let report = self.figures.report(&format!("%%{header} --steps 12\n{program}"));
        let [Block::Trace(rows)] = &report.blocks[..] else { return };
        for (row, (context, contraction)) in rows.iter().filter_map(|row| Some((row, row.split.as_ref()?))) {
            let contraction = contraction.plain();
            let reduct = contraction.split_once(" ↦ ").unwrap().1;
            let plugged = context.plain().replace("[]", &format!("({reduct})"));
            let pair = format!("{plugged} ~ {}", row.configuration.plain());
            assert_eq!(self.run("fun alpha", &pair)["outcome"], "holds", "%%{header}\n{program}\n{pair}");
            if context.plain() != "[]" {
                self.meet(header);
            }
        }
    }
}

#[test]
fn bound_names_decide_nothing_in_a_teachers_rules() {
    let wanted = [
        ("derive float small-step holds", 10),
        ("derive hoist contextual holds", 10),
        ("own big-step value", 10),
        ("simple type value", 10),
        ("simple type fails", 10),
        ("derive absent holds", 10),
        ("derive absent fails", 10),
        ("derive lifted holds", 5),
    ];
    for_all(150, lambdas(), &wanted, |bench, term| {
        bench.define_systems();
        QUESTIONS.iter().for_each(|(header, question)| bench.assert_alike(header, question, &term.twins()));
    });
}

#[test]
fn bound_names_decide_nothing_in_the_built_in_rules() {
    let views = SEMANTICS.into_iter().chain([
        "type",
        "infer",
        "type --with polymorphism",
        "small-step --with by-name",
    ]);
    let headers: Vec<_> = views.map(|view| format!("fun {view} --steps 60")).collect();
    for_all(60, lambdas(), &[("value", 100), ("stuck", 20), ("fails", 10)], |bench, term| {
        for question in ["TERM", "let x = fun a -> a in TERM"] {
            headers.iter().for_each(|header| bench.assert_alike(header, question, &term.twins()));
        }
    });
}

#[test]
fn the_context_round_a_reduct_is_the_next_term() {
    for_all(
        150,
        (lambdas(), fun()),
        &[("hoist contextual", 5), ("fun contextual", 20)],
        |bench, (term, program)| {
            bench.define_systems();
            bench
                .assert_reducts_shown("hoist contextual", &format!("y ((fun x -> x x) {})", term.twins()[0]));
            bench.assert_reducts_shown("fun contextual", &format!("{program:?}"));
        },
    );
}
