;+
; NAME:
;   G_READ_FITS_MAP
; PURPOSE:
;   Reads the first map of a GLESP file, as iSAP asks for it.
; CALLING SEQUENCE:
;   g_read_fits_map, file, t, x, nphi
; INPUTS:
;   file: The name of the file.
; OUTPUTS:
;   t: The pixels, FLOAT or DOUBLE as in the file.
;   x: Each ring's cos(theta), of the same type.
;   nphi: Each ring's number of pixels.
;-
pro g_read_fits_map, file, t, x, nphi
  compile_opt idl2
  on_error, 2
  path = glesp_as_text(file, 'file', /path)
  sizes = lon64arr(4)
  glesp_call, 'map_sizes', path, sizes, bytarr(80), /quiet
  x = dblarr(sizes[1])
  nphi = lonarr(sizes[1])
  pixels = dblarr(sizes[2], sizes[0], /nozero)
  glesp_call, 'read_maps', path, x, nphi, pixels
  is_double = sizes[3] ne 0
  t = is_double ? pixels[*, 0] : float(pixels[*, 0])
  if ~is_double then x = float(x)
end
