; How wrong can binary32 get the Doppler shift -c f / (c + u)^2,
; where c = 331.4 + 0.6 t is the speed of sound at t degrees Celsius?
(declare-const u Float32)
(declare-const f Float32)
(declare-const t Float32)

(define-fun num ((x Real)) Float32 ((_ to_fp 8 24) RNE x))
(define-fun wide ((x Float32)) Float64 ((_ to_fp 11 53) RNE x))
(assert (fp.leq (num (- 100)) u (num 100)))
(assert (fp.leq (num 20) f (num 20000)))
(assert (fp.leq (num (- 30)) t (num 50)))

(define-fun computed () Float32
  (let ((c (fp.add RNE (num 331.4) (fp.mul RNE (num 0.6) t))))
    (let ((s (fp.add RNE c u)))
      (fp.div RNE (fp.mul RNE (fp.neg c) f) (fp.mul RNE s s)))))

; The same steps in binary64 stand for the true value.
(define-fun reference () Float64
  (let ((c (fp.add RNE (wide (num 331.4))
                       (fp.mul RNE (wide (num 0.6)) (wide t)))))
    (let ((s (fp.add RNE c (wide u))))
      (fp.div RNE (fp.mul RNE (fp.neg c) (wide f)) (fp.mul RNE s s)))))

(maximize (fp.abs (fp.sub RNE (wide computed) reference)) :id error)
(check-sat)
