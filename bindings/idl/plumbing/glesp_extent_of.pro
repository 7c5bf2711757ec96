; Internal. The extents of an array along some axes. IDL drops the last ones if they are 1.
function glesp_extent_of, array, axes
  compile_opt idl2, hidden
  if size(array, /type) eq 2 && size(array, /n_dimensions) eq 0 then return, 0LL * axes
  return, ([long64(size(array, /dimensions)) > 1, replicate(1LL, 8)])[axes]
end
