"""Formulas as teachers type them in Markdown cells. JupyterLab draws each one."""

PROOF = r"""\begin{prooftree}
\AxiomC{}
\RightLabel{(var)}
\UnaryInfC{$\Gamma \vdash f : \tau \to \sigma$}
\AxiomC{$\Gamma \vdash x : \tau$}
\LeftLabel{\scriptsize $\to$E}
\BinaryInfC{$\Gamma \vdash f\,x : \sigma$}
\end{prooftree}"""

FORMULAS = [
    PROOF,
    rf"$${PROOF} \qquad {PROOF}$$",
    r"""$$\require{bussproofs}\begin{prooftree}
\AXC{$\mathcal D$} \noLine \UIC{$a$} \AXC{b} \AXC{$c \over d$} \dashedLine \RL{\textbf{r}} \TIC{$e$}
\end{prooftree}$$""",
    r"\begin{prooftree}\rootAtTop\AxiomC{$A$}\AxiomC{$B$}\BinaryInfC{$A \land B$}\end{prooftree}",
    r"\begin{prooftree}\Axiom$A \fCenter B$ \UnaryInf$C \fCenter D$\end{prooftree}",
    r"$$\boxed{\langle S, s \rangle \to s'} \quad x^{\boxed{2}} \quad \fbox{if $b$ then}$$",
    r"$$e_1 \Downarrow n_1 \quad e_2 \Downarrow n_2 \over e_1 + e_2 \Downarrow n_1 + n_2$$",
    r"$${{} \over n \Downarrow n} \quad {a \atop b} {n \choose k} {n \brace k} {n \brack k}$$",
    r"$$\left( a \over b \right) \begin{array}[t]{cc} a \over b & c \\[1ex] 1 \end{array}$$",
    r"$$\frac{\phantom{x}}{a\hphantom{bb}c\vphantom{\sum}} \smash{y} \rlap{/}= \llap{/} \strut$$",
    r"$$a \buildrel \rm def \over = b \stackrel{*}{\to} c \overset{?}{=} \underset{n}{\max}$$",
    r"$$a \xrightarrow{long} b \xRightarrow[n]{*} c \xmapsto{f} d \xleftarrow{g} e$$",
    r"$$\mbox{\tt while } b \text{ \textbf{do} {\it caf\'e} \ldots\ $S$} \hbox{ a\_b}$$",
    r"$$\text{\color{red} red \underline{line}} \textcolor{blue}{x} {\color{#008000} y}$$",
    r"$$\colorbox{yellow}{redex $r$} \bbox[pink, 2px, border: 1px solid]{r} \cancel{x + y}$$",
    r"$$\DeclareMathOperator{\dom}{dom} \let\ra\to \dom(\Gamma) \ra \operatorname*{fix}_f$$",
    r"$$\newcommand{\kw}[1]{\textbf{#1}} \newcommand{\ev}[2][s]{#2_#1} \kw{if}\ev{a}\ev[t]{b}$$",
    r"$$[\![ a ]\!] \mathrel{\Bbb N} \not\vdash \centernot\to \succsim \intercal \set{x}$$",
    r"$$\bigcup_{\substack{i < n \\ j < m}} a \kern 1em b \mkern-3mu c \hspace{2mm} d \> e$$",
    r"$$\pmatrix{a & b \cr c & d} \genfrac{}{}{0pt}{}{a}{b} \cfrac{1}{2} {\small x} \tag{$*$}$$",
    r"$$a \mathbin{\texttt{+}} b \mathrel{\to^*} c \operatorname{arg\,max}$$",
    r"$$\underline{a + b} \left< \overline{a + b} \right>$$",
    r"\begin{eqnarray} e & ::= & n \\ & \mid & e + e \end{eqnarray}",
    r"\begin{alignat*}{2} a &= b &\quad c &= d \\ e &= f & g &= h \end{alignat*}",
    r"$$f(x) = \begin{cases} 1 & \text{if $x > 0$} \\ \bot & \text{otherwise} \end{cases}$$",
    r"$$\begin{array}{l|l} a & b \\ \hline c & d \end{array} \mathsf{Int} \mathtt{x} \mathit{fv}$$",
]
