# make            the Mega's image, if it fits         make check      the same, then cppcheck and clang-format
# make flash      writes it to the Mega on PORT        make format     rewrites the sources as check wants them
# make simulator  what ./simulate needs                make native     the core under sanitizers, for the tests

PORT ?= /dev/ttyACM0
OUT ?= ../../artifacts/firmware

# The boot loader takes the top 8 KB of flash. A test measures the stack under simavr.
FLASH_BYTES := 253952
RAM_BYTES := 8192
STACK_BYTES := 512

IMAGE := $(OUT)/taskquant-mega2560
CORE := $(wildcard core/*.c)
MEGA := $(wildcard ports/mega2560/*.c)
HEADERS := $(wildcard core/*.h ports/mega2560/*.h)
SOURCES := $(CORE) $(MEGA) ports/native/main.c simulator/mega.c

STRICT := -std=c99 -Wall -Wextra -Wpedantic -Wshadow -Werror
INCLUDES := -Icore -Iports/mega2560
CLOCK := -DF_CPU=16000000UL
CPPCHECK := cppcheck --quiet --std=c99 --enable=warning,style,performance,portability --error-exitcode=1 $(INCLUDES)

.PHONY: image simulator native flash check format clean
.DELETE_ON_ERROR:

image: $(IMAGE).hex
simulator: $(IMAGE).hex $(OUT)/libtaskquant-mega.so
native: $(OUT)/native

$(IMAGE).elf: $(CORE) $(MEGA) $(HEADERS) Makefile | $(OUT)
	avr-gcc -mmcu=atmega2560 -O2 -flto -fshort-enums $(STRICT) $(INCLUDES) $(CLOCK) -o $@ $(CORE) $(MEGA)

$(IMAGE).hex: $(IMAGE).elf
	@avr-size $< | awk 'NR == 2 { flash = $$1 + $$2; ram = $$2 + $$3; \
	    print "flash: " flash " of $(FLASH_BYTES) bytes; RAM: " ram " and $(STACK_BYTES) for the stack, of $(RAM_BYTES)"; \
	    fits = flash <= $(FLASH_BYTES) && ram + $(STACK_BYTES) <= $(RAM_BYTES) } \
	    END { if (!fits) print "The image does not fit: lower the limits in port_config.h."; exit !fits }'
	avr-objcopy -O ihex -j .text -j .data $< $@

$(OUT)/native: $(CORE) ports/native/main.c $(HEADERS) Makefile | $(OUT)
	$(CC) -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all $(STRICT) -Wconversion $(INCLUDES) \
	    -o $@ $(CORE) ports/native/main.c

$(OUT)/libtaskquant-mega.so: simulator/mega.c Makefile | $(OUT)
	$(CC) -O2 -shared -fPIC $(STRICT) -isystem /usr/include/simavr -Wl,-soname,$(@F) -o $@ $< -lsimavr

$(OUT):
	@mkdir -p $@

flash: $(IMAGE).hex
	avrdude -p atmega2560 -c wiring -P $(PORT) -b 115200 -D -U flash:w:$<:i

check: image
	clang-format --dry-run --Werror $(SOURCES) $(HEADERS)
	$(CPPCHECK) --platform=avr8 --library=avr $(CLOCK) $(CORE) $(MEGA)
	$(CPPCHECK) $(CORE) ports/native/main.c simulator/mega.c

format:
	clang-format -i $(SOURCES) $(HEADERS)

clean:
	rm -rf $(OUT)
