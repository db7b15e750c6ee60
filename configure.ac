AC_PREREQ([2.69])
AC_INIT([afcbench], [1.0.0])

dnl Autoconf removes core dumps with `rm -f core`, which would trip over the folder of that name.
rm() {
  for afc_argument
  do
    shift
    test "x$afc_argument" = xcore && test -d core || set -- "$[@]" "$afc_argument"
  done
  command rm "$[@]"
}

AC_CONFIG_SRCDIR([core/include/afcbench/plugin.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O3 -g}"
AC_PROG_CC
AC_PROG_CXX
AC_PROG_LN_S
AM_PROG_AR
LT_INIT([disable-static dlopen])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

dnl All missing packages are named at once.
missing=
AC_OPENMP
AS_IF([test "x$ac_cv_prog_c_openmp" = xunsupported], [missing="$missing OpenMP"])
PKG_CHECK_MODULES([JANSSON], [jansson >= 2.11], [], [missing="$missing Jansson"])
PKG_CHECK_MODULES([INIH], [inih], [], [missing="$missing inih"])
PKG_CHECK_MODULES([OPENBLAS], [openblas], [], [missing="$missing OpenBLAS"])
AC_SEARCH_LIBS([sqrt], [m])
AC_SEARCH_LIBS([dlopen], [dl], [], [missing="$missing dlopen"])

AC_ARG_VAR([SUITESPARSE_CFLAGS], [C compiler flags that find umfpack.h, klu.h and btf.h])
AC_ARG_VAR([SUITESPARSE_LIBS], [linker flags for UMFPACK, KLU and BTF])
AS_IF([test -z "$SUITESPARSE_CFLAGS"], [
  for folder in /usr/include/suitesparse /usr/local/include/suitesparse; do
    test -f "$folder/umfpack.h" && SUITESPARSE_CFLAGS="-isystem $folder"
  done])
: "${SUITESPARSE_LIBS:=-lumfpack -lklu -lbtf}"
saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
CPPFLAGS="$CPPFLAGS $SUITESPARSE_CFLAGS" LIBS="$SUITESPARSE_LIBS $LIBS"
AC_MSG_CHECKING([for SuiteSparse])
AC_LINK_IFELSE(
  [AC_LANG_PROGRAM([[#include <umfpack.h>
                     #include <klu.h>]],
                   [[klu_common common; klu_defaults(&common); umfpack_dl_defaults(0);]])],
  [AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no]); missing="$missing SuiteSparse"])
CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS

AS_IF([test -n "$missing"], [AC_MSG_ERROR([install the development packages of:$missing])])

PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_ARG_WITH([mpi],
  [AS_HELP_STRING([--with-mpi], [spread suites over MPI ranks @<:@default: if found@:>@])],
  [], [with_mpi=check])
have_mpi=no
AS_IF([test "$with_mpi" != no], [
  PKG_CHECK_MODULES([MPI], [ompi-c], [have_mpi=yes],
    [PKG_CHECK_MODULES([MPI], [mpich], [have_mpi=yes], [:])])])
AS_IF([test "$with_mpi$have_mpi" = yesno], [AC_MSG_ERROR([install the development package of: MPI])])
AM_CONDITIONAL([HAVE_MPI], [test "$have_mpi" = yes])

dnl GCC otherwise uses half of each AVX-512 register, and a block of nodes fills a whole one.
saved_CFLAGS=$CFLAGS
CFLAGS="$CFLAGS -Werror -mprefer-vector-width=512"
AC_COMPILE_IFELSE([AC_LANG_PROGRAM()], [VECTOR_CFLAGS=-mprefer-vector-width=512])
CFLAGS=$saved_CFLAGS
AC_SUBST([VECTOR_CFLAGS])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR_CFLAGS=-Werror])
AC_SUBST([WERROR_CFLAGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT

AC_MSG_NOTICE([$PACKAGE_STRING
  prefix    $prefix
  compiler  $CC $CFLAGS
  MPI       $have_mpi
  tests     $have_check (they need Check)])
