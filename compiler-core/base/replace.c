/* A function here that returns an int returns 0, or an errno. */
#include "compiler-core/base/replace.h"

#include "compiler-core/base/attributes.h"
#include "compiler-core/base/path.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

enum { LONGEST_BACKUP_STEM = 200 }; /* Bytes, which leave room for the suffix in NAME_MAX. */

typedef struct {
  const char *path; /* Its last part is no symbolic link. */
  const char *bytes;
  gsize length;
  HsReplaceFlags flags;
  const struct stat *old; /* NULL if there is no file yet. */
  char *backup;           /* The path of a backup that has not been removed. */
} Job;

/* The file that is to take the job's name. */
typedef struct {
  int folder;
  int descriptor;
  char *temporary; /* Its name in the folder, or NULL while it has none. */
} NewFile;

static int errno_unless(gboolean succeeded) {
  return succeeded ? 0 : errno;
}

static int write_all(int descriptor, const char *bytes, gsize length) {
  while (length > 0) {
    gssize written = write(descriptor, bytes, length);
    if (written < 0 && errno == EAGAIN)
      poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
    else if (written == 0 || (written < 0 && errno != EINTR))
      return written == 0 ? ENOSPC : errno;
    bytes += MAX(written, 0);
    length -= MAX(written, 0);
  }
  return 0;
}

static int sync_file(const Job *job, int descriptor) {
  return errno_unless(job->flags & HS_REPLACE_SCRATCH || fsync(descriptor) == 0 || errno == EINVAL);
}

static char *with_random_suffix(const char *stem) {
  return g_strdup_printf("%s-%08x%04x", stem, g_random_int(), g_random_int() >> 16);
}

static mode_t kept_mode(const Job *job) {
  mode_t mode = job->old->st_mode & ALLPERMS;
  if (!(job->flags & HS_REPLACE_EXECUTABLE))
    return mode;
  return (mode & ACCESSPERMS) | (mode & S_IXUSR ? 0 : S_IXUSR | (mode & 0444) >> 2);
}

/* Writing a new file, and renaming it. */

