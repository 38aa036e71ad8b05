//! The mathematical characters that LaTeX, with amsmath and amssymb, and MathJax both know.

type Table = &'static [(char, &'static str)];

/// The math-mode command for a character that is not ASCII; any text may follow it directly.
pub fn math_symbol(character: char) -> Option<&'static str> {
    if character.is_ascii() {
        return None;
    }
    [GREEK, LETTERS, ARROWS, RELATIONS, OPERATORS, SIGNS, SCRIPTS]
        .into_iter()
        .flatten()
        .find_map(|&(symbol, command)| (symbol == character).then_some(command))
}

/// Capitals that look like Latin ones have no command.
#[rustfmt::skip]
const GREEK: Table = &[
    ('α', r"\alpha "), ('β', r"\beta "), ('γ', r"\gamma "), ('δ', r"\delta "),
    ('ε', r"\varepsilon "), ('ϵ', r"\epsilon "), ('ζ', r"\zeta "), ('η', r"\eta "),
    ('θ', r"\theta "), ('ϑ', r"\vartheta "), ('ι', r"\iota "), ('κ', r"\kappa "),
    ('λ', r"\lambda "), ('μ', r"\mu "), ('µ', r"\mu "), ('ν', r"\nu "), ('ξ', r"\xi "), ('ο', "o"),
    ('π', r"\pi "), ('ϖ', r"\varpi "), ('ρ', r"\rho "), ('ϱ', r"\varrho "), ('σ', r"\sigma "),
    ('ς', r"\varsigma "), ('τ', r"\tau "), ('υ', r"\upsilon "), ('φ', r"\varphi "),
    ('ϕ', r"\phi "), ('χ', r"\chi "), ('ψ', r"\psi "), ('ω', r"\omega "), ('Α', r"\mathrm{A}"),
    ('Β', r"\mathrm{B}"), ('Γ', r"\Gamma "), ('Δ', r"\Delta "), ('Ε', r"\mathrm{E}"),
    ('Ζ', r"\mathrm{Z}"), ('Η', r"\mathrm{H}"), ('Θ', r"\Theta "), ('Ι', r"\mathrm{I}"),
    ('Κ', r"\mathrm{K}"), ('Λ', r"\Lambda "), ('Μ', r"\mathrm{M}"), ('Ν', r"\mathrm{N}"),
    ('Ξ', r"\Xi "), ('Ο', r"\mathrm{O}"), ('Π', r"\Pi "), ('Ρ', r"\mathrm{P}"), ('Σ', r"\Sigma "),
    ('Τ', r"\mathrm{T}"), ('Υ', r"\Upsilon "), ('Φ', r"\Phi "), ('Χ', r"\mathrm{X}"),
    ('Ψ', r"\Psi "), ('Ω', r"\Omega "),
];

/// Script and double-struck letters.
#[rustfmt::skip]
const LETTERS: Table = &[
    ('𝒜', r"\mathcal{A}"), ('ℬ', r"\mathcal{B}"), ('𝒞', r"\mathcal{C}"), ('𝒟', r"\mathcal{D}"),
    ('ℰ', r"\mathcal{E}"), ('ℱ', r"\mathcal{F}"), ('𝒢', r"\mathcal{G}"), ('ℋ', r"\mathcal{H}"),
    ('ℐ', r"\mathcal{I}"), ('𝒥', r"\mathcal{J}"), ('𝒦', r"\mathcal{K}"), ('ℒ', r"\mathcal{L}"),
    ('ℳ', r"\mathcal{M}"), ('𝒩', r"\mathcal{N}"), ('𝒪', r"\mathcal{O}"), ('𝒫', r"\mathcal{P}"),
    ('𝒬', r"\mathcal{Q}"), ('ℛ', r"\mathcal{R}"), ('𝒮', r"\mathcal{S}"), ('𝒯', r"\mathcal{T}"),
    ('𝒰', r"\mathcal{U}"), ('𝒱', r"\mathcal{V}"), ('𝒲', r"\mathcal{W}"), ('𝒳', r"\mathcal{X}"),
    ('𝒴', r"\mathcal{Y}"), ('𝒵', r"\mathcal{Z}"), ('𝔹', r"\mathbb{B}"), ('ℂ', r"\mathbb{C}"),
    ('𝔻', r"\mathbb{D}"), ('ℕ', r"\mathbb{N}"), ('ℙ', r"\mathbb{P}"), ('ℚ', r"\mathbb{Q}"),
    ('ℝ', r"\mathbb{R}"), ('𝕋', r"\mathbb{T}"), ('𝕍', r"\mathbb{V}"), ('ℤ', r"\mathbb{Z}"),
    ('ℓ', r"\ell "), ('℘', r"\wp "), ('ℵ', r"\aleph "),
];

