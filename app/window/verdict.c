#include "app/window/verdict.h"

#include <glib/gi18n-lib.h>

#include "app/window/problems.h"
#include "app/window/widgets.h"

struct _HsVerdictButton {
  GtkButton parent_instance;
  AdwButtonContent *content;
};

G_DEFINE_FINAL_TYPE(HsVerdictButton, hs_verdict_button, GTK_TYPE_BUTTON)

static const struct {
  const char *icon;
  const char *style;
} looks[] = {
    [HS_VERDICT_UNKNOWN] = {"dialog-error-symbolic", "faulty"},
    [HS_VERDICT_EMPTY] = {"dialog-information-symbolic", "empty"},
    [HS_VERDICT_BREACH] = {"dialog-error-symbolic", "breach"},
    [HS_VERDICT_INCOMPLETE] = {"dialog-question-symbolic", "incomplete"},
    [HS_VERDICT_UNPROVED] = {"dialog-warning-symbolic", "unproved"},
    [HS_VERDICT_FREE] = {"emblem-ok-symbolic", "free"},
};

static char *name_breach(const HsResult *analysis) {
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list)
    if (diagnostic->severity == HS_ERROR && hs_rule_concerned(diagnostic))
      return g_strdup_printf(_("Breaks Rule %u"), hs_rule_concerned(diagnostic));
  return g_strdup(_("Breaks a Rule"));
}

static char *name_verdict(const HsResult *analysis) {
  guint errors = analysis->diagnostics.errors;
  switch (analysis->verdict) {
  case HS_VERDICT_FREE:
    return g_strdup(_("Cannot Deadlock"));
  case HS_VERDICT_UNPROVED:
    return g_strdup(_("Not Proved"));
  case HS_VERDICT_BREACH:
    return name_breach(analysis);
  case HS_VERDICT_INCOMPLETE:
    return g_strdup(_("Incomplete"));
  default:
    return errors > 0 ? g_strdup_printf(ngettext("%u Error", "%u Errors", errors), errors)
                      : g_strdup(_("No Verdict"));
  }
}

const HsDiagnostic *hs_find_first_reason(const HsResult *analysis) {
  if (analysis->verdict != HS_VERDICT_UNPROVED)
    return NULL;
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list)
    if (diagnostic->gap != HS_PROOF_GAP_NONE)
      return diagnostic;
  return NULL;
}

char *hs_describe_verdict(const HsResult *analysis, gboolean fresh) {
  if (!analysis || !fresh)
    return g_strdup(_("Checking…"));
  if (!analysis->language->describe_verdict)
    return NULL;
  g_autofree char *verdict = analysis->language->describe_verdict(analysis);
  const HsDiagnostic *reason = hs_find_first_reason(analysis);
  /* Translators: the verdict, and then the reason for it. */
  return reason ? g_strdup_printf(C_("verdict", "%s: %s"), verdict, reason->message)
                : g_steal_pointer(&verdict);
}

static char *explain_verdict(const HsResult *analysis, gboolean fresh) {
  g_autofree char *sentence = hs_describe_verdict(analysis, fresh);
  if (!fresh || !hs_find_first_reason(analysis))
    return g_steal_pointer(&sentence);
  return g_strconcat(sentence, "\n\n", _("It can run, but it might deadlock. Click to see why."),
                     NULL);
}

void hs_verdict_button_show(HsVerdictButton *self, const HsResult *analysis, gboolean fresh) {
  fresh = fresh && analysis;
  HsVerdict verdict = fresh ? analysis->verdict : HS_VERDICT_EMPTY;
  g_autofree char *name = fresh ? name_verdict(analysis) : g_strdup(_("Checking…"));
  g_autofree char *sentence = explain_verdict(analysis, fresh);
  /* It does not shrink between two verdicts, so that typing does not make it twitch. */
  GtkWidget *content = GTK_WIDGET(self->content);
  gtk_widget_set_size_request(content, fresh ? -1 : gtk_widget_get_width(content), -1);
  adw_button_content_set_label(self->content, name);
  adw_button_content_set_icon_name(self->content,
                                   fresh ? looks[verdict].icon : "content-loading-symbolic");
  for (guint i = 0; i < G_N_ELEMENTS(looks); i++)
    hs_widget_set_style(GTK_WIDGET(self), looks[i].style, i == verdict);
  hs_widget_set_style(GTK_WIDGET(self), "stale", !fresh);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self), sentence);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static void hs_verdict_button_class_init(G_GNUC_UNUSED HsVerdictButtonClass *klass) {
}

static void hs_verdict_button_init(HsVerdictButton *self) {
  self->content = ADW_BUTTON_CONTENT(adw_button_content_new());
  gtk_button_set_child(GTK_BUTTON(self), GTK_WIDGET(self->content));
  gtk_widget_add_css_class(GTK_WIDGET(self), "verdict");
}
