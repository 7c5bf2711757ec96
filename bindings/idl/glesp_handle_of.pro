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
    glesp_call, 'c_grid_rings', number, nx, x, 0S, nphi, /quiet
    rings = {x_sky: x, y_sky: nphi, nside: nside[0], nested: long(numbering[0] eq 1)}
  endif else if n_elements(parent) ne 0 then parent->describe, rings=rings
  return, obj_new('glesp_handle', number, kind, rings)
end
