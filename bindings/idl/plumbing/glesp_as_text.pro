; Internal. A string as bytes; with /OPTIONAL, none counts as empty. With /PATH, ~ is the home folder.
function glesp_as_text, value, name, optional=optional, path=path
  compile_opt idl2, hidden
  on_error, 2
  if n_elements(value) eq 0 && keyword_set(optional) then return, [0B]
  if size(value, /type) ne 7 || n_elements(value) ne 1 then $
    message, 'glesp: ' + name + ' must be one string', /noname
  text = value[0]
  if keyword_set(path) && strmid(text, 0, 2) eq '~/' then text = getenv('HOME') + strmid(text, 1)
  return, [byte(text), 0B]
end
