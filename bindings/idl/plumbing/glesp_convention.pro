; Internal. The sum of the C interface's GLESP_CONVENTION_* for these keywords.
function glesp_convention, appendix, gc, iau
  compile_opt idl2, hidden
  return, 1L * keyword_set(appendix) + 2L * keyword_set(gc) + 4L * keyword_set(iau)
end
