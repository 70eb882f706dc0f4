// The safe-state script, and the watchdog that runs it when the host falls silent.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define SAFETY_SCRIPT_CAPACITY 640

// Runs the script if it has survived a reset, since the chips kept their outputs through that too.
void safety_start(void);

bool safety_load(uint16_t offset, const uint8_t *bytes, uint8_t count);
bool safety_arm(uint16_t script_length, uint16_t watchdog_milliseconds);
bool safety_is_armed(void);

// If armed, runs the script and disarms.
void safety_trip(void);

void safety_feed(void);
void safety_poll(void);
