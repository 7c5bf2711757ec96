;+
; NAME:
;   GLESP_LIBRARY
; PURPOSE:
;   Finds the shared library: GLESP_LIBRARY if that is set, else the copy that came with this file,
;   else whichever the system's loader finds.
; CALLING SEQUENCE:
;   path = glesp_library()
; OUTPUTS:
;   path: The library's path or name.
;-
function glesp_library
  compile_opt idl2
  chosen = getenv('GLESP_LIBRARY')
  if chosen ne '' then return, chosen

  name = !version.os eq 'darwin' ? 'libglesp.1.dylib' : 'libglesp.so.1'
  here = file_dirname((routine_info('glesp_library', /functions, /source)).path)
  beside = here + '/../../target/release/' + name
  return, file_test(beside, /noexpand_path) ? beside : name
end
