#!/bin/sh
set -e
BUS=${1:-1}
ADC=0x5c
TOTAL=800

put() {
    i2cset -y "$BUS" $ADC "$1" "$2" b
}

if [ ! -e /dev/i2c-$BUS ]; then echo "no bus"; exit 1; fi
put 0x01 $((TOTAL >> 4))
# put 0x04 0x80
i2cset -y $BUS 0x20 0x03 0xff
sudo i2ctransfer -y $BUS w3@$ADC 0x02 \
    0x00 0xd8 && sleep 1
i2cset -y -m 0xc0 $BUS $ADC 3 0   # lowest VCO range
