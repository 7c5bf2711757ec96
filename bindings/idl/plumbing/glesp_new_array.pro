; Internal. Room for an output. A size below 1 is left for the library to refuse.
function glesp_new_array, type, shape
  compile_opt idl2, hidden
  on_error, 2
  return, make_array(dimension=shape > 1, type=type)
end
