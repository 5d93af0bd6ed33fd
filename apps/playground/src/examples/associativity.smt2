; Find three numbers from 1 to 2 whose sum depends on the order of adding.
(declare-const x Float64)
(declare-const y Float64)
(declare-const z Float64)

(assert (fp.lt ((_ to_fp 11 53) RNE 1) x y z ((_ to_fp 11 53) RNE 2)))

(define-fun left () Float64 (fp.add RNE (fp.add RNE x y) z))
(define-fun right () Float64 (fp.add RNE x (fp.add RNE y z)))
(assert (not (fp.eq left right)))

(check-sat)
(get-value (left right))
