; Internal. A name or a number, or several, as the bytes of a list. None counts as empty.
function glesp_as_selection, value, name
  compile_opt idl2, hidden
  on_error, 2
  if n_elements(value) eq 0 then return, [0B]
  if size(value, /type) eq 7 then return, glesp_as_text(strjoin(value, ','), name)
  return, glesp_as_text(strjoin(strtrim(glesp_as_array(value, name, 3, 1), 2), ','), name)
end
