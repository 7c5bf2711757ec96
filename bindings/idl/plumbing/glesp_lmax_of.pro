; Internal. The lmax of so many coefficients. If none fits, the library says so.
function glesp_lmax_of, nalm
  compile_opt idl2, hidden
  return, long64((sqrt(8d * nalm + 1) - 3) / 2) > 0
end
