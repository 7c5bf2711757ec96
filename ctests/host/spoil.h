/* The arguments of every_call.c. Each has its usual value, but for one, which is spoiled. */
#ifndef SPOIL_H
#define SPOIL_H

#include "../check.h"

enum { PLACES = 24, ROOM = 1 << 10, VARIANTS = 6 };
enum { OPTIONAL = 1, FIELD = 2, OUTPUT = 4 };

/* Which argument is spoiled, or -1, and in which way. */
static int spoiled, variant;

/* What the spoiled argument was given. It has no label if this variant leaves it as usual. */
static struct {
    const char *name, *label, *quotation;
    int traits;
} bad;

static int spoil(int place, const char *name, int traits, const char *label) {
    if (place != spoiled || !label) return 0;
    bad.name = name, bad.traits = traits, bad.label = label, bad.quotation = NULL;
    return 1;
}

static int64_t integer(int place, const char *name, int traits, int64_t usual) {
    const char *labels[VARIANTS] = {"-1", "0", "2", "7", "-2", "-2147483648"};
    int64_t value = atoll(labels[variant]);
    return value != usual && spoil(place, name, traits, labels[variant]) ? value : usual;
}

static double real(int place, const char *name, int traits, double usual) {
    const char *labels[VARIANTS] = {"nan", "inf", "-1", "0", "1e300", "1e-320"};
    double value = atof(labels[variant]);
    return value != usual && spoil(place, name, traits, labels[variant]) ? value : usual;
}

static const char *const BAD_TEXTS[VARIANTS] = {NULL,          "",           "a_folder",
                                                "no/such/folder", "\xff\n'odd", "1,2,3"};

static const char *text(int place, const char *name, int traits, const char *usual) {
    const char *labels[VARIANTS] = {"NULL", "empty", "a_folder", "no/such/folder", "odd", "1,2,3"};
    if ((variant == 1 && !*usual) || !spoil(place, name, traits, labels[variant])) return usual;
    if (variant > 1) bad.quotation = bad.label;
    return BAD_TEXTS[variant];
}

static void *handle(int place, const char *name, int traits, void *usual) {
    return variant == 0 && spoil(place, name, traits, "NULL") ? NULL : usual;
}

/* Integers increase, as lists of m and edges of bins must, and so do the cosines of rings. */
static void fill_as_usual(const char *name, int is_integer, double *values) {
    int first = !strcmp(name, "edges") || !strcmp(name, "nphi") ? 2 : 0, is_cosine = !strcmp(name, "x");
    for (int i = 0; i < ROOM; i++)
        values[i] = is_integer ? first + i : is_cosine ? 0.1 * i - 0.5 : 0.5 + 0.01 * (i % 7);
}

#define STORE_AS(type)                                                   \
    if (!strcmp(element, #type))                                         \
        for (int i = 0; i < ROOM; i++) {                                 \
            type value = (type)(way > 2 ? fills[way] : usual[i]);        \
            memcpy(start + i * sizeof value, &value, sizeof value);      \
        }

/* `rival` is the place of an array that this one must not overlap, or -1. */
static void *array(int place, const char *name, int traits, const char *element, int rival) {
    static double arrays[PLACES][ROOM + 1];
    int is_integer = element[0] == 'i', is_input = !(traits & OUTPUT);
    double huge = is_integer ? INT32_MAX : !strcmp(element, "float") ? 3e38 : 1e306;
    const char *labels[VARIANTS] = {"NULL", "unaligned", "overlap", is_integer ? "-1" : "nan", "huge", "-huge"};
    double fills[VARIANTS] = {0, 0, 0, is_integer ? -1 : NAN, huge, -huge};
    int applies = variant < 2 || (variant == 2 ? rival >= 0 : is_input);
    int way = applies && spoil(place, name, traits, labels[variant]) ? variant : -1;
    CHECK(place < PLACES);
    char *start = (char *)arrays[place] + (way == 1);
    if (is_input) {
        double usual[ROOM];
        fill_as_usual(name, is_integer, usual);
        STORE_AS(double) STORE_AS(float) STORE_AS(int32_t) STORE_AS(int64_t)
    }
    return way == 0 ? NULL : way == 2 ? (char *)arrays[rival] : start;
}

#define INTEGER(place, name, traits, usual) integer(place, #name, traits, usual)
#define REAL(place, name, traits, usual) real(place, #name, traits, usual)
#define TEXT(place, name, traits, usual) text(place, #name, traits, usual)
#define HANDLE(place, name, traits, usual) handle(place, #name, traits, usual)
#define ARRAY(place, name, traits, element, rival) array(place, #name, traits, #element, rival)

#endif
