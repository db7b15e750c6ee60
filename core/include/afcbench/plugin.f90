! The module that a plugin in Fortran 2008 uses. It is installed as source, since compiled modules
! belong to one compiler: `include 'afcbench/plugin.f90'` before your own module.
!
! It adds to the structures of the C header arrays in place of their pointers. These count from 0,
! as the indices in them do. None of that is part of the ABI.
include 'afcbench/plugin/abi.f90'

module afcbench
  use, intrinsic :: iso_c_binding
  use afcbench_abi
  implicit none

  integer, parameter :: dp = c_double, ip = c_int32_t

  type :: afc_matrix
    real(dp), pointer, contiguous :: row_sum(:), ij(:), ji(:)
  end type

  ! What a context points to. All of it is read-only.
  type :: afc_arrays
    type(afc_mesh_view), pointer :: mesh
    integer(ip) :: n_nodes, n_edges
    integer(ip), pointer, contiguous :: block_start(:), neighbour(:), edge(:), edge_i(:), edge_j(:)
    type(afc_matrix) :: a
    real(dp), pointer, contiguous :: d(:), load(:)
    real(dp), pointer, contiguous :: points(:, :) ! (1:3, node)
    integer(c_int8_t), pointer, contiguous :: is_dirichlet(:), on_boundary(:)
  end type

  private :: indices, flags, matrix_at

