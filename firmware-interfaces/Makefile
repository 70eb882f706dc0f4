# make         rebuilds drnlab.hex, the image that the tool carries
# make check   builds it afresh, and fails if the committed image is stale
# make fuzzer  builds the portable core for this machine, under sanitizers
BUILD ?= ../artifacts/firmware
CORE := $(wildcard drnlab/src/core/*.c)
BOARD := $(wildcard drnlab/src/atmega328p/*.c)
HEADERS := $(wildcard drnlab/src/*/*.h)
WARNINGS := -std=c11 -Wall -Wextra -Werror

.PHONY: image check fuzzer
image: $(BUILD)/drnlab.hex
	cp $< drnlab.hex

check: $(BUILD)/drnlab.hex
	cmp $< drnlab.hex

fuzzer: $(BUILD)/fuzzer

$(BUILD)/drnlab.hex: $(CORE) $(BOARD) $(HEADERS) Makefile
	mkdir -p $(BUILD)
	avr-gcc $(WARNINGS) -mmcu=atmega328p -DF_CPU=16000000UL -O2 -flto -o $(BUILD)/drnlab.elf $(sort $(CORE) $(BOARD))
	avr-size $(BUILD)/drnlab.elf
	avr-objcopy -O ihex -j .text -j .data $(BUILD)/drnlab.elf $(BUILD)/crlf.hex
	tr -d '\r' < $(BUILD)/crlf.hex > $@

$(BUILD)/fuzzer: $(CORE) fuzz/fuzzer.c $(HEADERS) Makefile
	mkdir -p $(BUILD)
	$(CC) $(WARNINGS) -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -o $@ $(CORE) fuzz/fuzzer.c
