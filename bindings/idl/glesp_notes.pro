;+
; NAME:
;   GLESP_NOTES
; PURPOSE:
;   Tells what the last operation assumed, chose or dropped. Each note was also printed, unless
;   !QUIET is set.
; CALLING SEQUENCE:
;   notes = glesp_notes(COUNT=)
; OUTPUTS:
;   notes: An array of strings, or '' if there is no note.
; OPTIONAL OUTPUTS:
;   COUNT: The number of notes.
;-
function glesp_notes, count=count
  compile_opt idl2
  common glesp_last_call, notes
  count = (n_elements(notes) - 1) > 0
  return, count gt 0 ? notes[1:*] : ''
end
