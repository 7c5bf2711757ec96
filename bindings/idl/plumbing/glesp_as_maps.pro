; Internal. Pixels [npix, fields] as one map structure for each field. HEALPix's have two more tags,
; and those on a grid from colatitudes have one.
function glesp_as_maps, pixels, x, nphi, nside, nested, listed
  compile_opt idl2, hidden
  npix = total(nphi, /integer)
  map = {t_sky: dblarr(npix), x_sky: x, y_sky: nphi, nx: long(n_elements(x)), np: max(nphi)}
  if keyword_set(nside) then map = create_struct(map, 'nside', nside, 'nested', nested)
  if n_elements(listed) gt 1 then map = create_struct(map, 'rings', listed)
  maps = replicate(temporary(map), n_elements(pixels) / npix)
  for k = 0, n_elements(maps) - 1 do maps[k].t_sky = pixels[k * npix:(k + 1) * npix - 1]
  return, maps
end
