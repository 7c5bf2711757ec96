; Internal. The code of one of some words, in upper or lower case.
function glesp_as_choice, value, name, words, codes
  compile_opt idl2, hidden
  on_error, 2
  word = string(glesp_as_text(value, name))
  place = (where(strupcase(word) eq strupcase(words)))[0]
  ; FITS headers write the frames by letter.
  letter = (where(strupcase(word) eq ['G', 'C', 'E']))[0]
  frame = (['', 'galactic', 'equatorial', 'ecliptic'])[letter + 1]
  if place lt 0 then place = (where(frame eq words))[0]
  if place lt 0 then message, /noname, $
    'glesp: ' + name + " is '" + word + "', but must be one of '" + strjoin(words, "', '") + "'"
  return, codes[place]
end
