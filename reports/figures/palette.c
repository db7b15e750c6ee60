#include "reports/figures/palette.h"

enum { STOPS = 5 };

/* Those of solutions and limiters change steadily in lightness, so they can be read in grey. */
static const uint32_t *stops_of(afc_sketch_field field) {
    static const uint32_t solution[STOPS] = {0x23306b, 0x2a6a9b, 0x4fa3a5, 0xb3d186, 0xfbf0a0};
    static const uint32_t limiter[STOPS] = {0xfbe9a6, 0xf3b95f, 0xdc7b2c, 0x9c3d12, 0x4a1505};
    static const uint32_t error[STOPS] = {0x173f7a, 0x6ba3cf, 0xefefef, 0xe58f62, 0x7f1710};
    return field == AFC_SKETCH_LIMITER ? limiter : field == AFC_SKETCH_ERROR ? error : solution;
}

void afc_palette_put(FILE *script, afc_sketch_field field) {
    fputs("set palette defined (0 \"white\", 0.5 \"white\"", script);
    for (int k = 0; k < STOPS; k++) {
        fprintf(script, ", %g \"#%06x\"", k == 0 ? 0.5 : 1 + 254.0 * k / (STOPS - 1),
                stops_of(field)[k]);
    }
    fputs(")\n", script);
}

double afc_palette_channel(afc_sketch_field field, int level, int channel) {
    const double place = (level - 1) * (STOPS - 1) / 254.0;
    const int below = place < STOPS - 1 ? (int)place : STOPS - 2, shift = 16 - 8 * channel;
    const uint32_t *stops = stops_of(field) + below;
    return (below + 1 - place) * (stops[0] >> shift & 0xff) +
           (place - below) * (stops[1] >> shift & 0xff);
}
