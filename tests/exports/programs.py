"""Random closed FUN programs, in the text that FUN and OCaml share. Those that have a type end."""

from dataclasses import dataclass
from random import Random

# How tightly a phrase holds together. Brackets go only where OCaml needs them.
OPEN, OR, AND, COMPARISON, SUM, PRODUCT, SIGN, APPLICATION, ATOM = range(9)
COMPARISONS = ["=", "<>", "<", "<=", ">", ">="]
LEVELS = {"||": OR, "&&": AND, "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "mod": PRODUCT}
LEVELS |= dict.fromkeys(COMPARISONS, COMPARISON)
NAMES = ["x", "y", "z", "f", "g"]


@dataclass(frozen=True)
class Phrase:
    """`unrestricted` is the text with each computed `let` made a function of `()`.

    OCaml generalises such a function, so it types that text as if it had no value restriction.
    """

    text: str
    unrestricted: str
    level: int = ATOM
    is_value: bool = True


def word(text: str) -> Phrase:
    return Phrase(text, text)


def phrase(form: str, level: int, *parts: tuple[Phrase, int], is_value: bool = False) -> Phrase:
    """Fills in a form with parts, each bracketed if it is looser than its place allows."""
    brackets = ["({})" if part.level < least else "{}" for part, least in parts]
    form = form.format(*brackets)
    text = form.format(*(part.text for part, _ in parts))
    return Phrase(text, form.format(*(part.unrestricted for part, _ in parts)), level, is_value)


def operation(left: Phrase, sign: str, right: Phrase) -> Phrase:
    level = LEVELS[sign]
    to_the_right = level in (OR, AND)
    sides = (left, level + to_the_right), (right, level + (not to_the_right))
    return phrase(f"{{}} {sign} {{}}", level, *sides)


def apply(function: Phrase, *arguments: Phrase) -> Phrase:
    if function.text in ("true", "false"):
        function = word(f"({function.text})")  # Else OCaml reads a constructor and its argument.
    for argument in arguments:
        function = phrase("{} {}", APPLICATION, (function, APPLICATION), (argument, ATOM))
    return function


def fun(name: str, body: Phrase) -> Phrase:
    return phrase(f"fun {name} -> {{}}", OPEN, (body, OPEN), is_value=True)


def pair(first: Phrase, second: Phrase) -> Phrase:
    return phrase("({}, {})", ATOM, (first, OR), (second, OPEN))


def conditional(*parts: Phrase) -> Phrase:
    return phrase("if {} then {} else {}", OPEN, *((part, OPEN) for part in parts))


def let(name: str, bound: Phrase, body: Phrase, keyword: str = "let") -> Phrase:
    """A `let`. If `bound` is no value, `body` must name it by `use`."""
    whole = phrase(f"{keyword} {name} = {{}} in {{}}", OPEN, (bound, OPEN), (body, OPEN))
    if bound.is_value:
        return whole
    delayed = f"let {name} () = {bound.unrestricted} in {body.unrestricted}"
    return Phrase(whole.text, delayed, OPEN, is_value=False)


def use(name: str, bound: Phrase) -> Phrase:
    """The name that a `let` gives to `bound`."""
    return word(name) if bound.is_value else Phrase(name, f"({name} ())", is_value=False)


Type = str | tuple[str, "Type", "Type"]
Scope = dict[str, tuple[Phrase, Type]]

POLYMORPHIC = {
    "same": "fun a -> a",
    "first": "fun a b -> a",
    "swap": "fun (a, b) -> (b, a)",
    "twice": "fun h a -> h (h a)",
}


@dataclass
class Author:
    """Writes programs. `slips` is the chance that a subterm gets the wrong type."""

    dice: Random
    slips: float = 0

    def any_type(self, depth: int, signs: tuple[str, ...] = ("->", "*")) -> Type:
        if depth == 0 or self.dice.random() < 0.55:
            return self.dice.choice(["int", "int", "bool"])
        parts = self.any_type(depth - 1, signs), self.any_type(depth - 1, signs)
        return (self.dice.choice(signs), *parts)

    def constant(self, wanted: Type) -> Phrase:
        if wanted == "bool":
            return word(self.dice.choice(["true", "false"]))
        number = self.dice.randint(-4, 9)
        return Phrase(str(number), str(number), SIGN if number < 0 else ATOM)

    def computation(self) -> Phrase:
        """A program that computes integers and booleans, with some polymorphic functions."""
        body = self.typed(self.any_type(2, ("*",)), {}, 4)
        for name, text in POLYMORPHIC.items():
            if name in body.text:
                body = let(name, Phrase(text, text, OPEN), body)
        return body

    def typed(self, wanted: Type, scope: Scope, depth: int) -> Phrase:
        dice = self.dice
        if dice.random() < self.slips:
            wanted = self.any_type(1)
        known = [name for name, found in scope.values() if found == wanted]
        if known and dice.random() < (0.8 if depth <= 0 else 0.2):
            return dice.choice(known)
        if depth <= 0 or dice.random() < 0.45:
            return self.introduction(wanted, scope, depth)

        def part(of: Type, **bound: tuple[Phrase, Type]) -> Phrase:
            return self.typed(of, scope | bound, depth - 1)

        other, name = self.any_type(1), dice.choice(NAMES)
        match dice.randrange(10):
            case 0:
                return conditional(part("bool"), part(wanted), part(wanted))
            case 1 | 2:
                bound = part(other)
                return let(name, bound, part(wanted, **{name: (use(name, bound), other)}))
            case 3:
                return apply(part(("->", other, wanted)), part(other))
            case 4:
                return apply(word("fst"), part(("*", wanted, other)))
            case 5:
                return apply(word("snd"), apply(word("swap"), part(("*", wanted, other))))
            case 6:
                return apply(word("same"), part(wanted))
            case 7:
                return apply(word("first"), part(wanted), apply(word("same"), part(other)))
            case 8:
                return apply(word("twice"), part(("->", wanted, wanted)), part(wanted))
            case _:
                n, call = word("n"), apply(word("loop"), operation(word("n"), "-", word("1")))
                step = part(wanted, n=(n, "int"), r=(use("r", call), wanted))
                body = conditional(operation(n, "<", word("1")), part(wanted), let("r", call, step))
                start = apply(word("loop"), word(str(dice.randint(0, 3))))
                return let("loop", fun("n", body), start, "let rec")

    def introduction(self, wanted: Type, scope: Scope, depth: int) -> Phrase:
        """A phrase whose outermost form makes a value of that type."""
        dice = self.dice

        def part(of: Type, **bound: tuple[Phrase, Type]) -> Phrase:
            return self.typed(of, scope | bound, depth - 1)

        match wanted:
            case ("*", first, second):
                return pair(part(first), part(second))
            case ("->", parameter, result):
                name = dice.choice(NAMES)
                return fun(name, part(result, **{name: (word(name), parameter)}))
            case _ if depth <= 0:
                return self.constant(wanted)
            case "int" if dice.random() < 0.1:
                return phrase("- {}", SIGN, (part("int"), APPLICATION))
            case "int":
                sign = dice.choice(["+", "+", "-", "-", "*", "/", "mod"])
                return operation(part("int"), sign, part("int"))
            case _ if dice.random() < 0.15:
                return apply(word("not"), part("bool"))
            case _ if dice.random() < 0.4:
                return operation(part("bool"), dice.choice(["&&", "||"]), part("bool"))
            case _:
                return operation(part("int"), dice.choice(COMPARISONS), part("int"))

    def function(self) -> Phrase:
        """A function written with no type in mind: its type has variables, or there is none."""
        return fun("f", fun("x", self.untyped({"f": word("f"), "x": word("x")}, 3)))

    def untyped(self, scope: dict[str, Phrase], depth: int) -> Phrase:
        dice, name = self.dice, self.dice.choice(NAMES)
        if depth == 0 or dice.random() < 0.15:
            return dice.choice([*scope.values()] * 3 + [self.constant(self.any_type(0))])

        def part(**bound: Phrase) -> Phrase:
            return self.untyped(scope | bound, depth - 1)

        match dice.randrange(14):
            case 0 | 1 | 2:
                return fun(name, part(**{name: word(name)}))
            case 3 | 4:
                return apply(part(), part())
            case 5 | 6:
                return pair(part(), part())
            case 7 | 8:
                bound = part()
                return let(name, bound, part(**{name: use(name, bound)}))
            case 9:
                own = {"g": word("g")}
                return let("g", fun("y", part(y=word("y"), **own)), part(**own), "let rec")
            case 10:
                return apply(word(dice.choice(["fst", "snd"])), self.untyped(scope, 0))
            case 11 | 12:
                # Used at two types, this is where polymorphism and the value restriction show.
                bound = fun("y", pair(word("y"), self.untyped(scope | {"y": word("y")}, 0)))
                bound = dice.choice([bound, apply(fun("z", word("z")), bound)])
                uses = (apply(use("h", bound), it) for it in (self.constant("int"), part()))
                return let("h", bound, pair(*uses))
            case _:
                sides = self.untyped(scope, 0), self.untyped(scope, 0)
                return conditional(operation(sides[0], "=", sides[1]), part(), part())


def programs(count: int, seed: int) -> list[Phrase]:
    """Distinct programs: of five, two have a type, one may have a slip, and two are by chance."""
    dice = Random(seed)
    careful, careless = Author(dice), Author(dice, slips=0.05)
    kinds = [careful.computation, careful.function] * 2 + [careless.computation]
    written: dict[Phrase, None] = {}
    while len(written) < count:
        written[kinds[len(written) % len(kinds)]()] = None
    return list(written)
