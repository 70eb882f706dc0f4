// Pins, SPI and the I2C lines of an Uno or Nano. Pins 0-7 are port D, 8-13 port B, and 14-19 (A0-A5) port C.
#include <avr/io.h>
#include <util/atomic.h>
#include <util/delay_basic.h>
#include "../core/board.h"

#define CYCLES_PER_MICROSECOND (F_CPU / 1000000)

struct ports {
    uint8_t b, c, d;
};

static volatile uint8_t *select_port;
static uint8_t select_bit, half_bit_loops;

// Refuses the serial, SPI and I2C pins.
static inline __attribute__((always_inline)) bool split(uint8_t bank, uint8_t bits, struct ports *ports)
{
    ports->d = bank == 0 ? bits : 0;
    ports->b = bank == 1 ? bits & 0x3F : 0;
    ports->c = bank == 1 ? bits >> 6 : bank == 2 ? (uint8_t)(bits << 2) : 0;
    return bank == 0 ? !(bits & 0x03) : bank == 1 ? !(bits & 0x38) : bank == 2 && bits <= 0x03;
}

// The level goes first, so that a pin never drives a stale one.
#define WRITE_PORT(letter, mask, levels)                \
    if (mask) {                                         \
        PORT##letter = (PORT##letter & ~(mask)) | (levels); \
        DDR##letter |= (mask);                          \
    }

bool board_pins_write(uint8_t bank, uint8_t mask, uint8_t levels)
{
    struct ports chosen, high;
    if (!split(bank, mask, &chosen))
        return false;
    split(bank, levels & mask, &high);
    WRITE_PORT(D, chosen.d, high.d)
    WRITE_PORT(B, chosen.b, high.b)
    WRITE_PORT(C, chosen.c, high.c)
    return true;
}

bool board_pins_pulse(uint8_t bank, uint8_t mask, uint16_t microseconds)
{
    struct ports chosen;
    if (!split(bank, mask, &chosen))
        return false;

    // A loop is four cycles, and the writes around it take one loop's time. Writing PINx inverts.
    uint16_t loops = microseconds * (CYCLES_PER_MICROSECOND / 4) - 1;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE)
    {
        PIND = chosen.d, PINB = chosen.b, PINC = chosen.c;
        _delay_loop_2(loops);
        PIND = chosen.d, PINB = chosen.b, PINC = chosen.c;
    }
    return true;
}

bool board_spi_setup(uint8_t select_pin, uint8_t mode, uint16_t kilohertz)
{
    struct ports chosen;
    uint8_t bank = select_pin / 8, mask = (uint8_t)(1 << select_pin % 8), halvings = 1;
    for (uint16_t rate = F_CPU / 2000; rate > kilohertz; rate /= 2)
        if (++halvings > 7)
            return false;
    if (mode > 3 || !board_pins_write(bank, mask, mask))
        return false;
    split(bank, mask, &chosen);
    select_port = chosen.d ? &PORTD : chosen.b ? &PORTB : &PORTC;
    select_bit = chosen.d | chosen.b | chosen.c;

    // As an input, a low D10 would turn the SPI into a slave. MISO is pulled up so that silence reads as ones.
    PORTB |= _BV(PB4) | (DDRB & _BV(PB2) ? 0 : _BV(PB2));
    SPSR = halvings % 2 == 1 && halvings < 7 ? _BV(SPI2X) : 0;
    DDRB |= _BV(PB2);
    SPCR = (uint8_t)(_BV(SPE) | _BV(MSTR) | mode << CPHA | (halvings - 1) / 2);
    DDRB |= _BV(PB3) | _BV(PB5);
    return true;
}

void board_spi_transfer(const uint8_t *bytes, uint8_t count, uint8_t *reply, uint8_t skip)
{
    volatile uint8_t *port = select_port;
    uint8_t idle = *port;
    *port = idle & ~select_bit;
    for (uint8_t i = 0; i != count; i++) {
        SPDR = *bytes++;
        loop_until_bit_is_set(SPSR, SPIF);
        uint8_t received = SPDR;
        if (i >= skip)
            *reply++ = received;
    }
    *port = idle;
}

// The port bits stay low, so a line is pulled low by making it an output. The pull-ups are on the rig.
void board_i2c_drive(enum i2c_line line, bool high)
{
    uint8_t bit = line == I2C_SDA ? _BV(PC4) : _BV(PC5);
    DDRC = high ? DDRC & ~bit : DDRC | bit;
}

bool board_i2c_is_high(enum i2c_line line)
{
    return PINC & (line == I2C_SDA ? _BV(PC4) : _BV(PC5));
}

// A loop is three cycles. The code around it only makes the clock slower.
void board_i2c_set_clock(uint8_t tens_of_kilohertz)
{
    half_bit_loops = tens_of_kilohertz < 2 ? 255 : (uint8_t)((uint16_t)(F_CPU / 60000) / tens_of_kilohertz + 1);
}

void board_i2c_wait_half_bit(void)
{
    _delay_loop_1(half_bit_loops);
}
