; Internal. Temperature alone has one spectrum.
function glesp_spectra_for, fields
  compile_opt idl2, hidden
  return, fields eq 1 ? 1 : 6
end
