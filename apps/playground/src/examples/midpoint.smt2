; Can the midpoint (a + b) / 2 of two floats fall outside [a, b]?
; It cannot, unless the sum overflows: remove the last bound, and see.
(declare-const a Float32)
(declare-const b Float32)

(define-fun num ((x Real)) Float32 ((_ to_fp 8 24) RNE x))
(define-fun middle () Float32 (fp.div RNE (fp.add RNE a b) (num 2)))

(assert (! (fp.leq (num 0) a b) :named ordered))
(assert (! (not (fp.leq a middle b)) :named outside))
(assert (! (fp.leq b (num 1000000)) :named bounded))

(check-sat)
