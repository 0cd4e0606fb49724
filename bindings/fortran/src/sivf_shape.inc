! One line's shape, for each kind of real. Outside its domain a function gives NaN.
! Generated from include/sivf.h by tools/bindings/generate.py. Do not edit.

module sivf_shape64
  use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int32_t, c_int64_t
  use, intrinsic :: iso_fortran_env, only: wp => real64
  use sivf_base, only: as_int32
  use sivf_c, only: c_voigt_K => voigt_K, c_sivf_I => sivf_I, c_sivf_bar_k => sivf_bar_k, c_sivf_profile => &
      sivf_profile, c_sivf_profile_mean => sivf_profile_mean, c_sivf_published_I => sivf_published_I, &
      c_sivf_published_bar_k => sivf_published_bar_k, c_sivf_published_brueggemann_bollig => &
      sivf_published_brueggemann_bollig, c_sivf_published_faddeeva => sivf_published_faddeeva
  implicit none
  private
  public :: voigt_K, sivf_I, sivf_bar_k, sivf_profile, sivf_profile_mean, sivf_published_I, &
      sivf_published_bar_k, sivf_published_brueggemann_bollig, sivf_faddeeva, sivf_published_faddeeva
  integer, parameter :: piece = 1024
  interface
    pure subroutine c_voigt_k_array(n, x, y, out, stat) bind(C, name="voigt_k_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), y
      real(c_double), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine c_sivf_i_array(n, x, y, out, stat) bind(C, name="sivf_i_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), y
      real(c_double), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine c_sivf_bar_k_array(n, x, y, dx, out, stat) bind(C, name="sivf_bar_k_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), y, dx
      real(c_double), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine c_sivf_profile_mean_array(n, x, lorentz_hwhm, doppler_hwhm, bin_width, out, stat) bind(C, &
      name="sivf_profile_mean_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), lorentz_hwhm, doppler_hwhm, bin_width
      real(c_double), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine c_sivf_faddeeva_array(n, x, y, re, im, stat) bind(C, name="sivf_faddeeva_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), y
      real(c_double), intent(out) :: re(*), im(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
  end interface
  interface voigt_K
    module procedure each_voigt_k, all_voigt_k
  end interface
  interface sivf_I
    module procedure each_i, all_i
  end interface
  interface sivf_bar_k
    module procedure each_bar_k, all_bar_k
  end interface
  interface sivf_profile
    module procedure each_profile, all_profile
  end interface
  interface sivf_profile_mean
    module procedure each_profile_mean, all_profile_mean
  end interface
  interface sivf_published_I
    module procedure each_published_i
  end interface
  interface sivf_published_bar_k
    module procedure each_published_bar_k
  end interface
  interface sivf_published_brueggemann_bollig
    module procedure each_published_brueggemann_bollig
  end interface
  interface sivf_faddeeva
    module procedure each_faddeeva, all_faddeeva
  end interface
  interface sivf_published_faddeeva
    module procedure each_published_faddeeva
  end interface

contains

  elemental real(wp) function each_voigt_k(x, y)
    real(wp), intent(in) :: x, y
    each_voigt_k = real(c_voigt_K(real(x, c_double), real(y, c_double)), wp)
  end function

  elemental real(wp) function each_i(x, y)
    real(wp), intent(in) :: x, y
    each_i = real(c_sivf_I(real(x, c_double), real(y, c_double)), wp)
  end function

  elemental real(wp) function each_bar_k(x, y, dx)
    real(wp), intent(in) :: x, y, dx
    each_bar_k = real(c_sivf_bar_k(real(x, c_double), real(y, c_double), real(dx, c_double)), wp)
  end function

  elemental real(wp) function each_profile(offset, lorentz_hwhm, doppler_hwhm)
    real(wp), intent(in) :: offset, lorentz_hwhm, doppler_hwhm
    each_profile = real(c_sivf_profile(real(offset, c_double), real(lorentz_hwhm, c_double), &
      real(doppler_hwhm, c_double)), wp)
  end function

  elemental real(wp) function each_profile_mean(offset, lorentz_hwhm, doppler_hwhm, bin_width)
    real(wp), intent(in) :: offset, lorentz_hwhm, doppler_hwhm, bin_width
    each_profile_mean = real(c_sivf_profile_mean(real(offset, c_double), real(lorentz_hwhm, c_double), &
      real(doppler_hwhm, c_double), real(bin_width, c_double)), wp)
  end function

  elemental real(wp) function each_published_i(x, y)
    real(wp), intent(in) :: x, y
    each_published_i = real(c_sivf_published_I(real(x, c_double), real(y, c_double)), wp)
  end function

  elemental real(wp) function each_published_bar_k(x, y, dx)
    real(wp), intent(in) :: x, y, dx
    each_published_bar_k = real(c_sivf_published_bar_k(real(x, c_double), real(y, c_double), real(dx, &
      c_double)), wp)
  end function

  elemental real(wp) function each_published_brueggemann_bollig(x, y, order)
    real(wp), intent(in) :: x, y
    class(*), intent(in) :: order
    each_published_brueggemann_bollig = real(c_sivf_published_brueggemann_bollig(real(x, c_double), real(y, &
      c_double), as_int32(order)), wp)
  end function

  elemental complex(wp) function each_faddeeva(x, y)
    real(wp), intent(in) :: x, y
    real(c_double) :: re(1), im(1)
    integer(c_int32_t) :: stat
    call c_sivf_faddeeva_array(1_c_int32_t, [real(x, c_double)], real(y, c_double), re, im, stat)
    if (stat /= 0) re = c_voigt_K(real(x, c_double), real(y, c_double))
    if (stat /= 0) im = re
    each_faddeeva = cmplx(re(1), im(1), wp)
  end function

  impure elemental complex(wp) function each_published_faddeeva(x, y)
    real(wp), intent(in) :: x, y
    real(c_double) :: re(1), im(1)
    integer(c_int32_t) :: stat
    stat = c_sivf_published_faddeeva(real(x, c_double), real(y, c_double), re(1), im(1))
    if (stat /= 0) re = c_voigt_K(real(x, c_double), real(y, c_double))
    if (stat /= 0) im = re
    each_published_faddeeva = cmplx(re(1), im(1), wp)
  end function

  pure function all_voigt_k(x, y) result(values)
    real(wp), intent(in) :: x(:), y
    real(wp), allocatable :: values(:)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(x, kind=c_int64_t)))
    do done = 0, size(x, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(x, kind=c_int64_t) - done), c_int32_t)
      call c_voigt_k_array(n, x(done + 1:done + n), y, values(done + 1:done + n), stat)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_voigt_k(x(i), y)
      end do
    end do
  end function

  pure function all_i(x, y) result(values)
    real(wp), intent(in) :: x(:), y
    real(wp), allocatable :: values(:)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(x, kind=c_int64_t)))
    do done = 0, size(x, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(x, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_i_array(n, x(done + 1:done + n), y, values(done + 1:done + n), stat)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_i(x(i), y)
      end do
    end do
  end function

  pure function all_bar_k(x, y, dx) result(values)
    real(wp), intent(in) :: x(:), y, dx
    real(wp), allocatable :: values(:)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(x, kind=c_int64_t)))
    do done = 0, size(x, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(x, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_bar_k_array(n, x(done + 1:done + n), y, dx, values(done + 1:done + n), stat)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_bar_k(x(i), y, dx)
      end do
    end do
  end function

  pure function all_profile(offset, lorentz_hwhm, doppler_hwhm) result(values)
    real(wp), intent(in) :: offset(:), lorentz_hwhm, doppler_hwhm
    real(wp), allocatable :: values(:)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(offset, kind=c_int64_t)))
    do done = 0, size(offset, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(offset, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_profile_mean_array(n, offset(done + 1:done + n), lorentz_hwhm, doppler_hwhm, 0.0_c_double, &
      values(done + 1:done + n), stat)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_profile(offset(i), lorentz_hwhm, doppler_hwhm)
      end do
    end do
  end function

  pure function all_profile_mean(offset, lorentz_hwhm, doppler_hwhm, bin_width) result(values)
    real(wp), intent(in) :: offset(:), lorentz_hwhm, doppler_hwhm, bin_width
    real(wp), allocatable :: values(:)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(offset, kind=c_int64_t)))
    do done = 0, size(offset, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(offset, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_profile_mean_array(n, offset(done + 1:done + n), lorentz_hwhm, doppler_hwhm, bin_width, &
      values(done + 1:done + n), stat)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_profile_mean(offset(i), lorentz_hwhm, doppler_hwhm, bin_width)
      end do
    end do
  end function

  pure function all_faddeeva(x, y) result(values)
    real(wp), intent(in) :: x(:), y
    complex(wp), allocatable :: values(:)
    real(wp) :: re(piece), im(piece)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(x, kind=c_int64_t)))
    do done = 0, size(x, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(x, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_faddeeva_array(n, x(done + 1:done + n), y, re, im, stat)
      if (stat == 0) values(done + 1:done + n) = cmplx(re(:n), im(:n), wp)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_faddeeva(x(i), y)
      end do
    end do
  end function
end module

module sivf_shape32
  use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int32_t, c_int64_t
  use, intrinsic :: iso_fortran_env, only: wp => real32
  use sivf_base, only: as_int32
  use sivf_c, only: c_voigt_K => voigt_K, c_sivf_I => sivf_I, c_sivf_bar_k => sivf_bar_k, c_sivf_profile => &
      sivf_profile, c_sivf_profile_mean => sivf_profile_mean, c_sivf_published_I => sivf_published_I, &
      c_sivf_published_bar_k => sivf_published_bar_k, c_sivf_published_brueggemann_bollig => &
      sivf_published_brueggemann_bollig, c_sivf_published_faddeeva => sivf_published_faddeeva
  implicit none
  private
  public :: voigt_K, sivf_I, sivf_bar_k, sivf_profile, sivf_profile_mean, sivf_published_I, &
      sivf_published_bar_k, sivf_published_brueggemann_bollig, sivf_faddeeva, sivf_published_faddeeva
  integer, parameter :: piece = 1024
  interface
    pure subroutine c_voigt_k_array_f32(n, x, y, out, stat) bind(C, name="voigt_k_array_f32_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_float), intent(in) :: x(*), y
      real(c_float), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine c_sivf_i_array(n, x, y, out, stat) bind(C, name="sivf_i_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), y
      real(c_double), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine c_sivf_bar_k_array_f32(n, x, y, dx, out, stat) bind(C, name="sivf_bar_k_array_f32_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_float), intent(in) :: x(*), y, dx
      real(c_float), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine c_sivf_profile_mean_array(n, x, lorentz_hwhm, doppler_hwhm, bin_width, out, stat) bind(C, &
      name="sivf_profile_mean_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), lorentz_hwhm, doppler_hwhm, bin_width
      real(c_double), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine c_sivf_faddeeva_array_f32(n, x, y, re, im, stat) bind(C, name="sivf_faddeeva_array_f32_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_float), intent(in) :: x(*), y
      real(c_float), intent(out) :: re(*), im(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine c_sivf_faddeeva_array(n, x, y, re, im, stat) bind(C, name="sivf_faddeeva_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), y
      real(c_double), intent(out) :: re(*), im(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
  end interface
  interface voigt_K
    module procedure each_voigt_k, all_voigt_k
  end interface
  interface sivf_I
    module procedure each_i, all_i
  end interface
  interface sivf_bar_k
    module procedure each_bar_k, all_bar_k
  end interface
  interface sivf_profile
    module procedure each_profile, all_profile
  end interface
  interface sivf_profile_mean
    module procedure each_profile_mean, all_profile_mean
  end interface
  interface sivf_published_I
    module procedure each_published_i
  end interface
  interface sivf_published_bar_k
    module procedure each_published_bar_k
  end interface
  interface sivf_published_brueggemann_bollig
    module procedure each_published_brueggemann_bollig
  end interface
  interface sivf_faddeeva
    module procedure each_faddeeva, all_faddeeva
  end interface
  interface sivf_published_faddeeva
    module procedure each_published_faddeeva
  end interface

contains

  elemental real(wp) function each_voigt_k(x, y)
    real(wp), intent(in) :: x, y
    each_voigt_k = real(c_voigt_K(real(x, c_double), real(y, c_double)), wp)
  end function

  elemental real(wp) function each_i(x, y)
    real(wp), intent(in) :: x, y
    each_i = real(c_sivf_I(real(x, c_double), real(y, c_double)), wp)
  end function

  elemental real(wp) function each_bar_k(x, y, dx)
    real(wp), intent(in) :: x, y, dx
    each_bar_k = real(c_sivf_bar_k(real(x, c_double), real(y, c_double), real(dx, c_double)), wp)
  end function

  elemental real(wp) function each_profile(offset, lorentz_hwhm, doppler_hwhm)
    real(wp), intent(in) :: offset, lorentz_hwhm, doppler_hwhm
    each_profile = real(c_sivf_profile(real(offset, c_double), real(lorentz_hwhm, c_double), &
      real(doppler_hwhm, c_double)), wp)
  end function

  elemental real(wp) function each_profile_mean(offset, lorentz_hwhm, doppler_hwhm, bin_width)
    real(wp), intent(in) :: offset, lorentz_hwhm, doppler_hwhm, bin_width
    each_profile_mean = real(c_sivf_profile_mean(real(offset, c_double), real(lorentz_hwhm, c_double), &
      real(doppler_hwhm, c_double), real(bin_width, c_double)), wp)
  end function

  elemental real(wp) function each_published_i(x, y)
    real(wp), intent(in) :: x, y
    each_published_i = real(c_sivf_published_I(real(x, c_double), real(y, c_double)), wp)
  end function

  elemental real(wp) function each_published_bar_k(x, y, dx)
    real(wp), intent(in) :: x, y, dx
    each_published_bar_k = real(c_sivf_published_bar_k(real(x, c_double), real(y, c_double), real(dx, &
      c_double)), wp)
  end function

  elemental real(wp) function each_published_brueggemann_bollig(x, y, order)
    real(wp), intent(in) :: x, y
    class(*), intent(in) :: order
    each_published_brueggemann_bollig = real(c_sivf_published_brueggemann_bollig(real(x, c_double), real(y, &
      c_double), as_int32(order)), wp)
  end function

  elemental complex(wp) function each_faddeeva(x, y)
    real(wp), intent(in) :: x, y
    real(c_double) :: re(1), im(1)
    integer(c_int32_t) :: stat
    call c_sivf_faddeeva_array(1_c_int32_t, [real(x, c_double)], real(y, c_double), re, im, stat)
    if (stat /= 0) re = c_voigt_K(real(x, c_double), real(y, c_double))
    if (stat /= 0) im = re
    each_faddeeva = cmplx(re(1), im(1), wp)
  end function

  impure elemental complex(wp) function each_published_faddeeva(x, y)
    real(wp), intent(in) :: x, y
    real(c_double) :: re(1), im(1)
    integer(c_int32_t) :: stat
    stat = c_sivf_published_faddeeva(real(x, c_double), real(y, c_double), re(1), im(1))
    if (stat /= 0) re = c_voigt_K(real(x, c_double), real(y, c_double))
    if (stat /= 0) im = re
    each_published_faddeeva = cmplx(re(1), im(1), wp)
  end function

  pure function all_voigt_k(x, y) result(values)
    real(wp), intent(in) :: x(:), y
    real(wp), allocatable :: values(:)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(x, kind=c_int64_t)))
    do done = 0, size(x, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(x, kind=c_int64_t) - done), c_int32_t)
      call c_voigt_k_array_f32(n, x(done + 1:done + n), y, values(done + 1:done + n), stat)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_voigt_k(x(i), y)
      end do
    end do
  end function

  pure function all_i(x, y) result(values)
    real(wp), intent(in) :: x(:), y
    real(wp), allocatable :: values(:)
    real(c_double) :: out(piece)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(x, kind=c_int64_t)))
    do done = 0, size(x, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(x, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_i_array(n, real(x(done + 1:done + n), c_double), real(y, c_double), out, stat)
      if (stat == 0) values(done + 1:done + n) = real(out(:n), wp)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_i(x(i), y)
      end do
    end do
  end function

  pure function all_bar_k(x, y, dx) result(values)
    real(wp), intent(in) :: x(:), y, dx
    real(wp), allocatable :: values(:)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(x, kind=c_int64_t)))
    do done = 0, size(x, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(x, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_bar_k_array_f32(n, x(done + 1:done + n), y, dx, values(done + 1:done + n), stat)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_bar_k(x(i), y, dx)
      end do
    end do
  end function

  pure function all_profile(offset, lorentz_hwhm, doppler_hwhm) result(values)
    real(wp), intent(in) :: offset(:), lorentz_hwhm, doppler_hwhm
    real(wp), allocatable :: values(:)
    real(c_double) :: out(piece)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(offset, kind=c_int64_t)))
    do done = 0, size(offset, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(offset, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_profile_mean_array(n, real(offset(done + 1:done + n), c_double), real(lorentz_hwhm, &
      c_double), real(doppler_hwhm, c_double), 0.0_c_double, out, stat)
      if (stat == 0) values(done + 1:done + n) = real(out(:n), wp)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_profile(offset(i), lorentz_hwhm, doppler_hwhm)
      end do
    end do
  end function

  pure function all_profile_mean(offset, lorentz_hwhm, doppler_hwhm, bin_width) result(values)
    real(wp), intent(in) :: offset(:), lorentz_hwhm, doppler_hwhm, bin_width
    real(wp), allocatable :: values(:)
    real(c_double) :: out(piece)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(offset, kind=c_int64_t)))
    do done = 0, size(offset, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(offset, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_profile_mean_array(n, real(offset(done + 1:done + n), c_double), real(lorentz_hwhm, &
      c_double), real(doppler_hwhm, c_double), real(bin_width, c_double), out, stat)
      if (stat == 0) values(done + 1:done + n) = real(out(:n), wp)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_profile_mean(offset(i), lorentz_hwhm, doppler_hwhm, bin_width)
      end do
    end do
  end function

  pure function all_faddeeva(x, y) result(values)
    real(wp), intent(in) :: x(:), y
    complex(wp), allocatable :: values(:)
    real(wp) :: re(piece), im(piece)
    integer(c_int32_t) :: n, stat
    integer(c_int64_t) :: done, i
    allocate (values(size(x, kind=c_int64_t)))
    do done = 0, size(x, kind=c_int64_t) - 1, piece
      n = int(min(int(piece, c_int64_t), size(x, kind=c_int64_t) - done), c_int32_t)
      call c_sivf_faddeeva_array_f32(n, x(done + 1:done + n), y, re, im, stat)
      if (stat == 0) values(done + 1:done + n) = cmplx(re(:n), im(:n), wp)
      if (stat == 0) cycle
      do i = done + 1, done + n
        values(i) = each_faddeeva(x(i), y)
      end do
    end do
  end function
end module
