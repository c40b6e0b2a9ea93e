/* A stand-in for Linux's i2c-dev, with one chip behind it. Other paths are left alone.
 *
 *   cc -shared -fPIC -O2 -o fake_i2c.so fake_i2c.c -ldl
 *   export LD_PRELOAD=$PWD/fake_i2c.so FAKE_I2C_STATE=$PWD/chip.bin
 *   digitizer bringup --chip tvp7002 --bus /dev/i2c-99;  i2cdump -y 99 0x5c b
 *
 * FAKE_I2C_STATE    The chip's state, kept between commands. Required. Its first 256 bytes are the
 *                   registers. Delete it to reset the chip, even under a running command.
 * FAKE_I2C_PATH     The made-up device [/dev/i2c-99].
 * FAKE_I2C_LOG      A file that gains a line for each transfer: "w5c 00 r5c 02 = 0" (or an errno).
 * FAKE_I2C_CHIP     tvp7002 [default], or tvp5010: locked to NTSC, with a program memory.
 * FAKE_I2C_ADDRESS  Where the chip answers [0x5c].
 * FAKE_I2C_SOURCE   What a TVP7002 reads at 14h and 37h to 3Ch, whatever its settings, in hex
 *                   ["b5 ee 22 90 00 03 05": 720p60 on five wires]. "6d" is no source.
 * FAKE_I2C_NACK     The errno of a missing acknowledge [ENXIO]. Adapters also use EREMOTEIO and EIO.
 * FAKE_I2C_FAIL     "ERRNO FIRST [LAST]": these transfers of a process fail, from 1: "EAGAIN 5".
 * FAKE_I2C_UNPLUG   From this transfer on, each gives ENODEV, and the device cannot be opened.
 * FAKE_I2C_SHORT    This transfer stops before its last message, and I2C_RDWR returns the count.
 * FAKE_I2C_BOUND    1: a kernel driver owns the address, so I2C_SLAVE gives EBUSY.
 * FAKE_I2C_SMBUS    1: an SMBus-only adapter, as i801. I2C_RDWR, read and write give EOPNOTSUPP.
 *                   2: one that cannot move blocks either.
 * FAKE_I2C_STUCK    A register that ignores writes.
 * FAKE_I2C_MAX_MSGS, FAKE_I2C_MAX_LEN   An adapter's own limits, past which it gives EOPNOTSUPP.
 *
 * Not modelled: time, latched pairs, 10-bit addresses, PEC, SMBus blocks with a count, threads.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
enum { MAX_LEN = 8192, MAX_FDS = 1024 };

static long serial;
static struct { int open, address; } clients[MAX_FDS];
static struct { __u8 registers[256], pointer, program[MAX_LEN]; } chip;

static const __u8 TVP7002_RESET[] = {
    0x02, 0x67, 0x20, 0xa8, 0x80, 0x32, 0x20, 0x20, 0x00, 0x00, 0x00, 0x80, 0x80, 0x80, 0x5b, 0x2e,
    0x5d, 0x20, 0x00, 0x00, 0x00, 0x04, 0x11, 0x03, 0x00, 0x00, 0xc2, 0x77, 0x07, 0x00, 0x10, 0x10,
    0x10, 0x0d, 0x08, 0x00, 0x00, 0x00, 0x80, 0x00, 0x53, 0x08, 0x07, 0x00, 0x50, 0x00, 0x80, 0x8c,
    0x04, 0x5a, 0x18, 0x60, 0x03, 0x10, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x03, 0x04, 0x00,
    0x2c, 0x01, 0x2c, 0x06, 0x05, 0x05, 0x1e, 0x1e, 0x00, 0x00, 0xe3, 0x16, 0x4f, 0x02, 0xce, 0x06,
    0xab, 0xf3, 0x00, 0x10, 0x55, 0xfc, 0x78, 0xf1, 0x88, 0xfe, 0x00, 0x10};

static const char *text(const char *name, const char *otherwise) { return getenv(name) ?: otherwise; }
static long number(const char *name, const char *otherwise) { return strtol(text(name, otherwise), 0, 0); }
static int ours(int fd) { return fd >= 0 && fd < MAX_FDS && clients[fd].open; }
static int finish(int result) { return result < 0 ? (errno = -result, -1) : result; }
static int is_unplugged(void) { return getenv("FAKE_I2C_UNPLUG") && serial >= number("FAKE_I2C_UNPLUG", ""); }
static int is_tvp5010(void) { return !strcmp(text("FAKE_I2C_CHIP", ""), "tvp5010"); }

static int errno_called(const char *name) {
    if (!strcmp(name, "EOPNOTSUPP")) return EOPNOTSUPP;
    for (int code = 1; code < 256; code++)
        if (!strcmp(strerrorname_np(code) ?: "", name)) return code;
    fprintf(stderr, "fake_i2c: no errno is called %s\n", name);
    abort();
}

static void refresh_read_only(void) {
    __u8 *r = chip.registers;
    if (is_tvp5010()) {
        memcpy(r + 0x80, "\x10\x0e\x08\x40\x00", 5);
        return;
    }
    char *source = (char *)text("FAKE_I2C_SOURCE", "b5 ee 22 90 00 03 05");
    r[0x14] = strtol(source, &source, 16);
    for (int at = 0x37; at <= 0x3c; at++) r[at] = strtol(source, &source, 16);
    r[0x00] = 0x02, r[0x23] = r[0x24] = r[0x25] = 0x40, r[0x27] = 0x2a; /* The revision and the ALC. */
}