static int open_new(const Job *job, NewFile *file) {
  mode_t mode = job->old || job->flags & HS_REPLACE_PRIVATE ? 0600
                : job->flags & HS_REPLACE_EXECUTABLE        ? 0777
                                                            : 0666;
  /* Only /proc lets anyone but root give a name to a file that has none. */
  if (access("/proc/self/fd", X_OK) == 0)
    file->descriptor = openat(file->folder, ".", O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
  if (file->descriptor >= 0)
    return 0;
  g_autofree char *name = with_random_suffix(".honeysuckle");
  file->descriptor = openat(file->folder, name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
  if (file->descriptor < 0)
    return errno;
  file->temporary = g_steal_pointer(&name);
  return 0;
}

static int link_unnamed(const NewFile *file, const char *name) {
  g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", file->descriptor);
  return errno_unless(linkat(AT_FDCWD, path, file->folder, name, AT_SYMLINK_FOLLOW) == 0);
}

static int rename_temporary(const Job *job, const NewFile *file, const char *name) {
  if (job->flags & HS_REPLACE_ONLY_NEW) {
    if (renameat2(file->folder, file->temporary, file->folder, name, RENAME_NOREPLACE) == 0)
      return 0;
    if (errno != EINVAL && errno != ENOSYS)
      return errno;
    if (faccessat(file->folder, name, F_OK, 0) == 0)
      return EEXIST;
  }
  return errno_unless(renameat(file->folder, file->temporary, file->folder, name) == 0);
}

static int give_name(const Job *job, NewFile *file) {
  g_autofree char *name = g_path_get_basename(job->path);
  if (!file->temporary) {
    int code = job->old ? EEXIST : link_unnamed(file, name);
    if (code != EEXIST || job->flags & HS_REPLACE_ONLY_NEW)
      return code;
    g_autofree char *temporary = with_random_suffix(".honeysuckle");
    if ((code = link_unnamed(file, temporary)) != 0)
      return code;
    file->temporary = g_steal_pointer(&temporary);
  }
  int code = rename_temporary(job, file, name);
  if (code == 0)
    g_clear_pointer(&file->temporary, g_free);
  return code;
}

/* Makes the new name outlast a power cut. The file is in place whether or not that can be done. */
static void sync_folder(const Job *job, int folder) {
  int readable = openat(folder, ".", O_RDONLY | O_CLOEXEC);
  if (readable >= 0) {
    sync_file(job, readable);
    close(readable);
  }
}

static int write_and_rename(const Job *job) {
  g_autofree char *folder = g_path_get_dirname(job->path);
  NewFile file = {open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC), -1, NULL};
  if (file.folder < 0)
    return errno;
  int code = open_new(job, &file);
  if (code == 0)
    code = write_all(file.descriptor, job->bytes, job->length);
  if (code == 0 && job->old)
    code = hs_attributes_copy(job->path, job->old, kept_mode(job), file.descriptor);
  if (code == 0)
    code = sync_file(job, file.descriptor);
  if (code == 0)
    code = give_name(job, &file);
  if (file.descriptor >= 0)
    close(file.descriptor);
  if (code == 0)
    sync_folder(job, file.folder);
  if (file.temporary)
    unlinkat(file.folder, file.temporary, 0);
  g_free(file.temporary);
  close(file.folder);
  return code;
}

/* Writing in place. */

static int back_up_in(Job *job, const char *folder, const char *bytes, gsize length) {
  g_autofree char *name = g_filename_display_basename(job->path);
  g_autofree char *cut = g_utf8_make_valid(name, (gssize)MIN(strlen(name), LONGEST_BACKUP_STEM));
  g_autofree char *stem = g_strconcat(folder, "/", cut, ".backup", NULL);
  g_autofree char *path = with_random_suffix(stem);
  int code = write_and_rename(
      &(Job){path, bytes, length, .flags = HS_REPLACE_PRIVATE | HS_REPLACE_ONLY_NEW});
  if (code == 0)
    job->backup = g_steal_pointer(&path);
  return code;
}

static int back_up(Job *job, const char *bytes, gsize length) {
  g_autofree char *beside = g_path_get_dirname(job->path);
  int code = back_up_in(job, beside, bytes, length);
  if (code != EACCES && code != EPERM && code != EROFS)
    return code;
  g_autofree char *state = hs_path_in_state("backups", NULL);
  return back_up_in(job, state, bytes, length) == 0
             ? 0
             : back_up_in(job, g_get_tmp_dir(), bytes, length);
}

static int write_at(int descriptor, const char *bytes, gsize start, gsize end) {
  if (start == end)
    return 0;
  return lseek(descriptor, (off_t)start, SEEK_SET) < 0
             ? errno
             : write_all(descriptor, bytes + start, end - start);
}

/* Writes the first `count` bytes, and ends the file at `length`. */
static int overwrite(const Job *job, int descriptor, const char *bytes, gsize count, gsize length) {
  int code = write_at(descriptor, bytes, 0, count);
  if (code == 0)
    code = errno_unless(ftruncate(descriptor, (off_t)length) == 0);
  return code == 0 ? sync_file(job, descriptor) : code;
}

/* The part past the old end is written first, so that a full disk shows before an old byte goes. */
static int write_or_restore(Job *job, int descriptor, const char *old, gsize old_length) {
  gsize shared = MIN(old_length, job->length);
  int code = write_at(descriptor, job->bytes, shared, job->length);
  gsize spoilt = code == 0 ? old_length : 0;
  if (code == 0)
    code = overwrite(job, descriptor, job->bytes, shared, job->length);
  if (code == 0 || overwrite(job, descriptor, old, spoilt, old_length) == 0) {
    unlink(job->backup);
    g_clear_pointer(&job->backup, g_free);
  }
  return code;
}

static int write_in_place(Job *job) {
  int descriptor = open(job->path, O_RDWR | O_CLOEXEC);
  if (descriptor < 0)
    return errno;
  g_autofree char *old = NULL;
  gsize length;
  int code = g_file_get_contents(job->path, &old, &length, NULL) ? back_up(job, old, length) : EIO;
  if (code == 0)
    code = write_or_restore(job, descriptor, old, length);
  if (code == 0 && job->flags & HS_REPLACE_EXECUTABLE && !(job->old->st_mode & S_IXUSR))
    code = errno_unless(fchmod(descriptor, kept_mode(job)) == 0);
  close(descriptor);
  return code;
}

/* Choosing how. */

static gboolean is_refusal(int code) {
  return code == EACCES || code == EPERM || code == EROFS || code == EBUSY || code == EXDEV ||
         code == ENOTSUP || code == EINVAL;
}

static int write_existing(Job *job) {
  if (faccessat(AT_FDCWD, job->path, W_OK, AT_EACCESS) != 0 && errno != ETXTBSY)
    return errno;
  if (!(job->flags & HS_REPLACE_AS_PERMITTED) &&
      !(job->old->st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
    return EACCES;
  if (job->old->st_nlink > 1) {
    int code = write_in_place(job);
    /* A program that is running can only be replaced. */
    return code == ETXTBSY ? write_and_rename(job) : code;
  }
  int code = write_and_rename(job);
  return is_refusal(code) ? write_in_place(job) : code;
}

static int write_regular(Job *job) {
  if (!job->old)
    return write_and_rename(job);
  int code = write_existing(job);
  if (!is_refusal(code) || !(job->flags & HS_REPLACE_OUTPUT) || job->backup)
    return code;
  code = write_and_rename(job);
  Job afresh = {job->path, job->bytes, job->length, .flags = job->flags};
  return is_refusal(code) ? write_and_rename(&afresh) : code;
}

/* A request to end the process waits until the file is whole and nothing is left over. */
static int write_undisturbed(Job *job) {
  static const int ENDINGS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
  sigset_t held, before;
  sigemptyset(&held);
  for (guint i = 0; i < G_N_ELEMENTS(ENDINGS); i++)
    sigaddset(&held, ENDINGS[i]);
  pthread_sigmask(SIG_BLOCK, &held, &before);
  int code = write_regular(job);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return code;
}

static int write_to_device(const Job *job) {
  int descriptor = open(job->path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
  if (descriptor < 0)
    return errno;
  int code = write_all(descriptor, job->bytes, job->length);
  close(descriptor);
  return code;
}

/* The descriptor of this process that `path` stands for, or -1. */
static int descriptor_named(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path);
  guint64 number;
  if (!g_ascii_string_to_unsigned(name, 10, 0, G_MAXINT, &number, NULL))
    return -1;
  g_autofree char *real = hs_path_resolve(folder), *own = hs_path_resolve("/proc/self/fd");
  return g_str_equal(real, own) ? (int)number : -1;
}

static int write_anything(Job *job) {
  struct stat old;
  gboolean exists = stat(job->path, &old) == 0;
  /* This also refuses a loop of links, and a link that Linux would not follow. */
  if (!exists && (errno != ENOENT || !*job->path || g_str_has_suffix(job->path, "/")))
    return errno;
  if (job->flags & HS_REPLACE_ONLY_NEW && lstat(job->path, &old) == 0)
    return EEXIST;
  g_autofree char *target = g_strdup(job->path);
  for (char *next; descriptor_named(target) < 0 && (next = hs_path_read_link(target));) {
    g_free(target);
    target = next;
  }
  if (descriptor_named(target) >= 0)
    return write_all(descriptor_named(target), job->bytes, job->length);
  if (exists && !S_ISREG(old.st_mode))
    return write_to_device(job);
  Job resolved = {target, job->bytes, job->length, job->flags, exists ? &old : NULL, NULL};
  int code = write_undisturbed(&resolved);
  job->backup = resolved.backup;
  return code;
}

/* A write past the limit on file size, or to a pipe with no reader, is an error and not the end of
 * the process. Linux sends both signals to the thread that wrote. */
static int write_without_signals(Job *job) {
  sigset_t held, before;
  sigemptyset(&held);
  sigaddset(&held, SIGXFSZ);
  sigaddset(&held, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &held, &before);
  int code = write_anything(job);
  while (sigtimedwait(&held, NULL, &(struct timespec){0}) > 0)
    continue;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return code;
}

static const char *describe_failure(int code) {
  switch (code) {
  case EACCES:
  case EROFS:
    return _("the file or its folder is read-only");
  case ENOSPC:
  case EDQUOT:
    return _("the disk is full");
  case EFBIG:
    return _("it would be larger than the limit on the size of a file");
  case EISDIR:
    return _("this is a folder, not a file");
  default:
    return g_strerror(code);
  }
}

gboolean hs_replace_file(const char *path, gconstpointer bytes, gsize length, HsReplaceFlags flags,
                         GError **error) {
  Job job = {path, bytes, length, .flags = flags};
  int code = write_without_signals(&job);
  if (code == 0)
    return TRUE;
  g_autofree char *backup = job.backup;
  g_autofree char *shown = backup ? g_filename_display_name(backup) : NULL;
  g_autofree char *reason =
      backup ? g_strdup_printf(_("%s; the file may be damaged, and what it held is in %s"),
                               describe_failure(code), shown)
             : g_strdup(describe_failure(code));
  gboolean sentence = flags & HS_REPLACE_SENTENCE;
  g_autofree char *name =
      sentence ? g_filename_display_basename(path) : g_utf8_make_valid(path, -1);
  g_set_error(error, G_IO_ERROR, g_io_error_from_errno(code),
              sentence ? _("Could not save “%s”: %s.") : _("cannot write %s: %s"), name, reason);
  return FALSE;
}

static void on_file_too_large(G_GNUC_UNUSED int number) {
}

/* Unlike SIG_IGN, a handler does not pass to a child. */
void hs_survive_file_size_limit(void) {
  sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = on_file_too_large}, NULL);
}
