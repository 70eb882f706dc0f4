// An I2C master on two open-drain pins. Every wait is bounded, so a stuck bus cannot hang the board.
#pragma once
#include <stdint.h>

enum i2c_result { I2C_NOT_ACKNOWLEDGED, I2C_ACKNOWLEDGED, I2C_STUCK };

enum i2c_result i2c_transfer(uint8_t address, const uint8_t *bytes, uint8_t count, uint8_t *reply, uint8_t read_count);
