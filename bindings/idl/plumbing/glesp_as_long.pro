; Internal. A number of any type as LONG, or DEFAULT if there is none. A fraction is cut off, as
; the tools do.
function glesp_as_long, value, name, default=default
  compile_opt idl2, hidden
  on_error, 2
  if n_elements(value) eq 0 && n_elements(default) ne 0 then return, long(default)
  number = glesp_as_real(value, name, /scalar)
  if ~finite(number) || abs(number) gt 2147483647d then $
    message, 'glesp: ' + name + ' does not fit a 32-bit integer', /noname
  return, long(number)
end
