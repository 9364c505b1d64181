#include "compiler-core/runtime/explore/schedule.h"

#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/device.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define HEADING "honeysuckle-schedule "

enum { FORMAT_VERSION = 1, EXIT_TROUBLE = 2, LARGEST_FILE = 256 << 20 };

void rt_schedule_write(const RtSchedule *schedule, RtBytes *text) {
  rt_bytes_print(text, HEADING "%d\nprogram %llu\nquestions %llu\n", FORMAT_VERSION,
                 rt.program->fingerprint, (unsigned long long)schedule->questions);
  for (size_t i = 0; i < schedule->count; i++)
    rt_bytes_print(text, "at %llu take %u\n", (unsigned long long)schedule->departures[i].question,
                   schedule->departures[i].option);
  for (size_t i = 0; i < schedule->input_length; i++) {
    unsigned char byte = schedule->input[i];
    if (i == 0 || schedule->input[i - 1] == '\n')
      rt_bytes_add_text(text, "input ");
    if (byte < ' ' || byte > '~' || byte == '%')
      rt_bytes_print(text, "%%%02X", byte);
    else
      RT_PUSH(*text, (char)byte);
    if (byte == '\n' || i + 1 == schedule->input_length)
      RT_PUSH(*text, '\n');
  }
}

/* ---- Reading ---- */

static const char *file_name;
static RT_VECTOR(RtDeparture) departures;
static size_t followed;
static uint64_t questions;

static RT_NORETURN __attribute__((format(printf, 1, 2))) void refuse(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fprintf(stderr, "%s: ", file_name);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  va_end(arguments);
  _exit(EXIT_TROUBLE);
}

/* Each of these moves `*at` past what it has read, or returns false. */

static bool read_word(const char **at, const char *word) {
  bool found = strncmp(*at, word, strlen(word)) == 0;
  *at += found ? strlen(word) : 0;
  return found;
}

static bool read_number(const char **at, uint64_t *number) {
  if (!isdigit((unsigned char)**at))
    return false;
  char *end;
  errno = 0;
  *number = strtoull(*at, &end, 10);
  *at = end;
  return !errno;
}

static bool read_line_end(const char **at) {
  return read_word(at, "\n") || read_word(at, "\r\n");
}

static bool read_field(const char **at, const char *word, uint64_t *number) {
  return read_word(at, word) && read_number(at, number) && read_line_end(at);
}

static bool read_departure(const char **at) {
  uint64_t question, option;
  if (!read_number(at, &question) || !read_field(at, " take ", &option) ||
      option >= RT_MOST_OPTIONS || question >= questions ||
      (departures.count && question <= departures.items[departures.count - 1].question))
    return false;
  RT_PUSH(departures, (RtDeparture){question, (unsigned)option});
  return true;
}

static bool read_input(const char **at, RtBytes *input) {
  while (!read_line_end(at)) {
    const char *text = *at;
    bool escaped = *text == '%';
    if (!*text ||
        (escaped && !(isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2]))))
      return false;
    RT_PUSH(*input, escaped ? (char)strtol((char[]){text[1], text[2], '\0'}, NULL, 16) : *text);
    *at += escaped ? 3 : 1;
  }
  return true;
}

static RT_NORETURN void refuse_line(size_t line) {
  refuse(_("line %zu of the schedule is malformed"), line);
}

static void parse(const char *at, const char *end, RtBytes *input) {
  uint64_t version, program;
  if (!read_field(&at, HEADING, &version))
    refuse(_("this is not a schedule; “hplc explore --code -o” writes one"));
  if (version != FORMAT_VERSION)
    refuse(_("the schedule is of version %llu, which this release cannot read"),
           (unsigned long long)version);
  if (!read_field(&at, "program ", &program))
    refuse_line(2);
  if (!read_field(&at, "questions ", &questions))
    refuse_line(3);
  for (size_t line = 4; at < end; line++) {
    if (read_word(&at, "at ") ? !read_departure(&at)
                              : !read_word(&at, "input ") || !read_input(&at, input))
      refuse_line(line);
  }
  if (program != rt.program->fingerprint)
    refuse(_("the schedule is of another program, or this one has been changed; search again"));
}

/* ---- Following ---- */

static RT_NORETURN void refuse_misfit(void) {
  rt_devices_flush();
  refuse(_("the run does not fit the schedule, which may be of another release; search again"));
}

static unsigned follow(const RtQuestion *question) {
  unsigned option = 0;
  if (followed < departures.count && departures.items[followed].question == question->number)
    option = departures.items[followed++].option;
  if (question->number >= questions || option >= question->options)
    refuse_misfit();
  return option;
}

void rt_schedule_replay(const char *path) {
  file_name = path;
  RtBytes text = {0}, input = {0};
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  int error = descriptor < 0 ? errno : rt_read_all(descriptor, &text, LARGEST_FILE);
  if (error)
    refuse(_("cannot read the schedule: %s"), strerror(error));
  close(descriptor);
  RT_PUSH(text, '\0');
  parse(text.items, text.items + text.count - 1, &input);
  rt_free(text.items);
  rt_keyboard_supply(input);
  rt_steer_prepare();
  if (rt_steer_run(follow, UINT64_MAX).finished)
    _exit(EXIT_SUCCESS);
  refuse_misfit();
}
