//! A teacher's rules.

mod definitions;
mod operators;

const ORDER: &str = "%%rules order
syntax n, k ::= Z | S(n)

-------- L1
le(n, n)

le(n, k)
----------- L2
le(n, S(k))
";

const REPEAT: &str = "%%rules repeat --extends imp big-step
syntax S ::= repeat S until b

<S, s> -> s'
--- repeat-tt   if B[[b]]s' = tt
<repeat S until b, s> -> s'

<S, s> -> s'    <repeat S until b, s'> -> s''
--- repeat-ff   if B[[b]]s' = ff
<repeat S until b, s> -> s''
";

const CALC: &str = "%%rules calc big-step
syntax n ::= int
syntax x ::= name
syntax e ::= n | x | e - e | e * e | let x = e in e
binder let x = e1 in e2   binds x in e2

--- num
n ==> n

e1 ==> n1    e2 ==> n2
--- sub   if n = n1 - n2
e1 - e2 ==> n

e1 ==> n1    e2 ==> n2    n = n1 * n2
--- mul
e1 * e2 ==> n

e1 ==> n1    e2[n1/x] ==> n
--- let
let x = e1 in e2 ==> n
";
