; Internal. The word for the code that a call gave.
function glesp_word_of, cell, words, codes
  compile_opt idl2, hidden
  return, (['none', words])[(where(codes eq cell[0]))[0] + 1]
end
