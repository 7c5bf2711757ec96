; Internal. An object of this kind. A map structure stands for its grid.
function glesp_as_handle, value, name, kind
  compile_opt idl2, hidden
  on_error, 2
  if kind eq 'grid' && size(value, /type) ne 11 then begin
    glesp_as_rings, value, x, nphi, nside, nested, listed, /many
    cell = [0LL]
    if nside gt 0 then glesp_call, 'c_grid_healpix', nside, nested, cell, /quiet $
    else if n_elements(listed) gt 1 then begin
      listed = reform(listed, n_elements(x), 4)
      glesp_call, 'c_grid_from_colatitudes', long(n_elements(x)), listed[*, 0], $
                  long(listed[*, 1]), listed[*, 2], listed[*, 3], cell, /quiet
    endif else glesp_call, 'c_grid_from_rings', long(n_elements(x)), x, nphi, cell, /quiet
    return, glesp_handle_of(cell, 'grid')
  endif
  own = ''
  if size(value, /type) eq 11 && n_elements(value) eq 1 then $
    if obj_valid(value[0]) && obj_isa(value[0], 'glesp_handle') then value[0]->describe, kind=own
  if own ne kind then $
    message, 'glesp: ' + name + ' must be a ' + kind + ' that has not been destroyed', /noname
  return, value[0]
end
