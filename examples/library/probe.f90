! Prints the same four numbers as probe.cpp.
program probe
  use, intrinsic :: iso_fortran_env, only: error_unit, dp => real64
  use fsi_analytic
  implicit none
  real(dp), parameter :: t = 0.3_dp
  real(dp) :: in_fluid(3, 1), in_wall(3, 1), normal(3, 1)
  real(dp) :: velocity(3, 1), pressure(1), traction(3, 1), piola(3, 3, 1)
  type(fsia_case) :: exact
  character(4096) :: path
  integer :: stat

  in_fluid(:, 1) = [0.2_dp, 0.0_dp, 0.5_dp]
  in_wall(:, 1) = [0.8_dp, 0.0_dp, 0.5_dp]
  normal(:, 1) = [0.0_dp, 0.0_dp, 1.0_dp]

  call get_command_argument(1, path)
  call exact%load(path, stat=stat)
  if (stat /= fsia_ok) then
    write (error_unit, '(a)') fsia_last_error()
    stop 2
  end if
  call exact%evaluate(fsia_fluid, fsia_velocity, in_fluid, t, velocity)
  call exact%evaluate(fsia_solid, fsia_pressure, in_wall, t, pressure)
  call exact%traction(fsia_solid, in_wall, normal, t, traction)
  call exact%evaluate(fsia_solid, fsia_piola_stress, in_wall, t, piola)
  call exact%free()
  print '(es24.16e3)', velocity(3, 1), pressure(1), traction(3, 1), piola(3, 1, 1)
end program
