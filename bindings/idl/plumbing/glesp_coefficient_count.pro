; Internal. The number of coefficients up to LMAX, which must be within the library's limits.
function glesp_coefficient_count, lmax
  compile_opt idl2, hidden
  on_error, 2
  nalm = [0LL]
  glesp_call, 'nalm', long(lmax), nalm, /quiet
  return, nalm[0]
end
