; Internal. Room for the fields of a sky.
function glesp_new_sky, type, shape, fields
  compile_opt idl2, hidden
  on_error, 2
  if fields lt 1 || fields gt 3 then message, 'glesp: fields must be 1, 2 or 3', /noname
  return, glesp_new_array(type, [shape, fields])
end
