//! A derivation as a theorem and its proof.

use super::Script;
use super::terms::{Missing, Scope};
use engine::run::solve::{Sketch, Status};
use engine::syntax::Metavariable;
use engine::{InstanceId, SortId, Term};

pub(super) const DEEPEST_INDENTATION: usize = 20;

impl Script<'_> {
    /// A theorem and its proof, from a whole derivation. What it leaves unknown is quantified.
    pub fn theorem(&self, sketch: &Sketch) -> Result<String, Missing> {
        let unknown = |sort: &SortId| Metavariable {
            text: self.system.grammar().sort(*sort).names[0].clone(),
            sort: *sort,
        };
        let unknowns: Vec<_> = sketch.sorts.iter().map(unknown).collect();
        let (names, goal) = (self.variables(&unknowns), &sketch.nodes[0].judgement);
        let scope = (&unknowns[..], &names[..]);
        let stated: Vec<_> = (0..unknowns.len())
            .filter(|index| goal.subterms().any(|part| *part == Term::Unknown(*index)))
            .collect();
        let mut steps = Vec::new();
        if !stated.is_empty() {
            let names: Vec<_> = stated.iter().map(|index| &*names[*index]).collect();
            steps.push((0, format!("intros {}.", names.join(" "))));
        }
        for index in self.unknowns_in_proof(sketch).into_iter().filter(|index| !stated.contains(index)) {
            let any = self
                .system
                .sample(unknowns[index].sort)
                .ok_or_else(|| tr!("`--rocq` does not translate a sort with no term."))?;
            steps.push((
                0,
                format!("pose ({} := {}).", names[index], self.types.term(any, unknowns[index].sort, scope)?),
            ));
        }
        let mut hypotheses = self.names.clone();
        names.iter().for_each(|name| _ = hypotheses.fresh(name));
        let mut ancestors: Vec<Option<String>> = Vec::new();
        for (index, node) in sketch.nodes.iter().enumerate() {
            ancestors.truncate(node.depth);
            let mut above = sketch.nodes[index + 1..].iter().take_while(|other| other.depth > node.depth);
            ancestors.push(
                above
                    .any(|other| other.status == Status::Again(node.depth))
                    .then(|| hypotheses.fresh("again")),
            );
            steps.extend(ancestors[node.depth].as_ref().map(|name| (node.depth, format!("cofix {name}."))));
            let step = match (node.status, node.instance) {
                (Status::Again(depth), _) => {
                    format!("exact {}.", ancestors[depth].as_deref().expect("it was named above"))
                }
                (_, instance) => {
                    self.application(instance.expect("a proved node has a rule"), &node.values, scope)?
                }
            };
            steps.push((node.depth, step));
        }
        let steps: String = steps
            .into_iter()
            .map(|(depth, step)| format!("{}{step}\n", "  ".repeat(1 + depth.min(DEEPEST_INDENTATION))))
            .collect();
        let tactic = if steps.contains(" side.") {
            "Ltac side := solve [reflexivity | vm_compute; intuition congruence].\n\n"
        } else {
            ""
        };
        Ok(format!(
            "{tactic}Theorem goal : {}{}.\nProof.\n{steps}Qed.\n",
            self.quantifier(&stated, scope)?,
            self.judgement(goal, scope)?
        ))
    }

    pub(super) fn application(
        &self,
        instance: InstanceId,
        values: &[Term],
        scope: Scope,
    ) -> Result<String, Missing> {
        let clause = self.system.clause(instance);
        let args = self.bound(instance).into_iter().map(|index| {
            Ok(format!(" {}", self.types.term(&values[index], clause.metavariables[index].sort, scope)?))
        });
        let sides = clause.conditions.len() + self.divisors(instance).len();
        let holes = " _".repeat(sides + clause.premises.len());
        Ok(format!(
            "refine ({}{}{holes}).{}",
            self.rules[instance],
            args.collect::<Result<String, Missing>>()?,
            " side.".repeat(sides)
        ))
    }
}