static void deliver(const struct i2c_msg *message) {
    int reading = message->flags & I2C_M_RD, length = message->len;
    __u8 *bytes = message->buf;
    if (!reading && length) chip.pointer = *bytes++, length--;
    int program = is_tvp5010() && chip.pointer >= 0xf0;
    refresh_read_only();
    for (int i = 0; i < length; i++) {
        __u8 *cell = program ? &chip.program[i] : &chip.registers[chip.pointer++];
        if (reading) bytes[i] = *cell;
        else if (cell - chip.registers != number("FAKE_I2C_STUCK", "-1")) *cell = bytes[i];
    }
}

static void record(const struct i2c_msg *messages, int count, int result) {
    FILE *log = getenv("FAKE_I2C_LOG") ? fopen(getenv("FAKE_I2C_LOG"), "a") : NULL;
    if (!log) return;
    for (const struct i2c_msg *m = messages; m < messages + count; m++) {
        int reading = m->flags & I2C_M_RD;
        fprintf(log, "%c%02x ", reading ? 'r' : 'w', m->addr);
        for (int i = 0; i < m->len && (!reading || m - messages < result); i++) fprintf(log, "%02x ", m->buf[i]);
    }
    fprintf(log, "= %s\n", result < 0 ? strerrorname_np(-result) : result < count ? "short" : "0");
    fclose(log);
}

/* The adapter: how many of the messages get through, or a negative errno. */
static int admit(const struct i2c_msg *messages, int count) {
    char name[32];
    long first, last;
    int given = sscanf(text("FAKE_I2C_FAIL", ""), "%31s %ld %ld", name, &first, &last);
    serial++;
    if (is_unplugged()) return -ENODEV;
    if (given >= 2 && serial >= first && serial <= (given == 3 ? last : first)) return -errno_called(name);
    if (count > number("FAKE_I2C_MAX_MSGS", "42")) return -EOPNOTSUPP;
    for (int i = 0; i < count; i++) {
        if (messages[i].len > number("FAKE_I2C_MAX_LEN", "8192")) return -EOPNOTSUPP;
        if (messages[i].addr != number("FAKE_I2C_ADDRESS", "0x5c")) return -errno_called(text("FAKE_I2C_NACK", "ENXIO"));
    }
    return count - (serial == number("FAKE_I2C_SHORT", "0"));
}

static int transfer(const struct i2c_msg *messages, int count) {
    int fd = REAL(open)(text("FAKE_I2C_STATE", ""), O_RDWR | O_CREAT | O_CLOEXEC, 0644);
    if (fd < 0) perror("fake_i2c: FAKE_I2C_STATE"), abort();
    flock(fd, LOCK_EX);
    memset(&chip, 0, sizeof chip);
    if (pread(fd, &chip, sizeof chip, 0) <= 0 && !is_tvp5010()) memcpy(&chip, TVP7002_RESET, sizeof TVP7002_RESET);
    int result = admit(messages, count);
    for (int i = 0; i < result; i++) deliver(&messages[i]);
    if (pwrite(fd, &chip, sizeof chip, 0) < 0) abort();
    record(messages, count, result);
    REAL(close)(fd);
    return result;
}

static int plain(const struct i2c_msg *messages, unsigned count) {
    if (number("FAKE_I2C_SMBUS", "0")) return -EOPNOTSUPP;
    if (!messages || !count || count > I2C_RDWR_IOCTL_MAX_MSGS) return -EINVAL;
    for (unsigned i = 0; i < count; i++)
        if (messages[i].len > MAX_LEN) return -EINVAL;
    return transfer(messages, count);
}

