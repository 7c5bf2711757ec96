/* Each call of the header must succeed with its usual arguments. Then one argument after another is
   spoiled, and the call must refuse it by name, unless valid_values.h lists that value as
   valid. `make generate` writes calls.inc from xtask/src/sweep.rs, in terms of these macros. */
#define _DEFAULT_SOURCE
#include "spoil.h"
#include "valid_values.h"
#include <ctype.h>
#include <fnmatch.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LMAX = 4, POLAR_PIXELS = 9, ROWS = sizeof VERDICTS / sizeof *VERDICTS };

static sky s;
static int faults, row_is_used[ROWS];

static glesp_grid *new_grid(void) {
    glesp_grid *grid;
    OK(glesp_grid_new(GLESP_GRID_A, 2 * LMAX + 1, 4 * LMAX + 2, POLAR_PIXELS, &grid));
    return grid;
}

static glesp_plan *new_plan(void) {
    glesp_plan *plan;
    OK(glesp_plan_new(s.grid, LMAX, GLESP_ORDER_GLESP, 1, &plan));
    return plan;
}

static glesp_estimator *new_estimator(void) {
    int32_t edges[] = {2, 3, LMAX + 1};
    double *mask = filled(s.npix, 1);
    glesp_estimator *estimator;
    OK(glesp_estimator_new(s.grid, LMAX, edges, 3, mask, NULL, s.npix, NULL, NULL, NULL, NULL, 0, NULL, 0, 0,
                           0, -1, 1, &estimator));
    free(mask);
    return estimator;
}

/* Each file is named after its content. */
static glesp_reader *opened(const char *name) {
    const char *names[] = {"maps", "mask", "alm", "spectra", "beam", "potential", "fields", "lensing"};
    int32_t content = 0;
    glesp_reader *reader;
    while (strcmp(names[content], name)) content++;
    OK(glesp_reader_new(name, content, NULL, NULL, 0, NULL, 0, &reader));
    return reader;
}

static glesp_reader *new_reader(void) { return opened("maps"); }

/* One for each initial, so that the trials do not run out of files. */
static glesp_reader *held_reader(const char *name) {
    static glesp_reader *held[128];
    return held[(int)*name] ? held[(int)*name] : (held[(int)*name] = opened(name));
}

static const char *new_draft(void) {
    static char draft[4096];
    remove(draft);
    OK(glesp_part_create_draft("output", draft, sizeof draft));
    return draft;
}

static void write_text(const char *path, const char *content) {
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(content, file) >= 0 && !fclose(file));
}

static int is_in_word(char letter) { return isalnum((unsigned char)letter) || letter == '_'; }

static int has_word(const char *sentence, const char *word) {
    for (const char *at = sentence; (at = strstr(at, word)); at++)
        if ((at == sentence || !is_in_word(at[-1])) && !is_in_word(at[strlen(word)])) return 1;
    return 0;
}

/* Whether one of some shell patterns, with blanks between them, matches. */
static int is_among(const char *word, const char *patterns) {
    char pattern[64];
    for (int length; sscanf(patterns, "%63s%n", pattern, &length) == 1; patterns += length)
        if (!fnmatch(pattern, word, 0)) return 1;
    return 0;
}

static verdict verdict_for(const char *symbol) {
    char call[64];
    strcpy(call, symbol + strlen("glesp_"));
    if (strstr(call, "_f32")) *strstr(call, "_f32") = 0;
    if (!bad.label || !strcmp(bad.label, "unaligned")) return VALID;
    for (int row = 0; row < ROWS; row++)
        if (is_among(call, VERDICTS[row].calls) && is_among(bad.name, VERDICTS[row].arguments) &&
            is_among(bad.label, VERDICTS[row].values)) {
            row_is_used[row] = 1;
            return VERDICTS[row].verdict;
        }
    return (bad.traits & OPTIONAL) && !strcmp(bad.label, "NULL") ? VALID : REFUSE;
}

/* A message may quote a text in place of its name, and call a field by its letter. */
static int is_named(const char *message) {
    const char *last_part = strrchr(bad.name, '_');
    char letter[] = {toupper(last_part ? last_part[1] : bad.name[0]), 0};
    for (size_t row = 0; row < sizeof SYNONYMS / sizeof *SYNONYMS; row++)
        if (is_among(bad.name, SYNONYMS[row].arguments) && has_word(message, SYNONYMS[row].words)) return 1;
    return has_word(message, bad.name) || (bad.quotation && has_word(message, bad.quotation)) ||
           ((bad.traits & FIELD) && has_word(message, letter));
}

static void judge(const char *symbol, int code) {
    verdict wanted = verdict_for(symbol);
    const char *fault = NULL;
    if (code == GLESP_OK) fault = wanted == REFUSE ? "is taken" : NULL;
    else if (wanted == VALID) fault = "is refused";
    else if (code < 0 || code >= GLESP_ERROR_INTERNAL || !*glesp_last_error()) fault = "has a wrong code";
    else if (wanted == REFUSE && !is_named(glesp_last_error())) fault = "is not named";
    if (fault) {
        printf("%s: %s = %s %s: %s\n", symbol, bad.label ? bad.name : "all", bad.label ? bad.label : "usual",
               fault, glesp_last_error());
        faults++;
    }
    /* A later call must not find the file that this one wrote under a spoiled name. */
    if (bad.label && bad.quotation) unlink(BAD_TEXTS[variant]);
}

/* Steps from the usual call through all spoiled ones, and tells whether there is one more. */
static int next_trial(int count) {
    if (spoiled < 0 || ++variant == VARIANTS) spoiled++, variant = 0;
    return spoiled < count;
}

#define TRIALS(name, count, code)          \
    spoiled = -1;                          \
    do {                                   \
        bad.label = NULL;                  \
        OK(glesp_set_last_error(""));      \
        judge(#name, code);                \
    } while (next_trial(count));

#define EACH(name, count, arguments) TRIALS(name, count, name arguments)

/* Such a call tells of a failure by its message alone. */
#define EACH_WITHOUT_CODE(name, count, arguments) \
    TRIALS(name, count, ((void)name arguments, *glesp_last_error() ? GLESP_ERROR_ARGUMENT : GLESP_OK))

int main(void) {
    s = sky_on(new_grid(), LMAX, 1);
    glesp_grid *held_grid = s.grid;
    glesp_plan *held_plan = s.plan;
    glesp_estimator *held_estimator = new_estimator();
    round_trip(s);
    OK(glesp_write_maps("maps", 0, NULL, s.grid, MAPS(s, s.maps)));
    OK(glesp_write_maps("fields", 0, NULL, s.grid, MAPS(s, s.maps)));
    OK(glesp_write_alm("alm", 0, NULL, LMAX, 0, ALM(s, s.alm)));
    OK(glesp_write_spectra("spectra", NULL, filled(3 * (LMAX + 1), 1), LMAX + 1, 3));
    write_text("beam", "0 1\n1 1\n2 0.9\n3 0.8\n4 0.7\n");
    write_text("potential", "# l Cl_pp\n0 0\n1 0\n2 1e-8\n3 1e-8\n4 1e-8\n");
    write_text("lensing", "# C_l\n# l TT PP\n0 0 0\n1 0 0\n2 1 1e-8\n3 1 1e-8\n4 1 1e-8\n");
    CHECK(!mkdir("a_folder", 0777));
#include "calls.inc"
    for (int row = 0; row < ROWS; row++)
        if (!row_is_used[row]) faults++, printf("no call needs the row for %s\n", VERDICTS[row].arguments);
    round_trip(s);
    return faults ? 1 : finish();
}
