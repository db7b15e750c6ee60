! A steady limiter to start from: MUAS, (31) to (36) of Knobloch (2023). It gives each edge a
! diffusion b_ij <= 0 for the scheme  sum_j a_ij u_j + sum_j b_ij(u) (u_j - u_i) = g_i.
! Nodes, edges and slots count from 0, as in C, and a range stops before its `end`.
include 'afcbench/plugin.f90'

module limiter
  use afcbench
  implicit none

contains

  ! Once per mesh. afcbench frees what it allocates.
  type(c_ptr) function setup(context) bind(C, name='')
    type(afc_context), intent(inout) :: context
    context%state = afc_per_node(context, 2) ! R_i^+ and R_i^-
    setup = c_null_ptr
  end function

  ! The first pass. Other threads have other ranges, so it writes for its own nodes only.
  subroutine nodes(context, u, begin, end) bind(C, name='')
    type(afc_context), intent(in) :: context
    real(dp), intent(in) :: u(0:*)
    integer(ip), value :: begin, end
    type(afc_arrays) :: g
    real(dp), pointer :: r(:, :)
    real(dp) :: p(2), q(2), a_ij, s_ij, drop
    integer(ip) :: i, slot

    g = afc_arrays_of(context)
    r => afc_nodal(context, context%state, 2)
    do i = begin, end - 1
      p = 0
      q = 0
      do slot = afc_first_slot(g, i), afc_last_slot(g, i), AFC_LANES
        drop = u(i) - u(g%neighbour(slot))
        a_ij = afc_entry_ij(g, g%a, i, slot)
        s_ij = max(abs(a_ij), afc_entry_ji(g, g%a, i, slot))
        p = p + max(a_ij, 0.0_dp) * [max(drop, 0.0_dp), min(drop, 0.0_dp)]
        q = q + s_ij * [max(-drop, 0.0_dp), min(-drop, 0.0_dp)]
      end do
      r(:, i) = merge(1.0_dp, afc_limited_ratio(q, p), g%is_dirichlet(i) /= 0)
    end do
  end subroutine

  ! `r_i` holds R_i^+ and R_i^-, and `drop` is u_i - u_j.
  pure real(dp) function beta(r_i, drop)
    real(dp), intent(in) :: r_i(:), drop
    beta = 0
    if (drop > 0) beta = 1 - r_i(1)
    if (drop < 0) beta = 1 - r_i(2)
  end function

  ! The second pass.
  subroutine edges(context, u, begin, end, b) bind(C, name='')
    type(afc_context), intent(in) :: context
    real(dp), intent(in) :: u(0:*)
    integer(ip), value :: begin, end
    real(dp), intent(inout) :: b(0:*)
    type(afc_arrays) :: g
    real(dp), pointer :: r(:, :)
    integer(ip) :: e, i, j

    g = afc_arrays_of(context)
    r => afc_nodal(context, context%state, 2)
    do e = begin, end - 1
      i = g%edge_i(e)
      j = g%edge_j(e)
      b(e) = -max(beta(r(:, i), u(i) - u(j)) * g%a%ij(e), 0.0_dp, &
                  beta(r(:, j), u(j) - u(i)) * g%a%ji(e))
    end do
  end subroutine

  ! afcbench calls this when it loads the plugin.
  type(c_ptr) function describe() bind(C, name='afcbench_describe')
    type(afc_edge_diffusion_ops), target, save :: ops
    type(afc_plugin), target, save :: plugin
    ! `afcbench --check` fails if one of these is broken.
    type(afc_claim), target, save :: claims(4) = [ &
      afc_claim(AFC_PROPERTY_DMP, AFC_ALWAYS), &
      afc_claim(AFC_PROPERTY_CONTINUITY, AFC_ALWAYS), &
      afc_claim(AFC_PROPERTY_INVARIANCE, AFC_ALWAYS), &
      afc_claim()]

    ops%size = int(c_sizeof(ops), ip)
    ops%lifecycle%setup = c_funloc(setup)
    ops%nodes = c_funloc(nodes)
    ops%edges = c_funloc(edges)
    plugin = afc_plugin_named('@NAME@', 'a new limiter', claims)
    plugin%edge_diffusion = c_loc(ops)
    ! Lines and periodic meshes are opt-in; there, take x_j - x_i from afc_edge_vector.
    plugin%cells = AFC_ALL_CELLS + AFC_LINE
    plugin%supports = AFC_SUPPORTS_PERIODIC
    describe = c_loc(plugin)
  end function

end module
