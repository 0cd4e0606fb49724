! One line's shape, for reals of the kind wp. Every function is elemental and gives NaN outside its
! domain. With a rank-1 first argument and the others scalar, it takes the vector path.
  use, intrinsic :: iso_c_binding, only: c_double, c_int32_t
  use sivf_base, only: as_int32
  use sivf_c, only: c_voigt => voigt_K, c_integral => sivf_I, c_bar_k => sivf_bar_k, c_profile => sivf_profile, &
    c_profile_mean => sivf_profile_mean, c_published_integral => sivf_published_I, &
    c_published_bar_k => sivf_published_bar_k, c_brueggemann_bollig => sivf_published_brueggemann_bollig, &
    c_published_faddeeva => sivf_published_faddeeva
  implicit none
  private
  public :: voigt_K, sivf_I, sivf_bar_k, sivf_profile, sivf_profile_mean, sivf_published_I, sivf_published_bar_k, &
    sivf_faddeeva, sivf_published_faddeeva, sivf_published_brueggemann_bollig

  ! Arrays go through in pieces of this length, which bounds the stack.
  integer, parameter :: piece = 1024
  integer, parameter :: of_k = 1, of_integral = 2, of_profile = 3

  interface voigt_K
    module procedure voigt, voigt_rank1
  end interface
  interface sivf_I
    module procedure integral, integral_rank1
  end interface
  interface sivf_bar_k
    module procedure bar_k, bar_k_rank1
  end interface
  interface sivf_profile
    module procedure profile, profile_rank1
  end interface
  interface sivf_profile_mean
    module procedure profile_mean, profile_mean_rank1
  end interface
  interface sivf_faddeeva
    module procedure faddeeva, faddeeva_rank1
  end interface
  interface sivf_published_I
    module procedure published_integral
  end interface
  interface sivf_published_bar_k
    module procedure published_bar_k
  end interface
  interface sivf_published_faddeeva
    module procedure published_faddeeva
  end interface
  interface sivf_published_brueggemann_bollig
    module procedure brueggemann_bollig
  end interface

  ! The by-reference entry points are subroutines, which unlike the C functions can be pure.
  interface
    pure subroutine bar_k_array(n, x, y, dx, out, stat) bind(C, name="sivf_bar_k_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), y, dx
      real(c_double), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine integral_array(n, x, y, out, stat) bind(C, name="sivf_i_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), y
      real(c_double), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine profile_array(n, x, lorentz, doppler, width, out, stat) bind(C, name="sivf_profile_mean_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), lorentz, doppler, width
      real(c_double), intent(out) :: out(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
    pure subroutine faddeeva_array(n, x, y, re, im, stat) bind(C, name="sivf_faddeeva_array_")
      import
      implicit none
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: x(*), y
      real(c_double), intent(out) :: re(*), im(*)
      integer(c_int32_t), intent(out) :: stat
    end subroutine
  end interface

contains

  elemental real(wp) function voigt(x, y)
    real(wp), intent(in) :: x, y
    voigt = real(c_voigt(wide(x), wide(y)), wp)
  end function

  elemental real(wp) function integral(x, y)
    real(wp), intent(in) :: x, y
    integral = real(c_integral(wide(x), wide(y)), wp)
  end function

  elemental real(wp) function bar_k(x, y, dx)
    real(wp), intent(in) :: x, y, dx
    bar_k = real(c_bar_k(wide(x), wide(y), wide(dx)), wp)
  end function

  elemental real(wp) function profile(offset, lorentz_hwhm, doppler_hwhm)
    real(wp), intent(in) :: offset, lorentz_hwhm, doppler_hwhm
    profile = real(c_profile(wide(offset), wide(lorentz_hwhm), wide(doppler_hwhm)), wp)
  end function

  elemental real(wp) function profile_mean(offset, lorentz_hwhm, doppler_hwhm, bin_width)
    real(wp), intent(in) :: offset, lorentz_hwhm, doppler_hwhm, bin_width
    profile_mean = real(c_profile_mean(wide(offset), wide(lorentz_hwhm), wide(doppler_hwhm), wide(bin_width)), wp)
  end function

  elemental real(wp) function published_integral(x, y)
    real(wp), intent(in) :: x, y
    published_integral = real(c_published_integral(wide(x), wide(y)), wp)
  end function

  elemental real(wp) function published_bar_k(x, y, dx)
    real(wp), intent(in) :: x, y, dx
    published_bar_k = real(c_published_bar_k(wide(x), wide(y), wide(dx)), wp)
  end function

  elemental real(wp) function brueggemann_bollig(x, y, order)
    real(wp), intent(in) :: x, y
    class(*), intent(in) :: order
    brueggemann_bollig = real(c_brueggemann_bollig(wide(x), wide(y), as_int32(order)), wp)
  end function

  elemental complex(wp) function faddeeva(x, y)
    real(wp), intent(in) :: x, y
    real(c_double) :: re(1), im(1)
    integer(c_int32_t) :: stat
    call faddeeva_array(1_c_int32_t, [wide(x)], wide(y), re, im, stat)
    if (stat /= 0) then
      re = c_voigt(wide(x), wide(y))
      im = re
    end if
    faddeeva = cmplx(re(1), im(1), wp)
  end function

  impure elemental complex(wp) function published_faddeeva(x, y)
    real(wp), intent(in) :: x, y
    real(c_double) :: re, im
    ! Outside the domain both parts keep the NaN that K gives there.
    re = c_voigt(wide(x), wide(y))
    im = re
    if (c_published_faddeeva(wide(x), wide(y), re, im) /= 0) im = re
    published_faddeeva = cmplx(re, im, wp)
  end function

  pure function voigt_rank1(x, y) result(values)
    real(wp), intent(in) :: x(:), y
    real(wp) :: values(size(x))
    logical :: refused
    call in_pieces(of_k, x, y, 0.0_wp, 0.0_wp, values, refused)
    if (refused) values = voigt(x, y)
  end function

  pure function integral_rank1(x, y) result(values)
    real(wp), intent(in) :: x(:), y
    real(wp) :: values(size(x))
    logical :: refused
    call in_pieces(of_integral, x, y, 0.0_wp, 0.0_wp, values, refused)
    if (refused) values = integral(x, y)
  end function

  pure function bar_k_rank1(x, y, dx) result(values)
    real(wp), intent(in) :: x(:), y, dx
    real(wp) :: values(size(x))
    logical :: refused
    call in_pieces(of_k, x, y, 0.0_wp, dx, values, refused)
    if (refused) values = bar_k(x, y, dx)
  end function

  pure function profile_rank1(offset, lorentz_hwhm, doppler_hwhm) result(values)
    real(wp), intent(in) :: offset(:), lorentz_hwhm, doppler_hwhm
    real(wp) :: values(size(offset))
    logical :: refused
    call in_pieces(of_profile, offset, lorentz_hwhm, doppler_hwhm, 0.0_wp, values, refused)
    if (refused) values = profile(offset, lorentz_hwhm, doppler_hwhm)
  end function

  pure function profile_mean_rank1(offset, lorentz_hwhm, doppler_hwhm, bin_width) result(values)
    real(wp), intent(in) :: offset(:), lorentz_hwhm, doppler_hwhm, bin_width
    real(wp) :: values(size(offset))
    logical :: refused
    call in_pieces(of_profile, offset, lorentz_hwhm, doppler_hwhm, bin_width, values, refused)
    if (refused) values = profile_mean(offset, lorentz_hwhm, doppler_hwhm, bin_width)
  end function

  pure function faddeeva_rank1(x, y) result(values)
    real(wp), intent(in) :: x(:), y
    complex(wp) :: values(size(x))
    real(c_double) :: points(piece), re(piece), im(piece)
    integer(c_int32_t) :: n, stat
    integer :: done
    do done = 0, size(x) - 1, piece
      n = int(min(piece, size(x) - done), c_int32_t)
      points(:n) = wide(x(done + 1:done + n))
      call faddeeva_array(n, points, wide(y), re, im, stat)
      if (stat == 0) then
        values(done + 1:done + n) = cmplx(re(:n), im(:n), wp)
      else
        values(done + 1:done + n) = faddeeva(x(done + 1:done + n), y)
      end if
    end do
  end function

  ! The array forms refuse what the elemental ones answer with NaN.
  pure subroutine in_pieces(which, x, lorentz, doppler, width, values, refused)
    integer, intent(in) :: which
    real(wp), intent(in) :: x(:), lorentz, doppler, width
    real(wp), intent(out) :: values(:)
    logical, intent(out) :: refused
    real(c_double) :: points(piece), out(piece)
    integer(c_int32_t) :: n, stat
    integer :: done
    refused = .false.
    do done = 0, size(x) - 1, piece
      n = int(min(piece, size(x) - done), c_int32_t)
      points(:n) = wide(x(done + 1:done + n))
      select case (which)
      case (of_k)
        call bar_k_array(n, points, wide(lorentz), wide(width), out, stat)
      case (of_integral)
        call integral_array(n, points, wide(lorentz), out, stat)
      case default
        call profile_array(n, points, wide(lorentz), wide(doppler), wide(width), out, stat)
      end select
      refused = stat /= 0
      if (refused) return
      values(done + 1:done + n) = real(out(:n), wp)
    end do
  end subroutine

  elemental real(c_double) function wide(x)
    real(wp), intent(in) :: x
    wide = real(x, c_double)
  end function
