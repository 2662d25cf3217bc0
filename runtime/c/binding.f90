! The solver for a Fortran host. index.h explains each procedure; here indices count from 1.
module mech_chemistry
  use, intrinsic :: iso_c_binding
  implicit none
  private

  integer, parameter, public :: mech_species = @species@, mech_conditions = @conditions@
  integer, parameter, public :: mech_ros2 = 0, mech_ros3 = 1, mech_rodas3 = 2, mech_rodas4 = 3
  ! Arrays of the shape (species, cells), or (cells, species).
  integer, parameter, public :: mech_cell_major = 0, mech_species_major = 1
  integer, parameter, public :: mech_ok = 0, mech_invalid_input = 1, mech_step_too_small = 2, &
    mech_too_many_steps = 3, mech_overflow = 4
! @if sensitivities
  integer, parameter, public :: mech_no_memory = 5, mech_reactions = @reactions@
! @end

  type, bind(c), public :: mech_options
    integer(c_int) :: method = mech_rodas3, clip = 0
    real(c_double) :: rtol = 1d-3, atol = 1, first_step = 1d-5, max_step = 0
    integer(c_long_long) :: max_steps = 100000
  end type

  type, bind(c), public :: mech_work
    integer(c_long_long) :: steps, rejected
    real(c_double) :: clipped
  end type

  ! Give each thread its own.
  type, public :: mech_solver
    type(c_ptr), private :: handle = c_null_ptr
  contains
    procedure :: create, destroy, set_atol, advance, last_failure, particle_shares
    procedure :: last_work => work_done
  end type

  type, bind(c) :: step_type
    integer(c_size_t) :: cells
    type(c_ptr) :: concentrations, conditions
    real(c_double) :: duration, start = 0
    integer(c_int) :: layout = mech_cell_major
    type(c_ptr) :: step_sizes = c_null_ptr, statuses = c_null_ptr
    type(c_funptr) :: vary = c_null_funptr
    type(c_ptr) :: context = c_null_ptr
  end type

! @if sensitivities
  type, bind(c) :: derivative_type
    type(c_ptr) :: concentrations, rates = c_null_ptr
  end type

  public :: mech_reaction_index, mech_reaction_label
! @end
  public :: mech_species_index, mech_condition_index, mech_species_name, mech_condition_name
  public :: mech_default_conditions, mech_default_concentrations

  abstract interface
    integer(c_int) function finder(name) bind(c)
      import
      character(kind=c_char), intent(in) :: name(*)
    end function
    type(c_ptr) function namer(index) bind(c)
      import
      integer(c_int), value :: index
    end function
! @if sensitivities
    integer(c_size_t) function sweeper(solver, step, derivatives, count) bind(c)
      import
      type(c_ptr), value :: solver
      type(step_type), intent(in) :: step
      type(derivative_type), intent(in) :: derivatives(*)
      integer(c_size_t), value :: count
    end function
! @end
  end interface
  procedure(finder), bind(c, name="mech_species_index") :: c_species_index
  procedure(finder), bind(c, name="mech_condition_index") :: c_condition_index
  procedure(namer), bind(c, name="mech_species_name") :: c_species_name
  procedure(namer), bind(c, name="mech_condition_name") :: c_condition_name
! @if sensitivities
  procedure(finder), bind(c, name="mech_reaction_index") :: c_reaction_index
  procedure(namer), bind(c, name="mech_reaction_label") :: c_reaction_label
  procedure(sweeper), bind(c, name="mech_advance_tangents") :: c_advance_tangents
  procedure(sweeper), bind(c, name="mech_advance_adjoints") :: c_advance_adjoints
