! gfortran -o objective objective.f90
! train minimize -lower -5 -upper 5 -dim 2 -evals 500 -- ./objective
program objective
  use iso_fortran_env, only: output_unit, real64
  implicit none
  real(real64) :: x, y
  integer :: status
  do
    read (*, *, iostat=status) x, y
    if (status /= 0) exit
    write (*, '(*(ES26.17E3))') 3 + (x - 1)**2 + (y + 2)**2
    flush (output_unit)
  end do
end program
