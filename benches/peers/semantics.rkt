#lang racket/base
;; The benchmark's rule systems in PLT Redex, without contracts.
;; Usage: racket semantics.rkt WORKLOAD N [cache]
(require redex/reduction-semantics)

(define-language L
  (e ::= v x (o e e) (app e e) (if e e e))
  (v ::= k boolean (fix x x e))
  (o ::= + - <)
  (k ::= integer)
  (c ::= skip (set x e) (seq c c) (cond e c c) (while e c))
  (E ::= hole (o e E) (o E k) (app e E) (app E v) (if E e e))
  (x ::= variable-not-otherwise-mentioned))

(define (delta o i j) (case o [(+) (+ i j)] [(-) (- i j)] [(<) (< i j)]))

(define (expression e state)
  (cond [(symbol? e) (hash-ref state e)]
        [(pair? e) (delta (car e) (expression (cadr e) state) (expression (caddr e) state))]
        [else e]))

(define (assign x e state) (hash-set state x (expression e state)))

(define (subst e x v)
  (cond [(eq? e x) v]
        [(not (pair? e)) e]
        [(and (eq? (car e) 'fix) (or (eq? x (cadr e)) (eq? x (caddr e)))) e]
        [else (map (lambda (part) (subst part x v)) e)]))

(define (unfold f v) (subst (subst (cadddr f) (caddr f) v) (cadr f) f))

(define-judgment-form L
  #:mode (ns I I O)
  [(ns skip any any)]
  [(ns (set x any_e) any ,(assign (term x) (term any_e) (term any)))]
  [(ns any_c any any_1) (ns any_d any_1 any_2) --- (ns (seq any_c any_d) any any_2)]
  [(where #t ,(expression (term any_b) (term any)))
   (ns any_c any any_1) (ns (while any_b any_c) any_1 any_2)
   --- (ns (while any_b any_c) any any_2)]
  [(where #f ,(expression (term any_b) (term any))) --- (ns (while any_b any_c) any any)])

(define-judgment-form L
  #:mode (sos I O)
  [(sos (skip any) (any))]
  [(sos ((set x any_e) any) (,(assign (term x) (term any_e) (term any))))]
  [(sos (any_c any) (any_1 any_2)) --- (sos ((seq any_c any_d) any) ((seq any_1 any_d) any_2))]
  [(sos (any_c any) (any_1)) --- (sos ((seq any_c any_d) any) (any_d any_1))]
  [(where #t ,(expression (term any_b) (term any))) --- (sos ((cond any_b any_c any_d) any) (any_c any))]
  [(where #f ,(expression (term any_b) (term any))) --- (sos ((cond any_b any_c any_d) any) (any_d any))]
  [(sos ((while any_b any_c) any) ((cond any_b (seq any_c (while any_b any_c)) skip) any))])

(define-judgment-form L
  #:mode (evaluate I O)
  [(evaluate v v)]
  [(evaluate any_1 k_1) (evaluate any_2 k_2)
   --- (evaluate (o any_1 any_2) ,(delta (term o) (term k_1) (term k_2)))]
  [(evaluate any_1 #t) (evaluate any_2 any) --- (evaluate (if any_1 any_2 any_3) any)]
  [(evaluate any_1 #f) (evaluate any_3 any) --- (evaluate (if any_1 any_2 any_3) any)]
  [(evaluate any_1 any_f) (evaluate any_2 any_v) (evaluate ,(unfold (term any_f) (term any_v)) any)
   --- (evaluate (app any_1 any_2) any)])

(define contextual
  (reduction-relation L
    (--> (in-hole E (o k_1 k_2)) (in-hole E ,(delta (term o) (term k_1) (term k_2))))
    (--> (in-hole E (if #t any_1 any_2)) (in-hole E any_1))
    (--> (in-hole E (if #f any_1 any_2)) (in-hole E any_2))
    (--> (in-hole E (app v_1 v_2)) (in-hole E ,(unfold (term v_1) (term v_2))))))

(define (normal-form relation start)
  (define next (apply-reduction-relation relation start))
  (if (null? next) start (normal-form relation (car next))))

(define sum '(while (< 0 n) (seq (set s (+ s n)) (set n (- n 1)))))
(define (fib n) `(app (fix f y (if (< y 2) y (+ (app f (- y 1)) (app f (- y 2))))) ,n))

(module+ main
  (define arguments (current-command-line-arguments))
  (define n (string->number (vector-ref arguments 1)))
  (define state (hasheq 'n n 's 0))
  (parameterize ([caching-enabled? (> (vector-length arguments) 2)])
    (displayln
     (case (vector-ref arguments 0)
       [("imp-big") (hash-ref (car (judgment-holds (ns ,sum ,state any) any)) 's)]
       [("imp-small") (hash-ref (car (normal-form sos (list sum state))) 's)]
       [("fun-big") (car (judgment-holds (evaluate ,(fib n) any) any))]
       [("fun-small") (normal-form contextual (fib n))]))))
