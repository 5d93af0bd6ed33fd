; Can this program reach its alarm?
;
;   if (speed <= 30.0f && speed * time > 500.0f)
;     if (speed > 45.0f) alarm();
(declare-const speed Float32)
(declare-const time Float32)

(assert (! (fp.leq speed ((_ to_fp 8 24) RNE 30)) :named slow))
(assert (! (fp.gt (fp.mul RNE speed time) ((_ to_fp 8 24) RNE 500)) :named far))
(assert (! (fp.gt speed ((_ to_fp 8 24) RNE 45)) :named fast))

(check-sat)
