; Heron's formula gives a triangle's area as sqrt(s (s - a) (s - b) (s - c)).
; Is there a proper triangle to which binary32 gives an area of zero?
(declare-const a Float32)
(declare-const b Float32)
(declare-const c Float32)

(define-fun half () Float32 ((_ to_fp 8 24) RNE 0.5))
(define-fun wide ((x Float32)) Float64 ((_ to_fp 11 53) RNE x))
(define-fun s () Float32 (fp.mul RNE half (fp.add RNE (fp.add RNE a b) c)))
(define-fun area () Float32
  (fp.sqrt RNE (fp.mul RNE (fp.mul RNE s (fp.sub RNE s a))
                           (fp.mul RNE (fp.sub RNE s b) (fp.sub RNE s c)))))

(assert (fp.leq ((_ to_fp 8 24) RNE 1) a b c ((_ to_fp 8 24) RNE 100)))
; Binary64 adds these sides exactly, so this is the true triangle inequality.
(assert (fp.lt (wide c) (fp.add RNE (wide a) (wide b))))
(assert (fp.isZero area))

(check-sat)
