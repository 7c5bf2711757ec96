; Internal. The object for the number that a call gave. It has the rings of the object PARENT.
function glesp_handle_of, cell, kind, parent
  compile_opt idl2, hidden
  on_error, 2
  number = cell[0]
  rings = 0
  if kind eq 'grid' then begin
    nx = (nside = (numbering = [0L]))
    glesp_call, 'c_grid_nx', number, nx, /quiet
    glesp_call, 'c_grid_nside', number, nside, /quiet
    glesp_call, 'c_grid_numbering', number, numbering, /quiet
    x = dblarr(nx[0])
    nphi = lonarr(nx[0])
    theta = (phi0 = (area = x))
    is_plain = [0L]
    glesp_call, 'c_grid_colatitudes', number, nx, theta, nphi, phi0, area, is_plain, /quiet
    listed = is_plain[0] ? 0 : [[theta], [double(nphi)], [phi0], [area]]
    glesp_call, 'c_grid_rings', number, nx, x, 0S, nphi, /quiet
    rings = {x_sky: x, y_sky: nphi, nside: nside[0], nested: long(numbering[0] eq 1), $
             listed: listed}
  endif else if kind eq 'reader' then begin
    npix = (grid = [0LL])
    glesp_call, 'c_reader_npix', number, npix, /quiet
    if npix[0] gt 0 then begin
      glesp_call, 'c_reader_grid', number, grid, /quiet
      rings = glesp_rings_of(glesp_handle_of(grid, 'grid'))
    endif
  endif else if n_elements(parent) ne 0 then parent->describe, rings=rings
  return, obj_new('glesp_handle', number, kind, rings)
end
