// Runs a list of SPI, I2C, pin, delay and pulse operations.
#pragma once
#include <stdint.h>

// Returns a status, and stops at the first that is not STATUS_OK. `reply` has room for a whole payload.
uint8_t operations_run(const uint8_t *operations, uint16_t size, uint8_t *reply, uint8_t *reply_size);

// For the safe-state script: it keeps no replies, and carries on past a stuck I2C bus.
void operations_run_blind(const uint8_t *operations, uint16_t size);
