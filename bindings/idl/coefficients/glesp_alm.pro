;+
; NAME:
;   GLESP_ALM
; PURPOSE:
;   Makes coefficients that are zero.
; CALLING SEQUENCE:
;   alm = glesp_alm(lmax [, fields])
; INPUTS:
;   lmax: The highest multipole.
;   fields: 1 for T (the default), 2 for E and B, or 3 for all.
; OUTPUTS:
;   alm: DCOMPLEX [nalm, fields].
;-
function glesp_alm, lmax, fields
  compile_opt idl2
  on_error, 2
  nalm = glesp_coefficient_count(glesp_as_long(lmax, 'lmax'))
  return, glesp_new_sky(9, [nalm], glesp_as_long(fields, 'fields', default=1))
end