contains

  function afc_reals(address, count) result(array)
    type(c_ptr), intent(in) :: address
    integer(ip), intent(in) :: count
    real(dp), pointer, contiguous :: array(:), from_one(:)
    call c_f_pointer(address, from_one, [count])
    array(0:) => from_one
  end function

  function indices(address, count) result(array)
    type(c_ptr), intent(in) :: address
    integer(ip), intent(in) :: count
    integer(ip), pointer, contiguous :: array(:), from_one(:)
    call c_f_pointer(address, from_one, [count])
    array(0:) => from_one
  end function

  function flags(address, count) result(array)
    type(c_ptr), intent(in) :: address
    integer(ip), intent(in) :: count
    integer(c_int8_t), pointer, contiguous :: array(:), from_one(:)
    call c_f_pointer(address, from_one, [count])
    array(0:) => from_one
  end function

  ! Memory from afc_per_node, as an array (1:count, node).
  function afc_nodal(context, address, count) result(array)
    type(afc_context), intent(in) :: context
    type(c_ptr), intent(in) :: address
    integer, intent(in) :: count
    real(dp), pointer, contiguous :: array(:, :), from_one(:, :)
    type(afc_graph), pointer :: graph
    call c_f_pointer(context%graph, graph)
    call c_f_pointer(address, from_one, [count, graph%n_nodes])
    array(1:, 0:) => from_one
  end function

  type(afc_matrix) function matrix_at(context, address) result(matrix)
    type(afc_context), intent(in) :: context
    type(c_ptr), intent(in) :: address
    type(afc_graph), pointer :: graph
    type(afc_matrix_view), pointer :: view
    call c_f_pointer(context%graph, graph)
    call c_f_pointer(address, view)
    matrix%row_sum => afc_reals(view%row_sum, graph%n_nodes)
    matrix%ij => afc_reals(view%ij, graph%n_edges)
    matrix%ji => afc_reals(view%ji, graph%n_edges)
  end function

  type(afc_arrays) function afc_arrays_of(context) result(g)
    type(afc_context), intent(in) :: context
    type(afc_graph), pointer :: graph
    call c_f_pointer(context%graph, graph)
    call c_f_pointer(context%mesh, g%mesh)
    g%n_nodes = graph%n_nodes
    g%n_edges = graph%n_edges
    g%block_start => indices(graph%block_start, graph%n_padded / AFC_LANES + 1)
    g%neighbour => indices(graph%neighbour, graph%n_slots)
    g%edge => indices(graph%edge, graph%n_slots)
    g%edge_i => indices(graph%edge_i, graph%n_edges)
    g%edge_j => indices(graph%edge_j, graph%n_edges)
    g%a = matrix_at(context, context%a)
    g%d => afc_reals(context%d, graph%n_edges)
    g%load => afc_reals(context%load, graph%n_nodes)
    g%points => afc_nodal(context, g%mesh%points, 3)
    g%is_dirichlet => flags(context%is_dirichlet, graph%n_nodes)
    g%on_boundary => flags(g%mesh%on_boundary, graph%n_nodes)
  end function

  ! The neighbours of node i are in the slots afc_first_slot, afc_last_slot, AFC_LANES.
  pure integer(ip) function afc_first_slot(g, i)
    type(afc_arrays), intent(in) :: g
    integer(ip), intent(in) :: i
    afc_first_slot = g%block_start(i / AFC_LANES) + mod(i, AFC_LANES)
  end function

  pure integer(ip) function afc_last_slot(g, i) result(slot)
    type(afc_arrays), intent(in) :: g
    integer(ip), intent(in) :: i
    do slot = g%block_start(i / AFC_LANES + 1) + mod(i, AFC_LANES) - AFC_LANES, &
              afc_first_slot(g, i), -AFC_LANES
      if (g%neighbour(slot) /= i) exit
    end do
  end function

  ! m_ij and m_ji, where j is the neighbour of i in `slot`.
  pure real(dp) function afc_entry_ij(g, m, i, slot)
    type(afc_arrays), intent(in) :: g
    type(afc_matrix), intent(in) :: m
    integer(ip), intent(in) :: i, slot
    afc_entry_ij = merge(m%ij(g%edge(slot)), m%ji(g%edge(slot)), g%neighbour(slot) > i)
  end function

  pure real(dp) function afc_entry_ji(g, m, i, slot)
    type(afc_arrays), intent(in) :: g
    type(afc_matrix), intent(in) :: m
    integer(ip), intent(in) :: i, slot
    afc_entry_ji = merge(m%ji(g%edge(slot)), m%ij(g%edge(slot)), g%neighbour(slot) > i)
  end function

  ! x_j - x_i for neighbours, also across a periodic boundary.
  pure function afc_edge_vector(g, i, j) result(edge)
    type(afc_arrays), intent(in) :: g
    integer(ip), intent(in) :: i, j
    real(dp) :: edge(3)
    integer(ip) :: k
    edge = g%points(:, j) - g%points(:, i)
    do k = 1, g%mesh%n_periods
      edge = edge - anint(dot_product(g%mesh%duals(:, k), edge)) * g%mesh%periods(:, k)
    end do
  end function

  ! min(1, q / p) for p and q of one sign, and 1 if p is 0.
  elemental real(dp) function afc_limited_ratio(q, p)
    real(dp), intent(in) :: q, p
    afc_limited_ratio = 1
    if (abs(q) < abs(p)) afc_limited_ratio = abs(q / p)
  end function

  ! For `setup`: `count` zeroed numbers per node, which afcbench frees.
  type(c_ptr) function afc_per_node(context, count)
    type(afc_context), intent(inout) :: context
    integer, intent(in) :: count
    type(afc_graph), pointer :: graph
    type(afc_host), pointer :: host
    procedure(afc_host_allocate), pointer :: allocate
    call c_f_pointer(context%graph, graph)
    call c_f_pointer(context%host, host)
    call c_f_procpointer(host%allocate, allocate)
    afc_per_node = allocate(context, int(graph%n_padded, c_size_t), count * c_sizeof(0.0_dp))
  end function

  ! For `setup`: one of the AFC_MATRIX_ kinds, which afcbench keeps up to date.
  type(afc_matrix) function afc_matrix_of(context, kind)
    type(afc_context), intent(inout) :: context
    integer(c_int), intent(in) :: kind
    type(afc_host), pointer :: host
    procedure(afc_host_matrix), pointer :: matrix
    call c_f_pointer(context%host, host)
    call c_f_procpointer(host%matrix, matrix)
    afc_matrix_of = matrix_at(context, matrix(context, kind))
  end function

  ! For any operation: fails the case.
  subroutine afc_fail(context, message)
    type(afc_context), intent(in) :: context
    character(*), intent(in) :: message
    type(afc_host), pointer :: host
    procedure(afc_host_fail), pointer :: fail
    call c_f_pointer(context%host, host)
    call c_f_procpointer(host%fail, fail)
    call fail(context, message // c_null_char)
  end subroutine

  ! The value of option k, counted from 0: a whole number, or the place of a choice.
  integer(c_int64_t) function afc_integer_option(options, k)
    type(c_ptr), intent(in) :: options
    integer, intent(in) :: k
    integer(c_int64_t), pointer :: values(:)
    call c_f_pointer(options, values, [k + 1])
    afc_integer_option = values(k + 1)
  end function

  real(dp) function afc_real_option(options, k)
    type(c_ptr), intent(in) :: options
    integer, intent(in) :: k
    afc_real_option = transfer(afc_integer_option(options, k), 0.0_dp)
  end function

  ! A C string that lasts as long as the plugin, for the descriptor and for what `setup` and `update`
  ! return. Equal texts share their memory.
  type(c_ptr) function afc_text(text)
    character(*), intent(in) :: text
    character(len=32768, kind=c_char), target, save :: pool
    integer, save :: used = 0
    integer :: at
    at = index(pool(:used), text // c_null_char)
    if (at == 0) then
      at = min(used + 1, len(pool)) ! once the pool is full, texts are empty
      used = min(used + len(text) + 1, len(pool))
      pool(at:used) = text
      pool(used:used) = c_null_char
    end if
    afc_text = c_loc(pool(at:at))
  end function

  type(afc_option) function afc_fct_scheme_option(default) result(option)
    character(*), intent(in) :: default
    option = afc_option(afc_text('scheme'), AFC_OPTION_CHOICE, afc_text(default), &
                        afc_text('how the predictor and the fluxes are formed'), &
                        afc_text('nonlinear|linearised|linearised-low|linear|iterative'))
  end function

  ! A descriptor that still needs its kind. The claims have `target, save`, and end with afc_claim().
  type(afc_plugin) function afc_plugin_named(name, summary, claims) result(plugin)
    character(*), intent(in) :: name, summary
    type(afc_claim), target, intent(in) :: claims(*)
    plugin%size = int(c_sizeof(plugin), ip)
    plugin%name = afc_text(name)
    plugin%summary = afc_text(summary)
    plugin%claims = c_loc(claims)
    plugin%cells = AFC_ALL_CELLS
  end function

end module
