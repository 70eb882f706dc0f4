#include "safety.h"
#include <string.h>
#include "bytes.h"
#include "operations.h"

#define SEALED 0x5AFE57A7UL

static struct {
    uint32_t seal;
    uint16_t length, crc;
    uint8_t bytes[SAFETY_SCRIPT_CAPACITY];
} script BOARD_KEPT;

static bool armed;
static uint16_t patience, fed_at;

void safety_start(void)
{
    if (script.seal == SEALED && script.length <= SAFETY_SCRIPT_CAPACITY && script.crc == crc16(script.bytes, script.length))
        operations_run_blind(script.bytes, script.length);
}

bool safety_load(uint16_t offset, const uint8_t *bytes, uint8_t count)
{
    if (armed || offset > SAFETY_SCRIPT_CAPACITY || count > SAFETY_SCRIPT_CAPACITY - offset)
        return false;
    script.seal = 0;
    memcpy(script.bytes + offset, bytes, count);
    return true;
}

bool safety_arm(uint16_t script_length, uint16_t watchdog_milliseconds)
{
    if (script_length > SAFETY_SCRIPT_CAPACITY || watchdog_milliseconds == 0)
        return false;
    script.length = script_length;
    script.crc = crc16(script.bytes, script_length);
    script.seal = SEALED;
    patience = watchdog_milliseconds;
    armed = true;
    return true;
}

bool safety_is_armed(void)
{
    return armed;
}

void safety_trip(void)
{
    if (armed)
        operations_run_blind(script.bytes, script.length);
    armed = false;
}

void safety_feed(void)
{
    fed_at = board_milliseconds();
}

void safety_poll(void)
{
    if ((uint16_t)(board_milliseconds() - fed_at) >= patience)
        safety_trip();
}
