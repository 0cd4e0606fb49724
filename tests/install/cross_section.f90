! Prints one bin of a cross-section.
program cross_section
  use sivf
  implicit none
  type(sivf_lines) :: lines
  type(sivf_plan) :: plan
  character(len=4096) :: file
  real :: sigma(1)
  call get_command_argument(1, file)
  call sivf_lines_read(file, lines)
  call sivf_plan_new(960.0, 400.0, 1, plan)
  call sivf_cross_section(plan, lines, 2, 1e-3, 296.0, 0.0, sigma)
  print *, sigma
end program
