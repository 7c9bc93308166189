! The Fortran 2018 interface to the exact solutions. Compile this file with your own, since module
! files differ between compilers. docs/library.md has an example.
!
! Points are (dimension, n), with a dimension of 3, or 2 for a channel in the xy-plane. A procedure
! that fails sets `stat` and leaves a message for fsia_last_error(); without `stat` it stops.
module fsi_analytic
  use, intrinsic :: iso_c_binding
  implicit none
  private

  integer, parameter, public :: fsia_ok = 0, fsia_bad_input = 2, fsia_failed = 3
  integer, parameter, public :: fsia_fluid = 0, fsia_solid = 1
  integer, parameter, public :: fsia_reference = 0, fsia_current = 1
  integer, parameter, public :: fsia_deviatoric = 0, fsia_b_minus_i = 1, fsia_b = 2
  integer, parameter, public :: fsia_velocity = 0, fsia_displacement = 1, fsia_pressure = 2, &
    fsia_acceleration = 3, fsia_velocity_gradient = 4, fsia_displacement_gradient = 5, &
    fsia_pressure_gradient = 6, fsia_stress = 7, fsia_piola_stress = 8, fsia_body_force = 9
  public :: fsia_last_error

  type, public :: fsia_case
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: load, free, traction, warnings
    procedure, private :: scalars, vectors, tensors
    !> Values are (n), (dimension, n) or (dimension, dimension, n), as the field demands.
    generic :: evaluate => scalars, vectors, tensors
  end type

  interface
    integer(c_int) function c_load(path, handle) bind(c, name='fsia_load')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: handle
    end function
    integer(c_int) function c_conventions(source, frame, stress_form, handle) &
        bind(c, name='fsia_with_conventions')
      import
      type(c_ptr), value :: source
      integer(c_int), value :: frame, stress_form
      type(c_ptr), intent(out) :: handle
    end function
    subroutine c_free(handle) bind(c, name='fsia_free')
      import
      type(c_ptr), value :: handle
    end subroutine
    integer(c_int) function c_evaluate(handle, region, field, dimension, count, points, time, &
        values) bind(c, name='fsia_evaluate')
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: region, field, dimension
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: points(*)
      real(c_double), value :: time
      real(c_double), intent(out) :: values(*)
    end function
    integer(c_int) function c_traction(handle, region, dimension, count, points, normals, time, &
        values) bind(c, name='fsia_traction')
      import
      type(c_ptr), value :: handle
      integer(c_int), value :: region, dimension
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: points(*), normals(*)
      real(c_double), value :: time
      real(c_double), intent(out) :: values(*)
    end function
    integer(c_int) function c_components(field, dimension) bind(c, name='fsia_components')
      import
      integer(c_int), value :: field, dimension
    end function
    type(c_ptr) function c_warnings(handle) bind(c, name='fsia_warnings')
      import
      type(c_ptr), value :: handle
    end function
    type(c_ptr) function c_last_error() bind(c, name='fsia_last_error')
      import
    end function
    integer(c_size_t) function c_length(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  subroutine load(self, path, frame, stress_form, stat)
    class(fsia_case), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(in), optional :: frame, stress_form
    integer, intent(out), optional :: stat
    type(c_ptr) :: plain
    integer(c_int) :: status, conventions(2)

    conventions = [fsia_reference, fsia_deviatoric]
    if (present(frame)) conventions(1) = frame
    if (present(stress_form)) conventions(2) = stress_form
    call self%free()
    status = c_load(trim(path) // c_null_char, plain)
    if (status == fsia_ok) status = c_conventions(plain, conventions(1), conventions(2), self%handle)
    call c_free(plain)
    call report(status, stat)
  end subroutine

  subroutine free(self)
    class(fsia_case), intent(inout) :: self

    call c_free(self%handle)
    self%handle = c_null_ptr
  end subroutine

  subroutine scalars(self, region, field, points, time, values, stat)
    class(fsia_case), intent(in) :: self
    integer, intent(in) :: region, field
    real(c_double), intent(in) :: points(:, :), time
    real(c_double), intent(out) :: values(:)
    integer, intent(out), optional :: stat

    call evaluate_into(self, region, field, points, time, shape(values), values, stat)
  end subroutine

  subroutine vectors(self, region, field, points, time, values, stat)
    class(fsia_case), intent(in) :: self
    integer, intent(in) :: region, field
    real(c_double), intent(in) :: points(:, :), time
    real(c_double), intent(out) :: values(:, :)
    integer, intent(out), optional :: stat

    call evaluate_into(self, region, field, points, time, shape(values), values, stat)
  end subroutine

  !> values(i, j, n) is row i and column j: of a gradient, d(component i)/d(x_j).
  subroutine tensors(self, region, field, points, time, values, stat)
    class(fsia_case), intent(in) :: self
    integer, intent(in) :: region, field
    real(c_double), intent(in) :: points(:, :), time
    real(c_double), intent(out) :: values(:, :, :)
    integer, intent(out), optional :: stat
    integer :: n

    call evaluate_into(self, region, field, points, time, shape(values), values, stat)
    do n = 1, size(values, 3)
      values(:, :, n) = transpose(values(:, :, n))
    end do
  end subroutine

  subroutine evaluate_into(self, region, field, points, time, extents, values, stat)
    class(fsia_case), intent(in) :: self
    integer, intent(in) :: region, field, extents(:)
    real(c_double), intent(in) :: points(:, :), time
    real(c_double), intent(out) :: values(*)
    integer, intent(out), optional :: stat
    integer :: width, last

    width = c_components(field, size(points, 1))  ! With 0, the C side names the cause.
    last = size(extents)
    if (width /= 0 .and. (extents(last) /= size(points, 2) .or. &
        any(extents(:last - 1) /= size(points, 1)) .or. product(extents(:last - 1)) /= width)) &
      error stop 'fsi_analytic: the shape of values does not fit the points and the field'
    call report(c_evaluate(self%handle, region, field, size(points, 1), &
      size(points, 2, c_size_t), points, time, values), stat)
  end subroutine

  !> The first Piola-Kirchhoff stress times each normal, which is used as given.
  subroutine traction(self, region, points, normals, time, values, stat)
    class(fsia_case), intent(in) :: self
    integer, intent(in) :: region
    real(c_double), intent(in) :: points(:, :), normals(:, :), time
    real(c_double), intent(out) :: values(:, :)
    integer, intent(out), optional :: stat

    if (any(shape(normals) /= shape(points)) .or. any(shape(values) /= shape(points))) &
      error stop 'fsi_analytic: normals and values must have the shape of points'
    call report(c_traction(self%handle, region, size(points, 1), size(points, 2, c_size_t), &
      points, normals, time, values), stat)
  end subroutine

  !> One to a line, such as that the case is close to resonance; mostly empty.
  function warnings(self) result(text)
    class(fsia_case), intent(in) :: self
    character(:), allocatable :: text

    call copy_text(c_warnings(self%handle), text)
  end function

  function fsia_last_error() result(text)
    character(:), allocatable :: text

    call copy_text(c_last_error(), text)
  end function

  subroutine copy_text(address, text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)

    text = ''
    if (.not. c_associated(address)) return
    call c_f_pointer(address, letters, [c_length(address)])
    text = transfer(letters, repeat(' ', size(letters)))
  end subroutine

  subroutine report(status, stat)
    integer(c_int), intent(in) :: status
    integer, intent(out), optional :: stat
    character(:), allocatable :: message

    if (present(stat)) then
      stat = status
    else if (status /= fsia_ok) then
      message = 'fsi_analytic: ' // fsia_last_error()
      error stop message
    end if
  end subroutine

end module
