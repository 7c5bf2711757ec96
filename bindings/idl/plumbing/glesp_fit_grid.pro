; Internal. Each ring's cos(theta) and first longitude, in the order of a map.
function glesp_places_of, rings
  compile_opt idl2, hidden
  nx = n_elements(rings.x_sky)
  if n_elements(rings.listed) eq 1 then return, [rings.x_sky, dblarr(nx)]
  return, [cos(rings.listed[0:nx - 1]), rings.listed[2 * nx:3 * nx - 1]]
end

; Internal. Refuses a map that carries another grid than SOURCE, which is an object or a map. If only
; HEALPix's numbering differs, PIXELS, the copy of its pixels, gets that of SOURCE.
pro glesp_fit_grid, pixels, map, name, source, source_name
  compile_opt idl2, hidden
  on_error, 2
  own = glesp_rings_of(map)
  other = glesp_rings_of(source)
  if size(own, /type) ne 8 || size(other, /type) ne 8 then return
  if own.nside gt 0 && own.nside eq other.nside then begin
    if own.nested eq other.nested then return
    npix = 12LL * own.nside * own.nside
    for start = 0LL, n_elements(pixels) - npix, npix do begin
      field = pixels[start:start + npix - 1]
      glesp_call, 'c_reorder', own.nested, other.nested, field, npix, /quiet
      pixels[start] = field
    endfor
    return
  endif
  ; Rings that have been through a FLOAT are the same rings.
  is_same = own.nside eq other.nside && n_elements(own.y_sky) eq n_elements(other.y_sky)
  is_same = is_same && array_equal(own.y_sky, other.y_sky) && $
            max(abs(glesp_places_of(own) - glesp_places_of(other))) lt 1d-6
  if ~is_same then $
    message, 'glesp: ' + name + ' is on another grid than ' + source_name, /noname
end
