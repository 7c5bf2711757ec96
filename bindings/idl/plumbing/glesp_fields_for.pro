; Internal. One spectrum describes temperature alone.
function glesp_fields_for, nspec
  compile_opt idl2, hidden
  return, nspec eq 1 ? 1 : 3
end
