; Internal. Coefficients [nalm] or [nalm, fields] as DCOMPLEX, with their lmax and number of fields.
function glesp_as_alm, alm, lmax, fields
  compile_opt idl2, hidden
  on_error, 2
  coefficients = glesp_as_array(alm, 'alm', 9, 8)
  nalm = glesp_extent_of(alm, 0)
  lmax = long(glesp_lmax_of(nalm))
  fields = n_elements(alm) / nalm
  if glesp_alm_index(lmax, lmax) + 1 ne nalm || fields gt 3 then $
    message, 'glesp: alm must be [nalm] or [nalm, 1 to 3], with nalm = (lmax+1)(lmax+2)/2', /noname
  return, coefficients
end
