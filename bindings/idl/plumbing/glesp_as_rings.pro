; Internal. The rings of a map structure, or of an array of them, as DOUBLE and LONG.
; NSIDE is 0 unless the maps are HEALPix's, and LISTED is 0 unless their grid is from colatitudes.
; They are T, Q and U, or some of those, unless /MANY is set.
pro glesp_as_rings, maps, x, nphi, nside, nested, listed, many=many
  compile_opt idl2, hidden
  on_error, 2
  tags = size(maps, /type) eq 8 ? tag_names(maps) : ''
  if total(tags eq 'T_SKY' or tags eq 'X_SKY' or tags eq 'Y_SKY') ne 3 then $
    message, 'glesp: a map must be a structure with t_sky, x_sky and y_sky', /noname
  if n_elements(maps) gt 3 && ~keyword_set(many) then $
    message, 'glesp: give T, [Q, U] or [T, Q, U]', /noname
  x = glesp_as_real(maps[0].x_sky, 'x_sky')
  counts = glesp_as_real(maps[0].y_sky, 'y_sky')
  nphi = long(counts)
  if ~array_equal(nphi, counts) || min(nphi) lt 0 then $
    message, 'glesp: y_sky must hold numbers of pixels', /noname
  if total(nphi, /integer) ne n_elements(maps[0].t_sky) then $
    message, 'glesp: t_sky has ' + strtrim(n_elements(maps[0].t_sky), 2) + $
             ' pixels, but y_sky adds up to ' + strtrim(total(nphi, /integer), 2), /noname
  nside = total(tags eq 'NSIDE') ? long(maps.nside) : 0L
  nested = total(tags eq 'NESTED') ? long(maps.nested ne 0) : 0L
  if min(nested) ne max(nested) then message, 'glesp: the maps are on different grids', /noname
  nside = nside[0]
  nested = nested[0]
  is_listed = total(tags eq 'RINGS') gt 0
  listed = is_listed ? glesp_as_real(maps[0].rings, 'rings') : 0
  if is_listed && n_elements(listed) ne 4 * n_elements(x) then $
    message, 'glesp: rings must hold theta, nphi, phi0 and area of each ring', /noname
  for k = 1, n_elements(maps) - 1 do $
    if ~array_equal(maps[k].x_sky, x) || ~array_equal(maps[k].y_sky, nphi) || $
       (is_listed && ~array_equal(maps[k].rings, listed)) then $
      message, 'glesp: the maps are on different grids', /noname
end
