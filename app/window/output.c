/* Output is read only when the main loop has nothing more urgent to do, so a program that floods
 * its pipe is held back by it. Standard error carries only a last complaint, so it is shown last.
 */
#include "app/window/output.h"

#include <glib/gi18n-lib.h>

#include "app/window/widgets.h"

#define CHUNK_BYTES 65536
#define MAX_COMPLAINT_BYTES 65536
#define FAULT_STATUS 3

struct _HsOutput {
  AdwBin parent_instance;
  HsConsole *console;
  GtkWidget *input_bar;
  GtkEditable *keyboard;
  GSubprocess *program;
  GCancellable *following;
  guint loose_ends; /* of the two pipes and the exit status */
  char *folder;
  GString *complaint;
  GString *typed; /* input that has not been sent yet */
  GBytes *sending;
  gboolean input_ended;
};

G_DEFINE_FINAL_TYPE(HsOutput, hs_output, ADW_TYPE_BIN)

/* What an operation on a program's behalf needs on its return. */
typedef struct {
  HsOutput *self;
  GCancellable *following;
} Errand;

static Errand *errand_new(HsOutput *self) {
  Errand *errand = g_new(Errand, 1);
  *errand = (Errand){self, g_object_ref(self->following)};
  return errand;
}

/* The pane, or NULL if it no longer follows that program. */
static HsOutput *errand_finish(Errand *errand) {
  HsOutput *self = g_cancellable_is_cancelled(errand->following) ? NULL : errand->self;
  g_object_unref(errand->following);
  g_free(errand);
  return self;
}

HsConsole *hs_output_get_console(HsOutput *self) {
  return self->console;
}

static void hide_input(HsOutput *self) {
  GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
  GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
  if (focus && gtk_widget_is_ancestor(focus, self->input_bar))
    gtk_widget_grab_focus(GTK_WIDGET(self->console));
  gtk_widget_hide(self->input_bar);
}

void hs_output_stop(HsOutput *self) {
  if (!self->program)
    return;
  g_cancellable_cancel(self->following);
  g_subprocess_force_exit(self->program);
  g_clear_object(&self->following);
  g_clear_object(&self->program);
  g_clear_pointer(&self->sending, g_bytes_unref);
  hide_input(self);
}

static char *describe_ending(GSubprocess *program) {
  if (g_subprocess_get_if_signaled(program))
    return g_strdup_printf(_("The program was ended by a signal: %s."),
                           g_strsignal(g_subprocess_get_term_sig(program)));
  int status = g_subprocess_get_exit_status(program);
  if (status == 0 || status == FAULT_STATUS)
    return g_strdup(status == 0 ? _("The program has finished.") : _("The program has failed."));
  return g_strdup_printf(_("The program ended with status %d."), status);
}

static void tie_loose_end(HsOutput *self) {
  if (--self->loose_ends > 0)
    return;
  g_autofree char *complaint = g_strchomp(g_strdup(self->complaint->str));
  g_autofree char *ending = describe_ending(self->program);
  if (*complaint) {
    g_string_assign(self->complaint, complaint);
    if (strlen(self->folder) > 1)
      g_string_replace(self->complaint, self->folder, "", 0);
    hs_console_say(self->console, HS_VOICE_ERROR, self->complaint->str);
  }
  hs_console_say(self->console, HS_VOICE_REMARK, ending);
  hs_output_stop(self);
  g_signal_emit_by_name(self, "ended", complaint);
}

static void read_more(HsOutput *self, GInputStream *pipe);

static void on_read(GObject *source, GAsyncResult *result, gpointer errand) {
  GInputStream *pipe = G_INPUT_STREAM(source);
  g_autoptr(GBytes) bytes = g_input_stream_read_bytes_finish(pipe, result, NULL);
  HsOutput *self = errand_finish(errand);
  if (!self)
    return;
  gsize size = 0;
  const char *text = bytes ? g_bytes_get_data(bytes, &size) : NULL;
  if (size == 0) {
    tie_loose_end(self);
    return;
  }
  if (pipe == g_subprocess_get_stdout_pipe(self->program))
    hs_console_write(self->console, text, size);
  else if (self->complaint->len < MAX_COMPLAINT_BYTES)
    g_string_append_len(self->complaint, text, (gssize)size);
  read_more(self, pipe);
}

static void read_more(HsOutput *self, GInputStream *pipe) {
  g_input_stream_read_bytes_async(pipe, CHUNK_BYTES, G_PRIORITY_DEFAULT_IDLE, self->following,
                                  on_read, errand_new(self));
}

static void on_exited(GObject *program, GAsyncResult *result, gpointer errand) {
  g_subprocess_wait_finish(G_SUBPROCESS(program), result, NULL);
  HsOutput *self = errand_finish(errand);
  if (self)
    tie_loose_end(self);
}

