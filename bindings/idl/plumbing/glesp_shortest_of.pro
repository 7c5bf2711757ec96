; Internal. The length of the shortest of some arrays that are present, or 0 if none is.
function glesp_shortest_of, a, b, c, d
  compile_opt idl2, hidden
  lengths = [glesp_extent_of(a, 0), glesp_extent_of(b, 0)]
  if n_params() gt 2 then lengths = [lengths, glesp_extent_of(c, 0)]
  if n_params() gt 3 then lengths = [lengths, glesp_extent_of(d, 0)]
  return, max(lengths) eq 0 ? 0LL : min(lengths[where(lengths gt 0)])
end
