;+
; NAME:
;   GLESP_POLALM
; PURPOSE:
;   Finds the coefficients T, [E, B] or [T, E, B] of the maps T, [Q, U] or [T, Q, U].
; CALLING SEQUENCE:
;   alm = glesp_polalm(maps, lmax, ITERATIONS=, /APPENDIX, /GC, /IAU)
; INPUTS:
;   maps: One, two or three map structures.
;   lmax: The highest multipole, or a plan from glesp_plan.
; KEYWORD PARAMETERS:
;   ITERATIONS: The number of correction steps after one pass. Without it the analysis is exact.
;   APPENDIX: E and B have the opposite sign.
;   GC: The coefficients are Kamionkowski's G and C.
;   IAU: U has the IAU's sign. A plan has these three conventions of its own.
; OUTPUTS:
;   alm: DCOMPLEX [nalm, fields].
;-
function glesp_polalm, maps, lmax, iterations=iterations, appendix=appendix, gc=gc, iau=iau
  compile_opt idl2
  on_error, 2
  if glesp_is_plan(lmax, appendix, gc, iau) then $
    return, glesp_plain_polalm(lmax, maps, iterations=iterations)
  glesp_as_rings, maps, x, nphi, nside, nested, listed
  if nside gt 0 || n_elements(listed) gt 1 then begin
    plan = glesp_plan(maps, lmax, appendix=appendix, gc=gc, iau=iau)
    return, glesp_plain_polalm(plan, maps, iterations=iterations)
  endif
  alm = glesp_alm(lmax, n_elements(maps))
  glesp_call, 'polalm', x, nphi, glesp_as_real(maps.t_sky, 't_sky'), glesp_as_long(lmax, 'lmax'), $
              alm, glesp_convention(appendix, gc, iau), $
              glesp_as_long(iterations, 'iterations', default=-1)
  return, alm
end
