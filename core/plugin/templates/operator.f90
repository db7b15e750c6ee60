! An operator to start from: discrete upwinding within each cell. It assembles the cell's Galerkin
! matrix and adds the least symmetric diffusion that leaves no positive entry off the diagonal.
include 'afcbench/plugin.f90'

module upwinding
  use afcbench
  implicit none

contains

  ! a(phi_l, phi_k) on the cell, without the reaction.
  real(dp) function galerkin_entry(cell, k, l) result(a_kl)
    type(afc_cell), intent(in) :: cell
    integer(ip), intent(in) :: k, l
    type(afc_cell_point), pointer :: points(:)
    integer(ip) :: q

    call c_f_pointer(cell%points, points, [cell%n_points])
    a_kl = 0
    do q = 1, cell%n_points
      associate (point => points(q), gradient => points(q)%gradient)
        a_kl = a_kl + point%weight * &
          (dot_product(matmul(gradient(:, l), point%diffusion), gradient(:, k)) + &
           dot_product(point%convection, gradient(:, l)) * point%value(k))
      end associate
    end do
  end function

  ! C stores matrices by rows, so matrix(l, k) is the entry of row k and column l.
  subroutine assemble(context, cell, terms) bind(C, name='')
    type(afc_context), intent(in) :: context
    type(afc_cell), intent(in) :: cell
    type(afc_operator_terms), intent(inout) :: terms
    real(dp) :: a_kl
    integer(ip) :: k, l

    associate (unused => context)
    end associate
    do k = 1, cell%n_nodes
      do l = 1, cell%n_nodes
        if (l == k) cycle
        a_kl = galerkin_entry(cell, k, l)
        terms%matrix(l, k) = a_kl - max(a_kl, 0.0_dp, galerkin_entry(cell, l, k))
        terms%matrix(k, k) = terms%matrix(k, k) - terms%matrix(l, k)
      end do
    end do
  end subroutine

  ! afcbench calls this when it loads the plugin.
  type(c_ptr) function describe() bind(C, name='afcbench_describe')
    type(afc_operator_ops), target, save :: ops
    type(afc_plugin), target, save :: plugin
    ! `afcbench --check` fails if one of these is broken.
    type(afc_claim), target, save :: claims(4) = [ &
      afc_claim(AFC_PROPERTY_DMP, AFC_ALWAYS), &
      afc_claim(AFC_PROPERTY_CONTINUITY, AFC_ALWAYS), &
      afc_claim(AFC_PROPERTY_INVARIANCE, AFC_ALWAYS), &
      afc_claim()]

    ops%size = int(c_sizeof(ops), ip)
    ! afcbench keeps the Galerkin terms that are not named here.
    ops%flags = AFC_REPLACES_DIFFUSION + AFC_REPLACES_CONVECTION + AFC_LUMPS_REACTION + AFC_LUMPS_MASS
    ops%assemble = c_funloc(assemble)
    plugin = afc_plugin_named('@NAME@', 'a new operator', claims)
    plugin%cell_operator = c_loc(ops)
    ! Lines and periodic meshes are opt-in.
    plugin%cells = AFC_ALL_CELLS + AFC_LINE
    plugin%supports = AFC_SUPPORTS_PERIODIC
    describe = c_loc(plugin)
  end function

end module
