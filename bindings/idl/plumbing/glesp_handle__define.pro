; Internal. An object of the library, such as a plan. IDL frees it when no variable refers to it
; any more, and OBJ_DESTROY does so at once. RINGS describes its grid, if it has one.
function glesp_handle::init, number, kind, rings
  compile_opt idl2, hidden
  self.number = number
  self.kind = kind
  self.rings = ptr_new(rings)
  return, 1
end

pro glesp_handle::cleanup
  compile_opt idl2, hidden
  ptr_free, self.rings
  ignored = call_external(glesp_library(), 'glesp_idl_c_' + self.kind + '_free', [14LL, 1], $
                          self.number + 0LL)
end

pro glesp_handle::describe, number=number, kind=kind, rings=rings
  compile_opt idl2, hidden
  number = self.number
  kind = self.kind
  if arg_present(rings) then rings = *self.rings
end

pro glesp_handle__define
  compile_opt idl2, hidden
  ignored = {glesp_handle, number: 0LL, kind: '', rings: ptr_new()}
end
