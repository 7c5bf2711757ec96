;+
; NAME:
;   GLESP_READ_SPECTRA
; PURPOSE:
;   Reads spectra as C_l.
; CALLING SEQUENCE:
;   cl = glesp_read_spectra(file, /CL, /DL, COLUMNS=, EXTENSION=, SELECT=, T0=)
; INPUTS:
;   file: The name of the file.
; KEYWORD PARAMETERS:
;   CL, DL: What a file holds that does not tell, as the tools' -Cl and -Dl.
;   COLUMNS: The columns of a file that does not name them, such as 'l,TT,-,EE'.
;   EXTENSION: The name of the extension, or its number from 1.
;   SELECT: The names or numbers of the columns to read, of a file that names them.
;   T0: The temperature by whose square the file's D_l is divided, if the file does not tell.
; OUTPUTS:
;   cl: [lmax + 1, nspec]: TT, EE, BB, TE, TB and EB, up to the last that the file has.
;-
function glesp_read_spectra, file, cl=is_cl, dl=is_dl, columns=columns, extension=extension, $
                             select=select, t0=t0
  compile_opt idl2
  on_error, 2
  if keyword_set(is_cl) && keyword_set(is_dl) then message, 'glesp: give /CL or /DL', /noname
  form = keyword_set(is_cl) ? 'cl' : keyword_set(is_dl) ? 'dl' : 'file'
  return, glesp_plain_read_spectra(file, form=form, columns=columns, extension=extension, $
                                   select=select, t0=t0)
end
