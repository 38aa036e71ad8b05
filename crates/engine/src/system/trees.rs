//! Merges each relation's rules into the code that runs.

use super::{Instance, Shortcut};
use crate::compile::code::{Block, ClauseCode, Entry, Expr, Op};
use crate::compile::congruence;
use crate::compile::membership::Membership;
use crate::compile::tree::{Builder, Remainder, head_test};
use crate::compile::unpack::Unpacking;
use crate::rule::{Definition, RelationKind};
use crate::syntax::Heads;
use crate::{InstanceId, RelationId};

/// The code of every relation, then that of the unpacked ones.
pub(super) fn trees(
    definition: &Definition,
    membership: &Membership,
    instances: &[Instance],
    compiled: &[RelationId],
) -> (Vec<Block>, Vec<Entry>, Vec<Shortcut>) {
    let clauses: Vec<_> = instances
        .iter()
        .map(|instance| (definition.rules[instance.rule].relation, &instance.clause))
        .collect();
    let instances_of = |relation: RelationId| {
        let is_of = |id: &InstanceId| clauses[*id].0 == relation && compiled.contains(&relation);
        (0..instances.len()).map(InstanceId).filter(is_of).collect::<Vec<_>>()
    };
    let as_written = |relation| {
        let codes = instances_of(relation).into_iter().map(|id| (id, instances[id.0].code.clone()));
        (codes.collect::<Vec<_>>(), definition.relations[relation].inputs.len())
    };
    let mut codes: Vec<_> = definition.relation_ids().map(as_written).collect();
    let mut shortcuts = Vec::new();
    for relation in definition.relation_ids() {
        let unpacked = Unpacking::new(definition, relation, RelationId(codes.len())).and_then(|unpacking| {
            let rewrite = |instance: InstanceId| {
                let Instance { clause, code, .. } = &instances[instance.0];
                Some((instance, unpacking.clause(definition, clause, code)?))
            };
            Some((instances_of(relation).into_iter().map(rewrite).collect::<Option<_>>()?, unpacking))
        });
        shortcuts.push(match (congruence::recognise(definition, relation, &clauses), unpacked) {
            (Some(congruences), _) => Shortcut::Congruences(congruences),
            (None, Some((code, unpacking))) => {
                codes.push((code, unpacking.width));
                Shortcut::Unpacked(RelationId(codes.len() - 1), unpacking.heads)
            }
            (None, None) => Shortcut::None,
        });
    }
    let first_heads = codes.iter().map(|(rules, _)| first_heads(rules, membership)).collect();
    let mut builder = Builder { blocks: Vec::new(), membership, first_heads };
    let entries = codes.iter().enumerate().map(|(number, (rules, inputs))| {
        let remainders: Vec<_> = rules
            .iter()
            .map(|(instance, code)| Remainder { instance: *instance, ops: &code.ops, code })
            .collect();
        let registers = rules.iter().map(|(_, code)| code.registers).max().unwrap_or(*inputs);
        let kind = definition.relations.get(number).map(|relation| relation.kind);
        let is_split = matches!(kind, Some(RelationKind::Split(_)));
        Entry { block: builder.build(&remainders), registers, is_split }
    });
    let entries = entries.collect();
    (builder.blocks, entries, shortcuts)
}

/// The heads that a relation's first input must have, if each rule begins by testing it.
pub(super) fn first_heads(rules: &[(InstanceId, ClauseCode)], membership: &Membership) -> Option<Heads> {
    let heads = rules.iter().map(|(_, code)| match code.ops.first()? {
        Op::Step(step) => head_test(step, membership)
            .filter(|(place, _)| **place == Expr::Register(0))
            .map(|(_, heads)| heads),
        Op::Call(_) => None,
    });
    Some(heads.collect::<Option<Vec<_>>>()?.iter().flat_map(Heads::iter).collect())
}
