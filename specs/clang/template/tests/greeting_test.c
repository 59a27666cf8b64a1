#include "greeting.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Unlike assert, this also checks in a release build.
#define CHECK(condition) check((condition), #condition, __LINE__)

static int failures;

static void check(bool holds, const char *condition, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, line, condition);
        failures++;
    }
}

int main(void) {
    char buffer[16];

    CHECK(greet(buffer, sizeof buffer, "tests"));
    CHECK(strcmp(buffer, "Hello, tests!") == 0);
    CHECK(!greet(buffer, sizeof buffer, "a name that does not fit"));

    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
