; Internal. One of those that glesp_count_fields counts.
function glesp_field_of, value, field
  compile_opt idl2, hidden
  return, size(value, /type) eq 8 ? value[field] : value[*, field]
end
