// Little-endian fields, and the CRC.
#pragma once
#include "board.h"

static inline uint16_t read16(const uint8_t *at)
{
    return (uint16_t)(at[0] | (uint16_t)at[1] << 8);
}

static inline void write16(uint8_t *at, uint16_t value)
{
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
}

// CRC-16/MCRF4XX. Over a message and its own CRC, it gives zero.
static inline uint16_t crc16(const uint8_t *bytes, uint16_t count)
{
    uint16_t crc = 0xFFFF;
    for (const uint8_t *end = bytes + count; bytes != end; bytes++)
        crc = board_crc_step(crc, *bytes);
    return crc;
}
