; Internal. Real numbers of any type as DOUBLE. NAME is for the error.
function glesp_as_real, value, name, scalar=scalar
  compile_opt idl2, hidden
  on_error, 2
  if total(size(value, /type) eq [1, 2, 3, 4, 5, 12, 13, 14, 15]) eq 0 then $
    message, 'glesp: ' + name + ' is ' + size(value, /tname) + ', but must be real', /noname
  if ~keyword_set(scalar) then return, double(value)
  if n_elements(value) ne 1 then message, 'glesp: ' + name + ' must be one number', /noname
  return, double(value[0])
end
