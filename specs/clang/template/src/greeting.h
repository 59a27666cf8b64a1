#ifndef GREETING_H
#define GREETING_H

#include <stdbool.h>
#include <stddef.h>

// Writes a greeting for `name` into `buffer`. Returns false if it needs more than `size` bytes.
bool greet(char *buffer, size_t size, const char *name);

#endif
