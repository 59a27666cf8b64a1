#include "greeting.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    char greeting[256];
    if (!greet(greeting, sizeof greeting, argc > 1 ? argv[1] : "world")) {
        fputs("That name is too long.\n", stderr);
        return EXIT_FAILURE;
    }
    puts(greeting);
    return EXIT_SUCCESS;
}
