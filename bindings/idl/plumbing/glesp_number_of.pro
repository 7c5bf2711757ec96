; Internal. The number by which the library knows an object, or 0 for the null object.
function glesp_number_of, handle
  compile_opt idl2, hidden
  number = 0LL
  if obj_valid(handle) then handle->describe, number=number
  return, number
end
