; Internal. A copy of an array, or of the pixels of map structures, with this type code and at most
; RANK dimensions. With /OPTIONAL, none gives the INT that the library takes for an absent array.
function glesp_as_array, value, name, type, rank, optional=optional
  compile_opt idl2, hidden
  on_error, 2
  if n_elements(value) eq 0 && keyword_set(optional) then return, 0S
  if size(value, /type) eq 8 then begin
    if total(tag_names(value) eq 'T_SKY') eq 0 then $
      message, 'glesp: ' + name + ' is a structure without t_sky', /noname
    return, glesp_as_array(value.t_sky, name, type, rank)
  endif
  if size(value, /n_dimensions) gt rank && max(glesp_extent_of(value, rank + [0, 1, 2])) gt 1 then $
    message, 'glesp: ' + name + ' has more than ' + strtrim(rank, 2) + ' dimensions', /noname
  if type eq 9 then begin
    ; A real [nalm, 2] of (re, im) would pass for E and B, so nothing real is converted.
    if size(value, /type) ne 6 && size(value, /type) ne 9 then message, /noname, $
      'glesp: ' + name + ' is ' + size(value, /tname) + ', but must be COMPLEX or DCOMPLEX'
    return, dcomplex(value)
  endif
  numbers = glesp_as_real(value, name)
  if type eq 5 then return, numbers
  whole = type eq 3 ? long(numbers) : long64(numbers)
  if ~array_equal(whole, numbers) then message, 'glesp: ' + name + ' must hold integers', /noname
  return, whole
end
