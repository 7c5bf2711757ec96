; Internal. The number of fields of a sky, if each has RANK dimensions.
function glesp_fields_of, sky, rank
  compile_opt idl2, hidden
  return, glesp_extent_of(sky, rank)
end