! @end

  interface
    subroutine mech_default_conditions(temperature, pressure, conditions) bind(c)
      import
      real(c_double), value :: temperature, pressure
      real(c_double), intent(out) :: conditions(mech_conditions)
    end subroutine
    subroutine mech_default_concentrations(air, concentrations) bind(c)
      import
      real(c_double), value :: air
      real(c_double), intent(out) :: concentrations(mech_species)
    end subroutine
    type(c_ptr) function c_create(options) bind(c, name="mech_create")
      import
      type(mech_options), intent(in) :: options
    end function
    subroutine c_destroy(solver) bind(c, name="mech_destroy")
      import
      type(c_ptr), value :: solver
    end subroutine
    integer(c_int) function c_set_atol(solver, species, atol) bind(c, name="mech_set_atol")
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: species
      real(c_double), value :: atol
    end function
    integer(c_size_t) function c_advance(solver, step) bind(c, name="mech_advance")
      import
      type(c_ptr), value :: solver
      type(step_type), intent(in) :: step
    end function
    type(mech_work) function c_work_done(solver) bind(c, name="mech_last_work")
      import
      type(c_ptr), value :: solver
    end function
    type(c_ptr) function c_last_failure(solver) bind(c, name="mech_last_failure")
      import
      type(c_ptr), value :: solver
    end function
    subroutine c_shares(solver, concentrations, conditions, shares) &
      bind(c, name="mech_particle_shares")
      import
      type(c_ptr), value :: solver
      real(c_double), intent(in) :: concentrations(*), conditions(*)
      real(c_double), intent(out) :: shares(*)
    end subroutine
    integer(c_size_t) function c_length(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  ! 0 if there is no such name.
  integer function mech_species_index(name)
    character(*), intent(in) :: name
    mech_species_index = c_species_index(trim(name)//c_null_char) + 1
  end function

  integer function mech_condition_index(name)
    character(*), intent(in) :: name
    mech_condition_index = c_condition_index(trim(name)//c_null_char) + 1
  end function

  function mech_species_name(index) result(name)
    integer, intent(in) :: index
    character(:), allocatable :: name
    call copy_text(c_species_name(int(index - 1, c_int)), name)
  end function

  function mech_condition_name(index) result(name)
    integer, intent(in) :: index
    character(:), allocatable :: name
    call copy_text(c_condition_name(int(index - 1, c_int)), name)
  end function

! @if sensitivities
  integer function mech_reaction_index(label)
    character(*), intent(in) :: label
    mech_reaction_index = c_reaction_index(trim(label)//c_null_char) + 1
  end function

  function mech_reaction_label(index) result(label)
    integer, intent(in) :: index
    character(:), allocatable :: label
    call copy_text(c_reaction_label(int(index - 1, c_int)), label)
  end function

! @end
  subroutine copy_text(pointer, text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: characters(:)
    text = ""
    if (.not. c_associated(pointer)) return
    call c_f_pointer(pointer, characters, [c_length(pointer)])
    text = transfer(characters, repeat(" ", size(characters)))
  end subroutine

  ! It frees nothing, since OpenMP leaves a private solver undefined. Destroy a solver before creating it again.
  subroutine create(solver, options)
    class(mech_solver), intent(out) :: solver
    type(mech_options), intent(in), optional :: options
    type(mech_options) :: chosen
    if (present(options)) chosen = options
    solver%handle = c_create(chosen)
    if (.not. c_associated(solver%handle)) error stop "an option is out of range, or memory is short"
  end subroutine

  subroutine destroy(solver)
    class(mech_solver), intent(inout) :: solver
    call c_destroy(solver%handle)
    solver%handle = c_null_ptr
  end subroutine

  type(c_ptr) function handle_of(solver)
    class(mech_solver), intent(in) :: solver
    if (.not. c_associated(solver%handle)) error stop "the solver has not been created"
    handle_of = solver%handle
  end function

  subroutine set_atol(solver, species, atol)
    class(mech_solver), intent(inout) :: solver
    integer, intent(in) :: species
    real(c_double), intent(in) :: atol
    if (c_set_atol(handle_of(solver), int(species - 1, c_int), atol) == 0) &
      error stop "there is no such species, or its atol is not positive"
  end subroutine

  ! `failed` is the number of cells that failed, and so have kept what they had.
! @if sensitivities
  ! `tangents` or `adjoints` have the shape of the concentrations, and a third dimension that counts
  ! them. Their `rates` have reactions in place of species.
! @end
  subroutine advance(solver, concentrations, conditions, duration, failed, layout, start, &
! @if sensitivities
                     step_sizes, statuses, tangents, adjoints, rates)
    real(c_double), intent(inout), contiguous, target, optional :: tangents(:, :, :), adjoints(:, :, :)
    real(c_double), intent(inout), contiguous, target, optional :: rates(:, :, :)
! @else
                     step_sizes, statuses)
! @end
    class(mech_solver), intent(inout) :: solver
    real(c_double), intent(inout), contiguous, target :: concentrations(:, :)
    real(c_double), intent(in), contiguous, target :: conditions(:, :)
    real(c_double), intent(in) :: duration
    integer, intent(out) :: failed
    integer, intent(in), optional :: layout
    real(c_double), intent(in), optional :: start
    real(c_double), intent(inout), contiguous, target, optional :: step_sizes(:)
    integer(c_int), intent(out), contiguous, target, optional :: statuses(:)
    type(step_type) :: step
    integer :: along, cells

    if (present(layout)) step%layout = int(layout, c_int)
    along = merge(2, 1, step%layout == mech_cell_major)
    cells = size(concentrations, along)
    if (size(concentrations, 3 - along) /= mech_species .or. size(conditions, along) /= cells .or. &
        size(conditions, 3 - along) /= mech_conditions) error stop "an array has the wrong shape"
    failed = 0
    if (cells == 0) return
    step%cells = int(cells, c_size_t)
    step%concentrations = c_loc(concentrations)
    step%conditions = c_loc(conditions)
    step%duration = duration
    if (present(start)) step%start = start
    if (present(step_sizes)) then
      if (size(step_sizes) /= cells) error stop "step_sizes needs a value for each cell"
      step%step_sizes = c_loc(step_sizes)
    end if
    if (present(statuses)) then
      if (size(statuses) /= cells) error stop "statuses needs a value for each cell"
      step%statuses = c_loc(statuses)
    end if
! @if sensitivities
    if (present(tangents) .and. present(adjoints)) error stop "give tangents or adjoints, not both"
    if (present(tangents)) then
      call differentiate(c_advance_tangents, tangents)
    else if (present(adjoints)) then
      call differentiate(c_advance_adjoints, adjoints)
    else
      if (present(rates)) error stop "rates belong to tangents or adjoints"
      failed = int(c_advance(handle_of(solver), step))
    end if
  contains
    subroutine differentiate(sweep, values)
      procedure(sweeper) :: sweep
      real(c_double), intent(inout), contiguous, target :: values(:, :, :)
      type(derivative_type) :: derivatives(size(values, 3))
      integer :: wanted(3), at
      wanted = [shape(concentrations), size(values, 3)]
      if (any(shape(values) /= wanted)) error stop "the tangents or adjoints have the wrong shape"
      wanted(3 - along) = mech_reactions
      if (present(rates)) then
        if (any(shape(rates) /= wanted)) error stop "the rates have the wrong shape"
      end if
      do at = 1, size(derivatives)
        derivatives(at)%concentrations = c_loc(values(1, 1, at))
        if (present(rates) .and. mech_reactions > 0) derivatives(at)%rates = c_loc(rates(1, 1, at))
      end do
      failed = int(sweep(handle_of(solver), step, derivatives, size(derivatives, kind=c_size_t)))
    end subroutine
! @else
    failed = int(c_advance(handle_of(solver), step))
! @end
  end subroutine

  type(mech_work) function work_done(solver)
    class(mech_solver), intent(in) :: solver
    work_done = c_work_done(handle_of(solver))
  end function

  ! It counts cells from 0.
  function last_failure(solver) result(message)
    class(mech_solver), intent(in) :: solver
    character(:), allocatable :: message
    call copy_text(c_last_failure(handle_of(solver)), message)
  end function

  subroutine particle_shares(solver, concentrations, conditions, shares)
    class(mech_solver), intent(inout) :: solver
    real(c_double), intent(in) :: concentrations(mech_species), conditions(mech_conditions)
    real(c_double), intent(out) :: shares(mech_species)
    call c_shares(handle_of(solver), concentrations, conditions, shares)
  end subroutine
end module
