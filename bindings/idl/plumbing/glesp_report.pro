; Internal. Turns the code of a call into an IDL error. After a call that succeeded it shows the
; library's notes and keeps them for glesp_notes, unless the call was /QUIET.
pro glesp_report, code, quiet=quiet
  compile_opt idl2, hidden
  common glesp_last_call, notes
  on_error, 2
  text = bytarr(2048)
  if code ne 0 then begin
    ignored = call_external(glesp_library(), 'glesp_idl_message', [1LL, n_elements(text)], text)
    message, 'glesp: ' + string(text), /noname
  endif
  if keyword_set(quiet) then return
  notes = ['']
  repeat begin
    ignored = call_external(glesp_library(), 'glesp_idl_note', [3LL, 1, 1, n_elements(text)], $
                            long(n_elements(notes) - 1), text)
    if text[0] ne 0 then begin
      notes = [notes, string(text)]
      message, 'glesp: ' + string(text), /informational, /noname
    endif
  endrep until text[0] eq 0
end
