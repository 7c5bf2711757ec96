! A program that passes no status. The module itself refuses the second call.
program careless
  use glesp
  implicit none
  real(glesp_dp) :: beam(9), map(4) = 1
  call glesp_gaussian_beam(0.01d0, beam)
  print '(a)', 'before'
  call glesp_apply_mask(map, beam)
  print '(a)', 'after'
end program careless
