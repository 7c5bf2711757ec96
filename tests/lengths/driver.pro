; Runs each statement of idl.txt whole, and then with each extent one short.

function n, place, length
  common trial, short
  return, length - (place eq short)
end

function r, shape
  return, reform(0.5d + 1d-4 * dindgen(product(shape, /integer)), shape)
end

function c, shape
  return, reform(dcomplex(r(shape)), shape)
end

function i, shape
  return, 2 + lindgen(shape)
end

function j, shape
  return, 2 + l64indgen(shape)
end

; Maps that carry the grid, whatever their length.
function m, shape
  compile_opt idl2
  whole = glesp_grid(9, 18, kind='N')
  map = {t_sky: r(shape[0]), x_sky: whole.x_sky, y_sky: whole.y_sky, nx: whole.nx, np: whole.np}
  return, replicate(map, n_elements(shape) gt 1 ? shape[1] : 1)
end

function opened, name
  return, glesp_reader(name, name)
end

function new_draft
  return, glesp_part_create_draft('output')
end

pro driver, path
  compile_opt idl2
  common trial, short
  grid = glesp_grid_new('N', 9, 18)
  plan = glesp_plan(grid, 4)
  estimator = glesp_estimator(4, [2, 3, 5], m([162]))
  lines = strarr(file_lines(path))
  openr, unit, path, /get_lun
  readf, unit, lines
  for row = 1, n_elements(lines) - 1 do begin
    parts = strtok(lines[row], '|', /extract)
    labels = ['whole', strtok(parts[0], /extract)]
    for short = 0, n_elements(labels) - 1 do begin
      message, /reset
      if execute(parts[1], 1) then begin
        if short gt 0 && strpos(labels[short], '?') lt 0 then $
          print, parts[1] + ' takes a short ' + labels[short]
      endif else if short eq 0 || strpos(!error_state.msg, 'glesp: ') lt 0 then $
        print, parts[1] + ' ' + labels[short] + ': ' + !error_state.msg
    endfor
  endfor
  print, 'ok'
end
