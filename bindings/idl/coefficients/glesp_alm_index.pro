;+
; NAME:
;   GLESP_ALM_INDEX
; PURPOSE:
;   Gives the place of (l, m) among coefficients in GLESP's order.
; CALLING SEQUENCE:
;   place = glesp_alm_index(l, m)
; INPUTS:
;   l, m: Numbers or arrays, with 0 <= m <= l.
; OUTPUTS:
;   place: l(l + 1)/2 + m.
;-
function glesp_alm_index, l, m
  compile_opt idl2
  on_error, 2
  if min(m ge 0 and m le l) eq 0 then message, 'glesp: m must be from 0 to l', /noname
  return, long64(l) * (long64(l) + 1) / 2 + long64(m)
end
