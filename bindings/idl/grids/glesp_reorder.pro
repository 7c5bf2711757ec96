;+
; NAME:
;   GLESP_REORDER
; PURPOSE:
;   Changes HEALPix maps between RING and NESTED numbering.
; CALLING SEQUENCE:
;   maps = glesp_reorder(maps, numbering)
; INPUTS:
;   maps: One, two or three HEALPix map structures, which know their own numbering.
;   numbering: The one that they get: 'ring' or 'nested'.
; OUTPUTS:
;   maps: The same maps in that numbering.
;-
function glesp_reorder, maps, numbering
  compile_opt idl2
  on_error, 2
  glesp_as_rings, maps, x, nphi, nside, nested
  if nside eq 0 then message, 'glesp: maps must be HEALPix maps, with the tag nside', /noname
  result = glesp_plain_reorder(maps, nested ? 'nested' : 'ring', numbering)
  result.nested = glesp_as_choice(numbering, 'numbering', ['ring', 'nested'], [0, 1])
  return, result
end
