/* Another code, which gives solutions and nothing else. Whoever makes one knows how to start it. */
#ifndef AFC_SUBJECT_PROGRAM_H
#define AFC_SUBJECT_PROGRAM_H

#include "judge/outside/steady.h"
#include "judge/watch.h"

/* What a program may be given. */
typedef struct afc_takes {
    uint32_t situations;
    uint32_t conditions; /* the AFC_IF_ bits that each of its problems meets */
    bool mixed_cells;
} afc_takes;

/* The default, changed by the words of --takes. `text` may be NULL. */
bool afc_takes_parse(const char *text, afc_takes *takes, afc_error *error);

typedef struct afc_program afc_program;

/* Each operation is one run. */
struct afc_program {
    afc_takes takes;
    double allowance; /* --dmp-tolerance, or NaN */
    /* The caller frees `judged`, also after a failure. */
    bool (*solve)(afc_program *program, const afc_mesh *mesh, const afc_problem *problem,
                  afc_judged_file *judged, afc_error *error);
    /* Takes the steps of the problem's [time] section. */
    bool (*evolve)(afc_program *program, const afc_mesh *mesh, const afc_problem *problem,
                   afc_watch *watch, afc_error *error);
    char files[256];   /* where the latest run has left them, for messages */
    char doubt[512];   /* a run sets it if its file may be no solution of the problem */
    bool blew_up;      /* a run sets it if it fails since its values are not finite */
    bool gave_up;      /* a run sets it if it fails for another reason */
    afc_error failure; /* once it is set, every run fails at once */
};

#endif
