; Internal. Pixels as map structures on the grid of SOURCE, which is an object or a map. They stay
; an array if it has no grid, or another number of pixels. With /ZERO the result is a map of zeros.
function glesp_maps_of, pixels, source, zero=zero
  compile_opt idl2, hidden
  on_error, 2
  rings = glesp_rings_of(source)
  if size(rings, /type) ne 8 then return, pixels
  npix = total(rings.y_sky, /integer)
  if keyword_set(zero) then pixels = dblarr(npix)
  if glesp_extent_of(pixels, 0) ne npix then return, pixels
  maps = glesp_as_maps(pixels, rings.x_sky, rings.y_sky, rings.nside, rings.nested, rings.listed)
  return, size(pixels, /n_dimensions) gt 2 ? reform(maps, (size(pixels, /dimensions))[1:*]) : maps
end
