; Internal. The number of map structures, or of the columns of an array.
function glesp_count_fields, value
  compile_opt idl2, hidden
  if size(value, /type) eq 8 then return, n_elements(value)
  return, size(value, /n_dimensions) eq 2 ? glesp_extent_of(value, 1) : 1
end
