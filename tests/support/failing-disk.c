/* A library to preload, which makes the disk fail under a program.
 *
 * A step is a write, truncation, sync, link or rename in the folder $HS_DISK_FOLDER. At step
 * $HS_DISK_STEP, counted from 1, $HS_DISK_FAULT happens; a write gets half done first.
 *
 *   once   the step fails with ENOSPC
 *   full   so does every later step
 *   kill   the process gets SIGKILL. A rename is no step then: nothing can make it one call with
 *          the link before it
 *
 * With $HS_DISK_NAMED_ONLY set, the folder does not support O_TMPFILE. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static long steps;

static bool fault_is(const char *name) {
  const char *fault = getenv("HS_DISK_FAULT");
  return fault && strcmp(fault, name) == 0;
}

static bool is_in_folder(int descriptor) {
  const char *folder = getenv("HS_DISK_FOLDER");
  char link[32], path[PATH_MAX] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  return folder && readlink(link, path, sizeof path - 1) > 0 &&
         strncmp(path, folder, strlen(folder)) == 0;
}

static bool is_due(int descriptor) {
  const char *step = getenv("HS_DISK_STEP");
  if (!step || !is_in_folder(descriptor))
    return false;
  long due = strtol(step, NULL, 10);
  return ++steps == due || (steps > due && fault_is("full"));
}

static int fail(void) {
  if (fault_is("kill"))
    raise(SIGKILL);
  errno = ENOSPC;
  return -1;
}

/* The parameters have the names that the C library declares. */

ssize_t write(int fd, const void *buf, size_t n) {
  if (!is_due(fd))
    return syscall(SYS_write, fd, buf, n);
  syscall(SYS_write, fd, buf, n / 2);
  return fail();
}

int ftruncate(int fd, off_t length) {
  return is_due(fd) ? fail() : (int)syscall(SYS_ftruncate, fd, length);
}

int fsync(int fd) {
  return is_due(fd) ? fail() : (int)syscall(SYS_fsync, fd);
}

int linkat(int fromfd, const char *from, int tofd, const char *to, int flags) {
  return is_due(tofd) ? fail() : (int)syscall(SYS_linkat, fromfd, from, tofd, to, flags);
}

int renameat(int oldfd, const char *old, int newfd, const char *new) {
  return !fault_is("kill") && is_due(newfd)
             ? fail()
             : (int)syscall(SYS_renameat2, oldfd, old, newfd, new, 0);
}

int openat(int fd, const char *file, int oflag, ...) {
  bool unnamed = (oflag & O_TMPFILE) == O_TMPFILE;
  va_list arguments;
  va_start(arguments, oflag);
  mode_t mode = unnamed || oflag & O_CREAT ? va_arg(arguments, mode_t) : 0;
  va_end(arguments);
  if (unnamed && getenv("HS_DISK_NAMED_ONLY") && is_in_folder(fd)) {
    errno = EOPNOTSUPP;
    return -1;
  }
  return (int)syscall(SYS_openat, fd, file, oflag, mode);
}
