"""Installs the programs that judge our proofs, values and types, unless they are there."""

from scripts.debian import has_program, provide

PACKAGES = {"coq": has_program("coqc"), "ocaml-nox": has_program("ocaml")}

if __name__ == "__main__":
    provide(PACKAGES)