/// Arrows, which are spaced as relations.
#[rustfmt::skip]
const ARROWS: Table = &[
    ('→', r"\rightarrow "), ('←', r"\leftarrow "), ('↔', r"\leftrightarrow "), ('↑', r"\uparrow "),
    ('↓', r"\downarrow "), ('⟶', r"\longrightarrow "), ('⟵', r"\longleftarrow "),
    ('⇒', r"\Rightarrow "), ('⇐', r"\Leftarrow "), ('⇔', r"\Leftrightarrow "),
    ('⟹', r"\Longrightarrow "), ('⟸', r"\Longleftarrow "), ('⟺', r"\Longleftrightarrow "),
    ('⇑', r"\Uparrow "), ('⇓', r"\Downarrow "), ('↦', r"\mapsto "), ('⟼', r"\longmapsto "),
    ('⇝', r"\rightsquigarrow "), ('↝', r"\rightsquigarrow "), ('↠', r"\twoheadrightarrow "),
    ('↪', r"\hookrightarrow "), ('↩', r"\hookleftarrow "), ('⇀', r"\rightharpoonup "),
    ('↛', r"\nrightarrow "), ('⇏', r"\nRightarrow "), ('⇉', r"\rightrightarrows "),
    ('↗', r"\nearrow "), ('↘', r"\searrow "), ('↺', r"\circlearrowleft "),
    ('↻', r"\circlearrowright "), ('⊸', r"\multimap "),
];

/// Relations other than arrows.
#[rustfmt::skip]
const RELATIONS: Table = &[
    ('⊢', r"\vdash "), ('⊣', r"\dashv "), ('⊬', r"\nvdash "), ('⊨', r"\vDash "),
    ('⊭', r"\nvDash "), ('⊩', r"\Vdash "), ('≤', r"\leq "), ('≥', r"\geq "), ('⩽', r"\leqslant "),
    ('⩾', r"\geqslant "), ('≰', r"\nleq "), ('≱', r"\ngeq "), ('≮', r"\nless "), ('≯', r"\ngtr "),
    ('≠', r"\neq "), ('≡', r"\equiv "), ('≢', r"\not\equiv "), ('≈', r"\approx "),
    ('≃', r"\simeq "), ('≅', r"\cong "), ('∼', r"\sim "), ('≁', r"\nsim "), ('≐', r"\doteq "),
    ('≜', r"\triangleq "), ('≔', r"\mathrel{:=}"), ('⩴', r"\mathrel{::=}"),
    ('≟', r"\overset{?}{=}"), ('∷', r"\mathbin{::}"), ('∈', r"\in "), ('∉', r"\notin "),
    ('∋', r"\ni "), ('⊂', r"\subset "), ('⊃', r"\supset "), ('⊆', r"\subseteq "),
    ('⊇', r"\supseteq "), ('⊈', r"\nsubseteq "), ('⊏', r"\sqsubset "), ('⊑', r"\sqsubseteq "),
    ('⊒', r"\sqsupseteq "), ('≺', r"\prec "), ('≻', r"\succ "), ('≼', r"\preccurlyeq "),
    ('≪', r"\ll "), ('≫', r"\gg "), ('∣', r"\mid "), ('∥', r"\parallel "),
];

