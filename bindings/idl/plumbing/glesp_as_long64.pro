; Internal. A whole number of any type as LONG64.
function glesp_as_long64, value, name
  compile_opt idl2, hidden
  on_error, 2
  ; A ULONG64 keeps its bits, as a seed must.
  if size(value, /type) eq 15 && name eq 'seed' then return, long64(value[0])
  if glesp_as_real(value, name, /scalar) ne double(long64(value[0])) then $
    message, 'glesp: ' + name + ' must be a whole number', /noname
  return, long64(value[0])
end
