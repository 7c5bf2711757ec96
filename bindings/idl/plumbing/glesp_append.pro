; Internal. Adds the result for one field to those of the fields before it.
pro glesp_append, results, result, field
  compile_opt idl2, hidden
  if field eq 0 then results = result $
  else results = n_elements(result) eq 1 ? [results, result] : [[results], [result]]
end
