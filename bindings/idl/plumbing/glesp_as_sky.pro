; Internal. The same as glesp_as_array for 1 to 3 fields, which lie along one more dimension.
function glesp_as_sky, value, name, type, rank, optional=optional
  compile_opt idl2, hidden
  on_error, 2
  if size(value, /type) eq 8 && rank eq 1 then glesp_as_rings, value
  sky = glesp_as_array(value, name, type, rank + 1, optional=optional)
  if glesp_fields_of(sky, rank) gt 3 then message, 'glesp: ' + name + ' has over 3 fields', /noname
  return, sky
end
