#include "operations.h"
#include <stddef.h>
#include "bytes.h"
#include "i2c.h"
#include "protocol.generated.h"

// Each case claims its bytes with this before it reads them.
#define TAKE(count)                      \
    if ((uint16_t)(end - at) < (count))  \
        return STATUS_MALFORMED;         \
    at += (count)

static uint8_t run_i2c(const uint8_t *fields, uint8_t count, uint8_t *reply)
{
    board_i2c_set_clock(fields[OP_I2C_TENS_OF_KILOHERTZ]);
    enum i2c_result result = i2c_transfer(
        fields[OP_I2C_ADDRESS], fields + OP_I2C_SIZE, count, reply ? reply + 1 : NULL, reply ? fields[OP_I2C_READ_COUNT] : 0);
    if (!reply)
        return STATUS_OK;
    reply[0] = result == I2C_ACKNOWLEDGED;
    return result == I2C_STUCK ? STATUS_I2C_STUCK : STATUS_OK;
}

uint8_t operations_run(const uint8_t *at, uint16_t size, uint8_t *reply, uint8_t *reply_size)
{
    const uint8_t *end = at + size;
    uint8_t room = reply ? PROTOCOL_MAX_PAYLOAD : 0;
    bool spi_ready = false;
    while (at != end) {
        uint8_t first = *at++, argument = first & PROTOCOL_ARGUMENT_MASK;
        const uint8_t *fields = at;
        switch ((uint8_t)(first - argument)) {
        case OP_PINS:
            TAKE(OP_PINS_SIZE);
            if (!board_pins_write(argument, fields[OP_PINS_MASK], fields[OP_PINS_LEVELS]))
                return STATUS_MALFORMED;
            break;
        case OP_SPI_SETUP:
            TAKE(OP_SPI_SETUP_SIZE);
            spi_ready = board_spi_setup(argument, fields[OP_SPI_SETUP_MODE], read16(fields + OP_SPI_SETUP_KILOHERTZ));
            if (!spi_ready)
                return STATUS_MALFORMED;
            break;
        case OP_SPI_WRITE:
            TAKE(argument);
            if (!spi_ready)
                return STATUS_MALFORMED;
            board_spi_transfer(fields, argument, NULL, argument);
            break;
        case OP_SPI_READ:
            TAKE((uint8_t)(OP_SPI_READ_SIZE + argument));
            for (uint8_t repeats = fields[OP_SPI_READ_REPEATS], skip = fields[OP_SPI_READ_SKIP]; repeats > 0; repeats--) {
                uint8_t kept = argument - skip;
                if (!spi_ready || skip >= argument || kept > room)
                    return STATUS_MALFORMED;
                board_spi_transfer(fields + OP_SPI_READ_SIZE, argument, reply, skip);
                reply += kept;
                room -= kept;
            }
            break;
        case OP_I2C:
            TAKE((uint8_t)(OP_I2C_SIZE + argument));
            if (reply && fields[OP_I2C_READ_COUNT] >= room)
                return STATUS_MALFORMED;
            if (run_i2c(fields, argument, reply) != STATUS_OK)
                return STATUS_I2C_STUCK;
            if (reply) {
                reply += 1 + fields[OP_I2C_READ_COUNT];
                room -= 1 + fields[OP_I2C_READ_COUNT];
            }
            break;
        case OP_DELAY:
            TAKE(OP_DELAY_SIZE);
            board_delay(read16(fields + OP_DELAY_MICROSECONDS));
            break;
        case OP_PULSE:
            TAKE(OP_PULSE_SIZE);
            uint16_t microseconds = read16(fields + OP_PULSE_MICROSECONDS);
            if (microseconds == 0 || microseconds > PROTOCOL_MAX_PULSE_MICROSECONDS || !board_pins_pulse(argument, fields[OP_PULSE_MASK], microseconds))
                return STATUS_MALFORMED;
            break;
        default:
            return STATUS_MALFORMED;
        }
    }
    *reply_size = PROTOCOL_MAX_PAYLOAD - room;
    return STATUS_OK;
}

void operations_run_blind(const uint8_t *operations, uint16_t size)
{
    uint8_t unused;
    operations_run(operations, size, NULL, &unused);
}
