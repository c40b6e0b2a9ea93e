"""Sets the digitizer up for VGA; run it as root."""
import time
from smbus2 import SMBus

ADDRESS = 92
TOTAL = 800
PLL = [
    (0x01, TOTAL // 16),  # high byte
    (0x02, 0xF0),
]


def main():
    with SMBus(1) as bus:
        for register, value in PLL:
            bus.write_byte_data(ADDRESS, register, value)
        time.sleep(0.01)
        bus.write_byte_data(0x3C, 0x01, 0xAF)
        bus.write_i2c_block_data(ADDRESS, 0x02, [0x00, 0x18])
        print(hex(bus.read_byte_data(ADDRESS, 0x14)))


if __name__ == "__main__":
    main()
