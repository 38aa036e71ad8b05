"""Rule systems of many kinds, each with goals that hold, for Rocq to check."""

ORDER = """
syntax n, k ::= Z | S(n)

-------- L1
le(n, n)

le(n, k)
----------- L2
le(n, S(k))
"""

LISTS = """
syntax i, j, k ::= int
syntax l ::= Nil | Cons(i, l)

----------- sorted-nil
sorted(Nil)

-------------------- sorted-one
sorted(Cons(i, Nil))

sorted(Cons(j, l))
--------------------------- sorted-more   if i <= j
sorted(Cons(i, Cons(j, l)))

----------- sum-nil
sum(Nil, 0)

sum(l, j)
------------------ sum-cons   if k = i + j
sum(Cons(i, l), k)

-------------- absent-nil
absent(i, Nil)

absent(i, l)
--------------------- absent-cons   if i <> j
absent(i, Cons(j, l))
"""

ARITHMETIC = """
syntax i, j, k, r ::= int

------------------ division   if k = i / j, r = i mod j
divide(i, j, k, r)

--------------- between   if i < j and not (j >= k) or i = k
between(i, j, k)

-------------- square   if j = i * i - 1, j > i
below(i, j)

--------- done
gcd(i, 0, i)

gcd(j, r, k)
------------ again   if j <> 0, r = i mod j
gcd(i, j, k)
"""

MUTUAL = """
syntax n ::= Z | S(n)
syntax t ::= Node(n, f)
syntax f ::= Empty | Trees(t, f)

------- zero
even(Z)

odd(n)
---------- after-odd
even(S(n))

even(n)
--------- after-even
odd(S(n))

even(n)    forest(f)
-------------------- node
tree(Node(n, f))

------------- empty
forest(Empty)

tree(t)    forest(f)
-------------------- trees
forest(Trees(t, f))
"""

KEYWORDS = """
syntax i ::= int
syntax at, as ::= Type | Prop | Set(at) | Z | Qed | BinNums(i) | nat

--------------- forall
match(Type, at)

match(as, at)
------------------ fun
match(Set(as), at)

--------------------- 1   if i > 0
match(BinNums(i), Z)

match(at, Prop)    match(as, Z)
------------------------------- match
goal(at, as)

-------- refine
eq(nat, Qed)
"""

ACCENTS = """
syntax é, α ::= Zéro | Zero | Après(é) | Ω | 数

---------------- départ
précède(Zéro, é)

précède(é, α')
---------------------------- étape
précède(Après(é), Après(α'))

------------- depart
precede(Ω, 数)
"""

INFIX = """
syntax x, y ::= name
syntax t, u ::= Unit | Top | t -> t | t * t
syntax G ::= Empty | Bind(x, t, G)
precedence right  t -> t
precedence left   t * t
judgement t <: u
judgement G |- x : t

------ same
t <: t

-------- top
t <: Top

u1 <: t1    t2 <: u2
-------------------- arrow
t1 -> t2 <: u1 -> u2

t1 <: u1    t2 <: u2
-------------------- product
t1 * t2 <: u1 * u2

---------------------- here
Bind(x, t, G) |- x : t

G |- x : t
---------------------- there   if x <> y
Bind(y, u, G) |- x : t
"""

OPEN = """
syntax i ::= int
syntax x ::= name
syntax b ::= bool
syntax n, k, m ::= Z | S(n)

------------- add-zero
add(Z, n, n)

add(n, k, m)
------------------ add-more
add(S(n), k, S(m))

add(Z, n, k)
------------ hidden
some(Z)

-------------- anything
any(i, x, b)

any(i, x, b)
------------ forgets
forgot(Z)
"""

CYCLES = """
syntax p, q ::= A | B | C

---------- ab
edge(A, B)

---------- bc
edge(B, C)

---------- cb
edge(C, B)

edge(p, q)    endless(q)
------------------------ onwards
endless(p)

edge(p, q)    pong(q)
--------------------- serve
ping(p)

edge(p, q)    ping(q)
--------------------- return
pong(p)
"""

SUBSORTS = """
syntax i, j, k ::= int
syntax b ::= bool
syntax e ::= i | b | Plus(e, e) | Less(e, e) | Pair(e, e)
syntax v, w ::= i | b | Pair(v, v)

---------- value
eval(v, v)

eval(e1, i)    eval(e2, j)
-------------------------- plus   if k = i + j
eval(Plus(e1, e2), k)

eval(e1, i)    eval(e2, j)
-------------------------- less   if b = (i < j)
eval(Less(e1, e2), b)

eval(e1, v)    eval(e2, w)
------------------------------ pair
eval(Pair(e1, e2), Pair(v, w))
"""

# Each system's rules, the options of its cells, and its goals.
SYSTEMS = {
    "order": (ORDER, "", ["le(S(S(Z)), S(S(S(S(Z)))))", "le(?m, Z)", "le(?m, S(?m))"]),
    "lists": (
        LISTS,
        "",
        [
            "sorted(Cons(-2, Cons(3, Cons(3, Nil))))",
            f"sum(Cons({10**30}, Cons(-5, Nil)), ?k)",
            "absent(1, Cons(2, Cons(-1, Nil)))",
        ],
    ),
    "arithmetic": (
        ARITHMETIC,
        "",
        [
            "divide(-7, 2, ?k, ?r)",
            "divide(7, -2, ?k, ?r)",
            "between(1, 2, 3)",
            "between(4, 9, 4)",
            "below(5, ?j)",
            "gcd(84, 36, ?k)",
        ],
    ),
    "mutual": (
        MUTUAL,
        "",
        ["odd(S(S(S(Z))))", "tree(Node(Z, Trees(Node(S(S(Z)), Empty), Empty)))"],
    ),
    "keywords": (KEYWORDS, "", ["goal(Set(Type), BinNums(3))", "match(Type, ?at)", "eq(nat, Qed)"]),
    "accents": (ACCENTS, "", ["précède(Après(Zéro), Après(Zero))", "precede(?é, ?α)"]),
    "infix": (
        INFIX,
        "",
        [
            "Top -> Unit * Unit <: Unit -> Top * Unit",
            "Bind(été, Top, Bind(z, Unit, Empty)) |- z : ?t",
        ],
    ),
    "open": (OPEN, "", ["add(S(Z), ?k, ?m)", "some(Z)", "any(?i, ?x, ?b)", "forgot(Z)"]),
    "cycles": (CYCLES, "--coinductive", ["endless(A)", "ping(A)", "edge(A, ?p)"]),
    "subsorts": (SUBSORTS, "", ["eval(Pair(Pair(1, true), Less(Plus(1, 2), 0)), ?v)"]),
}
