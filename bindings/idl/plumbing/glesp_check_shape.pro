; Internal. Refuses an array that is present, but does not start with these dimensions.
pro glesp_check_shape, array, shape, name
  compile_opt idl2, hidden
  on_error, 2
  own = glesp_extent_of(array, lindgen(n_elements(shape)))
  if own[0] eq 0 || array_equal(own, shape) then return
  message, 'glesp: ' + name + ' has the dimensions [' + strjoin(strtrim(own, 2), ', ') + $
           '], but needs [' + strjoin(strtrim(shape, 2), ', ') + ']', /noname
end