static void send_input(HsOutput *self);

static void on_sent(GObject *pipe, GAsyncResult *result, gpointer errand) {
  gssize sent = g_output_stream_write_bytes_finish(G_OUTPUT_STREAM(pipe), result, NULL);
  HsOutput *self = errand_finish(errand);
  if (!self)
    return;
  g_clear_pointer(&self->sending, g_bytes_unref);
  g_string_erase(self->typed, 0, sent);
  send_input(self);
}

/* A pipe that is ready takes PIPE_BUF bytes without blocking. */
static void send_input(HsOutput *self) {
  GOutputStream *pipe = g_subprocess_get_stdin_pipe(self->program);
  if (self->sending)
    return;
  if (self->typed->len > 0) {
    self->sending = g_bytes_new(self->typed->str, MIN(self->typed->len, PIPE_BUF));
    g_output_stream_write_bytes_async(pipe, self->sending, G_PRIORITY_DEFAULT, self->following,
                                      on_sent, errand_new(self));
  } else if (self->input_ended) {
    g_output_stream_close(pipe, NULL, NULL);
  }
}

static void on_line_entered(HsOutput *self) {
  if (!self->program || self->input_ended)
    return;
  const char *line = gtk_editable_get_text(self->keyboard);
  hs_console_say(self->console, HS_VOICE_USER, line);
  g_string_append_printf(self->typed, "%s\n", line);
  gtk_editable_set_text(self->keyboard, "");
  send_input(self);
}

static void end_input(GtkWidget *widget, G_GNUC_UNUSED const char *action,
                      G_GNUC_UNUSED GVariant *parameter) {
  HsOutput *self = HS_OUTPUT(widget);
  if (!self->program)
    return;
  if (gtk_widget_get_visible(self->input_bar) && *gtk_editable_get_text(self->keyboard))
    on_line_entered(self);
  self->input_ended = TRUE;
  hide_input(self);
  send_input(self);
}

void hs_output_attach(HsOutput *self, GSubprocess *program, const char *folder, gboolean reads) {
  hs_output_stop(self);
  self->program = g_object_ref(program);
  self->following = g_cancellable_new();
  self->loose_ends = 3;
  self->input_ended = FALSE;
  g_free(self->folder);
  self->folder = g_strconcat(folder, G_DIR_SEPARATOR_S, NULL);
  g_string_truncate(self->complaint, 0);
  g_string_truncate(self->typed, 0);
  read_more(self, g_subprocess_get_stdout_pipe(program));
  read_more(self, g_subprocess_get_stderr_pipe(program));
  g_subprocess_wait_async(program, self->following, on_exited, errand_new(self));
  gtk_widget_set_visible(self->input_bar, reads);
  if (reads)
    gtk_widget_grab_focus(GTK_WIDGET(self->keyboard));
}

static gboolean hs_output_grab_focus(GtkWidget *widget) {
  HsOutput *self = HS_OUTPUT(widget);
  return gtk_widget_grab_focus(gtk_widget_get_visible(self->input_bar) ? GTK_WIDGET(self->keyboard)
                                                                       : GTK_WIDGET(self->console));
}

static void hs_output_dispose(GObject *object) {
  hs_output_stop(HS_OUTPUT(object));
  G_OBJECT_CLASS(hs_output_parent_class)->dispose(object);
}

static void hs_output_finalize(GObject *object) {
  HsOutput *self = HS_OUTPUT(object);
  g_free(self->folder);
  g_string_free(self->complaint, TRUE);
  g_string_free(self->typed, TRUE);
  G_OBJECT_CLASS(hs_output_parent_class)->finalize(object);
}

static void hs_output_class_init(HsOutputClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = hs_output_dispose;
  G_OBJECT_CLASS(klass)->finalize = hs_output_finalize;
  widget_class->grab_focus = hs_output_grab_focus;
  HS_SIGNAL(klass, "ended", 1, G_TYPE_STRING);
  g_type_ensure(HS_TYPE_CONSOLE);
  gtk_widget_class_install_action(widget_class, "output.end-input", NULL, end_input);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_d, GDK_CONTROL_MASK, "output.end-input",
                                      NULL);
  gtk_widget_class_set_template_from_resource(widget_class, HS_RESOURCES "/output.ui");
  gtk_widget_class_bind_template_child(widget_class, HsOutput, console);
  gtk_widget_class_bind_template_child(widget_class, HsOutput, input_bar);
  gtk_widget_class_bind_template_child(widget_class, HsOutput, keyboard);
  gtk_widget_class_bind_template_callback(widget_class, on_line_entered);
}

static void hs_output_init(HsOutput *self) {
  self->complaint = g_string_new(NULL);
  self->typed = g_string_new(NULL);
  gtk_widget_init_template(GTK_WIDGET(self));
}
