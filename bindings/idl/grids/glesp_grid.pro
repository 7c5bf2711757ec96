;+
; NAME:
;   GLESP_GRID
; PURPOSE:
;   Makes a map of zeros on Gauss-Legendre rings.
; CALLING SEQUENCE:
;   map = glesp_grid(nx, np, KIND=, NMIN=, WEIGHT=)
; INPUTS:
;   nx: The number of rings.
;   np: The most pixels in a ring.
; KEYWORD PARAMETERS:
;   KIND: One of 'N' (the default), 'A', 'S'.
;   NMIN: The number of pixels at the poles of grids A and S.
; OUTPUTS:
;   map: A map structure.
; OPTIONAL OUTPUTS:
;   WEIGHT: Each ring's quadrature weight.
;-
function glesp_grid, nx, np, kind=kind, nmin=nmin, weight=weight
  compile_opt idl2
  on_error, 2
  letter = strupcase(string(glesp_as_text(kind, 'kind', /optional)))
  code = letter eq '' ? 0L : long((where(letter eq ['N', 'A', 'S']))[0])
  if code lt 0 then message, "glesp: kind is '" + letter + "', but must be 'N', 'A' or 'S'", /noname
  rings = glesp_as_long(nx, 'nx')
  if rings lt 1 then message, 'glesp: nx must be at least 1', /noname
  x = dblarr(rings)
  weight = dblarr(rings)
  nphi = lonarr(rings)
  glesp_call, 'grid', code, glesp_as_long(np, 'np'), glesp_as_long(nmin, 'nmin', default=0), $
              x, weight, nphi
  return, glesp_as_maps(dblarr(total(nphi, /integer)), x, nphi)
end
