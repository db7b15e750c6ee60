/* The limits that Linux's control groups, of version 1 or 2, put on this process: the least over
 * its own group and all above it, or INFINITY. `root` is as afc_linux_root gives it. */
#ifndef AFC_BASE_CGROUP_H
#define AFC_BASE_CGROUP_H

/* In bytes. */
double afc_cgroup_memory(const char *root);

/* The quota of processor time, in cores. */
double afc_cgroup_cores(const char *root);

#endif
