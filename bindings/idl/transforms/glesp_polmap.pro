;+
; NAME:
;   GLESP_POLMAP
; PURPOSE:
;   Makes the maps T, [Q, U] or [T, Q, U] of the coefficients T, [E, B] or [T, E, B].
; CALLING SEQUENCE:
;   maps = glesp_polmap(alm, grid, /APPENDIX, /GC, /IAU)
; INPUTS:
;   alm: Complex [nalm] or [nalm, fields].
;   grid: A map structure whose rings are used, or a plan from glesp_plan.
; KEYWORD PARAMETERS:
;   APPENDIX: E and B have the opposite sign.
;   GC: The coefficients are Kamionkowski's G and C.
;   IAU: U has the IAU's sign. A plan has these three conventions of its own.
; OUTPUTS:
;   maps: One, two or three map structures.
;-
function glesp_polmap, alm, grid, appendix=appendix, gc=gc, iau=iau
  compile_opt idl2
  on_error, 2
  if glesp_is_plan(grid, appendix, gc, iau) then return, glesp_plain_polmap(grid, alm)
  coefficients = glesp_as_alm(alm, lmax, fields)
  glesp_as_rings, grid, x, nphi, nside, nested, listed
  if nside gt 0 || n_elements(listed) gt 1 then $
    return, glesp_plain_polmap(glesp_plan(grid, lmax, appendix=appendix, gc=gc, iau=iau), alm)
  pixels = dblarr(total(nphi, /integer), fields, /nozero)
  glesp_call, 'polmap', lmax, temporary(coefficients), x, nphi, pixels, $
              glesp_convention(appendix, gc, iau)
  return, glesp_as_maps(pixels, x, nphi)
end
