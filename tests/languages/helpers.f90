! Reports, by failing, what it read through the module's helpers.
include 'afcbench/plugin.f90'

module helpers
  use afcbench
  implicit none

contains

  type(c_ptr) function setup(context) bind(C, name='')
    type(afc_context), intent(inout) :: context
    type(afc_matrix) :: mass
    real(dp) :: scale
    character(40) :: message

    scale = afc_real_option(context%options, 0)
    mass = afc_matrix_of(context, AFC_MATRIX_MASS)
    write (message, '(a, f5.3)') 'scale times area is ', scale * sum(mass%row_sum)
    if (scale > 0) call afc_fail(context, trim(message))
    setup = afc_text('it declines a scale of 0')
  end function

  subroutine never_called() bind(C, name='')
  end subroutine

  type(c_ptr) function describe() bind(C, name='afcbench_describe')
    type(afc_edge_diffusion_ops), target, save :: ops
    type(afc_option), target, save :: options(2)
    type(afc_claim), target, save :: claims(1)
    type(afc_plugin), target, save :: plugin

    options(1) = afc_option(afc_text('scale'), AFC_OPTION_REAL, afc_text('1'), afc_text('a factor'))
    ops%size = int(c_sizeof(ops), ip)
    ops%lifecycle%setup = c_funloc(setup)
    ops%edges = c_funloc(never_called)
    plugin = afc_plugin_named('helpers', 'a test', claims)
    plugin%options = c_loc(options)
    plugin%edge_diffusion = c_loc(ops)
    describe = c_loc(plugin)
  end function

end module
