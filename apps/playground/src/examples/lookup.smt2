; Can this lookup read past a table of 10 gains, for a reading below its limit?
;
;   if (0 <= s.level && s.level < s.limit) gain = table[(int) (s.level * 10 / s.limit)];
(declare-datatype Sensor ((sensor (level Float32) (limit Float32))))
(declare-const s Sensor)
(declare-const table (Array Int Float32))
(declare-const index Int)
(define-const ten Float32 ((_ to_fp 8 24) RNE 10))

(assert (fp.leq (_ +zero 8 24) (level s)))
(assert (fp.lt (level s) (limit s) ten))
(assert (= index (bv2nat ((_ fp.to_ubv 8) RTZ (fp.div RNE (fp.mul RNE (level s) ten) (limit s))))))
(assert (fp.lt (select table 0) (select table index)))
(assert (>= index 10))

(check-sat)
