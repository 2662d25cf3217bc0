! The same as adjoint.c, with tangents of the shape (cells, species) and adjoints of (species, cells).
program host
  use decay_chemistry
  implicit none
  integer, parameter :: dp = kind(1d0), cells = 37
  type(decay_solver) :: solver
  real(dp) :: conditions(decay_conditions, cells), by_cell(decay_species, cells), by_species(cells, decay_species)
  real(dp) :: tangents(cells, decay_species, 2), changes(cells, decay_reactions, 2)
  real(dp) :: adjoints(decay_species, cells, 1), sums(decay_reactions, cells, 1)
  integer :: a, loss, cell, failed

  a = decay_species_index("A")
  loss = decay_reaction_index("loss")
  do cell = 1, cells
    call decay_default_conditions(298d0, 101325d0, conditions(:, cell))
    if (cell /= 4) conditions(decay_condition_index("j:A"), cell) = 0.05d0*cell
  end do
  by_cell = 0
  by_cell(a, :) = 1
  by_species = transpose(by_cell)
  tangents = 0
  tangents(:, a, 1) = 1
  changes = 0
  changes(:, loss, 2) = 1
  adjoints(:, :, 1) = by_cell
  sums = 0

  call solver%create(decay_options(rtol=1d-9, atol=1d-12))
  call solver%advance(by_species, transpose(conditions), 1d0, failed, layout=decay_species_major, &
                      tangents=tangents, rates=changes)
  if (failed /= 1) error stop 1
  call solver%advance(by_cell, conditions, 1d0, failed, adjoints=adjoints, rates=sums)
  if (failed /= 1) error stop 2
  call solver%destroy()
  print "(a)", decay_reaction_label(loss)
  do cell = 1, cells
    print "(4es22.13)", tangents(cell, a, :), adjoints(a, cell, 1), sums(loss, cell, 1)
  end do
end program
