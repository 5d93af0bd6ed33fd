; The Hénon map, x[n+1] = 1 - 1.4 x[n]² + 0.3 x[n-1], is chaotic.
; Does an orbit return, bit for bit, after 23 steps in binary64?
(declare-const x0 Float64)
(declare-const x1 Float64)

(define-fun one () Float64 ((_ to_fp 11 53) RNE 1))
(define-fun a () Float64 ((_ to_fp 11 53) RNE 1.4))
(define-fun b () Float64 ((_ to_fp 11 53) RNE 0.3))
(define-fun f ((p Float64) (x Float64)) Float64
  (fp.add RNE (fp.sub RNE one (fp.mul RNE a (fp.mul RNE x x)))
              (fp.mul RNE b p)))

; It starts near the attractor, and not at a fixed point.
(assert (fp.lt (fp.abs x0) a))
(assert (fp.lt (fp.abs x1) a))
(assert (fp.gt (fp.abs (fp.sub RNE x0 x1)) ((_ to_fp 11 53) RNE 0.01)))

(define-fun x2 () Float64 (f x0 x1))
(define-fun x3 () Float64 (f x1 x2))
(define-fun x4 () Float64 (f x2 x3))
(define-fun x5 () Float64 (f x3 x4))
(define-fun x6 () Float64 (f x4 x5))
(define-fun x7 () Float64 (f x5 x6))
(define-fun x8 () Float64 (f x6 x7))
(define-fun x9 () Float64 (f x7 x8))
(define-fun x10 () Float64 (f x8 x9))
(define-fun x11 () Float64 (f x9 x10))
(define-fun x12 () Float64 (f x10 x11))
(define-fun x13 () Float64 (f x11 x12))
(define-fun x14 () Float64 (f x12 x13))
(define-fun x15 () Float64 (f x13 x14))
(define-fun x16 () Float64 (f x14 x15))
(define-fun x17 () Float64 (f x15 x16))
(define-fun x18 () Float64 (f x16 x17))
(define-fun x19 () Float64 (f x17 x18))
(define-fun x20 () Float64 (f x18 x19))
(define-fun x21 () Float64 (f x19 x20))
(define-fun x22 () Float64 (f x20 x21))
(define-fun x23 () Float64 (f x21 x22))
(define-fun x24 () Float64 (f x22 x23))

(assert (fp.eq x23 x0))
(assert (fp.eq x24 x1))

(check-sat)
