dnl Finds a Python that can be embedded: CPython 3.8 or later with NumPy, its headers and a shared
dnl library. The first python3 on PATH is often none, so all are tried. Sets have_python, PYTHON,
dnl PYTHON_CFLAGS, PYTHON_LIBS, PYTHON_RUN_PATH and the conditional HAVE_PYTHON.
AC_DEFUN([AFC_PYTHON], [
AC_ARG_WITH([python],
  [AS_HELP_STRING([--with-python@<:@=PROGRAM@:>@], [run limiters in Python @<:@default: if found@:>@])],
  [], [with_python=check])
AS_CASE([$with_python],
  [no], [python_candidates=],
  [yes | check], [python_candidates=`echo "$PATH:/usr/bin" | tr : '\n' | sed -n 's|^/.*|&/python3|p'`],
  [python_candidates=`command -v "$with_python"`])

AC_MSG_CHECKING([for a Python with NumPy that can be embedded])
have_python=no
saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
for candidate in $python_candidates; do
  python_facts=`"$candidate" "$srcdir/plugins/python/build_flags.py" 2>&AS_MESSAGE_LOG_FD` || continue
  eval "$python_facts"
  CPPFLAGS="$saved_CPPFLAGS $PYTHON_CFLAGS" LIBS="$PYTHON_LIBS $saved_LIBS"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <Python.h>]], [[Py_Initialize();]])],
    [have_python=$PYTHON; break])
done
CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
AC_MSG_RESULT([$have_python])

AS_IF([test "$have_python" = no], [
  PYTHON= PYTHON_CFLAGS= PYTHON_LIBS= PYTHON_RUN_PATH=
  AS_CASE([$with_python], [no | check], [],
    [AC_MSG_ERROR([--with-python needs Python 3.8 or later with NumPy, Python.h and a shared libpython; see config.log])])],
  [AC_DEFINE_UNQUOTED([AFC_PYTHON_PROGRAM], ["$PYTHON"], [The Python that the bridge embeds.])])
AC_SUBST([PYTHON])
AC_SUBST([PYTHON_CFLAGS])
AC_SUBST([PYTHON_LIBS])
AC_SUBST([PYTHON_RUN_PATH])
AM_CONDITIONAL([HAVE_PYTHON], [test "$have_python" != no])
])