static int smbus(int address, const struct i2c_smbus_ioctl_data *call) {
    int reading = call->read_write == I2C_SMBUS_READ, length = 0, command = 1;
    __u8 out[1 + I2C_SMBUS_BLOCK_MAX] = {call->command}, *data = (__u8 *)call->data;
    switch (call->size) {
    case I2C_SMBUS_QUICK: command = 0; break;
    case I2C_SMBUS_BYTE: command = !reading, length = reading; break;
    case I2C_SMBUS_BYTE_DATA: length = 1; break;
    case I2C_SMBUS_WORD_DATA: length = 2; break; /* On a little-endian host. */
    case I2C_SMBUS_I2C_BLOCK_BROKEN: if (reading) *data = I2C_SMBUS_BLOCK_MAX; /* fall through */
    case I2C_SMBUS_I2C_BLOCK_DATA: length = *data++; break;
    default: return -EOPNOTSUPP;
    }
    if (call->size >= I2C_SMBUS_I2C_BLOCK_BROKEN && number("FAKE_I2C_SMBUS", "0") == 2) return -EOPNOTSUPP;
    if (length > I2C_SMBUS_BLOCK_MAX) return -EINVAL;
    if (!reading && length) memcpy(out + 1, data, length);
    struct i2c_msg messages[] = {{address, 0, command + (reading ? 0 : length), out}, {address, I2C_M_RD, length, data}};
    int count = 1 + (reading && command), result = transfer(messages + (reading && !command), count);
    return result < 0 ? result : result == count ? 0 : -EIO;
}

int ioctl(int fd, unsigned long request, ...) {
    va_list list;
    va_start(list, request);
    void *argument = va_arg(list, void *);
    va_end(list);
    if (!ours(fd)) return REAL(ioctl)(fd, request, argument);
    struct i2c_rdwr_ioctl_data *batch = argument;
    long address = (unsigned)(long)argument;
    switch (request) {
    case I2C_SLAVE:
        if (number("FAKE_I2C_BOUND", "0") && address == number("FAKE_I2C_ADDRESS", "0x5c")) return finish(-EBUSY);
        /* fall through */
    case I2C_SLAVE_FORCE:
        if (address > 0x7f) return finish(-EINVAL);
        clients[fd].address = address;
        return 0;
    case I2C_FUNCS:
        *(unsigned long *)argument = !number("FAKE_I2C_SMBUS", "0") * I2C_FUNC_I2C | I2C_FUNC_SMBUS_QUICK |
            I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WORD_DATA |
            (number("FAKE_I2C_SMBUS", "0") != 2) * I2C_FUNC_SMBUS_I2C_BLOCK;
        return 0;
    case I2C_RDWR: return finish(plain(batch->msgs, batch->nmsgs));
    case I2C_SMBUS: return finish(smbus(clients[fd].address, argument));
    case I2C_PEC: case I2C_TENBIT: case I2C_RETRIES: case I2C_TIMEOUT: return 0;
    default: return finish(-ENOTTY);
    }
}

static ssize_t stream(int fd, int flags, void *buffer, size_t length) {
    struct i2c_msg message = {clients[fd].address, flags, length < MAX_LEN ? length : MAX_LEN, buffer};
    int result = plain(&message, 1);
    return finish(result == 1 ? message.len : result);
}

ssize_t read(int fd, void *to, size_t n) { return ours(fd) ? stream(fd, I2C_M_RD, to, n) : REAL(read)(fd, to, n); }
ssize_t write(int fd, const void *from, size_t n) { return ours(fd) ? stream(fd, 0, (void *)from, n) : REAL(write)(fd, from, n); }

int close(int fd) {
    if (ours(fd)) clients[fd].open = 0;
    return REAL(close)(fd);
}

int open(const char *path, int flags, ...) {
    va_list list;
    va_start(list, flags);
    mode_t mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(list, mode_t) : 0;
    va_end(list);
    if (strcmp(path, text("FAKE_I2C_PATH", "/dev/i2c-99"))) return REAL(open64)(path, flags, mode);
    if (is_unplugged()) return finish(-ENOENT);
    int fd = REAL(open)("/dev/null", O_RDWR | (flags & O_CLOEXEC));
    if (fd >= 0 && fd < MAX_FDS) clients[fd].open = 1, clients[fd].address = 0;
    return fd;
}
int open64(const char *, int, ...) __attribute__((alias("open")));
