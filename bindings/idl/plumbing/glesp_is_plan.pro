; Internal. Whether a transform was given a plan. The plan then fixes the conventions.
function glesp_is_plan, value, appendix, gc, iau
  compile_opt idl2, hidden
  on_error, 2
  if size(value, /type) ne 11 then return, 0
  if glesp_convention(appendix, gc, iau) ne 0 then $
    message, 'glesp: with a plan, give /APPENDIX, /GC and /IAU to glesp_plan', /noname
  return, 1
end
