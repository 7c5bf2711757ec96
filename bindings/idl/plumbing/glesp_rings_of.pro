; Internal. The rings of an object or of a map, in a structure. What has no grid gives 0.
function glesp_rings_of, source
  compile_opt idl2, hidden
  on_error, 2
  rings = 0
  if size(source, /type) eq 11 then source[0]->describe, rings=rings
  if size(source, /type) ne 8 then return, rings
  if total(tag_names(source) eq 'X_SKY') eq 0 then return, 0
  ; A batch may have more maps than a sky.
  if n_elements(source) gt 3 then return, glesp_rings_of(source[0])
  glesp_as_rings, source, x, nphi, nside, nested, listed
  return, {x_sky: x, y_sky: nphi, nside: nside, nested: nested, listed: listed}
end
