! Takes each cell through one call of KPP's discrete adjoint, forward and backward, with rates
! computed once and the solver told that the system is autonomous. Only the loop over cells is timed.
program adjoint
  use model_Parameters
  use model_Global
  use model_Monitor, only: SPC_NAMES
  use model_Initialize, only: Initialize
  use model_Rates, only: Update_RCONST
  use model_Integrator, only: INTEGRATE_ADJ
  implicit none

  integer :: cell_count, method, keeps_factors, cell, species
  integer :: place(NVAR), controls(20), counts(20)
  integer(8) :: steps
  real(dp) :: seconds, relative, absolute, started, ended, settings(20), outcome(20), unused(NVAR, 1)
  real(dp), allocatable :: temperatures(:), suns(:), given(:, :), states(:, :), adjoints(:, :)
  character(len=64) :: name

  ! The second and the third setting are the largest step and the first.
  settings = 0
  read (*, *) cell_count, seconds, method, relative, absolute, settings(2:3), keeps_factors
  do species = 1, NVAR
    read (*, *) name
    place(species) = findloc(SPC_NAMES == name, .true., 1)
  end do
  allocate (temperatures(cell_count), suns(cell_count), given(NVAR, cell_count))
  allocate (states(NVAR, cell_count), adjoints(NVAR, cell_count))
  open (10, file='cells.bin', access='stream', status='old')
  read (10) temperatures, suns, given
  states(place, :) = given
  read (10) given
  adjoints(place, :) = given

  call Initialize()
  RTOL = relative
  ATOL = absolute
  unused = 1  ! the tolerances of the continuous adjoint
  controls = 0
  controls(1) = 1    ! autonomous
  controls(2) = 1    ! scalar tolerances
  controls(3) = method
  controls(7) = 2    ! the discrete adjoint
  controls(8) = keeps_factors
  controls(15) = -1  ! no rate updates inside the solver

  steps = 0
  call cpu_time(started)
  do cell = 1, cell_count
    TEMP = temperatures(cell)
    SUN = suns(cell)
    call Update_RCONST()
    call INTEGRATE_ADJ(1, states(:, cell), adjoints(:, cell), 0.0_dp, seconds, unused, unused, &
                       ICNTRL_U=controls, RCNTRL_U=settings, ISTATUS_U=counts, RSTATUS_U=outcome)
    if (outcome(1) < seconds*(1 - 1d-12)) error stop 'KPP failed in a cell'
    steps = steps + counts(3)
  end do
  call cpu_time(ended)

  open (11, file='result.bin', access='stream', status='replace')
  write (11) adjoints(place, :)
  print *, ended - started, steps
end program adjoint