/// Operators and quantifiers.
#[rustfmt::skip]
const OPERATORS: Table = &[
    ('⊕', r"\oplus "), ('⊖', r"\ominus "), ('⊗', r"\otimes "), ('⊘', r"\oslash "),
    ('⊙', r"\odot "), ('×', r"\times "), ('÷', r"\div "), ('−', "-"), ('±', r"\pm "),
    ('∖', r"\setminus "), ('·', r"\cdot "), ('⋅', r"\cdot "), ('∘', r"\circ "), ('•', r"\bullet "),
    ('∙', r"\bullet "), ('∗', r"\ast "), ('⋆', r"\star "), ('∧', r"\wedge "), ('∨', r"\vee "),
    ('¬', r"\neg "), ('∪', r"\cup "), ('∩', r"\cap "), ('⊎', r"\uplus "), ('⊔', r"\sqcup "),
    ('⊓', r"\sqcap "), ('⋃', r"\bigcup "), ('⋂', r"\bigcap "), ('⨆', r"\bigsqcup "),
    ('⋀', r"\bigwedge "), ('⋁', r"\bigvee "), ('∑', r"\sum "), ('∏', r"\prod "),
    ('∀', r"\forall "), ('∃', r"\exists "), ('∄', r"\nexists "), ('▷', r"\triangleright "),
    ('◁', r"\triangleleft "), ('▸', r"\blacktriangleright "), ('▶', r"\blacktriangleright "),
    ('◀', r"\blacktriangleleft "), ('▾', r"\blacktriangledown "), ('⋄', r"\diamond "),
    ('√', r"\surd "), ('∂', r"\partial "), ('∇', r"\nabla "),
];

/// Brackets, constants and marks. `\llbracket` would need another package.
#[rustfmt::skip]
const SIGNS: Table = &[
    ('⟨', r"\langle "), ('⟩', r"\rangle "), ('⟦', r"\mathopen{[\![}"), ('⟧', r"\mathclose{]\!]}"),
    ('⌊', r"\lfloor "), ('⌋', r"\rfloor "), ('⌈', r"\lceil "), ('⌉', r"\rceil "), ('‖', r"\Vert "),
    ('∅', r"\varnothing "), ('⊤', r"\top "), ('⊥', r"\bot "), ('∞', r"\infty "), ('…', r"\ldots "),
    ('⋯', r"\cdots "), ('⋮', r"\vdots "), ('⋱', r"\ddots "), ('✓', r"\checkmark "),
    ('✔', r"\checkmark "), ('✗', r"{\times}"), ('✘', r"{\times}"), ('□', r"\square "),
    ('☐', r"\square "), ('☑', r"\boxtimes "), ('■', r"\blacksquare "), ('∎', r"\blacksquare "),
    ('◊', r"\lozenge "), ('†', r"\dagger "), ('♯', r"\sharp "), ('∴', r"\therefore "),
    ('′', r"{^{\prime}}"), ('″', r"{^{\prime\prime}}"), ('°', r"{^{\circ}}"),
];

/// Each is a group of its own, so that a script after it is not a double script.
#[rustfmt::skip]
const SCRIPTS: Table = &[
    ('₀', "{_{0}}"), ('₁', "{_{1}}"), ('₂', "{_{2}}"), ('₃', "{_{3}}"), ('₄', "{_{4}}"),
    ('₅', "{_{5}}"), ('₆', "{_{6}}"), ('₇', "{_{7}}"), ('₈', "{_{8}}"), ('₉', "{_{9}}"),
    ('₊', "{_{+}}"), ('₋', "{_{-}}"), ('ₐ', "{_{a}}"), ('ₑ', "{_{e}}"), ('ᵢ', "{_{i}}"),
    ('ⱼ', "{_{j}}"), ('ₖ', "{_{k}}"), ('ₘ', "{_{m}}"), ('ₙ', "{_{n}}"), ('ₚ', "{_{p}}"),
    ('ₛ', "{_{s}}"), ('ₜ', "{_{t}}"), ('ᵥ', "{_{v}}"), ('ₓ', "{_{x}}"), ('⁰', "{^{0}}"),
    ('¹', "{^{1}}"), ('²', "{^{2}}"), ('³', "{^{3}}"), ('⁴', "{^{4}}"), ('⁵', "{^{5}}"),
    ('⁶', "{^{6}}"), ('⁷', "{^{7}}"), ('⁸', "{^{8}}"), ('⁹', "{^{9}}"), ('⁺', "{^{+}}"),
    ('⁻', "{^{-}}"), ('ⁱ', "{^{i}}"), ('ᵏ', "{^{k}}"), ('ⁿ', "{^{n}}"),
];
